import type { Position } from '../../model/diagnostic.js';

/** Each list by its SQL type, with the columns besides `name` that tell it from those after it. */
const LISTS = {
  USER: ['login_name'],
  'DATABASE ROLE': ['granted_to_database_roles'],
  ROLE: ['assigned_to_users'],
  'COMPUTE POOL': ['instance_family'],
  WAREHOUSE: ['size'],
  'RESOURCE MONITOR': ['credit_quota'],
  'NETWORK POLICY': ['entries_in_allowed_ip_list'],
  SHARE: ['kind', 'to'],
  STAGE: ['schema_name', 'has_credentials'],
  TAG: ['schema_name', 'allowed_values'],
  VIEW: ['schema_name', 'is_materialized'],
  TABLE: ['schema_name', 'kind'],
  SCHEMA: ['database_name', 'options'],
  DATABASE: ['origin'],
} as const;

const GRANTS = {
  'future grants': ['privilege', 'grant_on', 'name', 'grantee_name'],
  'roles of a user': ['privilege', 'granted_on', 'role', 'grantee_name'],
  privileges: ['privilege', 'granted_on', 'name', 'grantee_name'],
  holders: ['role', 'grantee_name'],
} as const;

export type ListTopic = keyof typeof LISTS;
export type GrantTopic = keyof typeof GRANTS;

/** What a result is about. */
export type Topic = ListTopic | GrantTopic;

/** One row. A column that the result lacks is undefined, and a null is empty. */
export interface Row extends Position {
  get(column: string): string | undefined;
}

export const TELLING_COLUMNS: ReadonlySet<string> = new Set([...Object.values(LISTS), ...Object.values(GRANTS)].flat());

export function isGrantTopic(topic: Topic): topic is GrantTopic {
  return topic in GRANTS;
}

/** Whether the result is an ACCOUNT_USAGE view, which covers the whole account. */
export function isView(columns: { has(name: string): boolean }): boolean {
  return columns.has('deleted_on');
}

export function topicOf(columns: { has(name: string): boolean }): Topic | undefined {
  const among = <T extends Topic>(layouts: Readonly<Record<T, readonly string[]>>): T | undefined =>
    (Object.keys(layouts) as T[]).find((topic) => layouts[topic].every((name) => columns.has(name)));
  const grants = among(GRANTS);
  if (grants === 'holders' && isView(columns)) return 'roles of a user';
  return grants ?? (columns.has('name') ? among(LISTS) : undefined);
}

export function flagIn(row: Row, column: string): boolean {
  return /^(true|y|yes|1)$/i.test(row.get(column) ?? '');
}
