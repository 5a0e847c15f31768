// Chooses the least powerful role that Snowflake lets give or take a grant.

import { isClone, isManaged, publicSchemaOf } from '../../kinds/common/containers.js';
import { servesOtherAccounts } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account, AccountObject, Duty } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { reachable } from '../../model/collections.js';
import type { Grant, Target } from '../../model/grant.js';
import { isInherited, isMembership, membership, OWNERSHIP, placeOfTarget } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { containersOf, enclosing, isAccountRole } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { managesGrants } from '../../snowflake/powers.js';
import { roleEdges, standingKeys } from '../../snowflake/roles.js';
import type { Context } from '../context.js';
import { workplaceOf } from './creators.js';

export class Duties {
  /** Objects and containers in which a role outside dbadm's reach owns something. */
  readonly #foreign = new Set<string>();
  /** Databases and schemas that hold something that dbadm cannot grant on, which its ON ALL would pass over. */
  readonly #mixed = new Set<string>();
  /** Objects that the rules give an owner. secadm holds no role, so it loses its say over those. */
  readonly #givenAway = new Set<string>();
  /** What a clone brings along has the owners that it had in the source. */
  readonly #clones = new Set<string>();
  /** In one of the versions the admin roles are given nothing unasked, so only MANAGE GRANTS is sure to work. */
  readonly #adminsGetNothing: boolean;
  #lastAsked: Ref | undefined;
  #lastAnswer = false;

  constructor(private readonly context: Context) {
    const versions = [context.before, context.after];
    this.#adminsGetNothing = versions.some(({ options }) => options.adminGrants === false);
    for (const version of versions) {
      this.#noteObjects(version);
      this.#noteOwners(version);
      if (!this.#adminsGetNothing) this.#noteWhereOthersCreate(version);
    }
  }

  #markMixed(ref: Ref): void {
    for (const { key } of [ref, ...containersOf(ref)]) this.#mixed.add(key);
  }

  #noteObjects({ objects }: Account): void {
    for (const object of objects.values()) {
      const isSomeoneElses = object.ref.parent !== undefined && KINDS[object.kind].duty === 'dbadm' && !isOwn(object);
      if (isClone(object)) this.#clones.add(object.ref.key);
      if (isClone(object) || isSomeoneElses) this.#markMixed(object.ref);
    }
  }

  #noteOwners({ grants }: Account): void {
    for (const { privilege, target, grantee } of grants.values()) {
      if (privilege !== OWNERSHIP) continue;
      this.#givenAway.add(target.key);
      if (this.#isBelowDbadm(grantee)) continue;
      this.#foreign.add(target.ref.key);
      this.#markMixed(target.ref);
    }
  }

  /** If an Okta role has CREATE TABLE in a schema, it may own tables there. dbadm reaches those only if the schema is managed. */
  #noteWhereOthersCreate({ objects, grants }: Account): void {
    const { admins } = this.context;
    const standing = standingKeys(admins);
    const isOutOfReach = ({ ref }: AccountObject): boolean =>
      isAccountRole(ref) && !standing.has(ref.key) && !this.#isBelowDbadm(ref);
    const outsiders = [...objects.values()].filter(isOutOfReach).map(({ ref }) => ref.key);
    if (outsiders.length === 0) return;
    const heldRoles = roleEdges(grants.values(), admins, 'down');
    const theirRoles = reachable(outsiders, (key) => heldRoles.get(key));
    for (const grant of grants.values()) {
      if (!theirRoles.has(grant.grantee.key) || grant.enabling) continue;
      const container = workplaceOf(grant)?.container;
      if (!container || this.isManaged(container)) continue;
      if (grant.target.scope === 'object') this.#markMixed(container);
      else this.#foreign.add(container.key);
    }
  }

  /** dbadm itself, or directly below it in every version that has the role. */
  #isBelowDbadm(role: Ref): boolean {
    const { before, after, admins } = this.context;
    if (role.key === admins.dbadm.key) return true;
    const declaring = [before, after].filter(({ objects }) => objects.has(role.key));
    const versions = declaring.length > 0 ? declaring : [before];
    const { key } = membership(role, admins.dbadm);
    return versions.every(({ grants }) => grants.has(key));
  }

  #declared(ref: Ref | undefined): AccountObject | undefined {
    const { before, after } = this.context;
    return ref && (after.objects.get(ref.key) ?? before.objects.get(ref.key));
  }

  /** Made here in every version that has it, and in nothing that an outsider owns. */
  #isAdmins(ref: Ref | undefined): boolean {
    if (!ref) return false;
    // Grants come sorted, so the same object is asked about many times in a row.
    if (ref !== this.#lastAsked) [this.#lastAsked, this.#lastAnswer] = [ref, this.#findWhetherAdmins(ref)];
    return this.#lastAnswer;
  }

  #findWhetherAdmins(ref: Ref): boolean {
    if (enclosing(ref, this.#foreign) || enclosing(ref.parent, this.#clones)) return false;
    const older = this.context.before.objects.get(ref.key);
    const newer = this.context.after.objects.get(ref.key);
    if (older || newer) return (!older || isOwn(older)) && (!newer || isOwn(newer));
    const database = this.#declared(ref.parent);
    return database !== undefined && publicSchemaOf(database)?.ref.key === ref.key && this.#isAdmins(ref.parent);
  }

  /** As it is once the script's creates and alters have run. */
  isManaged(schema: Ref | undefined): boolean {
    return isManaged(this.context.changes.kept.get(schema?.key ?? '')?.after ?? this.#declared(schema));
  }

  /** The admin role that owns the target's objects unless the rules give them away. */
  keeperOf({ scope, ref }: Target): Duty {
    const object = scope === 'object' ? this.#declared(ref) : undefined;
    return object ? KINDS[object.kind].duty : 'dbadm';
  }

  /** The owner of a managed schema decides on all that is in it, future grants too. */
  #isInAdminsManagedSchema(target: Target): boolean {
    const schema = placeOfTarget(target);
    return this.isManaged(schema) && this.#isAdmins(schema) && !this.#foreign.has(target.ref.key);
  }

  /** The admin role that can grant on the target as its owner, if one can. */
  #owningDuty(target: Target): Duty | undefined {
    const { scope, ref } = target;
    if (scope === 'all') return this.#isAdmins(ref) && !this.#mixed.has(ref.key) ? 'dbadm' : undefined;
    if (scope === 'object' && this.#isAdmins(ref)) {
      const keeper = this.keeperOf(target);
      return keeper === 'dbadm' || !this.#givenAway.has(ref.key) ? keeper : undefined;
    }
    return this.#isInAdminsManagedSchema(target) ? 'dbadm' : undefined;
  }

  of(grant: Grant): Duty {
    const { target, byOthers, enabling } = grant;
    if (target.key === ACCOUNT.key) return 'acctadm';
    if (byOthers || this.#adminsGetNothing || managesGrants(grant) || isInherited(grant)) return 'grantadm';
    // The share is dbadm's and the role secadm's, so neither has a say over both.
    if (isMembership(grant) && servesOtherAccounts(grant.grantee)) return 'grantadm';
    if (isMembership(grant))
      return this.#isAdmins(target.ref) && !this.#givenAway.has(target.key) ? 'secadm' : 'grantadm';
    // Tables stay with the old dbadm, which is also the grantor of what is to be revoked.
    if (this.context.handedOver.length > 0 && !enabling) return 'grantadm';
    return this.#owningDuty(target) ?? 'grantadm';
  }
}
