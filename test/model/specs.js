// The pieces that the tables of properties are written with.

const split = (names) => names.split(/\s+/).filter(Boolean);

export const each = (spec, names) => Object.fromEntries(split(names).map((name) => [name, spec]));
export const string = { form: 'string' };
export const bool = { form: 'bool' };
export const name = { form: 'name' };
export const int = { form: 'int' };
export const range = (least, most) => ({ form: 'int', range: [least, most] });
export const word = (choices) => ({ form: 'word', choices: split(choices) });
export const quoted = (choices) => ({ form: 'string', choices: choices.split(/,\s*/) });
export const usually = (value, spec) => ({ ...spec, default: String(value) });
export const required = (spec) => ({ ...spec, required: true });
export const fixed = (spec) => ({ ...spec, createOnly: true, kept: true });
export const COMMENT = usually('', string);
export const on = usually('TRUE', bool);
export const off = usually('FALSE', bool);

/** Strings in parentheses, in no order. `among` has the allowed items, and `item` a pattern for them. */
export const strings = { form: 'set', default: '' };
export const among = (items) => ({ ...strings, among: split(items) });

/** Properties in parentheses. `fields` is their table, or a function that chooses it from a look at their values. */
export const nested = (fields) => ({ form: 'nested', fields });

/** One other object, or a list of them. `words` may stand for the list, and `suits` says which objects will do. */
export const linkTo = (to, more) => ({ form: 'link', to, ...more });
export const linksTo = (to, more) => ({ form: 'links', to, ...more });

/** The table, in which only the properties in `names` can be unset. */
export function unsetting(names, table) {
  const allowed = split(names);
  return Object.fromEntries(
    Object.entries(table).map(([key, spec]) => [key, { ...spec, noUnset: !allowed.includes(key) }]),
  );
}

/** NEWER_PARAMETER stands for whatever Snowflake adds next, which rules can give only under `properties`. */
export function withNewerParameter(tables) {
  return Object.fromEntries(Object.entries(tables).map(([key, table]) => [key, { ...table, NEWER_PARAMETER: int }]));
}

export function defaultsOf(table) {
  return Object.fromEntries(
    Object.entries(table).flatMap(([key, spec]) => (spec.default === undefined ? [] : [[key, spec.default]])),
  );
}
