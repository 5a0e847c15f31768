// What databases and schemas have in common.

import type { Value } from '../../model/account.js';
import { type Account, type AccountObject, isOwn, isSet, NOTHING } from '../../model/account.js';
import { parseLiteral } from '../../snowflake/literals.js';
import { childRef } from '../../snowflake/names.js';
import { SIZES, sizeNamed } from '../../snowflake/sizes.js';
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
import type { Property } from './property-spec.js';
import { allRisks, always, HARMLESS, NEVER_ALTERED, onScale, when, whenGiven, whenOn, whenTaken } from './risks.js';
import { booleanValue } from './values.js';

export const RETENTION = 'DATA_RETENTION_TIME_IN_DAYS';

// CREATE writes the word before the type, so it has no clause of its own.
export const TRANSIENT: Property = {
  type: 'bool',
  default: 'FALSE',
  only: 'create',
  recreates: () => true,
  clause: () => '',
  risk: NEVER_ALTERED,
  isUnasked: (flag, _, inherited = 'FALSE') => flag === inherited,
};

export function cloneOf(type: string): Property {
  return {
    lenient: true,
    type: 'name',
    names: type,
    literalUnlessDeclared: true,
    only: 'create',
    clause: ({ sql }) => `CLONE ${sql}`,
    risk: NEVER_ALTERED,
  };
}

/** It names an object that the same script may be about to make. */
export function namingLater(names: string, asString: boolean): Property {
  return {
    type: 'name',
    names,
    asString,
    literalUnlessDeclared: true,
    byName: true,
    only: 'alter',
    apart: { when: 'last' },
    risk: HARMLESS,
  };
}

const SERVERLESS_SIZE = textAmong('XSMALL SMALL MEDIUM LARGE XLARGE XXLARGE X2LARGE X-SMALL X-LARGE 2X-LARGE');

function serverlessSize(unset: string): Property {
  const rank = (size: string): number => SIZES.indexOf(sizeNamed(parseLiteral(size) ?? size) ?? '');
  return { ...SERVERLESS_SIZE, risk: onScale({ unset: rank(unset), rank, higher: 'cost' }) };
}

/** How many days of the past are kept. */
export function daysKept(unset: number): Property {
  return { ...between(0, 90), risk: onScale({ unset, lower: 'data-loss' }) };
}

