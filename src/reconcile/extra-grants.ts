// The rows of a snapshot that the rules do not give.

import { servesOtherAccounts } from '../kinds/index.js';
import { isOwn } from '../model/account.js';
import { append, count, remember, someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import type { Grant, Target } from '../model/grant.js';
import { grantKey, IMPORTED_PRIVILEGES, isMembership, isOnFuture, on, onClause, withChanges } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { containersOf, describe, outermost } from '../model/ref.js';
import type { GrantRow, Snapshot } from '../readers/snapshot/snapshot.js';
import { isInherent } from '../snowflake/dcl.js';
import { familyOf, isRoutine } from '../snowflake/identity.js';
import { givesPrivilegeOf } from '../snowflake/powers.js';
import { bulkTarget } from '../snowflake/privileges.js';
import { adminKeys, PUBLIC_ROLE } from '../snowflake/roles.js';
import type { Comparison, Sides } from './comparison.js';
import type { Remit } from './remit.js';
import { isStatable, type ShownGrants } from './shown-grants.js';

/**
 * Finds the wanted grants that account for a row. SELECT on table D.S.T may come from a grant on that table, or on all or
 * future tables in D.S or in D, of SELECT or of ALL PRIVILEGES.
 */
class Reasons {
  /** By grantee, then by the target's key. */
  readonly #wanted = new Map<string, Map<string, Grant[]>>();
  /** By container, then by type. A million rows share a few containers. */
  readonly #wideKeys = new Map<Ref | undefined, Map<string, string[]>>();

  constructor(
    wanted: Iterable<Grant>,
    private readonly snapshot: Snapshot,
  ) {
    for (const grant of wanted) {
      const byTarget = remember(this.#wanted, grant.grantee.key, () => new Map<string, Grant[]>());
      append(byTarget, grant.target.key, grant);
    }
  }

  #wideTargetsOver(ref: Ref, type: string): string[] {
    const byType = remember(this.#wideKeys, ref.parent, () => new Map<string, string[]>());
    return remember(byType, type, () =>
      containersOf(ref).flatMap((container) => [
        bulkTarget('all', type, container).key,
        bulkTarget('future', type, container).key,
      ]),
    );
  }

  /** A row may say TABLE of what a list shows to be a dynamic table. */
  #sortsOf({ type, ref }: Target): string[] {
    const sorts = new Set([type, this.snapshot.listing(ref)?.ref.type ?? type]);
    if (isRoutine(type)) sorts.add(familyOf(type));
    return [...sorts];
  }

  of({ privilege, target, grantee }: Grant): Grant[] {
    const byTarget = this.#wanted.get(grantee.key);
    if (!byTarget) return [];
    const wide =
      target.scope === 'object' ? this.#sortsOf(target).flatMap((sort) => this.#wideTargetsOver(target.ref, sort)) : [];
    // Rules that were imported without a list of databases say of an import what its row says.
    const asShown = privilege === IMPORTED_PRIVILEGES ? 'USAGE' : privilege;
    const reasons: Grant[] = [];
    for (const key of [target.key, ...wide])
      for (const grant of byTarget.get(key) ?? [])
        if (givesPrivilegeOf(grant.privilege, { privilege, target }) || grant.privilege === asShown)
          reasons.push(grant);
    return reasons;
  }
}

function phrase(grant: Grant): string {
  const { privilege, target, grantee } = grant;
  return `${isMembership(grant) ? '' : `${privilege} on `}${onClause(target)} to ${describe(grantee)}`;
}

/** Everyone holds PUBLIC, and IMPORTED PRIVILEGES comes with the database's own roles. */
function isExpectedMembership(grant: Grant, { wanted }: Sides<Grant>): boolean {
  if (!isMembership(grant)) return false;
  const imported = grantKey(IMPORTED_PRIVILEGES, on(outermost(grant.target.ref)), grant.grantee);
  return wanted.has(grant.key) || grant.target.key === PUBLIC_ROLE.key || wanted.has(imported);
}

/** What the rules make of a row: they give it, they give it without its grant option, or they do not give it. */
type Verdict = 'given' | 'given without option' | 'extra';

function verdictOn(grant: Grant, reasons: readonly Grant[]): Verdict {
  if (reasons.length === 0 && !isInherent(grant)) return 'extra';
  const hasSurplusOption = grant.grantOption && !reasons.some(({ grantOption }) => grantOption);
  return hasSurplusOption ? 'given without option' : 'given';
}

/**
 * Before managed access is enabled every future grant must go, so the plan has to know of them all: also of a future SELECT
 * that is all there is of a wanted ALL PRIVILEGES.
 */
function isPartOfMissingFuture(grant: Grant, reasons: readonly Grant[], { present }: Sides<Grant>): boolean {
  return isOnFuture(grant) && !reasons.some(({ key }) => present.has(key));
}

/** Why a row that the rules do not give is not revoked, and how that is said. */
const UNREVOKED = {
  outside: {
    code: 'not-in-rules',
    message: (grants: string): string => `the account has ${grants} that the rules neither give nor manage`,
    fix: 'Only what managed roles hold, and who holds them, is revoked.',
  },
  theirs: {
    code: 'not-in-rules',
    message: (grants: string): string => `the account has ${grants} of shares, applications or SCIM provisioners`,
    fix: 'Those are left alone. Revoke by hand what should go.',
  },
  unlisted: {
    code: 'left-alone',
    message: (grants: string): string => `the rules lack ${grants} of roles that they mark as incomplete`,
    fix: 'Add what should stay to the rules, or import a whole snapshot. Then remove "incomplete", and the rest is revoked.',
  },
  unused: {
    code: 'left-alone',
    message: (grants: string): string => `the account has ${grants} of a form that the rules do not use`,
    fix: "Once the rules have an inherited grant, or give one of an application's roles, the others of that form are revoked.",
  },
  beyond: {
    code: 'left-alone',
    message: (grants: string): string => `the rules do not give ${grants} that sfenv does not revoke`,
    fix: 'Revoke by hand what should go: grants to shares, time-limited ones, and those on unknown types or unusual names.',
  },
} as const;

type Unrevoked = keyof typeof UNREVOKED;

function reportUnrevoked(phrases: ReadonlyMap<Unrevoked, readonly string[]>, findings: Findings): void {
  for (const [why, { code, message, fix }] of Object.entries(UNREVOKED)) {
    const listed = new Set(phrases.get(why as Unrevoked));
    if (listed.size > 0)
      findings.add(code, undefined, `${message(count(listed.size, 'grant'))}: ${someOf(listed)}`, fix);
  }
}

/** Adds to `present` the rows that the rules do not give and have a say over, so that the plan revokes them. */
export function addExtraGrants(
  sides: Sides<Grant>,
  remit: Remit,
  shown: ShownGrants,
  { rules, snapshot, findings }: Comparison,
): void {
  const { present, wanted } = sides;
  const allReasons = new Reasons(wanted.values(), snapshot);
  const admins = adminKeys(rules.admins);
  const unrevoked = new Map<Unrevoked, string[]>();

  function addToSides(grant: Grant, { grantor }: GrantRow, verdict: Verdict): void {
    const { key, grantOption } = grant;
    const byOthers = grantor !== undefined && !admins.has(grantor.key);
    if (!present.get(key)?.grantOption)
      present.set(key, withChanges(wanted.get(key) ?? grant, { grantOption, byOthers }));
    // With the privilege on both sides, only the option is revoked.
    const privilegeStays = verdict === 'given without option' && !isInherent(grant);
    if (privilegeStays && !wanted.has(key)) wanted.set(key, withChanges(grant, { grantOption: false }));
  }

  const isToOwnShare = ({ grantee }: Grant): boolean =>
    servesOtherAccounts(grantee) && isOwn(rules.objects.get(grantee.key));

  function whyItStays(grant: Grant, row: GrantRow): Unrevoked | undefined {
    if (isToOwnShare(grant)) return 'beyond';
    if (remit.isOthers(grant)) return 'theirs';
    if (!isStatable(row) || !shown.lasts(row)) return 'beyond';
    if (!remit.usesFormOf(grant)) return 'unused';
    return remit.mayBeUnlisted(grant) ? 'unlisted' : undefined;
  }

  for (const [grant, row] of shown.grants()) {
    if (!remit.concerns(grant) && !isToOwnShare(grant)) {
      if (remit.isWorthListing(grant) && allReasons.of(grant).length === 0) append(unrevoked, 'outside', phrase(grant));
      continue;
    }
    if (isExpectedMembership(grant, sides)) continue;
    const reasons = allReasons.of(grant);
    const verdict = verdictOn(grant, reasons);
    if (verdict === 'given' && !isPartOfMissingFuture(grant, reasons, sides)) continue;
    const why = verdict === 'given' && isStatable(row) ? undefined : whyItStays(grant, row);
    if (why) append(unrevoked, why, phrase(grant));
    else addToSides(grant, row, verdict);
  }
  reportUnrevoked(unrevoked, findings);
}
