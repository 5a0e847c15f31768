import { signsIn } from '../kinds/index.js';
import { type Account, type AccountObject, isOwn, type RoleTopic } from '../model/account.js';
import type { Grant } from '../model/grant.js';
import { isInherited, isMembership, isOnFuture } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { enclosing, isApplicationRole, isRole, outermost } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { PUBLIC_ROLE, standingKeys } from '../snowflake/roles.js';
import { isOthersGrant } from './others.js';

/** Which rows of a snapshot the rules have a say over: what their roles hold, and who holds those roles. */
export class Remit {
  readonly #standing: ReadonlySet<string>;
  /** The keys of the users that the rules give privileges to, and of the applications whose roles they give. */
  readonly #named = new Set<string>();
  #hasInheritedGrants = false;

  constructor(
    private readonly rules: Account,
    private readonly snapshot: Snapshot,
    readonly pruned: ReadonlyMap<string, AccountObject>,
    private readonly reach: Reach,
  ) {
    this.#standing = standingKeys(rules.admins);
    for (const grant of rules.grants.values()) {
      const { target, grantee } = grant;
      if (signsIn(grantee) && !isMembership(grant)) this.#named.add(grantee.key);
      if (isApplicationRole(target.ref)) this.#named.add(outermost(target.ref).key);
      this.#hasInheritedGrants ||= isInherited(grant);
    }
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

  /** Rules that never use inherited grants, or an application's roles, may leave those to someone else. */
  usesFormOf(grant: Grant): boolean {
    if (isInherited(grant)) return this.#hasInheritedGrants;
    return !isApplicationRole(grant.target.ref) || this.#named.has(outermost(grant.target.ref).key);
  }

  #speaksForGrantee(grant: Grant): boolean {
    const { privilege, target, grantee } = grant;
    const hasOwnPrivileges = signsIn(grantee) && !isMembership(grant) && this.#named.has(grantee.key);
    const holder = hasOwnPrivileges ? this.rules.objects.get(grantee.key) : this.managedRole(grantee);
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

  /** Whether a managed role is at either end of the grant. */
  concerns(grant: Grant): boolean {
    return this.#speaksForGrantee(grant) || this.#speaksForHolders(grant);
  }

  /** Whether `incomplete` says that the grant may be missing from the file. A link between two roles shows from both ends. */
  mayBeUnlisted(grant: Grant): boolean {
    const lists = (role: Ref, topic: RoleTopic): boolean => !this.managedRole(role)?.incomplete?.includes(topic);
    const topic = isOnFuture(grant) ? 'future grants' : 'privileges';
    if (this.#speaksForGrantee(grant) && lists(grant.grantee, topic)) return false;
    return !(this.#speaksForHolders(grant) && lists(grant.target.ref, 'holders'));
  }

  /** Whether the grant is a share's, an application's or an identity provider's. */
  isOthers(grant: Grant): boolean {
    return isOthersGrant(grant, this.snapshot, (role) => isOwn(this.rules.objects.get(role.key)));
  }

  /** Whether the grant goes if the rules do not give it. */
  includes(grant: Grant): boolean {
    return this.concerns(grant) && !this.mayBeUnlisted(grant) && !this.isOthers(grant);
  }
}
