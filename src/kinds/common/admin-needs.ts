// What the admin roles must hold on other objects, to make and alter those of the rules.

import { type Account, type AccountObject, isOwn } from '../../model/account.js';
import { byKey, type Grant, makeGrant, on } from '../../model/grant.js';
import { containersOf, type Ref } from '../../model/ref.js';
import { claimsAmong } from '../../snowflake/claims.js';
import { type Admins, Hierarchy } from '../../snowflake/roles.js';
import { propertySpec } from '../index.js';
import { adminFor, ownerByRules } from './ownership.js';

export interface Need {
  /** The object that cannot be made or altered without it. */
  readonly object: AccountObject;
  readonly grant: Grant;
}

/** For example, a stage in someone else's schema needs USAGE on the database, and USAGE and CREATE STAGE on the schema. */
export function adminNeeds({ objects, grants }: Pick<Account, 'objects' | 'grants'>, admins: Admins): Need[] {
  const needs: Need[] = [];
  const claims = claimsAmong(grants.values());
  const atStart = new Hierarchy(byKey([]), admins);
  const atEnd = new Hierarchy(grants, admins);

  let futureGrantees: Set<string> | undefined;

  function hasFutureGrants({ key }: Ref): boolean {
    futureGrantees ??= new Set(
      [...grants.values()]
        .filter(({ target }) => target.scope === 'future' || target.scope === 'inherited')
        .map(({ grantee }) => grantee.key),
    );
    return futureGrantees.has(key);
  }

  /**
   * A first deployment makes objects before it links roles and moves ownership. So inheriting the final owner is not enough:
   * an integration that ends up with a role below dbadm is still acctadm's when dbadm makes a stage with it.
   */
  function ownsThroughout(admin: Ref, other: AccountObject): boolean {
    // secadm is given its way into a database even where it inherits dbadm, as a reviewer expects to see.
    if (other.kind === 'database' && admin.key === admins.secadm.key && admin.key !== admins.dbadm.key) return false;
    if (!isOwn(other) || !atStart.holds(admin, adminFor(other, admins))) return false;
    const owner = ownerByRules(other, claims, admins);
    return owner !== undefined && atEnd.holds(admin, owner);
  }

  function need(object: AccountObject, admin: Ref, ref: Ref | undefined, privileges: readonly string[]): void {
    const other = ref && objects.get(ref.key);
    if (!other || ownsThroughout(admin, other)) return;
    for (const privilege of privileges)
      needs.push({ object, grant: makeGrant(privilege, on(other.ref), admin, other.at, false, true) });
  }

  for (const object of objects.values()) {
    const { kind, ref, control, properties } = object;
    // A future or inherited grant to a database role takes USAGE on its database, which grantadm has through secadm.
    if (control === 'none' && kind === 'database role' && hasFutureGrants(ref))
      need(object, admins.secadm, ref.parent, ['USAGE']);
    if (control === 'none') continue;
    const admin = adminFor(object, admins);
    if (kind === 'database' && control === 'full') need(object, admins.secadm, ref, ['USAGE', 'CREATE DATABASE ROLE']);
    if (ref.parent) need(object, admin, ref.parent, control === 'full' ? ['USAGE', `CREATE ${ref.type}`] : ['USAGE']);
    need(object, admin, ref.parent?.parent, ['USAGE']);
    for (const used of object.definition?.needs ?? []) if (used.needsUsage) need(object, admin, used.ref, ['USAGE']);
    for (const [name, value] of properties) {
      const spec = propertySpec(kind, name);
      if (!spec?.needsUsage && !spec?.needsWayIn) continue;
      const linker = spec.linkedBy ? admins[spec.linkedBy] : admin;
      const declared = (value.ref ? [value.ref] : (value.refs ?? [])).filter(({ key }) => objects.has(key));
      const needed = [...(spec.needsWayIn ? declared.flatMap(containersOf) : []), ...(spec.needsUsage ? declared : [])];
      for (const each of needed) need(object, linker, each, ['USAGE']);
    }
  }
  return needs;
}
