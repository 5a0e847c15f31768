// Which column of the old version is which of the new.

import type { AccountObject } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { describe } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';
import type { Circumstances } from '../common/definition.js';
import type { Column } from './contents.js';

export interface ColumnPairs {
  /** In the old version's order. */
  readonly kept: readonly (readonly [before: Column, after: Column])[];
  readonly added: readonly Column[];
  readonly removed: readonly Column[];
  /** From each old name to its new one. */
  readonly renamed: ReadonlyMap<string, string>;
}

function byName(columns: readonly Column[]): Map<string, Column> {
  return new Map(columns.map((column) => [column.name, column]));
}

/** From old name to new column. As for objects, a marker works in both directions, and is harmless when left in place. */
function markedRenames(before: readonly Column[], after: readonly Column[], findings: Findings): Map<string, Column> {
  const [older, newer] = [byName(before), byName(after)];
  const heirs = new Map<string, Column>();
  for (const column of after) {
    const { name, renamedFrom, at } = column;
    if (renamedFrom === undefined || !older.has(renamedFrom) || older.get(name)?.renamedFrom === renamedFrom) continue;
    const clash =
      (older.has(name) && `the old version has both ${renamedFrom} and ${name}`) ||
      (newer.has(renamedFrom) && `${renamedFrom} is still defined`) ||
      (heirs.has(renamedFrom) && `another column also claims to be ${renamedFrom}`);
    if (!clash) heirs.set(renamedFrom, column);
    else if (name !== renamedFrom) {
      const fix = 'Rename in a commit of its own, or remove renamed_from if nothing is renamed.';
      findings.add('ambiguous-rename', at, `the rename of column ${name} is ambiguous: ${clash}`, fix);
    }
  }
  for (const { name, renamedFrom } of before) {
    if (renamedFrom === undefined || newer.has(name) || heirs.has(name) || older.has(renamedFrom)) continue;
    const isHeir = (column: Column): boolean => [column.name, column.renamedFrom].includes(renamedFrom);
    const heir = after.find((column) => !older.has(column.name) && isHeir(column));
    if (heir && ![...heirs.values()].includes(heir)) heirs.set(name, heir);
  }
  return heirs;
}

export function pairColumns(before: readonly Column[], after: readonly Column[], findings: Findings): ColumnPairs {
  const heirs = markedRenames(before, after, findings);
  const newer = byName(after);
  const kept: [Column, Column][] = [];
  const removed: Column[] = [];
  for (const column of before) {
    const heir = heirs.get(column.name) ?? newer.get(column.name);
    if (heir) kept.push([column, heir]);
    else removed.push(column);
  }
  const taken = new Set(kept.map(([, heir]) => heir));
  const renamed = new Map(Array.from(heirs, ([name, heir]) => [name, heir.name]));
  return { kept, added: after.filter((column) => !taken.has(column)), removed, renamed };
}

const IN_DCM = "Snowflake's own DCM deploy knows no renames, and would drop the column with its data";

/** A new column of the same sort of type: the only one, or else the one in the same place. */
function lookAlike(
  gone: Column,
  { added, removed }: ColumnPairs,
  isInPlace: (column: Column) => boolean,
): Column | undefined {
  const isAlike = ({ type }: Column): boolean => type.family === gone.type.family;
  const candidates = added.filter(isAlike);
  return candidates.length === 1 && removed.filter(isAlike).length === 1 ? candidates[0] : candidates.find(isInPlace);
}

export function warnOfRenames(
  table: AccountObject,
  [before, after]: readonly [readonly Column[], readonly Column[]],
  pairs: ColumnPairs,
  { isProject, findings }: Circumstances,
): void {
  for (const gone of pairs.removed) {
    const twin = lookAlike(gone, pairs, (column) => after.indexOf(column) === before.indexOf(gone));
    if (!twin) continue;
    const message = `column ${quote(gone.name)} of ${describe(table.ref)} vanishes as ${quote(twin.name)} appears`;
    const fix = `If it is the same column, end its line with "-- renamed_from: ${quote(gone.name)}".`;
    findings.add('possible-rename', twin.at, message, isProject ? `${fix} ${IN_DCM}.` : fix);
  }
  for (const [older, newer] of isProject ? pairs.kept : []) {
    if (older.name === newer.name) continue;
    const message = `column ${quote(older.name)} of ${describe(table.ref)} is renamed. ${IN_DCM}`;
    findings.add('rename-before-deploy', newer.at, message, 'Run this script before the next deploy.');
  }
}
