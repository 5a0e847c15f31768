import { describe, expect, test } from 'vitest';
import { codes, folder, sfenv, statements } from '../support/cli.js';

const spec = ({ role = '{}', user = '{can_login: yes}', more = '' }) => `
databases: [{raw: {shared: no}}, {prod: {shared: no}}]
warehouses: [{w: {size: x-small}}]
roles: [{analyst: {}}, {jo.doe: {}}, {r: ${role}}]
users: [{u: ${user}}]
${more}`;
const reading = (level, name) => ({ role: `{privileges: {databases: {read: [raw]}, ${level}: {read: ["${name}"]}}}` });

// Each of these once compiled, or compiles in its own tool.
test.each([
  [{ user: '{member_of: [analyts]}' }, 'undeclared'],
  [{ user: '{member_of: [jo.deo]}' }, 'undeclared'],
  [{ user: '{member_of: [other.reader]}' }, 'undeclared'],
  [{ role: '{member_of: [Jo.Doe]}' }, 'undeclared'],
  [{ role: '{member_of: {include: ["*"], exclude: [analyts]}}' }, 'undeclared'],
  [{ role: '{warehouses: [x]}' }, 'undeclared'],
  [{ role: '{integrations: [x]}' }, 'undeclared'],
  [{ role: '{external_volumes: [x]}' }, 'undeclared'],
  [{ role: '{privileges: {databases: {read: [Raw]}}}' }, 'undeclared'],
  [{ role: '{owns: {schemas: [rwa.a]}}' }, 'undeclared'],
  [reading('schemas', 'prod.a'), 'missing-database'],
  [reading('schemas', 'raw.a_*_b'), 'bad-name'],
  [reading('schemas', 'raw.*a*'), 'bad-name'],
  [reading('schemas', 'raw.APP_*'), 'bad-name'],
  [reading('tables', 'raw.a.user_*'), 'bad-name'],
  [reading('tables', 'raw.*.users'), 'bad-name'],
  [reading('tables', 'raw.a_*.users'), 'bad-name'],
  [{ role: '{owns: {schemas: [raw.a_*]}}' }, 'bad-name'],
  [{ role: '{member_of: ["*", analyst]}' }, 'bad-name'],
  [{ role: '{member_of: {include: [analyst], exclude: ["*"]}}' }, 'bad-name'],
  [{ role: '{member_of: {exclude: [analyst]}}' }, 'missing-key'],
  [{ role: '{privileges: {databases: {read: }}}' }, 'missing-key'],
  [{ role: '{member_of: {exclude: []}}' }, 'missing-key'],
  [{ role: '{member_of: {}}' }, 'wrong-type'],
  [{ user: '{member_of: {}}' }, 'wrong-type'],
  [{ role: '{member_of: {include: {}}}' }, 'wrong-type'],
  [{ role: '{warehouses: {}}' }, 'wrong-type'],
  [{ role: '{privileges: {databases: {read: {}}}}' }, 'wrong-type'],
  [{ role: '{owns: {schemas: {}}}' }, 'wrong-type'],
  [{ more: 'integrations: {}' }, 'wrong-type'],
  [{ user: '{member_of: }' }, 'missing-key'],
  [{ more: 'integrations:' }, 'missing-key'],
  [{ user: '{groups: [analyst]}' }, 'unknown-key'],
  [{ user: '{belongs_to: analyst}' }, 'unknown-key'],
  [{ user: '{enabled: no}' }, 'unknown-key'],
  [{ more: 'integrations: [{a: {category: x}, b: {category: x}}]' }, 'unknown-key'],
])('%j is the error %s, and opens as the old side', async (parts, code) => {
  const cwd = folder({ 'faulty.yml': spec(parts), 'mended.yml': spec({}) });
  const refused = await sfenv(cwd, 'faulty.yml');
  expect(refused).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(`error[${code}]`) });
  expect((await sfenv(cwd, 'mended.yml --diff faulty.yml')).status).toBe(0);
});

