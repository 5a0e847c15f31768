// What Snowflake's documentation says, for the types that the tests use.

const words = (text) => text.split(/,\s*/);

/** Per type: how many parts its name has, and its privileges besides OWNERSHIP. */
export const TYPES = {
  ACCOUNT: {
    depth: 0,
    privileges:
      words(`APPLY TAG, CREATE COMPUTE POOL, CREATE DATABASE, CREATE NETWORK POLICY, CREATE ROLE, CREATE SHARE,
      CREATE USER, CREATE WAREHOUSE, EXECUTE TASK, IMPORT SHARE, MANAGE GRANTS, MANAGE SHARE TARGET, MODIFY LOG LEVEL,
      MODIFY TRACE LEVEL, MONITOR USAGE`),
  },
  DATABASE: {
    depth: 1,
    privileges: words('CREATE DATABASE ROLE, CREATE SCHEMA, MODIFY, MONITOR, USAGE'),
    create: 'CREATE DATABASE',
  },
  WAREHOUSE: { depth: 1, privileges: words('MODIFY, MONITOR, OPERATE, USAGE'), create: 'CREATE WAREHOUSE' },
  'COMPUTE POOL': {
    depth: 1,
    privileges: words('MODIFY, MONITOR, OPERATE, USAGE'),
    create: 'CREATE COMPUTE POOL',
    fixedName: true,
  },
  'RESOURCE MONITOR': { depth: 1, privileges: words('MODIFY, MONITOR'), fixedName: true },
  ROLE: { depth: 1, privileges: [], create: 'CREATE ROLE' },
  USER: { depth: 1, privileges: words('MONITOR'), create: 'CREATE USER' },
  SHARE: { depth: 1, privileges: [], create: 'CREATE SHARE', fixedName: true },
  'NETWORK POLICY': { depth: 1, privileges: words('USAGE'), create: 'CREATE NETWORK POLICY' },
  INTEGRATION: { depth: 1, privileges: words('USAGE') },
  'EXTERNAL VOLUME': { depth: 1, privileges: words('USAGE') },
  'DATABASE ROLE': { depth: 2, privileges: [], create: 'CREATE DATABASE ROLE' },
  SCHEMA: {
    depth: 2,
    create: 'CREATE SCHEMA',
    privileges:
      words(`CREATE CORTEX SEARCH SERVICE, CREATE FILE FORMAT, CREATE FUNCTION, CREATE ICEBERG TABLE, CREATE PIPE,
      CREATE SEQUENCE, CREATE STAGE, CREATE STREAMLIT, CREATE TABLE, CREATE TAG, CREATE VIEW, MODIFY, MONITOR, USAGE`),
  },
  TABLE: {
    depth: 3,
    privileges: words('DELETE, INSERT, REFERENCES, SELECT, TRUNCATE, UPDATE'),
    create: 'CREATE TABLE',
  },
  'ICEBERG TABLE': { depth: 3, privileges: words('DELETE, INSERT, REFERENCES, SELECT, TRUNCATE, UPDATE') },
  'DYNAMIC TABLE': { depth: 3, privileges: words('MONITOR, OPERATE, SELECT') },
  VIEW: { depth: 3, privileges: words('REFERENCES, SELECT'), create: 'CREATE VIEW' },
  STAGE: { depth: 3, privileges: words('READ, USAGE, WRITE'), create: 'CREATE STAGE' },
  'FILE FORMAT': { depth: 3, privileges: words('USAGE'), create: 'CREATE FILE FORMAT' },
  STREAMLIT: { depth: 3, privileges: words('USAGE'), noFutureOwner: true },
  PIPE: { depth: 3, privileges: words('MONITOR, OPERATE'), create: 'CREATE PIPE', noAll: true },
  TAG: { depth: 3, privileges: words('APPLY, READ'), create: 'CREATE TAG', noAll: true, noFuture: true },
};

export const PLURALS = Object.fromEntries(
  Object.keys(TYPES)
    .filter((type) => TYPES[type].depth === 3 || type === 'SCHEMA')
    .map((type) => [`${type}S`, type]),
);

export const SIZES = 'XSMALL SMALL MEDIUM LARGE XLARGE XXLARGE XXXLARGE X4LARGE X5LARGE X6LARGE'.split(' ');

const COMMENT = { form: 'string', default: '' };
const string = { form: 'string' };
const int = { form: 'int' };
const CONTAINER = {
  COMMENT,
  DATA_RETENTION_TIME_IN_DAYS: int,
  DEFAULT_DDL_COLLATION: string,
  LOG_LEVEL: { ...string, needs: 'MODIFY LOG LEVEL' },
};
const list = { form: 'strings', default: '', noUnset: true };

