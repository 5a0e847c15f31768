// Who owns an object, as the planner, drift, `access` and the readers' checks all see it.

import type { Account, AccountObject } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import type { Target } from '../../model/grant.js';
import { on, placeOfTarget } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { isDatabase, isSchema } from '../../model/ref.js';
import type { Claims } from '../../snowflake/claims.js';
import { claimOnOwn } from '../../snowflake/claims.js';
import type { Admins } from '../../snowflake/roles.js';
import { KINDS } from '../registry.js';

/** The admin role that makes, alters and drops the object. */
export function adminFor({ kind }: Pick<AccountObject, 'kind'>, admins: Admins): Ref {
  return admins[KINDS[kind].duty];
}

/**
 * The role that the rules give the object to, or else the admin role that makes it. Undefined for someone else's object
 * that the rules give to nobody.
 */
export function ownerByRules(object: AccountObject, claims: Claims, admins: Admins): Ref | undefined {
  return claimOnOwn(on(object.ref), claims)?.grantee ?? (isOwn(object) ? adminFor(object, admins) : undefined);
}

/** The declared containers in which a claim moves something: for all tables in a database, each of its schemas. */
export function schemasReachedBy(target: Target, { objects }: Account): AccountObject[] {
  const place = placeOfTarget(target);
  if (!place) return [];
  const isDatabaseWide = target.scope === 'all' && isDatabase(place) && !isSchema(target);
  if (isDatabaseWide) return [...objects.values()].filter(({ ref }) => ref.parent?.key === place.key);
  const schema = objects.get(place.key);
  return schema ? [schema] : [];
}
