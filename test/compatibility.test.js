// What a release took and gave. Each folder of test/released has that commit's own files, and in outputs.jsonl what its
// program printed for them. Nothing there is ever edited: a difference here is a broken promise, or a corrected result.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { load, plan, RulesError, render } from '../src/index.ts';
import { ROOT, sfenv, statements } from './support/cli.js';

const RELEASED = join(ROOT, 'test/released');

/** A later release may add fields, notes and hazards, and order the steps in another way. */
function comparable({ steps, diagnostics, ...rest }) {
  const sorted = steps?.toSorted((x, y) => `${x.sql}${x.role}`.localeCompare(`${y.sql}${y.role}`));
  return {
    ...rest,
    ...(diagnostics && { errors: diagnostics.filter(({ severity }) => severity !== 'note').map(({ code }) => code) }),
    ...(sorted && { steps: sorted }),
  };
}

function withAtLeastItsHazards(output) {
  const steps = output.steps?.map((step) => ({ ...step, hazards: expect.arrayContaining(step.hazards) }));
  return steps ? { ...output, steps } : output;
}

describe.each(readdirSync(RELEASED))('the release %s', (commit) => {
  const cwd = join(RELEASED, commit);
  const runs = readFileSync(join(cwd, 'outputs.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);

  test.each(runs.map(({ args, output }) => [args, output]))('sfenv %s', async (args, output) => {
    const { status, stdout, stderr } = await sfenv(cwd, args);
    expect(status, stderr).toBe(0);
    expect(comparable(JSON.parse(stdout))).toMatchObject(withAtLeastItsHazards(comparable(output)));
  });

  test.each([
    ['sample.yaml --diff sample.yaml --exit-code', 0],
    ['changed.yaml --diff sample.yaml --exit-code', 4],
    ['changed.yaml --diff sample.yaml --fail-on cost', 3],
    ['changed.yaml --diff sample.yaml --drop all --max-drops 0', 3],
    ['sample.yaml -e PROD --only-future --strict', 0],
    ['missing.yaml', 1],
    ['sample.yaml --no-such-flag', 2],
  ])('sfenv %s exits with %i', async (args, status) => {
    expect((await sfenv(cwd, args)).status).toBe(status);
  });

  test("its sample is the old side of a delta to today's", async () => {
    const { status, stdout } = await sfenv(cwd, [join(ROOT, 'sample.yaml'), '--diff', 'sample.yaml']);
    expect(status).toBe(0);
    expect(statements(stdout).filter((line) => /^(CREATE|DROP) /.test(line))).toEqual([]);
  });

  test('its library calls give its steps', async () => {
    const options = { env: 'DEV', vars: {}, inputFormat: 'rules', createObjects: false, allowOutside: false };
    const from = await load(join(cwd, 'sample.yaml'), options);
    const rules = await load({ text: readFileSync(join(cwd, 'changed.yaml'), 'utf8'), name: 'changed.yaml' }, options);
    expect(rules).toEqual({ env: 'DEV', diagnostics: [] });

    const change = plan(rules, { from, drop: 'all', onlyFuture: false, rollback: true });
    const { steps } = runs.find(({ args }) => args.includes('--rollback')).output;
    const fields = ({ action, kind, name, role, sql, commented, hazards }) => ({
      action,
      kind,
      name,
      role,
      sql,
      commented,
      hazards,
    });
    expect(comparable({ steps: change.steps })).toMatchObject(
      withAtLeastItsHazards(comparable({ steps: steps.map(fields) })),
    );
    expect(statements(render(change, { secrets: {} }))).toEqual(
      expect.arrayContaining(steps.map(({ sql }) => `${sql};`)),
    );
    await expect(load({ text: 'rolls: {}' }).then(plan)).rejects.toThrow(RulesError);
  });
});
