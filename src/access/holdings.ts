import { servesOtherAccounts, signsIn } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import type { AccountObject } from '../model/account.js';
import { type Account, isOwn } from '../model/account.js';
import type { HolderSort } from '../model/assertion.js';
import { append, reachable, remember, sortBy } from '../model/collections.js';
import { byKey, type Grant, isInherited, isMembership, makeGrant, OWNERSHIP, on, type Target } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { isAccountRole, isRole } from '../model/ref.js';
import { claimOnOwn, claimsAmong } from '../snowflake/claims.js';
import { grantsOfEntries } from '../snowflake/effects.js';
import { PUBLIC_ROLE, SYSTEM_ROLES, standingKeys, standingRoles } from '../snowflake/roles.js';
import { GrantsByObject } from './grants-by-object.js';
import { asOrdinaryGrants } from './inherited.js';

/** A role that someone holds, and the role through which they hold it. */
export interface Link {
  readonly role: Ref;
  readonly through: Link | undefined;
}

export function chainOf(link: Link | undefined): Ref[] {
  const chain: Ref[] = [];
  for (let current = link; current; current = current.through) chain.push(current.role);
  return chain.reverse();
}

export function isAccessRole({ origin }: AccountObject): boolean {
  return origin?.section === 'acc_roles';
}

export function sortOf(holder: Ref): HolderSort {
  if (signsIn(holder)) return 'user';
  return servesOtherAccounts(holder) ? 'share' : 'role';
}

/** Every user has PUBLIC, and so has every session, whatever its role. A share or a database role is in no session. */
export function hasPublic(holder: Ref): boolean {
  return signsIn(holder) || isAccountRole(holder);
}

/** The rules' grants, and those that the `sql` entries plainly give. */
function allGrantsOf(account: Account): Iterable<Grant> {
  const ofEntries = grantsOfEntries(account).filter(({ key }) => !account.grants.has(key));
  return ofEntries.length > 0 ? [...account.grants.values(), ...byKey(ofEntries).values()] : account.grants.values();
}

/** Who holds which roles, and what each role is given, in one Account. */
export class Holdings {
  /** Every user, role and share that the Account declares or mentions, by key. */
  readonly principals = new Map<string, Ref>();
  /** By grantee. A role whose privileges the rules do not know is here too, as USAGE on it. */
  readonly given = new Map<string, Grant[]>();
  /** The keys of those in `given` that stand for an inherited grant. Nothing in their container overrides them. */
  readonly inherited = new Set<string>();
  readonly #held = new Map<string, Ref[]>();
  readonly #holders = new Map<string, string[]>();
  readonly #sorted = new Map<string, readonly Ref[]>();
  #overriding: Map<string, Target> | undefined;
  #byObject: GrantsByObject | undefined;
  readonly #heldKeys = new Map<string, string[]>();
  readonly #standing: ReadonlySet<string>;

  constructor(
    readonly account: Account,
    comparedWith?: Account,
  ) {
    this.#standing = standingKeys(account.admins);
    for (const [holder, held] of account.admins ? standingRoles(account.admins) : []) this.#link(holder, held);
    const inherited: Grant[] = [];
    for (const grant of allGrantsOf(account)) {
      const { grantee, target } = grant;
      this.principals.set(grantee.key, grantee);
      if (isMembership(grant)) this.#link(grantee, target.ref);
      if (isInherited(grant)) inherited.push(grant);
      else if (!this.#givesKnownRole(grant)) append(this.given, grantee.key, grant);
    }
    for (const grant of asOrdinaryGrants(inherited, account, comparedWith)) {
      this.inherited.add(grant.key);
      append(this.given, grant.grantee.key, grant);
    }
    for (const { ref } of account.objects.values())
      if (signsIn(ref) || isRole(ref) || servesOtherAccounts(ref)) this.principals.set(ref.key, ref);
    this.#addMakers();
    this.#addInherent();
  }

  #link(holder: Ref, held: Ref): void {
    append(this.#held, holder.key, held);
    append(this.#holders, held.key, holder.key);
    this.principals.set(holder.key, holder).set(held.key, held);
  }

  /** Holding a role that the rules define says nothing beyond that role's own grants. */
  #givesKnownRole(grant: Grant): boolean {
    const { key } = grant.target;
    return isMembership(grant) && !SYSTEM_ROLES.has(key) && this.account.objects.has(key);
  }

  /** A database role has USAGE on its own database, whether the rules say so or not. */
  #addInherent(): void {
    for (const { ref } of this.account.objects.values()) {
      const usage = isRole(ref) && ref.parent ? makeGrant('USAGE', on(ref.parent), ref) : undefined;
      if (usage && !this.account.grants.has(usage.key)) append(this.given, ref.key, usage);
    }
  }

