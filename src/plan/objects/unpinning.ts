// Snowflake refuses to drop a tag that has a masking policy, or the schema around one. So the policies are unset first.

import { alterStatements } from '../../kinds/common/alter.js';
import { propertyMentions } from '../../kinds/common/mentions.js';
import { objectsInKindOrder } from '../../kinds/index.js';
import type { AccountObject } from '../../model/account.js';
import { enclosing, type Keys } from '../../model/ref.js';
import type { Context } from '../context.js';
import { type Draft, type Work, workOn } from '../order/draft.js';
import { existsWithContainers } from '../order/facts.js';
import { ALL_TAKEN, everythingUpTo } from '../order/milestones.js';
import type { Owners } from '../owners/owners.js';
import { unpinned } from './links.js';

function pinnedAmong({ before }: Context, doomed: Keys): AccountObject[] {
  const inside = [...before.objects.values()].filter(
    ({ ref, control }) => control !== 'none' && enclosing(ref, doomed),
  );
  return objectsInKindOrder(inside.filter((object) => unpinned(object) !== object));
}

function unpinning(object: AccountObject, owners: Owners): Work[] {
  const usual = workOn(object, 'Policies on what is about to go');
  return alterStatements(object, unpinned(object)).map(({ sql, privileges, hazards }) => ({
    ...usual,
    ...owners.runnerFor(object, usual.duty, privileges),
    action: 'alter',
    sql,
    hazards,
  }));
}

export function unpinningOfReplaced(context: Context): Work[] {
  return pinnedAmong(context, context.changes.replaced).flatMap((object) => unpinning(object, context.owners.atStart));
}

/** Where the DROP is a comment, so is this, and the data stays masked. */
export function planUnpinning(context: Context): Draft[] {
  const { removed, dropped } = context.changes;
  if (removed.size === 0) return [];
  return pinnedAmong(context, removed).flatMap((object) => {
    const named = [object.ref, ...propertyMentions(object).map(({ ref }) => ref)];
    const needs = [...everythingUpTo(ALL_TAKEN), ...named.flatMap(existsWithContainers)];
    return unpinning(object, context.owners.afterGrants).map(
      (work): Draft => ({
        work: { ...work, commented: !enclosing(object.ref, dropped) },
        placement: { section: 'other drops', needs, provides: [] },
      }),
    );
  });
}
