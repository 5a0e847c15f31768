// What the rest of sfenv knows of an object that SQL text defines: a table, a view, a task. The code behind these types is
// in kinds/definitions, and arrives with the Account, so that a run without definitions never loads it.

import type { Account, AccountObject } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import type { Keys, Ref } from '../../model/ref.js';
import type { Attachments, Contents } from '../definitions/contents.js';
import type { Mention, Statement } from './property-spec.js';

/** An object that a definition's text names, declared or not. An undeclared function has no signature. */
export interface Name {
  readonly ref: Ref;
  /** Rows come from it, rows go to it, or neither. */
  readonly flow?: 'from' | 'to';
}

export interface Definition {
  /** Undefined for a policy, whose kind has its own statements, and for an object that only has something attached. */
  readonly contents: Contents | undefined;
  readonly attachments: Attachments;
  readonly names: readonly Name[];
  /** The declared objects that must be there before it is made. They form no cycle. */
  readonly needs: readonly Mention[];
  /** The policies, tags and metric functions on it. */
  readonly attached: readonly Mention[];
  readonly accountPrivileges: readonly string[];
  /** What only one object of its schema can be, such as the finalizer of a task graph. */
  readonly slot?: string;
}

/** What the planner knows, and one definition cannot. */
export interface Circumstances {
  /** The drop mode lets data go. */
  readonly dropsData: boolean;
  readonly rollback: boolean;
  /** The object that the script makes is there already, with all that was attached to it. */
  readonly isStillThere: boolean;
  /** It could change only by a DROP, which is not allowed. */
  readonly isHeldBack: boolean;
  /** The role that owns it, where that is not its admin role. */
  readonly owner: Ref | undefined;
  /** Whether a future or inherited grant lets someone read it from the moment that it is made. */
  readonly isReadAtOnce: () => boolean;
  /** Snowflake's own DCM may deploy the same files, and knows no renames. */
  readonly isProject: boolean;
  readonly findings: Findings;
}

/** What a script does, as far as the checks of definitions need it. */
export interface Outcome {
  readonly before: Account;
  readonly after: Account;
  /** The objects that leave the files, and those of them that are dropped. */
  readonly removed: Keys;
  readonly dropped: Keys;
  /** Those that are dropped and made again. */
  readonly replaced: Keys;
  readonly dropsData: boolean;
  readonly rollback: boolean;
  readonly steps: readonly PlannedStatement[];
}

export interface PlannedStatement extends Statement {
  readonly action: string;
  /** The object, or the grantee. */
  readonly subject: Ref;
}

/** Gives the name that a link has now, or nothing where what it led to is gone. */
export type Relink = (ref: Ref) => Ref | undefined;

export interface DefinitionPlanner {
  /** From one version of the object to the other. Without `before`, it is new. */
  statements(before: AccountObject | undefined, after: AccountObject, how: Circumstances): Statement[];
  /** What must happen before its DROP. */
  beforeDrop(object: AccountObject, dropped: Keys): Statement[];
  relinked(definition: Definition, relink: Relink): Definition;
  /** The policies that stay on a column which is left behind, or on a view that stays as it was. */
  stillAttached(before: AccountObject, after: AccountObject, how: Pick<Circumstances, 'dropsData' | 'rollback'>): Ref[];
  /** Reports what the change would leave broken. */
  check(outcome: Outcome, findings: Findings): void;
  /** The hazards that come of who reads an object, and of what it is used for. */
  exposures(outcome: Outcome, findings: Findings): Map<PlannedStatement, Pick<Statement, 'hazards' | 'note'>>;
  /** The readers of a column, nearest first. */
  downstream(account: Account, table: Ref, column: string): Ref[];
  /** Its DEFINE and ATTACH statements. */
  inProject(object: AccountObject): string[];
}

declare module '../../model/account.js' {
  interface AccountObject {
    readonly definition?: Definition;
    /** The files only attach something to it, and that is taken off when they no longer do. */
    readonly isOnlyAttached?: boolean;
  }
  interface Account {
    /** Set when the input has definitions. */
    readonly definitions?: DefinitionPlanner;
  }
}
