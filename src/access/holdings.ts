import { KINDS } from '../kinds/registry.js';
import { type Account, isOwn } from '../model/account.js';
import { append, reachable, remember, sortBy } from '../model/collections.js';
import { type Grant, isMembership, makeGrant, OWNERSHIP, on } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { bulkTarget } from '../snowflake/privileges.js';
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
      if (grantee.type === 'SHARE') continue;
      this.principals.set(grantee.key, grantee);
      const member = isMembership(grant);
      if (member) this.#link(grantee, target.ref);
      if (!member || SYSTEM_ROLES.has(target.key) || !account.objects.has(target.key))
        append(this.given, grantee.key, grant);
    }
    this.#addMakers();
  }

  #link(holder: Ref, held: Ref): void {
    append(this.#held, holder.key, held);
    append(this.#holders, held.key, holder.key);
    this.principals.set(holder.key, holder).set(held.key, held);
  }

  /** dbadm owns what it makes, unless the rules give that away. */
  #addMakers(): void {
    const { objects, grants, admins } = this.account;
    const claimed = new Set<string>();
    for (const { privilege, target } of grants.values()) if (privilege === OWNERSHIP) claimed.add(target.key);
    for (const object of objects.values()) {
      const { ref, kind } = object;
      if (ref.type === 'USER' || ref.type === 'ROLE' || ref.type === 'DATABASE ROLE') this.principals.set(ref.key, ref);
      if (!admins || !isOwn(object) || KINDS[kind].duty !== 'dbadm' || claimed.has(ref.key)) continue;
      if (ref.parent && claimed.has(bulkTarget('all', ref.type, ref.parent).key)) continue;
      append(this.given, admins.dbadm.key, makeGrant(OWNERSHIP, on(ref), admins.dbadm));
    }
  }

  /** The roles granted straight to a user or role, in a fixed order. Every user has PUBLIC. */
  direct({ key, type }: Ref): readonly Ref[] {
    return remember(this.#sorted, key, () => {
      const held = sortBy(this.#held.get(key) ?? [], (role) => role.key);
      return type === 'USER' && this.principals.has(PUBLIC_ROLE.key) ? [...held, PUBLIC_ROLE] : held;
    });
  }

  /** Each role that `holder` has, by its shortest chain. A role has itself. With `among`, only through those. */
  rolesOf(holder: Ref, among?: ReadonlySet<string>): Map<string, Link> {
    const links = new Map<string, Link>();
    const visit = (roles: readonly Ref[], through: Link | undefined): void => {
      for (const role of roles)
        if (!links.has(role.key) && (!among || among.has(role.key))) links.set(role.key, { role, through });
    };
    visit(holder.type === 'USER' ? this.direct(holder) : [holder], undefined);
    for (const link of links.values()) visit(this.direct(link.role), link);
    return links;
  }

  /** These, and everyone who holds one of them. */
  holdersOf(keys: Iterable<string>): Set<string> {
    const holders = reachable(keys, (key) => this.#holders.get(key));
    if (holders.has(PUBLIC_ROLE.key)) for (const { key } of this.users) holders.add(key);
    return holders;
  }

  /** The keys of these, and of every role that one of them holds. */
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
    return sortBy(
      [...this.principals.values()].filter(({ type }) => type === 'USER'),
      ({ key }) => key,
    );
  }

  /** The account roles that stand for jobs: neither access roles nor admin roles. */
  get functionalRoles(): Ref[] {
    const { objects, admins } = this.account;
    const standing = standingKeys(admins);
    const isJob = ({ type, key }: Ref): boolean =>
      type === 'ROLE' && (objects.has(key) ? objects.get(key)?.origin?.section !== 'acc_roles' : !standing.has(key));
    return sortBy([...this.principals.values()].filter(isJob), ({ key }) => key);
  }
}
