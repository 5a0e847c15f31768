import { KINDS } from '../../kinds/registry.js';
import { type Account, type AccountObject, DUTIES, type Duty } from '../../model/account.js';
import { byKey, type Grant, on } from '../../model/grant.js';
import type { Keys } from '../../model/ref.js';
import { describe, enclosing, isAccountRole, type Ref } from '../../model/ref.js';
import { type Claims, claimOnOwn, claimsAmong } from '../../snowflake/claims.js';
import { type Admins, Hierarchy } from '../../snowflake/roles.js';
import { formerPrivileges } from '../admin-roles.js';
import type { Versions } from '../context.js';
import type { ObjectChanges } from '../objects/changes.js';
import type { Runner } from '../order/draft.js';
import { keepsOwners } from '../settings.js';

/**
 * Only its owner can alter, rename or drop an object. If the rules give user PAT to PROVISIONER, which is below dbadm
 * alone, secadm is refused although it made PAT, and dbadm must run the ALTER.
 */
export class Owners {
  #claims: Claims | undefined;
  readonly #hierarchy: Hierarchy;
  readonly #admins: Admins;

  /**
   * `owning` has the claims that hold at the time of the statements, and `holding` says who holds which role. `neverGiven`
   * are, by role name, the account privileges that a new admin role lacks since only the old version needs them.
   */
  constructor(
    private readonly owning: Account['grants'],
    holding: Account,
    private readonly versions: Versions,
    private readonly neverGiven: ReadonlyMap<string, readonly string[]>,
  ) {
    this.#admins = versions.admins;
    this.#hierarchy = new Hierarchy(holding.grants, versions.admins);
  }

  /** The role that the rules give the object to, if any. */
  ownerOf(ref: Ref): Ref | undefined {
    this.#claims ??= claimsAmong(this.owning.values());
    return claimOnOwn(on(ref), this.#claims)?.grantee;
  }

  holds(duty: Duty, role: Ref): boolean {
    return this.#hierarchy.holds(this.#admins[duty], role);
  }

  /** Whether the role is the object's owner or below it. True where the rules give the object to nobody. */
  isBelowOwnerOf(ref: Ref, role: Ref): boolean {
    const owner = this.ownerOf(ref);
    return !owner || this.#hierarchy.holds(owner, role);
  }

  /** For an object that the script makes. A second run finds it given away, and only acctadm is sure to hold both owners. */
  runnerForNew({ ref }: AccountObject, duty: Duty): Runner {
    const owner = this.ownerOf(ref);
    return { duty: owner && !this.holds(duty, owner) && this.holds('acctadm', owner) ? 'acctadm' : duty };
  }

  /** `privileges` is what the statement takes besides ownership. Only `duty`'s own role and acctadm are sure to have that. */
  runnerFor(object: AccountObject, duty: Duty, privileges: readonly string[] = []): Runner {
    const owner = this.ownerOf(object.ref);
    if (!owner || this.holds(duty, owner)) {
      const lacksPrivilege = this.neverGiven.get(this.#admins[duty].name)?.some((each) => privileges.includes(each));
      return { duty: lacksPrivilege ? 'acctadm' : duty };
    }
    // Inside a container, a role must also be let into that.
    const ownershipSuffices = privileges.length === 0 && duty !== 'acctadm' && !object.ref.parent;
    const candidates = ownershipSuffices ? DUTIES : (['acctadm'] as const);
    const standIn = candidates.find((each) => this.holds(each, owner));
    return standIn ? { duty: standIn } : this.#asOwner(object, duty, owner, ownershipSuffices);
  }

  /** No admin role holds the owner, so the script uses that role itself. A database role cannot be used in that way. */
  #asOwner({ ref, at }: AccountObject, duty: Duty, owner: Ref, ownershipSuffices: boolean): Runner {
    const { findings } = this.versions;
    const admin = this.#admins[duty].name;
    const message = `${describe(ref)} is owned by ${owner.name}, which no admin role holds`;
    if (!isAccountRole(owner)) {
      findings.add('other-owner', at, message, `${admin} will be refused. Grant it ${owner.name} first.`);
      return { duty };
    }
    const beside = ownershipSuffices ? '' : `, and ${admin} as a secondary role`;
    const fix = `The script changes it as ${owner.name}: run it as a user who holds that role${beside}. Or let ${admin} inherit it.`;
    findings.add('other-owner', at, message, fix);
    return { duty, role: owner };
  }
}

/** Who owns what under `keep_ownership`: `version`'s claims, and those of `former` whose role was not dropped. */
function withKeptClaims(version: Account, former: Iterable<Grant>, dropped: Keys): Account['grants'] {
  const kept = [...claimsAmong(former).values()].filter(({ grantee }) => !dropped.has(grantee.key));
  return byKey(claimsAmong([...kept, ...version.grants.values()]).values());
}

/** Whether this is the rollback of a script that left owners as they were. */
export function undoesKeeping({ before, after, settings }: Versions): boolean {
  return settings.rollback && keepsOwners(after, before);
}

/**
 * The claims that hold when the script starts. If version 1 gave warehouse W to OPS, and version 2 says nothing of it under
 * `keep_ownership`, then OPS still owns W when the rollback from 2 to 1 starts. `forward` is what the script from 1 to 2 did.
 */
function claimsAtStart(versions: Versions, forward: ObjectChanges | undefined): Account['grants'] {
  const { before, after, handedOver } = versions;
  if (!forward || !undoesKeeping(versions)) return before.grants;
  // An admin role has what was made anew, and what a handover finds that `before` does not claim.
  function stillHolds({ target }: Grant): boolean {
    if (forward && enclosing(target.ref, forward.replaced)) return false;
    const object = before.objects.get(target.key);
    return !object || !handedOver.includes(KINDS[object.kind].duty);
  }
  return withKeptClaims(before, [...after.grants.values()].filter(stillHolds), forward.dropped);
}

function neverGivenIn({ before, after, admins, handedOver }: Versions): Map<string, string[]> {
  return handedOver.length > 0 ? formerPrivileges(before, after, admins) : new Map();
}

/** Both versions must give an object the same name. */
export function ownersAtStart(versions: Versions, forward: ObjectChanges | undefined): Owners {
  return new Owners(claimsAtStart(versions, forward), versions.before, versions, neverGivenIn(versions));
}

export function ownersOver(
  versions: Versions,
  { dropped }: ObjectChanges,
  forward: ObjectChanges | undefined,
): { atStart: Owners; afterGrants: Owners } {
  const { before, after } = versions;
  const atStart = claimsAtStart(versions, forward);
  const atEnd = keepsOwners(before, after) ? withKeptClaims(after, atStart.values(), dropped) : after.grants;
  const neverGiven = neverGivenIn(versions);
  return {
    atStart: new Owners(atStart, before, versions, neverGiven),
    afterGrants: new Owners(atEnd, after, versions, neverGiven),
  };
}
