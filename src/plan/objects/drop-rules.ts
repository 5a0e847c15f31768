// What may be dropped, and what must be dropped in order to change.
import { mentionsIn, propertyMentions } from '../../kinds/common/mentions.js';
import { fixedChanges, withheldChanges } from '../../kinds/common/property-changes.js';
import { objectsInKindOrder, propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account, AccountObject, DropMode } from '../../model/account.js';
import type { Ref } from '../../model/ref.js';
import { describe, isContainer, isWithin } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import type { Versions } from '../context.js';

/** One object in both versions. */
export interface Pair {
  readonly before: AccountObject;
  readonly after: AccountObject;
}

export function mayDrop({ kind }: AccountObject, mode: DropMode): boolean {
  return mode === 'all' || (mode === 'non-local' && !KINDS[kind].holdsData);
}

export function needsRecreate({ before, after }: Pair): boolean {
  if (before.control !== 'full' || after.control !== 'full') return false;
  return before.kind !== after.kind || fixedChanges(before, after).length > 0;
}

/** Whether the file says `never_drop` of it. A schema that a spec only mentions is never dropped either, but has no origin. */
export function saysNeverDrop({ neverDropped, origin }: AccountObject): boolean {
  return neverDropped === true && origin !== undefined;
}

/** The object itself, or one in it, that either version says `never_drop` of. */
function protectedWithin({ before, after }: Pair, accounts: readonly Account[]): AccountObject | undefined {
  if (before.neverDropped || after.neverDropped) return after;
  if (!isContainer(before.ref)) return undefined;
  const isInside = ({ ref }: AccountObject): boolean => isWithin(ref, before.ref) || isWithin(ref, after.ref);
  const guarded = accounts.flatMap(({ objects }) => [...objects.values()]).filter(saysNeverDrop);
  return objectsInKindOrder(guarded.filter(isInside))[0];
}

/** A declared object in the container that cannot be made anew: a secret, or a policy that something is attached to. */
function irreplaceableWithin({ before, after }: Pair, accounts: readonly Account[]): AccountObject | undefined {
  if (!isContainer(before.ref)) return undefined;
  const isInside = ({ ref }: AccountObject): boolean =>
    isWithin(ref.parent, before.ref) || isWithin(ref.parent, after.ref);
  const made = accounts.flatMap(({ objects }) => [...objects.values()]).filter(({ control }) => control !== 'none');
  const bound = new Set(made.flatMap((object) => boundTo(object)).map(({ key }) => key));
  const mustStay = ({ kind, ref }: AccountObject): boolean =>
    KINDS[kind].neverReplaced !== undefined || bound.has(ref.key);
  return objectsInKindOrder(made.filter(isInside).filter(mustStay))[0];
}

/** Whether either version puts it on the account, as it can a resource monitor. Snowflake would refuse the DROP. */
function isOnTheAccount({ before, after }: Pair, accounts: readonly Account[]): boolean {
  const bound = accounts.flatMap(({ objects }) => objects.get(ACCOUNT.key) ?? []).flatMap((each) => boundTo(each));
  return bound.some(({ key }) => key === before.ref.key || key === after.ref.key);
}

/** What to do first, if no drop mode would make the object anew. */
export function obstacleToReplacing(pair: Pair, accounts: readonly Account[]): string | undefined {
  const reason = KINDS[pair.before.kind].neverReplaced;
  if (reason)
    return `It is never made anew, since ${reason}. Declare a new one beside it, move its users over, and then remove it`;
  const guarded = protectedWithin(pair, accounts);
  if (guarded) return `To make it anew, first take never_drop off ${describe(guarded.ref)} in a commit of its own`;
  if (isOnTheAccount(pair, accounts)) return 'To make it anew, first take it off the account in a commit of its own';
  const inside = irreplaceableWithin(pair, accounts);
  return inside && `To make it anew, first move ${describe(inside.ref)} out of it in a commit of its own`;
}

export function mayReplace(pair: Pair, mode: DropMode, accounts: readonly Account[]): boolean {
  const modeAllows = KINDS[pair.before.kind].remakingLoses ? mode === 'all' : mayDrop(pair.before, mode);
  return modeAllows && !obstacleToReplacing(pair, accounts);
}

/**
 * Whether `never_drop` keeps an object that `from` has and `to` lacks. A database that stays for its data's sake would be
 * of no use without its schemas, so what holds data in it stays too.
 */
export function isSpared(object: AccountObject, from: Account, to: Account): boolean {
  if (object.neverDropped) return true;
  const container = KINDS[object.kind].holdsData ? from.objects.get(object.ref.parent?.key ?? '') : undefined;
  return container !== undefined && !to.objects.has(container.ref.key) && isSpared(container, from, to);
}

/** What the object is bound to, such as a user's network policy. With `names`, only by those properties. */
export function boundTo(object: AccountObject, names?: Iterable<string>): Ref[] {
  const { kind, properties } = object;
  const mentions = names
    ? [...names].flatMap((name) => mentionsIn(properties.get(name), propertySpec(kind, name)))
    : propertyMentions(object);
  return mentions.filter(({ binds }) => binds).map(({ ref }) => ref);
}

/** Of an object that is never made anew: the properties that keep their old values, since no ALTER can give the new ones. */
function heldChanges(before: AccountObject, after: AccountObject): string[] {
  const { neverReplaced, frozenBy } = KINDS[before.kind];
  if (!neverReplaced || before.kind !== after.kind) return [];
  return [...fixedChanges(before, after), ...(frozenBy?.({ before, after }, after) ?? [])];
}

/**
 * What is still bound once the script has run: by the new version, or by an old link that no statement takes away. If a
 * user and its policy are both removed and the user's DROP is a comment, Snowflake would refuse to drop the policy.
 */
export function stillInUse(
  { before, after, settings }: Versions,
  isDropped: (object: AccountObject) => boolean,
): Map<string, Ref> {
  const inUse = [...after.objects.values()].flatMap((object) => boundTo(object));
  for (const older of before.objects.values()) {
    if (older.control === 'none' || isDropped(older)) continue;
    // What leaves the file of the account is unset, and an attachment is taken off.
    if (KINDS[older.kind].isSingle || older.isOnlyAttached) continue;
    const newer = after.objects.get(older.ref.key);
    const isAltered = newer !== undefined && newer.control !== 'none';
    const untouched = isAltered ? [...withheldChanges(older, newer), ...heldChanges(older, newer)] : undefined;
    inUse.push(...boundTo(older, untouched));
    if (newer && older.definition)
      inUse.push(
        ...(before.definitions?.stillAttached(older, newer, {
          dropsData: settings.drop === 'all',
          rollback: settings.rollback,
        }) ?? []),
      );
  }
  return new Map(inUse.map((ref) => [ref.key, ref]));
}
