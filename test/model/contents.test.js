import { describe, expect, test } from 'vitest';
import { ModelAccount } from './account.js';

const BASE = `USE ROLE ACCOUNTADMIN; CREATE ROLE A; CREATE WAREHOUSE W; CREATE DATABASE D; CREATE SCHEMA D.S;
  CREATE TAG D.S.X; CREATE SEQUENCE D.S.Q START WITH 5 INCREMENT BY 2;
  CREATE TABLE D.S.T (ID INT PRIMARY KEY, NAME VARCHAR(20) COMMENT 'n', N NUMBER(10, 2) DEFAULT 0, J VARIANT);
  CREATE TABLE D.S.U (ID INT DEFAULT D.S.Q.NEXTVAL, T_ID INT REFERENCES T, CONSTRAINT C CHECK (ID > T_ID));
  CREATE MASKING POLICY D.S.M AS (V TEXT) RETURNS TEXT -> V; CREATE MASKING POLICY D.S.M2 AS (V TEXT) RETURNS TEXT -> V;
  CREATE ROW ACCESS POLICY D.S.R AS (V INT) RETURNS BOOLEAN -> TRUE;
  CREATE FUNCTION D.S.F(X TEXT) RETURNS TEXT AS $$ x || ';' $$;
  CREATE DATA METRIC FUNCTION D.S.G(T TABLE(C INT)) RETURNS NUMBER AS 'SELECT 1';
  create or alter view d.s.v as
    select t.id, f(name) as name from t join s.u x on t.id = x.t_id where n > -1;
  CREATE VIEW D.S.STAR AS SELECT * FROM D.S.T;`;

const T = 'ALTER TABLE D.S.T';
const MASK = `${T} ALTER COLUMN NAME SET MASKING POLICY D.S.M`;
const FILTER = `${T} ADD ROW ACCESS POLICY D.S.R ON (ID)`;
const METRIC = `${T} ADD DATA METRIC FUNCTION D.S.G ON (ID)`;
const PIPE =
  'CREATE PIPE IF NOT EXISTS D.S.P AUTO_INGEST = TRUE AS COPY INTO D.S.U FROM (SELECT $1:a FROM @D.S.IN/2024/)';
const dynamic = (items, more = '') =>
  `CREATE OR ALTER DYNAMIC TABLE D.S.Y TARGET_LAG = '1 hour' WAREHOUSE = W ${more} AS SELECT ${items} FROM T`;
const ROOT = "CREATE OR ALTER TASK D.S.ROOT WAREHOUSE = W SCHEDULE = '5 MINUTES' AS SELECT 1";
const CHILD = 'CREATE OR ALTER TASK D.S.CHILD AFTER D.S.ROOT AS EXECUTE IMMEDIATE $$BEGIN SELECT 1; END$$';
const GRAPH = `${ROOT}; ${CHILD}; ALTER TASK D.S.CHILD RESUME; ALTER TASK D.S.ROOT RESUME`;
const alert = (more) => `CREATE OR ALTER ALERT D.S.L ${more} IF (EXISTS (SELECT 1)) THEN CALL P()`;

const run = (script) => new ModelAccount().run(`${BASE} ${script ? `${script};` : ''}`);
const named = (account, name) => account.objects().find((object) => object.name === name);

