// Who has no access, but could give it to themselves.

import { isManaged } from '../kinds/common/containers.js';
import { adminFor } from '../kinds/common/ownership.js';
import { signsIn } from '../kinds/index.js';
import { provisionersAmong } from '../kinds/security-integration.js';
import { type Account, isOwn } from '../model/account.js';
import { append } from '../model/collections.js';
import type { Grant, Target } from '../model/grant.js';
import { makeGrant, OWNERSHIP, on } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { isAccountRole, isRole, isSchema, isWithin } from '../model/ref.js';
import { claimOnOwn, claimsAmong } from '../snowflake/claims.js';
import { ACCOUNT } from '../snowflake/names.js';
import { controlsGrantee, MANAGE_GRANTS, managesGrants } from '../snowflake/powers.js';
import { bulkTarget } from '../snowflake/privileges.js';
import { DEFAULT_ADMINS, standingKeys } from '../snowflake/roles.js';
import type { Holdings } from './holdings.js';

/** A grant by which its holder can get more. */
export interface Means {
  readonly grant: Grant;
  /** The roles and users whose access it can take on. */
  readonly grantees: readonly Ref[];
  /** The account, databases or schemas in which it can grant itself anything. */
  readonly places: readonly Ref[];
  /** An admin role has it without the rules saying so. */
  readonly isBuiltIn: boolean;
}

/** In words, for someone who reads the grant in an answer. */
export function describeMeans({ privilege, target }: Pick<Grant, 'privilege' | 'target'>): string {
  if (target.type === 'USER') return 'can sign in as such a user';
  return privilege === OWNERSHIP && !isSchema(target)
    ? 'can give itself such a role'
    : 'can grant itself anything there';
}

/** The owner of a managed schema decides on every grant in it. */
function managedSchemasOwnedBy(claim: Grant, { objects }: Account, isDeciding: (target: Target) => boolean): Ref[] {
  const { scope, ref } = claim.target;
  const schemas =
    scope === 'object'
      ? [objects.get(ref.key)]
      : [...objects.values()].filter((each) => each.ref.parent?.key === ref.key);
  return schemas.flatMap((schema) => (schema && isManaged(schema) && isDeciding(on(schema.ref)) ? schema.ref : []));
}

function meansAmongGrants({ account, given }: Holdings): Means[] {
  const claims = claimsAmong(account.grants.values());
  const found: Means[] = [];
  for (const grants of given.values()) {
    for (const grant of grants) {
      const { privilege, target } = grant;
      const none = { grant, grantees: [], places: [], isBuiltIn: false };
      if (managesGrants(grant)) found.push({ ...none, places: [target.ref] });
      else if (controlsGrantee(grant)) found.push({ ...none, grantees: [target.ref] });
      else if (privilege === OWNERSHIP && isSchema(target)) {
        const isDeciding = (schema: Target): boolean => (claimOnOwn(schema, claims) ?? grant).key === grant.key;
        const places = managedSchemasOwnedBy(grant, account, isDeciding);
        if (places.length > 0) found.push({ ...none, places, isBuiltIn: !account.grants.has(grant.key) });
      }
    }
  }
  return found;
}

/** A SCIM provisioner owns the roles and users that it makes, and any that is made elsewhere may be one of those. */
function meansOfProvisioners({ admins, objects }: Account): Means[] {
  const provisioners = provisionersAmong(objects.values());
  if (provisioners.size === 0) return [];
  const standing = standingKeys(admins);
  const theirs = [...objects.values()]
    .filter((object) => !isOwn(object) && !standing.has(object.ref.key) && !provisioners.has(object.ref.key))
    .map(({ ref }) => ref)
    .filter((ref) => isAccountRole(ref) || signsIn(ref));
  return [...provisioners.values()].flatMap((provisioner) =>
    theirs.map((ref) => ({
      grant: makeGrant(OWNERSHIP, on(ref), provisioner),
      grantees: [ref],
      places: [],
      isBuiltIn: false,
    })),
  );
}

/** grantadm's MANAGE GRANTS, and the ownership of the roles and users that the rules make, as one grant for each type. */
function meansOfAdmins({ admins, objects, grants }: Account): Means[] {
  if (!admins) return [];
  const granters = new Map([DEFAULT_ADMINS.grantadm, admins.grantadm].map((role) => [role.key, role]));
  const means: Means[] = Array.from(granters.values(), (role) => ({
    grant: makeGrant(MANAGE_GRANTS, on(ACCOUNT), role),
    grantees: [],
    places: [ACCOUNT],
    isBuiltIn: true,
  }));
  const claims = claimsAmong(grants.values());
  const made = [...objects.values()].filter(({ ref, control }) => control === 'full' && !claims.has(ref.key));
  for (const [type, isOfType] of [
    ['ROLE', isRole],
    ['USER', signsIn],
  ] as const) {
    const owned = made.filter(({ ref }) => isOfType(ref));
    if (!owned[0]) continue;
    const grant = makeGrant(OWNERSHIP, bulkTarget('all', type, ACCOUNT), adminFor(owned[0], admins));
    means.push({ grant, grantees: owned.map(({ ref }) => ref), places: [], isBuiltIn: true });
  }
  return means;
}

export function meansIn(holdings: Holdings): Means[] {
  return [...meansAmongGrants(holdings), ...meansOfProvisioners(holdings.account), ...meansOfAdmins(holdings.account)];
}

/** By the key of a role, the roles and users that the rules give it to own. */
export function ownedGrantees({ given }: Holdings): Map<string, Ref[]> {
  const owned = new Map<string, Ref[]>();
  for (const [owner, grants] of given)
    for (const grant of grants) if (controlsGrantee(grant)) append(owned, owner, grant.target.ref);
  return owned;
}

/** Whether being able to grant anything in `place` lets one into `object`, or into something in it. */
export function opens(place: Ref, object: Ref): boolean {
  return place.key === ACCOUNT.key || isWithin(object, place) || isWithin(place, object);
}

/**
 * Those of `means` that lead to one of `grantees`, or to a place that `isWanted`. They lead on: if OPS owns user ETL, and
 * ETL's role owns the role PRIVACY, then both ownerships lead to PRIVACY.
 */
export function meansLeadingTo(
  holdings: Holdings,
  means: readonly Means[],
  grantees: Iterable<string>,
  isWanted: (place: Ref) => boolean,
): Set<Means> {
  const leading = new Set(means.filter(({ places }) => places.some(isWanted)));
  const starts = [...grantees];
  for (let known = -1; known < leading.size; ) {
    known = leading.size;
    const able = holdings.holdersOf([...starts, ...Array.from(leading, ({ grant }) => grant.grantee.key)]);
    for (const each of means) if (each.grantees.some(({ key }) => able.has(key))) leading.add(each);
  }
  return leading;
}
