import { ALL_PRIVILEGES, type Grant, OWNERSHIP, withChanges } from '../model/grant.js';
import { isWithin } from '../model/ref.js';
import { isInherent, revokedAs } from '../snowflake/dcl.js';
import { familyOf, mayStandFor } from '../snowflake/identity.js';
import { hasBulkForm, includesPrivilege, OBJECT_TYPES, plural } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import { dependsOn, type GrantDiff } from './grant-diff.js';
import { asRevoked, asType, covers, neighboursAmong, overlap } from './overlap.js';
import { isBackedByAll, productsOf, warnOfSweep } from './swept.js';

export interface Revocation {
  readonly grant: Grant;
  /** The privilege stays, without its grant option. */
  readonly optionOnly: boolean;
  /** What the REVOKE takes away too, though it should stay. */
  readonly restore: readonly Grant[];
}

/** Something that the old version gave and the new one does not, before it is known whether it takes a statement. */
type Loss = Pick<Revocation, 'grant' | 'optionOnly'>;

type Neighbours = (grant: Grant) => readonly Grant[];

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

function isFuturePrivilege({ target, privilege }: Grant): boolean {
  return target.scope === 'future' && privilege !== OWNERSHIP;
}

/**
 * Revoking a future grant, or its grant option, leaves what it has produced, so the same is revoked ON ALL. Whatever a
 * future grant that stays would have produced there too is left: from ALL PRIVILEGES to SELECT, only the rest goes.
 */
function sweepsFor(context: Context, future: Grant, staying: readonly Grant[]): Loss[] {
  const { type, ref } = future.target;
  if (dependsOn(future, context.changes.dropped)) return [];
  const wider = staying.filter((other) => isFuturePrivilege(other) && isWithin(ref, other.target.ref));
  const lossOf = (privilege: string): Loss[] => {
    const giving = wider.filter((other) => includesPrivilege(other.privilege, privilege));
    if (giving.some(({ grantOption }) => grantOption || !future.grantOption)) return [];
    return [{ grant: withChanges(productsOf(future), { privilege }), optionOnly: giving.length > 0 }];
  };
  const whole = lossOf(future.privilege);
  if (whole.length > 0 && !hasBulkForm('all', type, future.privilege)) {
    warnGrantsRemain(context, future);
    return [];
  }
  const known = OBJECT_TYPES.get(type)?.privileges;
  const goesInPart = future.privilege === ALL_PRIVILEGES && whole[0]?.optionOnly === false && wider.length > 0;
  // Where the rules give ON ALL what stays, one broad revoke and its restore are fewer words.
  if (!goesInPart || !known || wider.every((other) => isBackedByAll(other, staying))) return whole;
  return [...known].filter((privilege) => includesPrivilege(ALL_PRIVILEGES, privilege)).flatMap(lossOf);
}

/** Two losses of one grant are the larger of the two. */
function addLoss(losses: Map<string, Loss>, loss: Loss): void {
  const first = losses.get(loss.grant.key) ?? loss;
  const grant = { ...first.grant, grantOption: first.grant.grantOption || loss.grant.grantOption };
  losses.set(grant.key, { grant, optionOnly: first.optionOnly && loss.optionOnly });
}

/** A stage cannot lose READ while it has WRITE, so WRITE goes too, and comes back where it should stay. */
function addStageWrites(losses: Map<string, Loss>, held: Iterable<Grant>, neighbours: Neighbours): void {
  const reads = [...losses.values()]
    .filter(({ optionOnly }) => !optionOnly)
    .map(({ grant }) => grant)
    .filter(({ privilege, target }) => privilege === 'READ' && target.type === 'STAGE' && target.scope !== 'future');
  const formerNeighbours = neighboursAmong(held, reads);
  for (const read of reads) {
    const write = withChanges(read, { privilege: 'WRITE', grantOption: false });
    const mayHoldWrite = [...neighbours(read), ...formerNeighbours(read)].some(
      ({ privilege, target }) =>
        includesPrivilege(privilege, 'WRITE') &&
        (isWithin(target.ref, read.target.ref) || isWithin(read.target.ref, target.ref)),
    );
    if (mayHoldWrite && !neighbours(read).some((other) => covers(other, read)))
      addLoss(losses, { grant: write, optionOnly: false });
  }
}

/** The loss as far as the new version does not give the same in another way. Undefined when nothing is lost. */
function remainderOf({ grant, optionOnly }: Loss, neighbours: Neighbours): Loss | undefined {
  const covering = neighbours(grant).filter((other) => covers(other, grant));
  if (!optionOnly && covering.length === 0 && !isInherent(grant)) return { grant, optionOnly };
  const losesOption = grant.grantOption && !covering.some(({ grantOption }) => grantOption);
  return losesOption ? { grant, optionOnly: true } : undefined;
}

