import type { Assertion } from './assertion.js';
import type { Position } from './diagnostic.js';
import type { Grant } from './grant.js';
import type { Ref } from './ref.js';

/** The jobs that statements run under. An Account names the role that does each. */
export const DUTIES = ['dbadm', 'secadm', 'useradm', 'grantadm', 'acctadm'] as const;
export type Duty = (typeof DUTIES)[number];

export const DROP_MODES = ['all', 'non-local', 'none'] as const;
export type DropMode = (typeof DROP_MODES)[number];

/** Has a key for each kind of object. `kinds/registry.ts` adds them, so that no other file lists the kinds. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to from another file.
export interface KindNames {}
export type Kind = keyof KindNames;

/** A property's value, settled on the way in. */
export interface Value {
  readonly sql: string;
  /** Equal for all spellings of one value. */
  readonly canonical: string;
  /** The object that the value names. */
  readonly ref?: Ref;
  /** The members of a list, as SQL. */
  readonly items?: readonly string[];
  /** The members of a list of options. */
  readonly options?: ReadonlyMap<string, Value>;
  /** The parts of a value that has several of one form: a volume's locations, a policy's arguments. */
  readonly members?: readonly Value[];
  /** The objects that a list names. */
  readonly refs?: readonly Ref[];
  /** Written under `properties`, so no rule is applied to it. */
  readonly unchecked?: boolean;
  readonly at?: Position;
}

export interface TagValue {
  readonly tag: Ref;
  readonly value: string;
  readonly at?: Position;
}

/** What an object is called in the file. It outlasts a change of name template, which is how renames are found. */
export interface Origin {
  readonly section: string;
  readonly key: string;
  /** The key of the object that this one is declared under. */
  readonly under?: string;
  readonly renamedFrom?: { readonly key: string; readonly at: Position };
  /** It says `name`, in place of what its template gives. */
  readonly statesName?: boolean;
}

/**
 * - `full`: created, altered and dropped here.
 * - `built-in`: comes and goes with its container, and is altered here.
 * - `alter`: made elsewhere; only its properties are set here.
 * - `none`: made elsewhere; only its grants are managed.
 */
export type Control = 'full' | 'built-in' | 'alter' | 'none';

/** All that there is to know of a role's grants. */
export const ROLE_TOPICS = ['privileges', 'future grants', 'holders'] as const;
export type RoleTopic = (typeof ROLE_TOPICS)[number];

export interface AccountObject {
  readonly kind: Kind;
  readonly ref: Ref;
  readonly control: Control;
  readonly properties: ReadonlyMap<string, Value>;
  readonly tags: ReadonlyMap<string, TagValue>;
  /** The properties that are set at creation and never changed. */
  readonly createOnly?: readonly string[];
  /** When set, any other property keeps its value after its line is removed. */
  readonly resetsOnly?: readonly string[];
  /** Leaving the file makes it someone else's, and is no DROP. */
  readonly neverDropped?: boolean;
  /** Of a role: what the file does not list in full, so that more of it in the account is no drift. */
  readonly incomplete?: readonly RoleTopic[];
  readonly origin?: Origin;
  /** Its DROP was a comment. It is still there, and has lost every privilege on itself. */
  readonly isLeftBehind?: boolean;
  /** Every environment of the file gives it the same name. */
  readonly shared?: boolean;
  readonly at?: Position;
}

/** What the first words of a user's own statement say that it does. */
export type Effect =
  | {
      readonly verb: 'create' | 'drop';
      readonly ref: Ref;
      /** The name has all its parts, and so does not depend on the session. */
      readonly isQualified: boolean;
      /** OR REPLACE. */
      readonly replaces: boolean;
      /** All that follows the name, to tell whether the object itself changes. */
      readonly definition: string;
    }
  | {
      readonly verb: 'grant' | 'revoke';
      readonly grants: readonly Grant[];
    }
  | {
      /** ALTER … SET or UNSET. */
      readonly verb: 'set';
      readonly ref: Ref;
      readonly settings: readonly string[];
    };

export interface RawStatement {
  readonly sql: string;
  /** Undefined for a statement of any other form. */
  readonly effect: Effect | undefined;
  /** An object that the text names as it was called before this script's renames. */
  readonly formerName?: Ref;
}

/** Statements that the user wrote, for what has no kind. */
export interface SqlEntry {
  readonly name: string;
  readonly duty: Duty;
  readonly up: readonly RawStatement[];
  readonly down: readonly RawStatement[];
  /** As the entry states them. */
  readonly provides: readonly Ref[];
  /** Undefined where the entry does not say. */
  readonly needs: readonly Ref[] | undefined;
  readonly holdsData: boolean;
  readonly at?: Position;
}

