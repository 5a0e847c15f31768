// What each holder gains and loses between two versions, through all its roles.

import { createHash } from 'node:crypto';
import { isShutOut } from '../kinds/common/ddl.js';
import { consumersOf } from '../kinds/share.js';
import type { HolderSort } from '../model/assertion.js';
import { HOLDER_SORTS } from '../model/assertion.js';
import { compositeKey, remember } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import { distinctInOrder } from '../model/ref.js';
import { grantsOfEntries } from '../snowflake/effects.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import type { Access, AccessList } from './catalogue.js';
import { Catalogue } from './catalogue.js';
import { Exceptions } from './exceptions.js';
import type { Holdings } from './holdings.js';
import { sortOf } from './holdings.js';
import { Side } from './side.js';

/** The lists of a change, in the order in which a reviewer should read them. */
export const CHANGE_LISTS = ['gained', 'gainedMeans', 'lost', 'lostMeans', 'kept'] as const;

/**
 * `gainedMeans` and `lostMeans` are what the holder does not have, but can give itself as the owner of a role or a user.
 * `kept` is the part of a lost grant that stays, or all that a share still has when its accounts change.
 */
export type ChangeList = (typeof CHANGE_LISTS)[number];

export interface Consumers {
  readonly all: readonly string[];
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** Holders of one sort whose access changes in the same way. */
export interface AccessChange extends Record<ChangeList, AccessList> {
  readonly sort: HolderSort;
  readonly holders: Ref[];
  readonly signIn?: 'enabled' | 'disabled';
  readonly accounts?: Consumers;
}

export interface AccessChanges {
  /** Users, shares, and roles with unknown members. */
  readonly holders: AccessChange[];
  /** The functional roles that nobody holds. */
  readonly unheld: AccessChange[];
}

export interface ChangeOptions {
  /** Only these users and roles, and with `andTheirHolders` those who hold such a role. */
  readonly about?: readonly Ref[];
  readonly andTheirHolders?: boolean;
  readonly only?: (access: Access) => boolean;
}

/** The keys of those to whom `one` gives something that `other` does not. */
function granteesOfSurplus({ account: one }: Holdings, { account: other }: Holdings): string[] {
  const grantees: string[] = [];
  for (const [key, grant] of one.grants)
    if (other.grants.get(key)?.grantOption !== grant.grantOption) grantees.push(grant.grantee.key);
  for (const [key, object] of one.objects) {
    const twin = other.objects.get(key);
    if (!twin || isShutOut(twin) !== isShutOut(object) || consumersOf(twin).length + consumersOf(object).length > 0)
      grantees.push(key);
  }
  return grantees;
}

/** The keys of those whose own grants differ, as they are written or by what they reach. */
function granteesOfChanges(sides: readonly [Side, Side], exceptions: Exceptions): string[] {
  const [older, newer] = [sides[0].holdings, sides[1].holdings];
  const grantees = [...granteesOfSurplus(older, newer), ...granteesOfSurplus(newer, older)];
  for (const { account, given } of [older, newer]) {
    // dbadm has what it makes, and entries give what they give, with no grant in the rules.
    if (account.admins) grantees.push(account.admins.dbadm.key);
    for (const { grantee } of grantsOfEntries(account)) grantees.push(grantee.key);
    for (const [grantee, grants] of given)
      if (grants.some((grant) => exceptions.reachChanges(grant))) grantees.push(grantee);
  }
  return grantees;
}

function consumersAcross([older, newer]: readonly [Side, Side], share: Ref): Consumers {
  const [was = [], all = []] = [older, newer].map(({ holdings }) =>
    consumersOf(holdings.account.objects.get(share.key)),
  );
  return { all, added: all.filter((each) => !was.includes(each)), removed: was.filter((each) => !all.includes(each)) };
}

function signInAcross([older, newer]: readonly [Side, Side], user: Ref): AccessChange['signIn'] {
  const [could, can] = [older.canSignIn(user), newer.canSignIn(user)];
  if (could === undefined || can === undefined || could === can) return undefined;
  return can ? 'enabled' : 'disabled';
}

type Lists = Record<ChangeList, Int32Array>;

const NONE = new Int32Array();

/** What `side` has beyond `others`. A part that is only spelled out goes without saying when its whole is in the list. */
function surplus(catalogue: Catalogue, side: Side, some: ReadonlySet<number>, others: ReadonlySet<number>): Int32Array {
  const lacking = catalogue.lacking(some, others);
  if (side.wholeOf.size === 0) return lacking;
  const listed = new Set(lacking);
  return lacking.filter((id) => !listed.has(side.wholeOf.get(id) ?? -1));
}

function compare(catalogue: Catalogue, [older, newer]: readonly [Side, Side], holder: Ref, keepsAll: boolean): Lists {
  const [had, has] = [older.has(holder, catalogue), newer.has(holder, catalogue)];
  const [could = had, can = has] = [older.canGet(holder, catalogue), newer.canGet(holder, catalogue)];
  const gained = surplus(catalogue, newer, has, had);
  const lost = surplus(catalogue, older, had, has);
  const whole = keepsAll ? had : new Set(lost);
  const stays = (id: number): boolean =>
    catalogue.isPartOf(id, whole) && catalogue.isGivenBy(id, had) && !has.has(newer.wholeOf.get(id) ?? -1);
  return {
    gained,
    gainedMeans: can === has ? NONE : surplus(catalogue, newer, new Set(catalogue.lacking(can, has)), could),
    lost,
    lostMeans: could === had ? NONE : surplus(catalogue, older, new Set(catalogue.lacking(could, had)), can),
    kept: whole.size > 0 ? Int32Array.from([...has].filter(stays)).sort() : NONE,
  };
}

function mapLists<From, To>(
  lists: Record<ChangeList, From>,
  map: (list: From, name: ChangeList) => To,
): Record<ChangeList, To> {
  return Object.fromEntries(CHANGE_LISTS.map((name) => [name, map(lists[name], name)])) as Record<ChangeList, To>;
}

/** Equal for equal lists, and short however long they are. */
function digestOf(lists: Lists): string {
  const hash = createHash('sha256');
  for (const name of CHANGE_LISTS) hash.update(`${lists[name].length} `).update(lists[name]);
  return hash.digest('base64');
}

function groupAlike(
  catalogue: Catalogue,
  sides: readonly [Side, Side],
  holders: readonly Ref[],
  only: ChangeOptions['only'],
): AccessChange[] {
  const ofPublic = compare(catalogue, sides, PUBLIC_ROLE, false);
  const saidOfPublic = mapLists(ofPublic, (ids) => new Set(ids));
  const groups = new Map<string, AccessChange>();
  for (const holder of holders) {
    const sort = sortOf(holder);
    const accounts = sort === 'share' ? consumersAcross(sides, holder) : undefined;
    const changesAccounts = accounts !== undefined && accounts.added.length + accounts.removed.length > 0;
    const signIn = sort === 'user' ? signInAcross(sides, holder) : undefined;
    // What PUBLIC gains, every role gains. That is said once.
    const skipsPublic = sort === 'role' && holder.key !== PUBLIC_ROLE.key;
    const isShown = (id: number, name: ChangeList): boolean =>
      !(skipsPublic && saidOfPublic[name].has(id)) && (!only || only(catalogue.all[id] as Access));
    const all = compare(catalogue, sides, holder, changesAccounts);
    const lists = only || skipsPublic ? mapLists(all, (ids, name) => ids.filter((id) => isShown(id, name))) : all;
    const differs = CHANGE_LISTS.some((name) => lists[name].length > 0 && (name !== 'kept' || changesAccounts));
    if (!differs && (only || (!signIn && !changesAccounts))) continue;
    const newGroup = (): AccessChange => ({
      sort,
      holders: [],
      signIn,
      accounts,
      ...mapLists(lists, (ids) => catalogue.view(ids)),
    });
    const id = compositeKey(sort, signIn, accounts && holder.key, holder.key === PUBLIC_ROLE.key, digestOf(lists));
    remember(groups, id, newGroup).holders.push(holder);
  }
  return [...groups.values()];
}

/** Groups are in the order of their first holders: users, then shares, then roles. */
export function accessChanges(older: Holdings, newer: Holdings, options: ChangeOptions = {}): AccessChanges {
  const { about = [], andTheirHolders, only } = options;
  const exceptions = new Exceptions([older.account, newer.account]);
  const sides = [new Side(older, exceptions), new Side(newer, exceptions)] as const;
  const above = (keys: readonly string[]): Set<string> => new Set(sides.flatMap((side) => [...side.above(keys)]));
  const affected = above(granteesOfChanges(sides, exceptions));
  const aboutKeys = about.map(({ key }) => key);
  const chosen = andTheirHolders ? above(aboutKeys) : new Set(aboutKeys);
  const concerned = (refs: readonly Ref[]): Ref[] =>
    distinctInOrder(refs.filter(({ key }) => affected.has(key) && (about.length === 0 || chosen.has(key))));

  const everyHolder = [...older.holders, ...newer.holders];
  const holders = concerned(andTheirHolders ? everyHolder : [...everyHolder, ...about]);
  const inOrder = HOLDER_SORTS.flatMap((sort) => holders.filter((holder) => sortOf(holder) === sort));
  const held = new Set(
    [older, newer].flatMap((each) => [...each.heldBy(each.holders, each.account.admins?.dbadm.key)]),
  );
  const unheld = concerned([...older.functionalRoles, ...newer.functionalRoles].filter(({ key }) => !held.has(key)));

  // Only what these can reach is numbered, which keeps a small change to a large account quick.
  const everyone = [PUBLIC_ROLE, ...holders, ...unheld];
  const accesses = sides.flatMap((side) => Array.from(side.below(everyone, true), (key) => side.accessesOf(key)));
  const catalogue = new Catalogue(accesses.flat(), (wide, narrow) => exceptions.excepts(wide, narrow));
  return { holders: groupAlike(catalogue, sides, inOrder, only), unheld: groupAlike(catalogue, sides, unheld, only) };
}
