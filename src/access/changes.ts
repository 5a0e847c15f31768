import { createHash } from 'node:crypto';
import type { Account } from '../model/account.js';
import { compositeKey, remember } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import { distinctInOrder } from '../model/ref.js';
import type { AccessList } from './catalogue.js';
import { Catalogue } from './catalogue.js';
import { Holdings } from './holdings.js';

/** Users, or roles, whose effective access changes in the same way. */
export interface AccessChange {
  readonly holders: Ref[];
  readonly gained: AccessList;
  readonly lost: AccessList;
}

export interface ChangeOptions {
  /** ON ALL is skipped, so existing objects gain nothing. */
  readonly onlyFuture?: boolean;
  /** Only these users, and those who hold these roles. */
  readonly about?: readonly Ref[];
}

/** Who is given something in `one` and not in `other`. dbadm is given whatever it makes. */
function granteesOfSurplus(one: Account, other: Account): string[] {
  const grantees = [...one.grants.values()]
    .filter(({ key }) => !other.grants.has(key))
    .map(({ grantee }) => grantee.key);
  const makesMore = [...one.objects.keys()].some((key) => !other.objects.has(key));
  return one.admins && makesMore ? [...grantees, one.admins.dbadm.key] : grantees;
}

/** Gives all that a holder has in one version, through all its roles, as numbers of the catalogue. */
function accessIn(holdings: Holdings, catalogue: Catalogue): (holder: Ref) => Set<number> {
  const known = new Map<string, number[]>();
  const givenTo = (key: string): number[] =>
    remember(known, key, () => (holdings.given.get(key) ?? []).map((grant) => catalogue.idOf(grant)));
  return (holder) => {
    const ids = new Set<number>();
    if (!holdings.principals.has(holder.key)) return ids;
    for (const key of [holder.key, ...holdings.rolesOf(holder).keys()]) for (const id of givenTo(key)) ids.add(id);
    return ids;
  };
}

/** Equal for equal lists, and short however long they are. */
function digestOf(ids: Int32Array): string {
  return createHash('sha256').update(ids).digest('base64');
}

/** Losses first, since they are what breaks someone's work, and then the larger groups. */
function byUrgency(a: AccessChange, b: AccessChange): number {
  return Math.sign(b.lost.length) - Math.sign(a.lost.length) || b.holders.length - a.holders.length;
}

/** What each user gains and loses through all its roles, and the same for the functional roles that no user holds. */
export function accessChanges(
  before: Account,
  after: Account,
  { onlyFuture, about = [] }: ChangeOptions = {},
): { users: AccessChange[]; roles: AccessChange[] } {
  const [older, newer] = [new Holdings(before), new Holdings(after)];
  const catalogue = new Catalogue([...older.given.values(), ...newer.given.values()].flat());
  const withHolders = (keys: readonly string[]): Set<string> =>
    new Set([...older.holdersOf(keys), ...newer.holdersOf(keys)]);
  const affected = withHolders([...granteesOfSurplus(before, after), ...granteesOfSurplus(after, before)]);
  const chosen = about.length > 0 ? withHolders(about.map(({ key }) => key)) : affected;
  const [accessBefore, accessAfter] = [accessIn(older, catalogue), accessIn(newer, catalogue)];
  const isSkipped = (id: number): boolean => onlyFuture === true && catalogue.all[id]?.target.scope === 'all';

  function groupAlike(holders: readonly Ref[]): AccessChange[] {
    const groups = new Map<string, AccessChange>();
    for (const holder of distinctInOrder(holders)) {
      if (!affected.has(holder.key) || !chosen.has(holder.key)) continue;
      const [had, has] = [accessBefore(holder), accessAfter(holder)];
      const gained = catalogue.lacking(has, had).filter((id) => !isSkipped(id));
      const lost = catalogue.lacking(had, has);
      if (gained.length + lost.length === 0) continue;
      const newGroup = (): AccessChange => ({
        holders: [],
        gained: catalogue.view(gained),
        lost: catalogue.view(lost),
      });
      remember(groups, compositeKey(digestOf(gained), digestOf(lost)), newGroup).holders.push(holder);
    }
    return [...groups.values()].sort(byUrgency);
  }

  const heldByUsers = new Set([...older.heldByUsers(), ...newer.heldByUsers()]);
  return {
    users: groupAlike([...older.users, ...newer.users]),
    roles: groupAlike([...older.functionalRoles, ...newer.functionalRoles].filter(({ key }) => !heldByUsers.has(key))),
  };
}
