import { append } from '../model/collections.js';
import { type Grant, on, type Target, withChanges } from '../model/grant.js';
import { isWithin, outermost } from '../model/ref.js';
import { childRef } from '../snowflake/names.js';
import { bulkTarget, includesPrivilege } from '../snowflake/privileges.js';

/** Whether a statement on `wide` acts on everything that one on `narrow` does. */
export function spans(wide: Target, narrow: Target): boolean {
  if (wide.key === narrow.key) return true;
  if (wide.scope !== 'all' || narrow.scope === 'future' || wide.type !== narrow.type) return false;
  return isWithin(narrow.scope === 'object' ? narrow.ref.parent : narrow.ref, wide.ref);
}

export function covers(wide: Grant, narrow: Grant): boolean {
  return includesPrivilege(wide.privilege, narrow.privilege) && spans(wide.target, narrow.target);
}

/** The part of `staying` that revoking `revoked` takes away too. */
export function overlap(staying: Grant, revoked: Grant): Grant | undefined {
  const privilege = includesPrivilege(revoked.privilege, staying.privilege)
    ? staying.privilege
    : includesPrivilege(staying.privilege, revoked.privilege) && revoked.privilege;
  const target = spans(revoked.target, staying.target)
    ? staying.target
    : spans(staying.target, revoked.target) && revoked.target;
  return privilege && target ? withChanges(staying, { privilege, target }) : undefined;
}

export function asType({ scope, ref }: Target, type: string): Target {
  return scope === 'object'
    ? on(childRef(type, ref.parent, ref.path.at(-1) ?? '', ref.signature))
    : bulkTarget(scope, type, ref);
}

function neighbourhood({ grantee, target }: Grant): string {
  return `${grantee.key}\0${target.type}\0${outermost(target.ref).key}`;
}

/** Finds the grants that could overlap a given one: same grantee, type and database. */
export function neighboursAmong(
  grants: Iterable<Grant>,
  ofInterest: readonly Grant[],
): (grant: Grant) => readonly Grant[] {
  const grantees = new Set(ofInterest.map(({ grantee }) => grantee.key));
  const index = new Map<string, Grant[]>();
  for (const grant of grantees.size > 0 ? grants : []) {
    if (grantees.has(grant.grantee.key)) append(index, neighbourhood(grant), grant);
  }
  return (grant) => index.get(neighbourhood(grant)) ?? [];
}
