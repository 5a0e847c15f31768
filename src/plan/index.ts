import type { Account, Options } from '../model/account.js';
import { Findings } from '../model/diagnostic.js';
import { DEFAULT_ADMINS } from '../snowflake/roles.js';
import type { Context } from './context.js';
import { planDrops } from './drops.js';
import { diffGrants } from './grant-diff.js';
import { GrantWriter } from './grant-writer.js';
import { changedAdmins, planHandover } from './handover.js';
import { matchObjects } from './match.js';
import { planMemberships } from './memberships.js';
import { noteAdminPrivileges, suggestRenames } from './notices.js';
import { diffObjects } from './object-changes.js';
import { warnOfRemovedMentions, warnOfUnmetNeeds } from './object-notices.js';
import { planObjects } from './object-steps.js';
import { ownersOver } from './owners.js';
import { planOwnership } from './ownership.js';
import type { Plan, Settings } from './plan.js';
import { planPrivileges } from './privileges.js';
import { planRegrants } from './regrants.js';
import { planRenames } from './renames.js';
import { withCommonSorts } from './respelling.js';
import { findStayed, warnOfInexactRollback } from './rollback.js';
import { Script } from './script.js';
import { planSqlEntries } from './sql-entries.js';

/** What the command line lays over the file's options. */
export interface Overrides extends Options {
  readonly rollback?: boolean;
}

/** A deleted file has no options, so the old one's cautions hold, but not its leave to drop data. */
function optionsOf(older: Account, newer: Account): Options {
  if (newer.admins) return newer.options;
  return { ...older.options, drop: older.options.drop === 'all' ? undefined : older.options.drop };
}

function settingsOf(older: Account, newer: Account, overrides: Overrides): Settings {
  const options = optionsOf(older, newer);
  const onlyFuture = overrides.onlyFuture ?? options.onlyFuture ?? false;
  const isDelta = older.admins !== undefined && !older.observed;
  return {
    drop: overrides.drop ?? options.drop ?? 'non-local',
    onlyFuture,
    catchesUp: isDelta && older.options.onlyFuture === true && !options.onlyFuture && !onlyFuture,
    disableRemovedUsers: options.disableRemovedUsers ?? false,
    enableAddedUsers: isDelta && Boolean(options.disableRemovedUsers || older.options.disableRemovedUsers),
    rollback: overrides.rollback ?? false,
  };
}

function contextOf(older: Account, newer: Account, settings: Settings): Context {
  const findings = new Findings();
  const [from, to] = settings.rollback ? [newer, older] : [older, newer];
  const script = new Script(to.admins ?? from.admins ?? DEFAULT_ADMINS);
  const { admins } = script;
  const forward = matchObjects(older, newer, findings);
  const matches = settings.rollback
    ? forward.map((match) => ({ ...match, before: match.after, after: match.before }))
    : forward;
  const renamed = planRenames(planHandover(from, script, findings), to, matches, { script, findings, settings });
  const [before, after] = withCommonSorts(renamed, to, findings);
  const neededByAdmins = new Set<string>();
  for (const { enabling, target } of after.grants.values()) if (enabling) neededByAdmins.add(target.key);
  const changes = diffObjects(before, after, admins, settings, findings);
  return {
    before,
    after,
    changes,
    stayed: findStayed({ before, after, settings, script }, changes),
    settings,
    adminsChanged: changedAdmins(from, admins).length > 0,
    owners: ownersOver({ before, after, changes, settings, script, findings }),
    neededByAdmins,
    script,
    findings,
  };
}

/** The steps from `older` to `newer`, or with `rollback` those that undo them. */
export function planChange(older: Account, newer: Account, overrides: Overrides = {}): Plan {
  const context = contextOf(older, newer, settingsOf(older, newer, overrides));
  const { before, after, settings, script, findings } = context;
  planObjects(context);
  const grants = diffGrants(context);
  const writer = new GrantWriter(context);
  planMemberships(context, grants, writer);
  planPrivileges(context, grants, writer);
  planOwnership(context, grants, writer);
  planSqlEntries(context);
  planDrops(context, writer);
  planRegrants(context, grants, writer);
  suggestRenames(context);
  warnOfRemovedMentions(context);
  warnOfUnmetNeeds(context);
  warnOfInexactRollback(context, grants);
  noteAdminPrivileges(context);
  return {
    env: newer.env,
    steps: script.steps(),
    findings: findings.list,
    before,
    after,
    onlyFuture: settings.onlyFuture,
    maxDrops: overrides.maxDrops ?? optionsOf(older, newer).maxDrops,
  };
}
