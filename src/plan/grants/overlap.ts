// How grants on one object, on all objects and of all privileges take each other in.

import type { CompositeKey } from '../../model/collections.js';
import { compositeKey, groupBy, NONE, remember } from '../../model/collections.js';
import {
  ALL_PRIVILEGES,
  byKey,
  type Grant,
  givesAsMuch,
  grantKey,
  isInherited,
  isOnAll,
  isOnFuture,
  on,
  placeOfTarget,
  type Target,
  withChanges,
} from '../../model/grant.js';
import { isWithin, outermost, type Ref } from '../../model/ref.js';
import { revokedAs } from '../../snowflake/dcl.js';
import { childRef } from '../../snowflake/names.js';
import { givesPrivilegeOf, managesContainer } from '../../snowflake/powers.js';
import { bulkTarget, includesPrivilege } from '../../snowflake/privileges.js';

/** Whether a statement on `wide` acts on everything that one on `narrow` does. */
export function spans(wide: Target, narrow: Target): boolean {
  if (wide.key === narrow.key) return true;
  if (wide.scope !== 'all' || narrow.scope === 'future' || narrow.scope === 'inherited' || wide.type !== narrow.type)
    return false;
  return isWithin(placeOfTarget(narrow), wide.ref);
}

export function covers(wide: Grant, narrow: Grant): boolean {
  return givesPrivilegeOf(wide.privilege, narrow) && spans(wide.target, narrow.target);
}

/** Whichever of the two the other takes in, if either. */
function narrowerOf<T>(one: T, other: T, takesIn: (wide: T, narrow: T) => boolean): T | undefined {
  if (takesIn(other, one)) return one;
  return takesIn(one, other) ? other : undefined;
}

/**
 * The part of `staying` that revoking `revoked` takes away too. Of ALL PRIVILEGES on one table, a revoke of SELECT on all
 * tables takes SELECT on that table.
 */
export function overlap(staying: Grant, revoked: Grant): Grant | undefined {
  if (managesContainer(revoked) && !managesContainer(staying)) return undefined;
  const privilege = narrowerOf(staying.privilege, revoked.privilege, includesPrivilege);
  const target = narrowerOf(staying.target, revoked.target, spans);
  return privilege && target ? withChanges(staying, { privilege, target }) : undefined;
}

export function asType({ scope, ref }: Target, type: string): Target {
  return scope === 'object'
    ? on(childRef(type, ref.parent, ref.path.at(-1) ?? '', ref.signature))
    : bulkTarget(scope, type, ref);
}

/** The grant in the words of a REVOKE, which may take in more than it. */
export function asRevoked(grant: Grant): Grant {
  const type = isInherited(grant) ? grant.target.type : revokedAs(grant.target.type);
  return type === grant.target.type ? grant : withChanges(grant, { target: asType(grant.target, type) });
}

/** Equal for the grants that could overlap. */
export function neighbourhoodOf({ grantee, target }: Grant): CompositeKey<'grantee, type, database'> {
  return compositeKey(grantee.key, target.type, outermost(target.ref).key);
}

/** Gives the grants that could overlap a given one. */
export type Neighbours = (grant: Grant) => readonly Grant[];

/** Only the grantees of `ofInterest` can be asked about, which spares indexing a whole account for a small change. */
export function neighboursAmong(grants: Iterable<Grant>, ofInterest: readonly Grant[]): Neighbours {
  if (ofInterest.length === 0) return () => [];
  const grantees = new Set(ofInterest.map(({ grantee }) => grantee.key));
  const index = groupBy(
    [...grants].filter(({ grantee }) => grantees.has(grantee.key)),
    neighbourhoodOf,
  );
  return (grant) => index.get(neighbourhoodOf(grant)) ?? [];
}

/** Finds the grants ON ALL, in a container further out, that cover a given one. */
export function widerAmong(grants: Iterable<Grant>): (grant: Grant) => Grant[] {
  const onAll: Grant[] = [];
  for (const grant of grants) if (isOnAll(grant)) onAll.push(grant);
  const byContainer = groupBy(onAll, ({ target }) => target.ref.key);
  const byGrantee = new Map<Grant[], Map<string, Grant[]>>();
  function givenIn({ key }: Ref, grantee: Ref): readonly Grant[] {
    const all = byContainer.get(key);
    if (!all) return NONE;
    return remember(byGrantee, all, () => groupBy(all, (each) => each.grantee.key)).get(grantee.key) ?? NONE;
  }
  return (grant) => {
    const wider: Grant[] = [];
    if (onAll.length === 0 || isOnFuture(grant)) return wider;
    for (let container = grant.target.ref.parent; container; container = container.parent)
      for (const wide of givenIn(container, grant.grantee)) if (covers(wide, grant)) wider.push(wide);
    return wider;
  };
}

/** Without those that another of them, on the same or a wider target, says already. */
export function withoutRepeats(grants: readonly Grant[]): Grant[] {
  const distinct = new Map<string, Grant>();
  for (const grant of grants) if (!distinct.get(grant.key)?.grantOption) distinct.set(grant.key, grant);
  return withoutImplied([...distinct.values()]);
}

/** The same, for grants of which no two have one key. */
export function withoutImplied(grants: readonly Grant[]): Grant[] {
  const widerThan = widerAmong(grants);
  const isSaidByAll = saidByAllAmong(byKey(grants.filter(({ privilege }) => privilege === ALL_PRIVILEGES)));
  return grants.filter((grant) => !isSaidByAll(grant) && !widerThan(grant).some((wide) => givesAsMuch(wide, grant)));
}

/** Tells whether ALL PRIVILEGES on the same target, among `grants`, says a grant already. An admin role cannot wait for it. */
export function saidByAllAmong(grants: ReadonlyMap<string, Grant>): (grant: Grant) => boolean {
  const holders = new Set<string>();
  for (const { privilege, grantee } of grants.values()) if (privilege === ALL_PRIVILEGES) holders.add(grantee.key);
  return (grant) => {
    const { privilege, target, grantee, enabling } = grant;
    if (holders.size === 0 || !holders.has(grantee.key) || privilege === ALL_PRIVILEGES || enabling) return false;
    const all = grants.get(grantKey(ALL_PRIVILEGES, target, grantee));
    return givesAsMuch(all, grant) && givesPrivilegeOf(ALL_PRIVILEGES, grant);
  };
}
