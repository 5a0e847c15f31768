import type { Account } from '../model/account.js';
import type { Grant } from '../model/grant.js';
import { ALL_PRIVILEGES, IMPORTED_PRIVILEGES, isOnFuture, OWNERSHIP } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { isDatabase, isSchema, isWithin } from '../model/ref.js';
import { bulkTarget, includesPrivilege, OBJECT_TYPES } from '../snowflake/privileges.js';
import type { Holdings } from './holdings.js';

/** An empty list leaves that side open. */
export interface Question {
  /** Users and roles. With none, every user. */
  readonly holders: readonly Ref[];
  readonly on: readonly Ref[];
  readonly privileges: readonly string[];
}

/** Whether the grant gives the privilege: by name, by ALL PRIVILEGES, by ownership or by an import. */
export function gives({ privilege, target }: Grant, wanted: string): boolean {
  if (privilege === wanted) return true;
  if (privilege === IMPORTED_PRIVILEGES) return wanted === 'SELECT' || wanted === 'USAGE';
  const givesAll = privilege === OWNERSHIP || privilege === ALL_PRIVILEGES;
  const typeHasIt = OBJECT_TYPES.get(target.type)?.privileges.has(wanted) ?? true;
  return givesAll && typeHasIt && includesPrivilege(ALL_PRIVILEGES, wanted);
}

/** The targets of future grants and of claims of ownership, which override the wider ones around them. */
function overridingTargets({ grants }: Account): Set<string> {
  const overriding = [...grants.values()].filter((grant) => isOnFuture(grant) || grant.privilege === OWNERSHIP);
  return new Set(overriding.map(({ target }) => target.key));
}

/**
 * Whether a grant ON ALL or ON FUTURE in a container reaches `object` there, or something in it. One on future tables in
 * database D does not reach schema D.S if that has future grants on tables of its own.
 */
function reachesInto({ privilege, target }: Grant, object: Ref, overriding: ReadonlySet<string>): boolean {
  const { scope, type } = target;
  if (scope === 'object') return privilege === IMPORTED_PRIVILEGES;
  if (!isSchema(object) && object.type !== type) return false;
  if (scope === 'all' && privilege !== OWNERSHIP) return true;
  const hasOwnerOfItsOwn = scope === 'all' && object.type === type && overriding.has(object.key);
  const schema = isSchema(object) ? object : object.parent;
  const schemaOverrides =
    schema !== undefined && isDatabase(target.ref) && overriding.has(bulkTarget(scope, type, schema).key);
  return !hasOwnerOfItsOwn && !schemaOverrides;
}

/** By grantee, the grants that the question is about. */
export function grantsAskedFor(holdings: Holdings, { on, privileges }: Question): Map<string, Grant[]> {
  const overriding = on.length > 0 ? overridingTargets(holdings.account) : new Set<string>();
  function touches(grant: Grant, object: Ref): boolean {
    if (isWithin(grant.target.ref, object)) return true;
    return isWithin(object, grant.target.ref) && reachesInto(grant, object, overriding);
  }
  function isAskedFor(grant: Grant): boolean {
    if (on.length > 0 && !on.some((object) => touches(grant, object))) return false;
    return privileges.length === 0 || privileges.some((wanted) => gives(grant, wanted));
  }
  const asked = new Map<string, Grant[]>();
  for (const [grantee, grants] of holdings.given) {
    const matching = grants.filter(isAskedFor);
    if (matching.length > 0) asked.set(grantee, matching);
  }
  return asked;
}
