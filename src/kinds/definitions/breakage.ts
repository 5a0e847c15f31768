// What a change would leave broken: a definition that stays, and names an object or a column that goes.

import type { Account, AccountObject } from '../../model/account.js';
import { append, reachable } from '../../model/collections.js';
import type { Findings } from '../../model/diagnostic.js';
import { describe, enclosing, type Keys, lastPart, type Ref } from '../../model/ref.js';
import { childRef, quote } from '../../snowflake/names.js';
import type { Outcome } from '../common/definition.js';
import { useOfColumn } from './column-uses.js';
import type { Issued } from './contents.js';
import { isChanged } from './reissue.js';
import { hasWord } from './sql-text.js';

export function columnsOf(object: AccountObject | undefined): readonly string[] | undefined {
  const contents = object?.definition?.contents;
  return contents?.form === 'table' ? contents.columns.map(({ name }) => name) : contents?.shape?.columns;
}

export function sourcesOf({ definition }: AccountObject): Ref[] {
  return definition?.names.filter(({ flow }) => flow === 'from').map(({ ref }) => ref) ?? [];
}

const readers = new WeakMap<Account, Map<string, AccountObject[]>>();

/** By key, the definitions that name the object. */
export function readersIn(account: Account): Map<string, AccountObject[]> {
  let byKey = readers.get(account);
  if (byKey) return byKey;
  byKey = new Map();
  for (const object of account.objects.values())
    for (const { ref, flow } of object.definition?.names ?? []) if (flow) append(byKey, ref.key, object);
  readers.set(account, byKey);
  return byKey;
}

export function bodyOf({ definition }: AccountObject): Issued | undefined {
  return definition?.contents?.form === 'issued' ? definition.contents : undefined;
}

/** A stream shows every column, and so does a `*`. */
function showsColumn(reader: AccountObject, column: string): boolean {
  const contents = bodyOf(reader);
  return reader.kind === 'stream' || Boolean(contents?.shape?.ofSources) || hasWord(contents?.body, column);
}

export function downstream(account: Account, table: Ref, column: string): Ref[] {
  const byKey = readersIn(account);
  const nearest = (byKey.get(table.key) ?? []).filter((reader) => showsColumn(reader, column));
  return Array.from(
    reachable(nearest, ({ ref }) => byKey.get(ref.key)),
    ({ ref }) => ref,
  );
}

/** A call names a function without its argument types, so it is broken once no function of that name is left. */
function removedRoutines(before: Account, after: Account, removed: Keys): Map<string, Ref> {
  const bareKey = (ref: Ref): string => childRef(ref.type, ref.parent, lastPart(ref)).key;
  const routines = (account: Account): Ref[] =>
    Array.from(account.objects.values(), ({ ref }) => ref).filter(({ signature }) => signature);
  const staying = new Set(routines(after).map(bareKey));
  const gone = routines(before).filter((ref) => removed.has(ref.key) && !staying.has(bareKey(ref)));
  return new Map(gone.map((ref) => [bareKey(ref), ref]));
}

function refuseRemovedNames(before: Account, after: Account, removed: Keys, findings: Findings): void {
  const routines = removedRoutines(before, after, removed);
  for (const { ref, at, definition } of after.objects.values()) {
    if (!definition) continue;
    for (const named of [ref, ...[...definition.names, ...definition.attached].map((name) => name.ref)]) {
      const gone = routines.get(named.key) ?? enclosing(named, removed);
      if (!gone) continue;
      const message = `${describe(ref)} needs ${describe(before.objects.get(gone.key)?.ref ?? gone)}, which this change removes`;
      findings.add('still-needed', at, message, 'Change or remove it too, or keep what it needs.');
    }
  }
}

function otherSources(reader: AccountObject, source: Ref): Ref[] {
  return sourcesOf(reader).filter(({ key, signature }) => key !== source.key && signature === undefined);
}

export function usesColumn(reader: AccountObject, source: Ref, column: string): ReturnType<typeof useOfColumn> {
  return useOfColumn(bodyOf(reader)?.body, [source, otherSources(reader, source)], column);
}

