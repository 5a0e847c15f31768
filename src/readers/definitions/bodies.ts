// A body stays text. Here it is written so that a client sends it whole, and made comparable.

import type { Value } from '../../model/account.js';
import { literal } from '../../snowflake/literals.js';
import { comparableText, inItsLines, SqlFault, type Token, textInString, tokenize } from '../../snowflake/tokens.js';
import { type Cursor, isText, keywordOf } from './cursor.js';
import type { Gathering } from './draft.js';
import { sightingsIn, sightingsInCode } from './sightings.js';

/** What would end a `$$` block, or what a client would substitute or run inside one. */
const UNSAFE_IN_BLOCK = /\$\$|\$$|&\S|<%|\{[{%#]|^[ \t]*!|(?![\n\t])[\p{Cc}\p{Zl}\p{Zp}]/mu;

function inQuotes(code: string): string {
  return UNSAFE_IN_BLOCK.test(code) ? literal(code) : `$$${code}$$`;
}

/** Snowflake reads the code only when it runs, so what is no sound SQL is no error here. */
function tokensInCode(code: string): Token[] | undefined {
  try {
    const tokens = tokenize(code).filter(({ kind }) => kind !== 'comment');
    return tokens.at(-1)?.text === ';' ? tokens.slice(0, -1) : tokens;
  } catch (error) {
    if (error instanceof SqlFault) return undefined;
    throw error;
  }
}

/** Python's meaning is in its layout, so only the margin that all lines share does not count. */
function withoutMargin(code: string): string {
  const lines = code.split('\n').map((line) => line.trimEnd());
  const margin = lines.reduce((least, line) => (line === '' ? least : Math.min(least, line.search(/\S/))), Infinity);
  return lines
    .map((line) => line.slice(margin))
    .join('\n')
    .trim();
}

function noteNames({ sightings }: Gathering, tokens: readonly Token[]): void {
  for (const sighting of sightingsIn(tokens)) sightings.push(sighting);
}

/** A query, or one statement. */
export function plainBody(cursor: Cursor, tokens: readonly Token[], gathering: Gathering): Value {
  if (tokens.length === 0) cursor.expected('a query or a statement');
  noteNames(gathering, tokens);
  return { sql: inItsLines(tokens, cursor.file.text), canonical: comparableText(tokens) };
}

function quotedCode(token: Token, isSql: boolean, gathering: Gathering): Value {
  const code = textInString(token).replaceAll('\r\n', '\n');
  const tokens = isSql ? tokensInCode(code) : undefined;
  if (tokens) noteNames(gathering, tokens);
  else for (const sighting of sightingsInCode(code)) gathering.sightings.push(sighting);
  return { sql: inQuotes(code), canonical: tokens ? comparableText(tokens) : withoutMargin(code) };
}

function isBlock([first]: readonly Token[]): boolean {
  return keywordOf(first) === 'BEGIN' || keywordOf(first) === 'DECLARE';
}

/** Clients split a bare block at its semicolons, so it goes in quotes. */
function quotedBlock(cursor: Cursor, tokens: readonly Token[], gathering: Gathering): Value {
  const { sql, canonical } = plainBody(cursor, tokens, gathering);
  return { sql: inQuotes(`\n${sql};\n`), canonical };
}

/** What follows the AS of a function or a procedure. */
export function routineBody(cursor: Cursor, isSql: boolean, gathering: Gathering): Value {
  if (isSql && isBlock([cursor.peek() as Token])) return quotedBlock(cursor, cursor.rest(), gathering);
  if (!isText(cursor.peek())) cursor.expected('the code, between $$ and $$');
  const code = quotedCode(cursor.next(), isSql, gathering);
  cursor.expectEnd();
  return code;
}

/** What a task or an alert runs. */
export function actionBody(cursor: Cursor, gathering: Gathering): Value {
  const isQuoted = cursor.isAt('EXECUTE IMMEDIATE') && isText(cursor.peek(2)) && !cursor.peek(3);
  const tokens = cursor.rest();
  if (!isQuoted && !isBlock(tokens)) return plainBody(cursor, tokens, gathering);
  const code = isQuoted ? quotedCode(tokens[2] as Token, true, gathering) : quotedBlock(cursor, tokens, gathering);
  return { ...code, sql: `EXECUTE IMMEDIATE ${code.sql}` };
}