  /** dbadm owns what it makes, unless the rules give that away. */
  #addMakers(): void {
    const { objects, grants, admins } = this.account;
    if (!admins) return;
    const claims = claimsAmong(grants.values());
    for (const object of objects.values()) {
      const target = on(object.ref);
      const isMadeByDbadm = isOwn(object) && KINDS[object.kind].duty === 'dbadm';
      if (isMadeByDbadm && !claimOnOwn(target, claims))
        append(this.given, admins.dbadm.key, makeGrant(OWNERSHIP, target, admins.dbadm));
    }
  }

  /** By key, the targets of future grants and of claims of ownership, which override the wider ones around them. */
  get overriding(): ReadonlyMap<string, Target> {
    if (this.#overriding) return this.#overriding;
    this.#overriding = new Map();
    for (const { privilege, target } of this.account.grants.values())
      if (target.scope === 'future' || privilege === OWNERSHIP) this.#overriding.set(target.key, target);
    return this.#overriding;
  }

  get byObject(): GrantsByObject {
    this.#byObject ??= new GrantsByObject(this.given.values());
    return this.#byObject;
  }

  keysHeldBy(holder: string): readonly string[] {
    return remember(this.#heldKeys, holder, () => this.#held.get(holder)?.map(({ key }) => key) ?? []);
  }

  /** The roles granted straight to a user or role, in a fixed order. Every user has PUBLIC. */
  direct(holder: Ref): readonly Ref[] {
    return remember(this.#sorted, holder.key, () => {
      const held = sortBy(this.#held.get(holder.key) ?? [], (role) => role.key);
      return signsIn(holder) ? [...held, ...this.#publicFor(holder)] : held;
    });
  }

  #publicFor(holder: Ref): Ref[] {
    return hasPublic(holder) && this.principals.has(PUBLIC_ROLE.key) ? [PUBLIC_ROLE] : [];
  }

  /** Each role that `holder` has, by its shortest chain. A role has itself. With `among`, only through those. */
  rolesOf(holder: Ref, among?: ReadonlySet<string>): Map<string, Link> {
    const links = new Map<string, Link>();
    const visit = (roles: readonly Ref[], through: Link | undefined): void => {
      for (const role of roles)
        if (!links.has(role.key) && (!among || among.has(role.key))) links.set(role.key, { role, through });
    };
    visit(isRole(holder) ? [holder] : this.direct(holder), undefined);
    const own = links.get(holder.key);
    if (own) visit([...this.direct(holder), ...this.#publicFor(holder)], own);
    // The map grows as it is read, which makes this a search by breadth.
    for (const link of links.values()) visit(this.direct(link.role), link);
    return links;
  }

  /** These, and everyone who holds one of them. `hasIt` says who counts as holding PUBLIC. */
  holdersOf(keys: Iterable<string>, hasIt: (holder: Ref) => boolean = hasPublic): Set<string> {
    const holders = reachable(keys, (key) => this.#holders.get(key));
    if (holders.has(PUBLIC_ROLE.key)) for (const ref of this.principals.values()) if (hasIt(ref)) holders.add(ref.key);
    return holders;
  }

  /** The keys of these, and of every role that one of them holds other than through `except`. */
  heldBy(holders: readonly Ref[], except?: string): Set<string> {
    return reachable(
      holders.map(({ key }) => key),
      (key) => (key === except ? [] : this.direct(this.principals.get(key) ?? PUBLIC_ROLE).map((role) => role.key)),
    );
  }

  /** dbadm holds every role for the scripts' sake, which does not count. */
  heldBySomeone(): Set<string> {
    const { admins, capabilities } = this.account;
    if (admins && capabilities.hasOneRole) return this.heldBy([...this.holders, admins.dbadm]);
    return this.heldBy(this.holders, admins?.dbadm.key);
  }

  get users(): Ref[] {
    return sortBy([...this.principals.values()].filter(signsIn), ({ key }) => key);
  }

  #isGivenOut(role: Ref): boolean {
    return this.#holders.get(role.key)?.some((holder) => !this.#standing.has(holder)) ?? false;
  }

  /** Whether people whom the rules do not name may hold it, as with a role that Okta fills. So is an application.
   * The admin roles do not count. */
  hasUnknownMembers(role: Ref): boolean {
    const { objects, knownMembers, capabilities } = this.account;
    if (role.key === PUBLIC_ROLE.key) return true;
    if (objects.get(role.key)?.incomplete?.includes('holders')) return true;
    const isGivenOutElsewhere = capabilities.leavesPeopleOut && !this.#isGivenOut(role);
    const isMadeHere = isOwn(objects.get(role.key)) && !isGivenOutElsewhere;
    const isKnown = this.#standing.has(role.key) || isMadeHere || knownMembers?.has(role.key);
    const givesSomething = this.given.has(role.key) || this.#held.has(role.key) || objects.has(role.key);
    return sortOf(role) === 'role' && !isKnown && givesSomething;
  }

  /** Everyone that access ends at: users, then shares, then roles with unknown members. */
  get holders(): Ref[] {
    const others = [...this.principals.values()].filter((ref) => !signsIn(ref));
    const inOrder = (refs: Ref[]): Ref[] => sortBy(refs, ({ key }) => key);
    return [
      ...this.users,
      ...inOrder(others.filter(servesOtherAccounts)),
      ...inOrder(others.filter((ref) => this.hasUnknownMembers(ref))),
    ];
  }

  /** The account roles that stand for jobs: neither access roles nor admin roles. */
  get functionalRoles(): Ref[] {
    const { objects } = this.account;
    const standing = this.#standing;
    function isJob(role: Ref): boolean {
      if (!isAccountRole(role)) return false;
      const declared = objects.get(role.key);
      return declared ? !isAccessRole(declared) : !standing.has(role.key);
    }
    return sortBy([...this.principals.values()].filter(isJob), ({ key }) => key);
  }
}
