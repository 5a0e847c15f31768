// What an account has that belongs to someone else: a share's consumers, an application, an identity provider. No rules file
// speaks for it, so drift leaves it as it is and `import` leaves it out.

import { signsIn } from '../kinds/index.js';
import { isOwn } from '../model/account.js';
import { type Grant, isMembership } from '../model/grant.js';
import { containersOf, isAccountRole, isApplicationRole, isRole, lastPart, outermost, type Ref } from '../model/ref.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { standingKeys } from '../snowflake/roles.js';
import type { Comparison } from './comparison.js';

/** The role of a declared SCIM integration, or one named as Snowflake's guides do: OKTA_PROVISIONER, GENERIC_SCIM_PROVISIONER. */
export function isProvisioner(role: Ref | undefined, { provisioners }: Snapshot): boolean {
  if (role === undefined || !isAccountRole(role)) return false;
  return provisioners.has(role.key) || /(^|_)SCIM(_|$)|_PROVISIONER(_|$)/i.test(lastPart(role));
}

/** A provisioner can have any name. One sign is a role that the rules say is made elsewhere, and that owns a user or a role. */
export function mayBeProvisioned(ref: Ref, { rules, snapshot }: Comparison): boolean {
  if (!signsIn(ref) && !isAccountRole(ref)) return false;
  const owner = snapshot.ownerOf(ref);
  const declared = owner && !standingKeys(rules.admins).has(owner.key) ? rules.objects.get(owner.key) : undefined;
  return isProvisioner(owner, snapshot) || (declared !== undefined && !isOwn(declared));
}

export function isApplication(ref: Ref | undefined): boolean {
  return ref?.type.startsWith('APPLICATION') === true;
}

/** A user or role that an identity provider made. It stops syncing one that its role no longer owns. */
export function isProvisioned(ref: Ref, snapshot: Snapshot): boolean {
  return (signsIn(ref) || isAccountRole(ref)) && isProvisioner(snapshot.ownerOf(ref), snapshot);
}

/** An application, what it owns, or what is inside one of those. Snowflake's own database is everyone's to grant. */
export function isApplications(ref: Ref, snapshot: Snapshot): boolean {
  const root = outermost(ref);
  if (root.name === 'SNOWFLAKE') return false;
  if (snapshot.listing(root)?.special) return true;
  return [ref, ...containersOf(ref)].some((each) => isApplication(snapshot.ownerOf(each)));
}

export function belongsToOthers(ref: Ref, snapshot: Snapshot): boolean {
  return isProvisioned(ref, snapshot) || isApplications(ref, snapshot);
}

/** A share or an application, as against a role or a user. */
function isOutsideGrantee(grantee: Ref): boolean {
  return isApplicationRole(grantee) || (!isRole(grantee) && !signsIn(grantee));
}

/** Whether the grant is not an administrator's. `isMadeHere` tells a provisioner that the rules make, and so speak for. */
export function isOthersGrant(grant: Grant, snapshot: Snapshot, isMadeHere: (role: Ref) => boolean): boolean {
  const { target, grantee } = grant;
  // An administrator decides who holds an application's roles.
  const isOnApplications =
    isApplications(target.ref, snapshot) && !(isMembership(grant) && isApplicationRole(target.ref));
  if (isOutsideGrantee(grantee) || isOnApplications || isApplications(grantee, snapshot)) return true;
  const isTheirProvisioner = (role: Ref): boolean => isProvisioner(role, snapshot) && !isMadeHere(role);
  if (isTheirProvisioner(grantee)) return true;
  if (!isMembership(grant)) return false;
  // The members of a pushed group are the identity provider's to choose.
  const isGroupMember = signsIn(grantee) && isProvisioned(target.ref, snapshot);
  return isGroupMember || isTheirProvisioner(target.ref);
}
