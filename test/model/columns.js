// The definition of a table's column, in CREATE TABLE and in ADD COLUMN.
import { baseType } from './bodies.js';
import { readConstraint, seesConstraint } from './constraints.js';
import { acceptAny, qualified, readIdentifier, readUntil, textOf } from './expressions.js';
import { Cursor, refuse } from './lexer.js';
import { readFullType } from './names.js';
import { readInlineProtection } from './protections.js';
import { newColumn } from './relations.js';
import { find } from './state.js';

const AFTER_DEFAULT = [',', 'NOT NULL', 'NULL', 'COLLATE', 'COMMENT', 'REFERENCES', 'WITH', 'MASKING POLICY', 'TAG ('];

export function readCollation(cursor, type) {
  if (baseType(type) !== 'VARCHAR') refuse('only text has a collation');
  return cursor.take('string').toLowerCase() || undefined;
}

/** The sequence, if the tokens are `sequence.NEXTVAL`. */
export function sequenceIn(state, table, tokens) {
  if (tokens.length < 3 || tokens.at(-1).text !== 'NEXTVAL') return undefined;
  return find(state, 'SEQUENCE', qualified(table.parent, new Cursor(tokens.slice(0, -2)).path()));
}

/** `START [WITH] [=] n` or `INCREMENT [BY] [=] n`, if one comes next. */
export function readCounter(cursor, counter) {
  const word = acceptAny(cursor, ['START', 'INCREMENT']);
  if (!word) return false;
  cursor.accept(word === 'START' ? 'WITH' : 'BY');
  cursor.accept('=');
  counter[word] = cursor.take('number');
  if (Number(counter.INCREMENT) === 0) refuse('the increment cannot be 0');
  return true;
}

function readIdentity(cursor, type) {
  if (!/^(NUMBER|FLOAT)/.test(type)) refuse('only a number can be an identity');
  const counter = { START: '1', INCREMENT: '1' };
  if (cursor.accept('(')) {
    [counter.START, counter.INCREMENT] = cursor.separated(() => cursor.take('number'));
    cursor.expect(')');
  }
  while (readCounter(cursor, counter));
  return `START ${counter.START} INCREMENT ${counter.INCREMENT} ${acceptAny(cursor, ['ORDER', 'NOORDER']) ?? 'NOORDER'}`;
}

function readDefault(state, cursor, table, column) {
  const start = cursor.at;
  const ends = () => cursor.at > start && (seesConstraint(cursor) || AFTER_DEFAULT.some((word) => cursor.sees(word)));
  const tokens = readUntil(cursor, ends);
  column.sequence = sequenceIn(state, table, tokens);
  if (!column.sequence && textOf(tokens) !== 'NULL') column.default = textOf(tokens).replace(/^- (?=\d)/, '-');
}

/** Gives the column, its `constraints`, and its `protections`: steps to take once all the columns are there. */
export function readColumn(session, cursor, table) {
  const column = Object.assign(newColumn(session.state, readIdentifier(cursor)), { type: readFullType(cursor) });
  const constraints = [];
  const protections = [];
  while (cursor.next && !cursor.sees(',') && !cursor.sees(')')) {
    if (cursor.accept('COLLATE')) column.collation = readCollation(cursor, column.type);
    else if (cursor.accept('COMMENT')) column.comment = cursor.take('string') || undefined;
    else if (cursor.accept('NOT NULL')) column.notNull = true;
    else if (cursor.accept('NULL')) column.notNull = false;
    else if (cursor.accept('DEFAULT')) readDefault(session.state, cursor, table, column);
    else if (acceptAny(cursor, ['AUTOINCREMENT', 'IDENTITY'])) column.identity = readIdentity(cursor, column.type);
    else if (seesConstraint(cursor) || cursor.sees('REFERENCES')) constraints.push(readConstraint(cursor, column.name));
    else protections.push(readInlineProtection(session, cursor, table, column.name) ?? cursor.fail('a column option'));
  }
  if (column.identity && (column.default || column.sequence)) refuse('a column has a default or an identity');
  return { column, constraints, protections };
}
