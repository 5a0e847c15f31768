// The objects of one version, under names that may change between the two.

/**
 * Those of `count` objects that this version has. `marker` is the comment that says what it was called, if that differs.
 * An object that is `renamed` has two possible names.
 */
export function slotsOf(world, feature, letter, count, { renames = false, schema } = {}) {
  if (!world.has(feature)) return [];
  return Array.from({ length: count }, (_, index) => `${letter}${index}`).flatMap((id) => {
    const isIn = (side) => world.pick(id, [false, true, true, true, true], side);
    if (!isIn(world.side)) return [];
    const home = `D.${schema ?? world.steady(`${id} schema`, ['S', 'S', 'T'])}`;
    const names = renames && world.has('renames') ? [id, `${id}_B`, `"${id} x"`] : [id];
    const [first, last] = [world.steady(`${id} name`, names), world.pick(`${id} name`, names)];
    const marker = first === last ? '' : `-- renamed_from: ${first}\n`;
    return { id, home, last, name: `${home}.${last}`, marker, isNew: !isIn(0) };
  });
}

export const words = (...parts) => parts.filter(Boolean).join(' ');

const COMMENTS = ["'plain'", "'it''s; -- not &one'", "'<% x %> $$'"];

export const commentOf = (world, id, sign = '= ') => {
  const text = world.maybe('comments', `${id} comment`, COMMENTS);
  return text && `COMMENT ${sign}${text}`;
};

/** The choice of the first version, unless the pair is one that may ask for what Snowflake cannot do. */
export const mostlySteady = (world, label, options) =>
  world.has('impossible changes') ? world.pick(label, options) : world.steady(label, options);
