// A share takes its database, then schemas and roles, then objects, and gives them up the other way round.

import { servesOtherAccounts } from '../../kinds/index.js';
import { partition } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { depthOf, isMembership, reliesOn } from '../../model/grant.js';
import { isInherent } from '../../snowflake/dcl.js';
import type { Context } from '../context.js';
import type { Draft, Placement } from '../order/draft.js';
import { inTurn } from '../order/draft.js';
import {
  ALL_GIVEN,
  ALL_TAKEN,
  everythingUpTo,
  HIERARCHY_BUILT,
  OBJECTS_SETTLED,
  PREPARED,
  PROTECTED,
} from '../order/milestones.js';
import type { GrantDiff } from './diff.js';
import { PRIVILEGES_WAIT_FOR, placeGiving, TAKING_PRIVILEGES } from './placement.js';
import type { PrivilegeChanges } from './privilege-changes.js';
import type { GrantWriter } from './writer.js';

const OUTSIDE_IN = [1, 2, 3];

function byDepth(grants: readonly Grant[], depths: readonly number[]): Grant[][] {
  return depths.map((depth) => grants.filter(({ target }) => depthOf(target) === depth));
}

const BEFORE_ROLE_GAINS: Placement = { section: 'roles given', needs: [PREPARED], provides: [PROTECTED, ALL_GIVEN] };
const AFTER_ROLE_LOSES: Placement = { section: 'roles taken', needs: everythingUpTo(ALL_TAKEN), provides: [] };

/**
 * The links between shares and database roles among `grants`, by whether the role is the grantee of one of `others`. A role
 * leaves a share before it gains anything, and joins one once it has lost what it should: the consumers must see neither,
 * and Snowflake shares no role that has future grants.
 */
function sharedRoles(grants: readonly Grant[], others: readonly Grant[]): [changing: Grant[], steady: Grant[]] {
  const links = grants.filter((grant) => servesOtherAccounts(grant.grantee) && isMembership(grant));
  const changing = new Set(
    links.length > 0 ? others.filter((grant) => !isInherent(grant)).map(({ grantee }) => grantee.key) : [],
  );
  return partition(links, ({ target }) => changing.has(target.key));
}

export function planShares(
  { changes }: Context,
  diff: GrantDiff,
  { added, revoked }: PrivilegeChanges,
  writer: GrantWriter,
): Draft[] {
  const [joiningLate, joining] = sharedRoles(diff.added, diff.removed);
  const [leavingEarly, leavingInTime] = sharedRoles(diff.removed, diff.added);
  const leaving = leavingInTime.filter((grant) => !reliesOn(grant, changes.dropped));
  const revokesInTurn = (grants: readonly Grant[], placement: Placement): Draft[][] =>
    byDepth(grants, OUTSIDE_IN.toReversed()).map((turn) => writer.revokes(turn, placement));
  // A share holds one database at a time, so a move to another starts with the revokes.
  const moving = new Set(added.shares.filter(({ target }) => depthOf(target) === 1).map(({ grantee }) => grantee.key));
  const [leftFirst, leftLater] = partition([...revoked.shares, ...leaving], ({ grantee }) => moving.has(grantee.key));
  const beforeGrants: Placement = {
    section: 'privileges given',
    needs: [PREPARED, PROTECTED, OBJECTS_SETTLED, HIERARCHY_BUILT],
    provides: [ALL_GIVEN],
  };
  const place = placeGiving('privileges given', PRIVILEGES_WAIT_FOR, [ALL_GIVEN]);
  const grantsInTurn = byDepth([...added.shares, ...joining], OUTSIDE_IN).map((turn) => writer.grants(turn, place));
  return [
    ...writer.revokes(leavingEarly, BEFORE_ROLE_GAINS),
    ...inTurn([...revokesInTurn(leftFirst, beforeGrants), ...grantsInTurn]),
    ...inTurn(revokesInTurn(leftLater, TAKING_PRIVILEGES)),
    ...writer.grants(joiningLate, AFTER_ROLE_LOSES),
  ];
}
