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
}

export interface Plan {
  readonly env: string;
  readonly steps: readonly Step[];
  readonly findings: readonly Finding[];
  readonly maxDrops?: number;
  /** Where the steps start, under the names that renames give, and where they end. */
  readonly before: Account;
  readonly after: Account;
  readonly onlyFuture?: boolean;
  /** The users and roles that the steps were narrowed to. */
  readonly about?: readonly Ref[];
}

/** The file's options with the command line's laid over them. */
export interface Settings {
  readonly drop: DropMode;
  readonly onlyFuture: boolean;
  /** The old version skipped ON ALL and the new one does not, so existing objects have yet to get those grants. */
  readonly catchesUp: boolean;
  readonly disableRemovedUsers: boolean;
  /** The rules cannot tell a new user from one that an earlier delta left disabled. */
  readonly enableAddedUsers: boolean;
  /** The plan undoes the one that ran the other way under the same settings. */
  readonly rollback: boolean;
}