describe('the model refuses', () => {
  test.each([
    ['CREATE OR REPLACE TABLE D.S.T (A INT)', 'at risk'],
    ['CREATE OR ALTER TABLE D.S.T (A INT)', 'at risk'],
    ['CREATE TABLE D.S.Z (A INT, A INT)', 'twice'],
    ['CREATE TABLE D.S.Z (A TEXT REFERENCES D.S.T (NAME))', 'no such key'],
    ['CREATE TABLE D.S.Z (A INT REFERENCES D.S.NONE)', 'does not exist'],
    [`${T} ADD COLUMN A DATE DEFAULT CURRENT_DATE()`, 'literal'],
    [`${T} ADD COLUMN A INT IDENTITY`, 'has rows'],
    [`${T} ADD COLUMN A INT NOT NULL`, 'needs a default'],
    [`${T} ADD COLUMN IF NOT EXISTS A INT DEFAULT 1`, 'IF NOT EXISTS'],
    [`${T} ALTER COLUMN NAME SET DATA TYPE VARCHAR(19)`, 'cannot change'],
    [`${T} ALTER COLUMN N SET DATA TYPE NUMBER(12, 3)`, 'cannot change'],
    [`${T} ALTER COLUMN J SET NOT NULL`, 'cannot become'],
    [`${T} ALTER COLUMN N SET DEFAULT D.S.Q.NEXTVAL`, 'one sequence to another'],
    [`${T} ALTER COLUMN N COMMENT = 'c'`, 'syntax error'],
    [`${T} CLUSTER BY (LOWER(NAME)); ${T} RENAME COLUMN NAME TO B`, 'clustering key'],
    [`${T} DROP COLUMN ID, NAME, N, J`, 'last column'],
    [`${T} ADD CHECK (N > 0)`, 'NOVALIDATE'],
    [`${T} ADD PRIMARY KEY (N)`, 'one primary key'],
    [`${T} DROP PRIMARY KEY RESTRICT`, 'refers'],
    ['ALTER TABLE D.S.U DROP COLUMN ID', 'CHECK'],
    [`${PIPE}; ALTER TABLE D.S.U DROP CONSTRAINT C`, 'pipe loads'],
    [`${T} SET DATA_RETENTION_TIME_IN_DAYS = 0; DROP TABLE D.S.T; UNDROP TABLE D.S.T`, 'nothing to undrop'],
    ['DROP TABLE D.S.V', 'is no TABLE'],
    ['CREATE VIEW D.S.Z AS SELECT ID FROM NONE', 'does not exist'],
    ['CREATE VIEW D.S.Z AS SELECT NONE FROM T', 'does not exist'],
    ['CREATE VIEW D.S.Z AS SELECT S.NONE(ID) AS A FROM T', 'does not exist'],
    ['CREATE OR ALTER VIEW D.S.V AS SELECT NAME, ID FROM T', 'reorder'],
    ['CREATE OR ALTER VIEW D.S.V COPY GRANTS AS SELECT ID FROM T', 'syntax error'],
    ['CREATE OR REPLACE VIEW D.S.V AS SELECT ID FROM V', 'read itself'],
    ["ALTER VIEW D.S.V SET COMMENT = 'c' CHANGE_TRACKING = TRUE", 'of their own'],
    [`${dynamic('ID, NAME')}; ${dynamic('N, NAME')}`, 'reorder'],
    [`${dynamic('ID')}; ${dynamic('NAME AS ID')}`, 'type'],
    [`${dynamic('ID')}; ${dynamic('ID', 'INITIALIZE = ON_SCHEDULE')}`, 'INITIALIZE'],
    ["ALTER DYNAMIC TABLE IF EXISTS D.S.Y SET COMMENT = 'c'", 'no IF EXISTS'],
    ["CREATE OR ALTER FUNCTION D.S.F(X TEXT) RETURNS TEXT LANGUAGE JAVASCRIPT AS 'X'", 'LANGUAGE'],
    ["CREATE OR ALTER FUNCTION D.S.F(Y TEXT) RETURNS TEXT AS 'Y'", 'ARGUMENTS'],
    ["CREATE OR REPLACE FUNCTION D.S.F(X TEXT) RETURNS TEXT COPY GRANTS AS 'X'", 'syntax error'],
    ['CREATE PROCEDURE D.S.Z() RETURNS INT LANGUAGE SQL AS BEGIN RETURN 1; END', 'syntax error'],
    ['CREATE FILE FORMAT D.S.Z TYPE = JSON; CREATE OR ALTER FILE FORMAT D.S.Z SKIP_HEADER = 1', 'TYPE'],
    ['ALTER SEQUENCE D.S.Q SET ORDER', 'cannot become'],
    ['ALTER SEQUENCE D.S.Q SET INCREMENT BY 3 NOORDER', 'syntax error'],
    ['CREATE STREAM IF NOT EXISTS D.S.Z ON TABLE D.S.NONE', 'does not exist'],
    [`${PIPE}; ALTER PIPE D.S.P SET AUTO_INGEST = FALSE`, 'not allowed'],
    ['CREATE TASK D.S.Z AS BEGIN SELECT 1; END', 'bare block'],
    ['CREATE TASK D.S.Z STARTED AS SELECT 1', 'syntax error'],
    ['CREATE TASK D.S.Z WHEN TRUE SUSPENDED AS SELECT 1', 'syntax error'],
    [`${ROOT}; ALTER TASK D.S.ROOT RESUME; ${ROOT}, 2`, 'must be suspended'],
    [`${ROOT}; ALTER TASK D.S.ROOT RESUME; ${CHILD}`, 'must be suspended'],
    [`${GRAPH}; ALTER TASK D.S.CHILD SUSPEND`, 'must be suspended'],
    [`${GRAPH}; DROP TASK D.S.CHILD`, 'must be suspended'],
    [`${GRAPH}; DROP TASK D.S.ROOT`, 'must be suspended'],
    [`${ROOT}; CREATE TASK D.S.Z SCHEDULE = '1 MINUTE' AFTER ROOT AS SELECT 1`, 'only a root'],
    [`${ROOT}; ${CHILD}; ALTER TASK D.S.ROOT ADD AFTER D.S.CHILD`, 'cycle'],
    [`${ROOT}; GRANT OWNERSHIP ON TASK D.S.ROOT TO ROLE SYSADMIN; ALTER TASK D.S.ROOT RESUME`, 'EXECUTE TASK'],
    [alert('STARTED'), 'syntax error'],
    [`${alert("SCHEDULE = '5 MINUTE'")}; ${alert('')}`, 'cannot pass'],
    [`${MASK}; ${MASK}2`, 'already attached'],
    [`${MASK}; DROP MASKING POLICY D.S.M`, 'in use'],
    [`${T} ALTER COLUMN N SET MASKING POLICY D.S.M`, 'do not match'],
    [`${FILTER}; ${FILTER}`, 'already attached'],
    [`${FILTER}; ${T} DROP COLUMN ID`, 'row access policy'],
    [`${T} DROP ROW ACCESS POLICY D.S.R`, 'not attached'],
    [`${METRIC}; ${T} DROP COLUMN ID`, 'data metric function'],
    [`${METRIC}; DROP FUNCTION D.S.G(TABLE(NUMBER))`, 'in use'],
    [`${METRIC} EXECUTE AS ROLE A EXPECTATION E (VALUE = 0)`, 'syntax error'],
    ['ALTER VIEW IF EXISTS D.S.V ADD DATA METRIC FUNCTION D.S.G ON (ID)', 'no IF EXISTS'],
    ["ALTER VIEW D.S.V SET DATA_METRIC_SCHEDULE = 'TRIGGER_ON_CHANGES'", 'invalid value'],
    [`USE ROLE A; ${T} ADD COLUMN A INT`, 'may not'],
  ])('%s', (script, reason) => {
    expect(() => run(script)).toThrow(new RegExp(`^.*${reason}`));
  });
});

