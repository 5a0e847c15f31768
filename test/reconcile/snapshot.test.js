import { expect, test } from 'vitest';
import { codes, folder, sfenv, statements, write } from '../support/cli.js';
import { accountOf, NOTHING, prepared, scriptFor } from '../support/deploy.js';
import { exportSnapshot, repair } from '../support/snapshots.js';

const created_on = '2026-03-01T00:00:00Z';
const database = (name, more) => ({
  name,
  origin: '',
  owner: 'SYSADMIN',
  options: '',
  retention_time: '1',
  comment: '',
  ...more,
});
const schema = (database_name, name, more) => ({ name, database_name, owner: 'SYSADMIN', options: '', ...more });
const role = (name) => ({ name, assigned_to_users: 0, owner: 'USERADMIN', comment: '' });
const user = (name, more) => ({ name, login_name: name, owner: 'USERADMIN', disabled: 'false', ...more });
const warehouse = (name, more) => ({ name, size: 'X-Small', auto_suspend: 600, owner: 'SYSADMIN', ...more });
const table = (name, more) => ({ name, database_name: 'D', schema_name: 'S', kind: 'TABLE', ...more });
const held = (privilege, granted_on, name, grantee_name = 'R', more = {}) => ({
  created_on,
  privilege,
  granted_on,
  name,
  granted_to: 'ROLE',
  grantee_name,
  grant_option: 'false',
  granted_by: 'SYSADMIN',
  ...more,
});
const future = (privilege, grant_on, name) => ({
  privilege,
  grant_on,
  name,
  grant_to: 'ROLE',
  grantee_name: 'R',
  grant_option: false,
});
const holder = (role, grantee_name, more) => ({
  created_on,
  role,
  granted_to: 'USER',
  grantee_name,
  granted_by: 'USERADMIN',
  ...more,
});

const giving = (grants) => `options: {admin_grants: false}\nroles: {R: {grants: {${grants}}}}\n`;

async function drift(rules, snapshot, ...flags) {
  const text = typeof snapshot === 'string' || snapshot instanceof Uint8Array ? snapshot : JSON.stringify(snapshot);
  const result = await sfenv(folder({ 'rules.yaml': rules, snapshot: text }), [
    'rules.yaml',
    ...flags,
    '--snapshot',
    'snapshot',
  ]);
  return { ...result, sql: statements(result.stdout).filter((line) => !line.startsWith('USE ')) };
}

test.each([
  [
    'ON ALL as a row per object',
    'all tables in schema D.S: [select]',
    [held('SELECT', 'TABLE', 'D.S.A'), held('SELECT', 'TABLE', 'D.S."b.c"')],
  ],
  ['what a future grant produced', 'future tables in database D: [select]', [held('SELECT', 'TABLE', 'D.S.A')]],
  [
    'ALL PRIVILEGES',
    'warehouse W: [all]',
    ['USAGE', 'OPERATE', 'MONITOR', 'MODIFY', 'APPLYBUDGET'].map((each) => held(each, 'WAREHOUSE', 'W')),
  ],
  [
    'IMPORTED PRIVILEGES',
    'database FEED: [imported privileges]',
    [held('USAGE', 'DATABASE', 'FEED'), held('SELECT', 'VIEW', 'FEED.S.V')],
  ],
  ['underscores', 'all iceberg tables in schema D.S: [select]', [held('SELECT', 'ICEBERG_TABLE', 'D.S.I')]],
  ['another name for a type', 'external volume V: [usage]', [held('USAGE', 'VOLUME', 'V')]],
  ['a view that the rules call a table', 'table D.S.V: [select]', [held('SELECT', 'VIEW', 'D.S.V')]],
  [
    'a routine',
    '"function D.S.F(int, string)": [usage]',
    [held('USAGE', 'FUNCTION', 'D.S."F(A NUMBER, B VARCHAR):NUMBER(38,0)"')],
  ],
  ['a table that the role made', '', [held('OWNERSHIP', 'TABLE', 'D.S.MINE')]],
  ['a grant by the system', '', [held('USAGE', 'DATABASE', 'D', 'R', { granted_by: '' })]],
  [
    'two grantors',
    'warehouse W: [usage]',
    [held('USAGE', 'WAREHOUSE', 'W'), held('USAGE', 'WAREHOUSE', 'W', 'R', { granted_by: 'X' })],
  ],
])('%s is no drift', async (_, grants, rows) => {
  expect(await drift(giving(grants), rows, '--exit-code')).toMatchObject({ stdout: '', status: 0 });
});

