// Properties whose value is a piece of SQL: the arguments, the type and the body of a policy.

import type { Value } from '../../model/account.js';
import { usualDataType } from '../../snowflake/identity.js';
import { fold, nameFault, quote } from '../../snowflake/names.js';
import { comparableText, onOneLine, SqlFault, type Token, tokenize } from '../../snowflake/tokens.js';
import type { Written } from './property-spec.js';

const CLOSING: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** Refuses what could run on into the rest of the statement, or into the next one. */
function expressionTokens(text: string): Token[] {
  const tokens = tokenize(text.trim().replace(/;$/, '')).filter(({ kind }) => kind !== 'comment');
  const open: string[] = [];
  for (const { kind, text: mark, start } of tokens) {
    if (kind !== 'mark') continue;
    if (mark === ';' || mark === '->>') throw new SqlFault(`it has a "${mark}", and must be one expression`, start);
    const closing = CLOSING[mark];
    if (closing) open.push(closing);
    else if (')]}'.includes(mark) && open.pop() !== mark) throw new SqlFault(`a "${mark}" closes nothing`, start);
  }
  if (open.length > 0) throw new SqlFault(`a "${open.at(-1)}" is missing`, text.length);
  if (tokens.length === 0) throw new SqlFault('it is empty', 0);
  return tokens;
}

function asText(written: Written): string {
  if (typeof written === 'string') return written;
  throw new SqlFault('it must be text, in quotes if it holds ": "', 0);
}

export function parseExpression(written: Written): Value {
  // Left as it is, a role's name in a body would match no role, and the policy might then hide nothing.
  const template = asText(written).search(/\{\{\s*\w/);
  if (template >= 0)
    throw new SqlFault('it holds "{{", which is filled in only in a file with a vars section', template);
  const tokens = expressionTokens(asText(written));
  return { sql: onOneLine(tokens), canonical: comparableText(tokens) };
}

/** A length or a precision is no part of a policy's signature. */
export function parseDataType(written: Written): Value {
  const sql = onOneLine(expressionTokens(asText(written))).toUpperCase();
  if (!/^[A-Z][\w ]*(\([\w ,()]*\))?$/.test(sql)) throw new SqlFault(`${sql} is not a data type`, 0);
  return { sql, canonical: usualDataType(sql) };
}

/** From `(VAL STRING, REGION NUMBER(9, 2))`, each name with its type. */
function pairsInText(text: string): [name: string, type: string][] {
  const list = /^\s*\(([\s\S]*)\)\s*$/.exec(text)?.[1] ?? text;
  const pieces: Token[][] = [[]];
  let depth = 0;
  for (const token of expressionTokens(list)) {
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (token.text === ',' && depth === 0) pieces.push([]);
    else pieces.at(-1)?.push(token);
  }
  return pieces.map(([name, ...type]) => {
    if (!name || type.length === 0) throw new SqlFault('each argument needs a name and a type', 0);
    return [name.text, onOneLine(type)];
  });
}

export function parseArguments(written: Written): Value {
  const pairs = typeof written === 'string' ? pairsInText(written) : written;
  if (pairs.length === 0) throw new SqlFault('a policy has at least one argument', 0);
  const members = pairs.map(([name, type]): Value => {
    const fault = nameFault(fold(name));
    if (fault) throw new SqlFault(`the name ${name} ${fault}`, 0);
    const dataType = parseDataType(type);
    const head = quote(fold(name));
    return { sql: `${head} ${dataType.sql}`, canonical: `${head} ${dataType.canonical}`, members: [dataType] };
  });
  const joined = (form: 'sql' | 'canonical'): string => `(${members.map((each) => each[form]).join(', ')})`;
  return { sql: joined('sql'), canonical: joined('canonical'), members };
}

export function typeOfFirstArgument(signature: Value | undefined): Value | undefined {
  return signature?.members?.[0]?.members?.[0];
}
