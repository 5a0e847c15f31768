// An object whose change is left undone keeps its old form. The rest of the script must suit that, and it the rest.

import type { AccountObject } from '../../model/account.js';
import { append, groupBy, reachable, someOf } from '../../model/collections.js';
import { Findings } from '../../model/diagnostic.js';
import { describe, enclosing, type Keys, lastPart, type Ref } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';
import type { Outcome } from '../common/definition.js';
import { bodyOf, columnsOf, sourcesOf, usesColumn } from './breakage.js';
import { pairColumns } from './column-pairs.js';
import { hasWord, isSame } from './sql-text.js';

/** The columns that the script really takes from a source. One whose DROP is a comment stays. */
function columnsTaken({ before, after, dropsData }: Outcome, { key }: Ref): readonly string[] {
  const [older, newer] = [before.objects.get(key), after.objects.get(key)];
  const [was, is] = [older?.definition?.contents, newer?.definition?.contents];
  if (was?.form === 'table' && is?.form === 'table' && !dropsData)
    return [...pairColumns(was.columns, is.columns, new Findings()).renamed.keys()];
  return columnsOf(older)?.filter((name) => columnsOf(newer)?.includes(name) === false) ?? [];
}

/** Why the old text of a view would fail once the script has run. */
function whyBroken(outcome: Outcome, view: AccountObject, undone: Keys): string | undefined {
  const { before, after, dropped } = outcome;
  const { body, shape } = bodyOf(view) ?? {};
  for (const source of shape ? sourcesOf(view) : []) {
    if (enclosing(source, dropped)) return `${describe(source)} is dropped`;
    // Its link has followed a rename, and its text has not.
    if (before.objects.has(source.key) && !hasWord(body, lastPart(source))) return `${describe(source)} is renamed`;
    if (undone.has(source.key) && before.objects.get(source.key)?.kind !== 'table') continue;
    const lost = columnsTaken(outcome, source).find((name) => shape?.ofSources || usesColumn(view, source, name));
    if (lost) return `${describe(source)} loses its column ${quote(lost)}`;
    const had = columnsOf(before.objects.get(source.key));
    const gained = columnsOf(after.objects.get(source.key))?.find((name) => had?.includes(name) === false);
    if (gained && shape?.ofSources) return `its "*" gets the new column ${quote(gained)} of ${source.name}`;
  }
  return undefined;
}

function refuseBrokenViews(outcome: Outcome, undone: ReadonlyMap<string, unknown>, findings: Findings): void {
  for (const key of undone.keys()) {
    const view = outcome.before.objects.get(key);
    const reason = view && whyBroken(outcome, view, undone);
    if (!reason) continue;
    const message = `${describe(view.ref)} stays as it was, and would stop working: ${reason}`;
    const fix = 'Keep its columns in place, or define a new one beside it and remove this one.';
    findings.add(
      outcome.rollback ? 'likely-refused' : 'still-needed',
      outcome.after.objects.get(key)?.at,
      message,
      fix,
    );
  }
}

/** By key, the definitions that need the object. */
function dependentsIn({ after }: Outcome): Map<string, Ref[]> {
  const dependents = new Map<string, Ref[]>();
  for (const { ref, definition } of after.objects.values())
    for (const need of definition?.needs ?? []) append(dependents, need.ref.key, ref);
  return dependents;
}

/** A column whose DROP is a comment, and a view or dynamic table whose `*` reaches it, directly or through others. */
interface StarOverLeftover {
  readonly table: Ref;
  readonly column: string;
  readonly reader: AccountObject;
}

function starsOverLeftovers(outcome: Outcome): StarOverLeftover[] {
  const leftovers = outcome.steps.flatMap(({ commented, drops, column, subject }) =>
    commented && drops && column ? { table: subject, column: column.name } : [],
  );
  if (leftovers.length === 0) return [];
  const dependents = dependentsIn(outcome);
  const starsOver = ({ key }: Ref): AccountObject[] =>
    (dependents.get(key) ?? [])
      .flatMap((ref) => outcome.after.objects.get(ref.key) ?? [])
      .filter((each) => bodyOf(each)?.shape?.ofSources);
  return leftovers.flatMap(({ table, column }) => {
    const readers = reachable(starsOver(table), ({ ref }) => starsOver(ref));
    return Array.from(readers, (reader) => ({ table, column, reader }));
  });
}

