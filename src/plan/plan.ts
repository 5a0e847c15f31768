import type { ColumnChange } from '../kinds/common/property-spec.js';
import type { Account, DropMode } from '../model/account.js';
import type { Finding } from '../model/diagnostic.js';
import type { Hazard } from '../model/hazard.js';
import type { Ref } from '../model/ref.js';

export type Action = 'create' | 'alter' | 'rename' | 'drop' | 'undrop' | 'grant' | 'revoke' | 'run';

export interface Step {
  readonly action: Action;
  /** For an object its kind; for a grant `privilege`, `membership` or `ownership`. */
  readonly kind: string;
  /** The object, or the grantee. */
  readonly subject: Ref;
  /** The role that a membership step grants or revokes. */
  readonly granted?: Ref;
  /** The role that runs it. */
  readonly role: string;
  /** One statement without its `;`. Secrets in it are sealed. */
  readonly sql: string;
  readonly commented: boolean;
  readonly hazards: readonly Hazard[];
  /** The comment over its group. */
  readonly heading: string;
  readonly note?: string;
  /** It is a DROP under another action: that of a column, or one in the `up` of an `sql` entry. */
  readonly drops?: boolean;
  readonly column?: ColumnChange;
  /** It may let someone in or shut them out, with no change of privileges: a new login name, for one. */
  readonly mayMoveAccess?: boolean;
  /** From 1. The steps of one wave can run in any order or at once, when the earlier waves are done. */
  readonly wave: number;
}

export interface Plan {
  readonly env: string;
  readonly drop: DropMode;
  readonly steps: readonly Step[];
  readonly findings: readonly Finding[];
  readonly maxDrops?: number;
  /** Where the steps start, under the names that renames give, and where they end. */
  readonly before: Account;
  readonly after: Account;
  /** The same two as the account has them: with what the script leaves behind. */
  readonly asDeployed?: () => readonly [start: Account, end: Account];
  readonly isRollback?: boolean;
  /** Some of the change's steps are left out. */
  readonly isFiltered?: boolean;
  /** The users and roles that the steps were narrowed to. */
  readonly about?: readonly Ref[];
}
