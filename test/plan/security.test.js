// What must hold of policies, integrations and secrets besides the properties of all objects.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ALL_SECURITY, ATTACHMENTS } from '../generators/focus.js';
import { label } from '../model/state.js';
import { Departure, expectArrival } from '../support/arrival.js';
import { folder, ROOT, sfenv } from '../support/cli.js';
import { followWarnings, play } from '../support/deploy.js';
import { expectRepeatable } from '../support/invariants.js';
import { forAllPairs } from '../support/property.js';

test('with every sort of each kind, the delta arrives at B and its rollback at A', () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    const model = deploy(a);
    const departures = [new Departure(model, a)];
    const plans = [delta({ drop: 'all' }), delta({ drop: 'all', rollback: true })];
    expectArrival(play(model, plans[0]), { departures, to: b, plans: [plans[0]], deploy, populated: false });
    expectRepeatable(model, plans[0].script);
    departures.push(new Departure(model, b));
    expectArrival(play(model, plans[1]), { departures, to: a, plans, deploy, populated: false });
  }, ALL_SECURITY));

const NEVER_REPLACED = /^(INTEGRATION|EXTERNAL VOLUME|SECRET|NETWORK RULE|MASKING POLICY|ROW ACCESS POLICY)$/;

test('not even --drop all makes an integration, a volume, a secret, a rule or a data policy anew', () =>
  forAllPairs(
    ({ a, deploy, delta }) => {
      const model = deploy(a);
      const guarded = () => model.objects().filter(({ type }) => NEVER_REPLACED.test(type));
      const before = new Map(guarded().map((object) => [object, label(object)]));
      const after = new Set(play(model, delta({ drop: 'all' })).objects());
      const gone = new Set([...before].filter(([object]) => !after.has(object)).map(([, name]) => name));
      const madeAnew = guarded().filter((object) => !before.has(object) && gone.has(label(object)));
      expect(madeAnew.map(label)).toEqual([]);
    },
    { ...ALL_SECURITY, always: [...ALL_SECURITY.always, 'recreates'], share: 0.1 },
  ));

const POLICIES = ['AUTHENTICATION_POLICY', 'PASSWORD_POLICY', 'SESSION_POLICY', 'NETWORK_POLICY'];

/** From each guarded thing to its guard: a user's own policy or else the account's, and a tag's policy for each type. */
function guards(model) {
  const { root } = model.state;
  const ofUsers = [root, ...model.objects('USER')].flatMap(({ id, props }) =>
    POLICIES.map((policy) => [`${policy} of ${id}`, props[policy] ?? root.props[policy]]),
  );
  const ofTags = model
    .objects('TAG')
    .flatMap(({ id, props }) => (props.MASKING_POLICIES ?? []).map((each) => [`${each.props.RETURNS} of ${id}`, each]));
  return new Map([...ofUsers, ...ofTags].filter(([, guard]) => guard).map(([what, { id }]) => [what, id]));
}

test('after every statement, what both versions guard has its old policy or its new one', () =>
  forAllPairs(({ a, deploy, delta }) => {
    const plan = delta({ drop: 'all' });
    const model = followWarnings(deploy(a), plan);
    const [atStart, atEnd] = [guards(model), guards(model.clone().run(plan.script))];
    const steady = [...atStart.keys()].filter((what) => atEnd.has(what));
    model.run(plan.script, (text) => {
      const now = guards(model);
      const astray = steady.filter((what) => ![atStart.get(what), atEnd.get(what)].includes(now.get(what)));
      expect(astray, text).toEqual([]);
    });
  }, ATTACHMENTS));

const HARDENED = join(ROOT, 'examples/hardened');

test.each(['--format json', '--format markdown', 'check', 'access', 'graph', 'report', 'convert', 'snapshot-sql'])(
  "a secret's value is not in the output of %s",
  async (args) => {
    const { status, stdout, stderr } = await sfenv(HARDENED, `${args} rules.yaml`, {
      env: { VENDOR_TOKEN: 'hunter2' },
    });
    expect(status, stderr).toBe(0);
    expect(stdout + stderr).not.toContain('hunter2');
  },
);

test('nor does an error quote one that was written in the file', async () => {
  const stdin = 'databases: {D: {schemas: {S: {secrets: {X: {type: generic_string, secret_string: hunter2}}}}}}';
  const { status, stderr } = await sfenv(folder(), 'check -', { stdin });
  expect([status, stderr.includes('hunter2')]).toEqual([1, false]);
});

test("check notes a service that the account's policy shuts out", async () => {
  const stdin = readFileSync(join(HARDENED, 'rules.yaml'), 'utf8').replace(/ +authentication_policy: .*SERVICES\n/, '');
  expect((await sfenv(folder(), 'check -', { stdin })).stderr).toContain(
    'note[no-way-in]: user ETL cannot sign in, since authentication policy SECURITY.POLICIES.PEOPLE allows none of its methods (workload_identity)',
  );
});

test('under only_future, a switch to inherited grants is a gain of the tables that were passed over', async () => {
  const rules = (form) => `options: {only_future: true, bulk_grants: ${form}}
databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}}}}}}
roles: {F: {acc_roles: {D.S: R}}}
users: {U: {roles: [F]}}`;
  const { stdout } = await sfenv(folder({ a: rules('future'), b: rules('inherited') }), 'b --diff a --format markdown');
  expect(stdout).toContain('- **gains** SELECT on all tables in schema `D.S`');
});
