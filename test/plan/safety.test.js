import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderRules } from '../../src/output/rules-text/index.ts';
import { respelt } from '../generators/pairs.js';
import { sqlName } from '../model/account.js';
import { hierarchy, label, lookUp } from '../model/state.js';
import { runFullScript, settle } from '../support/arrival.js';
import { accountOf, followWarnings, NOTHING, play, scriptFor } from '../support/deploy.js';
import { expectSame, idleStatements, interruptions } from '../support/invariants.js';
import { forAllPairs, shareFor } from '../support/property.js';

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

// With these, an account rightly keeps something of its past. arrival.test.js says exactly what.
const KEEPS_ITS_PAST = ['never drop', 'create only', 'keep ownership', 'changing makers', 'create options', 'clones'];
const FORGETFUL = { without: [...KEEPS_ITS_PAST, 'lone grants', 'unrepeated futures', 'overlapping singles', 'sql'] };

test.each(['non-local', 'none'])('--drop %s drops no data', (drop) =>
  forAllPairs(
    ({ a, deploy, delta }) => {
      const account = deploy(a).populate(a.dbadm);
      const data = account.objects().filter((object) => holdsData(object) && label(object) !== 'TABLE GOV.T.LOG');
      const surviving = new Set(play(account, delta({ drop })).objects());
      expect(data.filter((object) => !surviving.has(object)).map(label)).toEqual([]);
    },
    { share: shareFor(drop) },
  ),
);

test('not even --drop all drops or replaces what says never_drop, unless it warns that a container takes it along', () =>
  forAllPairs(({ a, deploy, delta }) => {
    const account = deploy(a);
    const guarded = [...a.account.objects.values()].filter(
      ({ neverDropped, kind }) => neverDropped && kind !== 'database role',
    );
    const objects = guarded.flatMap(({ ref }) => lookUp(account.state, ref.type, ref.path) ?? []);
    const plan = delta({ drop: 'all' });
    const surviving = new Set(play(account, plan).objects());
    const isWarnedOf = plan.findings.some(({ code }) => code === 'goes-with-container');
    expect(
      objects.filter((object) => !surviving.has(object) && !(isWarnedOf && object.parent.parent)).map(label),
    ).toEqual([]);
  }));

test.each(['non-local', 'none'])("--drop %s leaves every user exactly B's access, and can be rolled back", (drop) =>
  forAllPairs(
    ({ a, b, deploy, delta }) => {
      const account = deploy(a).populate(a.dbadm);
      const start = account.clone();
      const plan = delta({ drop });
      // A stage that cannot change its location in place keeps the privileges of the sort that it is.
      fc.pre(!plan.findings.some(({ code, message }) => code === 'needs-recreate' && message.startsWith('stage')));
      const rollback = delta({ drop, rollback: true });
      // Nothing takes an inherited grant off one object that is left behind, and the plan says so.
      fc.pre(
        ![plan, rollback].some(({ findings }) => findings.some(({ message }) => message.endsWith('is inherited'))),
      );
      play(account, plan);
      const wanted = deploy(b).populate(b.dbadm);
      expectSame(usable(account.clone().populate(b.dbadm), wanted), wanted.access());
      expectSame(usable(play(account, rollback), start), start.access());
    },
    { ...FORGETFUL, share: shareFor(drop) },
  ),
);

test('what the entries of both versions make is never dropped, whatever their names, unless its schema is made anew', () =>
  forAllPairs(
    ({ a, b, deploy, delta }) => {
      const account = deploy(a);
      const wanted = new Set(deploy(b).objects().map(label));
      const madeByEntry = /^(TABLE TOOLS.LOGS.LINES|NETWORK RULE TOOLS.NET.OFFICE|INTEGRATION TOOLS_LAKE)$/;
      const inBoth = account.objects().filter((object) => madeByEntry.test(label(object)) && wanted.has(label(object)));
      const surviving = new Set(play(account, delta({ drop: 'all' })).objects());
      expect(inBoth.filter((object) => !surviving.has(object)).map(label)).toEqual([]);
    },
    { always: ['sql'], without: ['recreates', 'admin grants'], share: 0.3 },
  ));