/** `unset` is what UNSET leaves where that is not the default. `link` names an object that must exist. */
export const PROPERTIES = {
  DATABASE: CONTAINER,
  SCHEMA: CONTAINER,
  ROLE: { COMMENT },
  'DATABASE ROLE': { COMMENT },
  WAREHOUSE: {
    COMMENT,
    WAREHOUSE_SIZE: { form: 'word', choices: SIZES, noUnset: true, default: 'XSMALL' },
    WAREHOUSE_TYPE: { form: 'word', choices: ['STANDARD', 'SNOWPARK-OPTIMIZED'], default: 'STANDARD' },
    MIN_CLUSTER_COUNT: { ...int, default: '1' },
    MAX_CLUSTER_COUNT: { ...int, default: '1' },
    SCALING_POLICY: { form: 'word', choices: ['STANDARD', 'ECONOMY'], default: 'STANDARD' },
    AUTO_SUSPEND: { ...int, default: '600', unset: '0', nullIs: '0' },
    AUTO_RESUME: { form: 'bool', default: 'TRUE' },
    INITIALLY_SUSPENDED: { form: 'bool', createOnly: true },
    RESOURCE_MONITOR: { form: 'name', link: 'RESOURCE MONITOR' },
    STATEMENT_TIMEOUT_IN_SECONDS: int,
  },
  'COMPUTE POOL': {
    COMMENT,
    MIN_NODES: { ...int, required: true, noUnset: true },
    MAX_NODES: { ...int, required: true, noUnset: true },
    INSTANCE_FAMILY: { form: 'word', required: true, noUnset: true },
    AUTO_SUSPEND_SECS: { ...int, default: '3600' },
    INITIALLY_SUSPENDED: { form: 'bool', createOnly: true },
  },
  USER: {
    COMMENT,
    TYPE: { form: 'word', choices: ['PERSON', 'SERVICE', 'SERVICE_AGENT', 'LEGACY_SERVICE'], default: 'PERSON' },
    PASSWORD: { ...string, personal: true, nullIs: undefined, nullable: true },
    MUST_CHANGE_PASSWORD: { form: 'bool', default: 'FALSE', personal: true },
    FIRST_NAME: { ...string, personal: true },
    MIDDLE_NAME: { ...string, personal: true },
    LAST_NAME: { ...string, personal: true },
    LOGIN_NAME: string,
    DISPLAY_NAME: string,
    EMAIL: string,
    RSA_PUBLIC_KEY: string,
    DISABLED: { form: 'bool', default: 'FALSE' },
    DISABLE_MFA: { form: 'bool', default: 'FALSE', alterOnly: true },
    DEFAULT_ROLE: { form: 'name' },
    DEFAULT_WAREHOUSE: { form: 'name' },
    DEFAULT_NAMESPACE: { form: 'name' },
    DEFAULT_SECONDARY_ROLES: { form: 'strings', default: 'ALL' },
    NETWORK_POLICY: { form: 'name', link: 'NETWORK POLICY' },
  },
  'RESOURCE MONITOR': {
    CREDIT_QUOTA: { form: 'number', nullable: true, noUnset: true },
    FREQUENCY: { form: 'word', choices: ['MONTHLY', 'DAILY', 'WEEKLY', 'YEARLY', 'NEVER'], noUnset: true },
    START_TIMESTAMP: { form: 'word', noUnset: true },
    END_TIMESTAMP: { ...string, nullable: true, noUnset: true },
    NOTIFY_USERS: { form: 'users', default: '', noUnset: true },
  },
  SHARE: { COMMENT, SECURE_OBJECTS_ONLY: { form: 'bool', default: 'TRUE', noUnset: true } },
  'NETWORK POLICY': {
    COMMENT,
    ALLOWED_IP_LIST: list,
    BLOCKED_IP_LIST: list,
    ALLOWED_NETWORK_RULE_LIST: list,
    BLOCKED_NETWORK_RULE_LIST: list,
  },
  TAG: { COMMENT },
  STAGE: {
    COMMENT: { ...COMMENT, noUnset: true },
    URL: { ...string, noUnset: true },
    STORAGE_INTEGRATION: { form: 'name', noUnset: true },
    ENCRYPTION: { form: 'options', noUnset: true },
    CREDENTIALS: { form: 'options', noUnset: true },
    DIRECTORY: { form: 'options', default: 'ENABLE=FALSE', noUnset: true, alone: true },
    FILE_FORMAT: { form: 'options', default: 'TYPE=CSV', noUnset: true },
  },
};
