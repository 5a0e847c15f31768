// What databases and schemas have in common.

import type { Value } from '../../model/account.js';
import { type Account, type AccountObject, isOwn, isSet, NOTHING } from '../../model/account.js';
import { childRef } from '../../snowflake/names.js';
import {
  allOf,
  between,
  COMMENT,
  keywordAmong,
  LOG_LEVEL,
  METRIC_LEVEL,
  type Properties,
  TRACE_LEVEL,
  textAmong,
  written,
} from './properties.js';
import type { PropertySpec } from './property-spec.js';
import { booleanValue } from './values.js';

export const RETENTION = 'DATA_RETENTION_TIME_IN_DAYS';

// CREATE writes the word before the type, so it has no clause of its own.
export const TRANSIENT: PropertySpec = {
  type: 'bool',
  default: 'FALSE',
  only: 'create',
  recreates: () => true,
  clause: () => '',
  isUnasked: (flag, _, inherited = 'FALSE') => flag === inherited,
};

export function cloneOf(type: string): PropertySpec {
  return {
    lenient: true,
    type: 'name',
    names: type,
    literalUnlessDeclared: true,
    only: 'create',
    clause: ({ sql }) => `CLONE ${sql}`,
  };
}

/** It names an object that the same script may be about to make. */
export function namingLater(names: string, asString: boolean): PropertySpec {
  return {
    type: 'name',
    names,
    asString,
    literalUnlessDeclared: true,
    byName: true,
    only: 'alter',
    apart: { when: 'last' },
  };
}

const SERVERLESS_SIZE = textAmong('XSMALL SMALL MEDIUM LARGE XLARGE XXLARGE X2LARGE X-SMALL X-LARGE 2X-LARGE');

export const CONTAINER: Properties = {
  [RETENTION]: { ...between(0, 90), isUnasked: (days, _, inherited = '1') => days === inherited },
  ...allOf(between(0, 90), 'MAX_DATA_EXTENSION_TIME_IN_DAYS STAGE_UNDROP_RETENTION_TIME_IN_DAYS'),
  ICEBERG_VERSION_DEFAULT: between(2, 3),
  EXTERNAL_VOLUME: { type: 'name', names: 'EXTERNAL VOLUME', needsUsage: true },
  CATALOG: { type: 'name', names: 'INTEGRATION', needsUsage: true },
  ICEBERG_DEFAULT_DDL_COLLATION: { type: 'text' },
  ICEBERG_MERGE_ON_READ_BEHAVIOR: textAmong('AUTO ENABLED DISABLED'),
  ...allOf('bool', 'ENABLE_ICEBERG_MERGE_ON_READ REPLACE_INVALID_CHARACTERS ENABLE_DATA_COMPACTION'),
  DEFAULT_DDL_COLLATION: { type: 'text' },
  CLASSIFICATION_PROFILE: { type: 'name', names: 'CLASSIFICATION PROFILE', asString: true, byName: true },
  ...allOf('text', 'CATALOG_SYNC BASE_LOCATION_PREFIX'),
  LOG_LEVEL: { ...LOG_LEVEL, accountPrivilege: 'MODIFY LOG LEVEL' },
  LOG_EVENT_LEVEL: { ...LOG_LEVEL, accountPrivilege: 'MODIFY LOG EVENT LEVEL' },
  METRIC_LEVEL: { ...METRIC_LEVEL, accountPrivilege: 'MODIFY METRIC LEVEL' },
  TRACE_LEVEL: { ...TRACE_LEVEL, accountPrivilege: 'MODIFY TRACE LEVEL' },
  STORAGE_SERIALIZATION_POLICY: keywordAmong('COMPATIBLE OPTIMIZED'),
  OBJECT_VISIBILITY: { type: 'text', keywords: ['PRIVILEGED'], accountPrivilege: 'MANAGE VISIBILITY' },
  OAUTH_AUTHORIZATION_SERVER: { type: 'name', names: 'INTEGRATION' },
  OAUTH_SCOPES_SUPPORTED: { type: 'text' },
  REPLICABLE_WITH_FAILOVER_GROUPS: { ...textAmong('YES NO'), only: 'alter' },
  DEFAULT_NOTEBOOK_COMPUTE_POOL_CPU: namingLater('COMPUTE POOL', true),
  DEFAULT_NOTEBOOK_COMPUTE_POOL_GPU: namingLater('COMPUTE POOL', true),

  // Parameters that what is inside inherits.
  ...allOf(
    'bool',
    'ALLOW_V3_EXPRESSION_DEFAULTS PURGE_ON_DROP_TABLE QUOTED_IDENTIFIERS_IGNORE_CASE ROW_TIMESTAMP_DEFAULT',
  ),
  ...allOf('int', 'SUSPEND_ALERT_AFTER_NUM_FAILURES SUSPEND_TASK_AFTER_NUM_FAILURES TASK_AUTO_RETRY_ATTEMPTS'),
  SERVICE_CALLER_TOKEN_VALIDITY_SECS: { ...between(120, 604_800), accountPrivilege: 'MANAGE SERVICE CALLER ACCESS' },
  USER_TASK_MINIMUM_TRIGGER_INTERVAL_IN_SECONDS: between(10, 604_800),
  USER_TASK_TIMEOUT_MS: between(0, 604_800_000),
  ...allOf(
    SERVERLESS_SIZE,
    'SERVERLESS_TASK_MIN_STATEMENT_SIZE SERVERLESS_TASK_MAX_STATEMENT_SIZE USER_TASK_MANAGED_INITIAL_WAREHOUSE_SIZE',
  ),
  DEFAULT_METADATA_WRITE_FORMAT: keywordAmong('SNOWFLAKE ICEBERG'),
  DEFAULT_PYTHON_ARTIFACT_REPOSITORY: { type: 'name', names: 'ARTIFACT REPOSITORY', asString: true, byName: true },
  COMMENT,
};

