// What Snowflake refuses of one grant, whatever else there is.

import {
  ALL_PRIVILEGES,
  type Grant,
  IMPORTED_PRIVILEGES,
  isInherited,
  isMembership,
  OWNERSHIP,
} from '../../model/grant.js';
import { hasBulkForm, plural } from '../../snowflake/privileges.js';

type Fault = readonly [message: string, fix: string];

function faultOfInherited({ privilege, target, grantOption }: Grant): Fault | undefined {
  if (grantOption)
    return ['an inherited grant takes no grant option', 'Remove the option, or grant on all and future objects.'];
  if (hasBulkForm('inherited', target.type, privilege)) return undefined;
  const fix = privilege === ALL_PRIVILEGES ? 'List the privileges.' : 'Grant it on all and future objects instead.';
  return [`${privilege} on ${plural(target.type).toLowerCase()} cannot be inherited`, fix];
}

/** `howRolesAreGranted` is the format's own way. */
export function faultOfGrant(grant: Grant, howRolesAreGranted: string): Fault | undefined {
  const { privilege, target, grantOption, grantee } = grant;
  if (isMembership(grant)) return [`a role is granted with ${howRolesAreGranted}, not as a privilege`, 'Remove it.'];
  if (isInherited(grant)) return faultOfInherited(grant);
  if (grantOption && (privilege === OWNERSHIP || privilege === IMPORTED_PRIVILEGES || grantee.type === 'SHARE'))
    return ['this grant takes no grant option', 'Remove it.'];
  if (target.scope === 'object' || hasBulkForm(target.scope, target.type, privilege)) return undefined;
  return [`Snowflake cannot give ownership of ${target.key.toLowerCase()}`, 'Remove it.'];
}
