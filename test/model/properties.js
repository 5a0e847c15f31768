// Each type's properties, from its CREATE and ALTER pages and the page "Parameters".
import { accountGroups } from './account-properties.js';
import { POLICY_PROPERTIES } from './policy-properties.js';
import { bool, COMMENT, each, int, name, on, quoted, range, string, withNewerParameter, word } from './specs.js';
import { VOLUME_PROPERTIES } from './volume-properties.js';

export const SIZES = 'XSMALL SMALL MEDIUM LARGE XLARGE XXLARGE XXXLARGE X4LARGE X5LARGE X6LARGE'.split(' ');

const TIMEOUT = range(0, 604800);

function levels(scope) {
  const log = quoted('TRACE, DEBUG, INFO, WARN, ERROR, FATAL, OFF');
  return {
    LOG_LEVEL: { ...log, needs: `MODIFY ${scope}LOG LEVEL` },
    LOG_EVENT_LEVEL: { ...log, needs: `MODIFY ${scope}LOG EVENT LEVEL` },
    METRIC_LEVEL: { ...quoted('ALL, NONE'), needs: `MODIFY ${scope}METRIC LEVEL` },
    TRACE_LEVEL: { ...quoted('ALWAYS, ON_EVENT, OFF'), needs: `MODIFY ${scope}TRACE LEVEL` },
  };
}

const CONTAINER = {
  COMMENT,
  ...levels(''),
  ...each(
    range(0, 90),
    'DATA_RETENTION_TIME_IN_DAYS MAX_DATA_EXTENSION_TIME_IN_DAYS STAGE_UNDROP_RETENTION_TIME_IN_DAYS',
  ),
  ...each(name, 'EXTERNAL_VOLUME CATALOG OAUTH_AUTHORIZATION_SERVER'),
  ...each(
    string,
    'DEFAULT_DDL_COLLATION ICEBERG_DEFAULT_DDL_COLLATION CATALOG_SYNC BASE_LOCATION_PREFIX OAUTH_SCOPES_SUPPORTED',
  ),
  ...each({ ...string, names: 3 }, 'CLASSIFICATION_PROFILE DEFAULT_PYTHON_ARTIFACT_REPOSITORY'),
  ...each(
    { ...string, alterOnly: true, mustName: 'COMPUTE POOL' },
    'DEFAULT_NOTEBOOK_COMPUTE_POOL_CPU DEFAULT_NOTEBOOK_COMPUTE_POOL_GPU',
  ),
  ...each(
    bool,
    `ENABLE_ICEBERG_MERGE_ON_READ REPLACE_INVALID_CHARACTERS ENABLE_DATA_COMPACTION ALLOW_V3_EXPRESSION_DEFAULTS
    PURGE_ON_DROP_TABLE QUOTED_IDENTIFIERS_IGNORE_CASE ROW_TIMESTAMP_DEFAULT`,
  ),
  ...each(int, 'SUSPEND_ALERT_AFTER_NUM_FAILURES SUSPEND_TASK_AFTER_NUM_FAILURES TASK_AUTO_RETRY_ATTEMPTS'),
  ...each(
    quoted('XSMALL, SMALL, MEDIUM, LARGE, XLARGE, X2LARGE, XXLARGE'),
    'SERVERLESS_TASK_MAX_STATEMENT_SIZE SERVERLESS_TASK_MIN_STATEMENT_SIZE USER_TASK_MANAGED_INITIAL_WAREHOUSE_SIZE',
  ),
  ICEBERG_VERSION_DEFAULT: range(2, 3),
  ICEBERG_MERGE_ON_READ_BEHAVIOR: quoted('AUTO, ENABLED, DISABLED'),
  STORAGE_SERIALIZATION_POLICY: word('COMPATIBLE OPTIMIZED'),
  DEFAULT_METADATA_WRITE_FORMAT: word('SNOWFLAKE ICEBERG'),
  OBJECT_VISIBILITY: { ...word('PRIVILEGED'), needs: 'MANAGE VISIBILITY' },
  REPLICABLE_WITH_FAILOVER_GROUPS: { ...quoted('YES, NO'), alterOnly: true },
  SERVICE_CALLER_TOKEN_VALIDITY_SECS: { ...range(120, 604800), needs: 'MANAGE SERVICE CALLER ACCESS' },
  USER_TASK_MINIMUM_TRIGGER_INTERVAL_IN_SECONDS: range(10, 604800),
  USER_TASK_TIMEOUT_MS: range(0, 604800000),
};

