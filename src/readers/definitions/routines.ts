// What follows the name of a function, a data metric function or a procedure.

import { plainValue } from '../../kinds/common/values.js';
import type { Issued } from '../../kinds/definitions/contents.js';
import type { Value } from '../../model/account.js';
import { Refusal } from '../../model/diagnostic.js';
import { quote } from '../../snowflake/names.js';
import { routineBody } from './bodies.js';
import { ClauseList, readUsualClause } from './clauses.js';
import { type Cursor, valueOfTokens } from './cursor.js';
import { canonicalType, readDataType } from './data-types.js';
import type { Gathering } from './draft.js';

interface Typed extends Value {
  /** As DROP and GRANT have it. */
  readonly inSignature: string;
}

function joined(members: readonly Typed[]): Typed {
  const list = (form: 'sql' | 'canonical' | 'inSignature'): string =>
    `(${members.map((each) => each[form]).join(', ')})`;
  return { sql: list('sql'), canonical: list('canonical'), inSignature: list('inSignature') };
}

function readType(cursor: Cursor, mayBeTable: boolean): Typed {
  if (mayBeTable && cursor.take('TABLE')) {
    const { sql, canonical, inSignature } = readParameters(cursor, false);
    return { sql: `TABLE${sql}`, canonical: `TABLE${canonical}`, inSignature: `TABLE${inSignature}` };
  }
  const type = readDataType(cursor);
  return { sql: type.sql, canonical: canonicalType(type), inSignature: type.sql.toUpperCase() };
}

/** `(AMOUNT NUMBER, RATE FLOAT DEFAULT 1)`. Its `items` are the types of those that a call must give. */
export function readParameters(cursor: Cursor, mayHoldTables = true): Typed {
  const members = cursor.inside().members();
  const required: string[] = [];
  const list = joined(
    members.map((member) => {
      const head = [quote(member.name("a parameter's name")), member.takeOneOf(['IN', 'INPUT', 'OUT', 'OUTPUT'])];
      const type = readType(member, mayHoldTables);
      if (member.word() !== 'DEFAULT') member.expectEnd('"," or ")"');
      if (member.isAtEnd) required.push(type.canonical.replace(/\(\d.*/, ''));
      const usual = valueOfTokens(member.rest());
      const whole = (form: 'sql' | 'canonical'): string => [...head, type[form], usual[form]].filter(Boolean).join(' ');
      return { sql: whole('sql'), canonical: whole('canonical'), inSignature: type.inSignature };
    }),
  );
  return { ...list, items: required };
}

/** By phrase: the clause's name, and its meaning. The usual meaning is empty, and is left out. */
const PHRASES: Readonly<Record<string, readonly [name: string, meaning: string]>> = {
  'CALLED ON NULL INPUT': ['NULL HANDLING', ''],
  'RETURNS NULL ON NULL INPUT': ['NULL HANDLING', 'STRICT'],
  STRICT: ['NULL HANDLING', 'STRICT'],
  VOLATILE: ['VOLATILITY', ''],
  IMMUTABLE: ['VOLATILITY', 'IMMUTABLE'],
  MEMOIZABLE: ['MEMOIZABLE', 'TRUE'],
  'NOT NULL': ['NOT NULL', 'TRUE'],
  NULL: ['NOT NULL', ''],
  'EXECUTE AS OWNER': ['EXECUTE AS', 'OWNER'],
  'EXECUTE AS CALLER': ['EXECUTE AS', 'CALLER'],
  'EXECUTE AS RESTRICTED CALLER': ['EXECUTE AS', 'RESTRICTED CALLER'],
};

function readClause(cursor: Cursor, clauses: ClauseList, gathering: Gathering): void {
  const at = cursor.here;
  const phrase = cursor.takeOneOf(Object.keys(PHRASES));
  const [name, meaning] = PHRASES[phrase ?? ''] ?? [];
  if (phrase && name) {
    if (meaning) clauses.add(name, { sql: phrase, canonical: meaning }, at);
  } else if (cursor.take('RETURNS')) {
    const { sql, canonical } = readType(cursor, true);
    clauses.add('RETURNS', { sql: `RETURNS ${sql}`, canonical }, at);
  } else if (cursor.take('LANGUAGE')) {
    const language = cursor.peek()?.kind === 'word' ? cursor.name() : cursor.expected('a language');
    if (language !== 'SQL') clauses.add('LANGUAGE', plainValue(`LANGUAGE ${language}`), at);
  } else readUsualClause(cursor, clauses, gathering);
}

/** A procedure says its language and whose rights it has, so that leaving out the usual words is no change. */
function asProcedure(clauses: ClauseList): Map<string, Value> {
  const returning = [...clauses].filter(([name]) => name === 'RETURNS' || name === 'NOT NULL');
  const whole = new Map([...returning, ['LANGUAGE', plainValue('LANGUAGE SQL')], ...clauses]);
  return whole.has('EXECUTE AS') ? whole : whole.set('EXECUTE AS', { sql: 'EXECUTE AS OWNER', canonical: 'OWNER' });
}

export function readRoutine(cursor: Cursor, modifiers: readonly string[], list: Value, gathering: Gathering): Issued {
  const [at, clauses] = [cursor.here, new ClauseList()];
  while (!cursor.isAtEnd && cursor.word() !== 'AS') readClause(cursor, clauses, gathering);
  if (!clauses.has('RETURNS')) throw new Refusal('syntax', at, 'expected RETURNS here', 'Say what it returns.');
  // The handler of another language may be on a stage.
  if (!clauses.has('HANDLER') && cursor.isAtEnd) cursor.expect('AS');
  const code = cursor.take('AS') ? routineBody(cursor, !clauses.has('LANGUAGE'), gathering) : undefined;
  const body = code && { ...code, sql: `AS ${code.sql}` };
  return {
    form: 'issued',
    modifiers,
    list,
    clauses: gathering.ref.type === 'PROCEDURE' ? asProcedure(clauses) : clauses,
    body,
  };
}
