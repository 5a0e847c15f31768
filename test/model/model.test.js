import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { ModelAccount } from './account.js';

const BASE = `
  USE ROLE SYSADMIN; CREATE DATABASE D; CREATE SCHEMA D.S; CREATE SCHEMA D.M WITH MANAGED ACCESS; CREATE WAREHOUSE W;
  CREATE TABLE D.S.T; CREATE STAGE D.S.G; CREATE TAG D.S.X; GRANT USAGE, CREATE DATABASE ROLE ON DATABASE D TO ROLE USERADMIN;
  USE ROLE USERADMIN; CREATE ROLE A; CREATE ROLE B; CREATE DATABASE ROLE D.R; CREATE USER U; GRANT ROLE A TO USER U;`;

const SHARED = 'CREATE SHARE P; GRANT USAGE ON DATABASE D TO SHARE P; GRANT USAGE ON SCHEMA D.S TO SHARE P;';

const run = (script) => new ModelAccount().run(`${BASE} ${script}`);

describe('the model refuses', () => {
  test.each([
    ['ACCOUNTADMIN', "CREATE ROLE C WITH TAG D.S.X = 'v'", 'invalid property'],
    ['ACCOUNTADMIN', "ALTER ROLE A SET TAG (D.S.X = 'v')", 'syntax error'],
    ['ACCOUNTADMIN', "ALTER ROLE A SET TAG D.S.X = 'v' D.S.X = 'w'", 'syntax error'],
    ['SYSADMIN', 'ALTER WAREHOUSE W UNSET COMMENT AUTO_RESUME', 'syntax error'],
    ['SYSADMIN', 'CREATE WAREHOUSE V WAREHOUSE_SIZE = X-LARGE', 'syntax error'],
    ['USERADMIN', 'CREATE USER a@b.c', 'syntax error'],
    ['USERADMIN', 'CREATE ROLE ORDER', 'syntax error'],
    ['USERADMIN', "CREATE ROLE C COMMENT = 'ends in \\'", 'syntax error'],
    ['USERADMIN', "CREATE ROLE C COMMENT = 'a &name'", 'a client would alter'],
    ['USERADMIN', 'CREATE USER V LAST_NAME = deVries', 'expected a string'],
    ['SYSADMIN', 'CREATE SCHEMA LOOSE', 'not fully qualified'],
    ['SYSADMIN', 'CREATE SCHEMA D.PUBLIC', 'already exists'],
    ['SYSADMIN', 'GRANT USAGE ON WAREHOUSE W TO ROLE NOBODY', 'does not exist'],
    ['SYSADMIN', 'DROP WAREHOUSE W; REVOKE USAGE ON WAREHOUSE W FROM ROLE A', 'does not exist'],
    ['SYSADMIN', 'CREATE ROLE C', 'may not'],
    ['USERADMIN', 'GRANT USAGE ON WAREHOUSE W TO ROLE A', 'may not'],
    ['USERADMIN', 'GRANT ROLE SYSADMIN TO ROLE A', 'may not'],
    ['SYSADMIN', "ALTER WAREHOUSE W SET TAG D.S.X = 'v'", 'APPLY TAG'],
    ['SYSADMIN', 'GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO ROLE A', 'may not make future grants'],
    ['SYSADMIN', 'GRANT SELECT ON FUTURE TABLES IN DATABASE D TO ROLE A', 'may not make future grants'],
    ['SYSADMIN', 'ALTER SCHEMA D.S ENABLE MANAGED ACCESS', 'may not'],
    [
      'ACCOUNTADMIN',
      'GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO ROLE A; ALTER SCHEMA D.S ENABLE MANAGED ACCESS',
      'revoked before',
    ],
    ['SYSADMIN', 'GRANT MONITOR ON ALL PIPES IN SCHEMA D.S TO ROLE A', 'no such bulk grant'],
    ['SYSADMIN', 'GRANT WRITE ON STAGE D.S.G TO ROLE A', 'needs READ'],
    ['SYSADMIN', 'GRANT READ, WRITE ON STAGE D.S.G TO ROLE A; REVOKE READ ON STAGE D.S.G FROM ROLE A', 'needs READ'],
    ['SYSADMIN', 'GRANT USAGE ON WAREHOUSE W TO DATABASE ROLE D.R', 'only in its own database'],
    ['SYSADMIN', 'GRANT SELECT, OWNERSHIP ON TABLE D.S.T TO ROLE A', 'stands alone'],
    ['SYSADMIN', 'GRANT OWNERSHIP ON TABLE D.S.T TO ROLE A COPY CURRENT GRANTS', 'outside its hierarchy'],
    ['SYSADMIN', 'REVOKE OWNERSHIP ON TABLE D.S.T FROM ROLE A', 'cannot be revoked'],
    ['SECURITYADMIN', 'GRANT OWNERSHIP ON FUTURE TABLES IN SCHEMA D.M TO ROLE A', 'below the schema owner'],
    [
      'SECURITYADMIN',
      'GRANT OWNERSHIP ON FUTURE TABLES IN SCHEMA D.S TO ROLE A; GRANT OWNERSHIP ON FUTURE TABLES IN SCHEMA D.S TO ROLE B',
      'future owner already',
    ],
    ['USERADMIN', 'GRANT ROLE A TO ROLE B; GRANT ROLE B TO ROLE A', 'cycle'],
    [
      'SYSADMIN',
      'GRANT SELECT ON FUTURE TABLES IN SCHEMA D.M TO DATABASE ROLE D.R; USE ROLE USERADMIN; DROP DATABASE ROLE D.R',
      'has future grants',
    ],
    ['SYSADMIN', 'ALTER WAREHOUSE W UNSET WAREHOUSE_SIZE', 'cannot be unset'],
    ['SYSADMIN', 'ALTER WAREHOUSE W SET INITIALLY_SUSPENDED = TRUE', 'not allowed'],
    ['SYSADMIN', 'DROP SCHEMA D.M; CREATE SCHEMA D.M; UNDROP SCHEMA D.M', 'already exists'],
    [
      'ACCOUNTADMIN',
      'CREATE COMPUTE POOL P MIN_NODES = 1 MAX_NODES = 1 INSTANCE_FAMILY = A; ALTER COMPUTE POOL P SET INSTANCE_FAMILY = B',
      'must be suspended',
    ],
    ['SYSADMIN', "ALTER WAREHOUSE W SET WAREHOUSE_TYPE = 'SNOWPARK-OPTIMIZED'", 'has no size XSMALL'],
    ['SYSADMIN', 'CREATE WAREHOUSE V WAREHOUSE_TYPE = ADAPTIVE WAREHOUSE_SIZE = LARGE', 'has no WAREHOUSE_SIZE'],
    ['SYSADMIN', "CREATE WAREHOUSE V GENERATION = '2' WAREHOUSE_SIZE = X5LARGE", 'has no size X5LARGE'],
    ['SYSADMIN', 'CREATE WAREHOUSE V SIZE = LARGE', 'invalid property'],
    ['USERADMIN', 'CREATE USER V TYPE = SERVICE; ALTER USER V SET DISABLE_MFA = FALSE', 'cannot have DISABLE_MFA'],
    [
      'ACCOUNTADMIN',
      'CREATE RESOURCE MONITOR R WITH CREDIT_QUOTA = 1 TRIGGERS ON 8 PERCENT DO SUSPEND ON 9 PERCENT DO SUSPEND',
      'too many',
    ],
    ['SYSADMIN', 'CREATE TRANSIENT SCHEMA D.N DATA_RETENTION_TIME_IN_DAYS = 2', 'one day at most'],
    ['ACCOUNTADMIN', "CREATE TAG D.S.Y ON_CONFLICT = 'x' PROPAGATE = ON_DEPENDENCY", 'follows PROPAGATE'],
    ['SYSADMIN', 'ALTER STAGE D.S.G SET DIRECTORY = (ENABLE = TRUE AUTO_REFRESH = TRUE)', 'ENABLE alone'],
    [
      'SYSADMIN',
      'CREATE SCHEMA D.N DATA_RETENTION_TIME_IN_DAYS = 0; DROP SCHEMA D.N; UNDROP SCHEMA D.N',
      'nothing to undrop',
    ],
    ['ACCOUNTADMIN', `${SHARED} GRANT SELECT ON ALL VIEWS IN SCHEMA D.S TO SHARE P`, 'one by one'],
    ['ACCOUNTADMIN', `${SHARED} GRANT INSERT ON TABLE D.S.T TO SHARE P`, 'cannot hold INSERT'],
    ['ACCOUNTADMIN', 'CREATE SHARE P; ALTER SHARE P SET SECURE_OBJECTS_ONLY = TRUE', 'only be set to FALSE'],
    ['ACCOUNTADMIN', 'REVOKE SELECT ON ALL INTERACTIVE TABLES IN SCHEMA D.S FROM ROLE A', 'says TABLE'],
    ['ACCOUNTADMIN', 'GRANT SELECT ON VIEW D.S.T TO ROLE A', 'is no VIEW'],
    [
      'SECURITYADMIN',
      'GRANT OWNERSHIP ON USER U TO ROLE B; USE ROLE USERADMIN; ALTER USER U SET DISABLED = TRUE',
      'does not own',
    ],
  ])('%s: %s', (role, sql, reason) => {
    expect(() => run(`USE ROLE ${role}; ${sql};`)).toThrow(reason);
  });
});

