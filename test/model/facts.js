// What Snowflake's documentation says of each type of object.

const words = (text) => text.split(/,\s*/).filter(Boolean);

// What lives in a schema: its type, whether ON ALL and ON FUTURE can name it, and its privileges besides OWNERSHIP.
const IN_SCHEMA = `
  AGENT | both | MODIFY, MONITOR, USAGE
  AGGREGATION POLICY | all | APPLY
  ALERT | both | MONITOR, OPERATE
  APPLICATION SERVICE | both | MONITOR, OPERATE, USAGE
  ARTIFACT REPOSITORY | future | READ
  AUTHENTICATION POLICY | both | APPLY
  CONTACT | future | APPLY, MODIFY
  CORTEX EXTENSION | both | READ, WRITE
  CORTEX SEARCH SERVICE | both | OPERATE, USAGE
  DATA METRIC FUNCTION | both | USAGE
  DATASET | both | USAGE
  DBT PROJECT | both | MONITOR, USAGE
  DYNAMIC TABLE | both | MONITOR, OPERATE, SELECT
  EVENT TABLE | both | APPLYBUDGET, DELETE, INGEST TELEMETRY, REFERENCES, SELECT, TRUNCATE
  EXTERNAL TABLE | both | REFERENCES, SELECT
  FILE FORMAT | both | USAGE
  FUNCTION | both | USAGE
  GIT REPOSITORY | both | READ, WRITE
  ICEBERG TABLE | both | APPLYBUDGET, DELETE, INSERT, REFERENCES, SELECT, TRUNCATE, UPDATE
  IMAGE REPOSITORY | both | READ, WRITE
  INTERACTIVE TABLE | both | MONITOR, REFERENCES, SELECT
  MASKING POLICY | neither | APPLY
  MATERIALIZED VIEW | both | APPLYBUDGET, REFERENCES, SELECT
  MCP SERVER | both | MODIFY, USAGE
  MODEL | both | READ, USAGE
  NETWORK RULE | both |
  NOTEBOOK | both | USAGE
  ONLINE FEATURE TABLE | both | MONITOR, SELECT
  PACKAGES POLICY | all | APPLY, USAGE
  PASSWORD POLICY | both | APPLY
  PIPE | future | APPLYBUDGET, MONITOR, OPERATE
  PRIVACY POLICY | both | APPLY
  PROCEDURE | both | USAGE
  PROJECTION POLICY | all | APPLY
  RESTRICTED SESSION SCOPE | both | MODIFY, USAGE
  ROW ACCESS POLICY | all | APPLY
  SECRET | both | MODIFY, READ, USAGE
  SEMANTIC VIEW | both | MONITOR, REFERENCES, SELECT
  SEQUENCE | both | USAGE
  SERVICE | both | DROP, MONITOR, OPERATE
  SESSION POLICY | all | APPLY
  SNAPSHOT | all | USAGE
  SNAPSHOT POLICY | both | USAGE
  SNAPSHOT SET | both | USAGE
  STAGE | both | READ, USAGE, WRITE
  STREAM | both | SELECT
  STREAMLIT | both | EMBED, USAGE
  TABLE | both | APPLYBUDGET, DELETE, EVOLVE SCHEMA, INSERT, REFERENCES, SELECT, SELECT ERROR TABLE, TRUNCATE, UPDATE
  TASK | both | APPLYBUDGET, MONITOR, OPERATE
  TYPE | both | USAGE
  VIEW | both | REFERENCES, SELECT
  WORKSPACE | both | READ, WRITE
  TAG | neither | APPLY, READ`;

const NO_FUTURE_OWNER =
  words(`AUTHENTICATION POLICY, NOTEBOOK, PASSWORD POLICY, PRIVACY POLICY, SERVICE, SNAPSHOT POLICY,
  SNAPSHOT SET, STREAMLIT`);

const CONTENTS = Object.fromEntries(
  IN_SCHEMA.trim()
    .split('\n')
    .map((row) => {
      const [type, forms, privileges] = row.split('|').map((cell) => cell.trim());
      const facts = {
        depth: 3,
        privileges: words(privileges),
        create: `CREATE ${type}`,
        noAll: forms !== 'both' && forms !== 'all',
        noFuture: forms !== 'both' && forms !== 'future',
        noFutureOwner: NO_FUTURE_OWNER.includes(type),
        fixedName: type === 'NETWORK RULE' || type === 'SECRET',
      };
      return [type, facts];
    }),
);

