import type { AccountObject, Duty, Value } from '../../model/account.js';
import type { Hazard } from '../../model/hazard.js';
import type { Ref } from '../../model/ref.js';
import type { Judge, Shift } from './risks.js';

export type ValueType =
  | 'int'
  | 'number'
  | 'bool'
  | 'text'
  | 'keyword'
  | 'name'
  | 'texts'
  | 'names'
  /** Schemas in one string, with commas between them. */
  | 'path'
  | 'options'
  /** A list whose members are lists of options. */
  | 'option lists'
  /** A piece of SQL, which the property's `parse` reads. */
  | 'sql'
  | 'size';

/** Text, or a mapping of texts in its order. */
export type Written = string | [key: string, text: string][];

export interface Mention {
  readonly ref: Ref;
  /** The role that runs the statement must hold USAGE on it. */
  readonly needsUsage: boolean;
  /** That role must also be let into the database and the schema that hold it. */
  readonly needsWayIn?: boolean;
  /** It cannot be dropped while it is named, or not without lifting a limit. */
  readonly binds: boolean;
}

/** For the review: `{name: 'EMAIL', change: 'is renamed from MAIL'}`. */
export interface ColumnChange {
  readonly name: string;
  readonly change: string;
  readonly isAdded?: boolean;
}

/** One statement about an object. Without a duty, the kind's own runs it. */
export interface Statement {
  readonly sql: string;
  readonly duty?: Duty;
  /**
   * `first` comes before any definition changes. `tags` waits until declared tags and policies exist, `last` until all
   * objects exist and the grants are settled, and `finally` until definitions are dropped too.
   */
  readonly when?: 'first' | 'tags' | 'last' | 'finally';
  /** It brings a new definition into being. */
  readonly creates?: boolean;
  /** It is an OR REPLACE, after which nothing is attached to the object. */
  readonly replaces?: boolean;
  /** It drops a part of the object. */
  readonly drops?: boolean;
  readonly commented?: boolean;
  /** It changes what holders of the object can see or do through it. */
  readonly mayMoveAccess?: boolean;
  readonly column?: ColumnChange;
  /** It may hide data, so nobody is given anything until it has run. */
  readonly protects?: boolean;
  /** What it takes besides owning the object, in words: `APPLY TAG`. */
  readonly privileges?: readonly string[];
  /** The other objects that it names, which must exist by then. */
  readonly mentions?: readonly Mention[];
  /** The properties that it changes, from which the planner works out its hazards. */
  readonly changes?: readonly PropertyChange[];
  /** Where those do not tell. */
  readonly hazards?: readonly Hazard[];
  readonly note?: string;
}

export interface PropertyChange {
  readonly name: string;
  /** `ALTER <type> IF EXISTS <name>`. */
  readonly alter: string;
  readonly before: Value | undefined;
  readonly after: Value | undefined;
  /** The whole object, as it is and as it should be. */
  readonly from: AccountObject;
  readonly to: AccountObject;
}

/** How a property is written and which values it takes. */
interface PropertyForm {
  readonly type: ValueType;
  /** CREATE is refused without it. */
  readonly required?: boolean;
  /** For `sql`. It throws an SqlFault for what it cannot read. */
  readonly parse?: (written: Written) => Value;
  /** All the values that Snowflake takes, in upper case. For a list, those of each member. */
  readonly choices?: readonly string[];
  /** The least and the most of a number. */
  readonly range?: readonly [number, number];
  /** For `text`: the values that are written without quotes. */
  readonly keywords?: readonly string[];
  /** For `text` and `texts`: brings what a person may paste to the form that Snowflake takes. Undefined drops a member. */
  readonly tidy?: (text: string) => string | undefined;
  /** For a list: the words that stand for all of it, such as ALL, and the SQL of each. */
  readonly wholeWords?: Readonly<Record<string, string>>;
  /** For `texts`: its members are written without quotes. */
  readonly isBare?: boolean;
  /** For `options`: what stands between two, where that is not a space. */
  readonly separator?: string;
  /** For a list: its order means something. */
  readonly ordered?: boolean;
  readonly secret?: boolean;
  /** It takes `!secret`, and no value in the file. */
  readonly onlySecret?: boolean;
  /** Old versions may have any value here, which then counts as none. For a property with statements of its own. */
  readonly lenient?: boolean;
  /** `NULL` is a value, and means this one. */
  readonly nullMeans?: string;
  readonly ignoresCase?: boolean;
  /** For `options`: those whose type a bare word would not show. */
  readonly options?: Readonly<Record<string, PropertySpec>>;
  /** For `options`: the other documented ones. */
  readonly plainOptions?: readonly string[];
  /** For `options`: the one that a single value stands for. */
  readonly shorthand?: (text: string) => string;
}

