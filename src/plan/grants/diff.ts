// Which grants come and go, before it is known which statements that takes.

import { isManaged } from '../../kinds/common/containers.js';
import { canGive } from '../../kinds/index.js';
import { NOTHING } from '../../model/account.js';
import { concatenated } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { byKey, givesAsMuch, isOnFuture, onClause, reliesOn, withChanges } from '../../model/grant.js';
import { counterpartIn, listOf } from '../../model/grant-table.js';
import { describe } from '../../model/ref.js';
import { isInherent } from '../../snowflake/dcl.js';
import type { Context } from '../context.js';
import { giverAmong } from '../entries/reach.js';
import { formerFootholds } from '../owners/reclaim.js';
import { neededMeanwhile } from './meanwhile.js';
import { catchUp, isSkippedByOnlyFuture, stranded, withFuturesByName } from './wide-grants.js';

export interface GrantDiff {
  /** What is there once the script's creates and alters have run. */
  readonly present: ReadonlyMap<string, Grant>;
  readonly wanted: ReadonlyMap<string, Grant>;
  readonly added: readonly Grant[];
  /** `added` may have one grant twice, since it has more than what the new version states. */
  readonly mayRepeat: boolean;
  /** No longer wanted, or no longer with the grant option. */
  readonly removed: readonly Grant[];
  /** To be revoked although a wide grant that stays takes them in. */
  readonly stranded: readonly Grant[];
  /** The future grants that must go before managed access can be enabled. */
  readonly lifted: ReadonlyMap<string, Grant>;
}

type Grants = ReadonlyMap<string, Grant>;

function select(grants: Grants, keep: (grant: Grant) => boolean): Grants {
  return byKey([...grants.values()].filter(keep));
}

/** Without the grants that still name a removed object, which would fail or be lost with its DROP. */
function withoutRemovedNames({ after, changes, findings }: Context): Grants {
  if (changes.removed.size === 0) return after.grants;
  return select(after.grants, (grant) => {
    const gone = reliesOn(grant, changes.removed);
    if (!gone) return true;
    const message = `${describe(gone)} is removed by this change, so this grant goes with it`;
    findings.add(
      'dropped-but-named',
      grant.at,
      message,
      'Remove this mention too. To keep the object, declare it with "create: false".',
    );
    return false;
  });
}

/** A stage that stays external cannot be given the READ of the internal one that it should be, and keeps its USAGE. */
function fittingHeldBack({ changes }: Context, grants: Grants): Grants {
  if (changes.heldBack.size === 0) return grants;
  return select(grants, ({ target, privilege }) => {
    const pair = changes.heldBack.get(target.key);
    return !pair || (canGive(pair.before, privilege) && canGive(pair.after, privilege));
  });
}

function presentGrants(context: Context): Grants {
  const { before, changes } = context;
  const deployed = fittingHeldBack(context, withFuturesByName(before, before.grants));
  return changes.replaced.size > 0 ? select(deployed, (grant) => !reliesOn(grant, changes.replaced)) : deployed;
}

function wantedGrants(context: Context): Grants {
  const wanted = withFuturesByName(context.after, withoutRemovedNames(context));
  // A rollback returns to the shape that a held-back stage has had all along, so all of that version's grants fit.
  return context.settings.rollback ? wanted : fittingHeldBack(context, wanted);
}

/** The future grants in each schema that gets managed access, or that may get it since its state is not known. */
function liftedAmong({ before, changes }: Context, present: Grants): Grants {
  const becomingManaged = new Set<string>();
  for (const [key, pair] of changes.kept)
    if (isManaged(pair.after) && !isManaged(pair.before)) becomingManaged.add(key);
  for (const [key, object] of changes.adopted) {
    const older = before.objects.get(key);
    const isManagedAlready = older?.control === 'alter' && isManaged(older);
    if (isManaged(object) && !isManagedAlready) becomingManaged.add(key);
  }
  if (becomingManaged.size === 0) return NOTHING;
  return select(present, (grant) => isOnFuture(grant) && becomingManaged.has(grant.target.ref.key));
}

/** Whether the account lacks a grant although the old version has it too. */
function hasLapsed({ before, after, changes, entries, settings }: Context, lifted: Grants, grant: Grant): boolean {
  if (before.doubtfulGrants?.has(grant.key) && !after.doubtfulGrants?.has(grant.key)) return true;
  const wasSkipped = settings.catchesUp && !settings.rollback && isSkippedByOnlyFuture(grant);
  // The old version may have named an object that it did not declare, and that only now comes to be.
  const isOnNewObject = changes.fresh.size > 0 && reliesOn(grant, changes.fresh) !== undefined;
  const isOnRemadeObject =
    entries.remade.size > 0 &&
    (reliesOn(grant, entries.remade) !== undefined || entries.remadeAmong.has(grant.target.key));
  return wasSkipped || isOnNewObject || isOnRemadeObject || (lifted.size > 0 && lifted.has(grant.key));
}

function addedGrants(context: Context, present: Grants, wanted: Grants, lifted: Grants): Grant[] {
  return listOf(wanted).filter((grant) => {
    const isThere =
      present.size > 0 && givesAsMuch(counterpartIn(present, grant), grant) && !hasLapsed(context, lifted, grant);
    // A new database role's USAGE on its database is stated for the reviewer, although Snowflake gives it unasked.
    const goesWithoutSaying = isInherent(grant) && !grant.grantOption && !context.changes.fresh.has(grant.grantee.key);
    return !isThere && !goesWithoutSaying;
  });
}

function removedGrants(present: Grants, wanted: Grants): Grant[] {
  return listOf(present).filter((grant) => {
    const cannotBeLost = isInherent(grant) && !grant.grantOption;
    return !givesAsMuch(counterpartIn(wanted, grant), grant) && !cannotBeLost;
  });
}

/** A grant that moves from the rules into an `sql` entry would be revoked just after that entry gave it. */
function withoutEntriesGrants(
  { before, after, findings }: Context,
  wanted: Grants,
  removed: readonly Grant[],
): Grant[] {
  // Against the account itself, the rules are the whole truth about their roles.
  const giverOf = before.capabilities.showsWhatExists ? () => undefined : giverAmong(after);
  return removed.filter((grant) => {
    const entry = wanted.has(grant.key) ? undefined : giverOf(grant);
    if (!entry) return true;
    const message = `${grant.grantee.name} keeps ${grant.privilege} on ${onClause(grant.target)}, since the sql entry ${entry.name} grants it`;
    findings.add('grants-remain', entry.at, message, 'If it should go, take it out of the entry too.');
    return false;
  });
}

export function diffGrants(context: Context): GrantDiff {
  const present = presentGrants(context);
  const wanted = wantedGrants(context);
  const lifted = liftedAmong(context, present);
  const added = addedGrants(context, present, wanted, lifted);
  const removed = withoutEntriesGrants(context, wanted, removedGrants(present, wanted));
  const byName = catchUp(context, wanted, added).filter((grant) => !givesAsMuch(wanted.get(grant.key), grant));
  const { passing, early } = neededMeanwhile(context);
  const withEarlyOnes =
    early.size === 0
      ? added
      : added.map((grant) => (early.has(grant.key) ? withChanges(grant, { enabling: true }) : grant));
  return {
    present,
    wanted,
    added: concatenated([withEarlyOnes, byName, passing]),
    mayRepeat: byName.length + passing.length > 0,
    removed: concatenated([removed, passing, formerFootholds(context)]),
    lifted,
    stranded: stranded(context, wanted),
  };
}
