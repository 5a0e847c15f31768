// From the privileges that come and go to those that take a statement, sorted by who plans them.

import { propertyMentions } from '../../kinds/common/mentions.js';
import { adminFor } from '../../kinds/common/ownership.js';
import { servesOtherAccounts } from '../../kinds/index.js';
import { type AccountObject, isOwn } from '../../model/account.js';
import { partition } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import {
  depthOf,
  givesAsMuch,
  grantKey,
  isMembership,
  isOnAll,
  isOnFuture,
  OWNERSHIP,
  on,
  reliesOn,
  targetAndGrantee,
  withChanges,
} from '../../model/grant.js';
import { containersOf, enclosing } from '../../model/ref.js';
import { bulkTarget, dependentPrivilegeOn } from '../../snowflake/privileges.js';
import { adminKeys } from '../../snowflake/roles.js';
import type { Context } from '../context.js';
import { keepsOwners } from '../settings.js';
import type { GrantDiff } from './diff.js';
import { neighbourhoodOf, saidByAllAmong, widerAmong, withoutImplied, withoutRepeats } from './overlap.js';
import type { Revocation } from './revocations.js';
import { revocations } from './revocations.js';
import { isSkippedByOnlyFuture, replacesInherited } from './wide-grants.js';

interface ByGrantee {
  /** What lets an admin role do its work. */
  readonly admins: Grant[];
  readonly shares: Grant[];
  readonly roles: Grant[];
}

export interface PrivilegeChanges {
  readonly added: ByGrantee;
  /** Those whose REVOKE takes nothing that should stay. */
  readonly revoked: ByGrantee;
  /** The same, where only the grant option goes. */
  readonly revokedOptions: readonly Grant[];
  /** Those whose REVOKE takes more than it should. */
  readonly broad: readonly Revocation[];
}

function byGrantee(grants: readonly Grant[]): ByGrantee {
  const sorted: ByGrantee = { admins: [], shares: [], roles: [] };
  for (const grant of grants) {
    if (grant.enabling) sorted.admins.push(grant);
    else if (servesOtherAccounts(grant.grantee)) sorted.shares.push(grant);
    else sorted.roles.push(grant);
  }
  return sorted;
}

function isPrivilege(grant: Grant): boolean {
  return grant.privilege !== OWNERSHIP && !isMembership(grant);
}

/** dbadm still owns a database after `create` is turned off, and must own it once it is turned on, so it needs no way in. */
function isNeedlessForOwner({ before, after, admins, owners }: Context, { enabling, grantee, target }: Grant): boolean {
  if (!enabling || grantee.key !== admins.dbadm.key) return false;
  const isGivenAway = owners.atStart.ownerOf(target.ref) ?? owners.afterGrants.ownerOf(target.ref);
  // An integration is acctadm's, so dbadm does need its USAGE.
  const isDbadms = (object: AccountObject | undefined): boolean =>
    object !== undefined && isOwn(object) && adminFor(object, admins).key === grantee.key;
  return !isGivenAway && [before, after].some(({ objects }) => isDbadms(objects.get(target.key)));
}

/** Under `keep_ownership` the object stays another role's, so the admin roles still need their way in. */
function isStillNeeded({ before, after, owners }: Context, { enabling, target }: Grant): boolean {
  if (!enabling || !keepsOwners(before, after) || !after.objects.has(target.key)) return false;
  const keeper = owners.afterGrants.ownerOf(target.ref);
  return keeper !== undefined && !after.grants.has(grantKey(OWNERSHIP, target, keeper));
}

/**
 * Privileges on one target share a statement, so one that takes too much makes the others broad as well. Revokes ON FUTURE
 * go along with a broad one ON ALL, since they must come first.
 */
function splitOffBroad(all: readonly Revocation[]): [broad: Revocation[], plain: Revocation[]] {
  const takingTooMuch = all.filter(({ restore }) => restore.length > 0).map(({ grant }) => grant);
  const places = new Set(takingTooMuch.map(targetAndGrantee));
  const swept = new Set(takingTooMuch.filter(isOnAll).map(neighbourhoodOf));
  return partition(
    all,
    ({ grant }) => places.has(targetAndGrantee(grant)) || (isOnFuture(grant) && swept.has(neighbourhoodOf(grant))),
  );
}

/**
 * Leaves out what a wider grant gives already. If both versions give SELECT on all and on future tables in database D, then
 * every table has it, and a new grant on all tables in schema D.S would be idle.
 */
function notYetGiven(
  { changes, settings }: Context,
  { present, wanted, mayRepeat }: GrantDiff,
  grants: readonly Grant[],
): Grant[] {
  const widerThan = widerAmong(grants.length > 0 && !settings.onlyFuture ? present.values() : []);
  function keepsGiving(wide: Grant, grant: Grant): boolean {
    const { privilege, target, grantee } = wide;
    const futureTwin = grantKey(privilege, bulkTarget('future', target.type, target.ref), grantee);
    const isSteady = (key: string): boolean =>
      givesAsMuch(present.get(key), grant) && givesAsMuch(wanted.get(key), grant);
    return isSteady(wide.key) && isSteady(futureTwin) && !reliesOn(grant, changes.fresh);
  }
  const isGiven = (grant: Grant): boolean => widerThan(grant).some((wide) => keepsGiving(wide, grant));
  const lacking = present.size > 0 ? grants.filter((grant) => !isGiven(grant)) : grants;
  return mayRepeat ? withoutRepeats(lacking) : withoutImplied(lacking);
}

