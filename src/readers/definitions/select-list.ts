// The names of a query's columns, as far as its text gives them.

import { enforce } from '../../model/limits.js';
import { fold } from '../../snowflake/names.js';
import { comparableText, type Token } from '../../snowflake/tokens.js';
import { type Cursor, isName, keywordOf } from './cursor.js';
import type { SelectList } from './draft.js';

const AFTER_THE_LIST = new Set('FROM WHERE UNION EXCEPT MINUS INTERSECT ORDER LIMIT QUALIFY HAVING'.split(' '));
const AFTER_THE_SOURCES = new Set([...AFTER_THE_LIST, 'GROUP']);
const OPERATORS = new Set('AND OR NOT IS IN LIKE ILIKE RLIKE REGEXP BETWEEN OVER COLLATE ESCAPE FROM'.split(' '));
const DEEPEST = 8;
const NO_ALIASES = new Set(['END', 'NULL', 'TRUE', 'FALSE']);

function isStar(item: readonly Token[]): boolean {
  const index = item.findIndex((token) => keywordOf(token) === '*');
  return (
    index >= 0 &&
    item.slice(0, index).every((token, at) => (at % 2 ? token.text === '.' : isName(token))) &&
    index % 2 === 0
  );
}

/** `O.ID`, `SUM(X) AS TOTAL` and `SUM(X) TOTAL` have a name. Snowflake calls any other column by its text. */
function nameOf(item: readonly Token[]): string {
  const [before, last] = [item.at(-2), item.at(-1)];
  if (!isName(last) || NO_ALIASES.has(keywordOf(last))) return comparableText(item);
  const isColumn = item.every((token, index) => (index % 2 ? token.text === '.' : isName(token)));
  const followsValue = before?.kind === 'mark' ? ')]}'.includes(before.text) : !OPERATORS.has(keywordOf(before));
  return isColumn || followsValue ? fold(last.text) : comparableText(item);
}

/** By the name that WITH gives it, what each query selects. */
type NamedQueries = ReadonlyMap<string, SelectList | undefined>;

/** Reads `WITH A AS (…), B (X, Y) AS (…)`, if that comes next. */
function readNamedQueries(cursor: Cursor, outer: NamedQueries, depth: number): NamedQueries {
  if (!cursor.take('WITH')) return outer;
  cursor.take('RECURSIVE');
  const named = new Map(outer);
  do {
    if (!isName(cursor.peek())) break;
    const name = fold(cursor.next().text);
    const listed = cursor.word() === '(' ? cursor.group().filter(isName) : undefined;
    if (!cursor.take('AS') || cursor.word() !== '(') break;
    const selected = selectListOf(cursor.inside(), named, depth + 1);
    named.set(name, listed ? { items: listed.map(({ text }) => fold(text)), isPlain: false } : selected);
  } while (cursor.take(','));
  return named;
}

/** Undefined for a query that does not start in a usual way. */
export function selectListOf(cursor: Cursor, outer: NamedQueries = new Map(), depth = 0): SelectList | undefined {
  if (depth > DEEPEST) return undefined;
  if (cursor.word() === '(') return selectListOf(cursor.inside(), outer, depth + 1);
  const named = readNamedQueries(cursor, outer, depth);
  if (!cursor.take('SELECT')) return undefined;
  cursor.takeOneOf(['DISTINCT', 'ALL']);
  if (cursor.word() === 'TOP' && cursor.peek(1)?.kind === 'number') cursor.until((taken) => taken === 2);
  const endsList = (): boolean =>
    AFTER_THE_LIST.has(cursor.word()) && !['DISTINCT', '.', ':'].includes(cursor.word(-1));
  const members = cursor.over(cursor.until(endsList)).members();
  const items = members.map(({ tokens }) => tokens).filter((tokens) => tokens.length > 0);
  const sources = cursor.take('FROM') ? cursor.until(() => AFTER_THE_SOURCES.has(cursor.word())) : [];
  const isOneSource = sources.every((token) => (isName(token) && keywordOf(token) !== 'JOIN') || token.text === '.');
  const hasPlainStars = items.every((item) => !isStar(item) || item.at(-1)?.text === '*');
  const names = items.map((item) => (isStar(item) ? undefined : nameOf(item)));
  const isPlain = isOneSource && hasPlainStars;
  const localName = sources[1]?.text === '.' ? '' : fold(sources[0]?.text ?? '');
  if (!isPlain || !named.has(localName)) return { items: names, isPlain };
  // dbt ends a model with `SELECT * FROM FINAL`, which has the columns of that query.
  const source = named.get(localName);
  const spelt = names.flatMap((name) => name ?? source?.items ?? [undefined]);
  enforce('columns in one table', spelt.length, cursor.here);
  return { items: spelt, isPlain: source?.isPlain ?? false };
}
