import { Findings } from '../model/diagnostic.js';
import { enclosing } from '../model/ref.js';
import { hasBulkForm } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import type { GrantDiff } from './grant-diff.js';
import { diffObjects, type ObjectChanges } from './object-changes.js';
import { neighboursAmong } from './overlap.js';
import { isBackedByAll, warnOfSweep } from './swept.js';

type Sides = Pick<Context, 'before' | 'after' | 'settings' | 'script'>;

/** In a rollback: what the script being undone did to each object. */
export function changesUndone({ before, after, settings, script }: Sides): ObjectChanges {
  return diffObjects(after, before, script.admins, { ...settings, rollback: false }, new Findings());
}

/** In a rollback: the keys of the objects that return to the rules and never left the account. */
export function findStayed(sides: Sides, { fresh, replaced }: ObjectChanges): Set<string> {
  if (!sides.settings.rollback || fresh.size === 0) return new Set();
  const { dropped } = changesUndone(sides);
  const stayed = [...fresh.values()].filter(({ ref }) => !enclosing(ref, dropped) && !enclosing(ref, replaced));
  return new Set(stayed.map(({ ref }) => ref.key));
}

/** The rules do not say which tables had a grant from a future grant alone, so a rollback cannot put those back. */
export function warnOfInexactRollback(context: Context, { added, held, wanted }: GrantDiff): void {
  const { settings, findings, changes } = context;
  if (!settings.rollback) return;
  if (settings.catchesUp) {
    const message =
      'the script being undone gave existing objects the grants that only_future had skipped, and they keep them';
    findings.add('grants-remain', undefined, message, 'Revoke by hand what should go.');
  }
  const futures = [...wanted.values()].filter(({ target }) => target.scope === 'future');
  const neighbours = neighboursAmong(wanted.values(), futures);
  const givenAgain = new Set(added);
  const restoredIn = new Set([...changes.restored].flatMap((key) => changes.fresh.get(key)?.ref.parent?.key ?? []));
  for (const future of futures) {
    const { type, ref } = future.target;
    const wasSwept = givenAgain.has(future) && hasBulkForm('all', type, future.privilege);
    const mayBeForgotten = enclosing(ref, changes.restored) !== undefined || restoredIn.has(ref.key);
    if (isBackedByAll(future, neighbours(future))) continue;
    if (wasSwept)
      warnOfSweep(context, future, {
        what: 'since only its future grant can be given back',
        optionOnly: held.has(future.key),
      });
    else if (mayBeForgotten) warnOfSweep(context, future, { what: 'unless UNDROP brings grants back' });
  }
}
