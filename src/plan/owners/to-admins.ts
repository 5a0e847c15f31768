// The statements that give objects to their admin role, for a handover and for its rollback.

import { isManaged } from '../../kinds/common/containers.js';
import { adminFor } from '../../kinds/common/ownership.js';
import type { AccountObject } from '../../model/account.js';
import type { Grant } from '../../model/grant.js';
import { isOnFuture, makeGrant, OWNERSHIP, on } from '../../model/grant.js';
import { grantSql, revokeSql } from '../../snowflake/dcl.js';
import { OBJECT_TYPES } from '../../snowflake/privileges.js';
import type { Admins } from '../../snowflake/roles.js';
import { asRevoked, withoutRepeats } from '../grants/overlap.js';
import type { Work } from '../order/draft.js';

const BY_GRANTADM = { kind: 'ownership', duty: 'grantadm', hazards: ['ownership-change'] } as const;

export function canChangeOwner({ ref }: AccountObject): boolean {
  return OBJECT_TYPES.get(ref.type)?.privileges.has(OWNERSHIP) === true;
}

/** A managed schema cannot change owner while it has a future owner, so these claims must go first. */
export function futureOwnersIn(grants: Iterable<Grant>, objects: readonly AccountObject[]): Grant[] {
  const managed = new Set(objects.filter(isManaged).map(({ ref }) => ref.key));
  if (managed.size === 0) return [];
  return [...grants].filter(
    (grant) => grant.privilege === OWNERSHIP && isOnFuture(grant) && managed.has(grant.target.ref.key),
  );
}

export function revokeFutureOwners(claims: readonly Grant[], heading: string): Work[] {
  return withoutRepeats(claims.map(asRevoked)).map((claim) => ({
    ...BY_GRANTADM,
    action: 'revoke',
    subject: claim.grantee,
    sql: revokeSql(claim, [OWNERSHIP]),
    heading,
  }));
}

export function giveOwnership(claim: Grant, heading: string): Work {
  return { ...BY_GRANTADM, action: 'grant', subject: claim.grantee, sql: grantSql(claim, [OWNERSHIP]), heading };
}

export function giveToAdmin(object: AccountObject, admins: Admins, heading: string): Work {
  return giveOwnership(makeGrant(OWNERSHIP, on(object.ref), adminFor(object, admins)), heading);
}
