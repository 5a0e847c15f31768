import { ALL_PRIVILEGES, type Grant, OWNERSHIP, withChanges } from '../model/grant.js';
import { describe, isWithin } from '../model/ref.js';
import { isInherent, revokedAs } from '../snowflake/dcl.js';
import { isRelation } from '../snowflake/identity.js';
import { bulkTarget, hasBulkForm, includesPrivilege, OBJECT_TYPES, plural } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import { dependsOn, type GrantDiff } from './grant-diff.js';
import { asType, covers, neighboursAmong, overlap } from './overlap.js';

export interface Revocation {
  readonly grant: Grant;
  /** The privilege stays, without its grant option. */
  readonly optionOnly: boolean;
  /** What the REVOKE takes away too, though it should stay. */
  readonly restore: readonly Grant[];
}

/** Whether a live DROP takes the grant away by itself. */
export function dropMakesNeedless({ changes }: Context, grant: Grant): boolean {
  const { target, grantee } = grant;
  // Without MANAGE GRANTS, a database role that has future grants cannot be dropped.
  if (target.scope === 'future' && grantee.parent && changes.dropped.has(grantee.key)) return false;
  // Nor can a database while it is shared.
  if (grantee.type === 'SHARE' && target.type === 'DATABASE') return changes.dropped.has(grantee.key);
  return dependsOn(grant, changes.dropped) !== undefined;
}

export function warnGrantsRemain({ findings }: Context, { privilege, target, grantee, at }: Grant): void {
  const objects = plural(target.type).toLowerCase();
  const message = `${grantee.name} keeps ${privilege} on the existing ${objects} in ${target.ref.name}: Snowflake has no ON ALL for that`;
  findings.add('grants-remain', at, message, `Take it back on each of the ${objects} by hand.`);
}

/** Revoking a future grant leaves what it has produced, so that is revoked ON ALL. */
function sweepsFor(context: Context, grant: Grant, staying: readonly Grant[], held: GrantDiff['held']): Grant[] {
  const { type, ref } = grant.target;
  const sweep = withChanges(grant, { target: bulkTarget('all', type, ref) });
  if (held.has(sweep.key) || dependsOn(grant, context.changes.dropped)) return [];
  const futures = staying.filter(({ target, privilege }) => target.scope === 'future' && privilege !== OWNERSHIP);
  const wider = futures.filter(({ target }) => isWithin(ref, target.ref));
  const stillGiven = (privilege: string): boolean =>
    wider.some((other) => includesPrivilege(other.privilege, privilege));
  if (stillGiven(grant.privilege)) return [];
  if (!hasBulkForm('all', type, grant.privilege)) {
    warnGrantsRemain(context, grant);
    return [];
  }
  for (const narrower of futures) {
    const twin = withChanges(narrower, { target: bulkTarget('all', type, narrower.target.ref) });
    if (wider.includes(narrower) || !overlap(twin, sweep) || staying.some((other) => covers(other, twin))) continue;
    const message = `${grant.grantee.name} also loses ${narrower.privilege} on the ${plural(type).toLowerCase()} that exist in ${describe(narrower.target.ref)}`;
    context.findings.add(
      'grants-swept',
      narrower.at,
      message,
      `Grant it on ${twin.target.key.toLowerCase()} too, if it should stay.`,
    );
  }
  const known = OBJECT_TYPES.get(type)?.privileges;
  if (grant.privilege !== ALL_PRIVILEGES || wider.length === 0 || !known) return [sweep];
  return [...known]
    .filter((privilege) => includesPrivilege(ALL_PRIVILEGES, privilege) && !stillGiven(privilege))
    .map((privilege) => withChanges(sweep, { privilege }));
}

/** What must be revoked so that the removed privileges are gone and no other is. */
export function revocations(context: Context, diff: GrantDiff, removed: readonly Grant[]): Revocation[] {
  const neighbours = neighboursAmong(diff.wanted.values(), removed);
  const candidates = new Map<string, Grant>();
  for (const grant of removed) {
    if (!diff.lifted.has(grant.key) && !dropMakesNeedless(context, grant)) candidates.set(grant.key, grant);
    if (grant.target.scope !== 'future') continue;
    for (const sweep of sweepsFor(context, grant, neighbours(grant), diff.held)) candidates.set(sweep.key, sweep);
  }

  // A stage cannot lose READ while it has WRITE, so WRITE goes too, and comes back where it should stay.
  const reads = [...candidates.values()].filter(
    ({ privilege, target }) => privilege === 'READ' && target.type === 'STAGE' && target.scope === 'all',
  );
  const formerNeighbours = neighboursAmong(diff.held.values(), reads);
  for (const read of reads) {
    const write = withChanges(read, { privilege: 'WRITE', grantOption: false });
    const writes = [...neighbours(read), ...formerNeighbours(read)].some(
      ({ privilege, target }) =>
        includesPrivilege(privilege, 'WRITE') &&
        (isWithin(target.ref, read.target.ref) || isWithin(read.target.ref, target.ref)),
    );
    if (writes && !candidates.has(write.key) && !neighbours(read).some((other) => covers(other, read)))
      candidates.set(write.key, write);
  }

  const needed = new Map<Grant, boolean>();
  for (const grant of candidates.values()) {
    const covering = neighbours(grant).filter((other) => covers(other, grant));
    const stays = covering.length > 0 || isInherent(grant);
    if (!stays || (grant.grantOption && !covering.some(({ grantOption }) => grantOption))) needed.set(grant, stays);
  }

  const others = neighboursAmong(needed.keys(), removed);
  const result: Revocation[] = [];
  // A spec lists views and the like among its tables, and cannot tell which is which.
  const loosely = context.after.options.adminGrants === false;
  for (const [wanted, optionOnly] of needed) {
    if (others(wanted).some((other) => other !== wanted && covers(other, wanted) && (optionOnly || !needed.get(other))))
      continue;
    const type = revokedAs(wanted.target.type);
    const grant = type === wanted.target.type ? wanted : withChanges(wanted, { target: asType(wanted.target, type) });
    const staying = neighbours(grant).filter(
      (other) => other.privilege !== OWNERSHIP && (!optionOnly || other.grantOption),
    );
    const restore = staying.flatMap((other) => overlap(other, grant) ?? []);
    if (loosely && grant.target.scope === 'all' && isRelation(type) && type !== 'TABLE' && !optionOnly) {
      const asTables = withChanges(grant, { target: asType(grant.target, 'TABLE') });
      restore.push(
        ...neighbours(asTables).flatMap(
          (other) =>
            (other.target.scope === 'object' && other.privilege !== OWNERSHIP && overlap(other, asTables)) || [],
        ),
      );
    }
    result.push({ grant, optionOnly, restore });
  }
  return result;
}
