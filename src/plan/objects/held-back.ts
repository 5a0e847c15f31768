// Objects that could change only by a DROP that is not allowed. They stay as they were, and so limit what else can change.

import { inOrder } from '../../kinds/common/alter.js';
import { dropSql, whileHeld, withValuesOf } from '../../kinds/common/ddl.js';
import { fixedChanges } from '../../kinds/common/property-changes.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { describe, enclosing, isContainer } from '../../model/ref.js';
import type { Context } from '../context.js';
import type { Draft } from '../order/draft.js';
import { workOn } from '../order/draft.js';
import { ALL_TAKEN, everythingUpTo } from '../order/milestones.js';
import type { Pair } from './drop-rules.js';
import { obstacleToReplacing } from './drop-rules.js';

/** The object, or the container around it, that stays as it was. */
function obstacleTo({ changes }: Context, { ref }: AccountObject): Pair | undefined {
  return changes.heldBack.get(enclosing(ref, changes.heldBack)?.key ?? '');
}

/** In a rollback: what cannot change in place in the other direction, and so was not changed by the script being undone. */
function neverChanged({ settings }: Context, { before, after }: Pair): string[] {
  return settings.rollback ? fixedChanges(after, before) : [];
}

/** The object as the script finds it. In a rollback, it lacks whatever the script being undone could not give it. */
export function asItStands(context: Context, pair: Pair): AccountObject {
  const { before, after } = pair;
  // A change may be possible one way only, as that of a volume's locations, and then the rollback itself meets no obstacle.
  const obstacle = KINDS[after.kind].neverReplaced ? pair : obstacleTo(context, after);
  const unchanged = obstacle ? neverChanged(context, obstacle) : [];
  if (!obstacle || unchanged.length === 0) return before;
  const held = whileHeld({ before: obstacle.after, after: obstacle.before }, after, before);
  return obstacle === pair ? withValuesOf(after, unchanged, held) : held;
}

/** As much of `wanted` as Snowflake takes. A schema that stays transient cannot have the 30 days of a permanent one. */
export function asFarAsPossible(
  context: Context,
  present: AccountObject | undefined,
  wanted: AccountObject,
): AccountObject {
  const obstacle = obstacleTo(context, wanted);
  if (!obstacle || neverChanged(context, obstacle).length > 0) return wanted;
  return whileHeld(obstacle, present, wanted);
}

function howToReplace({ before, after }: Context, pair: Pair): string {
  const obstacle = obstacleToReplacing(pair, [before, after]);
  if (obstacle) return obstacle;
  const { holdsData, remakingLoses } = KINDS[pair.before.kind];
  const loses = holdsData ? 'what it holds' : remakingLoses;
  if (!loses) return 'To make it anew with its grants, plan again with --drop non-local';
  return `To make it anew with its grants, losing ${loses}, plan again with --drop all`;
}

/** A commented DROP for each, which says what stays undone and why. */
export function planHeldBack(context: Context): Draft[] {
  const { changes, findings } = context;
  const drafts: Draft[] = [];
  for (const pair of changes.heldBack.values()) {
    const { before, after } = pair;
    // A schema is transient with its database, which has the one report.
    if (isContainer(after.ref) && enclosing(after.ref.parent, changes.heldBack)) continue;
    const unchanged = neverChanged(context, pair);
    const names = fixedChanges(before, after).filter((name) => !unchanged.includes(name));
    if (names.length === 0) continue;
    const change = `${inOrder(after.kind, names).join(', ').toLowerCase()} cannot change in place`;
    const fix = howToReplace(context, pair);
    findings.add('needs-recreate', after.at, `${describe(after.ref)} stays as it was: its ${change}`, `${fix}.`);
    drafts.push({
      work: {
        ...workOn(before, 'Objects that stay as they were'),
        action: 'drop',
        sql: dropSql(before.ref),
        commented: true,
        hazards: ['needs-recreate'],
        note: `Its ${change}. ${fix}`,
      },
      placement: { section: 'other drops', needs: everythingUpTo(ALL_TAKEN), provides: [] },
    });
  }
  return drafts;
}
