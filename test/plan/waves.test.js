// The other properties show that a script arrives in its own order. These show that its dependencies alone are enough: every
// order that they allow ends in the very same account.
import { createHash } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { rules as benchmarkRules, permifrost } from '../../scripts/benchmark/accounts.js';
import { ReadySteps } from '../../src/plan/order/ready.ts';
import { ALL_SECURITY } from '../generators/focus.js';
import { settle } from '../support/arrival.js';
import { folder, sfenv } from '../support/cli.js';
import { accountOf, followWarnings, NOTHING, planFor, play, prepared, withSteps } from '../support/deploy.js';
import { expectSame, interruptions } from '../support/invariants.js';
import { forAllPairs } from '../support/property.js';

/** Stands in for chance. It follows from the text, so that a failure can be shrunk and replayed. */
const lot = (text) => createHash('sha256').update(text).digest().readUInt32BE();

function byWaves(plan, rank) {
  const ranked = plan.steps.map((step, index) => ({ step, rank: rank(step, index) }));
  ranked.sort((x, y) => x.step.wave - y.step.wave || x.rank - y.rank);
  return withSteps(
    plan,
    ranked.map(({ step }) => step),
  );
}

/** Plans with the sections switched off: the next step is always the one that became ready last, or one drawn by lot. */
function withoutSections(makePlan) {
  const ready = [];
  const add = vi.spyOn(ReadySteps.prototype, 'add').mockImplementation((node, draft) => ready.push({ node, draft }));
  const take = vi.spyOn(ReadySteps.prototype, 'take').mockImplementation(() => {
    const drawn = lot(`${ready.length} ${ready.at(-1)?.draft.work.sql}`);
    const next = drawn % 4 === 0 ? ready.splice((drawn >>> 2) % ready.length, 1)[0] : ready.pop();
    return next?.node;
  });
  try {
    return makePlan();
  } finally {
    add.mockRestore();
    take.mockRestore();
  }
}

/** Each wave backwards, which swaps every two steps of a wave; each wave shuffled; and with no regard for waves or sections. */
function otherOrders(plan, makePlan) {
  return [byWaves(plan, (_, index) => -index), byWaves(plan, ({ sql }) => lot(sql)), withoutSections(makePlan)];
}

function expectSameInEveryOrder(start, makePlan) {
  const plan = makePlan();
  const end = play(start.clone(), plan);
  for (const other of otherOrders(plan, makePlan)) {
    try {
      expectSame(play(start.clone(), other).describe(), end.describe());
    } catch (error) {
      error.message += `\nIn this order:\n${other.script}`;
      throw error;
    }
  }
  return end;
}

describe('in any order that its dependencies allow', () => {
  test('a full script makes the same account', () =>
    forAllPairs(({ a, b, deploy }) => {
      deploy(a);
      expectSameInEveryOrder(prepared(a.account, b.account), () => planFor(NOTHING, a.account));
    }));

  test.each([
    ['all', 'as usual', { without: ['changing admins'] }],
    ['non-local', 'as usual', { without: ['changing admins'], share: 0.5 }],
    ['all', 'with other admin roles', { always: ['changing admins'], share: 0.3 }],
    ['all', 'with every security object', { ...ALL_SECURITY, share: 0.1 }],
  ])('a delta and its rollback arrive: --drop %s, %s', (drop, _, features) =>
    forAllPairs(({ a, deploy, delta }) => {
      // Tables stay with the admin role that made them.
      const start = features.always ? deploy(a) : settle(deploy(a), a);
      const between = expectSameInEveryOrder(start, () => delta({ drop }));
      expectSameInEveryOrder(between, () => delta({ drop, rollback: true }));
    }, features),
  );

  test('after every statement, each user still holds what both A and B give', () =>
    forAllPairs(
      ({ a, deploy, delta }) => {
        const start = settle(deploy(a), a);
        const makePlan = () => delta({ drop: 'all' });
        for (const plan of otherOrders(makePlan(), makePlan))
          expect(interruptions(followWarnings(start.clone(), plan), plan.script, { interleaved: true })).toEqual([]);
      },
      { share: 0.5 },
    ));
});

const wavesIn = ({ steps }) => Math.max(...steps.map(({ wave }) => wave));

test("a first deployment of the benchmark's accounts takes as many waves at any size", async () => {
  const wavesOf = async (text) => wavesIn(planFor(NOTHING, await accountOf(text)));
  // Databases; schemas and secadm's way in; database roles; memberships; privileges and ON FUTURE; ON ALL.
  expect([await wavesOf(benchmarkRules(0.1)), await wavesOf(benchmarkRules(0.5))]).toEqual([6, 6]);
  // A spec makes nothing: all its grants but ON ALL, and then those.
  expect([await wavesOf(permifrost(0.1)), await wavesOf(permifrost(0.5))]).toEqual([2, 2]);
});

describe('in the JSON plan', () => {
  const wavesBySql = async (rules, args = '') => {
    const { stdout } = await sfenv(folder({ 'r.yaml': rules }), `r.yaml --format json ${args}`);
    return JSON.parse(stdout).steps.map(({ wave, sql }) => `${wave} ${sql}`);
  };

  test('steps that need nothing of each other share a wave', async () => {
    expect(await wavesBySql('warehouses: {W: {}}\nroles: {R: {}}\nusers: {U: {roles: [R]}}')).toEqual([
      '1 CREATE WAREHOUSE IF NOT EXISTS W',
      '1 CREATE ROLE IF NOT EXISTS R',
      '1 CREATE USER IF NOT EXISTS U',
      '2 GRANT ROLE R TO ROLE SYSADMIN',
      '2 GRANT ROLE R TO USER U',
    ]);
  });

  test('each statement of an sql entry has a wave to itself', async () => {
    expect(
      await wavesBySql('warehouses: {W: {}}\nsql: {a: {up: CALL D.S.A(); CALL D.S.B()}, b: {up: CALL D.S.C()}}'),
    ).toEqual(['1 CREATE WAREHOUSE IF NOT EXISTS W', '2 CALL D.S.A()', '3 CALL D.S.B()', '4 CALL D.S.C()']);
  });

  test('a filtered plan counts its waves from 1', async () => {
    const rules = 'roles: {R: {}}\nusers: {U: {create: false, roles: [R]}}';
    expect(await wavesBySql(rules, '--user U')).toEqual(['1 GRANT ROLE R TO USER U']);
  });

  test('--admin-roles has waves too', async () => {
    expect(await wavesBySql('config: {dbadm: BUILDER}\nwarehouses: {W: {}}', '--admin-roles')).toEqual([
      '1 CREATE ROLE IF NOT EXISTS BUILDER',
      '2 GRANT ROLE BUILDER TO ROLE SYSADMIN',
      '2 GRANT CREATE WAREHOUSE ON ACCOUNT TO ROLE BUILDER',
    ]);
  });
});