test('a future grant fires on what is made later, and outlives its revoke there', () => {
  const account = run(`USE ROLE SECURITYADMIN; GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO ROLE A;
    USE ROLE SYSADMIN; CREATE TABLE D.S.LATER; USE ROLE SECURITYADMIN; REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM ROLE A;`);
  expect([...account.access()]).toEqual(['USER U|SELECT|TABLE D.S.LATER']);
});

test("a schema's own future grant hides the database's, for every role", () => {
  const account = run(`USE ROLE SECURITYADMIN; GRANT SELECT ON FUTURE TABLES IN DATABASE D TO ROLE A;
    GRANT INSERT ON FUTURE TABLES IN SCHEMA D.S TO ROLE B; USE ROLE SYSADMIN; CREATE TABLE D.S.HIDDEN; CREATE TABLE D.M.SEEN;`);
  expect([...account.access()].filter((line) => line.includes('|TABLE'))).toEqual(['USER U|SELECT|TABLE D.M.SEEN']);
});

test('UNSET AUTO_SUSPEND means never', () => {
  expect(run('USE ROLE SYSADMIN; ALTER WAREHOUSE W UNSET AUTO_SUSPEND;').describe()).toContain(
    'WAREHOUSE W has AUTO_SUSPEND = "0"',
  );
});