/** Per type: how many parts its name has, and its privileges besides OWNERSHIP. */
export const TYPES = {
  ACCOUNT: {
    depth: 0,
    privileges: words(`APPLY TAG, AUDIT, CREATE COMPUTE POOL, CREATE DATABASE, CREATE NETWORK POLICY, CREATE ROLE,
      CREATE SHARE, CREATE USER, CREATE WAREHOUSE, EXECUTE TASK, IMPORT SHARE, MANAGE GRANTS, MANAGE SERVICE CALLER ACCESS,
      MANAGE SHARE TARGET, MANAGE VISIBILITY, MODIFY LOG EVENT LEVEL, MODIFY LOG LEVEL, MODIFY METRIC LEVEL,
      MODIFY SESSION LOG EVENT LEVEL, MODIFY SESSION LOG LEVEL, MODIFY SESSION METRIC LEVEL, MODIFY SESSION TRACE LEVEL,
      MODIFY TRACE LEVEL, MONITOR USAGE, OVERRIDE SHARE RESTRICTIONS, APPLY AUTHENTICATION POLICY, APPLY MASKING POLICY,
      APPLY PASSWORD POLICY, APPLY ROW ACCESS POLICY, APPLY SESSION POLICY, CREATE EXTERNAL ACCESS INTEGRATION,
      CREATE EXTERNAL VOLUME, CREATE INTEGRATION, CREATE NOTIFICATION INTEGRATION, CREATE SECURITY INTEGRATION,
      CREATE STORAGE INTEGRATION, EXECUTE ALERT, EXECUTE DATA METRIC FUNCTION, EXECUTE MANAGED ALERT,
      EXECUTE MANAGED TASK`),
  },
  DATABASE: {
    depth: 1,
    privileges: words('CREATE DATABASE ROLE, CREATE SCHEMA, MODIFY, MONITOR, USAGE'),
    create: 'CREATE DATABASE',
  },
  APPLICATION: { depth: 1, privileges: [] },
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
  INTEGRATION: { depth: 1, privileges: words('USAGE'), fixedName: true },
  'EXTERNAL VOLUME': { depth: 1, privileges: words('USAGE'), fixedName: true },
  'APPLICATION ROLE': { depth: 2, privileges: [] },
  'DATABASE ROLE': { depth: 2, privileges: [], create: 'CREATE DATABASE ROLE' },
  SCHEMA: {
    depth: 2,
    create: 'CREATE SCHEMA',
    privileges: words(`CREATE CORTEX SEARCH SERVICE, CREATE DYNAMIC TABLE, CREATE FILE FORMAT, CREATE FUNCTION,
      CREATE ICEBERG TABLE, CREATE NETWORK RULE, CREATE PIPE, CREATE SEQUENCE, CREATE STAGE, CREATE STREAMLIT, CREATE TABLE, CREATE TAG,
      CREATE TASK, CREATE VIEW, MODIFY, MONITOR, USAGE, CREATE AUTHENTICATION POLICY, CREATE MASKING POLICY,
      CREATE PASSWORD POLICY, CREATE ROW ACCESS POLICY, CREATE SECRET, CREATE SESSION POLICY, CREATE ALERT,
      CREATE DATA METRIC FUNCTION, CREATE PROCEDURE, CREATE STREAM`),
  },
  ...CONTENTS,
};

/** The types that DDL and the ON of a grant can name. */
export const NAMED_TYPES = Object.keys(TYPES).filter((type) => type !== 'ACCOUNT' && type !== 'APPLICATION ROLE');

export const pluralOf = (type) => `${type.replace(/(?<=[^AEIOU])Y$/, 'IE')}S`;

export const PLURALS = Object.fromEntries(['SCHEMA', ...Object.keys(CONTENTS)].map((type) => [pluralOf(type), type]));

/** Tables and views of all sorts share the names of their schema, and so do both sorts of function. */
export function namespaceOf(type) {
  if (type.endsWith('TABLE') || type.endsWith('VIEW')) return 'TABLE';
  return type === 'DATA METRIC FUNCTION' ? 'FUNCTION' : type;
}

/** Whether a statement that says `word` can mean an object of `type`. */
export function canName(word, type) {
  return word === type || word === namespaceOf(type) || (word === 'VIEW' && type === 'MATERIALIZED VIEW');
}

export const isRoutine = (type) => type === 'PROCEDURE' || namespaceOf(type) === 'FUNCTION';

/** The synonyms among the data types that the tests use. A length or a precision makes no other routine. */
export const DATA_TYPES = {
  NUMBER: words('NUMBER, DEC, DECIMAL, NUMERIC, INT, INTEGER, BIGINT, SMALLINT, TINYINT, BYTEINT'),
  FLOAT: words('FLOAT, FLOAT4, FLOAT8, DOUBLE, DOUBLE PRECISION, REAL'),
  VARCHAR: words(`VARCHAR, STRING, TEXT, CHAR, CHARACTER, NCHAR, CHAR VARYING, CHARACTER VARYING, NCHAR VARYING,
    VARCHAR2, NVARCHAR, NVARCHAR2`),
  TIMESTAMP_NTZ: words('TIMESTAMP_NTZ, TIMESTAMPNTZ, TIMESTAMP, DATETIME, TIMESTAMP WITHOUT TIME ZONE'),
  TIMESTAMP_LTZ: words('TIMESTAMP_LTZ, TIMESTAMPLTZ, TIMESTAMP WITH LOCAL TIME ZONE'),
  TIMESTAMP_TZ: words('TIMESTAMP_TZ, TIMESTAMPTZ, TIMESTAMP WITH TIME ZONE'),
  BINARY: words('BINARY, VARBINARY'),
  ...Object.fromEntries(
    words('ARRAY, BOOLEAN, DATE, DECFLOAT, GEOGRAPHY, GEOMETRY, OBJECT, TIME, VARIANT').map((type) => [type, [type]]),
  ),
};

/** What a share can be granted, by type. */
export const SHAREABLE = {
  DATABASE: words('USAGE, REFERENCE_USAGE'),
  SCHEMA: ['USAGE'],
  FUNCTION: ['USAGE'],
  TAG: ['READ'],
  MODEL: words('READ, USAGE'),
  'SEMANTIC VIEW': words('REFERENCES, SELECT'),
  TABLE: words('SELECT, EVOLVE SCHEMA'),
  ...Object.fromEntries(
    words('VIEW, MATERIALIZED VIEW, DYNAMIC TABLE, EXTERNAL TABLE, ICEBERG TABLE').map((type) => [type, ['SELECT']]),
  ),
};