test.each([
  'DROP TABLE D.S.T; UNDROP TABLE D.S.T',
  `${T} ADD COLUMN A TEXT WITH MASKING POLICY D.S.M; ${T} ALTER COLUMN A SET TAG D.S.X = 'v'; ${T} DROP COLUMN A`,
  `${T} ADD CONSTRAINT K UNIQUE (N) RELY; ${T} RENAME CONSTRAINT K TO L; ${T} DROP UNIQUE (N)`,
  `${T} ADD UNIQUE (N) ENABLE`,
  `${T} SET CHANGE_TRACKING = TRUE COMMENT = 'c'; ${T} UNSET COMMENT; ${T} SET CHANGE_TRACKING = FALSE`,
  `${MASK}; ${MASK}2 FORCE; ${T} ALTER COLUMN NAME UNSET MASKING POLICY`,
  `${FILTER}; ${T} DROP ROW ACCESS POLICY D.S.R, ADD ROW ACCESS POLICY D.S.R ON (N); ${T} DROP ROW ACCESS POLICY D.S.R`,
  `${METRIC} EXPECTATION E (VALUE = 0), F (VALUE < 9) EXECUTE AS ROLE A;
    ${T} MODIFY DATA METRIC FUNCTION D.S.G ON (ID) DROP EXPECTATION E, F; ${T} DROP DATA METRIC FUNCTION D.S.G ON (ID)`,
  `${dynamic('ID, NAME, N')}; ${dynamic('ID, N AS M', 'CLUSTER BY (ID)')}; DROP DYNAMIC TABLE D.S.Y;
    UNDROP DYNAMIC TABLE D.S.Y; ALTER DYNAMIC TABLE D.S.Y RENAME TO D.S.Z; DROP DYNAMIC TABLE D.S.Z`,
  "CREATE OR ALTER FUNCTION D.S.F(x STRING) RETURNS VARCHAR LANGUAGE SQL AS 'X  ||  '';'''",
  `CREATE OR ALTER PROCEDURE D.S.Z(A INT DEFAULT 1) RETURNS TABLE() LANGUAGE PYTHON RUNTIME_VERSION = 3.11
    PACKAGES = ('a') HANDLER = 'h' EXECUTE AS CALLER AS $$pass$$; DROP PROCEDURE D.S.Z(NUMBER)`,
  "ALTER SEQUENCE D.S.Q SET INCREMENT BY 2; ALTER SEQUENCE D.S.Q SET NOORDER COMMENT = 'c'; ALTER SEQUENCE D.S.Q UNSET COMMENT",
  "CREATE STREAM D.S.Z ON VIEW D.S.V APPEND_ONLY = TRUE; ALTER STREAM D.S.Z SET COMMENT = 'c'; DROP STREAM D.S.Z",
  `${ROOT}; ALTER TASK D.S.ROOT RESUME; DROP TASK D.S.ROOT`,
  `${alert('')}; ALTER ALERT IF EXISTS D.S.L RESUME; DROP ALERT D.S.L`,
])('this leaves the account as it was: %s', (script) => {
  expect(run(script).describe()).toEqual(run().describe());
});

