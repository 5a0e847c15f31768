import { privilegesNeeded } from '../kinds/common/ddl.js';
import { KINDS } from '../kinds/index.js';
import type { Account } from '../model/account.js';
import { remember } from '../model/collections.js';
import { makeGrant, membership, on } from '../model/grant.js';
import { grantSql } from '../snowflake/dcl.js';
import { ACCOUNT } from '../snowflake/names.js';
import { type Admins, DEFAULT_ADMINS, holdsByDefault, SYSTEM_ROLES } from '../snowflake/roles.js';
import type { Plan } from './plan.js';
import { Script } from './script.js';

const DUTIES = ['secadm', 'useradm', 'dbadm'] as const;

/** By role name: the account privileges that these rules need it to have, beyond what Snowflake gives it. */
export function adminPrivileges(account: Account, admins: Admins): Map<string, string[]> {
  const needed = new Map<string, Set<string>>(DUTIES.map((duty) => [admins[duty].name, new Set()]));
  for (const object of account.objects.values()) {
    const admin = admins[KINDS[object.kind].duty];
    for (const privilege of privilegesNeeded(object)) {
      if (!holdsByDefault(admin, privilege)) remember(needed, admin.name, () => new Set()).add(privilege);
    }
  }
  return new Map([...needed].map(([role, privileges]) => [role, [...privileges].sort()]));
}

/** By role name: what `before` would have needed of these admin roles, and `after` does not. */
export function formerPrivileges(before: Account, after: Account, admins: Admins): Map<string, string[]> {
  const stillNeeded = adminPrivileges(after, admins);
  const former = adminPrivileges(before, admins);
  for (const [role, privileges] of former)
    former.set(
      role,
      privileges.filter((privilege) => !stillNeeded.get(role)?.includes(privilege)),
    );
  return former;
}

/** The one-time script that makes secadm and dbadm. */
export function planAdminRoles(account: Account): Plan {
  const admins = account.admins ?? DEFAULT_ADMINS;
  const script = new Script(DEFAULT_ADMINS);
  const privileges = adminPrivileges(account, admins);
  const made = new Set(SYSTEM_ROLES);
  for (const duty of DUTIES) {
    const subject = admins[duty];
    const common = { subject, duty: 'secadm', heading: 'Admin roles' } as const;
    if (!made.has(subject.key))
      script.add('principals', {
        ...common,
        action: 'create',
        kind: 'role',
        sql: `CREATE ROLE IF NOT EXISTS ${subject.name}`,
      });
    made.add(subject.key);
    if (!SYSTEM_ROLES.has(subject.key) && (duty !== 'useradm' || subject.key !== admins.secadm.key)) {
      const sql = grantSql(membership(subject, DEFAULT_ADMINS[duty]), []);
      script.add('principals', {
        ...common,
        action: 'grant',
        kind: 'membership',
        subject: DEFAULT_ADMINS[duty],
        granted: subject,
        sql,
      });
    }
    const wanted = privileges.get(subject.name) ?? [];
    privileges.delete(subject.name);
    if (wanted.length === 0) continue;
    const sql = grantSql(makeGrant('', on(ACCOUNT), subject), wanted);
    script.add('account settings', {
      action: 'grant',
      kind: 'privilege',
      subject,
      duty: 'acctadm',
      sql,
      hazards: ['admin-access'],
      heading: 'Account privileges that these rules need',
    });
  }
  return { env: account.env, steps: script.steps(), findings: [], before: account, after: account };
}
