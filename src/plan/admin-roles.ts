import { privilegesNeeded } from '../kinds/common/ddl.js';
import { adminFor } from '../kinds/common/ownership.js';
import { kindOfType } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import type { Account, Duty } from '../model/account.js';
import { remember } from '../model/collections.js';
import { makeGrant, membership, on } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { grantSql } from '../snowflake/dcl.js';
import { ACCOUNT } from '../snowflake/names.js';
import { type Admins, DEFAULT_ADMINS, holdsByDefault, SYSTEM_ROLES } from '../snowflake/roles.js';
import type { Context } from './context.js';
import type { Draft } from './order/draft.js';
import { exists } from './order/facts.js';
import { orderSteps } from './order/sort.js';
import type { Plan } from './plan.js';
import { type Overrides, settingsOf } from './settings.js';

/** The duties that make and own objects. The other two are system roles, or roles that hold one. */
const MAKERS = ['secadm', 'useradm', 'dbadm'] as const;

/** By role name: the account privileges that these rules need it to have, beyond what Snowflake gives it. */
function adminPrivileges(account: Account, admins: Admins): Map<string, string[]> {
  const needed = new Map<string, Set<string>>(MAKERS.map((duty) => [admins[duty].name, new Set()]));
  for (const object of account.objects.values()) {
    // Whatever role is acctadm inherits ACCOUNTADMIN.
    if (KINDS[object.kind].duty === 'acctadm') continue;
    const admin = adminFor(object, admins);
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

/** Creates the admin role, and puts it below the system role that does its duty by default. */
function planAdminRole(role: Ref, duty: Duty, isFirstMention: boolean): Draft[] {
  const common = { duty: 'secadm', heading: 'Admin roles' } as const;
  const parent = DEFAULT_ADMINS[duty];
  const section = "secadm's objects";
  const create: Draft = {
    work: {
      ...common,
      action: 'create',
      kind: kindOfType(role.type) ?? '',
      subject: role,
      sql: `CREATE ${role.type} IF NOT EXISTS ${role.name}`,
    },
    placement: { section, needs: [], provides: [exists(role)] },
  };
  const grant: Draft = {
    work: {
      ...common,
      action: 'grant',
      kind: 'membership',
      subject: parent,
      granted: role,
      sql: grantSql(membership(role, parent), []),
    },
    placement: { section, needs: [exists(role)], provides: [] },
  };
  return isFirstMention ? [create, grant] : [grant];
}

function planAccountPrivileges(role: Ref, privileges: readonly string[]): Draft {
  return {
    work: {
      action: 'grant',
      kind: 'privilege',
      subject: role,
      duty: 'acctadm',
      sql: grantSql(makeGrant('', on(ACCOUNT), role), privileges),
      hazards: ['admin-access'],
      heading: 'Account privileges that these rules need',
    },
    placement: { section: "acctadm's objects", needs: [exists(role)], provides: [] },
  };
}

/** The one-time script that makes secadm and dbadm. */
export function planAdminRoles(account: Account, overrides: Overrides = {}): Plan {
  const admins = account.admins ?? DEFAULT_ADMINS;
  const privileges = adminPrivileges(account, admins);
  const seen = new Set<string>();
  const drafts: Draft[] = [];
  for (const duty of MAKERS) {
    const role = admins[duty];
    const isFirstMention = !seen.has(role.key);
    seen.add(role.key);
    const isSecadmAgain = duty === 'useradm' && !isFirstMention;
    if (!SYSTEM_ROLES.has(role.key) && !isSecadmAgain) drafts.push(...planAdminRole(role, duty, isFirstMention));
    const wanted = privileges.get(role.name) ?? [];
    if (isFirstMention && wanted.length > 0) drafts.push(planAccountPrivileges(role, wanted));
  }
  return {
    env: account.env,
    drop: settingsOf(account, account, overrides).drop,
    steps: orderSteps(drafts, DEFAULT_ADMINS).steps,
    findings: [],
    before: account,
    after: account,
  };
}

/** A delta cannot give these itself, since it would then need acctadm. */
export function noteAdminPrivileges({ before, after, admins, settings, findings }: Context): void {
  if (!before.admins || !before.capabilities.wasScripted || settings.rollback) return;
  const had = adminPrivileges(before, before.admins);
  for (const [role, privileges] of adminPrivileges(after, admins)) {
    const missing = privileges.filter((privilege) => !had.get(role)?.includes(privilege));
    if (missing.length === 0) continue;
    const message = `${role} now needs ${missing.join(', ')} on the account`;
    findings.add('admin-roles-needed', undefined, message, 'Run the script of --admin-roles first.');
  }
}
