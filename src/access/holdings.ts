import { servesOtherAccounts, signsIn } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import type { AccountObject } from '../model/account.js';
import { type Account, isOwn } from '../model/account.js';
import { append, reachable, remember, sortBy } from '../model/collections.js';
import { type Grant, isMembership, makeGrant, OWNERSHIP, on } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { isAccountRole, isRole } from '../model/ref.js';
import { claimOver, claimsAmong } from '../snowflake/claims.js';
import { PUBLIC_ROLE, SYSTEM_ROLES, standingKeys, standingRoles } from '../snowflake/roles.js';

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

/** Who holds which roles, and what each role is given, in one Account. */
export class Holdings {
  /** Every user and role that the Account declares or mentions, by key. */
  readonly principals = new Map<string, Ref>();
  /** By grantee. A role whose privileges the rules do not know is here too, as USAGE on it. */
  readonly given = new Map<string, Grant[]>();
  readonly #held = new Map<string, Ref[]>();
  readonly #holders = new Map<string, string[]>();
  readonly #sorted = new Map<string, readonly Ref[]>();

  constructor(readonly account: Account) {
    for (const [holder, held] of account.admins ? standingRoles(account.admins) : []) this.#link(holder, held);
    for (const grant of account.grants.values()) {
      const { grantee, target } = grant;
      if (servesOtherAccounts(grantee)) continue;
      this.principals.set(grantee.key, grantee);
      if (isMembership(grant)) this.#link(grantee, target.ref);
      if (!this.#givesKnownRole(grant)) append(this.given, grantee.key, grant);
    }
    for (const { ref } of account.objects.values()) if (signsIn(ref) || isRole(ref)) this.principals.set(ref.key, ref);
    this.#addMakers();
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

  /** dbadm owns what it makes, unless the rules give that away. */
  #addMakers(): void {
    const { objects, grants, admins } = this.account;
    if (!admins) return;
    const claims = claimsAmong(grants.values());
    for (const object of objects.values()) {
      const target = on(object.ref);
      const isMadeByDbadm = isOwn(object) && KINDS[object.kind].duty === 'dbadm';
      if (isMadeByDbadm && !claimOver(target, claims))
        append(this.given, admins.dbadm.key, makeGrant(OWNERSHIP, target, admins.dbadm));
    }
  }

  /** The roles granted straight to a user or role, in a fixed order. Every user has PUBLIC. */
  direct(holder: Ref): readonly Ref[] {
    return remember(this.#sorted, holder.key, () => {
      const held = sortBy(this.#held.get(holder.key) ?? [], (role) => role.key);
      return signsIn(holder) && this.principals.has(PUBLIC_ROLE.key) ? [...held, PUBLIC_ROLE] : held;
    });
  }

  /** Each role that `holder` has, by its shortest chain. A role has itself. With `among`, only through those. */
  rolesOf(holder: Ref, among?: ReadonlySet<string>): Map<string, Link> {
    const links = new Map<string, Link>();
    const visit = (roles: readonly Ref[], through: Link | undefined): void => {
      for (const role of roles)
        if (!links.has(role.key) && (!among || among.has(role.key))) links.set(role.key, { role, through });
    };
    visit(signsIn(holder) ? this.direct(holder) : [holder], undefined);
    // The map grows as it is read, which makes this a search by breadth.
    for (const link of links.values()) visit(this.direct(link.role), link);
    return links;
  }

  /** These, and everyone who holds one of them. */
  holdersOf(keys: Iterable<string>): Set<string> {
    const holders = reachable(keys, (key) => this.#holders.get(key));
    if (holders.has(PUBLIC_ROLE.key)) for (const { key } of this.users) holders.add(key);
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
  heldByUsers(): Set<string> {
    return this.heldBy(this.users, this.account.admins?.dbadm.key);
  }

  get users(): Ref[] {
    return sortBy([...this.principals.values()].filter(signsIn), ({ key }) => key);
  }

  /** The account roles that stand for jobs: neither access roles nor admin roles. */
  get functionalRoles(): Ref[] {
    const { objects, admins } = this.account;
    const standing = standingKeys(admins);
    function isJob(role: Ref): boolean {
      if (!isAccountRole(role)) return false;
      const declared = objects.get(role.key);
      return declared ? !isAccessRole(declared) : !standing.has(role.key);
    }
    return sortBy([...this.principals.values()].filter(isJob), ({ key }) => key);
  }
}
