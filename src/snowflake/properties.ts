import type { AccountObject } from '../model/account.js';
import type { Hazard } from '../model/hazard.js';
import type { PropertySpec, ValueType } from './kind-spec.js';
import { SIZES } from './sizes.js';

type Properties = Readonly<Record<string, PropertySpec>>;

function allOf(type: ValueType, names: string): Properties {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, { type }]));
}

function costsMore(before: string | undefined, after: string | undefined): Hazard | undefined {
  return Number(after) > Number(before) ? 'cost' : undefined;
}

function defaultSize(warehouse: AccountObject): string {
  return warehouse.properties.get('WAREHOUSE_TYPE')?.canonical === "'SNOWPARK-OPTIMIZED'" ? 'MEDIUM' : 'XSMALL';
}

export const COMMENT: PropertySpec = { type: 'text', default: "''" };

// CREATE writes the word before the type, so it has no clause of its own.
const TRANSIENT: PropertySpec = {
  type: 'bool',
  default: 'FALSE',
  only: 'create',
  recreates: () => true,
  clause: () => '',
};

const CONTAINER: Properties = {
  ...allOf('int', 'DATA_RETENTION_TIME_IN_DAYS MAX_DATA_EXTENSION_TIME_IN_DAYS ICEBERG_VERSION_DEFAULT'),
  ...allOf('name', 'EXTERNAL_VOLUME CATALOG'),
  ...allOf('bool', 'REPLACE_INVALID_CHARACTERS ENABLE_DATA_COMPACTION'),
  ...allOf('text', 'DEFAULT_DDL_COLLATION CLASSIFICATION_PROFILE CATALOG_SYNC BASE_LOCATION_PREFIX'),
  LOG_LEVEL: { type: 'text', needs: 'MODIFY LOG LEVEL', ignoresCase: true },
  TRACE_LEVEL: { type: 'text', needs: 'MODIFY TRACE LEVEL', ignoresCase: true },
  STORAGE_SERIALIZATION_POLICY: { type: 'keyword' },
  COMMENT,
};

export const DATABASE: Properties = { TRANSIENT, EVENT_TABLE: { type: 'name', names: 'EVENT TABLE' }, ...CONTAINER };

export const SCHEMA: Properties = {
  TRANSIENT,
  MANAGED: {
    type: 'bool',
    default: 'FALSE',
    clause: ({ sql }) => (sql === 'TRUE' ? 'WITH MANAGED ACCESS' : ''),
    // Takes a role that both owns the schema and holds MANAGE GRANTS.
    change: ({ alter, after }) => [
      { sql: `${alter} ${after?.sql === 'TRUE' ? 'ENABLE' : 'DISABLE'} MANAGED ACCESS`, duty: 'acctadm' },
    ],
  },
  ...CONTAINER,
};

export const WAREHOUSE: Properties = {
  WAREHOUSE_TYPE: { type: 'keyword', default: 'STANDARD' },
  WAREHOUSE_SIZE: {
    type: 'size',
    default: defaultSize,
    reset: 'default',
    hazard: (before, after) => (SIZES.indexOf(after ?? '') > SIZES.indexOf(before ?? '') ? 'cost' : undefined),
  },
  GENERATION: { type: 'text' },
  RESOURCE_CONSTRAINT: { type: 'keyword' },
  // Reset by SET, so that both counts change in one statement and min never passes max.
  MAX_CLUSTER_COUNT: { type: 'int', default: '1', reset: 'default', hazard: costsMore },
  MIN_CLUSTER_COUNT: { type: 'int', default: '1', reset: 'default', hazard: costsMore },
  SCALING_POLICY: { type: 'keyword', default: 'STANDARD' },
  // UNSET gives 0, which is "never".
  AUTO_SUSPEND: {
    type: 'int',
    default: '600',
    reset: 'default',
    nullMeans: '0',
    hazard: (_, after) => (after === '0' ? 'cost' : undefined),
  },
  AUTO_RESUME: { type: 'bool', default: 'TRUE' },
  INITIALLY_SUSPENDED: { type: 'bool', only: 'create' },
  RESOURCE_MONITOR: {
    type: 'name',
    names: 'RESOURCE MONITOR',
    only: 'alter',
    change: ({ alter, after }) => [
      { sql: `${alter} ${after ? `SET RESOURCE_MONITOR = ${after.sql}` : 'UNSET RESOURCE_MONITOR'}`, duty: 'acctadm' },
    ],
  },
  ENABLE_QUERY_ACCELERATION: { type: 'bool' },
  QUERY_ACCELERATION_MAX_SCALE_FACTOR: { type: 'int', default: '8' },
  COMMENT,
  MAX_CONCURRENCY_LEVEL: { type: 'int', afterTags: true },
  STATEMENT_QUEUED_TIMEOUT_IN_SECONDS: { type: 'int', afterTags: true },
  STATEMENT_TIMEOUT_IN_SECONDS: { type: 'int', afterTags: true },
};

