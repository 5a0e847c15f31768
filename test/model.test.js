import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ModelAccount } from './model/account.js';
import { ROOT } from './support/cli.js';

const BASE = `
  USE ROLE SYSADMIN; CREATE DATABASE D; CREATE SCHEMA D.S; CREATE SCHEMA D.M WITH MANAGED ACCESS; CREATE WAREHOUSE W;
  CREATE TABLE D.S.T; CREATE STAGE D.S.G; CREATE TAG D.S.X; GRANT USAGE, CREATE DATABASE ROLE ON DATABASE D TO ROLE USERADMIN;
  USE ROLE USERADMIN; CREATE ROLE A; CREATE ROLE B; CREATE DATABASE ROLE D.R; CREATE USER U; GRANT ROLE A TO USER U;`;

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

test('the model imports nothing from outside its folder', () => {
  const folder = join(ROOT, 'test/model');
  const imports = readdirSync(folder).flatMap(
    (file) => readFileSync(join(folder, file), 'utf8').match(/from '[^']+'/g) ?? [],
  );
  expect(imports.length).toBeGreaterThan(5);
  expect(imports.filter((line) => !/^from '\.\/\w+\.js'$/.test(line))).toEqual([]);
});
