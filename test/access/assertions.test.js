import { describe, expect, test } from 'vitest';
import { codes, folder, sfenv } from '../support/cli.js';

const RULES = `config: {database: "{db}_{env}", fn_role: "{role}_{env}"}
databases: {SALES: {schemas: {PII: {acc_roles: {R: {table: [select]}, W: {table: [insert]}}}, PUB: {}}}}
shares: {PARTNERS: {grants: {table SALES.PUB.T: [select]}}}
roles:
  PRIVACY: {acc_roles: {SALES.PII: R}}
  LEAD: {roles: [PRIVACY]}
  LOADER: {acc_roles: {SALES.PII: W}}
  STRAY: {grants: {table SALES.PII.T: [update]}}
  OKTA: {create: false}
users:
  JO: {roles: [LEAD]}
  ETL: {roles: [LOADER]}
  OLD: {roles: [LOADER], disabled: true}
  SAM: {roles: [STRAY]}
`;

const withAssertion = (assertion, rules = RULES) => `${rules}assertions: {a: ${assertion}}\n`;
const run = (args, files) => sfenv(folder(files), args);

describe.each(['r.yaml', 'check r.yaml'])('sfenv %s', (args) => {
  test.each([
    '{on: SALES.PII, privilege: select, only: [role PRIVACY]}',
    '{on: SALES.PII, privilege: select, only: user JO, never: [share PARTNERS, role OKTA], must: [user JO], at_most: 1}',
    '{on: SALES.PII, privilege: delete, only: []}',
    '{role: ACCOUNTADMIN, at_most: 0}',
    '{role: PRIVACY, only: [role LEAD], must: [user JO], never: [user ETL]}',
    '{never_together: [PRIVACY, LOADER]}',
    '{on: SALES, only: [], only_envs: []}',
  ])('passes %s', async (assertion) => {
    const { status, stderr } = await run(args, { 'r.yaml': withAssertion(assertion) });
    expect(status, stderr).toBe(0);
  });

  test.each([
    [
      '{on: SALES.PII, privilege: select, only: [user ETL]}',
      'user JO has SELECT on ALL TABLES IN SCHEMA SALES_DEV.PII through LEAD_DEV > PRIVACY_DEV > SALES_DEV.PII_R',
    ],
    ['{on: SALES, never: [share PARTNERS]}', 'share PARTNERS has USAGE on DATABASE SALES_DEV'],
    ['{on: SALES.PII, never: [role LEAD]}', 'role LEAD_DEV has'],
    ['{on: SALES.PII, privilege: [insert, select], must: [user ETL]}', 'user ETL lacks SELECT on schema SALES_DEV.PII'],
    ['{on: SALES.PII, privilege: insert, must: [user OLD]}', '(the user is disabled)'],
    ['{on: SALES.PII, privilege: update, must: [user SAM]}', '(no USAGE on database SALES_DEV)'],
    ['{role: LOADER, at_most: 1}', 'it has 2 holders, and at_most is 1: ETL, OLD'],
    ['{role: OKTA, at_most: 100}', 'role OKTA_DEV, whose members are not known,'],
    ['{never_together: [PRIVACY, LEAD]}', 'user JO holds role LEAD_DEV, and holds role PRIVACY_DEV through LEAD_DEV'],
  ])('stops for %s', async (assertion, text) => {
    expect(await run(args, { 'r.yaml': withAssertion(assertion) })).toMatchObject({
      status: 3,
      stdout: '',
      stderr: expect.stringContaining(text),
    });
  });

  test.each([
    ['{on: SALES.PIII, only: []}', 'unknown-name'],
    ['{on: SALES, privilege: selcet, only: []}', 'unknown-name'],
    ['{on: SALES, never: [role CONTRACTOR]}', 'unknown-name'],
    ['{on: SALES, never: [OKTA]}', 'bad-value'],
    ['{on: SALES, never: []}', 'missing-key'],
    ['{on: SALES, only: }', 'missing-key'],
    ['{on: SALES}', 'missing-key'],
    ['{on: SALES, role: LEAD, only: []}', 'missing-key'],
    ['{on: SALES, nevr: [user JO]}', 'unknown-key'],
    ['{never_together: [LEAD]}', 'missing-key'],
    ['{role: LEAD, at_most: }', 'bad-value'],
  ])('refuses %s', async (assertion, code) => {
    const { status, stdout, stderr } = await run(args, { 'r.yaml': withAssertion(assertion) });
    expect([status, stdout, codes(stderr).includes(code)], stderr).toEqual([1, '', true]);
  });
});

const ONLY_JO = '{on: SALES.PII, privilege: select, only: [user JO]}';
const LEAKING = RULES.replace('SAM: {roles: [STRAY]}', 'SAM: {roles: [LEAD]}');

test('a breach points at the line that lets the holder in, and at each further link', async () => {
  const { stderr } = await run('r.yaml', { 'r.yaml': withAssertion(ONLY_JO, LEAKING) });
  expect(stderr).toContain('r.yaml:14:17: error[broken-assertion]: the assertion a is broken: user SAM has SELECT');
  expect(stderr).toMatch(
    /The links are made at r.yaml:14:17, r.yaml:6:18, r.yaml:5:36, r.yaml:2:\d+\. The assertion is at r.yaml:15:14/,
  );
});