function reportLostColumn(
  after: Account,
  reader: AccountObject,
  source: Ref,
  column: string,
  findings: Findings,
): void {
  const columns = otherSources(reader, source).map(({ key }) => columnsOf(after.objects.get(key)));
  const use = usesColumn(reader, source, column);
  if (!use || (use === 'bare' && columns.some((names) => names?.includes(column)))) return;
  const message = `${describe(reader.ref)} names column ${quote(column)}, which ${describe(source)} no longer has`;
  // In a script, or beside a source whose columns are not known, the word may mean something else.
  const isSure = bodyOf(reader)?.shape !== undefined && (use === 'qualified' || columns.every(Boolean));
  findings.add(isSure ? 'still-needed' : 'likely-refused', reader.at, message, 'Change it too, or keep the column.');
}

/** A column that is renamed is lost under its old name. */
function reportLostColumns(before: Account, after: Account, findings: Findings): void {
  for (const [key, object] of after.objects) {
    const has = object.definition && columnsOf(object);
    const lost = has ? (columnsOf(before.objects.get(key))?.filter((name) => !has.includes(name)) ?? []) : [];
    for (const column of lost)
      for (const reader of readersIn(after).get(key) ?? [])
        reportLostColumn(after, reader, object.ref, column, findings);
  }
}

/** Snowflake suspends a materialized view when any column of its table changes or goes, even one that it does not use. */
function warnOfStaleViews(before: Account, after: Account, findings: Findings): void {
  const typesOf = (table: AccountObject | undefined): string[] => {
    const contents = table?.definition?.contents;
    return contents?.form === 'table'
      ? contents.columns.map(({ name, type }) => `${name} ${type.family} ${type.size}`)
      : [];
  };
  for (const view of after.objects.values()) {
    const [was, is] = [before.objects.get(view.ref.key), view].map((version) => version && bodyOf(version));
    if (view.kind !== 'materialized view' || !was || !is || isChanged(was, is)) continue;
    for (const source of sourcesOf(view)) {
      const staying = typesOf(after.objects.get(source.key));
      if (typesOf(before.objects.get(source.key)).every((column) => staying.includes(column))) continue;
      const message = `${describe(view.ref)} stops working when a column of ${source.name} changes or goes`;
      findings.add('stops-running', view.at, message, 'Change its comment too, so that it is made afresh.');
    }
  }
}

/** A table that vanishes while one with the same columns appears beside it was probably renamed. */
function suggestRenames(before: Account, after: Account, removed: Keys, findings: Findings): void {
  const likeness = (object: AccountObject): string => `${object.ref.parent?.key} ${columnsOf(object)?.join('\0')}`;
  const isTable = ({ definition }: AccountObject): boolean => definition?.contents?.form === 'table';
  const gone = [...before.objects.values()].filter((object) => isTable(object) && removed.has(object.ref.key));
  const byLikeness = new Map(gone.map((object) => [likeness(object), object.ref]));
  for (const object of gone.length > 0 ? after.objects.values() : []) {
    const twin = isTable(object) && !before.objects.has(object.ref.key) && byLikeness.get(likeness(object));
    if (!twin) continue;
    const message = `${describe(twin)} vanishes as ${object.ref.name} appears, with the same columns`;
    const fix = `If it is the same table, write "-- renamed_from: ${quote(lastPart(twin))}" on the line before it.`;
    findings.add('possible-rename', object.at, message, fix);
  }
}

/** A stream and a column's default are tied to the very object, and not to its name. */
export function warnOfRemadeSources({ before, after, replaced }: Outcome, findings: Findings): void {
  for (const { kind, ref, at, definition } of after.objects.values()) {
    if ((kind !== 'stream' && kind !== 'table') || !before.objects.has(ref.key) || enclosing(ref, replaced)) continue;
    for (const { ref: source } of definition?.names.filter((name) => replaced.has(name.ref.key)) ?? []) {
      const message = `${describe(ref)} stops working, since ${describe(source)} is made anew`;
      const fix =
        kind === 'stream'
          ? 'Read what it holds first, and make it anew by hand afterwards.'
          : `Afterwards run ALTER COLUMN … SET DEFAULT ${source.name}.NEXTVAL.`;
      findings.add('stops-running', at, message, fix);
    }
  }
}

export function reportBreakage({ before, after, removed }: Outcome, findings: Findings): void {
  refuseRemovedNames(before, after, removed, findings);
  reportLostColumns(before, after, findings);
  warnOfStaleViews(before, after, findings);
  suggestRenames(before, after, removed, findings);
}
