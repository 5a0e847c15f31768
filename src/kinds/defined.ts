// The kinds that SQL text defines. Here is what the planner needs of every kind: how it is dropped, renamed and tagged, and
// what only a DROP can change. Their CREATE and ALTER statements are in kinds/definitions.

import type { Value } from '../model/account.js';
import { daysKept, RETENTION } from './common/containers.js';
import { allOf, type Properties } from './common/properties.js';
import { NEVER_ALTERED } from './common/risks.js';
import type { KindSpec } from './common/spec.js';
import { fixed } from './common/variants.js';

function defined(type: Uppercase<string>, label: string, more: Partial<KindSpec> = {}): KindSpec {
  return {
    type,
    within: 'SCHEMA',
    isDefined: true,
    label,
    duty: 'dbadm',
    accountPrivileges: [],
    dropHazards: [],
    tags: 'alter',
    properties: {},
    section: { key: 'definitions' },
    dcm: 'with tags',
    ...more,
  };
}

const allFixed = (names: string): Properties => allOf({ type: 'text', recreates: () => true }, NEVER_ALTERED, names);
const KEEPS_ROWS = { holdsData: true, renames: true, undrops: true } as const;

/** CREATE OR ALTER can drop any column of a dynamic table, and add one at the end. An unknown list is left to Snowflake. */
function movesColumns(before: Value | undefined, after: Value | undefined): boolean {
  const [had, has] = [before?.items, after?.items];
  if (!had || !has) return false;
  return had.filter((name) => has.includes(name)).some((name, index) => has[index] !== name);
}

/** Each item is a column's name, a NUL, and the type that the text gives it. */
function retypesColumns(before: Value | undefined, after: Value | undefined): boolean {
  const nameIn = (item: string): string => item.slice(0, item.indexOf('\0'));
  const had = new Map(before?.items?.map((item) => [nameIn(item), item]));
  return after?.items?.some((item) => (had.get(nameIn(item)) ?? item) !== item) ?? false;
}

function goesOn(note: string): KindSpec['whileLeftBehind'] {
  return () => ({ hazards: [], note });
}

/** In the order of a script, where their dependencies leave a choice. */
export const DEFINED_KINDS = {
  'file format': defined('FILE FORMAT', 'File formats', {
    renames: true,
    tags: 'none',
    remakingLoses: 'the external tables that use it',
    properties: allFixed('TYPE'),
  }),
  sequence: defined('SEQUENCE', 'Sequences', {
    holdsData: true,
    renames: true,
    tags: 'none',
    properties: {
      ...allFixed('START'),
      ORDER: { type: 'text', recreates: (_, after) => after?.canonical === 'ORDER', risk: () => [] },
    },
  }),
  table: defined('TABLE', 'Tables', {
    ...KEEPS_ROWS,
    neverReplaced: 'its rows would be lost',
    properties: { [RETENTION]: daysKept(1) },
  }),
  function: defined('FUNCTION', 'Functions'),
  'data metric function': defined('DATA METRIC FUNCTION', 'Data metric functions', { typeWords: 'FUNCTION' }),
  view: defined('VIEW', 'Views', { renames: true }),
  'materialized view': defined('MATERIALIZED VIEW', 'Materialized views', { renames: true, tags: 'none' }),
  'dynamic table': defined('DYNAMIC TABLE', 'Dynamic tables', {
    ...KEEPS_ROWS,
    dropHazards: ['interruption'],
    whileLeftBehind: goesOn('It goes on refreshing until it is dropped'),
    properties: {
      [RETENTION]: daysKept(1),
      ...allFixed('TRANSIENT INITIALIZE BACKFILL'),
      'COLUMN TYPES': { type: 'text', only: 'create', recreates: retypesColumns, risk: NEVER_ALTERED },
      'COLUMN NAMES OR ORDER': { type: 'text', only: 'create', recreates: movesColumns, risk: NEVER_ALTERED },
    },
  }),
  procedure: defined('PROCEDURE', 'Procedures'),
  stream: defined('STREAM', 'Streams', {
    holdsData: true,
    withoutIfExists: ['UNSET TAG'],
    properties: {
      SOURCE: fixed({ type: 'name', names: 'TABLE' }),
      ...allFixed('APPEND_ONLY INSERT_ONLY SHOW_INITIAL_ROWS'),
    },
  }),
  pipe: defined('PIPE', 'Pipes', {
    holdsData: true,
    dropHazards: ['interruption'],
    whileLeftBehind: goesOn('It goes on loading until it is dropped'),
    withoutIfExists: ['SET TAG', 'UNSET TAG'],
    properties: allFixed('COPY_STATEMENT AUTO_INGEST AWS_SNS_TOPIC INTEGRATION'),
  }),
  task: defined('TASK', 'Tasks', { dropHazards: ['interruption'] }),
  alert: defined('ALERT', 'Alerts', { dropHazards: ['interruption'], properties: allFixed('TRIGGER') }),
  // Its reference has the type that the text gives.
  definition: defined('OTHER', 'Other definitions', {
    holdsData: true,
    createHazards: ['unanalysed'],
    dropHazards: ['unanalysed'],
  }),
} as const;
