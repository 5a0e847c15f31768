import type { Account, Duty } from '../model/account.js';
import { append, reachable, remember } from '../model/collections.js';
import { type Grant, isMembership } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { roleRef } from './names.js';

export type Admins = NonNullable<Account['admins']>;

export const DEFAULT_ADMINS: Readonly<Record<Duty, Ref>> = {
  dbadm: roleRef('SYSADMIN'),
  secadm: roleRef('USERADMIN'),
  useradm: roleRef('USERADMIN'),
  grantadm: roleRef('SECURITYADMIN'),
  acctadm: roleRef('ACCOUNTADMIN'),
};

export const PUBLIC_ROLE: Ref = roleRef('PUBLIC');

export const SYSTEM_ROLES: ReadonlySet<string> = new Set(
  [...Object.values(DEFAULT_ADMINS), roleRef('ORGADMIN'), roleRef('GLOBALORGADMIN'), PUBLIC_ROLE].map((ref) => ref.key),
);

export function adminKeys(admins: Account['admins']): Set<string> {
  return new Set(Object.values(admins ?? {}).map(({ key }) => key));
}

/** The system roles and the admin roles: those that exist whatever the rules say. */
export function standingKeys(admins: Account['admins']): Set<string> {
  return new Set([...SYSTEM_ROLES, ...adminKeys(admins)]);
}

/** Holder and held: Snowflake's own hierarchy, and the place that `--admin-roles` gives secadm and dbadm in it. */
export function standingRoles(admins: Admins): [Ref, Ref][] {
  const { acctadm, grantadm, dbadm, secadm } = DEFAULT_ADMINS;
  const pairs: [Ref, Ref][] = [
    [acctadm, dbadm],
    [acctadm, grantadm],
    [grantadm, secadm],
  ];
  // One role does it all for a DCM project, and where that role stands is not known.
  if (admins.dbadm.key === admins.acctadm.key) return pairs;
  if (!SYSTEM_ROLES.has(admins.dbadm.key)) pairs.push([dbadm, admins.dbadm]);
  if (!SYSTEM_ROLES.has(admins.secadm.key)) pairs.push([secadm, admins.secadm]);
  if (!SYSTEM_ROLES.has(admins.useradm.key) && admins.useradm.key !== admins.secadm.key)
    pairs.push([secadm, admins.useradm]);
  return pairs;
}

/** From each role to those that it holds (`down`) or that hold it (`up`), by key. Users are left out. */
export function roleEdges(grants: Iterable<Grant>, admins: Admins, direction: 'down' | 'up'): Map<string, string[]> {
  const edges = new Map<string, string[]>();
  const link = (holder: Ref, held: Ref): void =>
    direction === 'down' ? append(edges, holder.key, held.key) : append(edges, held.key, holder.key);
  for (const [holder, held] of standingRoles(admins)) link(holder, held);
  for (const grant of grants) {
    if (grant.grantee.type !== 'USER' && isMembership(grant)) link(grant.grantee, grant.target.ref);
  }
  return edges;
}

/**
 * The links between roles that could be on a cycle. Most of a large account's lead from an account role into a database,
 * and those are left out unless some link leads back.
 */
export function linksThatMayCycle(grants: Iterable<Grant>): Grant[] {
  const all: Grant[] = [];
  const notInward: Grant[] = [];
  let anyLeadsBack = false;
  for (const grant of grants) {
    if (grant.grantee.type === 'USER' || !isMembership(grant)) continue;
    const fromInside = grant.grantee.parent !== undefined;
    const toInside = grant.target.ref.parent !== undefined;
    anyLeadsBack ||= fromInside && !toInside;
    all.push(grant);
    if (fromInside || !toInside) notInward.push(grant);
  }
  return anyLeadsBack ? all : notInward;
}

/** Tells who holds which role, directly or through others. It reads the grants only when first asked. */
export class Hierarchy {
  #edges: Map<string, string[]> | undefined;
  readonly #below = new Map<string, Set<string>>();

  constructor(
    private readonly grants: Account['grants'],
    private readonly admins: Admins,
  ) {}

  holds(holder: Ref, role: Ref): boolean {
    if (holder.key === role.key || role.key === PUBLIC_ROLE.key) return true;
    // Whatever role is acctadm inherits ACCOUNTADMIN.
    if (
      holder.key === this.admins.acctadm.key &&
      !SYSTEM_ROLES.has(holder.key) &&
      this.holds(DEFAULT_ADMINS.acctadm, role)
    )
      return true;
    const edges = this.#edges ?? roleEdges(this.grants.values(), this.admins, 'down');
    this.#edges = edges;
    return remember(this.#below, holder.key, () => reachable([holder.key], (key) => edges.get(key))).has(role.key);
  }
}

const BUILT_IN_PRIVILEGES: Readonly<Record<string, readonly string[]>> = {
  SYSADMIN: ['CREATE DATABASE', 'CREATE WAREHOUSE'],
  USERADMIN: ['CREATE ROLE', 'CREATE USER'],
  SECURITYADMIN: ['CREATE ROLE', 'CREATE USER', 'CREATE NETWORK POLICY', 'MANAGE GRANTS'],
};

export function holdsByDefault(role: Ref, privilege: string): boolean {
  return role.name === 'ACCOUNTADMIN' || (BUILT_IN_PRIVILEGES[role.name]?.includes(privilege) ?? false);
}
