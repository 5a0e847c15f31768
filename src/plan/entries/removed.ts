// Whether the `down` of a removed entry runs, and when.

import type { RawStatement, SqlEntry } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { reachable } from '../../model/collections.js';
import { containersOf, enclosing } from '../../model/ref.js';
import { keepsState } from '../../snowflake/effects.js';
import type { Versions } from '../context.js';
import type { ObjectChanges } from '../objects/changes.js';
import { stillInUse } from '../objects/drop-rules.js';
import { downOf, isInTheWay } from './downs.js';
import { neededBy, providedBy } from './reach.js';
import { modeAllowsDown } from './ups.js';

/** With as much of its `down` as may run. */
export interface RemovedEntry extends SqlEntry {
  readonly isCommented: boolean;
  /** What it made holds or is bound by something that stays, as a network rule is by a policy whose DROP is a comment. */
  readonly isStillInUse: boolean;
  /** It needs something that is made anew, or another entry needs its object's name, so its `down` cannot wait. */
  readonly goesFirst: boolean;
}

/** A table that goes with its schema comes back with that schema's UNDROP. One that is dropped first does not. */
function goesWithContainer({ dropped, replaced }: ObjectChanges, { effect }: RawStatement): boolean {
  if (effect?.verb !== 'drop' || !effect.isQualified || !keepsState(effect.ref.type)) return false;
  return (enclosing(effect.ref.parent, dropped) ?? enclosing(effect.ref.parent, replaced)) !== undefined;
}

/**
 * The keys of what must stay for the sake of something that does. If the DROP of table D.X.T is a comment, then a live DROP
 * SCHEMA D.X from another entry would take the table all the same.
 */
function keysInUse(versions: Versions, { dropped, removed }: ObjectChanges, entries: readonly SqlEntry[]): Set<string> {
  const { before } = versions;
  const bound = stillInUse(versions, ({ ref }) => enclosing(ref, dropped) !== undefined).keys();
  const leftBehind = [...removed.values()].filter((object) => isOwn(object) && !enclosing(object.ref, dropped));
  const needsOf = (entry: SqlEntry): string[] => {
    const provided = providedBy(entry, before);
    return provided.length === 0 ? [] : neededBy(entry, provided).map(({ key }) => key);
  };
  const makers = new Map(entries.flatMap((entry) => providedBy(entry, before).map(({ key }) => [key, entry] as const)));
  const starts = [
    ...bound,
    ...leftBehind.flatMap(({ ref }) => containersOf(ref)).map(({ key }) => key),
    ...entries.filter((entry) => !modeAllowsDown(versions, entry)).flatMap(needsOf),
  ];
  return reachable(starts, (key) => {
    const maker = makers.get(key);
    return maker && needsOf(maker);
  });
}

export function asRemoved(versions: Versions, changes: ObjectChanges, entries: readonly SqlEntry[]): RemovedEntry[] {
  if (entries.length === 0) return [];
  const { before, after } = versions;
  const inUse = keysInUse(versions, changes, entries);
  return entries.map((entry) => {
    const provided = providedBy(entry, before);
    const modeAllows = modeAllowsDown(versions, entry);
    const isStillInUse = modeAllows && provided.some(({ key }) => inUse.has(key));
    const needsWhatIsReplaced = neededBy(entry, provided).some(({ key }) => changes.replaced.has(key));
    return {
      ...entry,
      down: downOf(versions, entry).filter((statement) => !goesWithContainer(changes, statement)),
      isCommented: !modeAllows || isStillInUse,
      isStillInUse,
      goesFirst: needsWhatIsReplaced || isInTheWay(entry, after),
    };
  });
}
