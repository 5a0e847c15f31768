import { adminNeeds } from '../../kinds/common/admin-needs.js';
import { provisionersAmong } from '../../kinds/security-integration.js';
import type { AccountBuilder } from '../../model/builder.js';
import { reachable } from '../../model/collections.js';
import { membership } from '../../model/grant.js';
import { isAccountRole, isRole } from '../../model/ref.js';
import { type Admins, roleEdges } from '../../snowflake/roles.js';

/** The grants that nobody writes, which let the admin roles manage what the file makes. */
export function addAdminGrants(builder: AccountBuilder, admins: Admins): void {
  const { dbadm, acctadm } = admins;
  // No database role can hold dbadm, and most links are to those.
  const links = builder.grants.list.filter(({ target }) => isAccountRole(target.ref));
  const holders = roleEdges(links, admins, 'up');
  // A role that holds dbadm cannot also be held by it.
  const aboveDbadm = reachable([dbadm.key], (key) => holders.get(key));
  // A SCIM provisioner owns the people of every environment, which is too much for one environment's dbadm.
  const provisioners = provisionersAmong(builder.objects.values());
  for (const { ref, control, at } of builder.objects.values())
    if (control === 'full' && isRole(ref) && !aboveDbadm.has(ref.key))
      builder.addGrant(membership(ref, provisioners.has(ref.key) ? acctadm : dbadm, at));
  for (const { grant } of adminNeeds(builder, admins)) builder.addGrant(grant);
}

/** Where the user writes those grants, they must still come before the work that needs them. */
export function markAdminGrants(builder: AccountBuilder, admins: Admins): void {
  for (const { grant } of adminNeeds(builder, admins)) if (builder.grants.has(grant.key)) builder.addGrant(grant);
}
