// The rollback of a change of admin roles. What the script being undone handed over and then removed is not in the
// version that the rollback starts from, so its handover misses it.

import { publicSchemaOf } from '../../kinds/common/containers.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import type { Grant } from '../../model/grant.js';
import { isMembership, withChanges } from '../../model/grant.js';
import { enclosing } from '../../model/ref.js';
import type { Context } from '../context.js';
import { isMadeNow } from '../context.js';
import type { Work } from '../order/draft.js';
import { canChangeOwner, futureOwnersIn, giveToAdmin, revokeFutureOwners } from './to-admins.js';

/** Whether this is a rollback, and the script being undone gave the object to another admin role. */
export function wasHandedOver({ undone }: Context, { kind }: AccountObject): boolean {
  return undone.handedOver.includes(KINDS[kind].duty);
}

/** Whether UNDROP brings it back, or it never left. */
function isTheOldOne({ undone, changes }: Context, { ref }: AccountObject): boolean {
  return undone.leftBehind.has(ref.key) || enclosing(ref, changes.restored) !== undefined;
}

/** The steps that give an object back to its admin role, once UNDROP or CREATE IF NOT EXISTS has made sure that it is there. */
export function planReclaim(context: Context, object: AccountObject): Work[] {
  const { after, changes, admins } = context;
  if (!wasHandedOver(context, object) || !canChangeOwner(object) || !isTheOldOne(context, object)) return [];
  const heading = KINDS[object.kind].label;
  // UNDROP may bring future owners back, unless they were dropped too. The rollback gives them again later.
  const mayBeBack = enclosing(object.ref, changes.restored) ? futureOwnersIn(after.grants.values(), [object]) : [];
  const lifted = mayBeBack.filter(
    ({ grantee }) => !isMadeNow(context, grantee) || enclosing(grantee.parent, changes.restored),
  );
  const publicSchema = publicSchemaOf(object);
  const goesAlong = publicSchema !== undefined && after.objects.get(publicSchema.ref.key)?.control !== 'full';
  const objects = goesAlong ? [object, publicSchema] : [object];
  return [...revokeFutureOwners(lifted, heading), ...objects.map((each) => giveToAdmin(each, admins, heading))];
}

/** What the other version's admin roles were given on those objects, to work with them. The rollback revokes it. */
export function formerFootholds(context: Context): Grant[] {
  const { before, after, changes, undone, admins } = context;
  const footholds = new Map<string, Grant>();
  for (const duty of undone.handedOver) {
    for (const grant of after.grants.values()) {
      const isFoothold = grant.grantee.key === admins[duty].key && (grant.enabling || isMembership(grant));
      const object = changes.fresh.get(grant.target.key);
      if (!isFoothold || !object || !before.admins || !isTheOldOne(context, object)) continue;
      const former = withChanges(grant, { grantee: before.admins[duty] });
      if (!after.grants.has(former.key)) footholds.set(former.key, former);
    }
  }
  return [...footholds.values()];
}
