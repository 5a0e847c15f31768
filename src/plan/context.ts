import type { Account } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import type { ObjectChanges } from './object-changes.js';
import type { Settings } from './plan.js';
import type { Script } from './script.js';

/** What every part of the planner works from. `before` already has the names that renames give it. */
export interface Context {
  readonly before: Account;
  readonly after: Account;
  readonly changes: ObjectChanges;
  readonly settings: Settings;
  /** dbadm or secadm is another role than before. */
  readonly adminsChanged: boolean;
  readonly script: Script;
  readonly findings: Findings;
}
