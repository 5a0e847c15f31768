import {
  ALL_PRIVILEGES,
  type Grant,
  IMPORTED_PRIVILEGES,
  isInherited,
  isMembership,
  OWNERSHIP,
  onClause,
} from '../model/grant.js';
import { typeAndName } from '../model/ref.js';
import { managesContainer } from './powers.js';
import { bulkTarget, dependentPrivilegeOn } from './privileges.js';

/** Whether a privilege must be alone in its statement. */
function standsAlone(privilege: string): boolean {
  return privilege === OWNERSHIP || privilege === ALL_PRIVILEGES || privilege === IMPORTED_PRIVILEGES;
}

/** The privileges that one statement names. `grant` is the first of them, and gives the target and the grantee. */
export interface GrantStatement {
  readonly grant: Grant;
  readonly privileges: string[];
}

/** Shared by all memberships, since no privilege joins their statements. */
const USAGE_ALONE = ['USAGE'];

function standsAloneIn(verb: 'grant' | 'revoke', grant: Grant): boolean {
  // Below the account, MANAGE GRANTS takes another role than the privileges beside it.
  if (standsAlone(grant.privilege) || managesContainer(grant)) return true;
  // The grammar of REVOKE INHERITED has one privilege.
  return verb === 'revoke' && isInherited(grant);
}

/** For two grants to one grantee. */
function canShareStatement(verb: 'grant' | 'revoke', one: Grant, other: Grant): boolean {
  if (one.target.key !== other.target.key || one.target.ref.type !== other.target.ref.type) return false;
  if (isMembership(one)) return false;
  if (standsAloneIn(verb, one) || standsAloneIn(verb, other)) return one.key === other.key;
  return verb === 'revoke' || one.grantOption === other.grantOption;
}

/**
 * As few statements as Snowflake allows: SELECT and INSERT on one table to one role share one. The grants must be sorted so
 * that those on one object or container to one grantee stand together.
 */
export function inStatements(grants: Iterable<Grant>, verb: 'grant' | 'revoke'): GrantStatement[] {
  const statements: GrantStatement[] = [];
  function openStatementFor(grant: Grant): GrantStatement | undefined {
    for (let index = statements.length - 1; index >= 0; index--) {
      const first = (statements[index] as GrantStatement).grant;
      if (first.grantee.key !== grant.grantee.key || first.target.ref.name !== grant.target.ref.name) break;
      if (canShareStatement(verb, first, grant)) return statements[index];
    }
    return undefined;
  }
  for (const grant of grants) {
    if (isMembership(grant)) {
      statements.push({ grant, privileges: USAGE_ALONE });
      continue;
    }
    const open = openStatementFor(grant);
    if (!open) statements.push({ grant, privileges: [grant.privilege] });
    else if (!open.privileges.includes(grant.privilege)) open.privileges.push(grant.privilege);
  }
  return statements;
}

/** Joined, the text is one piece in memory. From a template it stays a tree of pieces, which slows a large script. */
function words(...parts: string[]): string {
  return parts.join(' ');
}

/** The word stands once, before the privileges: `INHERITED INSERT, SELECT ON ALL TABLES IN SCHEMA D.S`. */
function inheritedClause({ target: { type, ref } }: Grant, privileges: readonly string[]): string {
  return `INHERITED ${privileges.join(', ')} ON ${onClause(bulkTarget('all', type, ref))}`;
}

/** One statement for `privileges` on the target of `grant`, to its grantee. */
export function grantSql(grant: Grant, privileges: readonly string[]): string {
  const { target, grantee } = grant;
  if (isMembership(grant)) return words('GRANT', target.ref.type, target.ref.name, 'TO', grantee.type, grantee.name);
  if (isInherited(grant)) return words('GRANT', inheritedClause(grant, privileges), 'TO', typeAndName(grantee));
  if (grant.privilege !== OWNERSHIP) {
    const sql = words('GRANT', privileges.join(', '), 'ON', onClause(target), 'TO', grantee.type, grantee.name);
    return grant.grantOption ? `${sql} WITH GRANT OPTION` : sql;
  }
  // A single materialized view changes owner as a view.
  const what =
    target.scope === 'object' && target.ref.type === 'MATERIALIZED VIEW' ? `VIEW ${target.ref.name}` : onClause(target);
  return `GRANT OWNERSHIP ON ${what} TO ${typeAndName(grantee)} COPY CURRENT GRANTS`;
}

export function revokeSql(grant: Grant, privileges: readonly string[], optionOnly = false): string {
  const { target, grantee } = grant;
  if (isMembership(grant)) return `REVOKE ${onClause(target)} FROM ${typeAndName(grantee)}`;
  if (isInherited(grant)) return `REVOKE ${inheritedClause(grant, privileges)} FROM ${typeAndName(grantee)}`;
  // Stages lose WRITE before READ.
  const ordered = dependentPrivilegeOn(target) ? privileges.toReversed() : privileges;
  return `REVOKE ${optionOnly ? 'GRANT OPTION FOR ' : ''}${ordered.join(', ')} ON ${onClause(target)} FROM ${typeAndName(grantee)}`;
}

/** A database role has USAGE on its own database from its creation. */
export function isInherent({ privilege, target, grantee }: Grant): boolean {
  return privilege === 'USAGE' && target.key === grantee.parent?.key;
}

/** REVOKE has no word for this type, and takes those with the tables. */
export const REVOKED_WITH_TABLES = 'INTERACTIVE TABLE';

export function revokedAs(type: string): string {
  return type === REVOKED_WITH_TABLES ? 'TABLE' : type;
}

interface TransferEffect {
  readonly what: string;
  readonly remedy: string;
}

const TRANSFER_EFFECTS: ReadonlyMap<string, TransferEffect> = new Map([
  [
    'TASK',
    {
      what: 'A task changes owner only while suspended, and ON ALL suspends them',
      remedy: 'Suspend a named task first, and resume the tasks afterwards as their new owner.',
    },
  ],
  [
    'PIPE',
    {
      what: 'A pipe must be paused before it changes owner',
      remedy: 'Set PIPE_EXECUTION_PAUSED = TRUE first, and call SYSTEM$PIPE_FORCE_RESUME afterwards.',
    },
  ],
  [
    'EXTERNAL TABLE',
    {
      what: "A new owner turns an external table's AUTO_REFRESH off",
      remedy: 'Set AUTO_REFRESH = TRUE again afterwards.',
    },
  ],
]);

/** What stops running when this grant moves ownership. */
export function transferEffect({ privilege, target }: Grant): TransferEffect | undefined {
  return privilege === OWNERSHIP && target.scope !== 'future' ? TRANSFER_EFFECTS.get(target.type) : undefined;
}
