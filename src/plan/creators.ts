// A role owns what it creates, and the rules cannot see that. Its DROP hands those objects to the role that drops it,
// and takes away every grant on them, since Snowflake records an object's owner as their grantor.
import type { Account } from '../model/account.js';
import { append, reachable } from '../model/collections.js';
import { ALL_PRIVILEGES, type Grant, isMembership, OWNERSHIP, withChanges } from '../model/grant.js';
import { isWithin, type Ref } from '../model/ref.js';
import { familyOf, typeOfOne } from '../snowflake/identity.js';
import { bulkTarget, hasBulkForm } from '../snowflake/privileges.js';
import { type Admins, PUBLIC_ROLE, roleEdges, standingKeys } from '../snowflake/roles.js';

/** Where a role can create objects. */
export interface Workplace {
  /** A schema, a database, or the account. */
  readonly container: Ref;
  /** Undefined for objects of any type. */
  readonly type: string | undefined;
  /** It can create schemas in this database, and so anything in those, but nothing in the schemas of the rules. */
  readonly inOwnSchemas: boolean;
}

export function workplaceOf({ privilege, target }: Grant): Workplace | undefined {
  const container = target.ref;
  // Pipes that a future grant gave it cannot be taken back in bulk.
  if (privilege === OWNERSHIP && target.scope === 'future' && !hasBulkForm('all', target.type, OWNERSHIP))
    return { container, type: target.type, inOwnSchemas: false };
  const createsAny = privilege === ALL_PRIVILEGES || privilege === OWNERSHIP;
  if (!createsAny && !privilege.startsWith('CREATE ')) return undefined;
  if (target.type === 'SCHEMA')
    return {
      container,
      type: createsAny ? undefined : typeOfOne(privilege.slice('CREATE '.length)),
      inOwnSchemas: false,
    };
  if (target.type !== 'DATABASE' && target.type !== 'ACCOUNT') return undefined;
  return { container, type: undefined, inOwnSchemas: true };
}

/** For each of `roles` that can own objects which the rules do not name: where it may have made them. */
export function creatorsAmong(roles: readonly Ref[], account: Account, admins: Admins): Map<string, Workplace[]> {
  const creators = new Map<string, Workplace[]>();
  if (roles.length === 0) return creators;
  const direct = new Map<string, Workplace[]>();
  for (const grant of account.grants.values()) {
    const workplace = workplaceOf(grant);
    if (workplace) append(direct, grant.grantee.key, workplace);
  }
  const held = roleEdges(account.grants.values(), admins, 'down');
  const powerful = standingKeys(admins);
  powerful.delete(PUBLIC_ROLE.key);
  for (const role of roles) {
    const inherited = [...reachable([role.key, PUBLIC_ROLE.key], (key) => held.get(key))];
    const workplaces = inherited.flatMap((key) => direct.get(key) ?? []);
    if (inherited.includes(admins.dbadm.key))
      for (const { ref, kind } of account.objects.values())
        if (kind === 'database') workplaces.push({ container: ref, type: undefined, inOwnSchemas: false });
    if (workplaces.length > 0 || inherited.some((key) => powerful.has(key))) creators.set(role.key, workplaces);
  }
  return creators;
}

/** The part of `grant` that may be on what a role made in `workplace`. A future grant stands for what it produced. */
export function partWithin(
  grant: Grant,
  { container, type, inOwnSchemas }: Workplace,
  account: Account,
): Grant | undefined {
  const { target, privilege } = grant;
  if (privilege === OWNERSHIP || isMembership(grant)) return undefined;
  if (
    type !== undefined &&
    (target.scope === 'object' ? familyOf(type) !== familyOf(target.type) : type !== target.type)
  )
    return undefined;
  const place = target.scope === 'object' ? target.ref.parent : target.ref;
  if (!place || (target.scope === 'object' && account.objects.get(target.key)?.control === 'full')) return undefined;
  const inDeclaredSchema = place.parent !== undefined && account.objects.get(place.key)?.control === 'full';
  if (isWithin(place, container)) return inOwnSchemas && inDeclaredSchema ? undefined : grant;
  if (target.scope === 'object' || target.type === 'SCHEMA' || !isWithin(container, place)) return undefined;
  return withChanges(grant, { target: bulkTarget(target.scope, target.type, container) });
}
