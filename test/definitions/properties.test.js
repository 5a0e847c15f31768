// What holds for any two versions of a set of definitions, on the account model.
import { expect, test } from 'vitest';
import { renderDcm } from '../../src/output/dcm.ts';
import { filesOf, respelt } from '../generators/definitions/index.js';
import { accountOfFiles, forAllDefinitions } from '../support/definitions.js';
import { NOTHING, planFor, play, prepared, withSteps } from '../support/deploy.js';
import { expectSame } from '../support/invariants.js';

const has = ({ steps }, hazard) => steps.some(({ hazards }) => hazards.includes(hazard));

/** Each wave backwards, which swaps every two steps that the plan calls independent. */
const backwards = (plan) =>
  withSteps(
    plan,
    plan.steps.toReversed().toSorted((x, y) => x.wave - y.wave),
  );

test('a full script leaves no view broken, and each of its waves can run backwards', () =>
  forAllDefinitions(({ a, b, deploy }) => {
    const model = deploy(a);
    expect(model.broken()).toEqual([]);
    expectSame(
      play(prepared(a.account, b.account), backwards(planFor(NOTHING, a.account))).describe(),
      model.describe(),
    );
  }));

test('with every DROP live, the delta arrives at B, unless it says what it leaves undone', () =>
  forAllDefinitions(({ a, b, deploy, delta }) => {
    const plan = delta({ drop: 'all' });
    const [start, wanted] = [deploy(a), deploy(b).describe()];
    const end = play(start.clone(), plan);
    expectSame(play(start, backwards(plan)).describe(), end.describe());
    if (has(plan, 'needs-recreate')) return;
    expect(end.broken()).toEqual([]);
    expectSame(end.describe(), wanted);
  }));

const tableNamed = (model, { home, last }) =>
  model.objects('TABLE').find(({ parent, name }) => `D.${parent.name}` === home && name === last.replaceAll('"', ''));

/** By the generator's own label for a column, the model's id for its data. */
function dataOf(model, { tables }) {
  const idOf = (table, name) =>
    tableNamed(model, table).columns.find((each) => each.name === name.replaceAll('"', '')).id;
  return new Map(tables.flatMap((table) => table.columns.map(({ id, name }) => [id, idOf(table, name)])));
}

test.each(['non-local', 'all'])('under --drop %s, a column that both versions have keeps its data', (drop) =>
  forAllDefinitions(
    ({ a, b, deploy, delta }) => {
      const model = deploy(a);
      const before = dataOf(model, a);
      const after = dataOf(play(model, delta({ drop })), b);
      expect([...before].filter(([column, id]) => after.has(column) && after.get(column) !== id)).toEqual([]);
    },
    { share: 0.5 },
  ),
);

const HOLD_DATA = ['TABLE', 'DYNAMIC TABLE', 'STREAM', 'PIPE', 'SEQUENCE'];

test('by default nothing that holds data is lost, and no view that B defines is left broken', () =>
  forAllDefinitions(({ a, b, deploy, delta }) => {
    const model = deploy(a);
    const data = () => [
      ...model.objects().flatMap(({ type, id }) => (HOLD_DATA.includes(type) ? id : [])),
      ...model.objects('TABLE').flatMap(({ columns = [] }) => columns.map(({ id }) => id)),
    ];
    const before = data();
    const plan = delta();
    play(model, plan);
    expect(data()).toEqual(expect.arrayContaining(before));
    const defined = deploy(b).describe().join('\n');
    if (!has(plan, 'needs-recreate')) expect(model.broken().filter((view) => defined.includes(`${view} `))).toEqual([]);
  }));

test.each(['non-local', 'all'])(
  'under --drop %s the rollback runs, and returns to A unless a step said otherwise',
  (drop) =>
    forAllDefinitions(({ a, deploy, delta }) => {
      const model = deploy(a);
      const atFirst = model.describe();
      const plans = [delta({ drop }), delta({ drop, rollback: true })];
      for (const plan of plans) play(model, plan);
      if (plans.some((plan) => has(plan, 'needs-recreate') || has(plan, 'irreversible'))) return;
      // What the rollback may not drop stays.
      const leaves = plans[1].steps.some(({ commented }) => commented);
      const now = model.describe();
      expectSame(leaves ? now.filter((line) => atFirst.includes(line)) : now, atFirst);
    }),
);

/** From each column that has a mask, and each table with a row access policy, to that policy. */
function protections(model) {
  const relations = model.objects().filter(({ columns }) => columns);
  const masks = relations.flatMap(({ columns }) => columns.map(({ id, maskingPolicy }) => [id, maskingPolicy]));
  const filters = relations.map(({ id, rowAccessPolicy }) => [id, rowAccessPolicy]);
  return new Map([...masks, ...filters].filter(([, policy]) => policy).map(([id, policy]) => [id, policy.id]));
}

test('after every statement, what both versions protect has its old policy or its new one', () =>
  forAllDefinitions(
    ({ a, deploy, delta }) => {
      const plan = delta({ drop: 'all' });
      const model = deploy(a);
      const [atStart, atEnd] = [protections(model), protections(play(model.clone(), plan))];
      const steady = [...atStart.keys()].filter((id) => atEnd.has(id));
      model.run(plan.script, (text) => {
        const now = protections(model);
        expect(
          steady.filter((id) => ![atStart.get(id), atEnd.get(id)].includes(now.get(id))),
          text,
        ).toEqual([]);
      });
    },
    { always: ['masks', 'row access', 'views'], share: 0.5 },
  ));

test('another spelling, order and split into files gives no SQL', () =>
  forAllDefinitions(
    async ({ a }) => {
      const statements = a.statements.map(respelt).toReversed();
      const parts = [0, 1, 2].map((part) => statements.filter((_, index) => index % 3 === part));
      const other = await accountOfFiles(filesOf(a, parts));
      expect(planFor(a.account, other, { drop: 'all' }).script).toBe('');
    },
    { share: 0.5 },
  ));

test('the project that convert --to-dcm writes reads back to the same objects and grants', () =>
  forAllDefinitions(
    async ({ a }) => {
      const project = await accountOfFiles(Object.fromEntries(renderDcm([a.account])));
      // One role does it all in a project, so only the admin roles may differ.
      expect(planFor({ ...a.account, admins: project.admins }, project, { drop: 'all' }).script).toBe('');
    },
    { share: 0.5 },
  ));
