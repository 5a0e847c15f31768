// From two Accounts to a Plan: compare them, draft the steps of each part, and order them all at once.

import type { Account, SqlEntry } from '../model/account.js';
import { emptyAccount } from '../model/account.js';
import { concatenated } from '../model/collections.js';
import type { Finding } from '../model/diagnostic.js';
import { Findings } from '../model/diagnostic.js';
import { claimsAmong } from '../snowflake/claims.js';
import { DEFAULT_ADMINS } from '../snowflake/roles.js';
import { noteAdminPrivileges } from './admin-roles.js';
import type { Context, Versions } from './context.js';
import { diffEntries } from './entries/changes.js';
import { warnOfEntries } from './entries/notices.js';
import { orderWithEntries, planEarlyDowns } from './entries/steps.js';
import { planAdminAccess } from './grants/admin-access.js';
import { diffGrants } from './grants/diff.js';
import { planMemberships } from './grants/memberships.js';
import { privilegeChanges } from './grants/privilege-changes.js';
import { planLifts, planNarrowing, planPrivileges } from './grants/privileges.js';
import { planRegrants } from './grants/regrants.js';
import { withCommonSorts } from './grants/respelling.js';
import { planShares } from './grants/shares.js';
import { warnOfUnseenSchemas } from './grants/unseen-schemas.js';
import { GrantWriter } from './grants/writer.js';
import { withTrueElevation } from './hazards/elevation.js';
import { Stakes } from './hazards/stakes.js';
import { diffObjects } from './objects/changes.js';
import { judgeDefinitions } from './objects/definitions.js';
import { planDrops } from './objects/drops.js';
import { suggestRenames } from './objects/look-alikes.js';
import { matchObjects, reversed } from './objects/match.js';
import type { Renamed } from './objects/new-names.js';
import { warnOfBoundContents, warnOfRemovedMentions, warnOfUnmetNeeds } from './objects/notices.js';
import { withRemovedLinesKept } from './objects/removed-lines.js';
import { planRenames } from './objects/renames.js';
import { planReplacements } from './objects/replacements.js';
import { planObjects } from './objects/steps.js';
import { planTagReleases } from './objects/tag-releases.js';
import { warnOfUnappliedSettings } from './objects/unapplied.js';
import { planUnpinning } from './objects/unpinning.js';
import type { Draft } from './order/draft.js';
import { inTurn } from './order/draft.js';
import { asDeployed } from './outcome.js';
import { changedAdmins, planHandover } from './owners/handover.js';
import { ownersOver } from './owners/owners.js';
import { planOwnership } from './owners/steps.js';
import type { Plan } from './plan.js';
import { changesOfScriptUndone, warnOfInexactRollback, whatIsUndone } from './rollback.js';
import type { Overrides, Settings } from './settings.js';
import { keepsOwners, settingsOf } from './settings.js';

/** Whoever holds the new admin role gets all that is handed over. */
function asGivingPower({ work, placement }: Draft): Draft {
  return {
    work: work.action === 'grant' ? { ...work, hazards: ['admin-access', ...(work.hazards ?? [])] } : work,
    placement,
  };
}

/** The handover and the renames come first, since they change the names and the grants that the rest compares. */
function compare(older: Account, stated: Account, settings: Settings): { context: Context; opening: Draft[][] } {
  const findings = new Findings();
  const newer = withRemovedLinesKept(older, stated, settings, findings);
  const [from, to] = settings.rollback ? [newer, older] : [older, newer];
  const admins = to.admins ?? from.admins ?? DEFAULT_ADMINS;
  const atFirst: Versions = {
    before: from,
    after: to,
    settings,
    admins,
    handedOver: changedAdmins(from, admins),
    findings,
  };

  const handover = planHandover(atFirst);
  const matches = matchObjects(older, newer, findings);
  const renames = planRenames(
    { ...atFirst, before: handover.before },
    settings.rollback ? matches.map(reversed) : matches,
  );
  const [before, after] = withCommonSorts(renames.before, to, findings);

  const versions = { ...atFirst, before, after };
  const changes = diffObjects(versions);
  const forward = changesOfScriptUndone(versions);
  const undone = whatIsUndone(versions, changes, forward);
  const context: Context = {
    ...versions,
    changes,
    undone,
    stakes: new Stakes(versions),
    entries: diffEntries(versions, changes),
    keptClaims: keepsOwners(before, after) ? [...claimsAmong(before.grants.values()).values()] : [],
    owners: ownersOver(versions, changes, forward),
  };
  return { context, opening: [handover.drafts.map(asGivingPower), renames.drafts] };
}

/** Every step but those that `orderWithEntries` adds. Their order here breaks ties within a section, and does nothing else. */
function draftSteps(context: Context, opening: readonly Draft[][]): Draft[] {
  const diff = diffGrants(context);
  const writer = new GrantWriter(context);
  const privileges = privilegeChanges(context, diff);
  const adminAccess = planAdminAccess(context, privileges, writer);
  const replacements = planReplacements(context, writer);
  warnOfInexactRollback(context, diff);
  warnOfUnseenSchemas(context, diff);
  return concatenated([
    inTurn([...opening, adminAccess.givenFirst, planEarlyDowns(context), replacements]),
    planObjects(context),
    adminAccess.givenOnceMade,
    planLifts(diff, writer),
    planMemberships(context, diff, writer),
    planPrivileges(privileges, writer),
    planShares(context, diff, privileges, writer),
    planOwnership(context, diff, writer),
    planNarrowing(privileges.broad, writer),
    planTagReleases(context),
    planUnpinning(context),
    adminAccess.takenFromSecadm,
    planDrops(context),
    planRegrants(context, diff, writer),
    adminAccess.takenFromDbadm,
  ]);
}

/** The steps from `older` to `newer`, or with `rollback` those that undo them. */
export function planChange(older: Account, newer: Account, overrides: Overrides = {}): Plan {
  const settings = settingsOf(older, newer, overrides);
  const { context, opening } = compare(older, newer, settings);
  const ordered = orderWithEntries(context, draftSteps(context, opening));
  const steps = judgeDefinitions(context, withTrueElevation(context, ordered));
  suggestRenames(context);
  warnOfRemovedMentions(context);
  warnOfBoundContents(context);
  warnOfUnmetNeeds(context);
  warnOfUnappliedSettings(context);
  warnOfEntries(context);
  noteAdminPrivileges(context);
  const { before, after, findings } = context;
  const { maxDrops } = settings;
  return {
    env: newer.env,
    drop: settings.drop,
    steps,
    findings: findings.list,
    before,
    after,
    maxDrops,
    isRollback: settings.rollback,
    asDeployed: () => asDeployed(context, steps),
  };
}

/** `older` under the names that it has in `newer`, and from each old name's key to its new name. */
export function inNewNames(older: Account, newer: Account): { before: Account; renamed: Renamed } {
  const findings = new Findings();
  const settings = settingsOf(older, newer, {});
  const versions = {
    before: older,
    after: newer,
    settings,
    admins: newer.admins ?? DEFAULT_ADMINS,
    handedOver: [],
    findings,
  };
  return planRenames(versions, matchObjects(older, newer, findings));
}

/** The errors of order that a full script would give, which only an entry's `provides` or `needs` can cause. */
export function cyclesIn(account: Account): Finding[] {
  const statesEdges = ({ provides, needs = [] }: SqlEntry): boolean => provides.length + needs.length > 0;
  if (![...account.scripts.values()].some(statesEdges)) return [];
  return planChange(emptyAccount(account.env), account).findings.filter(({ code }) => code === 'dependency-cycle');
}
