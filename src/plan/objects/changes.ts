import { bare } from '../../kinds/common/property-changes.js';
import { inKindOrder, objectsInKindOrder } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { containersOf, describe, enclosing, isAccountRole } from '../../model/ref.js';
import type { Versions } from '../context.js';
import { providedByEntries } from '../entries/reach.js';
import type { Workplace } from '../grants/creators.js';
import { creatorsAmong } from '../grants/creators.js';
import type { Pair } from './drop-rules.js';
import { isSpared, mayDrop, mayReplace, needsRecreate, obstacleToReplacing, stillInUse } from './drop-rules.js';
import { goesBeforeItsContainer } from './outlasting.js';
import { hasNoRetention } from './undrop.js';

/** What happens to each object. Every map is keyed by `ref.key`. */
export interface ObjectChanges {
  /** In both versions, and altered in place. A built-in object that leaves the file is here too, going back to bare. */
  readonly kept: ReadonlyMap<string, Pair>;
  /** Dropped and made again. */
  readonly replaced: ReadonlyMap<string, Pair>;
  /** Should be replaced, but the drop mode or `never_drop` forbids it. Also in `kept`. */
  readonly heldBack: ReadonlyMap<string, Pair>;
  /** Come into being, without grants: new, replaced, or inside something replaced. */
  readonly fresh: ReadonlyMap<string, AccountObject>;
  /** Exist already in a state that the old version does not tell, or not in full. */
  readonly adopted: ReadonlyMap<string, AccountObject>;
  /** Made here and no longer in the file. */
  readonly removed: ReadonlyMap<string, AccountObject>;
  /** Those of `removed` with a live DROP of their own. */
  readonly dropped: ReadonlySet<string>;
  /** The removed roles that may own objects, and where they could make them. */
  readonly creators: ReadonlyMap<string, readonly Workplace[]>;
  /** In a rollback: those of `fresh` that UNDROP brings back, with their contents. */
  readonly restored: ReadonlySet<string>;
  /** In a rollback: those of `fresh` that were dropped with no retention, and start empty. */
  readonly lost: ReadonlySet<string>;
}

/**
 * The keys of what cannot be dropped for being in use, and of what holds that. It goes on: a user that stays keeps its
 * network policy, which keeps its rules, which keep their schema.
 */
function keptByUse(versions: Versions, isAllowed: (object: AccountObject) => boolean): Set<string> {
  const kept = new Set<string>();
  for (let known = -1; known < kept.size; ) {
    known = kept.size;
    for (const ref of stillInUse(versions, (object) => isAllowed(object) && !kept.has(object.ref.key)).values()) {
      const holders = versions.before.objects.has(ref.key) ? containersOf(ref) : [];
      for (const { key } of [ref, ...holders]) kept.add(key);
    }
  }
  return kept;
}

/** Those of `removed` that get a DROP of their own which is no comment. A container takes its contents along. */
function liveDrops(
  versions: Versions,
  { removed, creators }: Pick<ObjectChanges, 'removed' | 'creators'>,
): Set<string> {
  const dropped = new Set<string>();
  if (removed.size === 0) return dropped;
  const mode = versions.settings.drop;
  function isAllowed(object: AccountObject): boolean {
    if (!removed.has(object.ref.key)) return false;
    return creators.has(object.ref.key) ? mode === 'all' : mayDrop(object, mode);
  }
  const inUse = keptByUse(versions, isAllowed);
  for (const object of objectsInKindOrder(removed.values())) {
    const { ref } = object;
    const needsOwnDrop = !enclosing(ref, dropped) || goesBeforeItsContainer(object, removed);
    if (isAllowed(object) && !inUse.has(ref.key) && needsOwnDrop) dropped.add(ref.key);
  }
  return dropped;
}

/** What stays as it was keeps its kind, so nothing that the new version says of it could be applied. */
function refuseChangeOfKind({ before, after, findings }: Versions, pair: Pair): void {
  const { ref, at, kind } = pair.after;
  const message = `${describe(ref)} changes from one kind (${pair.before.kind}) to another (${kind}), which drops it`;
  const fix =
    obstacleToReplacing(pair, [before, after]) ?? 'Allow that with --drop all, or give the new one another name';
  findings.add('cannot-replace', at, message, `${fix}.`);
}

