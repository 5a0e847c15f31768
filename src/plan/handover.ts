import { type Account, isOwn, isSet } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { makeGrant, OWNERSHIP, on } from '../model/grant.js';
import { describe } from '../model/ref.js';
import { grantSql, revokeSql } from '../snowflake/dcl.js';
import { KINDS } from '../snowflake/kinds.js';
import { OBJECT_TYPES } from '../snowflake/privileges.js';
import type { Admins } from '../snowflake/roles.js';
import { creationOrder } from './object-changes.js';
import type { Script } from './script.js';

export function changedAdmins(before: Account, admins: Admins): ('dbadm' | 'secadm')[] {
  return (['dbadm', 'secadm'] as const).filter((duty) => before.admins && before.admins[duty].key !== admins[duty].key);
}

/** When dbadm or secadm is another role, gives it what the old one owned. Returns `before` as that leaves it. */
export function planHandover(before: Account, script: Script, findings: Findings): Account {
  const duties: readonly string[] = changedAdmins(before, script.admins);
  if (duties.length === 0) return before;
  const fix = 'Run the script of --admin-roles first. Tables and views that the old role owns stay with it.';
  findings.add(
    'admin-changed',
    undefined,
    `another role is now ${duties.join(' and ')}, so the script hands the objects over`,
    fix,
  );

  const claims = sortBy(
    [...before.grants.values()].filter(({ privilege }) => privilege === OWNERSHIP),
    ({ key }) => key,
  );
  const claimed = new Set(claims.map(({ target }) => target.key));
  const objects = [...before.objects.values()].filter(
    (object) => isOwn(object) && duties.includes(KINDS[object.kind].duty) && !claimed.has(object.ref.key),
  );
  const managed = new Set(objects.filter((object) => isSet(object, 'MANAGED')).map(({ ref }) => ref.key));
  const common = {
    kind: 'ownership',
    duty: 'grantadm',
    heading: 'Handover to the new admin roles',
    hazards: ['ownership-change'],
  } as const;

  // A managed schema cannot change owner while it has a future owner.
  const grants = new Map(before.grants);
  for (const claim of claims.filter(({ target }) => target.scope === 'future' && managed.has(target.ref.key))) {
    script.add('handover', { ...common, action: 'revoke', subject: claim.grantee, sql: revokeSql(claim, [OWNERSHIP]) });
    grants.delete(claim.key);
  }
  for (const { kind, ref, at } of sortBy(objects, creationOrder)) {
    const admin = script.admins[KINDS[kind].duty];
    if (OBJECT_TYPES.get(ref.type)?.privileges.has(OWNERSHIP)) {
      script.add('handover', {
        ...common,
        action: 'grant',
        subject: admin,
        sql: grantSql(makeGrant(OWNERSHIP, on(ref), admin), [OWNERSHIP]),
      });
    } else
      findings.add(
        'admin-changed',
        at,
        `${describe(ref)} cannot change owner`,
        `Grant its present owner to ${admin.name}.`,
      );
  }
  return { ...before, grants };
}
