// Values in parentheses. Each has one spelling, so that equal values give equal facts.
import { refuse } from './lexer.js';

const sorted = (entries) =>
  entries.length > 0 ? Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))) : undefined;

export function parenthesised(cursor, read) {
  cursor.expect('(');
  const items = cursor.sees(')') ? [] : cursor.separated(read);
  cursor.expect(')');
  return items;
}

/** From each property that is still to come, at this depth of parentheses, to the start of its value in capitals. */
export function lookAhead({ tokens, at }) {
  const values = new Map();
  for (let index = at, depth = 0; index < tokens.length && depth >= 0; index++) {
    const { kind, text } = tokens[index];
    if (kind !== 'mark') continue;
    if (text === '(') depth++;
    else if (text === ')') depth--;
    else if (text === '=' && depth === 0) values.set(tokens[index - 1].text, tokens[index + 1]?.text.toUpperCase());
  }
  return values;
}

export function checkOnce(given) {
  const twice = given.find((name, index) => given.indexOf(name) !== index);
  if (twice !== undefined) refuse(`${twice} is given twice`);
}

export function checkRequired(specs, given) {
  for (const [name, spec] of Object.entries(specs))
    if (spec.required && !given.includes(name)) refuse(`${name} is required`);
}

function set(cursor, name, { among, item, bareItems, orOne, least = 0, most }) {
  const read = () => cursor.take(bareItems ? 'word' : 'string');
  const written = orOne && !cursor.sees('(') ? [read()] : parenthesised(cursor, read);
  const items = [...new Set(written.map((each) => (among ? each.toUpperCase() : each)))];
  for (const each of items)
    if (among?.includes(each) === false || item?.test(each) === false) refuse(`invalid value ${each} for ${name}`);
  if (items.length < least || items.length > most) refuse(`${name} cannot have ${items.length} values`);
  return items.sort().join();
}

function pairs(cursor) {
  const entries = parenthesised(cursor, () => {
    const key = cursor.take('string');
    cursor.expect('=');
    return [key, cursor.take('string')];
  });
  return sorted(entries);
}

/** A plain object, without the fields that are at their defaults. */
function nested(cursor, name, { fields, commas }, readValue) {
  cursor.expect('(');
  const ahead = lookAhead(cursor);
  const specs = typeof fields === 'function' ? fields((key) => ahead.get(key)) : fields;
  const entries = [];
  while (!cursor.accept(')')) {
    if (commas && entries.length > 0) cursor.expect(',');
    const key = cursor.take('word');
    cursor.expect('=');
    entries.push([key, readValue(key, specs[key] ?? refuse(`invalid property ${key} for ${name}`))]);
  }
  const given = entries.map(([key]) => key);
  checkOnce(given);
  checkRequired(specs, given);
  return sorted(entries.filter(([key, value]) => value !== specs[key].default));
}

/** One value or more, whose order is kept. */
function list(cursor, name, { of }, readValue) {
  const items = parenthesised(cursor, () => readValue(name, of));
  return items.length > 0 ? items : refuse(`${name} cannot be empty`);
}

export const STRUCTURES = { set, pairs, nested, list };
