import { expect } from 'vitest';
import { stringify } from 'yaml';
import { compile } from '../../src/compile.ts';
import { renderSql } from '../../src/output/sql.ts';
import { planAdminRoles } from '../../src/plan/admin-roles.ts';
import { planChange } from '../../src/plan/index.ts';
import { ModelAccount } from '../model/account.js';
import { OUTSIDE } from './worlds.js';

const errorsIn = (findings) => findings.filter(({ severity }) => severity === 'error').map(({ message }) => message);

export async function accountOf(rules) {
  const content = typeof rules === 'string' ? rules : stringify(rules);
  const { account, findings } = await compile({ file: 'rules.yaml', content, cwd: '.' }, { env: 'DEV' });
  expect(errorsIn(findings)).toEqual([]);
  return account;
}

export const NOTHING = await accountOf('');

export function scriptFor(older, newer, options) {
  const plan = planChange(older, newer, options);
  expect(errorsIn(plan.findings)).toEqual([]);
  return renderSql(plan, (variable) => `'value of ${variable}'`);
}

/** An account with only what other people made, and the admin roles of all these rules. */
export function prepared(...accounts) {
  const model = new ModelAccount().run(OUTSIDE);
  for (const account of accounts) model.run(renderSql(planAdminRoles(account)));
  return model;
}
