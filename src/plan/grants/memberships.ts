// The steps that give roles to users and to other roles, and take them away.

import { servesOtherAccounts, signsIn } from '../../kinds/index.js';
import type { AccountObject } from '../../model/account.js';
import { append, concatenated, sortBy } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isMembership, reliesOn } from '../../model/grant.js';
import { listOf } from '../../model/grant-table.js';
import { components, shortestPath } from '../../model/graph.js';
import { isAccountRole, isRole } from '../../model/ref.js';
import { linksThatMayCycle, roleEdges } from '../../snowflake/roles.js';
import type { Context } from '../context.js';
import type { Draft, Placement } from '../order/draft.js';
import {
  ALL_GIVEN,
  HIERARCHY_BUILT,
  LINKS_REVERSED,
  OBJECTS_SETTLED,
  PREPARED,
  PROTECTED,
} from '../order/milestones.js';
import { creatorsAmong } from './creators.js';
import type { GrantDiff } from './diff.js';
import { placeGiving, TAKING_ROLES } from './placement.js';
import type { GrantWriter } from './writer.js';

/**
 * The old links that would close a cycle with the new ones, and so cannot wait for the revokes. If A held B and now B is
 * to hold A, Snowflake refuses that grant until the old link is gone.
 */
function linksToReverse({ admins }: Context, { wanted }: GrantDiff, removed: readonly Grant[]): Set<Grant> {
  const reversed = new Set<Grant>();
  const links = removed.filter(({ grantee }) => !signsIn(grantee));
  if (links.length === 0) return reversed;
  const component = components(roleEdges(linksThatMayCycle(listOf(wanted).concat(links)), admins, 'down'));
  const onCycles = links.filter(
    ({ target, grantee }) => component.has(target.key) && component.get(target.key) === component.get(grantee.key),
  );
  if (onCycles.length === 0) return reversed;
  // Each link that can stay for now does, so that as little access as possible lapses.
  const heldRoles = roleEdges(wanted.values(), admins, 'down');
  for (const link of sortBy(onCycles, ({ key }) => key)) {
    const closesCycle = shortestPath(heldRoles, link.target.key, link.grantee.key).length > 0;
    if (closesCycle) reversed.add(link);
    else append(heldRoles, link.grantee.key, link.target.key);
  }
  return reversed;
}

/** The removed roles that stay with what they own. They stay below dbadm, which can then still work on those objects. */
function stayingOwners({ before, after, changes, admins, keptClaims }: Context): Set<string> {
  const isLeftBehind = ({ ref, control }: AccountObject): boolean =>
    isRole(ref) && control === 'full' && !after.objects.has(ref.key) && !changes.dropped.has(ref.key);
  const staying = [...before.objects.values()].filter(isLeftBehind).map(({ ref }) => ref);
  const creators = creatorsAmong(staying.filter(isAccountRole), before, admins);
  const claimants = new Set(keptClaims.map(({ grantee }) => grantee.key));
  return new Set(staying.map(({ key }) => key).filter((key) => creators.has(key) || claimants.has(key)));
}

/** A share's roles are planned with its privileges. */
function isForRoleOrUser(grant: Grant): boolean {
  return isMembership(grant) && !servesOtherAccounts(grant.grantee);
}

const REVERSING: Placement = {
  section: 'roles given',
  needs: [PREPARED, OBJECTS_SETTLED],
  provides: [LINKS_REVERSED, HIERARCHY_BUILT, ALL_GIVEN],
};
const ROLES_WAIT_FOR = [PREPARED, PROTECTED, LINKS_REVERSED];
const placeForUser = placeGiving('roles given', ROLES_WAIT_FOR, [ALL_GIVEN]);
const placeForRole = placeGiving('roles given', ROLES_WAIT_FOR, [HIERARCHY_BUILT, ALL_GIVEN]);

export function planMemberships(context: Context, diff: GrantDiff, writer: GrantWriter): Draft[] {
  const { admins, changes } = context;
  const owners = stayingOwners(context);
  const keepsReach = ({ target, grantee }: Grant): boolean =>
    owners.has(target.key) && grantee.key === admins.dbadm.key;
  const added = diff.added.filter(isForRoleOrUser);
  const removed = diff.removed.filter((grant) => isForRoleOrUser(grant) && !keepsReach(grant));
  const reversed = added.length > 0 ? linksToReverse(context, diff, removed) : new Set<Grant>();
  const revoked = removed.filter((grant) => !reversed.has(grant) && !reliesOn(grant, changes.dropped));
  const place = (grant: Grant): Placement => (signsIn(grant.grantee) ? placeForUser(grant) : placeForRole(grant));
  return concatenated([
    writer.revokes(reversed, REVERSING, { heading: 'Links that would make a cycle with the new ones' }),
    writer.grants(added, place),
    writer.revokes(revoked, TAKING_ROLES),
  ]);
}