export const USER_PARAMETERS = {
  ...levels('SESSION '),
  ...each({ ...bool, needs: 'AUDIT' }, 'ENABLE_UNREDACTED_QUERY_SYNTAX_ERROR ENABLE_UNREDACTED_SECURE_OBJECT_ERROR'),
  ...each(
    { ...bool, alterOnly: true, accountAdmin: true },
    'PREVENT_UNLOAD_TO_INLINE_URL PREVENT_UNLOAD_TO_INTERNAL_STAGES',
  ),
  ...each(
    bool,
    `ABORT_DETACHED_QUERY AUTOCOMMIT CLIENT_ENABLE_LOG_INFO_STATEMENT_PARAMETERS CLIENT_METADATA_REQUEST_USE_CONNECTION_CTX
    CLIENT_METADATA_USE_SESSION_DATABASE CLIENT_RESULT_COLUMN_CASE_INSENSITIVE CLIENT_SESSION_KEEP_ALIVE
    DISABLE_UI_DOWNLOAD_BUTTON ENABLE_GET_DDL_USE_DATA_TYPE_ALIAS ENABLE_NOTEBOOK_CREATION_IN_PERSONAL_DB
    ENABLE_UNHANDLED_EXCEPTIONS_REPORTING ENABLE_UNLOAD_PHYSICAL_TYPE_OPTIMIZATION ERROR_ON_NONDETERMINISTIC_MERGE
    ERROR_ON_NONDETERMINISTIC_UPDATE JDBC_ENABLE_PUT_GET JDBC_TREAT_DECIMAL_AS_INT JDBC_TREAT_TIMESTAMP_NTZ_AS_UTC
    JDBC_USE_SESSION_TIMEZONE JS_TREAT_INTEGER_AS_BIGINT NOORDER_SEQUENCE_AS_DEFAULT ODBC_TREAT_DECIMAL_AS_INT
    OPT_OUT_ERROR_LOGGING QUOTED_IDENTIFIERS_IGNORE_CASE STRICT_JSON_OUTPUT TIMESTAMP_DAY_IS_ALWAYS_24H
    TRANSACTION_ABORT_ON_ERROR USE_CACHED_RESULT`,
  ),
  ...each(
    int,
    `CLIENT_MEMORY_LIMIT HYBRID_TABLE_LOCK_TIMEOUT LOCK_TIMEOUT MULTI_STATEMENT_COUNT ROWS_PER_RESULTSET
    STATEMENT_QUEUED_TIMEOUT_IN_SECONDS`,
  ),
  CLIENT_PREFETCH_THREADS: range(1, 10),
  CLIENT_RESULT_CHUNK_SIZE: range(16, 160),
  CLIENT_SESSION_KEEP_ALIVE_HEARTBEAT_FREQUENCY: range(900, 3600),
  ICEBERG_TIMESTAMP_DEFAULT_PRECISION: { form: 'int', choices: ['6', '9'] },
  JSON_INDENT: range(0, 16),
  STATEMENT_TIMEOUT_IN_SECONDS: TIMEOUT,
  TWO_DIGIT_CENTURY_START: range(1900, 2100),
  WEEK_OF_YEAR_POLICY: range(0, 1),
  WEEK_START: range(0, 7),
  ...each(
    { form: 'number', range: [-1, 1000] },
    `CORTEX_CODE_CLI_DAILY_EST_CREDIT_LIMIT_PER_USER CORTEX_CODE_DESKTOP_DAILY_EST_CREDIT_LIMIT_PER_USER
    CORTEX_CODE_SNOWSIGHT_DAILY_EST_CREDIT_LIMIT_PER_USER`,
  ),
  ...each(
    string,
    `CSV_TIMESTAMP_FORMAT DATE_INPUT_FORMAT DATE_OUTPUT_FORMAT PYTHON_PROFILER_MODULES QUERY_TAG S3_STAGE_VPCE_DNS_NAME
    SIMULATED_DATA_SHARING_CONSUMER TIMESTAMP_INPUT_FORMAT TIMESTAMP_LTZ_OUTPUT_FORMAT TIMESTAMP_NTZ_OUTPUT_FORMAT
    TIMESTAMP_OUTPUT_FORMAT TIMESTAMP_TZ_OUTPUT_FORMAT TIMEZONE TIME_INPUT_FORMAT TIME_OUTPUT_FORMAT`,
  ),
  SEARCH_PATH: { ...string, names: 2 },
  PYTHON_PROFILER_TARGET_STAGE: { ...string, names: 3 },
  ACTIVE_PYTHON_PROFILER: quoted('LINE, MEMORY'),
  BINARY_INPUT_FORMAT: quoted('HEX, BASE64, UTF8, UTF-8'),
  BINARY_OUTPUT_FORMAT: quoted('HEX, BASE64'),
  CLIENT_TIMESTAMP_TYPE_MAPPING: quoted('TIMESTAMP_LTZ, TIMESTAMP_NTZ'),
  DEFAULT_NULL_ORDERING: quoted('FIRST, LAST'),
  ...each(quoted('GEOJSON, WKT, WKB, EWKT, EWKB'), 'GEOGRAPHY_OUTPUT_FORMAT GEOMETRY_OUTPUT_FORMAT'),
  TIMESTAMP_TYPE_MAPPING: quoted('TIMESTAMP_LTZ, TIMESTAMP_NTZ, TIMESTAMP_TZ'),
  TRANSACTION_DEFAULT_ISOLATION_LEVEL: quoted('READ COMMITTED'),
  UNSUPPORTED_DDL_ACTION: quoted('IGNORE, FAIL'),
};

