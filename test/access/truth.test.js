// The review and `access` are claims about an account. These hold them to the account model.
import { expect, test } from 'vitest';
import { breachesOf } from '../../src/access/assertions.ts';
import { Holdings } from '../../src/access/holdings.ts';
import { answer } from '../../src/access/query.ts';
import { Findings } from '../../src/model/diagnostic.ts';
import { changesOf, verdictOf } from '../../src/output/review.ts';
import { makeRef } from '../../src/snowflake/names.ts';
import { sqlName } from '../model/account.js';
import { label, pathOf } from '../model/state.js';
import { settle } from '../support/arrival.js';
import { play } from '../support/deploy.js';
import { abilityText, holdersIn, speaksOf } from '../support/holders.js';
import { expectSame } from '../support/invariants.js';
import { forAllPairs } from '../support/property.js';

// With these, a table has what it has by its past, which no rules tell. The docs say so, or a diagnostic does.
const BY_ITS_PAST = ['clones', 'lone grants', 'unrepeated futures', 'keep ownership', 'changing admins'];

const labelOf = ({ type, path }) => `${type} ${path.join('.')}`;
const isNoticed = ({ object }) => !/^(GOV|SEED)$/.test(pathOf(object)[0]) || !object.populated;

/** By name as it is now, so that what was renamed is the same and what was made anew is too. */
function activeAbilities(holders) {
  const byHolder = new Map();
  for (const [holder, { abilities, isDisabled, isAdmin }] of holders) {
    const active = isDisabled ? [] : abilities.filter(isNoticed);
    byHolder.set(label(holder), { isAdmin, abilities: new Map(active.map((each) => [abilityText(each), each])) });
  }
  return byHolder;
}

const NOBODY = { abilities: new Map() };

/** The abilities that `one` has beyond `other` and that no reported item speaks of, and the items that are not true. */
function mismatches(reported, one, other, alsoReported, isComparable) {
  const surplus = [...one.abilities].filter(([text]) => !other.abilities.has(text)).map(([, ability]) => ability);
  const unreported = surplus
    .filter(isComparable)
    .filter((ability) => ![...reported, ...alsoReported].some((item) => speaksOf(item, ability)));
  const isUntrue = (item) => {
    if (surplus.some((ability) => speaksOf(item, ability))) return false;
    // A grant on a whole database, or ON ALL, may add nothing to the few objects that the model has.
    const isNarrow = item.target.scope === 'object' || (item.target.scope === 'future' && item.target.ref.parent);
    return (
      isNarrow &&
      item.privilege !== 'ALL PRIVILEGES' &&
      [...other.abilities.values()].some(
        (ability) =>
          ability.privilege === item.privilege &&
          ability.option === Boolean(item.grantOption) &&
          speaksOf(item, ability),
      ) &&
      !(item.target.scope === 'future' && !/^(TABLE|VIEW)$/.test(item.target.type))
    );
  };
  return [
    ...unreported.map((ability) => `unreported: ${abilityText(ability)}`),
    ...reported.filter(isUntrue).map(({ privilege, target }) => `untrue: ${privilege} on ${target.key}`),
  ];
}

