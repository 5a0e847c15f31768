// Keys and checks.

import type { AccountObject } from '../../model/account.js';
import { compositeKey } from '../../model/collections.js';
import { quote } from '../../snowflake/names.js';
import { alterHead } from '../common/alter.js';
import type { Circumstances } from '../common/definition.js';
import type { Statement } from '../common/property-spec.js';
import type { Constraint } from './contents.js';
import { columnList, leftUndone } from './sql-text.js';

export function constraintSql({ sort, name, columns, parent, parentColumns, condition, options }: Constraint): string {
  return [
    name !== undefined && `CONSTRAINT ${quote(name)}`,
    `${sort} ${condition?.sql ?? columnList(columns)}`,
    parent && `REFERENCES ${parent.name}`,
    parentColumns.length > 0 && columnList(parentColumns),
    ...options,
  ]
    .filter(Boolean)
    .join(' ');
}

/** A constraint follows its columns when they are renamed. */
function identityOf(constraint: Constraint, renamed?: ReadonlyMap<string, string>): string {
  const { sort, name, columns, parent, parentKey, condition, options } = constraint;
  const words = new Map(Array.from(renamed ?? [], ([from, to]) => [quote(from), quote(to)]));
  return compositeKey(
    sort,
    name,
    columnList(columns.map((column) => renamed?.get(column) ?? column)),
    parent?.key,
    parentKey ?? columnList(constraint.parentColumns),
    condition?.canonical.replace(/\S+/g, (word) => words.get(word) ?? word),
    options.toSorted().join(),
  );
}

export function addConstraint(table: AccountObject, constraint: Constraint): Statement {
  const { sort, parent, isDeferred, options } = constraint;
  // A check can be added only without testing the rows that exist.
  const suffix = sort === 'CHECK' && !options.includes('NOVALIDATE') ? ' ENABLE NOVALIDATE' : '';
  return {
    sql: `${alterHead(table)} ADD ${constraintSql(constraint)}${suffix}`,
    when: isDeferred ? 'last' : undefined,
    mentions: parent && parent.key !== table.ref.key ? [{ ref: parent, needsUsage: false, binds: false }] : [],
  };
}

function dropConstraint(table: AccountObject, { sort, name, columns }: Constraint): Statement {
  const unnamed = sort === 'PRIMARY KEY' ? sort : `${sort} ${columnList(columns)}`;
  return {
    sql: `${alterHead(table)} DROP ${name === undefined ? unnamed : `CONSTRAINT ${quote(name)}`}`,
    // The key that it refers to may be about to go, and would take it along.
    when: sort === 'FOREIGN KEY' ? 'first' : undefined,
  };
}

export interface ConstraintChanges {
  /** They have the old names of columns. */
  readonly dropping: readonly Statement[];
  readonly adding: readonly Statement[];
  /** Those that should go, and stay. */
  readonly staying: readonly Constraint[];
}

export function changeConstraints(
  table: AccountObject,
  [before, after]: readonly [readonly Constraint[], readonly Constraint[]],
  renamed: ReadonlyMap<string, string>,
  how: Circumstances,
): ConstraintChanges {
  const had = new Set(before.map((constraint) => identityOf(constraint, renamed)));
  const has = new Set(after.map((constraint) => identityOf(constraint)));
  const gone = before.filter((constraint) => !has.has(identityOf(constraint, renamed)));
  const staying = gone.filter(({ sort, name }) => sort === 'CHECK' && name === undefined);
  const dropping = gone.map((constraint) => {
    if (!staying.includes(constraint)) return dropConstraint(table, constraint);
    const reason = `a check can be dropped only by its name, and ${constraintSql(constraint)} has none`;
    const fix = 'Look up the name that Snowflake gave it, and drop it by hand';
    return leftUndone(table, { sql: `${alterHead(table)} DROP ${constraintSql(constraint)}`, reason, fix }, how);
  });
  const added = after.filter((constraint) => !had.has(identityOf(constraint)));
  // A table may refer to a key of its own.
  const keysFirst = added.toSorted((a, b) => Number(a.parent !== undefined) - Number(b.parent !== undefined));
  return { dropping, adding: keysFirst.map((constraint) => addConstraint(table, constraint)), staying };
}
