import { expect, test } from 'vitest';
import { Departure, expectArrival, fill, runFullScript, settle } from '../support/arrival.js';
import { play } from '../support/deploy.js';
import { expectRepeatable, expectSame } from '../support/invariants.js';
import { forAllPairs, shareFor } from '../support/property.js';

// Tables stay with the admin role that made them, so a change of admin roles has a property of its own.
const STEADY = { without: ['changing admins'] };

test('the full script applies to an empty account, and again with no change', () =>
  forAllPairs(({ a, deploy }) => {
    const model = deploy(a);
    const before = model.describe();
    expectSame(runFullScript(model, a).describe(), before);
  }));

test.each(['all', 'non-local', 'none'])(
  'A and then the delta equals B, for tables made in between too: --drop %s',
  (drop) =>
    forAllPairs(
      ({ a, b, deploy, delta }) => {
        const model = settle(deploy(a), a);
        const departures = [new Departure(model, a)];
        const plan = delta({ drop });
        expectArrival(play(model, plan), { departures, to: b, plans: [plan], deploy });
        expectRepeatable(model, plan.script);
      },
      { ...STEADY, share: shareFor(drop) },
    ),
);

test('the same when the admin roles change', () =>
  forAllPairs(
    ({ a, b, deploy, delta }) => {
      const model = deploy(a);
      const departures = [new Departure(model, a)];
      const plan = delta({ drop: 'all' });
      expectArrival(play(model, plan), { departures, to: b, plans: [plan], deploy, populated: false });
    },
    { always: ['changing admins'] },
  ));

test('with --only-future it gives at least what B does with that flag, and at most what B does without', () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    const options = { drop: 'all', onlyFuture: true };
    const plan = delta(options);
    const model = deploy(a, options);
    const departures = [new Departure(model, a)];
    const onlyFuture = (version) => deploy(version, options);
    expectArrival(play(model, plan), {
      departures,
      to: b,
      plans: [plan],
      deploy: onlyFuture,
      populated: false,
      mayExceed: true,
    });

    const busy = settle(deploy(a), a);
    const departure = new Departure(busy, a);
    expectArrival(play(busy, plan), { departures: [departure], to: b, plans: [plan], deploy, mayLack: true });
  }, STEADY));

test.each([
  ['all', false],
  ['all', true],
  ['non-local', false],
  ['none', false],
])(
  'the rollback returns to A with the very same tables: --drop %s, and if UNDROP forgets grants: %s',
  (drop, forgets) =>
    forAllPairs(
      ({ a, b, deploy, delta }) => {
        const model = settle(deploy(a), a);
        const tables = () => model.objects('TABLE').flatMap(({ populated, id }) => (populated ? id : []));
        const [start, before] = [new Departure(model, a), tables()];
        model.state.undropForgets = forgets;
        const plans = [delta({ drop }), delta({ drop, rollback: true })];
        const between = new Departure(play(model, plans[0]), b);
        expectArrival(play(model, plans[1]), { departures: [start, between], to: a, plans, deploy });
        const losesTables = plans.map(({ findings }) => findings.some(({ code }) => code === 'no-undrop'));
        if (drop === 'all' && losesTables[0]) expect(losesTables[1]).toBe(true);
        else expectSame(tables(), before);
      },
      { without: [...STEADY.without, ...(forgets ? ['clones'] : [])], share: shareFor(drop) },
    ),
);

test("the same under the file's own options, and turning only_future off gives what it had skipped", () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    const asWritten = { onlyFuture: undefined };
    const model = deploy(a, asWritten);
    if (a.account.options.onlyFuture) runFullScript(fill(model, a, { futuresFire: false }), a, asWritten);
    else settle(model, a);
    const departures = [new Departure(model, a)];
    const plan = delta(asWritten);
    const mayLack = b.account.options.onlyFuture === true;
    expectArrival(play(model, plan), { departures, to: b, plans: [plan], deploy, mayLack });
  }, STEADY));

test.each(['all', 'non-local', 'none'])('the rollback returns to A when the admin roles change: --drop %s', (drop) =>
  forAllPairs(
    ({ a, b, deploy, delta }) => {
      const model = deploy(a);
      const start = new Departure(model, a);
      const plans = [delta({ drop }), delta({ drop, rollback: true })];
      const between = new Departure(play(model, plans[0]), b);
      expectArrival(play(model, plans[1]), { departures: [start, between], to: a, plans, deploy, populated: false });
    },
    { always: ['changing admins'], share: 0.5 },
  ),
);
