// Random pairs of rules files. Both are built by one function from named choices, and the second takes most of the
// first's choices, so the two overlap as real versions do. Choice 0 always means "less", which is how failures shrink.
import fc from 'fast-check';
import { CompanyWorld } from './company-world.js';

/** Both versions, each `{rules, dbadm}`. A label that `choices` lacks is drawn by `draw`, and recorded. */
function buildPair(choices, steadyAdmins, draw) {
  const used = new Map();
  const choose = (label, count) => {
    if (!used.has(label)) used.set(label, choices.get(label) ?? draw(count));
    return used.get(label);
  };
  const [a, b] = [0, 1].map((side) => {
    const world = new CompanyWorld(choose, side, steadyAdmins);
    return { rules: world.rules(), dbadm: world.dbadm };
  });
  return { a, b, choices: used };
}

/** Shrinks in one pass over the choices, since the general shrinkers start again after every success. */
export class Pairs extends fc.Arbitrary {
  constructor({ steadyAdmins = true } = {}) {
    super();
    this.steadyAdmins = steadyAdmins;
  }

  generate(random) {
    const changeRate = [30, 12, 5, 2][random.nextInt(0, 3)];
    const pair = buildPair(new Map(), this.steadyAdmins, (count) => {
      const first = random.nextInt(0, count - 1);
      return [first, random.nextInt(1, changeRate) === 1 ? random.nextInt(0, count - 1) : first];
    });
    return new fc.Value(pair, new Set());
  }

  canShrinkWithoutContext() {
    return false;
  }

  shrink({ choices }, tried) {
    const simpler = [...choices].flatMap(([label, [first, second]]) =>
      [
        [0, 0],
        [first, first],
      ]
        .filter(([x, y]) => (x !== first || y !== second) && !tried.has(`${label} ${x}`))
        .map((choice) => [label, choice]),
    );
    return fc.stream(simpler.values()).map(([label, choice]) => {
      tried.add(`${label} ${choice[0]}`);
      return new fc.Value(
        buildPair(new Map(choices).set(label, choice), this.steadyAdmins, () => [0, 0]),
        tried,
      );
    });
  }
}

/** The same rules with their keys in reverse order and, outside double quotes, in upper case. */
export function respelt(value, key = '') {
  // These lists reach the SQL in the order written.
  if (Array.isArray(value)) return /_list$|_values$|^accounts$|^notify/i.test(key) ? value : value.toReversed();
  if (typeof value === 'boolean') return value ? 'Yes' : 'off';
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value)
      .toReversed()
      .map(([key, each]) => [/["{]/.test(key) ? key : key.toUpperCase(), respelt(each, key)]),
  );
}
