import type { Duty } from '../model/account.js';
import { groupBy, sortBy } from '../model/collections.js';
import { type Grant, makeGrant, OWNERSHIP, on, onClause, withChanges } from '../model/grant.js';
import { describe, enclosing, isRole } from '../model/ref.js';
import { type Claims, claimAbove, claimOver, claimsAmong } from '../snowflake/claims.js';
import { transferEffect } from '../snowflake/dcl.js';
import { bulkTarget, hasBulkForm } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import { dependsOn, type GrantDiff } from './grant-diff.js';
import type { GrantWriter } from './grant-writer.js';
import { asRevoked, spans } from './overlap.js';
import { keepsOwners } from './owners.js';
import { dropMakesNeedless, warnGrantsRemain } from './revocations.js';
import { productsOf, warnOfSweep } from './swept.js';

/** Containers before their contents, and wide claims before the narrow ones that override them. */
function transferOrder({ target }: Grant): string {
  const depth = target.scope === 'object' ? target.ref.path.length : target.type === 'SCHEMA' ? 2 : 3;
  return `${depth}${target.scope === 'future' ? 0 : target.ref.path.length}`;
}

/** Ownership cannot be revoked, only moved: first back to the admin roles, then out to those who claim it. */
class Transfers {
  readonly revoked = new Set<Grant>();
  readonly back: Claims = new Map();
  readonly out: Claims = new Map();
  readonly #older: Claims;
  readonly #newer: Claims;

  constructor(
    private readonly context: Context,
    private readonly diff: GrantDiff,
    private readonly writer: GrantWriter,
  ) {
    this.#older = claimsAmong(diff.held.values());
    this.#newer = claimsAmong(diff.wanted.values());
  }

