import { expect, test } from 'vitest';
import { renderRules } from '../src/output/rules-text/index.ts';
import { respelt } from './generators/pairs.js';
import { sqlName } from './model/account.js';
import { label } from './model/state.js';
import { accountOf, NOTHING, scriptFor } from './support/deploy.js';
import { expectSame, idleStatements, interruptions } from './support/invariants.js';
import { forAllPairs } from './support/property.js';

const holdsData = ({ type, share }) => ['DATABASE', 'SCHEMA', 'TABLE', 'STAGE', 'TAG', 'USER'].includes(type) && !share;

/** A database-wide grant still reaches what is in a schema left behind, but without USAGE on the schema it is of no use. */
function usable(account, reference) {
  const known = new Set(reference.objects('SCHEMA').map(label));
  const leftBehind = (object) => object?.type === 'SCHEMA' && !known.has(label(object));
  const access = account.access((object) => (leftBehind(object.parent) ? 'out of reach' : label(object)));
  const futures = account
    .objects('SCHEMA')
    .filter(leftBehind)
    .map((schema) => `|${label(schema)}|future `);
  return [...access].filter(
    (line) => !line.endsWith('|out of reach') && !futures.some((future) => line.includes(future)),
  );
}

test.each(['non-local', 'none'])(
  "--drop %s drops no data, leaves every user exactly B's access, and can be rolled back",
  (drop) =>
    forAllPairs(({ a, b, deploy, delta }) => {
      const account = deploy(a).populate(a.dbadm);
      const [data, start] = [account.objects().filter(holdsData), account.clone()];
      account.run(delta({ drop }));
      const surviving = new Set(account.objects());
      expect(data.filter((object) => !surviving.has(object)).map(({ name }) => name)).toEqual([]);
      const wanted = deploy(b).populate(b.dbadm);
      expectSame(usable(account.clone().populate(b.dbadm), wanted), wanted.access());
      expectSame(usable(account.run(delta({ drop, rollback: true })), start), start.access());
    }),
);

test('a commented DROP works once its dashes are removed', () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    // What cannot change in place is left for --drop all, as its comment says.
    const script = delta({ drop: 'none' }).replace(/(?<!plan again with .*\n)^-- (?=.*;$)/gm, '');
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
    // A database can hold schemas that the rules do not know of, which only a database-wide grant reaches.
    const account = deploy(a);
    for (const database of account.objects('DATABASE').filter(({ owner, share }) => owner.name === a.dbadm && !share)) {
      account.run(`USE ROLE ${a.dbadm}; CREATE SCHEMA ${sqlName(database)}.UNDECLARED;`);
    }
    expect(idleStatements(account.populate(a.dbadm), delta({ drop: 'all' }))).toEqual([]);
  }));

test('the rules that convert writes compile to the same account', () =>
  forAllPairs(async ({ a }) => {
    const converted = await accountOf(renderRules(a.account, 'Converted.'));
    expect(scriptFor(NOTHING, converted)).toBe(scriptFor(NOTHING, a.account));
    expect(scriptFor(a.account, converted, { drop: 'all' })).toBe('');
  }));