const AVOID_THE_LEFTOVER = 'List its columns, or plan again with --drop all.';

/** The column is still there, so a `*` that is newly pointed at its table shows it. */
function warnIfShown({ before }: Outcome, { table, column, reader }: StarOverLeftover, findings: Findings): void {
  const older = before.objects.get(reader.ref.key);
  if (older && isSame(bodyOf(older)?.body, bodyOf(reader)?.body)) return;
  const message = `the "*" of ${describe(reader.ref)} also shows column ${quote(column)} of ${table.name}, whose DROP is a comment`;
  findings.add('left-alone', reader.at, message, AVOID_THE_LEFTOVER);
}

/** Whether a column is renamed ahead of one that stays only because its DROP is a comment. */
function renamesAheadOf({ before, after }: Outcome, { key }: Ref, leftover: string): boolean {
  const [was, is] = [before, after].map(({ objects }) => objects.get(key)?.definition?.contents);
  if (was?.form !== 'table' || is?.form !== 'table') return false;
  const { renamed } = pairColumns(was.columns, is.columns, new Findings());
  const names = was.columns.map(({ name }) => name);
  return names.slice(0, names.indexOf(leftover)).some((name) => renamed.has(name));
}

/** To a dynamic table's `*`, a renamed column is a new one, and CREATE OR ALTER adds none ahead of one that stays. */
function warnIfStuck(outcome: Outcome, { table, column, reader }: StarOverLeftover, findings: Findings): void {
  const { kind, ref, at } = reader;
  const staysDynamic = kind === 'dynamic table' && outcome.before.objects.get(ref.key)?.kind === kind;
  if (!staysDynamic || !renamesAheadOf(outcome, table, column)) return;
  const message = `${describe(ref)} cannot take a renamed column ahead of ${quote(column)} of ${table.name}, whose DROP is a comment`;
  findings.add('likely-refused', at, message, AVOID_THE_LEFTOVER);
}

export function reportWhatRestsOnUndone(outcome: Outcome, findings: Findings): void {
  const { after, steps } = outcome;
  const stars = starsOverLeftovers(outcome);
  for (const star of stars) warnIfShown(outcome, star, findings);
  for (const star of stars) warnIfStuck(outcome, star, findings);
  const undone = groupBy(
    steps.filter(
      ({ hazards, subject }) => hazards?.includes('needs-recreate') && after.objects.get(subject.key)?.definition,
    ),
    ({ subject }) => subject.key,
  );
  if (undone.size === 0) return;
  refuseBrokenViews(outcome, undone, findings);
  const dependents = dependentsIn(outcome);
  const live = groupBy(
    steps.filter(({ commented }) => !commented),
    ({ subject }) => subject.key,
  );
  for (const [key, notDone] of undone) {
    const { kind, ref, at } = after.objects.get(key) as AccountObject;
    const columns = notDone.flatMap(({ column }) => (column ? quote(column.name) : []));
    const attaches = (sql: string): boolean =>
      / (POLICY|FUNCTION|KEY) /.test(sql) && (kind !== 'table' || columns.some((name) => sql.includes(name)));
    const downstream = reachable(dependents.get(key) ?? [], (each) => dependents.get(each.key));
    const resting = [
      ...(live.get(key)?.some(({ sql }) => attaches(sql)) ? [ref] : []),
      ...[...downstream].filter((each) => live.has(each.key)),
    ];
    if (resting.length === 0) continue;
    const message = `statements about ${someOf(resting.map(({ name }) => name))} are written for ${describe(ref)} as it is defined, and it stays otherwise`;
    findings.add('likely-refused', at, message, 'Make that change by hand first, or leave it out of this version.');
  }
}
