import { ALL_PRIVILEGES, type Grant, IMPORTED_PRIVILEGES, isMembership, OWNERSHIP, onClause } from '../model/grant.js';

/** Whether a privilege must be alone in its statement. */
export function standsAlone(privilege: string): boolean {
  return privilege === OWNERSHIP || privilege === ALL_PRIVILEGES || privilege === IMPORTED_PRIVILEGES;
}

/** One statement for `privileges` on the target of `grant`, to its grantee. */
export function grantSql(grant: Grant, privileges: readonly string[]): string {
  const { target, grantee } = grant;
  const option = grant.grantOption ? ' WITH GRANT OPTION' : '';
  if (isMembership(grant)) return `GRANT ${target.key} TO ${grantee.key}`;
  if (grant.privilege !== OWNERSHIP)
    return `GRANT ${privileges.join(', ')} ON ${onClause(target)} TO ${grantee.key}${option}`;
  // A single materialized view changes owner as a view.
  const what =
    target.scope === 'object' && target.ref.type === 'MATERIALIZED VIEW' ? `VIEW ${target.ref.name}` : onClause(target);
  return `GRANT OWNERSHIP ON ${what} TO ${grantee.key} COPY CURRENT GRANTS`;
}

export function revokeSql(grant: Grant, privileges: readonly string[], optionOnly = false): string {
  const { target, grantee } = grant;
  if (isMembership(grant)) return `REVOKE ${target.key} FROM ${grantee.key}`;
  // Stages lose WRITE before READ.
  const ordered = target.type === 'STAGE' ? privileges.toReversed() : privileges;
  return `REVOKE ${optionOnly ? 'GRANT OPTION FOR ' : ''}${ordered.join(', ')} ON ${onClause(target)} FROM ${grantee.key}`;
}

/** A database role has USAGE on its own database from its creation. */
export function isInherent({ privilege, target, grantee }: Grant): boolean {
  return privilege === 'USAGE' && target.key === grantee.parent?.key;
}

/** REVOKE has no INTERACTIVE TABLE, and takes those with the tables. */
export function revokedAs(type: string): string {
  return type === 'INTERACTIVE TABLE' ? 'TABLE' : type;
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
