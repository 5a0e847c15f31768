// The rollback of a change of admin roles. What the script being undone handed over and then removed is not in the
// version that the rollback starts from, so its handover misses it.

import { KINDS } from '../kinds/index.js';
import { type AccountObject, isSet } from '../model/account.js';
import { type Grant, isMembership, makeGrant, OWNERSHIP, on, withChanges } from '../model/grant.js';
import { enclosing, type Ref } from '../model/ref.js';
import { grantSql, revokeSql } from '../snowflake/dcl.js';
import { childRef } from '../snowflake/names.js';
import { OBJECT_TYPES } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import { changedAdmins } from './handover.js';
import { asRevoked, withoutRepeats } from './overlap.js';
import type { Draft } from './script.js';

/** Whether this is a rollback, and the script being undone gave the object to another admin role. */
export function wasHandedOver({ before, after, settings }: Context, { kind }: AccountObject): boolean {
  if (!settings.rollback || !before.admins || !after.admins) return false;
  const { duty } = KINDS[kind];
  return before.admins[duty].key !== after.admins[duty].key && changedAdmins(after, before.admins).includes(duty);
}

/** Whether UNDROP brings it back, or it never left. */
function isTheOldOne({ stayed, changes }: Context, { ref }: AccountObject): boolean {
  return stayed.has(ref.key) || enclosing(ref, changes.restored) !== undefined;
}

function withPublicSchema({ after }: Context, { kind, ref, properties }: AccountObject): Ref[] {
  if (kind !== 'database' || properties.has('CLONE')) return [ref];
  const schema = childRef('SCHEMA', ref, 'PUBLIC');
  return after.objects.get(schema.key)?.control === 'full' ? [ref] : [ref, schema];
}

/** The steps that give an object back to its admin role, once UNDROP or CREATE IF NOT EXISTS has made sure that it is there. */
export function reclaimSteps(context: Context, object: AccountObject): Draft[] {
  const { after, changes, script } = context;
  if (!wasHandedOver(context, object) || !OBJECT_TYPES.get(object.ref.type)?.privileges.has(OWNERSHIP)) return [];
  const isRestored = enclosing(object.ref, changes.restored) !== undefined;
  if (!isTheOldOne(context, object)) return [];

  const admin = script.admins[KINDS[object.kind].duty];
  const step = {
    kind: 'ownership',
    duty: 'grantadm',
    heading: KINDS[object.kind].label,
    hazards: ['ownership-change'],
  } as const;
  // A managed schema cannot change owner while it has a future owner, which the rollback gives again later.
  const isFutureOwner = ({ privilege, target }: Grant): boolean =>
    privilege === OWNERSHIP && target.scope === 'future' && target.ref.key === object.ref.key;
  const lifted = isRestored && isSet(object, 'MANAGED') ? [...after.grants.values()].filter(isFutureOwner) : [];
  const transfers = withPublicSchema(context, object).map((ref) => makeGrant(OWNERSHIP, on(ref), admin));
  return [
    ...withoutRepeats(lifted.map(asRevoked)).map(
      (claim): Draft => ({
        ...step,
        action: 'revoke',
        subject: claim.grantee,
        sql: revokeSql(claim, [OWNERSHIP]),
      }),
    ),
    ...transfers.map(
      (claim): Draft => ({ ...step, action: 'grant', subject: admin, sql: grantSql(claim, [OWNERSHIP]) }),
    ),
  ];
}

/** What the other version's admin roles were given on those objects, to work with them. */
export function formerFootholds(context: Context): Grant[] {
  const { before, after, changes, settings } = context;
  const [former, present] = [before.admins, after.admins];
  if (!settings.rollback || !former || !present) return [];
  const footholds = new Map<string, Grant>();
  for (const duty of changedAdmins(after, former))
    for (const grant of after.grants.values()) {
      const isFoothold = grant.grantee.key === present[duty].key && (grant.enabling || isMembership(grant));
      const object = isFoothold ? changes.fresh.get(grant.target.key) : undefined;
      const foothold = object && isTheOldOne(context, object) && withChanges(grant, { grantee: former[duty] });
      if (foothold && !after.grants.has(foothold.key)) footholds.set(foothold.key, foothold);
    }
  return [...footholds.values()];
}
