// What each holder gains and loses between two versions, through all its roles.

import { createHash } from 'node:crypto';
import { isShutOut } from '../kinds/common/ddl.js';
import { consumersOf } from '../kinds/share.js';
import type { HolderSort } from '../model/assertion.js';
import { HOLDER_SORTS } from '../model/assertion.js';
import { compositeKey, remember } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import { distinctInOrder } from '../model/ref.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import type { Access, AccessList } from './catalogue.js';
import { Catalogue } from './catalogue.js';
import type { Holdings } from './holdings.js';
import { sortOf } from './holdings.js';
import { type Grantees, Side } from './side.js';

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

/** The keys of those who hold a role, sign in or have consumers in `one`, and differ in that from `other`. */
function withOtherStanding(one: Holdings, other: Holdings): string[] {
  function differs({ key }: Ref): boolean {
    const [here, there] = [one.account.objects.get(key), other.account.objects.get(key)];
    if (!other.principals.has(key) || isShutOut(here) !== isShutOut(there) || consumersOf(here).length > 0) return true;
    const theirs = other.keysHeldBy(key);
    return one.keysHeldBy(key).some((role, index) => theirs[index] !== role);
  }
  return [...one.principals.values()].filter(differs).map(({ key }) => key);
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

/** Where one side stands for a holder. */
interface Standpoint {
  readonly side: Side;
  readonly grantees: Grantees;
}

const asList = (ids: Iterable<number>): Int32Array => Int32Array.from(new Set(ids)).sort();

/** What the holder has `here` and not `there`. A role that it holds on both sides can add only what differs in that role. */
function beyond(here: Standpoint, there: Standpoint): number[] {
  const { side, grantees } = here;
  const found = new Set<number>();
  for (const key of grantees) {
    const surplus = side.surplus.get(key) ?? [];
    // The surplus has what a wide grant newly reaches, such as a new schema, even if the holder had that grant by another role.
    const candidates = there.grantees.has(key) ? surplus : [...side.givenTo(key), ...surplus];
    for (const id of candidates) if (!there.side.gives(id, there.grantees)) found.add(id);
  }
  // A part goes without saying when its whole is in the list.
  return [...found].filter((id) => !found.has(side.wholeOf.get(id) ?? -1));
}

function compare(sides: readonly [Side, Side], holder: Ref, keepsAll: boolean): Lists {
  const standpoints = (orOwn: boolean): [Standpoint, Standpoint] => [
    { side: sides[0], grantees: sides[0].granteesOf(holder, orOwn) },
    { side: sides[1], grantees: sides[1].granteesOf(holder, orOwn) },
  ];
  const lacks = ({ side, grantees }: Standpoint, id: number): boolean => !side.gives(id, grantees);
  const [had, has] = standpoints(false);
  const [could, can] = sides.some(({ hasOwners }) => hasOwners) ? standpoints(true) : [];
  const [gained, lost] = [beyond(has, had), beyond(had, has)];
  const meansBeyond = (
    here: Standpoint | undefined,
    there: Standpoint | undefined,
    own: Standpoint,
    said: number[],
  ): number[] => (here && there ? beyond(here, there).filter((id) => lacks(own, id) && !said.includes(id)) : []);
  const staying = keepsAll
    ? [...has.grantees].flatMap((key) => has.side.givenTo(key))
    : lost.flatMap((id) => has.side.partsOf(id, has.grantees));
  return {
    gained: asList(gained),
    gainedMeans: asList(meansBeyond(can, could, has, gained)),
    lost: asList(lost),
    lostMeans: asList(meansBeyond(could, can, had, lost)),
    kept: asList(staying.filter((id) => !lacks(had, id))),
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
  const ofPublic = compare(sides, PUBLIC_ROLE, false);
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
      !(skipsPublic && saidOfPublic[name].has(id)) && (!only || only(catalogue.at(id)));
    const all = compare(sides, holder, changesAccounts);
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
  const catalogue = new Catalogue();
  const sides = Side.pair(older, newer, catalogue);
  const above = (keys: readonly string[]): Set<string> => new Set(sides.flatMap((side) => [...side.above(keys)]));
  const affected = above([
    ...sides.flatMap(({ surplus }) => [...surplus.keys()]),
    ...withOtherStanding(older, newer),
    ...withOtherStanding(newer, older),
  ]);
  const aboutKeys = about.map(({ key }) => key);
  const chosen = andTheirHolders ? above(aboutKeys) : new Set(aboutKeys);
  const concerned = (refs: readonly Ref[]): Ref[] =>
    distinctInOrder(refs.filter(({ key }) => affected.has(key) && (about.length === 0 || chosen.has(key))));

  const everyHolder = [...older.holders, ...newer.holders];
  const holders = concerned(andTheirHolders ? everyHolder : [...everyHolder, ...about]);
  const inOrder = HOLDER_SORTS.flatMap((sort) => holders.filter((holder) => sortOf(holder) === sort));
  const held = new Set([older, newer].flatMap((each) => [...each.heldBySomeone()]));
  const unheld = concerned([...older.functionalRoles, ...newer.functionalRoles].filter(({ key }) => !held.has(key)));
  return { holders: groupAlike(catalogue, sides, inOrder, only), unheld: groupAlike(catalogue, sides, unheld, only) };
}
