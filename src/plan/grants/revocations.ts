// From what is lost to the REVOKEs that take it, each with what it takes too much of.

import type { Grant } from '../../model/grant.js';
import { ALL_PRIVILEGES, isInherited, isOnAll, OWNERSHIP, withChanges } from '../../model/grant.js';
import { REVOKED_WITH_TABLES, revokedAs } from '../../snowflake/dcl.js';
import { grantsOfEntries } from '../../snowflake/effects.js';
import { looserWordsFor } from '../../snowflake/identity.js';
import { dependentPrivilegeOn, OBJECT_TYPES } from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import type { GrantDiff } from './diff.js';
import type { Loss } from './losses.js';
import { isFuturePrivilege, lossesOf } from './losses.js';
import type { Neighbours } from './overlap.js';
import { asRevoked, asType, covers, neighboursAmong, overlap } from './overlap.js';
import { isBackedByAll, productsOf, warnOfSweep } from './swept.js';

export interface Revocation extends Loss {
  /** What the REVOKE takes away too, though it should stay. */
  readonly restore: readonly Grant[];
}

/** The parts of the grants that stay which `revoked` takes, if it were on objects of `type`. */
function overlapAs(
  type: string,
  revoked: Grant,
  staying: Neighbours,
  among: (other: Grant) => boolean = () => true,
): Grant[] {
  const asIf = withChanges(revoked, { target: asType(revoked.target, type) });
  return staying(asIf)
    .filter(among)
    .flatMap((other) => overlap(other, asIf) ?? []);
}

/** A grant that says TABLE may be on a view, and then a revoke ON ALL VIEWS takes it. Giving it again does no harm. */
function looselyNamed(revoked: Grant, staying: Neighbours): Grant[] {
  if (!isOnAll(revoked)) return [];
  const isOnOne = ({ target }: Grant): boolean => target.scope === 'object';
  return looserWordsFor(revoked.target.type).flatMap((word) => overlapAs(word, revoked, staying, isOnOne));
}

function hasPrivilege(type: string, privilege: string): boolean {
  return OBJECT_TYPES.get(type)?.privileges.has(privilege) === true;
}

/** REVOKE says TABLES for interactive tables too, and so may take both. */
function revokedAlong(revoked: Grant, staying: Neighbours): Grant[] {
  const { target, privilege } = revoked;
  const reachesThem =
    target.scope !== 'object' && !isInherited(revoked) && target.type === revokedAs(REVOKED_WITH_TABLES);
  const theyHaveIt = privilege === ALL_PRIVILEGES || hasPrivilege(REVOKED_WITH_TABLES, privilege);
  return reachesThem && theyHaveIt ? overlapAs(REVOKED_WITH_TABLES, revoked, staying) : [];
}

/** A revoke that is meant for interactive tables takes no MONITOR from plain ones, which have none. */
function isOnlyForInteractive({ target: { type }, privilege }: Grant): boolean {
  return (
    type === revokedAs(REVOKED_WITH_TABLES) &&
    hasPrivilege(REVOKED_WITH_TABLES, privilege) &&
    !hasPrivilege(type, privilege)
  );
}

function restoreAfter({ grant, optionOnly }: Loss, staying: Neighbours): Grant[] {
  const ofItsType = isOnlyForInteractive(grant) ? [] : staying(grant).flatMap((other) => overlap(other, grant) ?? []);
  const taken = [...ofItsType, ...looselyNamed(grant, staying), ...revokedAlong(grant, staying)];
  return taken.filter((other) => other.privilege !== OWNERSHIP && (!optionOnly || other.grantOption));
}

/**
 * Warns where a revoke ON ALL takes what both versions' future grants give. If SELECT on all tables goes and SELECT on future
 * tables stays, the tables that had it from the future grant lose it, and no statement can give it back to just those.
 */
function warnOfSweeps(
  context: Context,
  { grant, optionOnly }: Loss,
  staying: readonly Grant[],
  former: readonly Grant[],
): void {
  if (!isOnAll(grant)) return;
  const sweptPartOf = (future: Grant): Grant[] => {
    const hasWhatIsTaken = isFuturePrivilege(future) && (!optionOnly || future.grantOption);
    const part = hasWhatIsTaken ? overlap(productsOf(future), grant) : undefined;
    return part ? [part] : [];
  };
  const producedBefore = former.filter((future) => sweptPartOf(future).length > 0).map(productsOf);
  if (producedBefore.length === 0) return;
  for (const part of staying.flatMap(sweptPartOf)) {
    const wasProduced = producedBefore.some((old) => overlap(old, part));
    if (wasProduced && !isBackedByAll(part, staying)) warnOfSweep(context, part, { optionOnly });
  }
}

/** Without the losses that a wider one among them takes along. */
function withoutCovered(losses: readonly Loss[]): Loss[] {
  const byGrant = new Map(losses.map((loss) => [loss.grant, loss]));
  const neighbours = neighboursAmong(byGrant.keys(), [...byGrant.keys()]);
  const takesAsMuch = (other: Grant, grant: Grant): boolean =>
    byGrant.get(grant)?.optionOnly === true || byGrant.get(other)?.optionOnly === false;
  const isCovered = (grant: Grant): boolean =>
    neighbours(grant).some((other) => other !== grant && covers(other, grant) && takesAsMuch(other, grant));

  // A wider revoke of WRITE may come later than a narrow one of READ, which cannot go first.
  function goesWithPrerequisite(grant: Grant): boolean {
    const pair = dependentPrivilegeOn(grant.target);
    if (pair?.dependent !== grant.privilege) return false;
    return neighbours(grant).some(
      (other) => other.privilege === pair.prerequisite && other.target.key === grant.target.key && !isCovered(other),
    );
  }
  return losses.filter(({ grant }) => !isCovered(grant) || goesWithPrerequisite(grant));
}

/** What must be revoked so that the removed privileges are gone and no other is. */
export function revocations(context: Context, diff: GrantDiff, removed: readonly Grant[]): Revocation[] {
  if (removed.length === 0) return [];
  const staying = neighboursAmong(diff.wanted.values(), removed);
  const ofEntries = neighboursAmong(grantsOfEntries(context.after), removed);
  const former = neighboursAmong(diff.present.values(), removed);
  return withoutCovered(lossesOf(context, diff, removed, staying)).map(({ grant: lost, optionOnly }) => {
    const loss = { grant: asRevoked(lost), optionOnly };
    warnOfSweeps(context, loss, staying(loss.grant), former(loss.grant));
    return { ...loss, restore: [...restoreAfter(loss, staying), ...restoreAfter(loss, ofEntries)] };
  });
}
