import { KINDS } from '../kinds/index.js';
import { type Account, type AccountObject, DUTIES, type Duty } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import { type Grant, on } from '../model/grant.js';
import { describe, enclosing, type Ref } from '../model/ref.js';
import { type Claims, claimOnOwn, claimsAmong } from '../snowflake/claims.js';
import { type Admins, Hierarchy } from '../snowflake/roles.js';
import { formerPrivileges } from './admin-roles.js';
import type { Context } from './context.js';
import { changedAdmins } from './handover.js';
import { changesUndone } from './rollback.js';

/** Who runs a statement: an admin role, or with `role` one that no admin role holds. */
export interface Runner {
  readonly duty: Duty;
  readonly role?: Ref;
}

/**
 * Only its owner can alter, rename or drop an object. If the rules give user PAT to PROVISIONER, which is below dbadm
 * alone, secadm is refused although it made PAT, and dbadm must run the ALTER.
 */
export class Owners {
  #claims: Claims | undefined;
  readonly #hierarchy: Hierarchy;

  /**
   * `owning` says who owns what at the time of the statements, and `holding` who holds which role. `neverGiven` are, by
   * role name, the account privileges that a new admin role lacks since only the old version needs them.
   */
  constructor(
    private readonly owning: Account,
    holding: Account,
    private readonly admins: Admins,
    private readonly findings: Findings,
    private readonly neverGiven: ReadonlyMap<string, readonly string[]>,
  ) {
    this.#hierarchy = new Hierarchy(holding.grants, admins);
  }

  /** The role that the rules give the object to, if any. */
  ownerOf(ref: Ref): Ref | undefined {
    this.#claims ??= claimsAmong(this.owning.grants.values());
    return claimOnOwn(on(ref), this.#claims)?.grantee;
  }

  holds(duty: Duty, role: Ref): boolean {
    return this.#hierarchy.holds(this.admins[duty], role);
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

  /** `needs` is what the statement takes besides ownership. Only `duty`'s own role and acctadm are sure to have that. */
  runnerFor({ ref, at }: AccountObject, duty: Duty, needs: readonly string[] = []): Runner {
    const owner = this.ownerOf(ref);
    const lacksPrivilege = this.neverGiven.get(this.admins[duty].name)?.some((each) => needs.includes(each));
    if (!owner || this.holds(duty, owner)) return { duty: lacksPrivilege ? 'acctadm' : duty };
    const ownershipSuffices = needs.length === 0 && duty !== 'acctadm' && !ref.parent;
    const standIn = (ownershipSuffices ? DUTIES : (['acctadm'] as const)).find((each) => this.holds(each, owner));
    if (standIn) return { duty: standIn };

    const admin = this.admins[duty].name;
    const message = `${describe(ref)} is owned by ${owner.name}, which no admin role holds`;
    if (owner.parent) {
      this.findings.add('other-owner', at, message, `${admin} will be refused. Grant it ${owner.name} first.`);
      return { duty };
    }
    const beside = ownershipSuffices ? '' : `, and ${admin} as a secondary role`;
    const fix = `The script changes it as ${owner.name}: run it as a user who holds that role${beside}. Or let ${admin} inherit it.`;
    this.findings.add('other-owner', at, message, fix);
    return { duty, role: owner };
  }
}

/** A deleted file has no options, so then the old one's hold. */
export function keepsOwners(before: Account, after: Account): boolean {
  return (after.admins ? after : before).options.keepOwnership === true;
}

/** Who owns what under `keep_ownership`: `version`'s claims, and those of the one before it that outlived their role's DROP. */
function withKeptClaims(version: Account, former: Account, droppedRoles: { has(key: string): boolean }): Account {
  const kept = [...claimsAmong(former.grants.values()).values()].filter(
    ({ grantee }) => !droppedRoles.has(grantee.key),
  );
  const claims = [...claimsAmong([...kept, ...version.grants.values()]).values()];
  return { ...version, grants: new Map(claims.map((claim) => [claim.key, claim])) };
}

type Sides = Pick<Context, 'before' | 'after' | 'settings' | 'script' | 'findings'>;

/** Whether this is the rollback of a script that left owners as they were. */
export function undoesKeeping({ before, after, settings }: Pick<Sides, 'before' | 'after' | 'settings'>): boolean {
  return settings.rollback && keepsOwners(after, before);
}

function owningAtStart(sides: Sides): Account {
  const { before, after, script } = sides;
  if (!undoesKeeping(sides)) return before;
  // An admin role has what was made anew, and what a handover finds that `before` does not claim.
  const { dropped, replaced } = changesUndone(sides);
  const handedOver = changedAdmins(before, script.admins);
  const stays = ({ target }: Grant): boolean => {
    if (enclosing(target.ref, replaced)) return false;
    const object = before.objects.get(target.key);
    return !object || !handedOver.includes(KINDS[object.kind].duty);
  };
  const grants = new Map([...after.grants].filter(([, grant]) => stays(grant)));
  return withKeptClaims(before, { ...after, grants }, dropped);
}

function neverGiven({ before, after, script }: Sides): Map<string, string[]> {
  return changedAdmins(before, script.admins).length > 0 ? formerPrivileges(before, after, script.admins) : new Map();
}

/** Both accounts must give an object the same name. */
export function ownersAtStart(sides: Sides): Owners {
  return new Owners(owningAtStart(sides), sides.before, sides.script.admins, sides.findings, neverGiven(sides));
}

export function ownersOver(sides: Sides & Pick<Context, 'changes'>): Context['owners'] {
  const { before, after, changes, script, findings } = sides;
  const atEnd = keepsOwners(before, after) ? withKeptClaims(after, owningAtStart(sides), changes.dropped) : after;
  return {
    atStart: ownersAtStart(sides),
    afterGrants: new Owners(atEnd, after, script.admins, findings, neverGiven(sides)),
  };
}
