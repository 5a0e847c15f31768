// Ownership cannot be revoked, only moved: first back to the admin roles, and then out to those who claim it.

import type { Duty } from '../../model/account.js';
import { compositeKey, sortBy } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isOnAll, isOnFuture, makeGrant, OWNERSHIP, on, placeOfTarget, withChanges } from '../../model/grant.js';
import { enclosing, isRole, isSchema } from '../../model/ref.js';
import type { Claims } from '../../snowflake/claims.js';
import { claimAbove, claimOver, claimsAmong } from '../../snowflake/claims.js';
import { bulkTarget, hasBulkForm } from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import type { GrantDiff } from '../grants/diff.js';
import type { Duties } from '../grants/duties.js';
import { dropMakesNeedless, warnGrantsRemain } from '../grants/losses.js';
import { asRevoked, spans } from '../grants/overlap.js';
import { productsOf, warnOfSweep } from '../grants/swept.js';
import { keepsOwners } from '../settings.js';

export interface Transfers {
  /** Future owners, which unlike present ones can be revoked. */
  readonly revoked: ReadonlySet<Grant>;
  /** To an admin role. */
  readonly returned: Claims;
  /** To the role that claims it. */
  readonly given: Claims;
}

class TransferList implements Transfers {
  readonly revoked = new Set<Grant>();
  readonly returned: Claims = new Map();
  readonly given: Claims = new Map();
  readonly #older: Claims;
  readonly #newer: Claims;

  constructor(
    private readonly context: Context,
    private readonly diff: GrantDiff,
    private readonly duties: Duties,
  ) {
    this.#older = claimsAmong(diff.present.values());
    this.#newer = claimsAmong(diff.wanted.values());
  }

  add(claim: Grant): void {
    const { key } = claim.target;
    // Even under --only-future, an old owner must not keep what it had.
    const isSkipped = this.context.settings.onlyFuture && isOnAll(claim) && !this.#older.has(key);
    // A wide claim that is repeated by name on a new stage yields to the stage's own.
    const isOverruled = this.#newer.has(key) && this.#newer.get(key) !== claim;
    if (!isSkipped && !isOverruled) this.given.set(key, claim);
  }

  remove(claim: Grant): void {
    if (!isOnFuture(claim)) {
      this.#handOn(claim);
      return;
    }
    // A future owner must go before its successor comes, which is long before any DROP.
    const needsRevoke = this.#newer.has(claim.target.key) || !dropMakesNeedless(this.context, claim);
    if (needsRevoke && !this.diff.lifted.has(claim.key)) this.revoked.add(claim);
    // Where each object's owner is named, those that the future grant produced are claims of their own.
    if (!this.context.before.capabilities.showsWhatExists) this.#handOnProducts(claim);
  }