export interface Options {
  readonly drop?: DropMode;
  readonly onlyFuture?: boolean;
  readonly maxDrops?: number;
  readonly disableRemovedUsers?: boolean;
  /** When false, the admin roles are given nothing unasked, and so every grant takes grantadm. */
  readonly adminGrants?: boolean;
  /** Ownership that is no longer claimed stays where it is. */
  readonly keepOwnership?: boolean;
}

/** What differs between inputs. The planner asks these, and never where an Account came from. */
export interface Capabilities {
  /** It has options of its own. A deleted file has none, so the other version's hold. */
  readonly statesOptions: boolean;
  /** As the old side, it is what an earlier script deployed, so its options tell what that script skipped or disabled. */
  readonly wasScripted: boolean;
  /** What it lacks does not exist, and it names the owner and the true sort of each object. */
  readonly showsWhatExists: boolean;
  /** `--role R` leaves out the grants of R to others, as Permifrost does. */
  readonly filtersByHolderAlone: boolean;
  /** `--ignore-memberships` leaves out what is set on users too, as Permifrost does. */
  readonly membershipsIncludeUserSettings: boolean;
  /** A name such as `jo.doe` keeps its case without double quotes, and so it does on the command line. */
  readonly namesKeepCase: boolean;
  /** Another tool may have deployed it, and repeated each database-wide future grant in every schema that it found. */
  readonly mayHaveFuturesInEverySchema: boolean;
  /** Snowflake's DCM may deploy the same files, and takes a rename for a drop and a create. */
  readonly mayBeDeployedByDcm: boolean;
  /** One role has every duty. It holds just the roles that the input gives it, and no duty makes it more powerful. */
  readonly hasOneRole: boolean;
  /** It cannot define users, so a role that it gives to nobody is taken to be given out elsewhere. */
  readonly leavesPeopleOut: boolean;
}

/** A line such as `raw.log_*`, whose grants are known only for the schemas that the input names elsewhere. */
export interface OpenPattern {
  readonly grantee: Ref;
  readonly text: string;
  readonly at: Position;
}

/** Those of a file that says what should be. */
export const AS_WRITTEN: Capabilities = {
  statesOptions: true,
  wasScripted: true,
  showsWhatExists: false,
  filtersByHolderAlone: false,
  membershipsIncludeUserSettings: false,
  namesKeepCase: false,
  mayHaveFuturesInEverySchema: false,
  mayBeDeployedByDcm: false,
  hasOneRole: false,
  leavesPeopleOut: false,
};

/** What every input compiles to. Objects are keyed by `ref.key`, grants by `key`. */
export interface Account {
  readonly env: string;
  /** Undefined for the empty Account, whose objects the other side's roles handle. */
  readonly admins: Readonly<Record<Duty, Ref>> | undefined;
  readonly options: Options;
  readonly objects: ReadonlyMap<string, AccountObject>;
  readonly grants: ReadonlyMap<string, Grant>;
  readonly scripts: ReadonlyMap<string, SqlEntry>;
  readonly capabilities: Capabilities;
  /** The keys of the roles that are made elsewhere, but whose holders the input lists all the same. */
  readonly knownMembers?: ReadonlySet<string>;
  /** The keys of the grants that come from a faulty line. As the old side, the account may or may not have them. */
  readonly doubtfulGrants?: ReadonlySet<string>;
  /** By a key that is equal for the same line of another version. */
  readonly openPatterns?: ReadonlyMap<string, OpenPattern>;
  readonly assertions?: readonly Assertion[];
}

export const NOTHING: ReadonlyMap<string, never> = new Map<string, never>();

export function emptyAccount(env: string): Account {
  const capabilities = { ...AS_WRITTEN, statesOptions: false, wasScripted: false };
  return { env, admins: undefined, options: {}, capabilities, objects: NOTHING, grants: NOTHING, scripts: NOTHING };
}

/** Whether one of the admin roles owns the object, having made it or its container. */
export function isOwn(object: AccountObject | undefined): boolean {
  return object?.control === 'full' || object?.control === 'built-in';
}

export function isSet(object: AccountObject | undefined, flag: string): boolean {
  return object?.properties.get(flag)?.sql === 'TRUE';
}

export function parseDropMode(text: string): DropMode | undefined {
  const word = text
    .trim()
    .toLowerCase()
    .replace(/^(non_?)?local$/, 'non-local');
  return DROP_MODES.find((mode) => mode === word);
}
