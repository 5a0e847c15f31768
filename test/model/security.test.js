import { describe, expect, test } from 'vitest';
import { abilityText, holdersIn } from '../support/holders.js';
import { installApplication, ModelAccount } from './account.js';
import { show } from './show.js';

const location = (name) => `(NAME = '${name}' STORAGE_PROVIDER = 'GCS' STORAGE_BASE_URL = 'gcs://${name}')`;
const LAKE = "TYPE = EXTERNAL_STAGE STORAGE_PROVIDER = 'GCS' ENABLED = TRUE STORAGE_ALLOWED_LOCATIONS = ('gcs://a')";

const BASE = `
  USE ROLE SYSADMIN; CREATE DATABASE D; CREATE SCHEMA D.S; CREATE SCHEMA D.P; CREATE TABLE D.S.T; CREATE TAG D.S.X;
  CREATE DATABASE ROLE D.R; CREATE DATABASE ROLE D.Q;
  CREATE AUTHENTICATION POLICY D.P.AUTH; CREATE PASSWORD POLICY D.P.PASS; CREATE SESSION POLICY D.P.SESS;
  CREATE NETWORK RULE D.P.OUT TYPE = HOST_PORT MODE = EGRESS VALUE_LIST = ('example.com');
  CREATE SECRET D.P.KEY TYPE = GENERIC_STRING SECRET_STRING = 's';
  CREATE MASKING POLICY D.P.M AS (V STRING) RETURNS VARCHAR -> CASE WHEN LENGTH(V) >= 2 THEN '*' || V END COMMENT = 'c';
  CREATE MASKING POLICY D.P.N AS (V TEXT) RETURNS TEXT -> NULL;
  USE ROLE USERADMIN; CREATE ROLE A; CREATE USER U; GRANT ROLE A TO USER U;
  USE ROLE ACCOUNTADMIN; CREATE STORAGE INTEGRATION LAKE ${LAKE}; CREATE EXTERNAL VOLUME V STORAGE_LOCATIONS = (${location('a')});
  CREATE SHARE H; GRANT USAGE ON DATABASE D TO SHARE H;`;

const SHARE = 'GRANT DATABASE ROLE D.R TO SHARE H';
const INHERIT = 'GRANT INHERITED SELECT ON ALL TABLES IN DATABASE D TO ROLE A';
const MASK = 'ALTER TAG D.S.X SET MASKING POLICY D.P.M';
const ACCESS = 'CREATE EXTERNAL ACCESS INTEGRATION E ENABLED = TRUE ALLOWED_NETWORK_RULES = (D.P.OUT)';
const SCIM = "CREATE SECURITY INTEGRATION I TYPE = SCIM SCIM_CLIENT = 'OKTA' RUN_AS_ROLE = 'A'";

function run(script) {
  const account = new ModelAccount();
  installApplication(account.state);
  return account.run(`${BASE} ${script};`);
}

