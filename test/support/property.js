import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect } from 'vitest';
import { stringify } from 'yaml';
import { Pairs, rulesText } from '../generators/pairs.js';
import { compiled, errorsIn, NOTHING, planFor, play, prepared } from './deploy.js';

export const DEFAULT_SEED = 1;
export const SEED = Number(process.env.SFENV_TEST_SEED ?? DEFAULT_SEED);
export const RUNS = Number(process.env.SFENV_TEST_RUNS ?? 60);

/** A pair takes far less time than the other properties' cases, and the language is wide. */
export const DEFAULT_PAIRS = 300;
const PAIRS = Number(process.env.SFENV_TEST_RUNS ?? DEFAULT_PAIRS);

// Owners are drawn for each object alone, and so may clash. Nothing is promised of rules that sfenv says will be refused.
const CLASH = /would be owned by both|only a role below its owner|before it has a database|which is not in DEV/;

const MOST_KEPT = 2 * DEFAULT_PAIRS + 100;
const compilations = new Map();

/** In the default run, neighbouring properties draw the same pairs. */
function compiledOnce(rules) {
  const text = rulesText(rules);
  if (compilations.size > MOST_KEPT) compilations.clear();
  if (!compilations.has(text)) compilations.set(text, compiled(text));
  return compilations.get(text);
}

/** Compiles both versions. False when one of them is told, rightly, that it cannot be deployed. */
export async function compilePair({ a, b }) {
  for (const version of [a, b]) {
    const { account, findings } = await compiledOnce(version.rules);
    if (findings.some(({ message }) => CLASH.test(message))) return false;
    const doubts = findings.filter(({ code }) => /^(likely-refused|unknown-)/.test(code)).map(({ message }) => message);
    expect([...errorsIn(findings), ...doubts]).toEqual([]);
    version.account = account;
  }
  return true;
}

/** Skips the pair if the plan itself says that it will be refused, as when a database role that no admin holds is an owner. */
function runnablePlan(older, newer, options) {
  const plan = planFor(older, newer, { onlyFuture: false, ...options });
  fc.pre(!plan.findings.some(({ code, fix }) => code === 'likely-refused' || fix.includes('will be refused')));
  return plan;
}

/** The default run draws the pairs that coverage.test.js looks at. With another seed, each property draws its own. */
export function seedOfThisTest() {
  if (SEED === DEFAULT_SEED) return SEED;
  return createHash('sha256').update(`${SEED} ${expect.getState().currentTestName}`).digest().readInt32BE();
}

/** `none` differs from `non-local` only in which DROPs are comments, so the default run gives it half the pairs. */
export function shareFor(drop) {
  return drop === 'none' && SEED === DEFAULT_SEED ? 0.5 : 1;
}

/**
 * Checks `holds` for random pairs. It gets both versions; `deploy(version)`, which gives a model; and `delta(options)`,
 * which gives a plan. `without` are features that the property says nothing of, `always` those that it is about, and `share` a fraction of the usual runs.
 */
export async function forAllPairs(holds, { without, always, share = 1 } = {}) {
  let shown = '';
  const property = fc.asyncProperty(new Pairs(without, always), async (pair) => {
    const { a, b } = pair;
    const plans = [];
    const other = (version) => (version === a ? b : a).account;
    const deployed = new Map();
    const deploy = (version, options) => {
      const plan = runnablePlan(NOTHING, version.account, options);
      const key = `${version === a} ${plan.script}`;
      if (!deployed.has(key)) deployed.set(key, play(prepared(version.account, other(version)), plan));
      return deployed.get(key).clone();
    };
    const delta = (options) => {
      plans.push(runnablePlan(a.account, b.account, options));
      return plans.at(-1);
    };
    try {
      fc.pre(await compilePair(pair));
      await holds({ a, b, deploy, delta });
    } catch (error) {
      if (fc.PreconditionFailure.isFailure(error)) throw error;
      const flat = { collectionStyle: 'flow', lineWidth: 0, aliasDuplicateObjects: false };
      const scripts = plans.map(({ script, findings }) =>
        [...findings.map(({ code }) => `-- ${code}`), script].join('\n'),
      );
      shown = `A: ${stringify(a.rules, flat)}B: ${stringify(b.rules, flat)}${scripts.join('\n-- Then:\n')}`;
      throw error;
    }
  });
  const { failed, errorInstance } = await fc.check(property, {
    numRuns: Math.ceil(PAIRS * share),
    seed: seedOfThisTest(),
    maxSkipsPerRun: 0.5,
  });
  if (!failed) return;
  if (!errorInstance) throw new Error('too many of the generated pairs cannot be deployed');
  errorInstance.message += `\n${shown}`;
  throw errorInstance;
}
