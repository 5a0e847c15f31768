import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ModelAccount } from './model/account.js';
import { codes, folder, ROOT, sfenv, write } from './support/cli.js';

async function deployed(example, ...envs) {
  const account = new ModelAccount();
  for (const env of envs) {
    for (const flag of ['--admin-roles', '']) {
      const { status, stdout, stderr } = await sfenv(
        join(ROOT, 'examples', example),
        `rules.yaml --strict --env ${env} ${flag}`,
        { env: { VENDOR_TOKEN: 'token' } },
      );
      expect(status, stderr).toBe(0);
      account.run(stdout);
    }
  }
  return account;
}

test('the environments example deploys all three in one account', async () => {
  const facts = (await deployed('environments', 'DEV', 'QA', 'PROD')).describe();
  expect(facts).toContain('WAREHOUSE QUERY_PROD has WAREHOUSE_SIZE = "LARGE"');
  expect(facts).toContain('WAREHOUSE QUERY_QA has RESOURCE_MONITOR = RESOURCE MONITOR BUDGET_QA');
  expect(facts.filter((line) => /^SCHEMA \S+EXPERIMENTS is owned/.test(line))).toEqual([
    'SCHEMA SALES_DEV.EXPERIMENTS is owned by ROLE DEV_SYSADMIN',
  ]);
  expect(facts).not.toContain('DATABASE ROLE SALES_PROD.ORDERS_RW gives USAGE to ROLE ENGINEER_PROD');
});

test('the onboarding example gives each active person their own sandbox and no other', async () => {
  const access = [...(await deployed('onboarding', 'DEV')).access()];
  expect(access.filter((line) => line.includes('|CREATE TABLE|')).sort()).toEqual([
    'USER USER.ONE|CREATE TABLE|SCHEMA SANDBOX.USERONE',
    'USER USER.TWO|CREATE TABLE|SCHEMA SANDBOX.USERTWO',
  ]);
});

test('the hardened example binds the account, gives its service a policy of its own, and masks by a tag', async () => {
  expect((await deployed('hardened', 'PROD')).describe()).toEqual(
    expect.arrayContaining([
      'ACCOUNT has NETWORK_POLICY = NETWORK POLICY OFFICE',
      'ACCOUNT has AUTHENTICATION_POLICY = AUTHENTICATION POLICY SECURITY.POLICIES.PEOPLE',
      'USER ETL has AUTHENTICATION_POLICY = AUTHENTICATION POLICY SECURITY.POLICIES.SERVICES',
      'TAG SECURITY.POLICIES.PII has MASKING_POLICIES = MASKING POLICY SECURITY.POLICIES.HIDE_TEXT',
      'INTEGRATION LAKE gives USAGE to ROLE SYSADMIN',
    ]),
  );
});

test('the definitions example lets its analyst read the view, and not the table', async () => {
  const account = await deployed('definitions', 'DEV', 'PROD');
  const reads = [...account.access()].filter((line) => /^USER JO\|SELECT\|(VIEW|TABLE) SHOP_PROD/.test(line));
  expect([reads, account.broken()]).toEqual([['USER JO|SELECT|VIEW SHOP_PROD.REPORTS.DAILY'], []]);
});

test('the assertions example passes its security file, and stops a contractor from reading PII', async () => {
  const cwd = join(ROOT, 'examples/assertions');
  const stdin = readFileSync(join(cwd, 'rules.yaml'), 'utf8').replace(
    'false, roles: [ANALYST]',
    'false, roles: [PRIVACY]',
  );
  expect((await sfenv(cwd, 'check --strict rules.yaml --assertions security.yaml')).status).toBe(0);
  expect(await sfenv(cwd, '--assertions security.yaml', { stdin })).toMatchObject({
    status: 3,
    stdout: '',
    stderr: expect.stringContaining(
      'the assertion outsiders is broken: role CONTRACTOR, whose members are not known, has',
    ),
  });
});

const STARTER = (await sfenv(ROOT, 'init -')).stdout;
const SAMPLE = readFileSync(join(ROOT, 'sample.yaml'), 'utf8');

test.each([
  ['the starter', STARTER, 'JDOE'],
  ['sample.yaml', SAMPLE, 'controller@example.com'],
])(
  '%s deploys DEV and PROD to one Standard Edition account, and either can then disable a user',
  async (_, rules, user) => {
    const cwd = folder({
      'rules.yaml': rules,
      'off.yaml': rules.replace(`  ${user}:\n`, `  ${user}:\n    disabled: true\n`),
    });
    const account = new ModelAccount();
    account.state.standardEdition = true;
    const run = async (line) => account.run((await sfenv(cwd, line)).stdout);
    for (const env of ['DEV', 'PROD'])
      for (const flag of ['--admin-roles', '']) await run(`rules.yaml --strict --env ${env} ${flag}`);
    const disabled = () => account.describe().includes(`USER ${user.toUpperCase()} has DISABLED = "TRUE"`);

    await run('off.yaml --diff rules.yaml --env PROD');
    expect(disabled()).toBe(true);
    await run('rules.yaml --diff off.yaml --env DEV');
    expect(disabled()).toBe(false);
    expect(codes((await sfenv(cwd, 'check rules.yaml')).stderr)).not.toContain('shared-owner');
  },
);

test('check notes a user whom each environment would have another role own', async () => {
  const cwd = folder();
  write(cwd, { 'rules.yaml': STARTER.replace(/^ {2}useradm.*\n/m, '') });
  const { stderr, status } = await sfenv(cwd, 'check --strict rules.yaml');
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /note\[shared-owner\]: in one account, user JDOE is one user. If DEV_SECADMIN owns it, \w+_SECADMIN cannot/,
  );
});