describe('the model refuses', () => {
  test.each([
    ['USE ROLE USERADMIN; CREATE PASSWORD POLICY D.P.Z', 'CREATE PASSWORD POLICY'],
    ['ALTER PASSWORD POLICY D.P.PASS SET PASSWORD_MAX_LENGTH = 15', 'below the minimums'],
    ["ALTER AUTHENTICATION POLICY D.P.AUTH SET CLIENT_TYPES = ('DRIVERS') MFA_ENROLLMENT = 'REQUIRED'", 'SNOWFLAKE_UI'],
    ['ALTER AUTHENTICATION POLICY D.P.AUTH SET PAT_POLICY = (MAX_EXPIRY_IN_DAYS = 5)', 'above the maximum'],
    ['ALTER AUTHENTICATION POLICY IF EXISTS D.P.AUTH RENAME TO D.P.Z', 'no IF EXISTS'],
    ['ALTER SESSION POLICY D.P.SESS SET ALLOWED_SECONDARY_ROLES = (NOBODY)', 'does not exist'],
    ['ALTER NETWORK RULE D.P.OUT SET MODE = INGRESS', 'not allowed'],
    ['ALTER SECRET D.P.KEY UNSET COMMENT', 'cannot be unset'],
    ["ALTER SECRET D.P.KEY SET USERNAME = 'u'", 'invalid property'],
    ['CREATE MASKING POLICY D.P.Z AS (V DATE) RETURNS TEXT -> V', 'must return DATE'],
    ["ALTER MASKING POLICY D.P.M SET BODY -> V COMMENT = 'c'", 'syntax error'],
    ['ALTER MASKING POLICY D.P.M SET BODY -> (V', 'syntax error'],
    ['ALTER PASSWORD POLICY D.P.PASS SET PASSWORD_HISTORY = 1 + 1', 'syntax error'],
    [`USE ROLE SYSADMIN; CREATE STORAGE INTEGRATION I ${LAKE}`, 'CREATE INTEGRATION'],
    [`CREATE STORAGE INTEGRATION I ${LAKE} AZURE_TENANT_ID = 't'`, 'invalid property'],
    ['CREATE API INTEGRATION I API_PROVIDER = GIT_HTTPS_API ENABLED = TRUE', 'API_ALLOWED_PREFIXES is required'],
    ['ALTER INTEGRATION LAKE UNSET STORAGE_ALLOWED_LOCATIONS', 'cannot be unset'],
    ['DROP API INTEGRATION LAKE', 'is no API INTEGRATION'],
    ["CREATE STAGE D.S.G URL = 'gcs://a' STORAGE_INTEGRATION = LAKE; DROP INTEGRATION LAKE", 'in use'],
    [`${ACCESS}; DROP SCHEMA D.P`, 'in use'],
    [`${SCIM}; ALTER INTEGRATION I SET RUN_AS_ROLE = 'A'`, 'not allowed'],
    [`ALTER EXTERNAL VOLUME V ADD STORAGE_LOCATION = ${location('a')}`, 'twice'],
    ["ALTER EXTERNAL VOLUME V REMOVE STORAGE_LOCATION 'a'", 'keeps one'],
    ['ALTER USER U SET SESSION POLICY D.P.SESS; ALTER USER U SET SESSION POLICY D.P.SESS', 'already attached'],
    ['USE ROLE USERADMIN; ALTER USER U UNSET SESSION POLICY', 'APPLY SESSION POLICY'],
    ['ALTER ACCOUNT SET PASSWORD POLICY D.P.PASS; DROP SCHEMA D.P', 'in use'],
    ["USE ROLE SYSADMIN; ALTER ACCOUNT SET TIMEZONE = 'UTC'", 'may not'],
    ["ALTER ACCOUNT SET TIMEZONE = 'UTC' ALLOW_ID_TOKEN = TRUE", 'of their own'],
    [`${MASK}; ALTER TAG D.S.X SET MASKING POLICY D.P.N`, 'one masking policy'],
    [`${MASK}; ALTER TAG D.S.X UNSET MASKING POLICY D.P.N`, 'not on the tag'],
    [`${MASK}; DROP SCHEMA D.S`, 'has a masking policy'],
    [`${MASK}; DROP MASKING POLICY D.P.M`, 'in use'],
    [`USE ROLE SYSADMIN; ${INHERIT}`, 'may not'],
    [`${INHERIT} WITH GRANT OPTION`, 'syntax error'],
    [INHERIT.replace('SELECT', 'ALL PRIVILEGES'), 'cannot be inherited'],
    ['REVOKE INHERITED SELECT, INSERT ON ALL TABLES IN ACCOUNT FROM ROLE A', 'one privilege'],
    [`ALTER ACCOUNT SET FEATURE_RBAC_INHERITED_GRANTS = 'DISABLED'; ${INHERIT}`, 'not enabled'],
    ['USE ROLE SYSADMIN; GRANT MANAGE GRANTS ON DATABASE D TO ROLE A', 'may not'],
    ['GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO USER U', 'no future grants'],
    ['GRANT CREATE TABLE ON SCHEMA D.S TO USER U', 'cannot hold'],
    ['ALTER ACCOUNT SET DISABLE_USER_PRIVILEGE_GRANTS = TRUE; GRANT USAGE ON DATABASE D TO USER U', 'disabled'],
    ['USE ROLE SYSADMIN; GRANT APPLICATION ROLE VENDOR.VIEWER TO ROLE A', 'may not'],
    ['CREATE SHARE J; GRANT DATABASE ROLE D.R TO SHARE J', 'needs DATABASE D first'],
    ...[
      'GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S',
      'GRANT INHERITED SELECT ON ALL TABLES IN SCHEMA D.S',
      'GRANT DATABASE ROLE D.Q',
      'GRANT INSERT ON TABLE D.S.T',
    ].flatMap((grant) => [
      [`${grant} TO DATABASE ROLE D.R; ${SHARE}`, 'a shared database role'],
      [`${SHARE}; ${grant} TO DATABASE ROLE D.R`, 'a shared database role'],
    ]),
  ])('%s', (sql, reason) => {
    expect(() => run(sql)).toThrow(reason);
  });
});

