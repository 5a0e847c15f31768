// The DROPs that must come before the CREATEs: of what is made anew, and of what has a value that a newcomer needs.

import { isManaged } from '../../kinds/common/containers.js';
import { dropSql, renameSql } from '../../kinds/common/ddl.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { partition } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isOnFuture, OWNERSHIP, withChanges } from '../../model/grant.js';
import type { Hazard } from '../../model/hazard.js';
import type { Ref } from '../../model/ref.js';
import { enclosing, lastPart } from '../../model/ref.js';
import type { Claims } from '../../snowflake/claims.js';
import { claimsAmong } from '../../snowflake/claims.js';
import { childRef } from '../../snowflake/names.js';
import type { Context } from '../context.js';
import { sharesDatabase } from '../grants/losses.js';
import type { GrantWriter } from '../grants/writer.js';
import { hazardsOfDropping } from '../hazards/objects.js';
import type { Draft, Work } from '../order/draft.js';
import { IN_PREPARATION, inTurn, oneByOne, workOn } from '../order/draft.js';
import { inTransferOrder } from '../owners/steps.js';
import type { Pair } from './drop-rules.js';
import { planDropsInTheWay } from './drops.js';
import { warnIfShared } from './notices.js';
import { tagReleases } from './tag-releases.js';
import { hasNoRetention, warnIfFinal } from './undrop.js';
import { unpinningOfReplaced } from './unpinning.js';

/** What is in another role's managed schema cannot go to dbadm, and is dropped by its owner. No ALTER has run by then. */
function isPinned({ before, changes, owners }: Context, { target: { ref } }: Grant): boolean {
  if (!changes.replaced.has(ref.key) || !ref.parent) return false;
  return isManaged(before.objects.get(ref.parent.key)) && owners.atStart.ownerOf(ref.parent) !== undefined;
}

/**
 * Only an owner can drop and undrop, and what a dropped role owns passes to secadm. So if LOADER owns the tables of a schema
 * that is made anew, and LOADER is dropped or is no longer below dbadm, those claims are taken back first.
 */
function claimsToTakeBack(context: Context, writer: GrantWriter, onReplaced: readonly Grant[]): Grant[] {
  const { changes, owners } = context;
  const claims = onReplaced.filter(
    (grant) =>
      grant.privilege === OWNERSHIP && !enclosing(grant.grantee, changes.replaced) && !isPinned(context, grant),
  );
  function staysWithinReach({ target, grantee }: Grant): boolean {
    const keeper = writer.duties.keeperOf(target);
    const isHeld = owners.atStart.holds(keeper, grantee) && owners.afterGrants.holds(keeper, grantee);
    return isHeld && !changes.dropped.has(grantee.key);
  }
  return claims.every(staysWithinReach) ? [] : claims;
}

function hazardsOfReplacing({ before, after }: Context, object: AccountObject): Hazard[] {
  const { undrops, remakingLoses } = KINDS[object.kind];
  const hazards = hazardsOfDropping(
    object,
    undrops === true && hasNoRetention(object, true, { older: before, newer: after }),
  );
  return remakingLoses ? [...hazards, 'access-removed'] : hazards;
}

/** UNDROP brings back the latest object of a name, so in a rollback the replacement must die under another. */
function nameToDieUnder({ changes }: Context, { ref }: AccountObject): Ref {
  if (!changes.restored.has(ref.key)) return ref;
  return childRef(ref.type, ref.parent, `${lastPart(ref).slice(0, 240)}_SFENV_UNDONE`);
}

function planDropOfReplaced(context: Context, { before, after }: Pair, takenBack: Claims): Draft[] {
  const usual = workOn(before, 'Objects that cannot change in place');
  const runner = takenBack.has(before.ref.key) ? {} : context.owners.atStart.runnerFor(before, usual.duty);
  const lastName = nameToDieUnder(context, before);
  const works: Work[] = [];
  if (lastName !== before.ref) works.push({ ...usual, ...runner, action: 'rename', sql: renameSql(before, lastName) });
  works.push({
    ...usual,
    ...runner,
    action: 'drop',
    sql: dropSql(lastName),
    hazards: hazardsOfReplacing(context, before),
    // The same grants then lead to something else, such as another share's data.
    mayMoveAccess: true,
    note: warnIfFinal(context, before, true),
  });
  warnIfShared(before, after, 'drops', context.findings);
  return oneByOne(works.map((work) => ({ work, placement: IN_PREPARATION })));
}

/** The ordinary revokes come too late for these objects, so what would stop their DROP is taken off here. */
function planDropsOfReplaced(context: Context, writer: GrantWriter): Draft[] {
  const { before, changes, owners, admins } = context;
  if (changes.replaced.size === 0) return [];
  const onReplaced = [...before.grants.values()].filter(({ target }) => enclosing(target.ref, changes.replaced));
  const [futureClaims, presentClaims] = partition(claimsToTakeBack(context, writer, onReplaced), isOnFuture);
  const toKeepers = presentClaims.map((claim) =>
    withChanges(claim, { grantee: admins[writer.duties.keeperOf(claim.target)] }),
  );
  const takenBack = claimsAmong(presentClaims);
  const ownership = { heading: 'Ownership', duty: 'grantadm' } as const;
  return inTurn([
    tagReleases(before.objects.values(), changes.replaced, owners.atStart).map(({ work }) => ({
      work,
      placement: IN_PREPARATION,
    })),
    unpinningOfReplaced(context).map((work) => ({ work, placement: IN_PREPARATION })),
    writer.revokes(onReplaced.filter(sharesDatabase), IN_PREPARATION, {
      heading: 'A database cannot be dropped while it is shared',
    }),
    writer.revokes(futureClaims, IN_PREPARATION, ownership),
    ...inTransferOrder(toKeepers).map((turn) => writer.grants(turn, IN_PREPARATION, ownership)),
    [...changes.replaced.values()].flatMap((pair) => planDropOfReplaced(context, pair, takenBack)),
  ]);
}

export function planReplacements(context: Context, writer: GrantWriter): Draft[] {
  return inTurn([planDropsOfReplaced(context, writer), planDropsInTheWay(context)]);
}
