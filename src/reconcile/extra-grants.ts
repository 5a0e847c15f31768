import { type Account, type AccountObject, isOwn } from '../model/account.js';
import { append, count, remember } from '../model/collections.js';
import { type Grant, grantKey, IMPORTED_PRIVILEGES, isMembership, on, onClause, withChanges } from '../model/grant.js';
import { describe, enclosing, isRole, outermost, type Ref } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import { isInherent } from '../snowflake/dcl.js';
import { familyOf, isRoutine } from '../snowflake/identity.js';
import { bulkTarget, includesPrivilege } from '../snowflake/privileges.js';
import { adminKeys, PUBLIC_ROLE, standingKeys } from '../snowflake/roles.js';
import type { Comparison } from './object-drift.js';
import { type Holdings, isStatable } from './shown-grants.js';
import { someOf } from './unchecked.js';

/** Which rows the rules have a say over. */
export class Remit {
  readonly #standing: ReadonlySet<string>;

  constructor(
    private readonly rules: Account,
    readonly pruned: ReadonlyMap<string, AccountObject>,
    private readonly reach: Reach,
  ) {
    this.#standing = standingKeys(rules.admins);
  }

  managed(role: Ref): AccountObject | undefined {
    if (!isRole(role) || this.#standing.has(role.key)) return undefined;
    return this.rules.objects.get(role.key) ?? this.pruned.get(role.key);
  }

  /** Declared, and not for every environment at once. */
  #ours(ref: Ref): boolean {
    const object = this.rules.objects.get(enclosing(ref, this.rules.objects)?.key ?? '');
    return object !== undefined && !object.shared;
  }

  /** Outside the remit, but it lets someone into a declared object, or gives a declared user a role. */
  concerns({ target, grantee }: Grant): boolean {
    if (grantee.type === 'USER' && isRole(target.ref))
      return this.rules.objects.has(grantee.key) && !this.managed(target.ref) && target.key !== PUBLIC_ROLE.key;
    const standing = this.#standing.has(grantee.key) && grantee.key !== PUBLIC_ROLE.key;
    return !standing && !this.managed(grantee) && this.#ours(target.ref);
  }

  includes(grant: Grant): boolean {
    const { privilege, target, grantee } = grant;
    const holder = this.managed(grantee);
    // Another environment gives a role that all of them share its own grants.
    if (holder && (!holder.shared || this.#ours(target.ref)) && (this.reach.states?.(privilege, target.type) ?? true))
      return true;
    const role = isMembership(grant) ? this.managed(target.ref) : undefined;
    if (!role) return false;
    if (role.shared) return this.#ours(grantee);
    // Whoever makes a role elsewhere may hand it out there too.
    return role.control === 'full' || this.rules.objects.has(grantee.key);
  }
}

/** Finds the wanted grants that account for a row: on its object, or on all or future ones of its type. */
function explainer(wanted: ReadonlyMap<string, Grant>, { snapshot }: Holdings): (row: Grant) => Grant[] {
  const byGrantee = new Map<string, Map<string, Grant[]>>();
  for (const grant of wanted.values())
    append(
      remember(byGrantee, grant.grantee.key, () => new Map<string, Grant[]>()),
      grant.target.key,
      grant,
    );
  const wideKeys = new Map<Ref | undefined, Map<string, string[]>>();
  const wide = (type: string, parent: Ref | undefined): string[] =>
    remember(
      remember(wideKeys, parent, () => new Map<string, string[]>()),
      type,
      () =>
        parent
          ? [bulkTarget('all', type, parent).key, bulkTarget('future', type, parent).key, ...wide(type, parent.parent)]
          : [],
    );
  return ({ privilege, target, grantee }) => {
    const { scope, type, ref } = target;
    const given = byGrantee.get(grantee.key);
    if (!given) return [];
    const sorts = new Set([type, snapshot.listing(ref)?.ref.type ?? type]);
    if (isRoutine(type)) sorts.add(familyOf(type));
    const keys = scope === 'object' ? [...sorts].flatMap((sort) => wide(sort, ref.parent)) : [];
    const reasons: Grant[] = [];
    for (const key of [target.key, ...keys])
      for (const grant of given.get(key) ?? []) if (includesPrivilege(grant.privilege, privilege)) reasons.push(grant);
    return reasons;
  };
}

function phrase(grant: Grant): string {
  const { privilege, target, grantee } = grant;
  return `${isMembership(grant) ? '' : `${privilege} on `}${onClause(target)} to ${describe(grantee)}`;
}

export interface Sides {
  readonly before: Map<string, Grant>;
  readonly after: Map<string, Grant>;
  readonly remit: Remit;
}

/** Adds to `before` the rows that the rules do not give and have a say over, so that the plan revokes them. */
export function addExtraGrants(
  { before, after, remit }: Sides,
  holdings: Holdings,
  { rules, findings }: Comparison,
): void {
  const explain = explainer(after, holdings);
  const admins = adminKeys(rules.admins);
  const leftAlone: string[] = [];
  const outside: string[] = [];
  for (const [grant, row] of holdings.grants()) {
    const { target, grantee, grantor } = row;
    const inShare = grantee.type === 'SHARE' && isOwn(rules.objects.get(grantee.key));
    if (!inShare && !remit.includes(grant)) {
      if (remit.concerns(grant) && explain(grant).length === 0) outside.push(phrase(grant));
      continue;
    }
    if (isMembership(grant)) {
      const imported = grantKey(IMPORTED_PRIVILEGES, on(outermost(target.ref)), grantee);
      if (after.has(grant.key) || target.key === PUBLIC_ROLE.key || after.has(imported)) continue;
    }
    const reasons = explain(grant);
    const given = reasons.length > 0 || isInherent(grant);
    const surplusOption = grant.grantOption && !reasons.some((reason) => reason.grantOption);
    // Before managed access is enabled every future grant must go, so the plan has to know of them all.
    const partOfLacking = target.scope === 'future' && !reasons.some(({ key }) => before.has(key));
    if (given && !surplusOption && !partOfLacking) continue;
    if (!isStatable(row) || (inShare && !remit.includes(grant))) {
      leftAlone.push(phrase(grant));
      continue;
    }
    const byOthers = grantor !== undefined && !admins.has(grantor.key);
    if (!before.get(grant.key)?.grantOption)
      before.set(grant.key, { ...(after.get(grant.key) ?? grant), grantOption: grant.grantOption, byOthers });
    if (given && surplusOption && !after.has(grant.key) && !isInherent(grant))
      after.set(grant.key, withChanges(grant, { grantOption: false }));
  }
  if (outside.length > 0) {
    const message = `the account has ${count(outside.length, 'grant')} that the rules neither give nor manage: ${someOf(outside)}`;
    findings.add('not-in-rules', undefined, message, 'Only what managed roles hold, and who holds them, is revoked.');
  }
  if (leftAlone.length > 0) {
    const message = `the rules do not give ${count(leftAlone.length, 'grant')} that sfenv does not revoke: ${someOf(leftAlone)}`;
    findings.add(
      'left-alone',
      undefined,
      message,
      'Revoke by hand what should go: grants to shares, and on unknown types or unusual names.',
    );
  }
}
