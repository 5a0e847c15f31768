// What a rollback must know of the script that it undoes.
import type { AccountObject, Duty } from '../model/account.js';
import { Findings } from '../model/diagnostic.js';
import { isOnFuture } from '../model/grant.js';
import { enclosing, type Keys } from '../model/ref.js';
import { hasBulkForm } from '../snowflake/privileges.js';
import type { Context, Versions } from './context.js';
import type { GrantDiff } from './grants/diff.js';
import { neighboursAmong } from './grants/overlap.js';
import { isBackedByAll, warnOfSweep } from './grants/swept.js';
import type { ObjectChanges } from './objects/changes.js';
import { diffObjects } from './objects/changes.js';
import { changedAdmins } from './owners/handover.js';

/** All empty for a script that is no rollback. */
export interface Undone {
  /** The keys of the objects that return to the rules and never left the account, since no DROP of them ran. */
  readonly leftBehind: ReadonlySet<string>;
  /** The objects that it could not change, and left as they were. */
  readonly heldBack: Keys;
  /** The duties whose objects that script handed to another admin role. */
  readonly handedOver: readonly Duty[];
}

/** In a rollback: what the script being undone did to each object. Its diagnostics were given then. */
export function changesOfScriptUndone(versions: Versions): ObjectChanges | undefined {
  const { before, after, settings } = versions;
  if (!settings.rollback) return undefined;
  return diffObjects({
    ...versions,
    before: after,
    after: before,
    settings: { ...settings, rollback: false },
    findings: new Findings(),
  });
}

export function whatIsUndone(
  { before, after }: Versions,
  { fresh, replaced }: ObjectChanges,
  forward: ObjectChanges | undefined,
): Undone {
  if (!forward) return { leftBehind: new Set(), heldBack: new Set(), handedOver: [] };
  const wasNeverDropped = ({ ref }: AccountObject): boolean =>
    !enclosing(ref, forward.dropped) && !enclosing(ref, replaced);
  return {
    leftBehind: new Set([...fresh.values()].filter(wasNeverDropped).map(({ ref }) => ref.key)),
    heldBack: forward.heldBack,
    handedOver: before.admins ? changedAdmins(after, before.admins) : [],
  };
}

/**
 * The rules do not say which tables had a grant from a future grant alone, so a rollback cannot put those back. If a delta
 * removed `future tables: [select]`, it revoked ON ALL too, and its rollback can give back only the future grant.
 */
export function warnOfInexactRollback(context: Context, { added, present, wanted }: GrantDiff): void {
  const { settings, findings, changes } = context;
  if (!settings.rollback) return;
  if (settings.catchesUp) {
    const message =
      'the script being undone gave existing objects the grants that only_future had skipped, and they keep them';
    findings.add('grants-remain', undefined, message, 'Revoke by hand what should go.');
  }
  const futures = [...wanted.values()].filter(isOnFuture);
  const neighbours = neighboursAmong(wanted.values(), futures);
  const givenAgain = new Set(added);
  const withRestoredContents = new Set(
    [...changes.restored].flatMap((key) => changes.fresh.get(key)?.ref.parent?.key ?? []),
  );
  for (const future of futures) {
    if (isBackedByAll(future, neighbours(future))) continue;
    const { type, ref } = future.target;
    const wasSwept = givenAgain.has(future) && hasBulkForm('all', type, future.privilege);
    const mayBeForgotten = enclosing(ref, changes.restored) !== undefined || withRestoredContents.has(ref.key);
    if (wasSwept)
      warnOfSweep(context, future, {
        why: 'since only its future grant can be given back',
        optionOnly: present.has(future.key),
      });
    else if (mayBeForgotten) warnOfSweep(context, future, { why: 'unless UNDROP brings grants back' });
  }
}
