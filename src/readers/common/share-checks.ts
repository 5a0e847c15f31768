import { SHAREABLE, SHAREABLE_IN_BULK } from '../../kinds/share.js';
import type { Account } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { type Grant, isInherited, isMembership, isOnFuture, OWNERSHIP } from '../../model/grant.js';
import { outermost } from '../../model/ref.js';
import { plural } from '../../snowflake/privileges.js';

function checkBulkGrant(account: Account, { target, grantee, at }: Grant, findings: Findings): void {
  const objects = plural(target.type).toLowerCase();
  const share = account.objects.get(grantee.key);
  const secureOnly = share?.control === 'full' && share.properties.get('SECURE_OBJECTS_ONLY')?.sql !== 'FALSE';
  if (target.type === 'VIEW' && secureOnly) {
    const fix = 'Name each secure view. "secure_objects_only: false" allows all views, and cannot be undone.';
    findings.add('impossible-grant', at, 'a share of secure objects takes views only one by one', fix);
  } else if (target.ref.type === 'DATABASE') {
    findings.add(
      'likely-refused',
      at,
      `a share is not documented to take all ${objects} in a database`,
      'Grant them schema by schema.',
    );
  } else if (!SHAREABLE_IN_BULK.includes(target.type)) {
    findings.add('impossible-grant', at, `a share takes ${objects} only one by one`, 'Name each one.');
  }
}

/** A share takes few privileges, and fewer in bulk. */
export function checkShareGrant(account: Account, grant: Grant, findings: Findings): void {
  const { privilege, target, at } = grant;
  if (isMembership(grant)) return;
  if (
    target.scope === 'future' ||
    isInherited(grant) ||
    privilege === OWNERSHIP ||
    outermost(target.ref).type !== 'DATABASE'
  ) {
    const fix = 'Use "all tables in schema …", or name the objects.';
    findings.add('impossible-grant', at, 'a share takes only privileges on a database and on what exists in it', fix);
    return;
  }
  const allowed = SHAREABLE[target.type];
  const type = target.type.toLowerCase();
  if (!allowed) findings.add('likely-refused', at, `a share is not documented to take a ${type}`, 'Remove it.');
  else if (!allowed.includes(privilege))
    findings.add(
      'impossible-grant',
      at,
      `a share cannot hold ${privilege} on a ${type}`,
      `It can hold ${allowed.join(', ')}.`,
    );
  else if (target.scope === 'all') checkBulkGrant(account, grant, findings);
}

function faultOfSharedRole(grant: Grant): string | undefined {
  const { privilege, target } = grant;
  if (isMembership(grant)) return 'another role';
  if (isOnFuture(grant) || isInherited(grant)) return `${target.scope} grants`;
  const isShareable = privilege !== 'REFERENCE_USAGE' && SHAREABLE[target.type]?.includes(privilege);
  return isShareable ? undefined : `${privilege} on a ${target.type.toLowerCase()}`;
}

/** A database role that a share holds can have no more than the share itself could. */
export function checkSharedRoles({ grants }: Account, held: readonly Grant[], findings: Findings): void {
  if (held.length === 0) return;
  const shareOf = new Map(held.map(({ target, grantee }) => [target.key, grantee]));
  for (const grant of grants.values()) {
    const share = shareOf.get(grant.grantee.key);
    const fault = share && faultOfSharedRole(grant);
    if (!fault) continue;
    const message = `${grant.grantee.name} is given to share ${share.name}, so it cannot have ${fault}`;
    const fix = 'Share a role under database_roles that only reads, with "all tables in schema …" or named objects.';
    findings.add('impossible-grant', grant.at, message, fix);
  }
}