test('one object that lacks a privilege gives one GRANT ON ALL, and an extra row one REVOKE', async () => {
  const rows = [
    held('SELECT', 'TABLE', 'D.S.A'),
    held('DELETE', 'TABLE', 'D.S.A'),
    held('SELECT', 'TABLE', 'D.S.B', 'OTHER'),
  ];
  const result = await drift(
    giving('all tables in schema D.S: [select]'),
    [rows, [table('A'), table('B')]],
    '--exit-code',
  );
  expect(result.sql).toEqual([
    'GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO ROLE R;',
    'REVOKE DELETE ON TABLE D.S.A FROM ROLE R;',
  ]);
  expect(result.status).toBe(4);
});

test('a grant option that the rules do not give is taken, and the privilege stays', async () => {
  const { sql } = await drift(giving('future tables in schema D.S: [select]'), [
    held('SELECT', 'TABLE', 'D.S.A', 'R', { grant_option: true }),
  ]);
  expect(sql).toEqual(['REVOKE GRANT OPTION FOR SELECT ON TABLE D.S.A FROM ROLE R;']);
});

test('only the properties that the rules set are compared', async () => {
  const rules = 'warehouses: {W: {warehouse_size: xsmall, auto_suspend: 60, statement_timeout_in_seconds: 5}}';
  const { sql, stderr } = await drift(rules, [warehouse('W', { auto_suspend: null, comment: 'by hand' })]);
  expect(sql).toEqual(['ALTER WAREHOUSE IF EXISTS W SET AUTO_SUSPEND = 60;']);
  expect(stderr).toContain('warehouse statement_timeout_in_seconds');
});

test('what the snapshot has no result for is said, and gives no SQL', async () => {
  const rules =
    'warehouses: {W: {}}\nroles: {R: {grants: {warehouse W: [usage]}}}\nusers: {U: {roles: [R], last_name: X}}';
  const { stdout, stderr } = await drift(rules, [[warehouse('W')], [{ name: 'U', login_name: null, last_name: null }]]);
  expect(stdout).toBe('');
  for (const phrase of ['no result lists: roles', 'privileges of R', 'holders of R', 'user last_name'])
    expect(stderr).toContain(phrase);
});

test("only managed roles lose anything: not a system role, nor a user's other roles", async () => {
  const rules = 'options: {admin_grants: false}\nroles: {R: {}, SYSADMIN: {create: false}}\nusers: {U: {}}';
  const { sql } = await drift(rules, [
    [holder('R', 'USER$STRANGER'), holder('OTHER', 'U'), holder('SYSADMIN', 'U')],
    [held('USAGE', 'WAREHOUSE', 'W', 'SYSADMIN'), held('USAGE', 'WAREHOUSE', 'W', 'OTHER')],
  ]);
  expect(sql).toEqual(['REVOKE ROLE R FROM USER STRANGER;']);
});

test('a role that all environments share keeps what another environment gave it', async () => {
  const rules =
    'config: {warehouse: "{wh}_{env}"}\noptions: {admin_grants: false}\nwarehouses: {W: {}}\nroles: {R: {}}';
  const { sql } = await drift(rules, [held('USAGE', 'WAREHOUSE', 'W_PROD'), held('USAGE', 'WAREHOUSE', 'W_DEV')]);
  expect(sql).toEqual(['REVOKE USAGE ON WAREHOUSE W_DEV FROM ROLE R;']);
});

test('a grant on something that is missing and made elsewhere is left out, with a warning', async () => {
  const result = await drift(giving('warehouse GONE: [usage]'), [
    [warehouse('W')],
    [held('OWNERSHIP', 'TABLE', 'D.S.T')],
  ]);
  expect(result.sql).toEqual([]);
  expect(codes(result.stderr)).toContain('not-in-account');
});

test('a rename that has not been made stops the run', async () => {
  const result = await drift(
    'config: {database: "{db}_{env}"}\ndatabases: {NEW: {renamed_from: OLD}}',
    [database('OLD_DEV')],
    '--prune',
  );
  expect(result).toMatchObject({ status: 1, stdout: '' });
  expect(codes(result.stderr)).toContain('pending-rename');
});

const STRAYS = [
  ['D_PROD', 'OLD_PROD', 'X_PRE_PROD', 'X_DEV', 'SNOWFLAKE'].map((name) => database(name)),
  ['PUBLIC', 'INFORMATION_SCHEMA', 'TMP'].map((name) => schema('D_PROD', name)),
  ['SYSADMIN', 'OLD_PROD', 'LATER_PROD', 'SYS_PROD', 'PERSONAL'].map(role),
  [warehouse('SHARED')],
  [user('JO')],
];
const ENVIRONMENTS = `environments: {DEV: {}, PROD: {}, PRE_PROD: {}}
config: {database: "{db}_{env}", fn_role: "{role}_{env}", dbadm: "SYS_{env}"}
databases: {D: {}}
roles: {LATER: {only_envs: [DEV]}}`;

