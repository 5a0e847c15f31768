import { type Grant, OWNERSHIP, type Target } from '../model/grant.js';
import { bulkTarget } from './privileges.js';

/** Grants of ownership, by the key of their target. */
export type Claims = Map<string, Grant>;

export function claimsAmong(grants: Iterable<Grant>): Claims {
  const claims: Claims = new Map();
  for (const grant of grants) if (grant.privilege === OWNERSHIP) claims.set(grant.target.key, grant);
  return claims;
}

/** The narrowest claim on all (or on future) objects that takes in `target` without being on it. */
export function claimAbove(target: Target, claims: Claims, scope: 'all' | 'future' = 'all'): Grant | undefined {
  for (let container = claims.size > 0 ? target.ref.parent : undefined; container; container = container.parent) {
    const claim = claims.get(bulkTarget(scope, target.type, container).key);
    if (claim) return claim;
  }
  return undefined;
}

export function claimOver(target: Target, claims: Claims, scope: 'all' | 'future' = 'all'): Grant | undefined {
  return claims.get(target.key) ?? claimAbove(target, claims, scope);
}

/** The claim that decides who owns an object that the rules make. A future one counts, since it is given by name. */
export function claimOnOwn(target: Target, claims: Claims): Grant | undefined {
  return claimOver(target, claims) ?? claimAbove(target, claims, 'future');
}
