// Which of the rules' grants a snapshot shows to be there.

import { servesOtherAccounts, signsIn } from '../kinds/index.js';
import { isOwn } from '../model/account.js';
import { partition } from '../model/collections.js';
import type { Grant, Target } from '../model/grant.js';
import {
  ALL_PRIVILEGES,
  byKey,
  grantKey,
  isInherited,
  isMembership,
  isOnAll,
  isOnFuture,
  OWNERSHIP,
  on,
} from '../model/grant.js';
import type { Keys, Ref } from '../model/ref.js';
import { enclosing, isRole } from '../model/ref.js';
import type { GrantTopic } from '../readers/snapshot/layouts.js';
import { listOfType } from '../readers/snapshot/layouts.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import type { Claims } from '../snowflake/claims.js';
import { claimOver } from '../snowflake/claims.js';
import { isInherent } from '../snowflake/dcl.js';
import { ACCOUNT } from '../snowflake/names.js';
import { plural } from '../snowflake/privileges.js';
import type { Comparison } from './comparison.js';
import type { ShownGrants } from './shown-grants.js';

/** The ACCOUNT_USAGE view has rows for these types in every edition, so having none of them means something. */
const IN_EVERY_VIEW = /^(ACCOUNT|DATABASE|SCHEMA|TABLE|VIEW|WAREHOUSE|ROLE|DATABASE ROLE)$/;

/** The result that would have the grant's row. */
function topicOfGrant(grant: Grant): GrantTopic {
  if (isOnFuture(grant)) return 'future grants';
  return signsIn(grant.grantee) ? 'roles of a user' : 'privileges';
}

/** Whether a result about the grant's target, and not about its grantee, would have its row. */
function isCoveredByTarget(grant: Grant, snapshot: Snapshot): boolean {
  const { privilege, target } = grant;
  if (privilege === OWNERSHIP && target.scope === 'object' && snapshot.ownerOf(target.ref)) return true;
  if (isMembership(grant) && snapshot.covers('holders', target.ref)) return true;
  // A result about a role or the account is of what those hold, and not of what is granted on them.
  const canBeAskedAbout = !isOnAll(grant) && !isInherited(grant) && target.key !== ACCOUNT.key && !isRole(target.ref);
  return canBeAskedAbout && snapshot.coverage.hasWhole(topicOfGrant(grant), target.ref);
}

function isCoveredByGrantee(grant: Grant, snapshot: Snapshot): boolean {
  const topic = topicOfGrant(grant);
  // The views leave shares out, so only rows about this very share count.
  return servesOtherAccounts(grant.grantee)
    ? snapshot.coverage.hasWhole(topic, grant.grantee)
    : snapshot.covers(topic, grant.grantee);
}

/** Whether the snapshot would have a row for the grant if it were held. Says so when not. */
function isChecked(grant: Grant, { snapshot, unchecked }: Comparison): boolean {
  const { target, grantee } = grant;
  if (isCoveredByTarget(grant, snapshot)) return true;
  if (!isCoveredByGrantee(grant, snapshot)) {
    const cannotExist = snapshot.exists(grantee) === false || snapshot.exists(target.ref) === false;
    if (cannotExist) return true;
    if (isMembership(grant) && signsIn(grantee)) unchecked.add('holders of', target.ref.name);
    else unchecked.add(isOnFuture(grant) ? 'future grants of' : 'privileges of', grantee.name);
    return false;
  }
  const viewMayLackType = snapshot.viewTypes?.has(target.type) === false && !IN_EVERY_VIEW.test(target.type);
  if (topicOfGrant(grant) === 'privileges' && viewMayLackType) {
    unchecked.add('grants on types that the ACCOUNT_USAGE view lacks', plural(target.type).toLowerCase());
    return false;
  }
  return true;
}

/** Whether a list names every object that a grant ON ALL reaches. SHOW TABLES has every sort of table. */
export function areAllListed({ type, ref }: Target, snapshot: Snapshot): boolean {
  const list = listOfType(type);
  return list !== undefined && snapshot.covers(list, ref);
}

export interface Wanted {
  readonly grants: ReadonlyMap<string, Grant>;
  readonly claims: Claims;
  /** ON ALL is skipped, so only the rules' own objects need have what it gives. */
  readonly onlyFuture: boolean;
  readonly pruned: Keys;
}

/** A snapshot has no row for ON ALL, only one for each object. So the grant is there if every known object has it. */
function isOnEveryObject(
  grant: Grant,
  { claims, onlyFuture, pruned }: Wanted,
  shown: ShownGrants,
  comparison: Comparison,
): boolean {
  const { rules, snapshot, unchecked } = comparison;
  const { privilege, target } = grant;
  if (!onlyFuture && snapshot.exists(target.ref) && !areAllListed(target, snapshot))
    unchecked.add('grants ON ALL, beyond the objects that some row names, for', plural(target.type).toLowerCase());
  function needNotHaveIt(ref: Ref): boolean {
    if (enclosing(ref, pruned)) return true;
    if (onlyFuture && !isOwn(rules.objects.get(ref.key))) return true;
    return privilege === OWNERSHIP && claimOver(on(ref), claims) !== grant;
  }
  return shown.fannedOut(target).every((each) => shown.has(grant, each) || needNotHaveIt(each.ref));
}

/** Those of the wanted grants that the account has, or that the snapshot cannot tell about. */
export function presentGrants(wanted: Wanted, shown: ShownGrants, comparison: Comparison): Map<string, Grant> {
  for (const { privilege, target, grantee } of wanted.grants.values())
    if (privilege === ALL_PRIVILEGES) for (const each of shown.fannedOut(target)) shown.learnAll(each, grantee);

  function isPresent(grant: Grant): boolean {
    if (isOnAll(grant)) return !isChecked(grant, comparison) || isOnEveryObject(grant, wanted, shown, comparison);
    const comesUnasked = isInherent(grant) && !grant.grantOption;
    return comesUnasked || shown.has(grant, grant.target) || !isChecked(grant, comparison);
  }

  const [present, missing] = partition(wanted.grants.values(), isPresent);
  const grants = byKey(present);
  // A script says nothing that ALL PRIVILEGES beside it says, so that must be given again.
  for (const { privilege, target, grantee } of missing)
    if (privilege !== OWNERSHIP) grants.delete(grantKey(ALL_PRIVILEGES, target, grantee));
  return grants;
}