export const ACCOUNT_GROUPS = accountGroups(CONTAINER, USER_PARAMETERS);

const list = { form: 'strings', default: '', noUnset: true };
const sized = (spec) => ({ ...spec, adaptive: false });

/**
 * `unset` is what UNSET leaves where that is not the default. `link` holds an object that must exist, and `mustName` the
 * name of one. `names` is how many parts the name in a string has. `adaptive` is which warehouses have the property.
 */
const DOCUMENTED = {
  ACCOUNT: Object.assign({}, ...ACCOUNT_GROUPS),
  DATABASE: {
    ...CONTAINER,
    CATALOG_SYNC_NAMESPACE_MODE: { ...word('NEST FLATTEN'), createOnly: true },
    CATALOG_SYNC_NAMESPACE_FLATTEN_DELIMITER: { ...string, createOnly: true },
    DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE: { ...name, alterOnly: true, mustName: 'WAREHOUSE' },
    DATA_QUALITY_MONITORING_SETTINGS: { ...string, alterOnly: true },
    EVENT_TABLE: { link: 'EVENT TABLE', linkNeeds: 'OWNERSHIP', alterOnly: true, accountAdmin: true, enterprise: true },
  },
  SCHEMA: {
    ...CONTAINER,
    DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE: { ...string, alterOnly: true, mustName: 'WAREHOUSE' },
    PIPE_EXECUTION_PAUSED: bool,
  },
  ROLE: { COMMENT },
  'DATABASE ROLE': { COMMENT },
  WAREHOUSE: {
    COMMENT,
    WAREHOUSE_TYPE: { ...word('STANDARD SNOWPARK-OPTIMIZED ADAPTIVE'), default: 'STANDARD' },
    WAREHOUSE_SIZE: sized({ form: 'word', choices: SIZES, noUnset: true, default: 'XSMALL' }),
    GENERATION: sized(quoted('1, 2')),
    RESOURCE_CONSTRAINT: sized(
      word('STANDARD_GEN_1 STANDARD_GEN_2 MEMORY_1X MEMORY_1X_X86 MEMORY_16X MEMORY_16X_X86 MEMORY_64X MEMORY_64X_X86'),
    ),
    ...each(sized({ ...range(1, 300), default: '1' }), 'MIN_CLUSTER_COUNT MAX_CLUSTER_COUNT'),
    SCALING_POLICY: sized({ ...word('STANDARD ECONOMY'), default: 'STANDARD' }),
    AUTO_SUSPEND: sized({ ...int, default: '600', unset: '0', nullIs: '0' }),
    AUTO_RESUME: sized({ ...bool, default: 'TRUE' }),
    INITIALLY_SUSPENDED: sized({ ...bool, createOnly: true }),
    ENABLE_QUERY_ACCELERATION: sized({ ...bool, enterprise: true }),
    QUERY_ACCELERATION_MAX_SCALE_FACTOR: sized({ ...range(0, 100), default: '8' }),
    MAX_CONCURRENCY_LEVEL: sized(int),
    MAX_QUERY_PERFORMANCE_LEVEL: { form: 'word', choices: SIZES.slice(0, 8), adaptive: true },
    QUERY_THROUGHPUT_MULTIPLIER: { ...int, adaptive: true },
    RESOURCE_MONITOR: { link: 'RESOURCE MONITOR', accountAdmin: true },
    STATEMENT_QUEUED_TIMEOUT_IN_SECONDS: int,
    STATEMENT_TIMEOUT_IN_SECONDS: TIMEOUT,
  },
  'COMPUTE POOL': {
    COMMENT,
    ...each({ ...int, required: true, noUnset: true }, 'MIN_NODES MAX_NODES'),
    INSTANCE_FAMILY: { form: 'word', required: true, noUnset: true, whileSuspended: true },
    AUTO_RESUME: { ...bool, default: 'TRUE' },
    AUTO_SUSPEND_SECS: { ...int, default: '3600' },
    INITIALLY_SUSPENDED: { ...bool, createOnly: true },
    PLACEMENT_GROUP: { ...string, whileSuspended: true },
    BACKUP_INSTANCE_FAMILIES: { form: 'sequence' },
  },
  USER: {
    COMMENT,
    TYPE: { ...word('PERSON SERVICE SERVICE_AGENT LEGACY_SERVICE'), default: 'PERSON' },
    PASSWORD: { ...string, notFor: /^SERVICE/, nullable: true },
    MUST_CHANGE_PASSWORD: { ...bool, default: 'FALSE', notFor: /^SERVICE/ },
    ...each({ ...string, notFor: /SERVICE/ }, 'FIRST_NAME MIDDLE_NAME LAST_NAME'),
    MINS_TO_BYPASS_MFA: { ...int, notFor: /SERVICE/ },
    DISABLE_MFA: { ...bool, default: 'FALSE', alterOnly: true, notFor: /SERVICE/ },
    WORKLOAD_IDENTITY: { form: 'options', notFor: /^(PERSON|LEGACY)/ },
    ...each(string, 'LOGIN_NAME DISPLAY_NAME EMAIL'),
    ...each({ ...string, pattern: /^[A-Za-z\d+/=]*$/ }, 'RSA_PUBLIC_KEY RSA_PUBLIC_KEY_2'),
    DISABLED: { ...bool, default: 'FALSE' },
    ...each(int, 'DAYS_TO_EXPIRY MINS_TO_UNLOCK'),
    ...each(name, 'DEFAULT_ROLE DEFAULT_WAREHOUSE DEFAULT_NAMESPACE'),
    DEFAULT_SECONDARY_ROLES: { form: 'strings', default: 'ALL', choices: ['ALL', ''] },
    ALLOWED_INTERFACES: { form: 'strings', default: 'ALL' },
    NETWORK_POLICY: { link: 'NETWORK POLICY', linkNeeds: 'USAGE' },
    ...USER_PARAMETERS,
  },
  'RESOURCE MONITOR': {
    CREDIT_QUOTA: { form: 'number', nullable: true, noUnset: true },
    FREQUENCY: { ...word('MONTHLY DAILY WEEKLY YEARLY NEVER'), noUnset: true },
    START_TIMESTAMP: { form: 'word', noUnset: true },
    END_TIMESTAMP: { ...string, nullable: true, noUnset: true },
    NOTIFY_USERS: { form: 'users', noUnset: true },
  },
  SHARE: { COMMENT, SECURE_OBJECTS_ONLY: { ...bool, default: 'TRUE', noUnset: true, staysOnce: 'FALSE' } },
  ...POLICY_PROPERTIES,
  'EXTERNAL VOLUME': VOLUME_PROPERTIES,
  // These two have more, by their variant.
  INTEGRATION: { COMMENT, ENABLED: on },
  SECRET: { COMMENT },
  'NETWORK POLICY': {
    COMMENT,
    ...each(list, 'ALLOWED_IP_LIST BLOCKED_IP_LIST'),
    ...each({ form: 'rules' }, 'ALLOWED_NETWORK_RULE_LIST BLOCKED_NETWORK_RULE_LIST'),
  },
  TAG: {
    COMMENT,
    MULTI_VALUE: { ...word('TRUE'), noUnset: true },
    PROPAGATE: {
      ...word('ON_DEPENDENCY_AND_DATA_MOVEMENT ON_DEPENDENCY ON_DATA_MOVEMENT'),
      needs: 'APPLY TAG',
      enterprise: true,
    },
    ON_CONFLICT: { form: 'word' },
  },
  STAGE: {
    COMMENT: { ...COMMENT, noUnset: true },
    ...each({ ...string, noUnset: true }, 'URL AWS_ACCESS_POINT_ARN'),
    ENDPOINT: { ...string, createOnly: true, kept: true },
    STORAGE_INTEGRATION: { ...name, noUnset: true, mustName: 'INTEGRATION', linkNeeds: 'USAGE' },
    ...each({ form: 'options', noUnset: true }, 'ENCRYPTION CREDENTIALS'),
    USE_PRIVATELINK_ENDPOINT: { ...bool, default: 'FALSE', noUnset: true },
    DIRECTORY: { form: 'options', default: 'ENABLE=FALSE', noUnset: true, alone: true },
    FILE_FORMAT: { form: 'options', default: 'TYPE=CSV', noUnset: true },
    STAGE_UNDROP_RETENTION_TIME_IN_DAYS: range(0, 90),
  },
};

export const PROPERTIES = withNewerParameter(DOCUMENTED);
