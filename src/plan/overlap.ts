import { append } from '../model/collections.js';
import { ALL_PRIVILEGES, type Grant, grantKey, on, type Target, withChanges } from '../model/grant.js';
import { isWithin, outermost, type Ref } from '../model/ref.js';
import { revokedAs } from '../snowflake/dcl.js';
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

/** The grant in the words of a REVOKE, which may take in more than it. */
export function asRevoked(grant: Grant): Grant {
  const type = revokedAs(grant.target.type);
  return type === grant.target.type ? grant : withChanges(grant, { target: asType(grant.target, type) });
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

/** Finds the grants ON ALL, in a container further out, that cover a given one. */
export function widerAmong(grants: Iterable<Grant>): (grant: Grant) => Grant[] {
  const index = new Map<string, Grant[]>();
  const keyOf = ({ grantee, target }: Grant, container: Ref): string =>
    `${grantee.key}\0${target.type}\0${container.key}`;
  const grantees = new Set<string>();
  for (const grant of grants) {
    if (grant.target.scope !== 'all') continue;
    append(index, keyOf(grant, grant.target.ref), grant);
    grantees.add(grant.grantee.key);
  }
  return (grant) => {
    const found: Grant[] = [];
    if (grant.target.scope === 'future' || !grantees.has(grant.grantee.key)) return found;
    for (let container = grant.target.ref.parent; container; container = container.parent) {
      found.push(...(index.get(keyOf(grant, container)) ?? []).filter((wide) => covers(wide, grant)));
    }
    return found;
  };
}

/** Without those that another of them, on the same or a wider target, says already. */
export function withoutRepeats(grants: readonly Grant[]): Grant[] {
  const distinct = new Map<string, Grant>();
  for (const grant of grants) if (!distinct.get(grant.key)?.grantOption) distinct.set(grant.key, grant);
  const wider = widerAmong(distinct.values());
  const saidAlready = saidByAllAmong(distinct);
  return [...distinct.values()].filter(
    (grant) => !saidAlready(grant) && !wider(grant).some((wide) => wide.grantOption || !grant.grantOption),
  );
}

/** Tells whether ALL PRIVILEGES on the same target, among `grants`, says a grant already. */
export function saidByAllAmong(grants: ReadonlyMap<string, Grant>): (grant: Grant) => boolean {
  const holders = new Set<string>();
  for (const { privilege, grantee } of grants.values()) if (privilege === ALL_PRIVILEGES) holders.add(grantee.key);
  return ({ privilege, target, grantee, grantOption, enabling }) => {
    if (!holders.has(grantee.key) || privilege === ALL_PRIVILEGES || enabling) return false;
    const all = grants.get(grantKey(ALL_PRIVILEGES, target, grantee));
    return all !== undefined && (all.grantOption || !grantOption) && includesPrivilege(ALL_PRIVILEGES, privilege);
  };
}