  add(claim: Grant): void {
    const { scope, key } = claim.target;
    // Even under --only-future, an old owner must not keep what it had.
    const skipped = this.context.settings.onlyFuture && scope === 'all' && !this.#older.has(key);
    if (!skipped && (this.#newer.get(key) ?? claim) === claim) this.out.set(key, claim);
  }

  remove(claim: Grant): void {
    const { scope, type, ref, key } = claim.target;
    if (scope !== 'future') {
      this.#handOn(claim);
      return;
    }
    if (!this.diff.lifted.has(claim.key) && (this.#newer.has(key) || !dropMakesNeedless(this.context, claim)))
      this.revoked.add(claim);
    // A snapshot names the objects that it produced one by one.
    if (this.context.before.observed) return;
    const produced = bulkTarget('all', type, ref);
    const successor =
      this.#newer.get(key) ?? (ref.parent && this.#newer.get(bulkTarget('future', type, ref.parent).key));
    if (this.#older.has(produced.key) || successor?.grantee.key === claim.grantee.key) return;
    if (hasBulkForm('all', type, OWNERSHIP)) this.#handOn(withChanges(claim, { target: produced }));
    else if (!enclosing(ref, this.context.changes.dropped)) warnGrantsRemain(this.context, claim);
  }

  /** Whether ownership that is no longer claimed can be left where it is. */
  #mayStay({ target, grantee }: Grant, keeper: Duty): boolean {
    const { changes, before, after, owners } = this.context;
    // What a dropped role owns passes to secadm, even in a dropped schema that UNDROP may bring back.
    if (changes.dropped.has(grantee.key)) return false;
    // Only an owner can drop an object, or undrop it.
    return enclosing(target.ref, changes.dropped)
      ? owners.afterGrants.holds(keeper, grantee)
      : keepsOwners(before, after);
  }

  #handOn(claim: Grant): void {
    const { target, grantee } = claim;
    const duty = target.scope === 'object' ? this.writer.duties.keeperOf(target.ref) : 'dbadm';
    if (this.#mayStay(claim, duty)) return;
    const heir = claimOver(target, this.#newer);
    if (!heir) {
      const keeper = this.context.script.admins[duty];
      if (keeper.key !== grantee.key && !claimAbove(target, this.back))
        this.back.set(target.key, withChanges(claim, { grantee: keeper }));
    } else if (heir.grantee.key !== grantee.key && !this.out.has(heir.target.key)) {
      this.out.set(target.key, withChanges(claim, { grantee: heir.grantee }));
    }
  }

  /** In a managed schema objects can go only to roles below its owner, so to reach dbadm the schema goes along. */
  borrowSchemas(): void {
    const { after, before, script } = this.context;
    const returning = new Set<string>();
    for (const { target } of this.back.values()) {
      const container = target.scope === 'object' ? target.ref.parent : target.ref;
      if (container && target.type !== 'SCHEMA' && !isRole(target.ref)) returning.add(container.key);
    }
    for (const { ref } of returning.size > 0 ? new Map([...before.objects, ...after.objects]).values() : []) {
      const schema = on(ref);
      const owner = claimOver(schema, this.#older);
      if (!owner || !this.writer.duties.isManaged(ref) || !enclosing(ref, returning) || claimOver(schema, this.back))
        continue;
      this.back.set(schema.key, makeGrant(OWNERSHIP, schema, script.admins.dbadm));
      const heir = claimOver(schema, this.#newer);
      if (heir && !this.out.has(heir.target.key)) this.out.set(schema.key, withChanges(heir, { target: schema }));
    }
  }

  /** A wide transfer takes the objects of narrower claims too, so those are made again. */
  protectNarrower(): void {
    for (const claim of this.#newer.values()) {
      const { target } = claim;
      if (target.scope !== 'future' && (claimAbove(target, this.out) || claimAbove(target, this.back)))
        this.out.set(target.key, claim);
    }
  }

  /** A transfer ON ALL also takes what a future owner that stays has come by. */
  warnOfSweeps(): void {
    const moves = [...this.back.values(), ...this.out.values()].filter(({ target }) => target.scope === 'all');
    const isFuture = ({ target }: Grant): boolean => target.scope === 'future';
    const formerOwners = new Set([...this.#older.values()].filter(isFuture).map(({ grantee }) => grantee.key));
    for (const future of moves.length > 0 ? [...this.#newer.values()].filter(isFuture) : []) {
      const owner = future.grantee.key;
      const products = productsOf(future).target;
      const isTaken = moves.some(
        ({ target, grantee }) => grantee.key !== owner && (spans(target, products) || spans(products, target)),
      );
      if (formerOwners.has(owner) && isTaken && claimOver(products, this.#newer)?.grantee.key !== owner)
        warnOfSweep(this.context, future);
    }
  }

  /** One REVOKE takes the future ownership of tables and of interactive tables, so the one that stays is given again. */
  protectRevokedAlong(): void {
    const revoked = new Set([...this.revoked].map((claim) => asRevoked(claim).key));
    for (const claim of revoked.size > 0 ? this.#newer.values() : [])
      if (revoked.has(asRevoked(claim).key)) this.out.set(claim.target.key, claim);
  }

  /** A managed schema cannot change owner while it has a future owner, which therefore goes and comes back. */
  liftFutureOwners(): void {
    for (const claim of this.#older.values()) {
      const { scope, ref, key } = claim.target;
      if (scope !== 'future' || this.diff.lifted.has(claim.key) || !this.writer.duties.isManaged(ref)) continue;
      if (!claimOver(on(ref), this.out) && !claimOver(on(ref), this.back)) continue;
      this.revoked.add(claim);
      if (this.diff.wanted.has(claim.key)) this.out.set(key, claim);
    }
  }
}

/** In a full script the step's own note must do, since nothing may be running yet. */
function warnIfItStops({ before, changes, findings }: Context, claim: Grant): void {
  const effect = transferEffect(claim);
  if (!effect || !before.admins || enclosing(claim.target.ref, changes.fresh)) return;
  findings.add(
    'stops-running',
    claim.at,
    `the owner of ${onClause(claim.target)} changes. ${effect.what}`,
    effect.remedy,
  );
}

/** Under `keep_ownership`, a managed schema may have an owner that the new version does not know of. */
function warnIfNotBelowOwner({ before, after, owners, findings }: Context, claim: Grant, writer: GrantWriter): void {
  if (!keepsOwners(before, after)) return;
  const { scope, ref, type } = claim.target;
  const isDatabaseWide = scope === 'all' && !ref.parent && type !== 'SCHEMA';
  const schemas = isDatabaseWide
    ? [...after.objects.values()].map((object) => object.ref).filter(({ parent }) => parent?.key === ref.key)
    : [scope === 'object' ? ref.parent : ref];
  for (const schema of schemas) {
    if (!schema || !writer.duties.isManaged(schema) || owners.afterGrants.isBelowOwnerOf(schema, claim.grantee))
      continue;
    const owner = owners.afterGrants.ownerOf(schema)?.name;
    const message = `${describe(schema)} is managed and stays with ${owner}, which does not hold ${claim.grantee.name}`;
    findings.add('likely-refused', claim.at, message, 'State the owner of the schema.');
  }
}

/** Under `keep_ownership` the old version does not say who had it, so nobody is known to give it back to. */
function warnOfKeptOwners(
  { before, after, settings, changes, findings }: Context,
  removed: Claims,
  transfers: Transfers,
): void {
  if (!settings.rollback || !keepsOwners(before, after)) return;
  const claims = claimsAmong(after.grants.values());
  for (const claim of removed.values()) {
    const { target, grantee, at } = claim;
    const isSettled = transfers.back.has(target.key) || claimOver(target, claims) || dependsOn(claim, changes.dropped);
    if (isSettled || target.scope === 'future') continue;
    const message = `${grantee.name} keeps the ownership of ${onClause(target)}, since keep_ownership is on`;
    findings.add('grants-remain', at, message, 'Give it back to its former owner by hand.');
  }
}

export function planOwnership(context: Context, diff: GrantDiff, writer: GrantWriter): void {
  const added = claimsAmong(diff.added);
  const removed = claimsAmong(diff.removed);
  if (added.size + removed.size === 0) return;
  const transfers = new Transfers(context, diff, writer);
  for (const claim of added.values()) transfers.add(claim);
  for (const claim of sortBy(removed.values(), ({ target }) => `${target.ref.path.length}${target.key}`))
    transfers.remove(claim);
  transfers.borrowSchemas();
  transfers.protectNarrower();
  transfers.liftFutureOwners();
  transfers.protectRevokedAlong();
  transfers.warnOfSweeps();
  for (const claim of [...transfers.back.values(), ...transfers.out.values()]) warnIfItStops(context, claim);

  for (const claim of transfers.out.values()) warnIfNotBelowOwner(context, claim, writer);
  warnOfKeptOwners(context, removed, transfers);

  const heading = 'Ownership';
  writer.write('ownership', 'revoke', transfers.revoked, { heading });
  for (const claims of [transfers.back, transfers.out]) {
    for (const rank of groupBy(sortBy(claims.values(), transferOrder), transferOrder).values())
      writer.write('ownership', 'grant', rank, { heading });
  }
}