test('a note on a role is only a warning', async () => {
  const { status, stderr } = await sfenv(folder({ 's.yml': spec({ role: '{description: For reports}' }) }), 's.yml');
  expect([status, codes(stderr)]).toEqual([0, ['no-effect']]);
});

test.each([
  [{ user: '{parameters: {timezone: UTC}}' }, 'parameters'],
  [{ user: '{tags: {g.t.team: a}}' }, 'tags'],
  [{ role: '{account_privileges: [execute task]}' }, 'account_privileges'],
  [{ role: '{member_of: [snowflake.ai_observability_reader]}' }, 'application role'],
  [{ role: '{privileges: {tasks: {read: [raw.a.*]}}}' }, 'tasks'],
])('%j is refused with its key and the version that is read', async (parts, key) => {
  const { status, stderr } = await sfenv(folder({ 's.yml': spec(parts) }), 's.yml --input-format tundra');
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`error.*${key}[^]*tundra 0\\.15\\.15`));
});

describe('a name that keeps its case is found as the spec writes it', () => {
  const files = {
    's.yml': `
databases: [{raw-eu: {shared: no}}]
roles: [{jo.doe: {privileges: {databases: {read: [raw-eu]}, schemas: {read: [raw-eu.App]}, tables: {read: [raw-eu.App.*]}}}}]
users: [{jo@x.com: {can_login: yes, member_of: [jo.doe]}}, {JO@X.COM: {can_login: no}}]`,
    't.yaml': 'assertions: {kept out: {on: raw-eu.App.orders, privilege: select, never: [user jo@x.com]}}',
  };
  const run = (line) => sfenv(folder(files), line);

  test('by --user, even beside its upper-case twin', async () => {
    expect(statements((await run('s.yml --user jo@x.com')).stdout)).toEqual([
      'USE ROLE SECURITYADMIN;',
      'ALTER USER IF EXISTS "jo@x.com" SET DISABLED = FALSE;',
      'GRANT ROLE "jo.doe" TO USER "jo@x.com";',
    ]);
  });

  test('by --role', async () => {
    expect((await run('s.yml --role jo.doe')).stdout).toContain('ON DATABASE "raw-eu" TO ROLE "jo.doe";');
  });

  test('by access', async () => {
    expect((await run('access s.yml --on raw-eu.App.orders')).stdout).toContain('jo@x.com');
  });

  test('by an assertion', async () => {
    expect((await run('s.yml --assertions t.yaml')).status).toBe(3);
  });
});

test.each([
  ['stack', { 'stack/groups/w.yaml': 'entries: [{name: LOAD}]', 'stack/templates/w.yaml': 'roles: []' }],
  ['stack', { 'stack/templates/w.yaml': 'roles: []' }],
  ['w.yaml', { 'w.yaml': 'entries: [{name: LOAD}]' }],
])("Tram's successor is named: %s of %j", async (name, files) => {
  const { status, stderr } = await sfenv(folder(files), name);
  expect([status, codes(stderr)]).toEqual([1, ['unreadable-file']]);
  expect(stderr).toContain('reads only Tram V1');
});

test.each(['{privileges: {}, owns: {}}', '{privileges: {tables: {}}}', '{member_of: {include: []}}'])(
  'Permifrost takes the role %s, and so does sfenv',
  async (role) => {
    expect((await sfenv(folder({ 's.yml': spec({ role }) }), 's.yml --strict')).status).toBe(0);
  },
);

test('a password that is taken away trips the guard, and its ALTER fails on a wrong name', async () => {
  const withUser = (body) => `users: [{jo.doe@x.com: {can_login: yes, ${body}}}]`;
  const cwd = folder({ 'old.yml': withUser(''), 'new.yml': withUser('has_password: no') });
  expect((await sfenv(cwd, 'new.yml --diff old.yml')).stdout).toContain(
    'ALTER USER "jo.doe@x.com" SET PASSWORD = NULL;',
  );
  expect((await sfenv(cwd, 'new.yml --diff old.yml --fail-on access-removed')).status).toBe(3);
});
