import type { AccountObject, Control, Duty, Value } from '../../model/account.js';
import type { Findings, Position } from '../../model/diagnostic.js';
import type { Hazard } from '../../model/hazard.js';
import type { Ref } from '../../model/ref.js';
import type { Property } from './property-spec.js';

/** Where a kind's check reports. `name` is the property to point at. */
export interface Faults {
  /** Snowflake is sure to refuse it. */
  refused(name: string, message: string, fix: string): void;
  /** Snowflake will probably refuse it, or do something else. */
  doubtful(name: string, message: string, fix: string): void;
}

/** Finds another object of the same version. */
export type LookUp = (ref: Ref) => AccountObject | undefined;

/** How a rules file declares the objects of a kind. */
interface RulesSection {
  /** The key under which they stand: at the top of the file, or in their container. */
  readonly key: string;
  /** The option that says whether they are made here. */
  readonly createOption?: string;
  /** Adds to or corrects an object's properties once they are read. `name` is its key in the file. */
  readonly settle?: (
    properties: Map<string, Value>,
    object: { readonly control: Control; readonly name: string; readonly at: Position },
    findings: Findings,
  ) => void;
}

/** One row of a SHOW result. A column that the result lacks is undefined, and a null is empty. */
interface ShownRow {
  get(column: string): string | undefined;
}

/** The SHOW statement that lists the objects of a kind. */
interface ShowList {
  /** The columns besides `name` that tell its result from every other. Without these, only a label tells it. */
  readonly telling?: readonly string[];
  /** Where it is not SHOW and the plural of the type. */
  readonly statement?: string;
  /** When the first round of `snapshot-sql` asks for it. Without this, a later round asks in each database. */
  readonly asked?: {
    readonly when: 'always' | 'if named';
    /** Its place in the first release's script, whose results have no labels. A new list has none. */
    readonly position?: number;
  };
  /** The statement takes LIMIT and FROM. */
  readonly pages?: boolean;
}

/** What a snapshot tells of the objects of a kind. */
export interface Shown {
  /** Left out for a kind that another kind's list has. */
  readonly list?: ShowList;
  /** Tells its rows, in a list that it shares with other kinds. */
  readonly isOfKind?: (row: ShownRow) => boolean;
  /** By property, the column that shows it. */
  readonly columns: Readonly<Record<string, string>>;
  /** The properties that take more than reading one column. */
  readonly derived?: (row: ShownRow) => [name: string, value: Value][];
  /** Whether the row holds a name and nulls, since the role that asked may see no more. */
  readonly isMasked?: (row: ShownRow) => boolean;
  /** Whether the list shows enough for `import` to write rules that make one again, and to say who owns it. */
  readonly adopted?: 'with owner' | 'without owner';
  /** The properties that the list shows for this object, but that it cannot be given. */
  readonly refused?: (object: AccountObject) => readonly string[];
}

/** All that is special about a kind of object. */
export interface KindSpec {
  /** The SQL object type. */
  readonly type: Uppercase<string>;
  /** The words of CREATE and ALTER, where they are more than the type: STORAGE INTEGRATION. */
  readonly typeWords?: string;
  /** There is always exactly one, with no name. Its section holds its properties, and no entries. */
  readonly isSingle?: boolean;
  /** SQL text defines one, and no section of a rules file. */
  readonly isDefined?: boolean;
  /** The type of what holds one. Left out for the account. */
  readonly within?: 'DATABASE' | 'SCHEMA';
  /** In the plural, for the script's comments. */
  readonly label: string;
  readonly duty: Duty;
  /** The account privileges that creating one takes. */
  readonly accountPrivileges: readonly string[];
  readonly holdsData?: boolean;
  /** What is lost when one that holds no data is made anew, so that it takes `--drop all` all the same. */
  readonly remakingLoses?: string;
  /** Why no drop mode makes one anew. It goes on from "since". */
  readonly neverReplaced?: string;
  readonly createHazards?: readonly Hazard[];
  /** What its DROP means, besides lost access and what `holdsData` and `remakingLoses` say. */
  readonly dropHazards: readonly Hazard[];
  /** For what goes on working while its DROP is a comment: the hazards of that, and how to stop it. */
  readonly whileLeftBehind?: (object: AccountObject) => { hazards: readonly Hazard[]; note: string } | undefined;
  readonly renames?: boolean;
  readonly undrops?: boolean;
  /** A property whose value only one object in an account can have. */
  readonly unique?: string;
  readonly signsIn?: boolean;
  /** Whether it has a say in how every user signs in, administrators too. */
  readonly bindsEveryone?: (object: AccountObject) => boolean;
  /** Any value in its entry may be a secret, so no diagnostic shows a line of it, and no unknown key passes through. */
  readonly isConfidential?: boolean;
  /**
   * What it is granted reaches other accounts. It takes no future grants, holds one database at a time, is given a
   * container before what is in it, and keeps its database from being dropped.
   */
  readonly servesOtherAccounts?: boolean;
  /** Whether this very object can be granted a privilege that its type has. */
  readonly canGive?: (object: AccountObject, privilege: string) => boolean;
  /** The properties that must stay as they are while `obstacle`, this object or its container, cannot be made anew. */
  readonly frozenBy?: (
    obstacle: { before: AccountObject; after: AccountObject },
    wanted: AccountObject,
  ) => readonly string[];
  /** How tags are first applied: by CREATE, by an ALTER after it, or not at all. */
  readonly tags: 'create' | 'alter' | 'none';
  /** The ALTER forms whose grammar has no IF EXISTS. */
  readonly withoutIfExists?: readonly ('SET' | 'SET TAG' | 'UNSET TAG' | 'RENAME')[];
  /** Its UNSET takes one property. */
  readonly unsetsOneByOne?: boolean;
  /** A word that CREATE wants before any properties. */
  readonly beforeProperties?: string;
  /** In the order that CREATE documents. */
  readonly properties: Readonly<Record<string, Property>>;
  /** Words that people expect to be properties, and what to write instead. */
  readonly misnomers?: Readonly<Record<string, string>>;
  /** Other spellings of a property's key, and the property. */
  readonly synonyms?: Readonly<Record<string, string>>;
  /** Adds to its values what only the objects that it names can tell. */
  readonly completeAmong?: (object: AccountObject, lookUp: LookUp) => AccountObject;
  /** The rules between it and the objects that it names. */
  readonly checkAmong?: (object: AccountObject, lookUp: LookUp, faults: Faults) => void;
  /** The rules between its properties. */
  readonly check?: (object: AccountObject, faults: Faults) => void;
  readonly section: RulesSection;
  /** Left out where no SHOW statement tells enough. A snapshot then lists its objects as not checked. */
  readonly shown?: Shown;
  /** Whether a DCM project can define one, and attach its tags. The companion script has the rest. */
  readonly dcm: 'with tags' | 'without tags' | 'none';
}
