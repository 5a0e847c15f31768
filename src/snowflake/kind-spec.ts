import type { AccountObject, Duty, Value } from '../model/account.js';
import type { Hazard } from '../model/hazard.js';

export type ValueType =
  'int' | 'number' | 'bool' | 'text' | 'keyword' | 'name' | 'texts' | 'names' | 'options' | 'size';

/** One statement about an object. Without a duty, the kind's own runs it. */
export interface Statement {
  readonly sql: string;
  readonly duty?: Duty;
  /** `tags` waits until declared tags exist; `last` until the object's grants are settled. */
  readonly when?: 'tags' | 'last';
  readonly hazards?: readonly Hazard[];
  readonly note?: string;
}

export interface PropertyChange {
  /** `ALTER <type> IF EXISTS <name>`. */
  readonly alter: string;
  readonly before: Value | undefined;
  readonly after: Value | undefined;
}

export interface PropertySpec {
  readonly type: ValueType;
  /** The canonical form of the value that applies when none is set. Left out where it is inherited. */
  readonly default?: string | ((object: AccountObject) => string);
  /** What to SET when the property is removed, where UNSET fails or misleads. `default` stands for the default. */
  readonly reset?: string;
  /** `create`: never altered. `alter`: CREATE refuses it. */
  readonly only?: 'create' | 'alter';
  /** Whether a change can be made only by dropping the object. */
  readonly recreates?: (before: Value | undefined, after: Value | undefined, object: AccountObject) => boolean;
  /** Its words in CREATE, where they are not `NAME = value`. */
  readonly clause?: (value: Value) => string;
  /** Its own statements for a change. Undefined leaves it to SET and UNSET. */
  readonly change?: (change: PropertyChange) => Statement[] | undefined;
  /** Must be set in the same statement as this one. */
  readonly partner?: string;
  /** Gets the canonical values that apply, then the values as written. */
  readonly hazard?: (
    before: string | undefined,
    after: string | undefined,
    beforeValue?: Value,
    afterValue?: Value,
  ) => Hazard | undefined;
  /** CREATE documents it after the tags. */
  readonly afterTags?: boolean;
  /** The account privilege that setting it takes. */
  readonly needs?: string;
  readonly secret?: boolean;
  /** For a `name`: the type of object that it names. */
  readonly names?: string;
  /** Snowflake stores the name and not a link, so a rename does not carry it along. */
  readonly byName?: boolean;
  /** The object that it names cannot be dropped meanwhile. */
  readonly blocksDrop?: boolean;
  /** `NULL` is a value, and means this one. */
  readonly nullMeans?: string;
  readonly ignoresCase?: boolean;
  /** For a `name`: Snowflake wants it inside a string. */
  readonly asString?: boolean;
  /** For `options`: those whose type a bare word would not show. */
  readonly options?: Readonly<Record<string, PropertySpec>>;
  /** For `options`: the one that a single value stands for. */
  readonly shorthand?: (text: string) => string;
}

/** All that is special about a kind of object. */
export interface KindSpec {
  /** The SQL object type. */
  readonly type: string;
  /** In the plural, for the script's comments. */
  readonly label: string;
  readonly duty: Duty;
  /** The account privileges that creating one takes. */
  readonly needs: readonly string[];
  readonly holdsData?: boolean;
  readonly renames?: boolean;
  readonly undrops?: boolean;
  /** A property whose value only one object in an account can have. */
  readonly unique?: string;
  readonly signsIn?: boolean;
  /** Whether this very object can be granted a privilege that its type has. */
  readonly takes?: (object: AccountObject, privilege: string) => boolean;
  /** How tags are first applied: by CREATE, by an ALTER after it, or not at all. */
  readonly tags: 'create' | 'alter' | 'none';
  /** The ALTER forms whose grammar has no IF EXISTS. */
  readonly withoutIfExists?: readonly ('SET TAG' | 'UNSET TAG' | 'RENAME')[];
  /** A word that CREATE wants before any properties. */
  readonly beforeProperties?: string;
  /** In the order that CREATE documents. */
  readonly properties: Readonly<Record<string, PropertySpec>>;
}