export const COMPUTE_POOL: Properties = {
  MIN_NODES: { type: 'int' },
  MAX_NODES: { type: 'int' },
  INSTANCE_FAMILY: {
    type: 'keyword',
    change: ({ alter, after }) => [
      { sql: `${alter} SUSPEND`, note: 'The instance family can change only while the pool is fully suspended' },
      { sql: `${alter} SET INSTANCE_FAMILY = ${after?.sql}` },
      { sql: `${alter} RESUME` },
    ],
  },
  AUTO_RESUME: { type: 'bool', default: 'TRUE' },
  INITIALLY_SUSPENDED: { type: 'bool', only: 'create' },
  AUTO_SUSPEND_SECS: { type: 'int', default: '3600' },
  COMMENT: { ...COMMENT, afterTags: true },
};

/** What a SERVICE or SERVICE_AGENT user cannot have. */
export const PERSONAL_PROPERTIES: readonly string[] = [
  'PASSWORD',
  'MUST_CHANGE_PASSWORD',
  'FIRST_NAME',
  'MIDDLE_NAME',
  'LAST_NAME',
  'MINS_TO_BYPASS_MFA',
];

export function isServiceType(type: string | undefined): boolean {
  return type === 'SERVICE' || type === 'SERVICE_AGENT';
}

export const USER: Properties = {
  TYPE: {
    type: 'keyword',
    default: 'PERSON',
    // A service user must become a person before it can be given a person's properties.
    change: ({ alter, before, after }) =>
      after && before?.canonical.includes('SERVICE') && !isServiceType(after.canonical)
        ? [{ sql: `${alter} SET TYPE = ${after.sql}` }]
        : undefined,
  },
  PASSWORD: { type: 'text', secret: true },
  LOGIN_NAME: { type: 'text', ignoresCase: true },
  ...allOf('text', 'DISPLAY_NAME FIRST_NAME MIDDLE_NAME LAST_NAME EMAIL'),
  MUST_CHANGE_PASSWORD: { type: 'bool', default: 'FALSE' },
  DISABLED: { type: 'bool', default: 'FALSE', hazard: (_, after) => (after === 'TRUE' ? 'access-removed' : undefined) },
  ALLOWED_INTERFACES: { type: 'texts', default: "('ALL')", ignoresCase: true },
  ...allOf('int', 'DAYS_TO_EXPIRY MINS_TO_UNLOCK MINS_TO_BYPASS_MFA'),
  DEFAULT_WAREHOUSE: { type: 'name', names: 'WAREHOUSE', byName: true },
  DEFAULT_NAMESPACE: { type: 'name', names: 'SCHEMA', byName: true },
  DEFAULT_ROLE: { type: 'name', names: 'ROLE', byName: true },
  DEFAULT_SECONDARY_ROLES: { type: 'texts', default: "('ALL')", ignoresCase: true },
  ...allOf('text', 'RSA_PUBLIC_KEY RSA_PUBLIC_KEY_2'),
  WORKLOAD_IDENTITY: { type: 'options' },
  DISABLE_MFA: { type: 'bool', default: 'FALSE', reset: 'default', only: 'alter' },
  COMMENT,
  NETWORK_POLICY: { type: 'name', names: 'NETWORK POLICY', blocksDrop: true },
  ...allOf(
    'text',
    `TIMEZONE QUERY_TAG DATE_INPUT_FORMAT DATE_OUTPUT_FORMAT TIME_INPUT_FORMAT TIME_OUTPUT_FORMAT TIMESTAMP_INPUT_FORMAT
    TIMESTAMP_OUTPUT_FORMAT TIMESTAMP_LTZ_OUTPUT_FORMAT TIMESTAMP_NTZ_OUTPUT_FORMAT TIMESTAMP_TZ_OUTPUT_FORMAT
    BINARY_INPUT_FORMAT BINARY_OUTPUT_FORMAT GEOGRAPHY_OUTPUT_FORMAT GEOMETRY_OUTPUT_FORMAT`,
  ),
  ...allOf('int', 'STATEMENT_TIMEOUT_IN_SECONDS STATEMENT_QUEUED_TIMEOUT_IN_SECONDS LOCK_TIMEOUT WEEK_START'),
  ...allOf('bool', 'AUTOCOMMIT USE_CACHED_RESULT'),
};
