import { isOwn } from '../model/account.js';
import { ALL_PRIVILEGES, type Grant, grantKey, isMembership, OWNERSHIP, on, type Target } from '../model/grant.js';
import { enclosing, isRole, type Ref } from '../model/ref.js';
import { type Claims, claimOver } from '../snowflake/claims.js';
import { isInherent } from '../snowflake/dcl.js';
import { isRelation } from '../snowflake/identity.js';
import { plural } from '../snowflake/privileges.js';
import type { Comparison } from './object-drift.js';
import type { Holdings } from './shown-grants.js';

const IN_EVERY_VIEW = /^(ACCOUNT|DATABASE|SCHEMA|TABLE|VIEW|WAREHOUSE|ROLE|DATABASE ROLE)$/;

/** Whether the snapshot would have a row for the grant if it were held. Says so when not. */
function isChecked(grant: Grant, { snapshot, unchecked }: Comparison): boolean {
  const { privilege, target, grantee } = grant;
  if (privilege === OWNERSHIP && target.scope === 'object' && snapshot.ownerOf(target.ref)) return true;
  const topic =
    target.scope === 'future' ? 'future grants' : grantee.type === 'USER' ? 'roles of a user' : 'privileges';
  if (isMembership(grant) && snapshot.covers('holders', target.ref)) return true;
  if (
    target.scope !== 'all' &&
    target.type !== 'ACCOUNT' &&
    !isRole(target.ref) &&
    snapshot.hasWhole(topic, target.ref)
  )
    return true;
  // The views leave shares out, so only rows about this very share count.
  if (grantee.type === 'SHARE' ? !snapshot.hasWhole(topic, grantee) : !snapshot.covers(topic, grantee)) {
    if (snapshot.exists(grantee) === false || snapshot.exists(target.ref) === false) return true;
    if (isMembership(grant) && !isRole(grantee)) unchecked.add('holders of', target.ref.name);
    else unchecked.add(topic === 'future grants' ? 'future grants of' : 'privileges of', grantee.name);
    return false;
  }
  if (topic === 'privileges' && snapshot.viewTypes?.has(target.type) === false && !IN_EVERY_VIEW.test(target.type)) {
    unchecked.add('grants on types that the ACCOUNT_USAGE view lacks', plural(target.type).toLowerCase());
    return false;
  }
  return true;
}

export interface Wanted {
  readonly grants: ReadonlyMap<string, Grant>;
  readonly claims: Claims;
  /** ON ALL is skipped, so only the rules' own objects need have what it gives. */
  readonly onlyFuture: boolean;
  readonly pruned: { has(key: string): boolean };
}

/** Those of the wanted grants that the account has, or that the snapshot cannot tell about. */
export function heldGrants(
  { grants, claims, onlyFuture, pruned }: Wanted,
  holdings: Holdings,
  comparison: Comparison,
): Map<string, Grant> {
  const { rules, snapshot, unchecked } = comparison;
  for (const { privilege, target, grantee } of grants.values())
    if (privilege === ALL_PRIVILEGES) for (const each of holdings.fannedOut(target)) holdings.learnAll(each, grantee);

  function isHeld(grant: Grant): boolean {
    const { privilege, target, grantee, grantOption } = grant;
    const has = (each: Target): boolean => holdings.has(privilege, each, grantee, grantOption);
    if (target.scope !== 'all')
      return (isInherent(grant) && !grantOption) || has(target) || !isChecked(grant, comparison);
    if (!isChecked(grant, comparison)) return true;
    const list = isRelation(target.type)
      ? target.type.endsWith('VIEW')
        ? 'VIEW'
        : 'TABLE'
      : target.type === 'STAGE'
        ? 'STAGE'
        : 'SCHEMA';
    if (
      !onlyFuture &&
      snapshot.exists(target.ref) &&
      !(target.type.endsWith(list) && snapshot.covers(list, target.ref))
    )
      unchecked.add('grants ON ALL, beyond the objects that some row names, for', plural(target.type).toLowerCase());
    const exempt = (ref: Ref): boolean =>
      enclosing(ref, pruned) !== undefined ||
      (onlyFuture && !isOwn(rules.objects.get(ref.key))) ||
      (privilege === OWNERSHIP && claimOver(on(ref), claims) !== grant);
    return holdings.fannedOut(target).every((each) => has(each) || exempt(each.ref));
  }

  const held = new Map<string, Grant>();
  const lacking: Grant[] = [];
  for (const grant of grants.values()) {
    if (isHeld(grant)) held.set(grant.key, grant);
    else lacking.push(grant);
  }
  // A script says nothing that ALL PRIVILEGES beside it says, so that must be given again.
  for (const { privilege, target, grantee } of lacking)
    if (privilege !== OWNERSHIP) held.delete(grantKey(ALL_PRIVILEGES, target, grantee));
  return held;
}
