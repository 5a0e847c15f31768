// Holds a query against the account as it is now. A query keeps names and not objects, so it follows no rename.
import { qualified } from './expressions.js';
import { Refused, refuse } from './lexer.js';
import { overloadsOf } from './routines.js';
import { find, label, lookUp } from './state.js';

/** What Snowflake or a share provides is not in the model, and is taken to exist. */
const isForeign = (state, [database, schema]) =>
  database === 'SNOWFLAKE' || schema === 'INFORMATION_SCHEMA' || lookUp(state, 'DATABASE', [database])?.share;

function findSource(state, schema, written, readers) {
  const path = qualified(schema, written);
  if (isForeign(state, path)) return undefined;
  const source = lookUp(state, 'TABLE', path) ?? lookUp(state, 'STREAM', path) ?? find(state, 'TABLE', path);
  if (readers.includes(source)) refuse(`${label(source)} would read itself`);
  const fault = faultOf(state, source, readers);
  return fault ? refuse(`${label(source)} is broken: ${fault}`) : source;
}

function hasFunction(state, schema, written) {
  const path = qualified(schema, written);
  const takesOne = ({ arity: [least, most] = [1, 1] }) => least <= 1 && most >= 1;
  return Boolean(isForeign(state, path)) || overloadsOf(state, path).some(takesOne);
}

function sourcesCalled(sources, alias) {
  const found = sources.filter((source) => !alias || source.alias === alias);
  return found.length > 0 ? found : refuse(`the source ${alias} does not exist`);
}

/** `earlier` are the items before this one, whose names it may use. */
function columnFor(sources, { alias, column }, earlier = []) {
  const among = sourcesCalled(sources, alias);
  const found = among.flatMap(({ columns = [] }) => columns.filter(({ name }) => name === column));
  if (found.length > 1) refuse(`column ${column} is ambiguous`);
  const mayExist = among.some(({ columns }) => !columns) || (!alias && earlier.some(({ name }) => name === column));
  return found[0] ?? (mayExist ? {} : refuse(`column ${column} does not exist`));
}

/**
 * Refuses a query that cannot run. Gives its `columns` if they are known, what it `reads`, what each `*` stands for,
 * and which `calls` are of the account's own functions: a name of one part may also be one of Snowflake's.
 */
export function resolve(state, schema, select, readers) {
  const sources = select.sources.map(({ path, alias }) => {
    const object = findSource(state, schema, path, readers);
    return { alias, object, columns: object?.columns };
  });
  for (const reference of select.joinedOn) columnFor(sources, reference);
  const [columns, stars, calls] = [[], [], []];
  for (const item of select.items) {
    if (item.star) {
      for (const source of sourcesCalled(sources, item.alias)) {
        stars.push(source.columns && JSON.stringify(source.columns.map(({ name }) => name)));
        columns.push(...(source.columns ?? []).map(({ name, type }) => ({ name, type })));
      }
      continue;
    }
    const { type } = item.column ? columnFor(sources, item, columns) : {};
    if (item.call && hasFunction(state, schema, item.call)) calls.push(item.call);
    else if (item.call?.length > 1) refuse(`FUNCTION ${item.call.join('.')} does not exist`);
    columns.push({ name: item.name, type: item.call ? undefined : type });
  }
  const reads = sources.flatMap(({ object }) => object ?? []);
  return { columns: stars.includes(undefined) ? undefined : columns, reads, stars, calls };
}

/** Why reading the object would fail now, if it would. `readers` are the views on the way to it. */
export function faultOf(state, object, readers = []) {
  const { query, parent } = object;
  if (!query?.select) return undefined;
  try {
    const { stars } = resolve(state, parent, query.select, [...readers, object]);
    const lost = query.calls.find((call) => !hasFunction(state, parent, call));
    if (lost) return `FUNCTION ${lost.join('.')} does not exist`;
    const differs = (now, index) => now && query.stars[index] && now !== query.stars[index];
    return stars.some(differs) ? 'the columns behind its * have changed' : undefined;
  } catch (error) {
    if (error instanceof Refused) return error.message;
    throw error;
  }
}
