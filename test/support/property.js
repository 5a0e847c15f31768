import fc from 'fast-check';
import { stringify } from 'yaml';
import { accountOf, NOTHING, prepared, scriptFor } from './deploy.js';
import { Pairs } from './pairs.js';

export const RUNS = Number(process.env.SFENV_TEST_RUNS ?? 60);
export const SEED = Number(process.env.SFENV_TEST_SEED ?? 1);

/** Checks `holds` for random pairs. It gets both versions, `deploy(version)`, and `delta(options)`. */
export async function forAllPairs(holds, drawOptions) {
  let shown = '';
  const property = fc.asyncProperty(new Pairs(drawOptions), async ({ a, b }) => {
    for (const version of [a, b]) version.account = await accountOf(version.rules);
    const scripts = [];
    const deploy = ({ account }, options) => prepared(a.account, b.account).run(scriptFor(NOTHING, account, options));
    const delta = (options) => scripts[scripts.push(scriptFor(a.account, b.account, options)) - 1];
    try {
      await holds({ a, b, deploy, delta });
    } catch (error) {
      const flat = { collectionStyle: 'flow', lineWidth: 0 };
      shown = `A: ${stringify(pruned(a.rules), flat)}B: ${stringify(pruned(b.rules), flat)}${scripts.join('\n-- Then:\n')}`;
      throw error;
    }
  });
  const { failed, errorInstance } = await fc.check(property, { numRuns: RUNS, seed: SEED });
  if (!failed) return;
  errorInstance.message += `\n${shown}`;
  throw errorInstance;
}

function pruned(value) {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const empty = ([key, each]) =>
    each === undefined ||
    (/^(tags|role|roles|acc_roles|schemas|grants)$/.test(key) && Object.keys(each ?? {}).length === 0);
  return Object.fromEntries(
    Object.entries(value)
      .filter((entry) => !empty(entry))
      .map(([key, each]) => [key, pruned(each)]),
  );
}