/** For a property that names other objects. */
interface PropertyLink {
  /** The type of what it names. */
  readonly names?: string;
  /** Snowflake wants the name inside a string. */
  readonly asString?: boolean;
  /** With `asString`: the string is the name as it is stored, so it has no double quotes. */
  readonly isExact?: boolean;
  /** The name must have its database and schema. */
  readonly isQualified?: boolean;
  /** A name that the file does not declare is taken literally, and not put through a template. */
  readonly literalUnlessDeclared?: boolean;
  /** Snowflake stores the name and not a link, so a rename does not carry it along. */
  readonly byName?: boolean;
  /** Snowflake does not check that the name exists, so the statement need not wait for it. */
  readonly mayNameNothing?: boolean;
  /** The role that sets it must hold USAGE on what it names. */
  readonly needsUsage?: boolean;
  /** The role that sets it must hold USAGE on the database and the schema of what it names. */
  readonly needsWayIn?: boolean;
  /** The object works with the powers of the role that this names. */
  readonly actsAs?: boolean;
  /** The role that sets it, where that is not the kind's own. */
  readonly linkedBy?: Duty;
  /** The object that has it cannot be dropped either, until it is unset. */
  readonly pinsHolder?: boolean;
  /** The object that it names cannot be dropped meanwhile, nor can what holds that. */
  readonly blocksDrop?: boolean;
  /** The object that it names is a limit, which a DROP would lift with no statement of its own. */
  readonly limits?: boolean;
}

/** What a property is when it is left out, and which statements set and change it. */
interface PropertyStatements {
  /** The canonical form of the value that applies when none is set. Left out where it is inherited. */
  readonly default?: string | ((object: AccountObject) => string | undefined);
  /** Whether unsetting this value gives a default that depends on when and where the object was made. */
  readonly defaultVaries?: (canonical: string) => boolean;
  /** What to SET when the property is removed, where UNSET fails or misleads. `default` stands for the default. */
  readonly reset?: string;
  /** `create`: never altered. `alter`: CREATE refuses it. */
  readonly only?: 'create' | 'alter';
  /** With `only: 'create'`: a later change has no effect that the user would want, so it needs no warning. */
  readonly fleeting?: boolean;
  /** False for an object of a type that lacks it. Changing to that type ends it with no statement. */
  readonly appliesTo?: (object: AccountObject) => boolean;
  /** Whether a change can be made only by dropping the object. */
  readonly recreates?: (before: Value | undefined, after: Value | undefined, object: AccountObject) => boolean;
  /** Its words in CREATE, where they are not `NAME = value`. */
  readonly clause?: (value: Value) => string;
  /** CREATE documents it after the tags. */
  readonly afterTags?: boolean;
  /** In ALTER its clause follows the SET list, in the same statement. */
  readonly followsSet?: boolean;
  /** Statements that must come before every other of the change. */
  readonly prepare?: (change: PropertyChange) => Statement[];
  /** Its own statements for a change. Undefined leaves it to SET and UNSET. */
  readonly change?: (change: PropertyChange) => Statement[] | undefined;
  /** It is set and unset in a statement of its own, which another role runs or which comes later. */
  readonly apart?: Pick<Statement, 'duty' | 'when'>;
  /** Its UNSET comes after the SET, since the other properties' old values need it. */
  readonly unsetsLast?: boolean;
  /** It can change only while the object is suspended. */
  readonly needsSuspension?: boolean;
  /** Is set again in the statement that sets this one. */
  readonly partner?: string;
  /** Another name for the same setting. While that one is set, unsetting this would undo it. */
  readonly twin?: string;
  /** For the reviewer, over a statement that changes it. */
  readonly note?: string;
  /** The account privilege that setting it takes. */
  readonly accountPrivilege?: string;
}

/** For a property that a snapshot shows, or a rules file states, in another way than its type says. */
interface PropertyElsewhere {
  /** Whether what a snapshot shows is what the rules want, where equal text is too much to ask. */
  readonly agrees?: (wanted: Value, shown: Value, object: AccountObject) => boolean;
  /** What is left unchecked when the two agree without being equal. */
  readonly agreesApartFrom?: string;
  /** Whether `import` leaves the value out, as the account's own choice. `inherited` is the container's value. */
  readonly isUnasked?: (canonical: string, object: AccountObject, inherited: string | undefined) => boolean;
  /** The keys and values that state it in a rules file. Undefined leaves it under its own name. */
  readonly asRules?: (value: Value) => [key: string, value: unknown][] | undefined;
}

export interface PropertySpec extends PropertyForm, PropertyLink, PropertyStatements, PropertyElsewhere {}

/** A property of a kind, as against an option inside one. */
export interface Property extends PropertySpec {
  /** What a change means. It is required, so that no property is harmless by oversight. */
  readonly risk: Judge;
  /** Whether the change takes away a way to sign in, so that it must not pass unnoticed when the object is missing. */
  readonly endsSignIn?: (shift: Pick<Shift, 'before' | 'after'>) => boolean;
}
