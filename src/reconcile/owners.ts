// Who owns what in the account, where that is not whom the planner would take for the owner.

import { alterStatements } from '../kinds/common/alter.js';
import { adminFor } from '../kinds/common/ownership.js';
import { signsIn } from '../kinds/index.js';
import type { Account, AccountObject } from '../model/account.js';
import { isOwn } from '../model/account.js';
import { someOf } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { byKey, isMembership, makeGrant, membership, OWNERSHIP, on, onClause } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { describe, enclosing, isAccountRole, isRole } from '../model/ref.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { Claims } from '../snowflake/claims.js';
import { claimOver, claimsAmong } from '../snowflake/claims.js';
import type { Admins } from '../snowflake/roles.js';
import { Hierarchy } from '../snowflake/roles.js';
import type { Comparison, Sides } from './comparison.js';
import { belongsToOthers, isApplication } from './others.js';
import type { Remit } from './remit.js';

/** The admin role that a script would make the object with. Tables and the like are dbadm's. */
function usualOwner(object: AccountObject | undefined, admins: Admins): Ref {
  return object ? adminFor(object, admins) : admins.dbadm;
}

function isFutureOwner(role: Ref, ref: Ref, claims: Claims): boolean {
  return claimOver(on(ref), claims, 'future')?.grantee.key === role.key;
}

/** A provisioner can have any name. One sign of it is a role that is made elsewhere, and owns a user or a role. */
function mayBeProvisioner(owner: Ref, owned: Ref, remit: Remit): boolean {
  return (signsIn(owned) || isAccountRole(owned)) && !isOwn(remit.managedRole(owner));
}

/** The rules may give a user to a role, but Okta would stop syncing it, and an application cannot work without what it owns. */
export function withdrawClaimsOnOthers(wanted: Map<string, Grant>, { snapshot, findings }: Comparison): void {
  for (const claim of wanted.values()) {
    const { privilege, target, grantee, at } = claim;
    if (privilege !== OWNERSHIP || target.scope === 'future') continue;
    const reached = target.scope === 'all' ? snapshot.reachedBy(target) : [target.ref];
    const theirs = reached.find((ref) => belongsToOthers(ref, snapshot) && snapshot.ownerOf(ref)?.key !== grantee.key);
    if (!theirs) continue;
    wanted.delete(claim.key);
    const message = `${grantee.name} is not given ${onClause(target)}, since ${describe(theirs)} belongs to an application or a SCIM provisioner`;
    findings.add('left-alone', at, message, 'Take that ownership out of the rules, or move it by hand.');
  }
}

function warnOfDeclaredOthers(objects: Account['objects'], { snapshot, findings }: Comparison): void {
  const theirs = [...objects.values()].filter((object) => isOwn(object) && belongsToOthers(object.ref, snapshot));
  if (!theirs[0]) return;
  const message = `the rules make what an application or a SCIM provisioner owns: ${someOf(theirs.map(({ ref }) => describe(ref)))}`;
  findings.add(
    'left-alone',
    theirs[0].at,
    message,
    'Each keeps its owner. Say "create: false" of it, or a delta may drop it.',
  );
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
  comparison: Comparison,
): void {
  const { rules, admins, snapshot, findings } = comparison;
  warnOfDeclaredOthers(objects, comparison);
  // Every grant then runs as grantadm, and nothing says that an admin role should own anything.
  if (rules.options.adminGrants === false) return;
  const strayClaims = claimsAmong([...present.values()].filter(({ key }) => !wanted.has(key)));
  const isOfInterest = (ref: Ref): boolean =>
    enclosing(ref, objects) !== undefined && !enclosing(ref, remit.pruned) && isWritable(ref);
  const staying: string[] = [];
  for (const ref of snapshot.known()) {
    const owner = snapshot.ownerOf(ref);
    if (!owner || !isOfInterest(ref) || !(isWritable(owner) || isApplication(owner))) continue;
    const object = objects.get(ref.key);
    const claim = claimOver(on(ref), claims);
    if (owner.key === usualOwner(object, admins).key || owner.key === claim?.grantee.key) continue;

    const isGivenByRules = isFutureOwner(owner, ref, claims);
    const shouldNotHaveIt = isOwn(object) || isFutureOwner(owner, ref, strayClaims);
    const isTheirs = belongsToOthers(ref, snapshot) || mayBeProvisioner(owner, ref, remit);
    const hasDrifted = !isGivenByRules && !isTheirs && shouldNotHaveIt && remit.managedRole(owner) !== undefined;
    const isWithinDbadmsReach = !isOwn(object) && present.has(membership(owner, admins.dbadm).key);
    if (!hasDrifted && isWithinDbadmsReach) continue;

    const ownership = makeGrant(OWNERSHIP, on(ref), owner);
    present.set(ownership.key, ownership);
    const isAboutToBeClaimed = claim !== undefined && !present.has(claim.key);
    if (hasDrifted || isAboutToBeClaimed) continue;
    wanted.set(ownership.key, ownership);
    if (isOwn(object) && !isGivenByRules && !belongsToOthers(ref, snapshot))
      staying.push(`${describe(ref)} (${owner.name})`);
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