/** A grant that says TABLE may be on a view, and then a revoke ON ALL VIEWS takes it. Giving it again does no harm. */
function looselyNamed(revoked: Grant, neighbours: Neighbours): Grant[] {
  const { scope, type } = revoked.target;
  const words = scope === 'all' ? new Set([familyOf(type), 'VIEW']) : [];
  return [...words]
    .filter((word) => word !== type && mayStandFor(word, type))
    .map((word) => withChanges(revoked, { target: asType(revoked.target, word) }))
    .flatMap((asIf) =>
      neighbours(asIf)
        .filter(({ target }) => target.scope === 'object')
        .flatMap((other) => overlap(other, asIf) ?? []),
    );
}

/** REVOKE says TABLES for interactive tables too, and so may take both. */
function revokedAlong(revoked: Grant, neighbours: Neighbours): Grant[] {
  if (revoked.target.scope === 'object' || revoked.target.type !== revokedAs('INTERACTIVE TABLE')) return [];
  const asIf = withChanges(revoked, { target: asType(revoked.target, 'INTERACTIVE TABLE') });
  const known = OBJECT_TYPES.get('INTERACTIVE TABLE')?.privileges;
  if (revoked.privilege !== ALL_PRIVILEGES && !known?.has(revoked.privilege)) return [];
  return neighbours(asIf).flatMap((other) => overlap(other, asIf) ?? []);
}

/** A revoke that is meant for interactive tables takes no MONITOR from plain ones, which have none. */
function isOnlyForInteractive({ target, privilege }: Grant): boolean {
  const isKnownFor = (type: string): boolean => OBJECT_TYPES.get(type)?.privileges?.has(privilege) === true;
  return target.type === revokedAs('INTERACTIVE TABLE') && isKnownFor('INTERACTIVE TABLE') && !isKnownFor(target.type);
}

function restoreAfter({ grant, optionOnly }: Loss, neighbours: Neighbours): Grant[] {
  const taken = [
    ...(isOnlyForInteractive(grant) ? [] : neighbours(grant)).flatMap((other) => overlap(other, grant) ?? []),
    ...looselyNamed(grant, neighbours),
    ...revokedAlong(grant, neighbours),
  ];
  return taken.filter((other) => other.privilege !== OWNERSHIP && (!optionOnly || other.grantOption));
}

/** Warns where a revoke ON ALL takes what both versions' future grants give, which no statement can give back. */
function warnOfSweeps(
  context: Context,
  { grant, optionOnly }: Loss,
  staying: readonly Grant[],
  former: readonly Grant[],
): void {
  const isHit = (future: Grant): boolean =>
    isFuturePrivilege(future) &&
    (!optionOnly || future.grantOption) &&
    overlap(productsOf(future), grant) !== undefined;
  const hit = grant.target.scope === 'all' ? former.filter(isHit).map(productsOf) : [];
  for (const future of hit.length > 0 ? staying.filter(isHit) : []) {
    const part = overlap(productsOf(future), grant) ?? future;
    if (hit.some((old) => overlap(old, part)) && !isBackedByAll(part, staying))
      warnOfSweep(context, part, { optionOnly });
  }
}

/** What must be revoked so that the removed privileges are gone and no other is. */
export function revocations(context: Context, diff: GrantDiff, removed: readonly Grant[]): Revocation[] {
  const neighbours = neighboursAmong(diff.wanted.values(), removed);
  const losses = new Map<string, Loss>();
  for (const grant of removed) {
    if (!diff.lifted.has(grant.key) && !dropMakesNeedless(context, grant))
      addLoss(losses, { grant, optionOnly: false });
    if (grant.target.scope === 'future')
      for (const sweep of sweepsFor(context, grant, neighbours(grant))) addLoss(losses, sweep);
  }
  // A stage that is held back has grants that `diff` leaves out.
  const held =
    context.changes.held.size > 0 ? [...diff.held.values(), ...context.before.grants.values()] : diff.held.values();
  addStageWrites(losses, held, neighbours);

  const needed = new Map(
    [...losses.values()].flatMap((loss) => remainderOf(loss, neighbours) ?? []).map((loss) => [loss.grant, loss]),
  );
  const others = neighboursAmong(needed.keys(), removed);
  const isCovered = (grant: Grant): boolean =>
    others(grant).some(
      (other) =>
        other !== grant && covers(other, grant) && (needed.get(grant)?.optionOnly || !needed.get(other)?.optionOnly),
    );
  // A wider revoke of WRITE may come later than a narrow one of READ, which cannot go first.
  const goesWithRead = (grant: Grant): boolean =>
    grant.privilege === 'WRITE' &&
    others(grant).some(
      (other) => other.privilege === 'READ' && other.target.key === grant.target.key && !isCovered(other),
    );
  const isTakenByAnother = ({ grant }: Loss): boolean => isCovered(grant) && !goesWithRead(grant);
  const formerNeighbours = neighboursAmong(diff.held.values(), removed);

  return [...needed.values()]
    .filter((loss) => !isTakenByAnother(loss))
    .map(({ grant: lost, optionOnly }) => {
      const grant = asRevoked(lost);
      warnOfSweeps(context, { grant, optionOnly }, neighbours(grant), formerNeighbours(grant));
      return { grant, optionOnly, restore: restoreAfter({ grant, optionOnly }, neighbours) };
    });
}