test.each(['all', 'non-local'])('the gains and losses are those of the model: --drop %s', (drop) =>
  forAllPairs(
    ({ a, b, deploy, delta }) => {
      const account = settle(deploy(a), a);
      const atStart = holdersIn(account);
      const plan = delta({ drop });
      const stillThere = new Set(play(account, plan).objects());
      const [before, after] = [activeAbilities(atStart), activeAbilities(holdersIn(account))];
      const { holders: changes } = changesOf(plan);
      const changeOf = new Map(changes.flatMap((change) => change.holders.map((holder) => [labelOf(holder), change])));
      const isWarnedOf = plan.findings.some(({ code }) => code === 'grants-swept' || code === 'needs-recreate');
      // Which of READ and USAGE a stage's ALL PRIVILEGES means follows from the stage.
      const remakesStage = plan.steps.some(
        ({ kind, action, subject }) => kind === 'stage' && action === 'create' && plan.before.objects.has(subject.key),
      );
      const runsSql = plan.steps.some(({ kind, commented }) => kind === 'sql' && !commented);
      if (runsSql) expect(verdictOf(plan)).not.toMatch(/^Nobody/);
      if (isWarnedOf || remakesStage || runsSql) return;

      // What a DROP takes along is the hazard `data-loss`, and no change of access.
      const isComparable = ({ object }) => !object.populated || stillThere.has(object);
      const [openBefore, openAfter] = [plan.before, b.account].map((rules) => new Holdings(rules).holders.map(labelOf));
      const open = [...openBefore, ...openAfter];
      const faults = [];
      for (const name of new Set([...before.keys(), ...after.keys()])) {
        const [had = NOBODY, has = NOBODY] = [before.get(name), after.get(name)];
        const isRole = name.includes('ROLE ');
        // What someone else's role has outside the rules, they cannot tell.
        const isHolder = !isRole || (openBefore.includes(name) && openAfter.includes(name));
        if (!isHolder || had.isAdmin || has.isAdmin) continue;
        const { gained = [], lost = [] } = changeOf.get(name) ?? {};
        // What PUBLIC gains is said of PUBLIC, and not of every role. Users that no rules name have only that.
        const ofPublic = isRole || !open.includes(name) ? changeOf.get('ROLE PUBLIC') : undefined;
        faults.push(
          ...mismatches([...gained], has, had, ofPublic?.gained ?? [], isComparable).map(
            (fault) => `${name}, gain ${fault}`,
          ),
          ...mismatches([...lost], had, has, ofPublic?.lost ?? [], isComparable).map(
            (fault) => `${name}, loss ${fault}`,
          ),
        );
      }
      expect(faults).toEqual([]);
    },
    { without: BY_ITS_PAST, share: 0.5 },
  ),
);

/** Each populated table with the model's holders, and those of them that can read it. */
function readersOfTables(account, rules) {
  const known = new Set(new Holdings(rules).holders.map(labelOf));
  const holders = [...holdersIn(account)].filter(([holder, { isAdmin }]) => !isAdmin && known.has(label(holder)));
  const tables = account.objects('TABLE').filter(({ populated }) => populated);
  return tables.map((table) => {
    const reads = ({ privilege, object, future }) => privilege === 'SELECT' && object === table && !future;
    return {
      table,
      judged: new Set(holders.map(([holder]) => label(holder))),
      readers: holders.filter(([, { abilities }]) => abilities.some(reads)).map(([holder]) => holder),
    };
  });
}

test('access names the users, shares and roles with unknown members that the model lets read a table', () =>
  forAllPairs(
    ({ a, deploy }) => {
      const holdings = new Holdings(a.account);
      for (const { table, judged, readers } of readersOfTables(settle(deploy(a), a), a.account)) {
        const question = { holders: [], on: [makeRef('TABLE', pathOf(table))], privileges: ['SELECT'] };
        const named = [...answer(holdings, question)]
          .filter(({ means }) => !means)
          .map(({ holder }) => labelOf(holder));
        expectSame(
          named.filter((name) => judged.has(name)),
          readers.map(label),
        );
      }
    },
    { share: 0.5 },
  ));

test('an assertion that nobody reads a table is broken by each of those readers', () =>
  forAllPairs(
    ({ a, deploy }) => {
      const at = { file: { name: 'test', text: '' }, offset: 0 };
      for (const { table, readers } of readersOfTables(settle(deploy(a), a), a.account).filter(
        (each) => each.readers[0],
      )) {
        const about = { on: [{ text: `table ${sqlName(table)}`, at }], privileges: [{ text: 'select', at }] };
        const assertion = { name: 'x', at, roles: [], neverTogether: [], never: [], must: [], only: [], ...about };
        const findings = new Findings();
        const broken = breachesOf(a.account, [assertion], findings).map(({ message }) => message.replaceAll('"', ''));
        expect(findings.list).toEqual([]);
        for (const reader of readers) {
          const start = `${reader.type.toLowerCase()} ${pathOf(reader).join('.').replaceAll('"', '')}`;
          expect(broken.filter((message) => message.startsWith(start))).not.toEqual([]);
        }
      }
    },
    { share: 0.2 },
  ));