test.each([
  "API INTEGRATION I API_PROVIDER = git_https_api API_ALLOWED_PREFIXES = ('https://a') API_USER_AUTHENTICATION = (TYPE = SNOWFLAKE_GITHUB_APP) ALLOWED_AUTHENTICATION_SECRETS = all",
  "NOTIFICATION INTEGRATION I TYPE = WEBHOOK WEBHOOK_URL = 'https://a' WEBHOOK_SECRET = D.P.KEY WEBHOOK_BODY_TEMPLATE = 'b' WEBHOOK_HEADERS = ('Content-Type' = 'c')",
  "NOTIFICATION INTEGRATION I TYPE = QUEUE DIRECTION = OUTBOUND NOTIFICATION_PROVIDER = GCP_PUBSUB GCP_PUBSUB_TOPIC_NAME = 't'",
  "SECURITY INTEGRATION I TYPE = SAML2 METADATA_URL = 'https://a'",
  "SECURITY INTEGRATION I TYPE = OAUTH OAUTH_CLIENT = TABLEAU_SERVER BLOCKED_ROLES_LIST = ('ORGADMIN', 'A')",
  'SECURITY INTEGRATION I TYPE = API_AUTHENTICATION AUTH_TYPE = OAUTH2',
])('CREATE %s', (sql) => {
  expect(run(`CREATE ${sql} ENABLED = TRUE NEWER_PARAMETER = 1`).describe()).toContain(
    `INTEGRATION I has sort = ${sql.split(' ')[0]}`,
  );
});

test.each([
  "ALTER AUTHENTICATION POLICY D.P.AUTH SET CLIENT_TYPES = ('ALL'), PAT_POLICY = (MAX_EXPIRY_IN_DAYS = 365) COMMENT = ''",
  "ALTER SESSION POLICY D.P.SESS SET ALLOWED_SECONDARY_ROLES = ('ALL') BLOCKED_SECONDARY_ROLES = ()",
  'ALTER STORAGE INTEGRATION LAKE SET STORAGE_BLOCKED_LOCATIONS = ()',
  "ALTER MASKING POLICY D.P.M SET BODY -> case when length(v)>=2 /* why */ then '*'||v end",
  "ALTER ACCOUNT SET TIMEZONE = 'UTC'; ALTER ACCOUNT UNSET TIMEZONE",
  'ALTER USER U UNSET PASSWORD POLICY',
  `${MASK}; ALTER TAG D.S.X SET MASKING POLICY D.P.N FORCE; ALTER TAG D.S.X UNSET MASKING POLICY D.P.N`,
  `CREATE ROLE B; ${INHERIT.replace(/A$/, 'B')}; DROP ROLE B`,
])('%s leaves the facts as they were', (sql) => {
  expect(run(sql).describe()).toEqual(run('USE ROLE PUBLIC').describe());
});

