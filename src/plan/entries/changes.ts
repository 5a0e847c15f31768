// What happens to each `sql` entry. An entry is known by its statements first and by its name second, so that renumbering
// changes nothing.

import type { Account, SqlEntry } from '../../model/account.js';
import type { CompositeKey } from '../../model/collections.js';
import { append, compositeKey, groupBy, partition, reachable, sortBy } from '../../model/collections.js';
import type { Ref } from '../../model/ref.js';
import { enclosing } from '../../model/ref.js';
import type { Versions } from '../context.js';
import type { ObjectChanges } from '../objects/changes.js';
import { stillInUse } from '../objects/drop-rules.js';
import { downOf } from './downs.js';
import { neededBy, providedBy } from './reach.js';

/** With as much of its `down` as may run. */
export interface RemovedEntry extends SqlEntry {
  readonly isCommented: boolean;
  /** What it made is bound by something that stays, as a network rule is by a policy whose DROP is a comment. */
  readonly isStillInUse: boolean;
  /** It needs something that is made anew, so its `down` must run while the old one is there. */
  readonly goesFirst: boolean;
}

export interface EntryChanges {
  /** New or changed, or in need of something that is made again. In order of name. */
  readonly running: readonly SqlEntry[];
  /** In both versions, and not run again. */
  readonly resting: readonly SqlEntry[];
  /** In reverse order of name. */
  readonly removed: readonly RemovedEntry[];
  /** The keys of what the running entries provide. */
  readonly provided: ReadonlySet<string>;
  /** Those of `provided` that may come into being afresh, and so without the grants that the old version gave. */
  readonly remade: ReadonlySet<string>;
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

/**
 * Whether the object is sure to start empty. One that is merely new to the rules may have been there all along, and UNDROP
 * brings contents back: running CREATE OR REPLACE TABLE again would then lose rows.
 */
export function startsEmpty({ before }: Versions, { fresh, replaced, restored }: ObjectChanges, ref: Ref): boolean {
  if (enclosing(ref, restored)) return false;
  return enclosing(ref, before.capabilities.showsWhatExists ? fresh : replaced) !== undefined;
}

function onlyGrants({ up }: SqlEntry): boolean {
  return up.every(({ effect }) => effect?.verb === 'grant');
}

/** The entries in `changed`, and every entry whose needs those or the rules make again. */
function withDependants(versions: Versions, changes: ObjectChanges, changed: readonly SqlEntry[]): Set<SqlEntry> {
  const { after } = versions;
  const statedDependants = new Map<string, SqlEntry[]>();
  const starts = [...changed];
  for (const entry of after.scripts.values()) {
    for (const { key } of entry.needs ?? []) append(statedDependants, key, entry);
    const needed = neededBy(entry, providedBy(entry, after));
    // UNDROP may not bring grants back, and giving them again loses nothing.
    const mayBeForgotten = onlyGrants(entry) && needed.some((ref) => enclosing(ref, changes.restored));
    if (mayBeForgotten || needed.some((ref) => startsEmpty(versions, changes, ref))) starts.push(entry);
  }
  return reachable(starts, (entry) => providedBy(entry, after).flatMap(({ key }) => statedDependants.get(key) ?? []));
}

/** CREATE OR REPLACE loses an object's grants. What an entry only says that it provides may be made in that way too. */
function remadeBy({ up, provides }: SqlEntry): Ref[] {
  const creates = up.flatMap(({ effect }) => (effect?.verb === 'create' ? effect : []));
  const isRead = ({ key }: Ref): boolean => creates.some(({ ref }) => ref.key === key);
  const replacing = creates.filter(({ replaces, isQualified }) => replaces && isQualified);
  return [...replacing.map(({ ref }) => ref), ...provides.filter((ref) => !isRead(ref))];
}

function asRemoved(
  versions: Versions,
  { dropped, replaced }: ObjectChanges,
  entries: readonly SqlEntry[],
): RemovedEntry[] {
  if (entries.length === 0) return [];
  const { before, settings } = versions;
  const inUse = stillInUse(versions, ({ ref }) => enclosing(ref, dropped) !== undefined);
  return entries.map((entry) => {
    const provided = providedBy(entry, before);
    const modeAllows = settings.drop === 'all' || (settings.drop === 'non-local' && !entry.holdsData);
    const isStillInUse = modeAllows && provided.some(({ key }) => inUse.has(key));
    const goesFirst = neededBy(entry, provided).some(({ key }) => replaced.has(key));
    return {
      ...entry,
      down: downOf(versions, entry),
      isCommented: !modeAllows || isStillInUse,
      isStillInUse,
      goesFirst,
    };
  });
}

export function diffEntries(versions: Versions, changes: ObjectChanges): EntryChanges {
  const { before, after } = versions;
  const { older, newer } = withoutUnchanged(before, after);
  const changedNames = new Set(newer.map(({ name }) => name));
  const removed = older.filter(({ name }) => !changedNames.has(name)).reverse();
  const toRun = withDependants(versions, changes, newer);
  const [running, resting] = partition(
    sortBy(after.scripts.values(), ({ name }) => name),
    (entry) => toRun.has(entry),
  );
  const keysOf = (refs: readonly Ref[]): Set<string> => new Set(refs.map(({ key }) => key));
  return {
    running,
    resting,
    removed: asRemoved(versions, changes, removed),
    provided: keysOf(running.flatMap((entry) => providedBy(entry, after))),
    remade: keysOf(running.flatMap(remadeBy)),
  };
}
