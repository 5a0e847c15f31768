// Runs a property over random pairs of definitions.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { compile } from '../../src/compile.ts';
import { planChange } from '../../src/plan/index.ts';
import { definitionsOf, filesOf } from '../generators/definitions/index.js';
import { Pairs } from '../generators/pairs.js';
import { write } from './cli.js';
import { errorsIn, NOTHING, planFor, play, prepared } from './deploy.js';
import { seedOfThisTest } from './property.js';

const PAIRS = Number(process.env.SFENV_TEST_RUNS ?? 150);

/** The Account of these files: a project, or a rules.yaml with what it names. */
export async function accountOfFiles(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'sfenv definitions '));
  try {
    write(cwd, files);
    const { account, findings } = await compile(
      { file: files['rules.yaml'] ? 'rules.yaml' : '.', cwd },
      { env: 'DEV' },
    );
    expect(errorsIn(findings)).toEqual([]);
    return account;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export const pairsOfDefinitions = ({ without = [], always = [] } = {}) =>
  new Pairs(without, ['tables', ...always], definitionsOf);

/** sfenv refuses the change for what cannot be done in place, or says that Snowflake will. */
const isOutsideThePromise = ({ code, message }) =>
  code === 'cannot-replace' ||
  /stays otherwise$|stays as it was, and would stop working|whose DROP is a comment$/.test(message);

/** As `forAllPairs`. Each version also has its `statements` and its `tables`. */
export async function forAllDefinitions(holds, features = {}) {
  let shown = '';
  const property = fc.asyncProperty(pairsOfDefinitions(features), async ({ a, b }) => {
    const plans = [];
    const deploy = (version) =>
      play(prepared(version.account, a.account, b.account), planFor(NOTHING, version.account));
    const delta = (options) => {
      fc.pre(!planChange(a.account, b.account, options).findings.some(isOutsideThePromise));
      plans.push(planFor(a.account, b.account, options));
      return plans.at(-1);
    };
    try {
      for (const version of [a, b]) version.account = await accountOfFiles(filesOf(version, [version.statements]));
      await holds({ a, b, deploy, delta });
    } catch (error) {
      const scripts = plans.map(({ script }) => script).join('\n-- Then:\n');
      if (!fc.PreconditionFailure.isFailure(error))
        shown = `A:\n${a.statements.join(';\n')}\n\nB:\n${b.statements.join(';\n')}\n\n${scripts}`;
      throw error;
    }
  });
  const numRuns = Math.ceil(PAIRS * (features.share ?? 1));
  const { failed, errorInstance } = await fc.check(property, { numRuns, seed: seedOfThisTest(), maxSkipsPerRun: 1 });
  if (!failed) return;
  if (!errorInstance) throw new Error('too many of the generated pairs are outside what the property is about');
  errorInstance.message += `\n${shown}`;
  throw errorInstance;
}
