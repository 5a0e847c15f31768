import type { Account, Duty } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import type { Grant } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import type { Admins } from '../snowflake/roles.js';
import type { EntryChanges } from './entries/changes.js';
import type { Stakes } from './hazards/stakes.js';
import type { ObjectChanges } from './objects/changes.js';
import type { Owners } from './owners/owners.js';
import type { Undone } from './rollback.js';
import type { Settings } from './settings.js';

/**
 * The two ends of a script. `before` is where it starts and `after` where it ends, so in a rollback `before` is the newer
 * version.
 */
export interface Versions {
  readonly before: Account;
  readonly after: Account;
  readonly settings: Settings;
  /** The roles that run the script. */
  readonly admins: Admins;
  /** The duties whose objects this script hands to another admin role. */
  readonly handedOver: readonly Duty[];
  readonly findings: Findings;
}

/** What every part of the planner works from. `before` is as the handover and the renames leave it. */
export interface Context extends Versions {
  readonly changes: ObjectChanges;
  readonly entries: EntryChanges;
  readonly undone: Undone;
  readonly stakes: Stakes;
  /** Under `keep_ownership`: the claims of `before`, which hold although `after` may not repeat them. */
  readonly keptClaims: readonly Grant[];
  /** Who can alter an object: before any grant of the script, and once ownership has moved. */
  readonly owners: Readonly<Record<'atStart' | 'afterGrants', Owners>>;
}

/** Whether the script creates or undrops it. In a rollback, it may instead find that it was left behind. */
export function isMadeNow({ changes, undone }: Pick<Context, 'changes' | 'undone'>, ref: Ref | undefined): boolean {
  return ref !== undefined && changes.fresh.has(ref.key) && !undone.leftBehind.has(ref.key);
}
