// The order in which grants read best: roles by their holder, and privileges by database and then by grantee.

import { compareText, groupBy } from '../../model/collections.js';
import { depthOf, type Grant, isMembership } from '../../model/grant.js';
import { outermost } from '../../model/ref.js';

const SCOPE_ORDER = { object: 0, future: 1, all: 2, inherited: 3 } as const;

function groupOf(grant: Grant): string {
  return isMembership(grant) ? grant.grantee.key : outermost(grant.target.ref).key;
}

/** From the outside in, with FUTURE just before ALL. */
function comparePrivileges(one: Grant, other: Grant): number {
  const [target, otherTarget] = [one.target, other.target];
  return (
    compareText(one.grantee.key, other.grantee.key) ||
    depthOf(target) - depthOf(otherTarget) ||
    compareText(target.ref.name, otherTarget.ref.name) ||
    compareText(target.type, otherTarget.type) ||
    SCOPE_ORDER[target.scope] - SCOPE_ORDER[otherTarget.scope] ||
    compareText(one.privilege, other.privilege)
  );
}

function compareInGroup(one: Grant, other: Grant): number {
  if (!isMembership(one) && !isMembership(other)) return comparePrivileges(one, other);
  const keyOf = (grant: Grant): string => (isMembership(grant) ? grant.target.key : grant.grantee.key);
  return compareText(keyOf(one), keyOf(other)) || Number(isMembership(other)) - Number(isMembership(one));
}

/**
 * In batches of at least `batchSize`, none of which parts one holder's roles or one database's privileges. A large account
 * is quicker a batch at a time, while that is still in the processor's cache.
 */
export function* inReadingOrder(grants: Iterable<Grant>, batchSize: number): Generator<Grant[]> {
  const groups = groupBy(grants, groupOf);
  let batch: Grant[] = [];
  for (const key of [...groups.keys()].sort()) {
    for (const grant of groups.get(key)?.sort(compareInGroup) ?? []) batch.push(grant);
    if (batch.length < batchSize) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
