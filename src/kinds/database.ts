import type { AccountObject } from '../model/account.js';
import {
  CONTAINER,
  CONTAINER_COLUMNS,
  CONTAINER_MISNOMERS,
  cloneOf,
  flagsAmongOptions,
  frozenByTransience,
  namingLater,
  TRANSIENT,
} from './common/containers.js';
import type { Properties } from './common/properties.js';
import { keywordAmong, written } from './common/properties.js';
import { HARMLESS, NEVER_ALTERED, whenGiven } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';

const PROPERTIES: Properties = {
  TRANSIENT,
  CLONE: cloneOf('DATABASE'),
  ...CONTAINER,
  CATALOG_SYNC_NAMESPACE_MODE: { ...keywordAmong('NEST FLATTEN'), only: 'create', risk: NEVER_ALTERED },
  CATALOG_SYNC_NAMESPACE_FLATTEN_DELIMITER: { type: 'text', only: 'create', risk: NEVER_ALTERED },
  DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE: namingLater('WAREHOUSE', false),
  DATA_QUALITY_MONITORING_SETTINGS: { type: 'text', only: 'alter', risk: HARMLESS },
  // Last, since an sql entry may make the table. Whoever reads that table then reads this database's logs.
  EVENT_TABLE: {
    type: 'name',
    names: 'EVENT TABLE',
    only: 'alter',
    apart: { duty: 'acctadm', when: 'last' },
    risk: whenGiven('exposure'),
  },
};

function checkDatabase(database: AccountObject, faults: Faults): void {
  const flattens = written(database, 'CATALOG_SYNC_NAMESPACE_MODE') === 'FLATTEN';
  if (flattens && !/^[\w$-]+$/.test(written(database, 'CATALOG_SYNC_NAMESPACE_FLATTEN_DELIMITER') ?? ''))
    faults.refused(
      'CATALOG_SYNC_NAMESPACE_MODE',
      'FLATTEN needs a delimiter of letters, digits, "_", "$" or "-"',
      'Set catalog_sync_namespace_flatten_delimiter.',
    );
}

export const DATABASE: KindSpec = {
  type: 'DATABASE',
  label: 'Databases',
  duty: 'dbadm',
  accountPrivileges: ['CREATE DATABASE'],
  dropHazards: [],
  holdsData: true,
  renames: true,
  undrops: true,
  tags: 'create',
  withoutIfExists: ['SET TAG', 'UNSET TAG'],
  frozenBy: frozenByTransience,
  properties: PROPERTIES,
  misnomers: CONTAINER_MISNOMERS,
  check: checkDatabase,
  section: { key: 'databases' },
  shown: {
    list: { telling: ['origin'], pages: true, asked: { when: 'always', position: 1 } },
    columns: CONTAINER_COLUMNS,
    derived: (row) => flagsAmongOptions(row.get('options'), ['TRANSIENT']),
    adopted: 'with owner',
  },
  dcm: 'with tags',
};