export const CONTAINER: Properties = {
  [RETENTION]: { ...daysKept(1), isUnasked: (days, _, inherited = '1') => days === inherited },
  MAX_DATA_EXTENSION_TIME_IN_DAYS: daysKept(14),
  STAGE_UNDROP_RETENTION_TIME_IN_DAYS: daysKept(0),
  ICEBERG_VERSION_DEFAULT: { ...between(2, 3), risk: HARMLESS },
  // New Iceberg tables write their files there.
  EXTERNAL_VOLUME: {
    type: 'name',
    names: 'EXTERNAL VOLUME',
    needsUsage: true,
    limits: true,
    risk: whenGiven('exposure'),
  },
  CATALOG: { type: 'name', names: 'INTEGRATION', needsUsage: true, risk: HARMLESS },
  ICEBERG_DEFAULT_DDL_COLLATION: { type: 'text', risk: HARMLESS },
  ICEBERG_MERGE_ON_READ_BEHAVIOR: { ...textAmong('AUTO ENABLED DISABLED'), risk: HARMLESS },
  ...allOf('bool', HARMLESS, 'ENABLE_ICEBERG_MERGE_ON_READ REPLACE_INVALID_CHARACTERS'),
  ENABLE_DATA_COMPACTION: { type: 'bool', risk: when(({ before }) => before === 'FALSE', 'cost') },
  DEFAULT_DDL_COLLATION: { type: 'text', risk: HARMLESS },
  // It tags sensitive columns, which may be what masks them.
  CLASSIFICATION_PROFILE: {
    type: 'name',
    names: 'CLASSIFICATION PROFILE',
    asString: true,
    byName: true,
    risk: whenTaken('exposure'),
  },
  CATALOG_SYNC: { type: 'text', risk: whenGiven('exposure') },
  BASE_LOCATION_PREFIX: { type: 'text', risk: HARMLESS },
  LOG_LEVEL: { ...LOG_LEVEL, accountPrivilege: 'MODIFY LOG LEVEL' },
  LOG_EVENT_LEVEL: { ...LOG_LEVEL, accountPrivilege: 'MODIFY LOG EVENT LEVEL' },
  METRIC_LEVEL: { ...METRIC_LEVEL, accountPrivilege: 'MODIFY METRIC LEVEL' },
  TRACE_LEVEL: { ...TRACE_LEVEL, accountPrivilege: 'MODIFY TRACE LEVEL' },
  STORAGE_SERIALIZATION_POLICY: { ...keywordAmong('COMPATIBLE OPTIMIZED'), risk: HARMLESS },
  OBJECT_VISIBILITY: {
    type: 'text',
    keywords: ['PRIVILEGED'],
    accountPrivilege: 'MANAGE VISIBILITY',
    risk: when(({ after }) => after !== 'PRIVILEGED', 'exposure'),
  },
  OAUTH_AUTHORIZATION_SERVER: { type: 'name', names: 'INTEGRATION', risk: always('exposure') },
  OAUTH_SCOPES_SUPPORTED: { type: 'text', risk: always('exposure') },
  REPLICABLE_WITH_FAILOVER_GROUPS: {
    ...textAmong('YES NO'),
    only: 'alter',
    // The copy in the other account ends, or begins.
    risk: allRisks(
      when(({ after }) => after === "'NO'", 'data-loss'),
      when(({ before }) => before === "'NO'", 'exposure'),
    ),
  },
  DEFAULT_NOTEBOOK_COMPUTE_POOL_CPU: namingLater('COMPUTE POOL', true),
  DEFAULT_NOTEBOOK_COMPUTE_POOL_GPU: namingLater('COMPUTE POOL', true),

  // Parameters that what is inside inherits.
  ALLOW_V3_EXPRESSION_DEFAULTS: { type: 'bool', risk: HARMLESS },
  PURGE_ON_DROP_TABLE: { type: 'bool', risk: whenOn('data-loss') },
  ...allOf('bool', HARMLESS, 'QUOTED_IDENTIFIERS_IGNORE_CASE ROW_TIMESTAMP_DEFAULT'),
  ...allOf(
    'int',
    onScale({ unset: 10, unlimited: 0, higher: 'cost', lower: 'interruption' }),
    'SUSPEND_ALERT_AFTER_NUM_FAILURES SUSPEND_TASK_AFTER_NUM_FAILURES',
  ),
  TASK_AUTO_RETRY_ATTEMPTS: { type: 'int', risk: onScale({ unset: 0, higher: 'cost' }) },
  SERVICE_CALLER_TOKEN_VALIDITY_SECS: {
    ...between(120, 604_800),
    accountPrivilege: 'MANAGE SERVICE CALLER ACCESS',
    risk: onScale({ unset: 120, higher: 'exposure' }),
  },
  USER_TASK_MINIMUM_TRIGGER_INTERVAL_IN_SECONDS: {
    ...between(10, 604_800),
    risk: onScale({ unset: 30, lower: 'cost' }),
  },
  USER_TASK_TIMEOUT_MS: {
    ...between(0, 604_800_000),
    risk: onScale({ unset: 3_600_000, unlimited: 0, higher: 'cost', lower: 'interruption' }),
  },
  SERVERLESS_TASK_MIN_STATEMENT_SIZE: serverlessSize('XSMALL'),
  SERVERLESS_TASK_MAX_STATEMENT_SIZE: serverlessSize('XXLARGE'),
  USER_TASK_MANAGED_INITIAL_WAREHOUSE_SIZE: serverlessSize('MEDIUM'),
  DEFAULT_METADATA_WRITE_FORMAT: { ...keywordAmong('SNOWFLAKE ICEBERG'), risk: HARMLESS },
  // It decides whose code a function imports.
  DEFAULT_PYTHON_ARTIFACT_REPOSITORY: {
    type: 'name',
    names: 'ARTIFACT REPOSITORY',
    asString: true,
    byName: true,
    risk: always('unanalysed'),
  },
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

/** The account's least retention overrules a lower one of any database or schema. */
export function keepsAtLeastADay(account: AccountObject | undefined): boolean {
  return Number(account?.properties.get(`MIN_${RETENTION}`)?.sql) > 0;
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
