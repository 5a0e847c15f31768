import { signsIn } from '../kinds/index.js';
import type { Account, AccountObject } from '../model/account.js';
import type { Grant } from '../model/grant.js';
import { isMembership } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { enclosing, isRole } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import { PUBLIC_ROLE, standingKeys } from '../snowflake/roles.js';

/** Which rows of a snapshot the rules have a say over: what their roles hold, and who holds those roles. */
export class Remit {
  readonly #standing: ReadonlySet<string>;

  constructor(
    private readonly rules: Account,
    readonly pruned: ReadonlyMap<string, AccountObject>,
    private readonly reach: Reach,
  ) {
    this.#standing = standingKeys(rules.admins);
  }

  /** The role, if the rules declare it or `--prune` drops it. The admin roles hold much that no file says. */
  managedRole(role: Ref): AccountObject | undefined {
    if (!isRole(role) || this.#standing.has(role.key)) return undefined;
    return this.rules.objects.get(role.key) ?? this.pruned.get(role.key);
  }

  /** Declared or inside something declared, and not for every environment at once. */
  #isThisEnvironments(ref: Ref): boolean {
    const object = this.rules.objects.get(enclosing(ref, this.rules.objects)?.key ?? '');
    return object !== undefined && !object.shared;
  }

  /** Outside the remit, but it lets someone into a declared object, or gives a declared user a role. */
  isWorthListing({ target, grantee }: Grant): boolean {
    if (signsIn(grantee) && isRole(target.ref)) {
      const isOutsideRole = !this.managedRole(target.ref) && target.key !== PUBLIC_ROLE.key;
      return isOutsideRole && this.rules.objects.has(grantee.key);
    }
    const isAdmin = this.#standing.has(grantee.key) && grantee.key !== PUBLIC_ROLE.key;
    return !isAdmin && !this.managedRole(grantee) && this.#isThisEnvironments(target.ref);
  }

  #speaksForGrantee({ privilege, target, grantee }: Grant): boolean {
    const holder = this.managedRole(grantee);
    if (!holder) return false;
    // Another environment gives a role that all of them share its own grants.
    if (holder.shared && !this.#isThisEnvironments(target.ref)) return false;
    return this.reach.states?.(privilege, target.type) ?? true;
  }

  #speaksForHolders(grant: Grant): boolean {
    const role = isMembership(grant) ? this.managedRole(grant.target.ref) : undefined;
    if (!role) return false;
    if (role.shared) return this.#isThisEnvironments(grant.grantee);
    // Whoever makes a role elsewhere may hand it out there too.
    return role.control === 'full' || this.rules.objects.has(grant.grantee.key);
  }

  includes(grant: Grant): boolean {
    return this.#speaksForGrantee(grant) || this.#speaksForHolders(grant);
  }
}