test('a dropped role takes along the grants on what it owned, whose grantor it is', () => {
  const account =
    run(`USE ROLE SYSADMIN; GRANT USAGE ON DATABASE D TO ROLE B; GRANT USAGE, CREATE TABLE ON SCHEMA D.S TO ROLE B;
    USE ROLE B; CREATE TABLE D.S.OF_B; USE ROLE SECURITYADMIN; GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO ROLE A;
    USE ROLE USERADMIN; DROP ROLE B;`);
  expect([...account.access()]).toEqual(['USER U|SELECT|TABLE D.S.T']);
  expect(account.describe()).toContain('TABLE D.S.OF_B is owned by ROLE USERADMIN');
});

test("a clone has its source's contents with their grants, and none of the source's own", () => {
  const account = run(`USE ROLE SYSADMIN; GRANT USAGE ON SCHEMA D.S TO ROLE A; GRANT SELECT ON TABLE D.S.T TO ROLE A;
    CREATE SCHEMA D.COPY CLONE D.S;`);
  expect([...account.access()].filter((line) => line.includes('COPY'))).toEqual(['USER U|SELECT|TABLE D.COPY.T']);
});

test('a running pipe cannot change owner, and a transfer of all tasks suspends them', () => {
  const account = run('USE ROLE SYSADMIN;').populate('SYSADMIN', ['TASK', 'PIPE']);
  const [task, pipe] = ['TASK', 'PIPE'].map((type) => account.objects(type).find(({ parent }) => parent.name === 'S'));
  for (const object of [task, pipe]) object.running = true;
  const transfer = (what) =>
    account.run(`USE ROLE SECURITYADMIN; GRANT OWNERSHIP ON ${what} TO ROLE A COPY CURRENT GRANTS;`);
  expect(() => transfer('PIPE D.S.A_PIPE')).toThrow('paused first');
  transfer('ALL TASKS IN SCHEMA D.S');
  expect(task.running).toBe(false);
});

test('a trigger is held against the quota that applies when it is set', () => {
  const suspends = (change) => {
    const account = run('USE ROLE ACCOUNTADMIN; CREATE RESOURCE MONITOR M WITH CREDIT_QUOTA = 100;');
    const [monitor] = account.objects('RESOURCE MONITOR');
    monitor.creditsUsed = 95;
    account.run(`USE ROLE ACCOUNTADMIN; ALTER RESOURCE MONITOR M ${change} TRIGGERS ON 90 PERCENT DO SUSPEND;`);
    return monitor.hasSuspended;
  };
  expect([suspends(''), suspends('SET CREDIT_QUOTA = 1000')]).toEqual([true, false]);
});

test('Standard Edition keeps one day at most', () => {
  const account = run('');
  account.state.standardEdition = true;
  expect(() => account.run('USE ROLE SYSADMIN; ALTER DATABASE D SET DATA_RETENTION_TIME_IN_DAYS = 2;')).toThrow(
    'Enterprise',
  );
});

test('the model imports nothing from outside its folder', () => {
  const folder = join(ROOT, 'test/model');
  const imports = readdirSync(folder)
    .filter((file) => !file.endsWith('.test.js'))
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').match(/from '[^']+'/g) ?? []);
  expect(imports.length).toBeGreaterThan(5);
  expect(imports.filter((line) => !/^from '\.\/[\w-]+\.js'$/.test(line))).toEqual([]);
});
