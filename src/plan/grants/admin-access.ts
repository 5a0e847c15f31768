// The grants that let the admin roles work: given before that work, and taken after it.

import { KINDS } from '../../kinds/registry.js';
import { partition } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { containersOf, enclosing, isContainer, isDatabase, outermost } from '../../model/ref.js';
import type { Context } from '../context.js';
import type { Draft, Placement } from '../order/draft.js';
import { IN_PREPARATION } from '../order/draft.js';
import { cloned, defined, existsWithContainers, settled, usable } from '../order/facts.js';
import { ALL_GIVEN, ALL_TAKEN, everythingUpTo, PREPARED } from '../order/milestones.js';
import { TAKING_ROLES } from './placement.js';
import type { PrivilegeChanges } from './privilege-changes.js';
import type { GrantWriter } from './writer.js';

export interface AdminAccess {
  /** On what exists already. Part of the preparation. */
  readonly givenFirst: Draft[];
  /** On what the script makes. */
  readonly givenOnceMade: Draft[];
  readonly takenFromSecadm: Draft[];
  readonly takenFromDbadm: Draft[];
}

/** What a rollback finds left behind with another owner exists already, and its CREATE IF NOT EXISTS needs the way in. */
function isOnSomethingNew({ changes, entries, undone, owners }: Context, { target: { ref } }: Grant): boolean {
  const stayedWithOthers = undone.leftBehind.has(ref.key) && owners.atStart.ownerOf(ref) !== undefined;
  const isNew = enclosing(ref, changes.fresh) ?? enclosing(ref, entries.provided);
  return isNew !== undefined && !stayedWithOthers;
}

function placeOnceMade({ target: { ref } }: Grant): Placement {
  return {
    section: "dbadm's objects",
    needs: [PREPARED, defined(ref), ...existsWithContainers(ref), ...containersOf(ref).map(cloned)],
    provides: [usable(ref), settled(ref), ALL_GIVEN],
  };
}

function give(grants: readonly Grant[], place: (grant: Grant) => Placement, writer: GrantWriter): Draft[] {
  const [inDatabases, elsewhere] = partition(grants, ({ target }) => isDatabase(outermost(target.ref)));
  return [
    ...writer.grants(elsewhere, place, { heading: 'What the admin roles need' }),
    ...writer.grants(inDatabases, place, { heading: 'What the admin roles need in each database' }),
  ];
}

/**
 * secadm lets go of a database once its roles there are dropped. That is before the database's own DROP, since a REVOKE after
 * a commented DROP would fail once the dashes are removed.
 */
function placeRelease({ target: { ref } }: Grant): Placement {
  if (!isContainer(ref)) return TAKING_ROLES;
  return {
    section: 'other drops',
    needs: [...everythingUpTo(ALL_TAKEN), ...existsWithContainers(ref), ...containersOf(ref).map(usable)],
    provides: [],
    takes: [usable(ref)],
  };
}

/** The containers of what holds data and whose DROP is a comment. dbadm keeps its way in, to run that DROP some day. */
function stillOccupied({ changes }: Context): Set<string> {
  const staying = [...changes.removed.values()].filter(
    ({ ref, kind }) => KINDS[kind].holdsData && !enclosing(ref, changes.dropped),
  );
  return new Set(staying.flatMap(({ ref }) => containersOf(ref)).map(({ key }) => key));
}

export function planAdminAccess(
  context: Context,
  { added, revoked }: PrivilegeChanges,
  writer: GrantWriter,
): AdminAccess {
  const [onNew, onExisting] = partition(added.admins, (grant) => isOnSomethingNew(context, grant));
  const [fromDbadm, fromOthers] = partition(revoked.admins, ({ grantee }) => grantee.key === context.admins.dbadm.key);
  const occupied = stillOccupied(context);
  return {
    givenFirst: give(onExisting, () => IN_PREPARATION, writer),
    givenOnceMade: give(onNew, placeOnceMade, writer),
    takenFromSecadm: writer.revokes(fromOthers, placeRelease),
    takenFromDbadm: writer.revokes(
      fromDbadm.filter(({ target }) => !occupied.has(target.key)),
      placeRelease,
    ),
  };
}
