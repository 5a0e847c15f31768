// The hazards of making, altering and dropping an object.

import { isClone } from '../../kinds/common/containers.js';
import { effective } from '../../kinds/common/property-changes.js';
import type { PropertyChange, Statement } from '../../kinds/common/property-spec.js';
import type { Risk } from '../../kinds/common/risks.js';
import { propertySpec, servesOtherAccounts, signsIn } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account, AccountObject } from '../../model/account.js';
import { NONE } from '../../model/collections.js';
import type { Hazard } from '../../model/hazard.js';
import { ACCOUNT } from '../../snowflake/names.js';
import type { Context } from '../context.js';
import { isMadeNow } from '../context.js';
import type { Work } from '../order/draft.js';

/** A schema that sets no retention has its database's or the account's, so setting 7 days there may be a cut. */
function applying(object: AccountObject, name: string, account: Account): string | undefined {
  // The account's monitor holds beside a warehouse's own, and not in its place.
  const inherits = !KINDS[object.kind].isSingle && !propertySpec(object.kind, name)?.limits;
  const container = inherits ? account.objects.get((object.ref.parent ?? ACCOUNT).key) : undefined;
  return effective(object, name) ?? (container && applying(container, name, account));
}

function risksOf({ before, after }: Context, change: PropertyChange): readonly Risk[] {
  const { name, from, to } = change;
  const spec = propertySpec(to.kind, name);
  if (!spec) return ['unanalysed'];
  const [was, is] = [applying(from, name, before), applying(to, name, after)];
  if (was === is) return [];
  const risks = spec.risk({ before: was, after: is, beforeValue: change.before, afterValue: change.after });
  const { holdsData, remakingLoses } = KINDS[to.kind];
  const goesBackOnlyByDrop = spec.recreates?.(change.after, change.before, from) && (holdsData || remakingLoses);
  return goesBackOnlyByDrop ? [...risks, 'irreversible'] : risks;
}

function asHazard({ stakes }: Context, object: AccountObject, risk: Risk): Hazard | [] {
  if (risk === 'tightens') return stakes.concernsAdmin(object) ? 'lock-out' : [];
  if (risk === 'admits') return stakes.isPowerful(object.ref) ? 'admin-access' : [];
  return risk;
}

export function judgeAlter(
  context: Context,
  object: AccountObject,
  { hazards, changes = [], mayMoveAccess }: Statement,
): Pick<Work, 'hazards' | 'mayMoveAccess'> {
  const risks = hazards ?? changes.flatMap((change) => risksOf(context, change));
  // What is only now made had no protection to weaken and nothing to lose. A new share lets data out all the same.
  const isNew = isMadeNow(context, object.ref) && !context.changes.restored.has(object.ref.key);
  const counts = (risk: Risk): boolean =>
    !isNew || risk === 'unanalysed' || (risk === 'exposure' && servesOtherAccounts(object.ref));
  const counted = risks.filter(counts);
  return {
    hazards: counted.flatMap((risk) => asHazard(context, object, risk)),
    mayMoveAccess:
      mayMoveAccess || counted.some((risk) => risk === 'tightens' || risk === 'admits' || risk === 'access-removed'),
  };
}

/** A clone brings along its source's grants, which the rules do not know. */
export function hazardsOfCreating({ stakes }: Context, object: AccountObject): readonly Hazard[] {
  const usual = KINDS[object.kind].createHazards ?? NONE;
  if (object.properties.size === 0) return usual;
  const hazards = [...usual];
  for (const [name, { ref }] of object.properties) {
    const spec = propertySpec(object.kind, name);
    if (!spec) hazards.push('unanalysed');
    if (spec?.actsAs && ref && stakes.isPowerful(ref)) hazards.push('admin-access');
  }
  return isClone(object) ? [...hazards, 'unanalysed'] : hazards;
}

/** For a user that is disabled or dropped, or a role or a way of signing in that is dropped. */
export function hazardsOfShuttingOut({ stakes, before, after }: Context, object: AccountObject): Hazard[] {
  const { ref, kind } = object;
  if (KINDS[kind].bindsEveryone?.(object)) return ['lock-out'];
  if (!stakes.heldAdminRole(ref)) return [];
  if (signsIn(ref)) return ['lock-out'];
  const holders = [...before.grants.values()].filter(
    ({ target, grantee }) => target.key === ref.key && after.objects.has(grantee.key),
  );
  return holders.some(({ grantee }) => stakes.losesAdminRole(grantee, ref)) ? ['lock-out'] : [];
}

/** What any DROP of the object means. `isFinal` says that a database or schema has no retention. */
export function hazardsOfDropping({ kind }: AccountObject, isFinal: boolean): Hazard[] {
  const { holdsData, undrops, remakingLoses, dropHazards } = KINDS[kind];
  const hazards = [...dropHazards];
  if (holdsData) hazards.push('data-loss');
  if (isFinal || remakingLoses || (holdsData && !undrops)) hazards.push('irreversible');
  return hazards;
}
