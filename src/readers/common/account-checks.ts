// The grants that only some accounts take, and those that no user can hold.

import { INHERITED_GRANTS_FEATURE, NO_USER_GRANTS, parameterOf } from '../../kinds/account.js';
import type { Account } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { type Grant, isInherited, isOnFuture, OWNERSHIP } from '../../model/grant.js';
import { MANAGE_GRANTS } from '../../snowflake/powers.js';

function whatNoUserHolds(grant: Grant): string | undefined {
  const { privilege } = grant;
  if (isOnFuture(grant)) return 'future grants';
  const isForRoles = privilege === OWNERSHIP || privilege === MANAGE_GRANTS || privilege.startsWith('CREATE ');
  return isForRoles ? privilege : undefined;
}

/** For a privilege that is given straight to a user. */
export function checkUserGrant(account: Account, grant: Grant, findings: Findings): void {
  const { grantee, at } = grant;
  const fault = whatNoUserHolds(grant);
  if (fault) {
    const fix = isOnFuture(grant)
      ? 'Say "all" or "inherited" before the objects, or give it to a role.'
      : 'Give it to a role.';
    findings.add('impossible-grant', at, `a user cannot be given ${fault}`, fix);
  } else if (parameterOf(account, NO_USER_GRANTS) === 'TRUE') {
    const message = `the account sets ${NO_USER_GRANTS.toLowerCase()}, so a user cannot be given a privilege`;
    findings.add('impossible-grant', at, message, 'Give it to a role.');
  }
  const secondary = account.objects.get(grantee.key)?.properties.get('DEFAULT_SECONDARY_ROLES');
  if (secondary?.items?.length !== 0) return;
  const message = `the privileges of user ${grantee.name} work only after USE SECONDARY ROLES ALL`;
  findings.add('no-effect', secondary.at, message, 'Remove default_secondary_roles, or give the privileges to a role.');
}

/** `grant` is the first that is inherited, or is MANAGE GRANTS on a container. Snowflake has one switch for both. */
export function checkFeature(account: Account, grant: Grant, findings: Findings): void {
  const setting = parameterOf(account, INHERITED_GRANTS_FEATURE);
  if (setting === 'ENABLED') return;
  const what = isInherited(grant) ? 'an inherited grant' : 'MANAGE GRANTS on a database or schema';
  const message = `${what} needs the account parameter ${INHERITED_GRANTS_FEATURE}`;
  const line = `"account: {parameters: {${INHERITED_GRANTS_FEATURE.toLowerCase()}: enabled}}"`;
  if (setting) findings.add('impossible-grant', grant.at, `${message}, which the rules disable`, `Write ${line}.`);
  else
    findings.add(
      'parameter-needed',
      grant.at,
      `${message}, which the rules do not set`,
      `Unless the account has it on already, add ${line}.`,
    );
}
