import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ModelAccount } from '../model/account.js';
import { folder, ROOT, sfenv } from '../support/cli.js';

// Drops two warehouses, and by default leaves a database and a user behind.
const FILES = {
  'old.yaml': '{databases: {D: }, warehouses: {A: , B: }, users: {U: }}',
  'new.yaml': '{}',
  'capped.yaml': 'options: {max_drops: 1}',
};

test.each([
  ['new.yaml --max-drops 2', 0],
  ['new.yaml --max-drops 1', 3],
  ['new.yaml --max-drops 0 --drop none', 0],
  ['new.yaml --max-drops 3 --drop all', 3],
  ['capped.yaml', 3],
  ['capped.yaml --max-drops 2', 0],
  ['new.yaml --fail-on data-loss', 0],
  ['new.yaml --fail-on cost,Data-Loss --drop all', 3],
  ['new.yaml --fail-on cost --fail-on access-removed', 3],
  ['new.yaml --fail-on login-remains', 3],
  ['new.yaml --fail-on login-remains --drop all', 0],
  ['new.yaml --fail-on dataloss', 2],
  ['new.yaml --max-drops -1', 2],
  ['new.yaml --exit-code', 4],
  ['new.yaml --exit-code --max-drops 0', 3],
])('%s exits %i, and prints SQL only on 0 and 4', async (args, status) => {
  const result = await sfenv(folder(FILES), `${args} --diff old.yaml`);
  expect([result.status, result.stdout !== '']).toEqual([status, status === 0 || status === 4]);
});

test('--exit-code is 0 without changes', async () => {
  expect((await sfenv(folder(FILES), 'old.yaml --diff old.yaml --exit-code')).status).toBe(0);
});

test('a tripped guard writes no file', async () => {
  const cwd = folder(FILES);
  await sfenv(cwd, 'capped.yaml --diff old.yaml -o out.sql');
  expect(existsSync(join(cwd, 'out.sql'))).toBe(false);
});

test("a hazard is named in the script's comments and on standard error", async () => {
  const { stdout, stderr } = await sfenv(folder(FILES), 'new.yaml --diff old.yaml');
  expect(stdout).toContain('-- Removed users [data-loss, irreversible, login-remains]\n-- DROP USER IF EXISTS U;');
  expect(stderr).toContain('hazard data-loss (2 steps, commented out)');
});

test('sample.yaml deploys twice on an empty account, in two environments side by side', async () => {
  const stdin = readFileSync(join(ROOT, 'sample.yaml'), 'utf8');
  const account = new ModelAccount();
  for (const args of ['--admin-roles', '', '-e PROD --admin-roles', '-e PROD', '']) {
    account.run((await sfenv(ROOT, `- ${args}`, { stdin })).stdout);
  }
  const access = account.access();
  expect(access).toContain('USER ENGINEER@EXAMPLE.COM|CREATE TABLE|SCHEMA SALES_DEV.ORDERS');
  expect(access).not.toContain('USER ENGINEER@EXAMPLE.COM|CREATE TABLE|SCHEMA SALES_PROD.ORDERS');
});

test.each(['check', 'convert --to-dcm out'])('%s finds a cycle among sql entries', async (command) => {
  const rules = `sql:
  a: {up: SELECT 1, provides: [integration A], needs: [integration B]}
  b: {up: SELECT 2, provides: [integration B], needs: [integration A]}`;
  expect(await sfenv(folder({ 'r.yaml': rules }), `${command} r.yaml`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the sql entry A needs the sql entry B, which needs the sql entry A'),
  });
});
