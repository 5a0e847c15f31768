// The steps that give roles their privileges and take them away.

import { compositeKey, concatenated, groupBy, partition, sortBy } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { ALL_PRIVILEGES, grantKey, isOnFuture, targetAndGrantee, withChanges } from '../../model/grant.js';
import { containersOf } from '../../model/ref.js';
import { dependentPrivilegeOn } from '../../snowflake/privileges.js';
import type { Draft, Placement } from '../order/draft.js';
import { inTurn } from '../order/draft.js';
import { cloned, contentsSettled, futuresLifted, settled, usable } from '../order/facts.js';
import { ALL_GIVEN, everythingUpTo, NARROWED, OWNERS_MOVED, PREPARED } from '../order/milestones.js';
import type { GrantDiff } from './diff.js';
import { neighbourhoodOf, saidByAllAmong, withoutRepeats } from './overlap.js';
import { PRIVILEGES_WAIT_FOR, placeGiving, TAKING_PRIVILEGES } from './placement.js';
import type { PrivilegeChanges } from './privilege-changes.js';
import type { Revocation } from './revocations.js';
import type { GrantWriter } from './writer.js';

/**
 * Managed access can be enabled only while a schema has no future grants. They are revoked here, and those that stay are
 * among the added grants.
 */
export function planLifts({ lifted, wanted }: GrantDiff, writer: GrantWriter): Draft[] {
  const isSaidByAll = saidByAllAmong(lifted);
  const revoked = [...lifted.values()].filter((grant) => !isSaidByAll(withChanges(grant, { grantOption: false })));
  // On a second run the role may hold WRITE by now, and a stage cannot keep that without READ.
  const dependents = revoked.flatMap((grant) => {
    const { privilege, target, grantee } = grant;
    const pair = dependentPrivilegeOn(target);
    if (pair?.prerequisite !== privilege) return [];
    const isWanted = [pair.dependent, ALL_PRIVILEGES].some((each) => wanted.has(grantKey(each, target, grantee)));
    return isWanted ? withChanges(grant, { privilege: pair.dependent }) : [];
  });
  const place = ({ target: { ref }, grantee }: Grant): Placement => ({
    section: "acctadm's objects",
    needs: [
      PREPARED,
      contentsSettled(ref),
      ...[ref, ...containersOf(ref)].map(cloned),
      ...containersOf(grantee).map(usable),
    ],
    provides: [futuresLifted(ref), settled(ref), ALL_GIVEN],
  });
  return writer.revokes([...revoked, ...dependents], place, {
    heading: 'Managed access can be enabled only while the schema has no future grants',
    duty: 'grantadm',
    passing: revoked.every(({ key }) => wanted.has(key)),
  });
}

const NARROWING: Placement = { section: 'narrowing', needs: everythingUpTo(OWNERS_MOVED), provides: [NARROWED] };

/** One broad revoke, and then what it took but should not have. */
function narrow(revocations: readonly Revocation[], writer: GrantWriter): Draft[] {
  const heading = 'Narrowed privileges: taken whole, and what stays is given again';
  const optionOnly = revocations[0]?.optionOnly;
  const staying = withoutRepeats(revocations.flatMap(({ restore }) => restore));
  return inTurn([
    writer.revokes(
      revocations.map(({ grant }) => grant),
      NARROWING,
      { heading, optionOnly },
    ),
    writer.grants(staying, NARROWING, { heading, passing: true }),
  ]);
}

/**
 * From SELECT on all tables in a database to SELECT in one of its schemas: the first is revoked whole, and the second granted
 * again. Each narrowing gives back all that it takes of what stays, so they are free of each other. But one role's
 * narrowings on stages take turns, since one may revoke the READ that another's WRITE rests on.
 */
function narrowAll(broad: readonly Revocation[], writer: GrantWriter): Draft[] {
  const statementOf = ({ grant, optionOnly }: Revocation): string => compositeKey(optionOnly, targetAndGrantee(grant));
  const narrowings = groupBy(
    sortBy(broad, ({ grant }) => grant.key),
    statementOf,
  );
  const queues = groupBy(narrowings, ([statement, [first]]) =>
    first && dependentPrivilegeOn(first.grant.target) ? neighbourhoodOf(first.grant) : statement,
  );
  return [...queues.values()].flatMap((queue) => inTurn(queue.map(([, revocations]) => narrow(revocations, writer))));
}

/** Future grants first, or a table that is made in between would keep what is being taken. */
export function planNarrowing(broad: readonly Revocation[], writer: GrantWriter): Draft[] {
  return inTurn(partition(broad, ({ grant }) => isOnFuture(grant)).map((some) => narrowAll(some, writer)));
}

export function planPrivileges({ added, revoked, revokedOptions }: PrivilegeChanges, writer: GrantWriter): Draft[] {
  return concatenated([
    writer.grants(added.roles, placeGiving('privileges given', PRIVILEGES_WAIT_FOR, [ALL_GIVEN])),
    writer.revokes(revoked.roles, TAKING_PRIVILEGES),
    writer.revokes(revokedOptions, TAKING_PRIVILEGES, { optionOnly: true }),
  ]);
}
