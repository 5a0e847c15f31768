// Small pieces of the statements about definitions.

import type { AccountObject, Value } from '../../model/account.js';
import { describe } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';
import type { Circumstances } from '../common/definition.js';
import type { Statement } from '../common/property-spec.js';
import type { Clauses } from './contents.js';

export function columnList(names: readonly string[]): string {
  return `(${names.map(quote).join(', ')})`;
}

export function isSame(one: Value | undefined, other: Value | undefined): boolean {
  return one?.canonical === other?.canonical;
}

/** Whether the text has the name as a word of its own. */
export function hasWord(text: Value | undefined, name: string): boolean {
  return text !== undefined && ` ${text.canonical} `.includes(` ${quote(name)} `);
}

export function changedClauses(before: Clauses, after: Clauses): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter((name) => !isSame(before.get(name), after.get(name)));
}

/** A SET or an UNSET for each of the clauses. */
export function clauseStatements(alter: string, names: readonly string[], after: Clauses): Statement[] {
  return names.map((name) => {
    const clause = after.get(name);
    return { sql: clause ? `${alter} SET ${clause.sql}` : `${alter} UNSET ${name}` };
  });
}

export interface Impossible {
  /** What the change would be, if Snowflake took it. */
  readonly sql: string;
  readonly reason: string;
  readonly fix: string;
  readonly at?: AccountObject['at'];
}

/** A comment in the script, and a warning, for a change that is not made. */
export function leftUndone(
  object: AccountObject,
  { sql, reason, fix, at = object.at }: Impossible,
  { findings }: Pick<Circumstances, 'findings'>,
): Statement {
  findings.add('needs-recreate', at, `${describe(object.ref)} is not as it is defined: ${reason}`, `${fix}.`);
  return { sql, commented: true, hazards: ['needs-recreate'], note: `Not done: ${reason}. ${fix}` };
}
