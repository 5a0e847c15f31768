// The steps that move ownership, and what the user should know of them.

import { schemasReachedBy } from '../../kinds/common/ownership.js';
import { compositeKey, groupBy, sortBy } from '../../model/collections.js';
import type { Grant, Target } from '../../model/grant.js';
import { isOnFuture, onClause, reliesOn } from '../../model/grant.js';
import { describe, enclosing, isSchema } from '../../model/ref.js';
import type { Claims } from '../../snowflake/claims.js';
import { claimOver, claimsAmong } from '../../snowflake/claims.js';
import { transferEffect } from '../../snowflake/dcl.js';
import type { Context } from '../context.js';
import type { GrantDiff } from '../grants/diff.js';
import type { Duties } from '../grants/duties.js';
import type { GrantWriter } from '../grants/writer.js';
import type { Draft, Placement } from '../order/draft.js';
import { inTurn } from '../order/draft.js';
import { ALL_GIVEN, everythingUpTo, OWNERS_MOVED } from '../order/milestones.js';
import { keepsOwners } from '../settings.js';
import type { Transfers } from './transfers.js';
import { transfersFor } from './transfers.js';

/** 1 for what the account holds, 2 for what a database holds, and 3 for what a schema holds. */
function levelOf(target: Target): number {
  if (target.scope === 'object') return target.ref.path.length;
  return isSchema(target) ? 2 : 3;
}

/**
 * The turns in which claims are made: containers before their contents, and at each level future owners first and then
 * from wide to narrow. Made after the claim on one table, a claim on all tables would take that table away again.
 */
export function inTransferOrder(claims: Iterable<Grant>): Grant[][] {
  const turnOf = (claim: Grant): string =>
    compositeKey(levelOf(claim.target), isOnFuture(claim) ? 0 : claim.target.ref.path.length);
  return [...groupBy(sortBy(claims, turnOf), turnOf).values()];
}

/** In a full script the step's own note must do, since nothing may be running yet. */
function warnIfItStops({ before, changes, findings }: Context, claim: Grant): void {
  const effect = transferEffect(claim);
  const isDeployed = before.capabilities.wasScripted || before.capabilities.showsWhatExists;
  if (!effect || !isDeployed || enclosing(claim.target.ref, changes.fresh)) return;
  findings.add(
    'stops-running',
    claim.at,
    `the owner of ${onClause(claim.target)} changes. ${effect.what}`,
    effect.remedy,
  );
}

/** Under `keep_ownership`, a managed schema may have an owner that the new version does not know of. */
function warnIfNotBelowOwner({ before, after, owners, findings }: Context, claim: Grant, duties: Duties): void {
  if (!keepsOwners(before, after)) return;
  for (const { ref: schema } of schemasReachedBy(claim.target, after)) {
    if (!duties.isManaged(schema) || owners.afterGrants.isBelowOwnerOf(schema, claim.grantee)) continue;
    const owner = owners.afterGrants.ownerOf(schema)?.name;
    const message = `${describe(schema)} is managed and stays with ${owner}, which does not hold ${claim.grantee.name}`;
    findings.add('likely-refused', claim.at, message, 'State the owner of the schema.');
  }
}

/** Under `keep_ownership` the old version does not say who had it, so nobody is known to give it back to. */
function warnOfKeptOwners(
  { before, after, settings, changes, findings }: Context,
  removed: Claims,
  { returned }: Transfers,
): void {
  if (!settings.rollback || !keepsOwners(before, after)) return;
  const claims = claimsAmong(after.grants.values());
  for (const claim of removed.values()) {
    const { target, grantee, at } = claim;
    const isSettled = returned.has(target.key) || claimOver(target, claims) || reliesOn(claim, changes.dropped);
    if (isSettled || isOnFuture(claim)) continue;
    const message = `${grantee.name} keeps the ownership of ${onClause(target)}, since keep_ownership is on`;
    findings.add('grants-remain', at, message, 'Give it back to its former owner by hand.');
  }
}

export function planOwnership(context: Context, diff: GrantDiff, writer: GrantWriter): Draft[] {
  const added = claimsAmong(diff.added);
  const removed = claimsAmong(diff.removed);
  if (added.size + removed.size === 0) return [];
  const transfers = transfersFor(context, diff, writer.duties, added, removed);
  const { revoked, returned, given } = transfers;
  for (const claim of [...returned.values(), ...given.values()]) warnIfItStops(context, claim);
  for (const claim of given.values()) warnIfNotBelowOwner(context, claim, writer.duties);
  warnOfKeptOwners(context, removed, transfers);

  const placement: Placement = { section: 'ownership', needs: everythingUpTo(ALL_GIVEN), provides: [OWNERS_MOVED] };
  const wording = { heading: 'Ownership' };
  const turns = [...inTransferOrder(returned.values()), ...inTransferOrder(given.values())];
  return inTurn([
    writer.revokes(revoked, placement, wording),
    ...turns.map((claims) => writer.grants(claims, placement, wording)),
  ]);
}
