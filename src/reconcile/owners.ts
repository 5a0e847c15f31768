// Who owns what in the account, where that is not whom the planner would take for the owner.

import { alterStatements } from '../kinds/common/alter.js';
import { adminFor } from '../kinds/common/ownership.js';
import type { Account, AccountObject } from '../model/account.js';
import { isOwn } from '../model/account.js';
import type { Grant } from '../model/grant.js';
import { byKey, isMembership, makeGrant, membership, OWNERSHIP, on } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { describe, enclosing, isRole } from '../model/ref.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { Claims } from '../snowflake/claims.js';
import { claimOver, claimsAmong } from '../snowflake/claims.js';
import type { Admins } from '../snowflake/roles.js';
import { Hierarchy } from '../snowflake/roles.js';
import type { Comparison, Sides } from './comparison.js';
import type { Remit } from './remit.js';
import { someOf } from './unchecked.js';

/** The admin role that a script would make the object with. Tables and the like are dbadm's. */
function usualOwner(object: AccountObject | undefined, admins: Admins): Ref {
  return object ? adminFor(object, admins) : admins.dbadm;
}

function isFutureOwner(role: Ref, ref: Ref, claims: Claims): boolean {
  return claimOver(on(ref), claims, 'future')?.grantee.key === role.key;
}

/**
 * Whoever makes an object owns it, so a table that LOADER made is no drift. Ownership is drift only when a managed role has
 * one of the rules' own objects, or what a stray future grant gave it. That is put among the present grants alone, and so
 * moves. Any other owner is put among the wanted ones too: nothing moves, and the planner learns that dbadm has no say there.
 */
export function addOwners(
  { present, wanted }: Sides<Grant>,
  claims: Claims,
  objects: Account['objects'],
  remit: Remit,
  { rules, admins, snapshot, findings }: Comparison,
): void {
  // Every grant then runs as grantadm, and nothing says that an admin role should own anything.
  if (rules.options.adminGrants === false) return;
  const strayClaims = claimsAmong([...present.values()].filter(({ key }) => !wanted.has(key)));
  const isOfInterest = (ref: Ref): boolean =>
    enclosing(ref, objects) !== undefined && !enclosing(ref, remit.pruned) && isWritable(ref);
  const staying: string[] = [];
  for (const ref of snapshot.known()) {
    const owner = snapshot.ownerOf(ref);
    if (!owner || !isOfInterest(ref) || !isWritable(owner)) continue;
    const object = objects.get(ref.key);
    const claim = claimOver(on(ref), claims);
    if (owner.key === usualOwner(object, admins).key || owner.key === claim?.grantee.key) continue;

    const isGivenByRules = isFutureOwner(owner, ref, claims);
    const shouldNotHaveIt = isOwn(object) || isFutureOwner(owner, ref, strayClaims);
    const hasDrifted = !isGivenByRules && shouldNotHaveIt && remit.managedRole(owner) !== undefined;
    const isWithinDbadmsReach = !isOwn(object) && present.has(membership(owner, admins.dbadm).key);
    if (!hasDrifted && isWithinDbadmsReach) continue;

    const ownership = makeGrant(OWNERSHIP, on(ref), owner);
    present.set(ownership.key, ownership);
    const isAboutToBeClaimed = claim !== undefined && !present.has(claim.key);
    if (hasDrifted || isAboutToBeClaimed) continue;
    wanted.set(ownership.key, ownership);
    if (isOwn(object) && !isGivenByRules) staying.push(`${describe(ref)} (${owner.name})`);
  }
  if (staying.length === 0) return;
  const message = `owned by another role than their admin role: ${someOf(staying)}`;
  findings.add('not-in-rules', undefined, message, 'They stay so. Grants on them run as grantadm.');
}

/** Who holds which role in the account: by the rules' links that are there, and by every other row. */
function hierarchyInAccount(before: Account, { admins, snapshot }: Comparison): Hierarchy {
  const links = [...before.grants.values()].filter(isMembership);
  for (const { privilege, target, grantee } of snapshot.rows())
    if (privilege === 'USAGE' && isRole(target.ref)) links.push(membership(target.ref, grantee));
  return new Hierarchy(byKey(links), admins);
}

/** Only its owner, or a role that holds the owner, can alter or drop an object. */
export function warnOfOtherOwners(before: Account, after: Account, comparison: Comparison): void {
  const { admins, snapshot, findings } = comparison;
  let hierarchy: Hierarchy | undefined;
  for (const object of before.objects.values()) {
    const owner = snapshot.ownerOf(object.ref);
    const admin = adminFor(object, admins);
    if (!owner || owner.key === admin.key) continue;
    const wanted = after.objects.get(object.ref.key);
    if (wanted && alterStatements(object, wanted).length === 0) continue;
    hierarchy ??= hierarchyInAccount(before, comparison);
    if (hierarchy.holds(admin, owner)) continue;
    const message = `${describe(object.ref)} is owned by ${owner.name}, so ${admin.name} may be refused when it ${wanted ? 'alters' : 'drops'} it`;
    findings.add(
      'other-owner',
      wanted?.at,
      message,
      `Give ${admin.name} the object or its owner first, or run that statement as the owner.`,
    );
  }
}
