// Random pairs of rules files. Both are built by one function from named choices, and the second takes most of the
// first's choices, so the two overlap as real versions do. Choice 0 always means "less", which is how failures shrink.
import fc from 'fast-check';
import { rulesOf } from './rules.js';
import { World } from './world.js';

/** These make a pair several times as large, and so as slow. */
const ONLY_WHEN_ASKED = ['every variant'];

const rulesVersion = (world) => ({ rules: rulesOf(world), dbadm: world.admins.dbadm });

/** Both versions. A label that `choices` lacks is drawn by `draw`, and recorded. */
function buildPair(choices, { without, build }, draw) {
  const used = new Map();
  const choose = (label, count) => {
    if (!used.has(label)) used.set(label, choices.get(label) ?? draw(label, count));
    return used.get(label);
  };
  const [a, b] = [0, 1].map((side) => build(new World(choose, side, without)));
  return { a, b, choices: used };
}

/**
 * Each pair switches on its own set of features: a few, so that they meet alone, or most, so that they meet each other.
 * It shrinks in one pass over the choices, since the general shrinkers start again after every success.
 */
export class Pairs extends fc.Arbitrary {
  /** `without` are the features to keep off, and `always` those to keep on. `section roles` keeps that section on. */
  constructor(without = [], always = [], build = rulesVersion) {
    super();
    this.build = build;
    this.without = [...without, ...ONLY_WHEN_ASKED.filter((feature) => !always.includes(feature))];
    this.always = always;
  }

  generate(random) {
    const oneOf = (options) => options[random.nextInt(0, options.length - 1)];
    const percentOfFeatures = oneOf([15, 35, 35, 60]);
    const percentOfSections = oneOf([40, 60, 90]);
    const oneChangeIn = oneOf([20, 6, 3, 2, 1]);
    const pair = buildPair(
      new Map(this.always.map((feature) => [feature.startsWith('section ') ? feature : `feature ${feature}`, [1, 1]])),
      this,
      (label, count) => {
        if (/^(feature|section) /.test(label)) {
          const on = Number(
            random.nextInt(1, 100) <= (label.startsWith('section') ? percentOfSections : percentOfFeatures),
          );
          return [on, on];
        }
        const first = random.nextInt(0, count - 1);
        const changes = label.startsWith('rare ') || random.nextInt(1, oneChangeIn) === 1;
        return [first, changes ? random.nextInt(0, count - 1) : first];
      },
    );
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
        buildPair(new Map(choices).set(label, choice), this, () => [0, 0]),
        tried,
      );
    });
  }
}

/** The lists that reach the SQL in the order written. */
const ORDERED = new RegExp(
  [
    '^(accounts|null_if|up|down|client_types|masking_policies)$|^notify|^allowed_|^blocked_',
    '_(list|values|families|interfaces|methods|locations|prefixes|recipients|scopes|uris|claim)$',
  ].join('|'),
  'i',
);

/** The rules as a file has them. JSON has no tags, so the generators write a secret as the text `!secret NAME`. */
export function rulesText(rules, stringify = JSON.stringify) {
  return stringify(rules).replace(/"(!secret \w+)"/g, '$1');
}

/** The same rules with their keys in reverse order and, outside double quotes, in upper case. */
export function respelt(value, key = '') {
  const keepsOrder = ORDERED.test(key);
  if (Array.isArray(value)) return keepsOrder ? value : value.toReversed();
  if (typeof value === 'boolean') return value ? 'Yes' : 'off';
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'object' || value === null || /^(file_format|arguments|webhook_headers)$/.test(key))
    return value;
  return Object.fromEntries(
    Object.entries(value)
      .toReversed()
      .map(([key, each]) => [/["{]/.test(key) ? key : key.toUpperCase(), respelt(each, key)]),
  );
}
