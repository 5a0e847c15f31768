import { groupBy, sortBy } from '../model/collections.js';
import { type Grant, OWNERSHIP, on, type Target, withChanges } from '../model/grant.js';
import { enclosing, outermost, type Ref } from '../model/ref.js';
import { bulkTarget, hasBulkForm } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import type { GrantDiff } from './grant-diff.js';
import type { GrantWriter } from './grant-writer.js';
import { spans } from './overlap.js';
import { dropMakesNeedless, warnGrantsRemain } from './revocations.js';

/** The claims of one version, by target. */
type Claims = ReadonlyMap<string, Grant>;

function claimsAmong(grants: Iterable<Grant>): Map<string, Grant> {
  const claims = new Map<string, Grant>();
  for (const grant of grants) if (grant.privilege === OWNERSHIP) claims.set(grant.target.key, grant);
  return claims;
}

/** The targets that take in `target`, narrowest first. */
function widerThan(target: Target): Target[] {
  const wider: Target[] = [];
  for (let container = target.ref.parent; container; container = container.parent)
    wider.push(bulkTarget('all', target.type, container));
  return wider;
}

/** The narrowest claim that decides who owns `target` now. */
function claimOver(target: Target, claims: Claims): Grant | undefined {
  return [target, ...widerThan(target)].map(({ key }) => claims.get(key)).find((claim) => claim !== undefined);
}

/** Containers before their contents, and wide claims before the narrow ones that override them. */
function transferOrder({ target }: Grant): string {
  const depth = target.scope === 'object' ? target.ref.path.length : target.type === 'SCHEMA' ? 2 : 3;
  return `${depth}${target.scope === 'future' ? 0 : target.ref.path.length}`;
}

class Transfers {
  readonly present = new Map<string, Grant>();

  constructor(
    private readonly context: Context,
    private readonly writer: GrantWriter,
    private readonly older: Claims,
    private readonly newer: Claims,
  ) {}

  claim(claim: Grant): void {
    // Even under --only-future an old owner must not keep what it had.
    const skipped =
      this.context.settings.onlyFuture && claim.target.scope === 'all' && !this.older.has(claim.target.key);
    if (!skipped) this.present.set(claim.target.key, claim);
  }

  /** Ownership cannot be revoked, so what an old claim covered goes to whoever is next in line. */
  handBack(claim: Grant): void {
    const { target, grantee } = claim;
    const { dropped } = this.context.changes;
    // What a dropped role owns passes to secadm, which UNDROP would bring to light.
    if (this.newer.has(target.key) || (enclosing(target.ref, dropped) && !dropped.has(grantee.key))) return;
    const heir = claimOver(target, this.newer);
    if (heir && this.present.has(heir.target.key)) return;
    const owner = heir?.grantee ?? this.#keeper(target);
    if (owner.key !== grantee.key) this.present.set(target.key, withChanges(claim, { grantee: owner }));
  }

  /** In a managed schema that the rules give away, dbadm is above the owner and so may own nothing. */
  #keeper({ scope, ref }: Target): Ref {
    const { duties } = this.writer;
    const schema = scope === 'object' ? ref.parent : ref;
    const schemaClaim = schema && duties.isManaged(schema) ? claimOver(on(schema), this.newer) : undefined;
    return schemaClaim?.grantee ?? this.context.script.admins[scope === 'object' ? duties.keeperOf(ref) : 'dbadm'];
  }

  /** A wide transfer takes narrower claims' objects too, so those are made again. */
  protectNarrower(): void {
    for (const claim of this.newer.values()) {
      if (claim.target.scope !== 'future' && widerThan(claim.target).some(({ key }) => this.present.has(key)))
        this.present.set(claim.target.key, claim);
    }
  }
}

export function planOwnership(context: Context, diff: GrantDiff, writer: GrantWriter): void {
  const added = claimsAmong(diff.added);
  const removed = claimsAmong(diff.removed);
  if (added.size + removed.size === 0) return;
  const older = claimsAmong(diff.held.values());
  const newer = claimsAmong(diff.wanted.values());
  const transfers = new Transfers(context, writer, older, newer);
  const futures: Grant[] = [];
  const revoked: Grant[] = [];

  for (const claim of added.values()) {
    if (claim.target.scope === 'future') futures.push(claim);
    else if ((newer.get(claim.target.key) ?? claim) === claim) transfers.claim(claim);
  }
  for (const claim of sortBy(removed.values(), transferOrder)) {
    const { scope, type, ref, key } = claim.target;
    if (scope !== 'future') {
      transfers.handBack(claim);
      continue;
    }
    if (!diff.lifted.has(claim.key) && (newer.has(key) || !dropMakesNeedless(context, claim))) revoked.push(claim);
    const existing = bulkTarget('all', type, ref);
    const stillOwner =
      ref.parent &&
      !newer.has(key) &&
      newer.get(bulkTarget('future', type, ref.parent).key)?.grantee.key === claim.grantee.key;
    if (older.has(existing.key) || stillOwner) continue;
    if (hasBulkForm('all', type, OWNERSHIP)) transfers.handBack(withChanges(claim, { target: existing }));
    else if (!enclosing(ref, context.changes.dropped)) warnGrantsRemain(context, claim);
  }
  transfers.protectNarrower();

  // A managed schema cannot change owner while it has a future owner, which therefore goes and comes back.
  const schemaMoves = groupBy(
    [...transfers.present.values()].filter(({ target }) => target.type === 'SCHEMA'),
    ({ target }) => outermost(target.ref).key,
  );
  const leaving = new Set(revoked);
  for (const claim of older.values()) {
    const { scope, ref } = claim.target;
    if (scope !== 'future' || leaving.has(claim) || diff.lifted.has(claim.key) || !writer.duties.isManaged(ref))
      continue;
    if (!schemaMoves.get(outermost(ref).key)?.some(({ target }) => spans(target, on(ref)))) continue;
    revoked.push(claim);
    if (diff.wanted.has(claim.key) && !added.has(claim.target.key)) futures.push(claim);
  }

  const heading = 'Ownership';
  writer.write('ownership', 'revoke', revoked, { heading });
  const ranks = groupBy(sortBy([...futures, ...transfers.present.values()], transferOrder), transferOrder);
  for (const claims of ranks.values()) writer.write('ownership', 'grant', claims, { heading });
}
