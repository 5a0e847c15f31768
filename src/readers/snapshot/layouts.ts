import type { KindSpec } from '../../kinds/common/spec.js';
import { KIND_ORDER, kindOfType } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Kind } from '../../model/account.js';
import type { Position } from '../../model/diagnostic.js';
import { isContainer } from '../../model/ref.js';
import { isRelation } from '../../snowflake/identity.js';

/** A list of objects, by their SQL type. */
export type ListTopic = KindSpec['type'];

/** The columns besides `name` that tell one result from another. */
type Layout = readonly [topic: Topic, telling: readonly string[]];

function layoutsOf(kinds: readonly Kind[]): Layout[] {
  return kinds.flatMap((kind): Layout[] => {
    const { type, shown } = KINDS[kind];
    return shown?.list?.telling ? [[type, shown.list.telling]] : [];
  });
}

const INNERMOST_FIRST = KIND_ORDER.toReversed();

/** The first that fits counts. The containers come last, since other lists have their columns too. */
const LISTS: readonly Layout[] = [
  ...layoutsOf(INNERMOST_FIRST.filter((kind) => !isContainer(KINDS[kind]))),
  ['VIEW', ['schema_name', 'is_materialized']],
  ['TABLE', ['schema_name', 'kind']],
  ...layoutsOf(INNERMOST_FIRST.filter((kind) => isContainer(KINDS[kind]))),
];

const GRANTS = {
  'future grants': ['privilege', 'grant_on', 'name', 'grantee_name'],
  'roles of a user': ['privilege', 'granted_on', 'role', 'grantee_name'],
  privileges: ['privilege', 'granted_on', 'name', 'grantee_name'],
  holders: ['role', 'grantee_name'],
} as const;

export type GrantTopic = keyof typeof GRANTS;

const GRANT_LAYOUTS = Object.entries(GRANTS) as readonly Layout[];

/** What a result is about. */
export type Topic = ListTopic | GrantTopic;

/** One row. A column that the result lacks is undefined, and a null is empty. */
export interface Row extends Position {
  get(column: string): string | undefined;
}

/** The names of a result's columns, in lower case. */
export interface Columns {
  has(name: string): boolean;
}

/** The row is set aside, and the rest is read. Its message goes on from "a row". */
export class UnreadableRow extends Error {}

export function needed(row: Row, column: string): string {
  const text = row.get(column);
  if (text) return text;
  throw new UnreadableRow(`with no ${column}`);
}

export const TELLING_COLUMNS: ReadonlySet<string> = new Set(
  [...LISTS, ...GRANT_LAYOUTS].flatMap(([, telling]) => telling),
);

/** The lists whose columns are too like another's, so that only a label tells their result. */
const LABELLED_LISTS: readonly ListTopic[] = [
  ...new Set(Object.values(KINDS).flatMap(({ type, shown }) => (shown?.list && !shown.list.telling ? type : []))),
];

export function needsLabel(topic: Topic): topic is ListTopic {
  return !isGrantTopic(topic) && LABELLED_LISTS.includes(topic);
}

export function listTopics(): ListTopic[] {
  return [
    ...LISTS.map(([topic]) => topic).filter((topic): topic is ListTopic => !isGrantTopic(topic)),
    ...LABELLED_LISTS,
  ];
}

/** The list that has the objects of a type. SHOW TABLES and SHOW VIEWS have every sort of each. */
export function listOfType(type: string): ListTopic | undefined {
  if (isRelation(type)) return type.endsWith('VIEW') ? 'VIEW' : 'TABLE';
  const kind = kindOfType(type);
  return kind && KINDS[kind].shown?.list ? KINDS[kind].type : undefined;
}

export function isGrantTopic(topic: Topic): topic is GrantTopic {
  return Object.hasOwn(GRANTS, topic);
}

/** Whether the result is an ACCOUNT_USAGE view, which covers the whole account. */
export function isView(columns: Columns): boolean {
  return columns.has('deleted_on');
}

export function topicOf(columns: Columns): Topic | undefined {
  const among = (layouts: readonly Layout[]): Topic | undefined =>
    layouts.find(([, telling]) => telling.every((name) => columns.has(name)))?.[0];
  const grants = among(GRANT_LAYOUTS);
  if (grants === 'holders' && isView(columns)) return 'roles of a user';
  return grants ?? (columns.has('name') ? among(LISTS) : undefined);
}

export function flagIn(row: Row, column: string): boolean {
  return /^(true|y|yes|1)$/i.test(row.get(column) ?? '');
}