/** A stage that is newer than a READ ON ALL, or was left behind, has no READ. So WRITE ON ALL brings its READ along. */
function withPrerequisites(grants: readonly Grant[]): Grant[] {
  const prerequisites: Grant[] = [];
  for (const grant of grants) {
    const pair = isOnAll(grant) ? dependentPrivilegeOn(grant.target) : undefined;
    if (pair?.dependent === grant.privilege)
      prerequisites.push(withChanges(grant, { privilege: pair.prerequisite, grantOption: false }));
  }
  const given = new Set(prerequisites.length > 0 ? grants.map(({ key }) => key) : []);
  return grants.concat(prerequisites.filter(({ key }) => !given.has(key)));
}

/** A view over someone else's table needs that table's privileges, and a way in, before it can be made. */
function withSourcesForAdmins({ after, admins, changes }: Context, added: ByGrantee): ByGrantee {
  if (!after.definitions) return added;
  const sources = [...after.objects.values()]
    .flatMap(({ definition }) => definition?.names ?? [])
    .filter(({ ref, flow }) => flow && !isOwn(after.objects.get(ref.key)))
    .flatMap(({ ref }) => [ref, ...containersOf(ref)]);
  const keys = new Set(sources.filter((ref) => !enclosing(ref, changes.fresh)).map(({ key }) => key));
  const opensSource = (grant: Grant): boolean =>
    grant.grantee.key === admins.dbadm.key &&
    keys.has(grant.target.ref.key) &&
    /^(USAGE|SELECT|IMPORTED)/.test(grant.privilege);
  const [forWork, roles] = partition(added.roles, opensSource);
  return { ...added, admins: [...added.admins, ...forWork], roles };
}

function addedPrivileges(context: Context, diff: GrantDiff, broad: readonly Revocation[]): ByGrantee {
  const restored = new Set(broad.flatMap(({ restore }) => restore).map(({ key }) => key));
  const isSaidByAll = saidByAllAmong(diff.wanted);
  function takesStatement(grant: Grant): boolean {
    if (!isPrivilege(grant) || isSaidByAll(grant) || isNeedlessForOwner(context, grant)) return false;
    if (context.settings.onlyFuture && isSkippedByOnlyFuture(grant) && !replacesInherited(context.before, grant))
      return false;
    // An admin role cannot wait for the restore.
    return grant.enabling || restored.size === 0 || !restored.has(grant.key);
  }
  const added = byGrantee(diff.added.filter(takesStatement));
  return { ...added, roles: withPrerequisites(notYetGiven(context, diff, added.roles)) };
}

/** The rules' own grants that an admin role needs for its work, as dbadm needs USAGE on the integration of a new stage. */
function withUsageForAdmins({ after, admins, entries }: Context, added: ByGrantee): ByGrantee {
  const adminRoles = adminKeys(admins);
  const isCandidate = ({ grantee, target }: Grant): boolean => depthOf(target) === 1 && adminRoles.has(grantee.key);
  if (!added.roles.some(isCandidate)) return added;
  const needed = new Set<string>();
  for (const object of after.objects.values()) {
    const grantee = adminFor(object, admins);
    for (const { ref, needsUsage } of object.control === 'none' ? [] : propertyMentions(object))
      if (needsUsage) needed.add(targetAndGrantee({ target: on(ref), grantee }));
  }
  for (const { duty, needs = [] } of entries.running)
    for (const ref of needs) needed.add(targetAndGrantee({ target: on(ref), grantee: admins[duty] }));
  const [forWork, roles] = partition(added.roles, (grant) => isCandidate(grant) && needed.has(targetAndGrantee(grant)));
  return { ...added, admins: [...added.admins, ...forWork], roles };
}

export function privilegeChanges(context: Context, diff: GrantDiff): PrivilegeChanges {
  const removed = diff.removed.filter(
    (grant) => isPrivilege(grant) && !isNeedlessForOwner(context, grant) && !isStillNeeded(context, grant),
  );
  const [broad, plain] = splitOffBroad(revocations(context, diff, removed));
  const [options, whole] = partition(plain, ({ optionOnly }) => optionOnly);
  const revoked = byGrantee(whole.map(({ grant }) => grant));
  const stranded = withoutRepeats(diff.stranded.map((grant) => withChanges(grant, { grantOption: false })));
  return {
    added: withSourcesForAdmins(context, withUsageForAdmins(context, addedPrivileges(context, diff, broad))),
    revoked: { ...revoked, roles: revoked.roles.concat(stranded) },
    revokedOptions: options.map(({ grant }) => grant),
    broad,
  };
}
