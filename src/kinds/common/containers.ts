import { type Account, type AccountObject, isSet } from '../../model/account.js';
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
import type { Faults, PropertySpec } from './spec.js';

// CREATE writes the word before the type, so it has no clause of its own.
const TRANSIENT: PropertySpec = {
  type: 'bool',
  default: 'FALSE',
  only: 'create',
  recreates: () => true,
  clause: () => '',
};

function cloneOf(type: string): PropertySpec {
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
function namingLater(names: string, asString: boolean): PropertySpec {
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

const CONTAINER: Properties = {
  ...allOf(
    between(0, 90),
    'DATA_RETENTION_TIME_IN_DAYS MAX_DATA_EXTENSION_TIME_IN_DAYS STAGE_UNDROP_RETENTION_TIME_IN_DAYS',
  ),
  ICEBERG_VERSION_DEFAULT: between(2, 3),
  ...allOf('name', 'EXTERNAL_VOLUME CATALOG'),
  ICEBERG_DEFAULT_DDL_COLLATION: { type: 'text' },
  ICEBERG_MERGE_ON_READ_BEHAVIOR: textAmong('AUTO ENABLED DISABLED'),
  ...allOf('bool', 'ENABLE_ICEBERG_MERGE_ON_READ REPLACE_INVALID_CHARACTERS ENABLE_DATA_COMPACTION'),
  DEFAULT_DDL_COLLATION: { type: 'text' },
  CLASSIFICATION_PROFILE: { type: 'name', names: 'CLASSIFICATION PROFILE', asString: true, byName: true },
  ...allOf('text', 'CATALOG_SYNC BASE_LOCATION_PREFIX'),
  LOG_LEVEL: { ...LOG_LEVEL, needs: 'MODIFY LOG LEVEL' },
  LOG_EVENT_LEVEL: { ...LOG_LEVEL, needs: 'MODIFY LOG EVENT LEVEL' },
  METRIC_LEVEL: { ...METRIC_LEVEL, needs: 'MODIFY METRIC LEVEL' },
  TRACE_LEVEL: { ...TRACE_LEVEL, needs: 'MODIFY TRACE LEVEL' },
  STORAGE_SERIALIZATION_POLICY: keywordAmong('COMPATIBLE OPTIMIZED'),
  OBJECT_VISIBILITY: { type: 'text', keywords: ['PRIVILEGED'], needs: 'MANAGE VISIBILITY' },
  OAUTH_AUTHORIZATION_SERVER: { type: 'name' },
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
  SERVICE_CALLER_TOKEN_VALIDITY_SECS: { ...between(120, 604_800), needs: 'MANAGE SERVICE CALLER ACCESS' },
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

export const DATABASE: Properties = {
  TRANSIENT,
  CLONE: cloneOf('DATABASE'),
  ...CONTAINER,
  CATALOG_SYNC_NAMESPACE_MODE: { ...keywordAmong('NEST FLATTEN'), only: 'create' },
  CATALOG_SYNC_NAMESPACE_FLATTEN_DELIMITER: { type: 'text', only: 'create' },
  DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE: namingLater('WAREHOUSE', false),
  DATA_QUALITY_MONITORING_SETTINGS: { type: 'text', only: 'alter' },
  // Last, since an sql entry may make the table.
  EVENT_TABLE: { type: 'name', names: 'EVENT TABLE', only: 'alter', apart: { duty: 'acctadm', when: 'last' } },
};

export const SCHEMA: Properties = {
  TRANSIENT,
  CLONE: cloneOf('SCHEMA'),
  MANAGED: {
    type: 'bool',
    default: 'FALSE',
    clause: ({ sql }) => (sql === 'TRUE' ? 'WITH MANAGED ACCESS' : ''),
    // Takes a role that both owns the schema and holds MANAGE GRANTS.
    change: ({ alter, after }) => [
      {
        sql: `${alter} ${after?.sql === 'TRUE' ? 'ENABLE' : 'DISABLE'} MANAGED ACCESS`,
        duty: 'acctadm',
        needs: ['MANAGE GRANTS'],
      },
    ],
  },
  ...CONTAINER,
  DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE: namingLater('WAREHOUSE', true),
  PIPE_EXECUTION_PAUSED: { type: 'bool' },
};

export const CONTAINER_MISNOMERS = {
  RETENTION: 'data_retention_time_in_days',
  RETENTION_TIME: 'data_retention_time_in_days',
  DATA_RETENTION_DAYS: 'data_retention_time_in_days',
  IS_TRANSIENT: 'transient',
  CONTACT: 'an sql entry, since a contact has a statement of its own',
};

export const SCHEMA_MISNOMERS = { ...CONTAINER_MISNOMERS, MANAGED_ACCESS: 'managed', WITH_MANAGED_ACCESS: 'managed' };

export function checkDatabase(database: AccountObject, faults: Faults): void {
  const flattens = written(database, 'CATALOG_SYNC_NAMESPACE_MODE') === 'FLATTEN';
  if (flattens && !/^[\w$-]+$/.test(written(database, 'CATALOG_SYNC_NAMESPACE_FLATTEN_DELIMITER') ?? ''))
    faults.refused(
      'CATALOG_SYNC_NAMESPACE_MODE',
      'FLATTEN needs a delimiter of letters, digits, "_", "$" or "-"',
      'Set catalog_sync_namespace_flatten_delimiter.',
    );
}

/** What the object is a clone of, if the rules declare that. */
export function sourceOf(account: Pick<Account, 'objects'>, clone: AccountObject): AccountObject | undefined {
  const source = clone.properties.get('CLONE')?.ref;
  return source && account.objects.get(source.key);
}

/** What stays transient keeps one day at most. */
export function frozenByTransience({ before }: { before: AccountObject }, wanted: AccountObject): string[] {
  const name = 'DATA_RETENTION_TIME_IN_DAYS';
  return isSet(before, 'TRANSIENT') && Number(written(wanted, name)) > 1 ? [name] : [];
}