test.each([
  ['an admin role', 'SAM: {external_roles: [SYSADMIN]}'],
  ['the means of one', 'SAM: {external_roles: [SECURITYADMIN]}'],
  ['an entry', 'SAM: {}\nsql: {x: {up: GRANT ROLE LEAD_DEV TO USER SAM}}'],
])('%s is no way round', async (_, line) => {
  const { status, stderr } = await run('r.yaml', {
    'r.yaml': withAssertion(ONLY_JO, RULES.replace('SAM: {roles: [STRAY]}', line)),
  });
  expect([status, stderr.includes('user SAM has')]).toEqual([3, true]);
});

test.each([
  ['--format markdown', /### Broken assertions[\s\S]*user SAM[\s\S]*SQL is not shown/],
  ['--format json', /"code":"broken-assertion"/],
  ['report', /"breaches":\["the assertion a is broken/],
])('%s is still written, and shows it', async (args, pattern) => {
  const files = { 'old.yaml': RULES, 'r.yaml': withAssertion(ONLY_JO, LEAKING) };
  expect(await run(`${args} r.yaml --diff old.yaml`, files)).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(pattern),
  });
});

test('the old side is never held to them, and a rollback is only warned', async () => {
  const files = {
    'bad.yaml': withAssertion(ONLY_JO, LEAKING),
    'good.yaml': withAssertion(ONLY_JO),
    'odd.yaml': withAssertion('{what: 1}'),
  };
  expect((await run('good.yaml --diff bad.yaml', files)).status).toBe(0);
  expect((await run('good.yaml --diff odd.yaml', files)).status).toBe(0);
  const { status, stdout, stderr } = await run('good.yaml --diff bad.yaml --rollback --strict', files);
  expect([status, codes(stderr), stdout.includes('GRANT ROLE LEAD_DEV TO USER SAM')]).toEqual([
    0,
    ['waived-assertion'],
    true,
  ]);
});

test('a filter that leaves out the revoke leaves the breach', async () => {
  const files = { 'old.yaml': LEAKING, 'r.yaml': withAssertion(ONLY_JO) };
  const status = async (filter) => (await run(`r.yaml --diff old.yaml ${filter}`, files)).status;
  expect([await status('--ignore-memberships'), await status('--user JO'), await status('--user SAM')]).toEqual([
    3, 3, 0,
  ]);
});

test("the rules cannot quietly give another team's allowed key to someone else", async () => {
  const files = { 'r.yaml': RULES.replace('JO: {', 'JO: {name: MALLORY, '), 't.yaml': `a: ${ONLY_JO}` };
  expect(codes((await run('r.yaml --assertions t.yaml', files)).stderr)).toEqual(['overridden']);
});

describe('--assertions FILE', () => {
  const SPEC = `databases:\n- raw: {shared: false}
roles:\n- reader: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.hr]}, tables: {read: [raw.hr.*]}}}
users:\n- jo: {can_login: true, member_of: [reader]}`;
  const tests = (only) => `assertions: {hr: {on: RAW.HR, privilege: select, only: [${only}]}}`;

  test('works on a Permifrost spec', async () => {
    const status = async (only) =>
      (await run('spec.yml --assertions t.yaml', { 'spec.yml': SPEC, 't.yaml': tests(only) })).status;
    expect([await status('user jo'), await status('')]).toEqual([0, 3]);
  });

  test.each([
    ['is missing', undefined, 'unreadable-file'],
    ['is empty', '', 'missing-key'],
    ['has another section', `${tests('')}\nroles: {}`, 'unknown-section'],
  ])('one that %s is an error', async (_, text, code) => {
    const { status, stderr } = await run('spec.yml --assertions t.yaml', {
      'spec.yml': SPEC,
      ...(text !== undefined && { 't.yaml': text }),
    });
    expect([status, codes(stderr)]).toEqual([1, [code]]);
  });

  const row = (privilege, type, name, to, grantee) => ({
    created_on: '2026-01-05',
    privilege,
    granted_on: type,
    name,
    granted_to: to,
    grantee_name: grantee,
    grant_option: 'false',
    granted_by: 'SYSADMIN',
  });
  const files = (reader) => ({
    'r.yaml':
      'options: {admin_grants: false}\ndatabases: {RAW: {create: false, schemas: {HR: {create: false}}}}\nroles: {OURS: {create: false}}',
    't.yaml': tests(''),
    's.json': JSON.stringify([
      row('USAGE', 'DATABASE', 'RAW', 'ROLE', 'OURS'),
      row('SELECT', 'TABLE', 'RAW.HR.T', 'ROLE', reader),
    ]),
  });

  test('check holds a snapshot to it', async () => {
    const { status, stderr } = await run('check --assertions t.yaml --snapshot s.json', files('OURS'));
    expect([status, stderr.includes('role OURS, whose members are not known, has SELECT on TABLE RAW.HR.T')]).toEqual([
      3,
      true,
    ]);
  });

  test('drift stops for what it leaves alone, and only warns of what it mends', async () => {
    const args = 'r.yaml --assertions t.yaml --snapshot s.json';
    expect(await run(args, files('THEIRS'))).toMatchObject({ status: 3, stdout: '' });
    expect(await run(args, files('OURS'))).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('REVOKE SELECT ON TABLE RAW.HR.T FROM ROLE OURS'),
      stderr: expect.stringContaining('waived-assertion'),
    });
  });
});
