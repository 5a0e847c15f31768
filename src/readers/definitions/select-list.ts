// The names of a query's columns, as far as its text gives them.

import { fold } from '../../snowflake/names.js';
import { comparableText, type Token } from '../../snowflake/tokens.js';
import { type Cursor, isName, keywordOf } from './cursor.js';
import type { SelectList } from './draft.js';

const AFTER_THE_LIST = new Set('FROM WHERE UNION EXCEPT MINUS INTERSECT ORDER LIMIT QUALIFY HAVING'.split(' '));
const AFTER_THE_SOURCES = new Set([...AFTER_THE_LIST, 'GROUP']);
const OPERATORS = new Set('AND OR NOT IS IN LIKE ILIKE RLIKE REGEXP BETWEEN OVER COLLATE ESCAPE FROM'.split(' '));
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

/** Undefined for a query that does not start in a usual way. */
export function selectListOf(query: Cursor): SelectList | undefined {
  let cursor = query;
  for (let depth = 0; cursor.word() === '(' && depth < 8; depth++) cursor = cursor.inside();
  const hasLocalNames = cursor.until(() => cursor.word() === 'SELECT').length > 0;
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
  return {
    items: items.map((item) => (isStar(item) ? undefined : nameOf(item))),
    isPlain: !hasLocalNames && isOneSource && hasPlainStars,
  };
}
