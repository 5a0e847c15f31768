import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ModelAccount } from './model/account.js';
import { ROOT, sfenv } from './support/cli.js';

async function deployed(example, ...envs) {
  const account = new ModelAccount();
  for (const env of envs) {
    for (const flag of ['--admin-roles', '']) {
      const { status, stdout, stderr } = await sfenv(
        join(ROOT, 'examples', example),
        `rules.yaml --strict --env ${env} ${flag}`,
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
