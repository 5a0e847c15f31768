// The signature and the body of a masking or row access policy, kept as tokens with one spelling.
import { refuse } from './lexer.js';
import { readSizedType } from './names.js';
import { checkOnce, parenthesised } from './structures.js';

const CLOSERS = { '(': ')', '[': ']', '{': '}', CASE: 'END' };
const AFTER_BODY = ['COMMENT', 'EXEMPT_OTHER_POLICIES', 'NEWER_PARAMETER'];

export const nameText = (name) => (/^[A-Z_][A-Z\d_$]*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`);

export function tokenText({ kind, text }) {
  if (kind === 'string') return `'${text.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`;
  if (kind === 'number') return text.replace('-', '- ');
  return kind === 'quoted' ? nameText(text) : text;
}

/** A data type without its length or precision. */
export const baseType = (type) => type.replace(/\(.*/, '');

/** The expression is not parsed. It runs to the properties that follow it, and its brackets must match. */
export function readBody(cursor) {
  cursor.expect('->');
  const texts = [];
  const open = [];
  while (cursor.next && (open.length > 0 || !AFTER_BODY.some((name) => cursor.sees(`${name} =`)))) {
    const opener = Object.keys(CLOSERS).find((each) => cursor.sees(each));
    const closer = Object.values(CLOSERS).find((each) => cursor.sees(each));
    if (opener) open.push(CLOSERS[opener]);
    if (closer && open.pop() !== closer) refuse(`syntax error: unexpected ${closer}`);
    texts.push(tokenText(cursor.next));
    cursor.take(cursor.next.kind);
  }
  if (open.length > 0 || texts.length === 0) cursor.fail(open.at(-1) ?? 'a body');
  return texts.join(' ');
}

export function readSignatureAndBody(cursor, { type, props }) {
  cursor.expect('AS');
  const parameters = parenthesised(cursor, () => {
    const [name, ...more] = cursor.path();
    return more.length > 0 ? cursor.fail('a data type') : [nameText(name), readSizedType(cursor)];
  });
  if (parameters.length === 0) refuse('syntax error: a policy has an argument');
  checkOnce(parameters.map(([name]) => name));
  cursor.expect('RETURNS');
  const returns = readSizedType(cursor);
  const wanted = type === 'MASKING POLICY' ? baseType(parameters[0][1]) : 'BOOLEAN';
  if (baseType(returns) !== wanted) refuse(`this policy must return ${wanted}`);
  props.ARGUMENTS = parameters.map((parts) => parts.join(' ')).join(', ');
  props.RETURNS = returns;
  props.BODY = readBody(cursor);
}