test('synonyms and default lengths are one type', () => {
  const made = (columns) => run(`CREATE TABLE D.S.Z (${columns})`).describe();
  expect(made('A INT IDENTITY, B STRING, C CHAR, D DATETIME, E DOUBLE PRECISION')).toEqual(
    made(
      'A DECIMAL(38) AUTOINCREMENT START 1 INCREMENT 1, B VARCHAR(16777216), C TEXT(1), D TIMESTAMP_NTZ(9), E FLOAT8',
    ),
  );
});

test('a rename keeps the data of a column and all that is on it, and a drop does not', () => {
  const account = run(MASK).clone();
  const { id } = named(account, 'T').columns[1];
  account.run(`USE ROLE ACCOUNTADMIN; ${T} RENAME COLUMN NAME TO B; ALTER MASKING POLICY D.S.M RENAME TO D.S.Z;
    ALTER TABLE D.S.U RENAME COLUMN ID TO K;`);
  expect(named(account, 'T').columns[1]).toMatchObject({ id, name: 'B' });
  expect(account.describe()).toEqual(
    expect.arrayContaining([
      'TABLE D.S.T has COLUMN_ORDER = ID, B, N, J',
      'TABLE D.S.T has MASK on B = MASKING POLICY D.S.Z',
      'TABLE D.S.U has CONSTRAINT C CHECK (K > T_ID)',
      'TABLE D.S.U has CONSTRAINT FOREIGN KEY (T_ID) REFERENCES TABLE D.S.T (ID)',
    ]),
  );
  account.run(`USE ROLE ACCOUNTADMIN; ${T} DROP COLUMN B; ${T} ADD COLUMN B TEXT NOT NULL DEFAULT '';`);
  expect(named(account, 'T').columns.at(-1).id).not.toBe(id);
});

test('a refused statement changes nothing', () => {
  const swap = `${T} DROP ROW ACCESS POLICY D.S.R, ADD ROW ACCESS POLICY D.S.R ON (NONE)`;
  const account = run(FILTER).run(`USE ROLE ACCOUNTADMIN; ${swap};`, undefined, () => true);
  expect(account.describe()).toEqual(run(FILTER).describe());
});

test.each([
  ['', []],
  [`${T} ADD COLUMN A INT`, ['STAR']],
  [`${T} ADD COLUMN A INT; CREATE OR ALTER VIEW D.S.STAR AS SELECT * FROM D.S.T`, []],
  ['DROP FUNCTION D.S.F(VARCHAR); CREATE VIEW D.S.Z AS SELECT ID + 1 FROM NONE', ['V']],
  ['CREATE VIEW D.S.Z AS SELECT ID FROM V; ALTER TABLE D.S.U RENAME TO D.S.B', ['V', 'Z']],
])('what is broken after: %s', (script, names) => {
  expect(run(script).broken()).toEqual(names.map((name) => `VIEW D.S.${name}`));
});

test.each([
  ['OR ALTER VIEW D.S.V', ['SELECT'], true],
  ['OR REPLACE VIEW D.S.V COPY GRANTS', ['SELECT'], false],
  ['OR REPLACE VIEW D.S.V', ['REFERENCES'], false],
])('the grants and the mask after CREATE %s', (head, privileges, isMasked) => {
  const account = run(`GRANT SELECT ON VIEW D.S.V TO ROLE A; GRANT REFERENCES ON FUTURE VIEWS IN SCHEMA D.S TO ROLE A;
    ALTER VIEW D.S.V ALTER COLUMN NAME SET MASKING POLICY D.S.M; CREATE ${head} AS SELECT ID, NAME, N FROM T`);
  const { grants, columns } = named(account, 'V');
  expect(grants.map(({ privilege }) => privilege)).toEqual(privileges);
  expect(Boolean(columns[1].maskingPolicy)).toBe(isMasked);
});

test('a started graph can be issued again, and a child is suspended when its last predecessor goes', () => {
  expect(run(`${GRAPH}; ${ROOT}; ${CHILD}`).describe()).toEqual(run(GRAPH).describe());
  const stopped = `${GRAPH}; ALTER TASK D.S.ROOT SUSPEND`;
  expect(run(`${stopped}; ${CHILD.replace('1', '2')}`).describe()).toContain('TASK D.S.CHILD has STATE = started');
  expect(run(`${stopped}; DROP TASK D.S.ROOT`).describe()).toContain('TASK D.S.CHILD has STATE = suspended');
});

test('the contents of a cloned schema refer to each other', () => {
  expect(run(`${MASK}; CREATE SCHEMA D.C CLONE D.S`).describe()).toContain(
    'TABLE D.C.T has MASK on NAME = MASKING POLICY D.C.M',
  );
});
