import type { Account } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import type { ObjectChanges } from './object-changes.js';
import type { Owners } from './owners.js';
import type { Settings } from './plan.js';
import type { Script } from './script.js';

/** What every part of the planner works from. `before` already has the names that renames give it. */
export interface Context {
  readonly before: Account;
  readonly after: Account;
  readonly changes: ObjectChanges;
  /** In a rollback: those of `changes.fresh` that are there already, since no DROP of them ran. */
  readonly stayed: ReadonlySet<string>;
  readonly settings: Settings;
  /** dbadm or secadm is another role than before. */
  readonly adminsChanged: boolean;
  /** Who can alter an object: before any grant of the script, and once ownership has moved. */
  readonly owners: Readonly<Record<'atStart' | 'afterGrants', Owners>>;
  /** The keys of what an admin role must be granted something on, before it can do its work. */
  readonly neededByAdmins: ReadonlySet<string>;
  readonly script: Script;
  readonly findings: Findings;
}
