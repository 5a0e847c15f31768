// The hazards of giving and taking a grant, whether the rules or an `sql` entry does it.

import type { Grant } from '../../model/grant.js';
import { isMembership, OWNERSHIP, withChanges } from '../../model/grant.js';
import type { Hazard } from '../../model/hazard.js';
import { transferEffect } from '../../snowflake/dcl.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { isKnownPrivilege } from '../../snowflake/privileges.js';
import { adminKeys } from '../../snowflake/roles.js';
import type { Context } from '../context.js';
import { isPower } from './stakes.js';

function hazardsOfGiving({ stakes, admins }: Context, grant: Grant, hazards: Hazard[]): void {
  if (stakes.isOpen(grant.grantee)) hazards.push('exposure');
  if (isMembership(grant) ? stakes.isPowerful(grant.target.ref) : isPower(grant, admins)) hazards.push('admin-access');
  if (transferEffect(grant)) hazards.push('interruption');
}

function hazardsOfTaking({ stakes, admins }: Context, grant: Grant, hazards: Hazard[]): void {
  const { privilege, target, grantee } = grant;
  if (privilege !== OWNERSHIP) hazards.push('access-removed');
  const takesPower = target.key === ACCOUNT.key && adminKeys(admins).has(grantee.key);
  if (takesPower || (isMembership(grant) && stakes.losesAdminRole(grantee, target.ref))) hazards.push('lock-out');
}

/** For one statement. `grant` gives its target and its grantee. */
export function hazardsOfGrant(
  context: Context,
  verb: 'grant' | 'revoke',
  grant: Grant,
  privileges: readonly string[],
): Hazard[] | undefined {
  const hazards: Hazard[] = [];
  for (const privilege of privileges) {
    const each = privilege === grant.privilege ? grant : withChanges(grant, { privilege });
    if (privilege === OWNERSHIP) hazards.push('ownership-change');
    if (!isMembership(each) && !isKnownPrivilege(privilege, grant.target.type)) hazards.push('unanalysed');
    if (verb === 'grant') hazardsOfGiving(context, each, hazards);
    else hazardsOfTaking(context, each, hazards);
  }
  return hazards.length > 0 ? hazards : undefined;
}
