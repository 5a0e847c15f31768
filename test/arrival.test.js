import { expect, test } from 'vitest';
import { NOTHING, scriptFor } from './support/deploy.js';
import { expectRepeatable, expectSame } from './support/invariants.js';
import { forAllPairs } from './support/property.js';

test('the full script applies to an empty account, and again with no change', () =>
  forAllPairs(({ a, deploy }) => {
    expectRepeatable(deploy(a).populate(a.dbadm), scriptFor(NOTHING, a.account));
  }));

test('A and then the delta equals B, for tables made in between too', () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    const script = delta({ drop: 'all' });
    const account = deploy(a).populate(a.dbadm).run(script);
    expectSame(account.clone().populate(b.dbadm).describe(), deploy(b).populate(b.dbadm).describe());
    expectRepeatable(account, script);
  }));

test('the same with --only-future, which leaves existing tables nothing that B does not give', () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    const options = { drop: 'all', onlyFuture: true };
    const script = delta(options);
    expectSame(
      deploy(a, options).run(script).populate(b.dbadm).describe(),
      deploy(b, options).populate(b.dbadm).describe(),
    );
    const allowed = deploy(b).populate(b.dbadm).access();
    const left = deploy(a, options).populate(a.dbadm).run(script).access();
    expect([...left].filter((access) => !allowed.has(access))).toEqual([]);
  }));

test('the same when the admin roles change', () =>
  forAllPairs(
    ({ a, b, deploy, delta }) => {
      expectSame(
        deploy(a)
          .run(delta({ drop: 'all' }))
          .describe(),
        deploy(b).describe(),
      );
    },
    { steadyAdmins: false },
  ));

test.each([false, true])(
  'the rollback returns to A with the very same tables, if UNDROP forgets grants: %s',
  (forgets) =>
    forAllPairs(({ a, deploy, delta }) => {
      const account = deploy(a).populate(a.dbadm);
      const snapshot = () => [...account.describe(), ...account.objects('TABLE').map(({ id }) => `table ${id}`)];
      const before = snapshot();
      account.state.undropForgets = forgets;
      account.run(delta({ drop: 'all' })).run(delta({ drop: 'all', rollback: true }));
      expectSame(snapshot(), before);
    }),
);
