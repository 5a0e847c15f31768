// Values for the many properties that have no rule between them, by the form that the model says each has.

const NAMES = { 2: ['GOV.T', '$current, gov.obj'], 3: ['GOV.T.ONE', 'gov.t.two'] };

function valuesFor({ form, choices, range, names }) {
  if (choices) return [choices[0].toLowerCase(), choices.at(-1)];
  if (range) return range;
  if (names) return NAMES[names];
  return { bool: [true, false], int: [0, 5], string: ['a', "B'c"], name: ['lake', 'OTHER'] }[form];
}

/** Some of `specs`, but for those in `handled`. */
export function parameters(world, id, specs, handled = []) {
  if (!world.has('parameters')) return {};
  const names = Object.keys(specs).filter((name) => !handled.includes(name) && name !== 'NEWER_PARAMETER');
  return Object.fromEntries(
    names.map((name) => [
      name.toLowerCase(),
      world.pick(`${id} ${name}`, [undefined, undefined, ...valuesFor(specs[name])]),
    ]),
  );
}
