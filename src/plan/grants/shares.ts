// A share takes its database, then schemas, then objects, and gives them up the other way round.
import { partition } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { depthOf } from '../../model/grant.js';
import type { Draft, Placement } from '../order/draft.js';
import { inTurn } from '../order/draft.js';
import { ALL_GIVEN, HIERARCHY_BUILT, OBJECTS_SETTLED, PREPARED } from '../order/milestones.js';
import { PRIVILEGES_WAIT_FOR, placeGiving, TAKING_PRIVILEGES } from './placement.js';
import type { PrivilegeChanges } from './privilege-changes.js';
import type { GrantWriter } from './writer.js';

const OUTSIDE_IN = [1, 2, 3];

function byDepth(grants: readonly Grant[], depths: readonly number[]): Grant[][] {
  return depths.map((depth) => grants.filter(({ target }) => depthOf(target) === depth));
}

export function planShares({ added, revoked }: PrivilegeChanges, writer: GrantWriter): Draft[] {
  const revokesInTurn = (grants: readonly Grant[], placement: Placement): Draft[][] =>
    byDepth(grants, OUTSIDE_IN.toReversed()).map((turn) => writer.revokes(turn, placement));
  // A share holds one database at a time, so a move to another starts with the revokes.
  const moving = new Set(added.shares.filter(({ target }) => depthOf(target) === 1).map(({ grantee }) => grantee.key));
  const [leftFirst, leftLater] = partition(revoked.shares, ({ grantee }) => moving.has(grantee.key));
  const beforeGrants: Placement = {
    section: 'privileges given',
    needs: [PREPARED, OBJECTS_SETTLED, HIERARCHY_BUILT],
    provides: [ALL_GIVEN],
  };
  const place = placeGiving('privileges given', PRIVILEGES_WAIT_FOR, () => [ALL_GIVEN]);
  const grantsInTurn = byDepth(added.shares, OUTSIDE_IN).map((turn) => writer.grants(turn, place));
  return [
    ...inTurn([...revokesInTurn(leftFirst, beforeGrants), ...grantsInTurn]),
    ...inTurn(revokesInTurn(leftLater, TAKING_PRIVILEGES)),
  ];
}