test('undeclared objects are listed and left alone', async () => {
  const { stdout, stderr } = await drift(ENVIRONMENTS, STRAYS, '--env', 'PROD');
  expect(stdout).toBe('');
  expect(stderr).toContain('3 databases that the rules do not: OLD_PROD, X_DEV, X_PRE_PROD');
  expect(stderr).toContain('1 schema that the rules do not: D_PROD.TMP');
});

test("--prune drops what this environment's templates name, under the drop mode", async () => {
  const drops = [
    'DROP ROLE IF EXISTS OLD_PROD;',
    'DROP SCHEMA IF EXISTS D_PROD.TMP;',
    'DROP DATABASE IF EXISTS OLD_PROD;',
  ];
  const prune = async (...flags) =>
    (await drift(ENVIRONMENTS, STRAYS, '--env', 'PROD', '--prune', ...flags)).sql.toSorted();
  expect(await prune('--drop', 'all')).toEqual(drops.toSorted());
  expect(await prune()).toEqual([`-- ${drops[2]}`, `-- ${drops[1]}`, drops[0]]);
  expect((await drift(ENVIRONMENTS, STRAYS, '--env', 'PROD', '--prune', '--max-drops', '0')).status).toBe(3);
});

test('--prune never takes a person or a system object, even with no templates', async () => {
  const lists = [
    [user('JO'), user('SNOWFLAKE')],
    ['ACCOUNTADMIN', 'ORGADMIN', 'PUBLIC', 'R', 'OLD'].map(role),
    [warehouse('SYSTEM$STREAMLIT_NOTEBOOK_WH')],
    [database('SNOWFLAKE'), database('APP', { kind: 'APPLICATION' })],
  ];
  expect((await drift(giving(''), lists, '--prune', '--drop', 'all')).sql).toEqual(['DROP ROLE IF EXISTS OLD;']);
});

const VIEW = `CREATED_ON,PRIVILEGE,GRANTED_ON,NAME,TABLE_CATALOG,TABLE_SCHEMA,GRANTED_TO,GRANTEE_NAME,GRANT_OPTION,GRANTED_BY,DELETED_ON
2026-01-01 08:00:00.000 -0800,SELECT,TABLE,A,D,S,ACCOUNT ROLE,R,false,SYSADMIN,
2026-01-01 08:00:00.000 -0800,USAGE,SCHEMA,S,D,S,ROLE,R,false,SYSADMIN,2026-02-01 08:00:00.000 -0800
2026-01-01 08:00:00.000 -0800,INSERT,TABLE,"a,b",D,S,ROLE,R,false,SYSADMIN,
`;