export const CONTAINER_MISNOMERS = {
  RETENTION: 'data_retention_time_in_days',
  RETENTION_TIME: 'data_retention_time_in_days',
  DATA_RETENTION_DAYS: 'data_retention_time_in_days',
  IS_TRANSIENT: 'transient',
  CONTACT: 'an sql entry, since a contact has a statement of its own',
};

export const CONTAINER_COLUMNS = { COMMENT: 'comment', [RETENTION]: 'retention_time' };

/** SHOW has one column for these, such as `TRANSIENT, MANAGED ACCESS`. */
export function flagsAmongOptions(options: string | undefined, flags: readonly string[]): [string, Value][] {
  return options === undefined ? [] : flags.map((flag) => [flag, booleanValue(options.toUpperCase().includes(flag))]);
}

/** A database comes with these schemas. */
export function isBuiltInSchema(name: string): boolean {
  return name === 'PUBLIC' || name === 'INFORMATION_SCHEMA';
}

/** The schema PUBLIC that comes with a new database, and is its maker's. A clone has its source's, and an import none. */
export function publicSchemaOf(object: AccountObject): AccountObject | undefined {
  if (object.kind !== 'database' || isClone(object)) return undefined;
  const ref = childRef('SCHEMA', object.ref, 'PUBLIC');
  return { ...object, kind: 'schema', ref, properties: NOTHING, tags: NOTHING };
}

/** In a managed schema only the schema's owner grants, and only roles below that one can own what is in it. */
export function isManaged(schema: AccountObject | undefined): boolean {
  return isSet(schema, 'MANAGED');
}

/** Whether it says that nothing dropped is kept. Undefined where it says nothing, and so inherits. */
export function statesNoRetention({ properties }: AccountObject): boolean | undefined {
  const days = properties.get(RETENTION);
  return days && days.sql === '0';
}

export function isClone(object: AccountObject | undefined): boolean {
  return object?.properties.has('CLONE') === true;
}

/** The name after CLONE, with its place. */
export function cloneClause(object: AccountObject): Value | undefined {
  return object.properties.get('CLONE');
}

/** A managed clone of an ordinary schema takes MANAGE GRANTS, which the role that is to own it lacks. */
export function propertiesAfterCloning(account: Account, object: AccountObject): string[] {
  const source = sourceOf(account, object);
  return isClone(object) && !(isOwn(source) && isManaged(source)) ? ['MANAGED'] : [];
}

/** What the object is a clone of, if the rules declare that. */
export function sourceOf(account: Pick<Account, 'objects'>, clone: AccountObject): AccountObject | undefined {
  const source = clone.properties.get('CLONE')?.ref;
  return source && account.objects.get(source.key);
}

/** What stays transient keeps one day at most. */
export function frozenByTransience({ before }: { before: AccountObject }, wanted: AccountObject): string[] {
  return isSet(before, 'TRANSIENT') && Number(written(wanted, RETENTION)) > 1 ? [RETENTION] : [];
}
