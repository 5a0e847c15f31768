// A role owns what it creates, and the rules cannot see that. Its DROP hands those objects to the role that drops it,
// and takes away every grant on them, since Snowflake records an object's owner as their grantor.
import { KINDS } from '../../kinds/registry.js';
import type { Account } from '../../model/account.js';
import { append, reachable } from '../../model/collections.js';
import type { Target } from '../../model/grant.js';
import {
  ALL_PRIVILEGES,
  type Grant,
  isInherited,
  isMembership,
  isOnFuture,
  OWNERSHIP,
  placeOfTarget,
  withChanges,
} from '../../model/grant.js';
import { isDatabase, isSchema, isWithin, type Ref } from '../../model/ref.js';
import { familyOf, typeOfOne } from '../../snowflake/identity.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { bulkTarget, hasBulkForm } from '../../snowflake/privileges.js';
import { type Admins, PUBLIC_ROLE, roleEdges, standingKeys } from '../../snowflake/roles.js';

/** Where a role can create objects. */
export interface Workplace {
  /** A schema, a database, or the account. */
  readonly container: Ref;
  /** Undefined for objects of any type. */
  readonly type: string | undefined;
  /** It can create schemas in this database, and so anything in those, but nothing in the schemas of the rules. */
  readonly inOwnSchemas: boolean;
}

/** Where the grant lets its grantee make objects, if anywhere. */
export function workplaceOf(grant: Grant): Workplace | undefined {
  const { privilege, target } = grant;
  const container = target.ref;
  // Pipes that a future grant gave it cannot be taken back in bulk.
  const keepsWhatItGets = privilege === OWNERSHIP && isOnFuture(grant) && !hasBulkForm('all', target.type, OWNERSHIP);
  if (keepsWhatItGets) return { container, type: target.type, inOwnSchemas: false };
  const createsAny = privilege === ALL_PRIVILEGES || privilege === OWNERSHIP;
  if (!createsAny && !privilege.startsWith('CREATE ')) return undefined;
  if (isSchema(target)) {
    const type = createsAny ? undefined : typeOfOne(privilege.slice('CREATE '.length));
    return { container, type, inOwnSchemas: false };
  }
  const makesSchemas = isDatabase(target) || target.key === ACCOUNT.key;
  return makesSchemas ? { container, type: undefined, inOwnSchemas: true } : undefined;
}

/** Whoever holds dbadm can make anything in any database of the rules. */
function everyDatabase({ objects }: Account): Workplace[] {
  const databases = [...objects.values()].filter(({ ref, kind }) => isDatabase(ref) && KINDS[kind].holdsData);
  return databases.map(({ ref }) => ({ container: ref, type: undefined, inOwnSchemas: false }));
}

/** For each of `roles` that can own objects which the rules do not name: where it may have made them. */
export function creatorsAmong(roles: readonly Ref[], account: Account, admins: Admins): Map<string, Workplace[]> {
  const creators = new Map<string, Workplace[]>();
  if (roles.length === 0) return creators;
  const byGrantee = new Map<string, Workplace[]>();
  for (const grant of account.grants.values()) {
    const workplace = workplaceOf(grant);
    if (workplace) append(byGrantee, grant.grantee.key, workplace);
  }
  const heldRoles = roleEdges(account.grants.values(), admins, 'down');
  const powerful = standingKeys(admins);
  powerful.delete(PUBLIC_ROLE.key);
  for (const role of roles) {
    const inherited = [...reachable([role.key, PUBLIC_ROLE.key], (key) => heldRoles.get(key))];
    const workplaces = inherited.flatMap((key) => byGrantee.get(key) ?? []);
    if (inherited.includes(admins.dbadm.key)) workplaces.push(...everyDatabase(account));
    if (workplaces.length > 0 || inherited.some((key) => powerful.has(key))) creators.set(role.key, workplaces);
  }
  return creators;
}

/** A grant on one object may say TABLE of a view. */
function mayBeOfType(target: Target, type: string | undefined): boolean {
  if (type === undefined) return true;
  return target.scope === 'object' ? familyOf(type) === familyOf(target.type) : type === target.type;
}

/**
 * The part of `grant` that may be on what a role made in `workplace`. Of SELECT on all tables in database D, for a role that
 * could create tables in D.S, that is SELECT on all tables in D.S. A future grant stands for what it produced.
 */
export function partWithin(
  grant: Grant,
  { container, type, inOwnSchemas }: Workplace,
  account: Account,
): Grant | undefined {
  const { target, privilege } = grant;
  const isMadeByRules = (key: string): boolean => account.objects.get(key)?.control === 'full';
  const place = placeOfTarget(target);
  if (!place || privilege === OWNERSHIP || isMembership(grant) || isInherited(grant)) return undefined;
  if (!mayBeOfType(target, type) || isMadeByRules(target.key)) return undefined;
  if (isWithin(place, container)) {
    const isInSchemaOfRules = isSchema(place) && isMadeByRules(place.key);
    return inOwnSchemas && isInSchemaOfRules ? undefined : grant;
  }
  if (target.scope === 'object' || isSchema(target) || !isWithin(container, place)) return undefined;
  return withChanges(grant, { target: bulkTarget(target.scope, target.type, container) });
}