test('what a property names follows a rename', () => {
  const account = run(`${SCIM}; ALTER ROLE A RENAME TO B; ALTER USER U SET SESSION POLICY D.P.SESS FORCE;
    ALTER SESSION POLICY D.P.SESS RENAME TO D.P.Z`);
  expect(account.clone().describe()).toEqual(
    expect.arrayContaining([
      'INTEGRATION I has RUN_AS_ROLE = ROLE B',
      'USER U has SESSION_POLICY = SESSION POLICY D.P.Z',
    ]),
  );
});

test('the order of storage locations is a fact', () => {
  const added = `ALTER EXTERNAL VOLUME V ADD STORAGE_LOCATION = ${location('b')}`;
  const moved = `${added}; ALTER EXTERNAL VOLUME V REMOVE STORAGE_LOCATION 'a'; ALTER EXTERNAL VOLUME V ADD STORAGE_LOCATION = ${location('a')}`;
  expect(run(moved).describe()).not.toEqual(run(added).describe());
});

test("an inherited grant reaches present and later tables, whatever the schema's future grants", () => {
  const account = run(`${INHERIT}; GRANT INSERT ON FUTURE TABLES IN SCHEMA D.S TO ROLE SYSADMIN`);
  expect([...account.access()]).toEqual(
    expect.arrayContaining(['USER U|SELECT|TABLE D.S.T', 'USER U|SELECT|SCHEMA D.S|future TABLE']),
  );
  expect(holdersIn(account).get(account.objects('USER')[0]).abilities.map(abilityText)).toEqual(
    expect.arrayContaining(['SELECT on TABLE D.S.T', 'SELECT on future TABLE in SCHEMA D.S']),
  );
});

test('MANAGE GRANTS on a database is apart from ALL PRIVILEGES, and gives a say over the grants in it', () => {
  const account = run(`GRANT MANAGE GRANTS ON DATABASE D TO ROLE A; REVOKE ALL PRIVILEGES ON DATABASE D FROM ROLE A;
    USE ROLE A; ${INHERIT}; GRANT INSERT ON TABLE D.S.T TO USER U`);
  expect([...account.access()]).toContain('USER U|INSERT|TABLE D.S.T');
  account.state.needsOptIn = true;
  expect(() => account.run(`USE ROLE A; ${INHERIT};`)).toThrow('not enabled');
});

test('SHOW has rows for all this', () => {
  const { state } = run(`${INHERIT}; GRANT APPLICATION ROLE VENDOR.ADMIN TO ROLE A; GRANT USAGE ON DATABASE D TO USER U;
    ${SHARE}; ALTER ACCOUNT SET ALLOW_ID_TOKEN = TRUE`);
  const expectRow = (what, row) => expect(show(state, `SHOW ${what};`)[0]).toContainEqual(expect.objectContaining(row));
  expectRow('GRANTS TO ROLE A', { name: '', granted_on: 'TABLE', is_inherited: 'true', inherited_from_database: 'D' });
  expectRow('GRANTS TO ROLE A', { name: 'VENDOR.ADMIN', granted_on: 'APPLICATION_ROLE' });
  expectRow('GRANTS OF APPLICATION ROLE VENDOR.ADMIN', { grantee_name: 'A' });
  expectRow('GRANTS TO USER U', { name: 'D', role: null });
  expectRow('GRANTS TO USER U', { role: 'A' });
  expectRow('GRANTS TO SHARE H', { name: 'D.R', granted_on: 'DATABASE_ROLE' });
  expectRow('INTEGRATIONS', { name: 'LAKE', category: 'STORAGE', enabled: 'true' });
  expectRow('EXTERNAL VOLUMES', { name: 'V', allow_writes: 'true' });
  expectRow('MASKING POLICIES IN SCHEMA D.P', { name: 'M', kind: 'MASKING_POLICY', comment: 'c' });
  expectRow('NETWORK RULES IN ACCOUNT', { name: 'OUT', mode: 'EGRESS', entries_in_valuelist: 1 });
  expectRow('SECRETS IN DATABASE D', { name: 'KEY', secret_type: 'GENERIC_STRING' });
  expectRow('PARAMETERS IN ACCOUNT', { key: 'ALLOW_ID_TOKEN', value: 'true', default: 'false', level: 'ACCOUNT' });
});
