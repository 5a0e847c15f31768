import type { AccountBuilder } from '../../model/builder.js';
import { reachable } from '../../model/collections.js';
import { makeGrant, membership, on } from '../../model/grant.js';
import { isRole, outermost, type Ref } from '../../model/ref.js';
import { type Admins, roleEdges } from '../../snowflake/roles.js';

/** The grants that nobody writes, which let the admin roles manage what the file makes. */
export function addAdminGrants(builder: AccountBuilder, admins: Admins): void {
  const { dbadm, secadm } = admins;
  const holders = roleEdges(builder.grants.values(), admins, 'up');
  // A role that holds dbadm cannot also be held by it.
  const aboveDbadm = reachable([dbadm.key], (key) => holders.get(key));

  function enable(admin: Ref, privilege: string, database: Ref): void {
    const { at, control } = builder.objects.get(database.key) ?? {};
    if (admin.key === dbadm.key && control === 'full') return;
    for (const each of ['USAGE', privilege])
      builder.addGrant({ ...makeGrant(each, on(database), admin, at), enabling: true });
  }

  for (const { kind, ref, control, at } of builder.objects.values()) {
    if (control !== 'full') continue;
    if (isRole(ref) && !aboveDbadm.has(ref.key)) builder.addGrant(membership(ref, dbadm, at));
    if (kind === 'database' || kind === 'database role') enable(secadm, 'CREATE DATABASE ROLE', outermost(ref));
    if (kind === 'schema') enable(dbadm, 'CREATE SCHEMA', outermost(ref));
  }
}
