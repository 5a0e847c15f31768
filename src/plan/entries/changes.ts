// What happens to each `sql` entry. An entry is known by its statements first and by its name second, so that renumbering
// changes nothing.

import type { Account, SqlEntry } from '../../model/account.js';
import type { CompositeKey } from '../../model/collections.js';
import { append, compositeKey, groupBy, partition, reachable, sortBy } from '../../model/collections.js';
import type { Ref } from '../../model/ref.js';
import { containersOf, enclosing } from '../../model/ref.js';
import { grantsIn } from '../../snowflake/effects.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import type { Versions } from '../context.js';
import type { ObjectChanges } from '../objects/changes.js';
import { neededBy, providedBy } from './reach.js';
import type { RemovedEntry } from './removed.js';
import { asRemoved } from './removed.js';
import type { UpStatement } from './ups.js';
import { startsEmpty, Ups } from './ups.js';

export interface RunningEntry extends SqlEntry {
  /** As much of `up` as is to run. */
  readonly statements: readonly UpStatement[];
}

export interface EntryChanges {
  /** New or changed, or in need of something that is made again. In order of name. */
  readonly running: readonly RunningEntry[];
  /** In both versions, and not run again. */
  readonly resting: readonly SqlEntry[];
  /** In reverse order of name. */
  readonly removed: readonly RemovedEntry[];
  /** The old texts of the entries that change under one name. No `down` runs for those. */
  readonly superseded: readonly SqlEntry[];
  /** The keys of what the running entries provide. */
  readonly provided: ReadonlySet<string>;
  /** Those of `provided` that may come into being afresh, and so without the grants and links that the old version gave. */
  readonly remade: ReadonlySet<string>;
  /** The keys of the ON ALL targets that take in one of `remade`. */
  readonly remadeAmong: ReadonlySet<string>;
  readonly ups: Ups;
}

function contentOf({ duty, up }: SqlEntry): CompositeKey<'entry content'> {
  return compositeKey(duty, ...up.map(({ sql }) => sql));
}

/**
 * Pairs the entries whose `up` is the same, under the same name where there is a choice. Gives those that are left. From
 * {10: A, 20: B} to {20: A}, A has only moved and B is removed; by names alone, A's `down` would run.
 */
function withoutUnchanged(before: Account, after: Account): { older: SqlEntry[]; newer: SqlEntry[] } {
  const isUnchangedIn = ({ scripts }: Account, entry: SqlEntry): boolean => {
    const namesake = scripts.get(entry.name);
    return namesake !== undefined && contentOf(namesake) === contentOf(entry);
  };
  const inOrder = ({ scripts }: Account): SqlEntry[] => sortBy(scripts.values(), ({ name }) => name);
  const unpaired = groupBy(
    inOrder(before).filter((entry) => !isUnchangedIn(after, entry)),
    contentOf,
  );
  const newer: SqlEntry[] = [];
  for (const entry of inOrder(after).filter((each) => !isUnchangedIn(before, each))) {
    const formerSelf = unpaired.get(contentOf(entry))?.shift();
    if (!formerSelf) newer.push(entry);
  }
  return { older: sortBy([...unpaired.values()].flat(), ({ name }) => name), newer };
}

function onlyGrants({ up }: SqlEntry): boolean {
  return up.every(({ effect }) => effect?.verb === 'grant');
}

/** For view D.S.V, the keys of ALL VIEWS IN SCHEMA D.S and ALL VIEWS IN DATABASE D. */
function onAllAround(ref: Ref): string[] {
  return containersOf(ref).map((container) => bulkTarget('all', ref.type, container).key);
}

/** The keys of what the entry's work is lost with: what holds its objects, and what its grants are on or to. */
function restsOn(entry: SqlEntry, account: Account): string[] {
  const named = grantsIn(entry.up).flatMap(({ target, grantee }) => [target, ...containersOf(target.ref), grantee]);
  return [...neededBy(entry, providedBy(entry, account)), ...named].map(({ key }) => key);
}

/** The entries in `changed`, and every entry whose needs those or the rules make again. */
function withDependants(
  versions: Versions,
  changes: ObjectChanges,
  changed: readonly SqlEntry[],
  ups: Ups,
): Set<SqlEntry> {
  const { after } = versions;
  const statingNeed = new Map<string, SqlEntry[]>();
  const resting = new Map<string, SqlEntry[]>();
  const starts = [...changed];
  for (const entry of after.scripts.values()) {
    for (const { key } of entry.needs ?? []) append(statingNeed, key, entry);
    for (const key of restsOn(entry, after)) append(resting, key, entry);
    const needed = neededBy(entry, providedBy(entry, after));
    // UNDROP may not bring grants back, and giving them again loses nothing.
    const mayBeForgotten = onlyGrants(entry) && needed.some((ref) => enclosing(ref, changes.restored));
    if (mayBeForgotten || needed.some((ref) => startsEmpty(versions, changes, ref))) starts.push(entry);
  }
  return reachable(starts, (entry) => [
    ...providedBy(entry, after).flatMap(({ key }) => statingNeed.get(key) ?? []),
    ...ups
      .remadeBy(entry)
      .flatMap((ref) => [ref.key, ...onAllAround(ref)])
      .flatMap((key) => resting.get(key) ?? []),
  ]);
}

export function diffEntries(versions: Versions, changes: ObjectChanges): EntryChanges {
  const { before, after } = versions;
  const { older, newer } = withoutUnchanged(before, after);
  const changedNames = new Set(newer.map(({ name }) => name));
  const [superseded, removed] = partition(older, ({ name }) => changedNames.has(name));
  const ups = new Ups(versions, changes);
  const toRun = withDependants(versions, changes, newer, ups);
  const [running, resting] = partition(
    sortBy(after.scripts.values(), ({ name }) => name),
    (entry) => toRun.has(entry),
  );
  const keysOf = (refs: readonly Ref[]): Set<string> => new Set(refs.map(({ key }) => key));
  const remade = running.flatMap((entry) => ups.remadeBy(entry));
  return {
    running: running.map((entry) => ({ ...entry, statements: ups.of(entry) })),
    resting,
    removed: asRemoved(versions, changes, removed.reverse()),
    superseded,
    provided: keysOf(running.flatMap((entry) => providedBy(entry, after))),
    remade: keysOf(remade),
    remadeAmong: new Set(remade.flatMap(onAllAround)),
    ups,
  };
}
