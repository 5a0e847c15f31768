// Whether a body takes a column from one of its sources, judged by the words around the column's name.

import type { Value } from '../../model/account.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';

/** In `DATE_TRUNC(MONTH, AT)`, MONTH is no column. */
const TAKE_A_DATE_PART = /^(DATE_?(TRUNC|PART|ADD|DIFF)|TIME(STAMP)?(ADD|DIFF)|EXTRACT)$/;
const FROM_FLATTEN = ['SEQ', 'KEY', 'PATH', 'INDEX', 'VALUE', 'THIS'];

/** The source's own name, and each word that follows it as an alias would. */
function qualifiersOf(words: readonly string[], source: Ref): Set<string | undefined> {
  const name = quote(lastPart(source));
  const aliases = words.flatMap((word, index) => {
    if (word !== name || words[index + 1] === '.') return [];
    return words[index + 1] === 'AS' ? words[index + 2] : words[index + 1];
  });
  return new Set([name, ...aliases]);
}

/** `INSERT INTO ORDERS (ID, TOTAL)`. */
function isInsertedInto(words: readonly string[], source: Ref, column: string): boolean {
  const name = quote(lastPart(source));
  return words.some((word, index) => {
    // Between INTO and the name there may be a database and a schema.
    const isTarget =
      word === name && words[index + 1] === '(' && [1, 3, 5].some((back) => words[index - back] === 'INTO');
    return isTarget && words.slice(index, words.indexOf(')', index)).includes(quote(column));
  });
}

/**
 * `qualified` is `O.ID` where O is the source, or a column that an INSERT lists for it. `bare` is a use that may be of another source's column.
 * Undefined where the body does not use it, or only gives that name to something else.
 */
export function useOfColumn(
  body: Value | undefined,
  [source, others]: readonly [Ref, readonly Ref[]],
  column: string,
): 'qualified' | 'bare' | undefined {
  const words = body?.canonical.split(' ') ?? [];
  const wordAt = (index: number): string => words[index] ?? '';
  const qualifierAt = (index: number): string | undefined =>
    wordAt(index - 1) === '.' ? wordAt(index - 2) : undefined;
  function isColumn(index: number): boolean {
    if (['(', '.'].includes(wordAt(index + 1)) || ['FROM', 'JOIN', ':'].includes(wordAt(index - 1))) return false;
    return !(wordAt(index - 1) === '(' && TAKE_A_DATE_PART.test(wordAt(index - 2)));
  }
  const places = [...words.keys()].filter((index) => words[index] === quote(column) && isColumn(index));
  const own = qualifiersOf(words, source);
  const foreign = new Set(others.flatMap((other) => [...qualifiersOf(words, other)]));
  const isOf = (qualifiers: ReadonlySet<string | undefined>, index: number): boolean =>
    qualifierAt(index) !== undefined && qualifiers.has(qualifierAt(index));
  // A query in WITH may have the source's name, and other columns.
  const isShadowed = ` ${body?.canonical} `.includes(` ${quote(lastPart(source))} AS ( `);
  if (!isShadowed && places.some((index) => isOf(own, index) && !isOf(foreign, index))) return 'qualified';
  if (isInsertedInto(words, source, column)) return 'qualified';
  if (FROM_FLATTEN.includes(column) && words.includes('FLATTEN')) return undefined;
  const first = places.find((index) => isOf(own, index) || !isOf(foreign, index));
  return first !== undefined && wordAt(first - 1) !== 'AS' ? 'bare' : undefined;
}
