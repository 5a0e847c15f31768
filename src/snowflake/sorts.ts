// A grant may say TABLE of a view. Which grants ON ALL reach that object depends on what it really is.
import { type Grant, withChanges } from '../model/grant.js';
import { isRole } from '../model/ref.js';
import { familyOf, mayStandFor } from './identity.js';

/** By the object's key, the narrowest sort that these grants give it. Plain tables and functions are left out. */
export function sortsNamedIn(grants: Iterable<Grant>): Map<string, string> {
  const sorts = new Map<string, string>();
  for (const { target } of grants) {
    if (target.scope !== 'object' || isRole(target.ref) || familyOf(target.type) === target.type) continue;
    const known = sorts.get(target.key);
    if (known === undefined || mayStandFor(known, target.type)) sorts.set(target.key, target.type);
  }
  return sorts;
}

/** The grants, each knowing its object's sort. Their SQL keeps the word that was written. */
export function withSorts(
  grants: ReadonlyMap<string, Grant>,
  sorts: ReadonlyMap<string, string>,
): ReadonlyMap<string, Grant> {
  if (sorts.size === 0) return grants;
  const settled = new Map(grants);
  for (const grant of grants.values()) {
    const { target } = grant;
    const type = sorts.get(target.key) ?? target.type;
    if (type === target.type) continue;
    // A word that cannot mean this sort is from a version in which the object was something else.
    const ref =
      mayStandFor(target.ref.type, type) || mayStandFor(type, target.ref.type) ? target.ref : { ...target.ref, type };
    settled.set(grant.key, withChanges(grant, { target: { ...target, type, ref } }));
  }
  return settled;
}
