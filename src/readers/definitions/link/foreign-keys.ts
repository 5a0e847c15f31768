import type { Constraint, Table } from '../../../kinds/definitions/contents.js';
import type { AccountObject } from '../../../model/account.js';
import type { Findings } from '../../../model/diagnostic.js';
import { describe } from '../../../model/ref.js';
import type { Linked, Needs } from './needs.js';

function keyOf({ sort, name, columns, options }: Constraint): string {
  return JSON.stringify([sort, name, columns, options.toSorted()]);
}

function isReferredTo({ parentColumns }: Constraint, key: Constraint): boolean {
  if (parentColumns.length === 0) return key.sort === 'PRIMARY KEY';
  return (key.sort === 'PRIMARY KEY' || key.sort === 'UNIQUE') && key.columns.join('\0') === parentColumns.join('\0');
}

/** The table, with each foreign key knowing the key that it refers to, and whether it must wait for that. */
export function withParents(
  object: AccountObject,
  table: Table,
  [all, needs]: readonly [ReadonlyMap<string, Linked>, Needs],
  findings: Findings,
): Table {
  const constraints = table.constraints.map((constraint) => {
    const parent = all.get(constraint.parent?.key ?? '');
    if (!parent) return constraint;
    const keys = parent.contents?.form === 'table' ? parent.contents.constraints : [];
    const key = keys.find((each) => isReferredTo(constraint, each));
    if (key?.columns.length !== constraint.columns.length) {
      const message = `${describe(parent.object.ref)} has no primary or unique key that fits this foreign key`;
      findings.add(
        'impossible-property',
        constraint.at,
        message,
        'Give it one, on the same columns in the same order.',
      );
    }
    return { ...constraint, parentKey: key && keyOf(key), isDeferred: needs.isDeferred(object, constraint) };
  });
  return { ...table, constraints };
}
