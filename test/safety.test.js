import { expect, test } from 'vitest';
import { accountOf, NOTHING, scriptFor } from './support/deploy.js';
import { expectSame, idleStatements, interruptions } from './support/invariants.js';
import { forAllPairs } from './support/property.js';
import { respelt } from './support/worlds.js';

const holdsData = ({ type, share }) => ['DATABASE', 'SCHEMA', 'TABLE', 'STAGE', 'TAG', 'USER'].includes(type) && !share;

test.each(['non-local', 'none'])(
  "--drop %s drops no data, leaves every user exactly B's access, and can be rolled back",
  (drop) =>
    forAllPairs(({ a, b, deploy, delta }) => {
      const account = deploy(a).populate(a.dbadm);
      const [data, access] = [account.objects().filter(holdsData), account.access()];
      account.run(delta({ drop }));
      const surviving = new Set(account.objects());
      expect(data.filter((object) => !surviving.has(object)).map(({ name }) => name)).toEqual([]);
      expectSame(account.clone().populate(b.dbadm).access(), deploy(b).populate(b.dbadm).access());
      expectSame(account.run(delta({ drop, rollback: true })).access(), access);
    }),
);

test('a commented DROP works once its dashes are removed', () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    // What cannot change in place is left for --drop all, as its comment says.
    const script = delta({ drop: 'none' }).replace(/(?<!plan again with .*\n)^-- DROP /gm, 'DROP ');
    const names = (account) => account.describe().filter((line) => line.includes(' is owned by '));
    expectSame(names(deploy(a).run(script)), names(deploy(b)));
  }));

test('after every statement, each user still holds what both A and B give', () =>
  forAllPairs(({ a, deploy, delta }) => {
    expect(interruptions(deploy(a).populate(a.dbadm), delta({ drop: 'all' }))).toEqual([]);
  }));

test('A against itself, respelt and reordered, is empty, and gives the same bytes', () =>
  forAllPairs(async ({ a }) => {
    const twin = await accountOf(JSON.stringify(respelt(a.rules)));
    expect(scriptFor(a.account, a.account, { drop: 'all' })).toBe('');
    expect(scriptFor(a.account, twin, { drop: 'all' })).toBe('');
    expect(scriptFor(NOTHING, twin)).toBe(scriptFor(NOTHING, a.account));
  }));

test('the order of keys does not change a delta', () =>
  forAllPairs(async ({ a, b, delta }) => {
    const [older, newer] = [await accountOf(respelt(a.rules)), await accountOf(respelt(b.rules))];
    for (const drop of ['all', 'non-local']) expect(scriptFor(older, newer, { drop })).toBe(delta({ drop }));
  }));

test('no statement of a delta is idle', () =>
  forAllPairs(({ a, deploy, delta }) => {
    expect(idleStatements(deploy(a).populate(a.dbadm), delta({ drop: 'all' }))).toEqual([]);
  }));