test('a commented DROP works once its dashes are removed', () =>
  forAllPairs(({ a, b, deploy, delta }) => {
    const plan = delta({ drop: 'none' });
    // What cannot change in place is left for another plan, as its comment says.
    const script = plan.script.replace(/(?<!cannot change in place.*\n)^-- (?=.*;$)/gm, '');
    const names = (account) => account.describe().filter((line) => line.includes(' is owned by '));
    expectSame(names(play(deploy(a), { ...plan, script })), names(deploy(b)));
  }, FORGETFUL));

test('after every statement, each user still holds what both A and B give', () =>
  forAllPairs(({ a, deploy, delta }) => {
    const plan = delta({ drop: 'all' });
    expect(interruptions(followWarnings(settle(deploy(a), a), plan), plan.script)).toEqual([]);
  }));

/** An account role, other than an admin role, that could make a table there. */
function tableMaker(account, schema) {
  const mayCreate = schema.grants.filter(({ privilege }) => privilege === 'CREATE TABLE').map(({ grantee }) => grantee);
  return account
    .objects('ROLE')
    .filter(({ name }) => /^(ANALYST|GROUP|THIRD|Dev|OPS|ROLES)/i.test(name))
    .find((role) => [schema.owner, ...mayCreate].some((each) => hierarchy(account.state, role).has(each)));
}

test.each(['non-local', 'all'])('--drop %s leaves the grants on tables that a role made, even a removed one', (drop) =>
  forAllPairs(
    ({ a, b, deploy, delta }) => {
      const account = deploy(a);
      runFullScript(
        account.populate((schema) => tableMaker(account, schema), ['TABLE']),
        a,
      );
      const onTables = () => account.describe().filter((line) => /^TABLE .*A_TABLE gives /.test(line));
      play(account, delta({ drop }));
      const reached = onTables();
      // B's own script could not know who made them, so this runs as a role that manages grants.
      account.run(
        `USE ROLE SECURITYADMIN; ${
          scriptFor(NOTHING, b.account, { onlyFuture: false })
            .match(/^GRANT .* ON ALL TABLES .* TO (DATABASE )?ROLE .*/gm)
            ?.join('\n') ?? ''
        }`,
      );
      expectSame(reached, onTables());
    },
    { without: [...FORGETFUL.without, 'admin grants', 'recreates'] },
  ),
);

test('A against itself, respelt and reordered, is empty, and gives the same bytes', () =>
  forAllPairs(async ({ a }) => {
    const twin = await accountOf(respelt(a.rules));
    const script = (older, newer) => scriptFor(older, newer, { drop: 'all' });
    expect(script(a.account, a.account)).toBe('');
    expect(script(a.account, twin)).toBe('');
    expect(script(NOTHING, twin)).toBe(script(NOTHING, a.account));
  }));

test('the order of keys does not change a delta', () =>
  forAllPairs(async ({ a, b, delta }) => {
    const [older, newer] = [await accountOf(respelt(a.rules)), await accountOf(respelt(b.rules))];
    for (const drop of ['all', 'non-local'])
      expect(scriptFor(older, newer, { drop, onlyFuture: false })).toBe(delta({ drop }).script);
  }));

test('no statement of a delta is idle', () =>
  forAllPairs(
    ({ a, deploy, delta }) => {
      // A database can hold schemas that the rules do not know of, which only a database-wide grant reaches.
      const account = deploy(a);
      for (const database of account
        .objects('DATABASE')
        .filter(({ owner, share }) => owner.name === a.dbadm && !share)) {
        account.run(`USE ROLE ${a.dbadm}; CREATE SCHEMA ${sqlName(database)}.UNDECLARED;`);
      }
      const plan = delta({ drop: 'all' });
      expect(idleStatements(followWarnings(settle(account, a), plan), plan)).toEqual([]);
    },
    {
      without: [
        'lone grants',
        'overlapping singles',
        'clones',
        'changing makers',
        'create options',
        'only future',
        'sql',
      ],
    },
  ));

test('the rules that convert writes compile to the same account', () =>
  forAllPairs(async ({ a }) => {
    const converted = await accountOf(renderRules(a.account, 'Converted.'));
    expect(scriptFor(NOTHING, converted)).toBe(scriptFor(NOTHING, a.account));
    expect(scriptFor(a.account, converted, { drop: 'all' })).toBe('');
  }));