  /** When LOADER stops being the future owner of tables, it still owns every table that was made while it was. */
  #handOnProducts(future: Grant): void {
    const { type, ref, key } = future.target;
    const products = productsOf(future);
    const databaseWide = ref.parent && this.#newer.get(bulkTarget('future', type, ref.parent).key);
    const successor = this.#newer.get(key) ?? databaseWide;
    const hasClaimOnAll = this.#older.has(products.target.key);
    if (hasClaimOnAll || successor?.grantee.key === future.grantee.key) return;
    if (hasBulkForm('all', type, OWNERSHIP)) this.#handOn(products);
    else if (!enclosing(ref, this.context.changes.dropped)) warnGrantsRemain(this.context, future);
  }

  /** Whether ownership that is no longer claimed can be left where it is. */
  #mayStay({ target, grantee }: Grant, keeper: Duty): boolean {
    const { changes, before, after, owners } = this.context;
    // What a dropped role owns passes to secadm, even in a dropped schema that UNDROP may bring back.
    if (changes.dropped.has(grantee.key)) return false;
    // Only an owner can drop an object, or undrop it.
    if (enclosing(target.ref, changes.dropped)) return owners.afterGrants.holds(keeper, grantee);
    return keepsOwners(before, after);
  }

  /** To whoever claims it now, perhaps by a wider claim, or else to its admin role. */
  #handOn(claim: Grant): void {
    const { target, grantee } = claim;
    const duty = this.duties.keeperOf(target);
    if (this.#mayStay(claim, duty)) return;
    const heir = claimOver(target, this.#newer);
    if (heir) {
      const heirTakesItAnyway = this.given.has(heir.target.key);
      if (heir.grantee.key !== grantee.key && !heirTakesItAnyway)
        this.given.set(target.key, withChanges(claim, { grantee: heir.grantee }));
      return;
    }
    const keeper = this.context.admins[duty];
    if (keeper.key !== grantee.key && !claimAbove(target, this.returned))
      this.returned.set(target.key, withChanges(claim, { grantee: keeper }));
  }

  /**
   * In a managed schema, objects can go only to roles below its owner. So for tables to return to dbadm from a schema that
   * LOADER owns, the schema goes to dbadm first, and back to LOADER afterwards.
   */
  borrowSchemas(): void {
    const { after, before, admins } = this.context;
    const inSchemas = [...this.returned.values()].filter(({ target }) => !isSchema(target) && !isRole(target.ref));
    const places = new Set(inSchemas.flatMap(({ target }) => placeOfTarget(target)?.key ?? []));
    if (places.size === 0) return;
    for (const { ref } of new Map([...before.objects, ...after.objects]).values()) {
      if (!this.duties.isManaged(ref) || !enclosing(ref, places)) continue;
      const schema = on(ref);
      const staysWithAnother = claimOver(schema, this.#older) && !claimOver(schema, this.returned);
      if (!staysWithAnother) continue;
      this.returned.set(schema.key, makeGrant(OWNERSHIP, schema, admins.dbadm));
      const heir = claimOver(schema, this.#newer);
      if (heir && !this.given.has(heir.target.key)) this.given.set(schema.key, withChanges(heir, { target: schema }));
    }
  }

  /** A transfer of all tables in a database also takes the one table that another role claims, so that claim is made again. */
  protectNarrower(): void {
    for (const claim of this.#newer.values()) {
      const { target } = claim;
      const isTakenAlong = !isOnFuture(claim) && (claimAbove(target, this.given) || claimAbove(target, this.returned));
      if (isTakenAlong) this.given.set(target.key, claim);
    }
  }

  /** A managed schema cannot change owner while it has a future owner, which therefore goes and comes back. */
  liftFutureOwners(): void {
    for (const claim of this.#older.values()) {
      const { ref, key } = claim.target;
      if (!isOnFuture(claim) || this.diff.lifted.has(claim.key) || !this.duties.isManaged(ref)) continue;
      const schemaMoves = claimOver(on(ref), this.given) || claimOver(on(ref), this.returned);
      if (!schemaMoves) continue;
      this.revoked.add(claim);
      if (this.diff.wanted.has(claim.key)) this.given.set(key, claim);
    }
  }

  /** One REVOKE takes the future ownership of tables and of interactive tables, so the one that stays is given again. */
  protectRevokedAlong(): void {
    if (this.revoked.size === 0) return;
    const revoked = new Set([...this.revoked].map((claim) => asRevoked(claim).key));
    for (const claim of this.#newer.values())
      if (revoked.has(asRevoked(claim).key)) this.given.set(claim.target.key, claim);
  }

  /** A transfer ON ALL also takes what a future owner that stays has come by, and no statement can give just that back. */
  warnOfSweeps(): void {
    const moves = [...this.returned.values(), ...this.given.values()].filter(isOnAll);
    if (moves.length === 0) return;
    const formerOwners = new Set([...this.#older.values()].filter(isOnFuture).map(({ grantee }) => grantee.key));
    for (const future of [...this.#newer.values()].filter(isOnFuture)) {
      const owner = future.grantee.key;
      const products = productsOf(future).target;
      const takesProducts = ({ target, grantee }: Grant): boolean =>
        grantee.key !== owner && (spans(target, products) || spans(products, target));
      const getsThemBack = claimOver(products, this.#newer)?.grantee.key === owner;
      if (formerOwners.has(owner) && moves.some(takesProducts) && !getsThemBack) warnOfSweep(this.context, future);
    }
  }
}

export function transfersFor(
  context: Context,
  diff: GrantDiff,
  duties: Duties,
  added: Claims,
  removed: Claims,
): Transfers {
  const transfers = new TransferList(context, diff, duties);
  for (const claim of added.values()) transfers.add(claim);
  // Wide claims first, so that the narrow ones inside them need no statement.
  for (const claim of sortBy(removed.values(), ({ target }) => compositeKey(target.ref.path.length, target.key)))
    transfers.remove(claim);
  transfers.borrowSchemas();
  transfers.protectNarrower();
  transfers.liftFutureOwners();
  transfers.protectRevokedAlong();
  transfers.warnOfSweeps();
  return transfers;
}
