// The one form of query that the model understands: items, from a source or a join of sources.
import { acceptAny, readIdentifier } from './expressions.js';
import { Cursor, Refused } from './lexer.js';

const NO_ALIAS = 'WHERE ON JOIN INNER LEFT RIGHT FULL CROSS NATURAL ASOF'.split(' ');
const CONSTANTS = /^(NULL|TRUE|FALSE|CURRENT_(DATE|TIME|TIMESTAMP|USER)|LOCALTIME|LOCALTIMESTAMP)$/;

const isLiteral = ({ kind, text } = {}) =>
  kind === 'string' || kind === 'number' || (kind === 'word' && CONSTANTS.test(text));

function readReference(cursor) {
  const path = isLiteral(cursor.next) ? [] : cursor.path();
  if (path.length === 0 || path.length > 2) cursor.fail('a column');
  return { alias: path.at(-2), column: path.at(-1) };
}

function readItem(cursor) {
  const named = (item) => {
    cursor.expect('AS');
    return { ...item, name: readIdentifier(cursor) };
  };
  if (cursor.accept('*')) return { star: true };
  const start = cursor.at++;
  if (isLiteral(cursor.tokens[start])) return named({});
  if (cursor.accept('. *')) return { star: true, alias: cursor.tokens[start].text };
  cursor.at = start;
  const path = cursor.path();
  if (cursor.accept('(')) {
    const reference = readReference(cursor);
    cursor.expect(')');
    return named({ ...reference, call: path });
  }
  cursor.at = start;
  const reference = readReference(cursor);
  return cursor.sees('AS') ? named(reference) : { ...reference, name: reference.column };
}

function readSource(cursor) {
  const path = cursor.path();
  const hasAlias = acceptAny(cursor, ['AS']) || (cursor.next && !NO_ALIAS.some((word) => cursor.sees(word)));
  return { path, alias: hasAlias ? readIdentifier(cursor) : path.at(-1) };
}

function readSelect(cursor) {
  cursor.expect('SELECT');
  const items = cursor.separated(() => readItem(cursor));
  cursor.expect('FROM');
  const sources = [readSource(cursor)];
  const joinedOn = [];
  while (cursor.accept('JOIN')) {
    sources.push(readSource(cursor));
    cursor.expect('ON');
    joinedOn.push(...cursor.separated(() => readReference(cursor), '='));
  }
  if (!cursor.sees('WHERE')) cursor.end();
  return { items, sources, joinedOn };
}

/** Gives nothing for any other query. */
export function parseSelect(tokens) {
  try {
    return readSelect(new Cursor(tokens));
  } catch (error) {
    if (error instanceof Refused) return undefined;
    throw error;
  }
}
