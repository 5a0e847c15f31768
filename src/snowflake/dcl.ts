import { compositeKey, remember } from '../model/collections.js';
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

/** What the grants of one statement have in common. */
function statementKey(grant: Grant, verb: 'grant' | 'revoke'): string {
  // Below the account, MANAGE GRANTS takes another role than the privileges beside it.
  if (standsAlone(grant.privilege) || managesContainer(grant)) return grant.key;
  // The grammar of REVOKE INHERITED has one privilege.
  if (verb === 'revoke' && isInherited(grant)) return grant.key;
  const hasOptionClause = verb === 'grant' && grant.grantOption;
  return compositeKey(hasOptionClause, onClause(grant.target), grant.grantee.key);
}

/** As few statements as Snowflake allows, in the order of the grants: SELECT and INSERT on one table to one role share one. */
export function inStatements(grants: Iterable<Grant>, verb: 'grant' | 'revoke'): GrantStatement[] {
  const statements: GrantStatement[] = [];
  const shared = new Map<string, GrantStatement>();
  const begin = (grant: Grant): GrantStatement => {
    const statement = { grant, privileges: [grant.privilege] };
    statements.push(statement);
    return statement;
  };
  for (const grant of grants) {
    if (isMembership(grant)) {
      begin(grant);
      continue;
    }
    const { privileges } = remember(shared, statementKey(grant, verb), () => begin(grant));
    if (!privileges.includes(grant.privilege)) privileges.push(grant.privilege);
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
  if (isMembership(grant)) return words('GRANT', onClause(target), 'TO', typeAndName(grantee));
  if (isInherited(grant)) return words('GRANT', inheritedClause(grant, privileges), 'TO', typeAndName(grantee));
  if (grant.privilege !== OWNERSHIP) {
    const sql = words('GRANT', privileges.join(', '), 'ON', onClause(target), 'TO', typeAndName(grantee));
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
