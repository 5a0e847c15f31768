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
import { planObjects } from './object-steps.js';
import { planOwnership } from './ownership.js';
import type { Plan, Settings } from './plan.js';
import { planPrivileges } from './privileges.js';
import { planRenames } from './renames.js';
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

/** The steps from `older` to `newer`, or with `rollback` those that undo them. */
export function planChange(older: Account, newer: Account, overrides: Overrides = {}): Plan {
  const options = optionsOf(older, newer);
  const settings: Settings = {
    drop: overrides.drop ?? options.drop ?? 'non-local',
    onlyFuture: overrides.onlyFuture ?? options.onlyFuture ?? false,
    disableRemovedUsers: options.disableRemovedUsers ?? false,
    enableAddedUsers: Boolean(
      older.admins && !older.observed && (options.disableRemovedUsers || older.options.disableRemovedUsers),
    ),
    rollback: overrides.rollback ?? false,
  };
  const findings = new Findings();
  const [from, after] = settings.rollback ? [newer, older] : [older, newer];
  const script = new Script(after.admins ?? from.admins ?? DEFAULT_ADMINS);
  const forward = matchObjects(older, newer, findings);
  const matches = settings.rollback
    ? forward.map((match) => ({ ...match, before: match.after, after: match.before }))
    : forward;
  const before = planRenames(planHandover(from, script, findings), after, matches, { script, findings, settings });
  const changes = diffObjects(before, after, settings, findings);
  const adminsChanged = changedAdmins(from, script.admins).length > 0;
  const context: Context = { before, after, changes, settings, adminsChanged, script, findings };

  planObjects(context);
  const grants = diffGrants(context);
  const writer = new GrantWriter(context);
  planMemberships(context, grants, writer);
  planPrivileges(context, grants, writer);
  planOwnership(context, grants, writer);
  planSqlEntries(context);
  planDrops(context, writer);
  suggestRenames(context);
  noteAdminPrivileges(context);
  return {
    env: newer.env,
    steps: script.steps(),
    findings: findings.list,
    before,
    after,
    onlyFuture: settings.onlyFuture,
    maxDrops: overrides.maxDrops ?? options.maxDrops,
  };
}
