// SQL that the model does not parse: it finds where the text ends, and gives it one spelling.
import { tokenText } from './bodies.js';
import { refuse } from './lexer.js';

/** The tokens up to where `stops` holds outside all parentheses, or to the end. */
export function readUntil(cursor, stops = () => false) {
  const start = cursor.at;
  let depth = 0;
  for (; cursor.next && (depth > 0 || !(cursor.sees(')') || stops())); cursor.at++)
    depth += cursor.sees('(') - cursor.sees(')');
  if (depth > 0 || cursor.at === start) cursor.fail(depth > 0 ? ')' : 'an expression');
  return cursor.tokens.slice(start, cursor.at);
}

export function readBracketed(cursor) {
  cursor.expect('(');
  const tokens = readUntil(cursor);
  cursor.expect(')');
  return tokens;
}

export function textOf(tokens) {
  const isMark = (token, marks) => token.kind === 'mark' && marks.includes(token.text);
  const isTight = (token, index) => index === 0 || isMark(token, ',.()') || isMark(tokens[index - 1], '.(');
  return tokens.map((token, index) => (isTight(token, index) ? '' : ' ') + tokenText(token)).join('');
}

/** The same for SQL that came in a string. A comment keeps its line end, which is what ends it. */
export function tidied(sql) {
  return sql
    .trim()
    .replace(/('(?:[^'\\]|\\[\s\S])*'|"[^"]*")|(--.*\n)\s*|(\s+)|\w+/g, (text, quoted, comment, space) =>
      space ? ' ' : (quoted ?? comment ?? text.toUpperCase()),
    );
}

/** What a task or an alert runs. A client cuts a bare block at its first semicolon. */
export function readAction(cursor) {
  if (cursor.sees('BEGIN') || cursor.sees('DECLARE')) refuse('syntax error: a bare block is cut at its semicolons');
  const isBlock = cursor.sees('EXECUTE IMMEDIATE') && cursor.tokens.length === cursor.at + 3;
  const tokens = readUntil(cursor);
  return isBlock && tokens[2].kind === 'string' ? `EXECUTE IMMEDIATE $$${tidied(tokens[2].text)}$$` : textOf(tokens);
}

export function readIdentifier(cursor) {
  const [name, ...more] = cursor.path();
  return more.length > 0 ? cursor.fail('a name of one part') : name;
}

/** Takes the first of `phrases` that comes next, if any does. */
export const acceptAny = (cursor, phrases) => phrases.find((phrase) => cursor.accept(phrase));

/** A name of one or two parts, as it is read from inside `schema`. */
export const qualified = (schema, path) =>
  [schema.parent.name, schema.name].slice(0, Math.max(0, 3 - path.length)).concat(path);