function findRecreations(versions: Versions): Pick<ObjectChanges, 'replaced' | 'heldBack'> {
  const { before, after, settings } = versions;
  const pairs: Pair[] = [];
  for (const [key, newer] of after.objects) {
    const older = before.objects.get(key);
    if (older && needsRecreate({ before: older, after: newer })) pairs.push({ before: older, after: newer });
  }
  const replaced = new Map<string, Pair>();
  const heldBack = new Map<string, Pair>();
  for (const pair of inKindOrder(pairs, (each) => each.before)) {
    const { ref, kind } = pair.after;
    if (enclosing(ref, replaced)) continue;
    if (mayReplace(pair, settings.drop, [before, after])) replaced.set(ref.key, pair);
    else if (pair.before.kind === kind) heldBack.set(ref.key, pair);
    else refuseChangeOfKind(versions, pair);
  }
  return { replaced, heldBack };
}

/** In a rollback: what the script being undone dropped, by whether it can come back. */
function findDroppedEarlier(
  versions: Versions,
  { fresh, replaced }: Pick<ObjectChanges, 'fresh' | 'replaced'>,
): Pick<ObjectChanges, 'restored' | 'lost'> {
  const { before, after, settings } = versions;
  const restored = new Set<string>();
  const lost = new Set<string>();
  const movedToEntries = providedByEntries(before);
  const candidates = settings.rollback ? [...fresh.values()].filter(({ kind }) => KINDS[kind].undrops) : [];
  const wasDroppable = (object: AccountObject): boolean =>
    fresh.has(object.ref.key) && mayDrop(object, settings.drop) && !isSpared(object, after, before);
  const inUse =
    candidates.length > 0 ? keptByUse({ ...versions, before: after, after: before }, wasDroppable) : undefined;
  for (const object of objectsInKindOrder(candidates)) {
    const { ref } = object;
    const pair = replaced.get(ref.key);
    const wentWithContainer = enclosing(ref, restored) !== undefined || enclosing(ref, lost) !== undefined;
    const wasRemoved = !isSpared(object, after, before) && !movedToEntries.has(ref.key) && !inUse?.has(ref.key);
    // A change may be possible in place one way only, and then just the rollback makes the object anew.
    const wasReplaced = pair !== undefined && needsRecreate({ before: pair.after, after: pair.before });
    const wasDropped = mayDrop(object, settings.drop) && (pair ? wasReplaced : wasRemoved);
    if (wentWithContainer || !wasDropped) continue;
    if (hasNoRetention(object, wasReplaced, { older: after, newer: before })) lost.add(ref.key);
    else restored.add(ref.key);
  }
  return { restored, lost };
}

/** Whether the old version leaves part of the object's state untold, which the new one now takes on. */
function isTakenOver(older: AccountObject | undefined, newer: AccountObject): boolean {
  if (!older || older.control === 'none') return true;
  return older.control === 'alter' && newer.control === 'full';
}

export function diffObjects(versions: Versions): ObjectChanges {
  const { before, after, admins } = versions;
  const { replaced, heldBack } = findRecreations(versions);
  const kept = new Map<string, Pair>();
  const fresh = new Map<string, AccountObject>();
  const adopted = new Map<string, AccountObject>();
  const removed = new Map<string, AccountObject>();

  // What an entry made is there already, in a state that only its SQL tells.
  const madeByEntries = providedByEntries(before);
  for (const [key, newer] of after.objects) {
    if (newer.control === 'none') continue;
    const older = before.objects.get(key);
    const startsAfresh = (!older && !madeByEntries.has(key)) || enclosing(newer.ref, replaced) !== undefined;
    if (startsAfresh && newer.control === 'full') fresh.set(key, newer);
    else if (startsAfresh && newer.control === 'built-in') kept.set(key, { before: bare(newer), after: newer });
    else if (isTakenOver(older, newer)) adopted.set(key, newer);
    else if (older?.kind === newer.kind) kept.set(key, { before: older, after: newer });
  }
  // What leaves the rules for an sql entry is still wanted.
  const movedToEntries = providedByEntries(after);
  for (const [key, older] of before.objects) {
    if (after.objects.has(key) || movedToEntries.has(key) || enclosing(older.ref, replaced)) continue;
    const containerStays =
      KINDS[older.kind].isSingle || after.objects.get(older.ref.parent?.key ?? '')?.control === 'full';
    if (older.control === 'full' && !isSpared(older, before, after)) removed.set(key, older);
    else if (older.control === 'built-in' && containerStays) kept.set(key, { before: older, after: bare(older) });
    else if (older.isOnlyAttached) kept.set(key, { before: older, after: { ...bare(older), definition: undefined } });
  }
  // Only an account role can be a session's primary role, and so own what it creates.
  const removedRoles = [...removed.values()].map(({ ref }) => ref).filter(isAccountRole);
  const creators = creatorsAmong(removedRoles, before, admins);
  const dropped = liveDrops(versions, { removed, creators });
  const { restored, lost } = findDroppedEarlier(versions, { fresh, replaced });
  return { kept, replaced, heldBack, fresh, adopted, removed, dropped, creators, restored, lost };
}
