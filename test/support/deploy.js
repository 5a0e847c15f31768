import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { compile } from '../../src/compile.ts';
import { KINDS } from '../../src/kinds/registry.ts';
import { renderSql } from '../../src/output/sql.ts';
import { planAdminRoles } from '../../src/plan/admin-roles.ts';
import { planChange } from '../../src/plan/index.ts';
import { givenTo, OUTSIDE, THEIR_PATTERNS } from '../generators/outside.js';
import { rulesText } from '../generators/pairs.js';
import { installApplication, ModelAccount } from '../model/account.js';
import { place } from '../model/ddl.js';
import { addObject, find, homeOf, lookUp } from '../model/state.js';

/** Where the member files of generated rules are. */
export const EXPORTS = fileURLToPath(new URL('../generators/exports', import.meta.url));

export const errorsIn = (findings) =>
  findings.filter(({ severity }) => severity === 'error').map(({ message }) => message);

export function compiled(rules) {
  const content = typeof rules === 'string' ? rules : rulesText(rules);
  return compile({ file: 'rules.yaml', content, cwd: EXPORTS }, { env: 'DEV' });
}

export async function accountOf(rules) {
  const { account, findings } = await compiled(rules);
  expect(errorsIn(findings)).toEqual([]);
  return account;
}

export const NOTHING = await accountOf('');

const fullPlans = new WeakMap();

/** The plan, with its `script`. A property deploys one version many times, so its full script is planned once. */
export function planFor(older, newer, options = {}) {
  if (older !== NOTHING) return freshPlan(older, newer, options);
  const known = fullPlans.get(newer) ?? new Map();
  const key = JSON.stringify(options);
  if (!known.has(key)) fullPlans.set(newer, known.set(key, freshPlan(older, newer, options)));
  return known.get(key);
}

function freshPlan(older, newer, options) {
  const plan = planChange(older, newer, options);
  const errors = errorsIn(plan.findings);
  if (errors.length > 0) throw new Error(`there is no plan: ${errors.join('; ')}`);
  return withSteps(plan, plan.steps);
}

/** The plan with these steps, and their `script`. */
export function withSteps(plan, steps) {
  return { ...plan, steps, script: renderSql({ ...plan, steps }, (variable) => `'value of ${variable}'`) };
}

export function scriptFor(older, newer, options) {
  return planFor(older, newer, options).script;
}

/** A plan that warns of another owner asks for a user who holds that role beside the admin roles. */
export function followWarnings(model, plan) {
  const admins = Object.values(plan.after.admins ?? {}).map(({ name }) => name);
  const isWarned = plan.findings.some(({ code }) => code === 'other-owner');
  const owners = plan.steps.map(({ role }) => role).filter((role) => isWarned && !admins.includes(role));
  model.state.withSecondaryRoles = owners.map((role) => role.replace(/^"(.*)"$/, '$1').replaceAll('""', '"'));
  return model;
}

export function play(model, plan) {
  return followWarnings(model, plan).run(plan.script);
}

const AS_MADE = {
  // A size that every type of warehouse has.
  warehouse: { props: { WAREHOUSE_SIZE: 'LARGE' } },
  'compute pool': { props: { MIN_NODES: '1', MAX_NODES: '1', INSTANCE_FAMILY: 'CPU_X64_XS' } },
  import: { share: 'ORG.ACCT.PRICES' },
};

const PATTERNS = new ModelAccount().run(OUTSIDE).run(THEIR_PATTERNS).objects();

function asMade(state, kind) {
  const pattern = PATTERNS.find(({ name }) => name === kind.toUpperCase().replaceAll(' ', '_'));
  if (!pattern) return AS_MADE[kind] ?? {};
  const { props, sort, variant } = pattern;
  const rules = props.ALLOWED_NETWORK_RULES && [find(state, 'NETWORK RULE', ['GOV', 'T', 'WAY_OUT'])];
  return { sort, variant, props: { ...props, ...(rules && { ALLOWED_NETWORK_RULES: rules }) } };
}

/** Makes what `accounts` say is made elsewhere, unless `deployed` makes it. An admin role owns what some version alters. */
function makeTheirs({ state }, deployed, accounts) {
  const theirs = accounts
    .flatMap(({ objects }) => [...objects.values()])
    .filter(
      ({ control, ref }) =>
        (control === 'none' || control === 'alter') && deployed.objects.get(ref.key)?.control !== 'full',
    )
    .sort((x, y) => x.ref.path.length - y.ref.path.length);
  for (const { kind, ref } of theirs) {
    const parent = homeOf(state, ref.type, ref.path);
    if (!parent || lookUp(state, ref.type, ref.path)) continue;
    const altered = accounts.some(({ objects }) => (objects.get(ref.key)?.control ?? 'none') !== 'none');
    const owner = find(state, 'ROLE', altered ? deployed.admins[KINDS[kind].duty].path : ['OUTSIDER']);
    const object = addObject(state, ref.type, ref.path.at(-1), undefined, owner);
    const { props, ...rest } = asMade(state, kind);
    place(state, Object.assign(object, { parent, ...rest, props: { ...object.props, ...props } }));
  }
}

/** An account that is ready for `deployed`: with what other people made, and the admin roles of all these rules. */
export function prepared(deployed, ...others) {
  const accounts = [deployed, ...others];
  const model = new ModelAccount().run(OUTSIDE);
  installApplication(model.state);
  for (const account of accounts) model.run(renderSql(planAdminRoles(account)) + givenTo(account.admins.dbadm.name));
  makeTheirs(model, deployed, accounts);
  return model;
}
