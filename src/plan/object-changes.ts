import { bare, fixedChanges, withheldChanges } from '../kinds/common/property-changes.js';
import { KIND_ORDER, KINDS, propertySpec } from '../kinds/index.js';
import type { Account, AccountObject, DropMode } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { describe, enclosing, isRole, isWithin } from '../model/ref.js';
import type { Admins } from '../snowflake/roles.js';
import { creatorsAmong, type Workplace } from './creators.js';
import type { Settings } from './plan.js';
import { hasNoRetention } from './undrop.js';

export interface Pair {
  readonly before: AccountObject;
  readonly after: AccountObject;
}

/** What happens to each object. Every map is keyed by `ref.key`. */
export interface ObjectChanges {
  /** In both versions, and altered in place. A built-in object that leaves the file is here too, going back to bare. */
  readonly kept: ReadonlyMap<string, Pair>;
  /** Dropped and made again. */
  readonly replaced: ReadonlyMap<string, Pair>;
  /** Should be replaced, but the drop mode or `never_drop` forbids it. Also in `kept`. */
  readonly held: ReadonlyMap<string, Pair>;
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

export function creationOrder({ kind, ref }: AccountObject): string {
  return `${String.fromCharCode(65 + KIND_ORDER.indexOf(kind))}${ref.name}`;
}

export function mayDrop({ kind }: AccountObject, mode: DropMode): boolean {
  return mode === 'all' || (mode === 'non-local' && !KINDS[kind].holdsData);
}

export function needsRecreate({ before, after }: Pair): boolean {
  if (before.control !== 'full' || after.control !== 'full') return false;
  return before.kind !== after.kind || fixedChanges(before, after).length > 0;
}

/** The object itself or one in it that either version says `never_drop` of. A spec's schemas say so of themselves alone. */
export function protectedWithin({ before, after }: Pair, accounts: readonly Account[]): AccountObject | undefined {
  if (before.neverDropped || after.neverDropped) return after;
  const holdsOthers = KINDS[before.kind].undrops === true;
  const guarded = (holdsOthers ? accounts : [])
    .flatMap(({ objects }) => [...objects.values()])
    .filter(
      ({ ref, neverDropped, origin }) =>
        neverDropped && origin && [before, after].some((each) => isWithin(ref, each.ref)),
    );
  return sortBy(guarded, creationOrder)[0];
}

export function mayReplace(pair: Pair, mode: DropMode, accounts: readonly Account[]): boolean {
  const modeAllows = KINDS[pair.before.kind].remakingLoses ? mode === 'all' : mayDrop(pair.before, mode);
  return modeAllows && !protectedWithin(pair, accounts);
}

/**
 * Whether `never_drop` keeps an object that `from` has and `to` lacks. A database that stays for its data's sake would be
 * of no use without its schemas, so what holds data in it stays too.
 */
function isSpared(object: AccountObject, from: Account, to: Account): boolean {
  if (object.neverDropped) return true;
  const container = KINDS[object.kind].holdsData ? from.objects.get(object.ref.parent?.key ?? '') : undefined;
  return container !== undefined && !to.objects.has(container.ref.key) && isSpared(container, from, to);
}

/** The keys of what the object points to and therefore must not be dropped. */
function boundTo({ kind, properties }: AccountObject, names: Iterable<string> = properties.keys()): string[] {
  return [...names]
    .filter((name) => propertySpec(kind, name)?.blocksDrop || propertySpec(kind, name)?.limits)
    .flatMap((name) => properties.get(name)?.ref?.key ?? []);
}

/** What is still bound once the script has run: by the new version, or by an old link that no statement takes away. */
function stillInUse(before: Account, after: Account, isDropped: (object: AccountObject) => boolean): Set<string> {
  const inUse = new Set([...after.objects.values()].flatMap((object) => boundTo(object)));
  for (const older of before.objects.values()) {
    if (older.control === 'none' || isDropped(older)) continue;
    const newer = after.objects.get(older.ref.key);
    const isAltered = newer !== undefined && newer.control !== 'none';
    for (const key of boundTo(older, isAltered ? withheldChanges(older, newer) : undefined)) inUse.add(key);
  }
  return inUse;
}

function liveDrops(
  { removed, creators }: Pick<ObjectChanges, 'removed' | 'creators'>,
  before: Account,
  after: Account,
  mode: DropMode,
): Set<string> {
  const dropped = new Set<string>();
  if (removed.size === 0) return dropped;
  const isAllowed = (object: AccountObject): boolean =>
    removed.has(object.ref.key) && (creators.has(object.ref.key) ? mode === 'all' : mayDrop(object, mode));
  const inUse = stillInUse(before, after, isAllowed);
  for (const object of sortBy(removed.values(), creationOrder)) {
    const { ref } = object;
    if (isAllowed(object) && !inUse.has(ref.key) && !enclosing(ref, dropped)) dropped.add(ref.key);
  }
  return dropped;
}

function findRecreations(
  before: Account,
  after: Account,
  settings: Settings,
  findings: Findings,
): Pick<ObjectChanges, 'replaced' | 'held'> {
  const pairs: Pair[] = [];
  for (const [key, newer] of after.objects) {
    const older = before.objects.get(key);
    if (older && needsRecreate({ before: older, after: newer })) pairs.push({ before: older, after: newer });
  }
  const replaced = new Map<string, Pair>();
  const held = new Map<string, Pair>();
  for (const pair of sortBy(pairs, (each) => creationOrder(each.before))) {
    const { ref, at, kind } = pair.after;
    if (enclosing(ref, replaced)) continue;
    if (mayReplace(pair, settings.drop, [before, after])) replaced.set(ref.key, pair);
    else if (pair.before.kind === kind) held.set(ref.key, pair);
    else {
      const message = `${describe(ref)} changes from one kind (${pair.before.kind}) to another (${kind}), which drops it`;
      const allow = protectedWithin(pair, [before, after])
        ? 'Take never_drop off in a commit of its own'
        : 'Allow that with --drop all';
      findings.add('cannot-replace', at, message, `${allow}, or give the new one another name.`);
    }
  }
  return { replaced, held };
}

/** What the script that is being undone dropped, by whether it can come back. */
function findDroppedEarlier(
  { fresh, replaced }: Pick<ObjectChanges, 'fresh' | 'replaced'>,
  before: Account,
  after: Account,
  settings: Settings,
): Pick<ObjectChanges, 'restored' | 'lost'> {
  const [restored, lost] = [new Set<string>(), new Set<string>()];
  const candidates = settings.rollback ? [...fresh.values()].filter(({ kind }) => KINDS[kind].undrops) : [];
  for (const object of sortBy(candidates, creationOrder)) {
    const { ref } = object;
    const isReplaced = replaced.has(ref.key);
    const wentWithContainer = enclosing(ref, restored) !== undefined || enclosing(ref, lost) !== undefined;
    if (wentWithContainer || !mayDrop(object, settings.drop) || (!isReplaced && isSpared(object, after, before)))
      continue;
    (hasNoRetention(object, isReplaced, { older: after, newer: before }) ? lost : restored).add(ref.key);
  }
  return { restored, lost };
}

export function diffObjects(
  before: Account,
  after: Account,
  admins: Admins,
  settings: Settings,
  findings: Findings,
): ObjectChanges {
  const { replaced, held } = findRecreations(before, after, settings, findings);
  const kept = new Map<string, Pair>();
  const fresh = new Map<string, AccountObject>();
  const adopted = new Map<string, AccountObject>();
  const removed = new Map<string, AccountObject>();

  for (const [key, newer] of after.objects) {
    if (newer.control === 'none') continue;
    const older = before.objects.get(key);
    const remade = enclosing(newer.ref, replaced) !== undefined;
    if (newer.control === 'full' && (!older || remade)) fresh.set(key, newer);
    else if (newer.control === 'built-in' && (!older || remade)) kept.set(key, { before: bare(newer), after: newer });
    else if (!older || older.control === 'none' || (older.control === 'alter' && newer.control === 'full'))
      adopted.set(key, newer);
    else if (older.kind === newer.kind) kept.set(key, { before: older, after: newer });
  }
  for (const [key, older] of before.objects) {
    if (after.objects.has(key) || enclosing(older.ref, replaced)) continue;
    if (older.control === 'full' && !isSpared(older, before, after)) removed.set(key, older);
    else if (older.control === 'built-in' && after.objects.get(older.ref.parent?.key ?? '')?.control === 'full') {
      kept.set(key, { before: older, after: bare(older) });
    }
  }
  // Only an account role can be a session's primary role, and so own what it creates.
  const removedRoles = [...removed.values()].map(({ ref }) => ref).filter((ref) => isRole(ref) && !ref.parent);
  const creators = creatorsAmong(removedRoles, before, admins);
  const dropped = liveDrops({ removed, creators }, before, after, settings.drop);
  return {
    kept,
    replaced,
    held,
    fresh,
    adopted,
    removed,
    dropped,
    creators,
    ...findDroppedEarlier({ fresh, replaced }, before, after, settings),
  };
}