test.each([
  ['as it is', VIEW],
  ['as UTF-16 with CRLF', Buffer.from(`\ufeff${VIEW.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['with semicolons', VIEW.replace(/,(?!b")/g, ';')],
])('the ACCOUNT_USAGE view as CSV, %s', async (_, csv) => {
  const { sql, stderr } = await drift(
    giving('table D.S.A: [select], schema D.S: [usage], future views in schema D.S: [select], integration I: [usage]'),
    csv,
  );
  expect(sql).toEqual(['GRANT USAGE ON SCHEMA D.S TO ROLE R;', 'REVOKE INSERT ON TABLE D.S."a,b" FROM ROLE R;']);
  expect(stderr).toMatch(/future grants of R/);
  expect(stderr).toMatch(/view lacks: integrations/);
});

test('a role that has run out is granted again, and one that ends far ahead is held', async () => {
  const rules = 'options: {admin_grants: false}\nroles: {R: {users: [A, B]}}\nusers: {A: {}, B: {}}';
  const until = (name, expires_on) => holder('R', name, { expires_on });
  const { sql } = await drift(rules, [until('A', '2026-01-01'), until('B', '2099-01-01'), until('C', '2026-01-01')]);
  expect(sql).toEqual(['GRANT ROLE R TO USER A;']);
});

test('a cut at any place in an export is an error, and no SQL', async () => {
  const whole = JSON.stringify([[role('R')], [], [held('USAGE', 'WAREHOUSE', 'W')]]);
  for (let length = 0; length < whole.length; length += 7)
    expect(await drift(giving(''), whole.slice(0, length))).toMatchObject({ status: 1, stdout: '' });
  for (const cut of [whole.slice(0, -1), `${whole.slice(0, -1)}\nError: no such role`, VIEW.slice(0, -12)])
    expect(codes((await drift(giving(''), cut)).stderr)).toEqual(['truncated-export']);
});

test('an unknown result is an error, and a status is not', async () => {
  expect(codes((await drift(giving(''), [{ a: 1 }])).stderr)).toEqual(['unknown-result']);
  expect((await drift(giving(''), [[{ status: 'Statement executed successfully.' }], [role('R')]])).status).toBe(0);
});

test('a list of exactly 10,000 rows proves nothing missing', async () => {
  const { stdout, stderr } = await drift(
    giving(''),
    Array.from({ length: 10_000 }, (_, index) => role(`X${index}`)),
  );
  expect(stdout).toBe('');
  expect(codes(stderr)).toContain('capped-result');
});

test("a snapshot's text stays text", async () => {
  const { sql, stderr } = await drift(giving(''), [
    held('USAGE', 'WAREHOUSE', '"w""; DROP ROLE X; --"'),
    held('USAGE; DROP ROLE X', 'WAREHOUSE', 'W'),
    held('USAGE', 'FUNCTION', 'D.S."F(A X;DROP):Y"'),
    held('USAGE', 'WAREHOUSE', '&name'),
  ]);
  expect(sql).toEqual(['REVOKE USAGE ON WAREHOUSE "w""; DROP ROLE X; --" FROM ROLE R;']);
  expect(stderr).toContain('3 grants that sfenv does not revoke');
});

test("a spec's patterns get the real schemas and table kinds, and what a spec cannot say stays", async () => {
  const spec = `version: "1.0"
databases: [{d: {shared: no}}]
roles:
  - r: {privileges: {databases: {read: [d]}, schemas: {read: ["d.s*"]}, tables: {read: [d.s.a1, d.s.a2]}}}`;
  const { sql, stderr } = await drift(spec, [
    ['S', 'S2', 'T'].map((name) => schema('D', name)),
    [table('A1'), table('B')],
    [table('A2', { is_materialized: 'false' })],
    [
      held('USAGE', 'DATABASE', 'D'),
      held('USAGE', 'SCHEMA', 'D.S'),
      held('SELECT', 'TABLE', 'D.S.B'),
      held('USAGE', 'FUNCTION', 'D.S.F()'),
    ],
  ]);
  expect(sql).toEqual([
    'GRANT USAGE ON SCHEMA D.S2 TO ROLE R;',
    'GRANT SELECT ON TABLE D.S.A1 TO ROLE R;',
    'GRANT SELECT ON VIEW D.S.A2 TO ROLE R;',
    'REVOKE SELECT ON TABLE D.S.B FROM ROLE R;',
  ]);
  expect(codes(stderr)).not.toContain('pattern');
});

test("another role's future grant in a schema does not hide the rules' database-wide one", async () => {
  const rows = [
    future('SELECT', 'TABLE', 'D.<TABLE>'),
    { ...future('INSERT', 'TABLE', 'D.S.<TABLE>'), grantee_name: 'X' },
  ];
  const { sql } = await drift(giving('future tables in database D: [select]'), rows);
  expect(sql).toEqual(['GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO ROLE R;']);
});

test('the per-schema future grants that Permifrost makes for db.*.* are no drift', async () => {
  const spec =
    'databases: [{d: {shared: no}}]\nroles: [{r: {privileges: {databases: {read: [d]}, tables: {read: ["d.*.*"]}}}}]';
  const rows = ['TABLE', 'VIEW'].flatMap((type) =>
    ['D', 'D.S'].map((place) => future('SELECT', type, `${place}.<${type}>`)),
  );
  expect(await drift(spec, rows)).toMatchObject({ stdout: '', status: 0 });
});

test('import folds to the schema only where every object has the grant', async () => {
  const rows = [
    held('SELECT', 'TABLE', 'D.S.A'),
    held('SELECT', 'TABLE', 'D.S.B'),
    held('INSERT', 'TABLE', 'D.S.A'),
    held('USAGE', 'WAREHOUSE', 'W'),
  ];
  const snapshot = [
    [database('D')],
    [schema('D', 'S', { options: 'MANAGED ACCESS' })],
    [warehouse('W', { size: '2X-Large' })],
    [role('R')],
    [user('JO')],
    [table('A'), table('B')],
    rows,
    [future('SELECT', 'TABLE', 'D.S.<TABLE>')],
    [holder('R', 'JO')],
  ];
  const { stdout } = await sfenv(folder(), 'import', { stdin: JSON.stringify(snapshot) });
  expect(stdout.split('\n').filter(Boolean).slice(4)).toEqual([
    'databases:',
    '  D:',
    '    schemas:',
    '      S:',
    '        managed: true',
    'warehouses:',
    '  W:',
    '    warehouse_size: XXLARGE',
    'roles:',
    '  R:',
    // One row without a label may as well be all that is granted in D.S, or all that JO holds.
    '    incomplete: [future grants, holders]',
    '    grants:',
    '      tables in schema D.S: [select]',
    '      table D.S.A: [insert]',
    '      warehouse W: [usage]',
    'users:',
    '  JO:',
    '    roles: [R]',
  ]);
});

const WITH_ACCESS_ROLES =
  'databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}}}}}}\nroles: {A: {acc_roles: {D.S: R}}}\n';

test.each([
  ['a system role', '', 2],
  ['a role of its own', 'config: {secadm: SEC}', 3],
])('when secadm is %s, a role that lost everything is seen', async (_, config, rounds) => {
  const cwd = folder({ 'rules.yaml': WITH_ACCESS_ROLES + config });
  const account = await accountOf(WITH_ACCESS_ROLES + config);
  const model = prepared(account).run(scriptFor(NOTHING, account));
  model.run(
    'USE ROLE ACCOUNTADMIN; REVOKE DATABASE ROLE D.S_R FROM ROLE A; REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;',
  );
  expect(await exportSnapshot(cwd, model)).toHaveLength(rounds);
  expect(statements(await repair(cwd, model)).filter((line) => !line.startsWith('USE '))).toEqual([
    'GRANT DATABASE ROLE D.S_R TO ROLE A;',
    'GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;',
  ]);
});

async function afterTampering(rules, sql, files = (all) => all) {
  const cwd = folder({ 'rules.yaml': rules });
  const account = await accountOf(rules);
  const model = prepared(account).run(scriptFor(NOTHING, account)).populate('SYSADMIN', ['TABLE']);
  model.run(`USE ROLE ACCOUNTADMIN; CREATE ROLE X; ${sql}`);
  const result = await sfenv(cwd, ['rules.yaml', '--snapshot', ...files(await exportSnapshot(cwd, model))]);
  model.run(result.stdout);
  return { ...result, sql: statements(result.stdout).filter((line) => !line.startsWith('USE ')) };
}

test('a stray future owner gives back what it got, and other owners keep theirs', async () => {
  const { sql } = await afterTampering(
    WITH_ACCESS_ROLES,
    `GRANT OWNERSHIP ON TABLE D.S.A_TABLE TO ROLE X COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON FUTURE VIEWS IN DATABASE D TO ROLE A; GRANT OWNERSHIP ON FUTURE TABLES IN DATABASE D TO ROLE A; CREATE VIEW D.S.V;`,
  );
  expect(sql).toEqual([
    'REVOKE OWNERSHIP ON FUTURE TABLES IN DATABASE D FROM ROLE A;',
    'REVOKE OWNERSHIP ON FUTURE VIEWS IN DATABASE D FROM ROLE A;',
    'GRANT OWNERSHIP ON VIEW D.S.V TO ROLE SYSADMIN COPY CURRENT GRANTS;',
  ]);
});

test('what lets someone in outside the managed roles is named, and stays', async () => {
  const { stdout, stderr } = await afterTampering(
    `${WITH_ACCESS_ROLES}users: {U: {}}`,
    'GRANT ROLE ACCOUNTADMIN TO USER U; GRANT SELECT ON TABLE D.S.A_TABLE TO ROLE PUBLIC; GRANT OWNERSHIP ON SCHEMA D.S TO ROLE X COPY CURRENT GRANTS;',
  );
  expect(stdout).toBe('');
  for (const phrase of ['ROLE ACCOUNTADMIN to user U', 'SELECT on TABLE D.S.A_TABLE to role PUBLIC', 'schema D.S (X)'])
    expect(stderr).toContain(phrase);
});

test("managed access is enabled again, but not past another role's future grant", async () => {
  const rules = WITH_ACCESS_ROLES.replace('S: {', 'S: {managed: true, ');
  const disable = 'ALTER SCHEMA D.S DISABLE MANAGED ACCESS;';
  expect((await afterTampering(rules, disable)).sql).toContain('ALTER SCHEMA IF EXISTS D.S ENABLE MANAGED ACCESS;');
  const blocked = await afterTampering(rules, `${disable} GRANT SELECT ON FUTURE VIEWS IN SCHEMA D.S TO ROLE X;`);
  expect([blocked.sql, codes(blocked.stderr).includes('left-alone')]).toEqual([[], true]);
});

test('a missing round is a warning', async () => {
  const { stdout, stderr } = await afterTampering(WITH_ACCESS_ROLES, '', (files) => files.slice(0, 1));
  expect([stdout, codes(stderr).includes('incomplete-snapshot')]).toEqual(['', true]);
});

test('results that say nothing of a role give it no SQL', async () => {
  const rules = `${WITH_ACCESS_ROLES.replace('}}}}}}', '}}}}}, E: {database_roles: {Q: {}}}}')}`;
  const otherSchema = ['A', 'X'].map((grantee_name) => ({
    ...future('OWNERSHIP', 'TABLE', 'Z.Z.<TABLE>'),
    grantee_name: `${grantee_name}2`,
  }));
  for (const snapshot of [[{ name: 'Q', granted_to_database_roles: 0 }], otherSchema, [[holder('X', 'U')], []]])
    expect(await drift(rules, snapshot)).toMatchObject({ stdout: '', status: 0 });
  expect(codes((await drift(rules, [[], []])).stderr)).toEqual(['empty-export']);
});

test('an empty result stands for the one role that has no rows', async () => {
  const rules =
    'options: {admin_grants: false}\nroles: {R: {grants: {warehouse W: [usage]}}, Q: {grants: {warehouse W: [usage]}}}';
  expect((await drift(rules, [[held('USAGE', 'WAREHOUSE', 'W')], []])).sql).toEqual([
    'GRANT USAGE ON WAREHOUSE W TO ROLE Q;',
  ]);
});

test('two files about one role, and an application role, are warned of', async () => {
  const rows = JSON.stringify([held('USAGE', 'APPLICATION_ROLE', 'SNOWFLAKE.BUDGET_ADMIN')]);
  const { stderr } = await sfenv(folder({ 'r.yaml': giving(''), a: rows, b: rows }), 'r.yaml --snapshot a b');
  expect(codes(stderr)).toEqual(expect.arrayContaining(['overlapping-results', 'left-alone']));
});

test("import resolves a user's defaults, and leaves out one that names nothing", async () => {
  const snapshot = [[role('R')], [warehouse('W')], [user('JO', { default_role: 'r', default_warehouse: 'GONE' })]];
  const { stdout } = await sfenv(folder(), 'import', { stdin: JSON.stringify(snapshot) });
  expect(stdout).toMatch(/users:\n {2}JO:\n {4}default_role: R\n$/);
});

test('progress shows on a terminal only', async () => {
  const cwd = folder({ 'rules.yaml': giving('') });
  write(cwd, {
    'a.json': JSON.stringify(
      Array.from({ length: 20_001 }, (_, index) => held('SELECT', 'TABLE', `D.S.T${index}`, 'X')),
    ),
  });
  const stderr = async (interactive) => (await sfenv(cwd, 'rules.yaml --snapshot a.json', { interactive })).stderr;
  expect(await stderr(true)).toMatch(/\rsfenv: reading a\.json: 99%/);
  expect(await stderr(false)).not.toContain('\r');
});

test.each([
  'r.yaml --prune',
  'r.yaml --snapshot',
  '--snapshot s.json r.yaml',
  'r.yaml --snapshot s.json --diff r.yaml',
  'r.yaml --rollback --snapshot s.json',
  'r.yaml -o s.json --snapshot s.json',
])('%s is a bad command line', async (args) => {
  expect((await sfenv(folder({ 'r.yaml': '', 's.json': '[]' }), args)).status).toBe(2);
});

test.each([
  [
    'warehouse_size: xsmall',
    { type: 'SNOWPARK-OPTIMIZED', size: 'Medium', resource_constraint: 'MEMORY_16X' },
    'MEDIUM to',
  ],
  ['max_cluster_count: 1', { min_cluster_count: 2, max_cluster_count: 3 }, 'min_cluster_count'],
  ['generation: 2', { size: '5X-Large', generation: '1', resource_constraint: 'STANDARD_GEN_1' }, 'XSMALL to X4LARGE'],
  ['warehouse_size: small', { type: 'ADAPTIVE', size: null }, 'has no warehouse_size'],
])('a repair to %s warns when it does not go with the rest of the warehouse', async (stated, shown, words) => {
  const { stderr } = await drift(`warehouses: {W: {${stated}}}`, [warehouse('W', shown)]);
  expect(stderr).toMatch(new RegExp(`warning\\[likely-refused\\]: warehouse W .*${words}`));
});

test("another order of a tag's values is said to be unchecked, since SHOW promises none", async () => {
  const rules = 'databases: {D: {schemas: {S: {tag_definitions: {T: {allowed_values: [b, a]}}}}}}';
  const tag = { name: 'T', database_name: 'D', schema_name: 'S', owner: 'SYSADMIN', allowed_values: '["a","b"]' };
  const { sql, stderr } = await drift(rules, [tag]);
  expect(sql.filter((line) => line.includes('TAG'))).toEqual([]);
  expect(stderr).toContain("the order of a tag's allowed_values");
});

test.each([
  ['an inherited grant', held('SELECT', 'TABLE', '', 'R', { is_inherited: 'true', inherited_from: 'DATABASE' })],
  ['an inherited grant on one table', held('SELECT', 'TABLE', 'D.S.T', 'R', { inherited_from: 'SCHEMA' })],
  ['a row with no privilege', held('', 'TABLE', 'D.S.T')],
])('%s is set aside and reported, and the rest is read', async (_, row) => {
  const { sql, stderr } = await drift(giving(''), [row, held('USAGE', 'WAREHOUSE', 'W')]);
  expect(sql).toEqual(['REVOKE USAGE ON WAREHOUSE W FROM ROLE R;']);
  expect(codes(stderr)).toContain('unread-row');
});

test('a list with a row that cannot be read proves nothing missing', async () => {
  const { stdout, stderr } = await drift(giving(''), [role('X'), role('')]);
  expect(stdout).toBe('');
  expect(stderr).toContain('no changes, but see above');
});

test.each([
  [
    "Snowflake's database as an application",
    'database SNOWFLAKE: [imported privileges]',
    [held('USAGE', 'APPLICATION', 'SNOWFLAKE')],
  ],
  ["a managed schema's owner", '', [held('OWNERSHIP', 'SCHEMA', 'D.S'), held('MANAGE GRANTS', 'SCHEMA', 'D.S')]],
])('%s gives neither SQL nor a warning', async (_, grants, rows) => {
  const { stdout, stderr } = await drift(giving(grants), rows);
  expect([stdout, codes(stderr).includes('left-alone')]).toEqual(['', false]);
});

test('MANAGE GRANTS on a schema is revoked from a role that is not its owner', async () => {
  const { sql } = await drift(giving(''), [
    [schema('D', 'S', { options: 'MANAGED ACCESS' })],
    [held('MANAGE GRANTS', 'SCHEMA', 'D.S')],
  ]);
  expect(sql).toEqual(['REVOKE MANAGE GRANTS ON SCHEMA D.S FROM ROLE R;']);
});

test('a stray future grant goes alone, since each table has a row of its own', async () => {
  const rows = [[future('SELECT', 'TABLE', 'D.S.<TABLE>')], [held('SELECT', 'TABLE', 'D.S.T')]];
  const { sql } = await drift(giving('table D.S.T: [select]'), rows);
  expect(sql).toEqual(['REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM ROLE R;']);
});

test('a time-limited grant that the rules lack is listed, and left to run out', async () => {
  const { stdout, stderr } = await drift(giving(''), [holder('R', 'JO', { expires_on: '2026-03-02' })]);
  expect([stdout, codes(stderr).includes('left-alone')]).toEqual(['', true]);
});

test('a user that an identity provider disabled is not enabled again, nor given to another owner', async () => {
  const rules = 'roles: {R: {create: false}}\nusers: {JO: {disabled: false, owner: R}}';
  const { stdout, stderr } = await drift(rules, [user('JO', { disabled: 'true', owner: 'AAD_PROVISIONER' })]);
  expect(stdout).toBe('');
  for (const phrase of ['user JO stays disabled', 'R is not given USER JO']) expect(stderr).toContain(phrase);
});

test('"incomplete" spares only what it names, and says why', async () => {
  const rules = 'options: {admin_grants: false}\nroles: {R: {incomplete: [Privileges]}}';
  const { sql, stderr } = await drift(rules, [[held('USAGE', 'WAREHOUSE', 'W')], [holder('R', 'JO')]]);
  expect(sql).toEqual(['REVOKE ROLE R FROM USER JO;']);
  expect(stderr).toContain('1 grant of roles that they mark as incomplete: USAGE on WAREHOUSE W to role R');
  expect((await drift(rules.replace('Privileges', 'privilges'), [role('R')])).stderr).toContain(
    'Did you mean privileges',
  );
});

test('an import from the ACCOUNT_USAGE view names what that cannot show, and fails under --strict', async () => {
  const { stdout, stderr } = await sfenv(folder(), 'import', { stdin: VIEW });
  expect(stdout).toContain('incomplete: [privileges, future grants, holders]');
  for (const phrase of ['no whole list of users', 'all schemas of D', 'future grants of 1 role: R'])
    expect(stderr).toContain(phrase);
  expect(await sfenv(folder(), 'import --strict', { stdin: VIEW })).toMatchObject({ stdout: '', status: 1 });
});

const labelled = (...pairs) => pairs.flatMap(([SFENV_ASKS, rows]) => [[{ SFENV_ASKS }], rows]);

test('import does not fold over a view that a role lacks, when its own view was listed as a table', async () => {
  const snapshot = [
    [database('D')],
    [schema('D', 'S')],
    [role('R'), role('Q')],
    [held('SELECT', 'TABLE', 'D.S.ONCE_A_TABLE', 'Q'), held('SELECT', 'VIEW', 'D.S.SECRET', 'Q')],
    [held('SELECT', 'VIEW', 'D.S.ONCE_A_TABLE')],
    [{ name: 'SECRET', database_name: 'D', schema_name: 'S', is_materialized: 'false', is_secure: 'false', text: '' }],
    [future('SELECT', 'VIEW', 'D.S.<VIEW>')],
  ];
  const { stdout } = await sfenv(folder(), 'import', { stdin: JSON.stringify(snapshot) });
  expect(stdout).toContain('view D.S.ONCE_A_TABLE: [select]');
  expect(stdout).not.toMatch(/^ *views in schema/m);
});

test('import does not fold where a table may be unseen, since ON ALL would give that one too', async () => {
  const rows = [held('SELECT', 'TABLE', 'D.S.A'), held('SELECT', 'TABLE', 'D.S.B')];
  const { stdout } = await sfenv(folder(), 'import', { stdin: JSON.stringify(rows) });
  expect(stdout).toContain('table D.S.A: [select]');
  expect(stdout).not.toContain('all tables');
});

test('import marks a role as incomplete when one of its rows cannot be read', async () => {
  const snapshot = labelled(
    ['SHOW GRANTS TO ROLE R', [held('USAGE', 'WAREHOUSE', 'W'), held('USAGE', 'SCHEMA', null)]],
    ['SHOW FUTURE GRANTS TO ROLE R', []],
    ['SHOW GRANTS OF ROLE R', []],
  );
  expect((await sfenv(folder(), 'import', { stdin: JSON.stringify(snapshot) })).stdout).toContain(
    'incomplete: [privileges]',
  );
});

test.each([
  [
    'share P',
    ['SHOW SHARES', [{ name: 'P', kind: 'OUTBOUND', to: 'O.A', listing_global_name: '' }]],
    ['DROP WAREHOUSE IF EXISTS W;'],
  ],
  ['application APP', ['SHOW DATABASES', [database('APP', { kind: 'APPLICATION' })]], []],
])('--prune keeps all that %s may hold, when its privileges are not known', async (name, list, drops) => {
  const snapshot = labelled(['SHOW DATABASES', [database('D')]], ['SHOW WAREHOUSES', [warehouse('W')]], list);
  const { sql, stderr } = await drift('options: {admin_grants: false}', snapshot, '--prune', '--drop', 'all');
  expect(sql).toEqual(drops);
  expect(stderr).toContain(`lacks their privileges: ${name}`);
});

test('a role that is made elsewhere keeps the roles that it owns, and the users that it disabled', async () => {
  const rules = 'options: {admin_grants: false}\nroles: {IDP: {create: false}}\nusers: {JO: {disabled: false}}';
  const snapshot = [
    [role('IDP'), { ...role('PUSHED'), owner: 'IDP' }],
    [user('JO', { disabled: 'true', owner: 'IDP' })],
  ];
  expect(await drift(rules, snapshot, '--prune')).toMatchObject({ sql: [], status: 0 });
});

test('a user whose properties are hidden fails --strict', async () => {
  const hidden = { name: 'JO', created_on: null, login_name: null, disabled: null, owner: null };
  const { status, stderr } = await drift('users: {JO: {disabled: true}}', [hidden], '--strict');
  expect([status, stderr.includes('hides the properties of user JO')]).toEqual([1, true]);
});

test('--prune keeps a schema that a share holds through a database role', async () => {
  const snapshot = labelled(
    ['SHOW SCHEMAS IN DATABASE D', [schema('D', 'SHARED'), schema('D', 'STRAY')]],
    ['SHOW GRANTS TO SHARE P', [held('USAGE', 'DATABASE_ROLE', 'D.R', 'P', { granted_to: 'SHARE' })]],
    ['SHOW GRANTS TO DATABASE ROLE D.R', [held('USAGE', 'SCHEMA', 'D.SHARED', 'R', { granted_to: 'DATABASE_ROLE' })]],
  );
  const { sql } = await drift(
    'options: {admin_grants: false}\ndatabases: {D: {}}',
    snapshot,
    '--prune',
    '--drop',
    'all',
  );
  expect(sql.filter((line) => line.startsWith('DROP'))).toEqual(['DROP SCHEMA IF EXISTS D.STRAY;']);
});
