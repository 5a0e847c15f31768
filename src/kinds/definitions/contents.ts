// A definition's text, taken apart as far as a delta needs. Column names have their case settled, and no quotes.

import type { TagValue, Value } from '../../model/account.js';
import type { Position } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';

/** By name. A value's `sql` is the whole clause: `WAREHOUSE = ETL`, or `AFTER D.S.LOAD`. */
export type Clauses = ReadonlyMap<string, Value>;

export interface DataType {
  readonly sql: string;
  /** The usual word for it: NUMBER for INT. */
  readonly family: string;
  /** A length or a precision, and a scale, with Snowflake's defaults filled in. */
  readonly size?: number;
  readonly scale?: number;
}

export interface Column {
  readonly name: string;
  readonly type: DataType;
  readonly notNull: boolean;
  /** As string literals. */
  readonly collation?: string;
  readonly comment?: string;
  /** With a `ref` where it is a sequence's next value. */
  readonly default?: Value & { readonly isLiteral: boolean };
  readonly identity?: Value;
  /** Of a virtual column. */
  readonly expression?: Value;
  readonly renamedFrom?: string;
  readonly at: Position;
}

export interface Constraint {
  readonly sort: 'PRIMARY KEY' | 'UNIQUE' | 'FOREIGN KEY' | 'CHECK';
  readonly name?: string;
  readonly columns: readonly string[];
  readonly parent?: Ref;
  readonly parentColumns: readonly string[];
  /** The declared key that it refers to. Dropping that key drops this one too, so the two change together. */
  readonly parentKey?: string;
  readonly condition?: Value;
  /** Words such as RELY. */
  readonly options: readonly string[];
  /** Its parent refers back to this table, so it is added once both exist. */
  readonly isDeferred?: boolean;
  readonly at: Position;
}

export interface Table {
  readonly form: 'table';
  readonly isTransient: boolean;
  readonly columns: readonly Column[];
  readonly constraints: readonly Constraint[];
  readonly clustering?: Value;
  readonly clauses: Clauses;
}

/** What a view or a dynamic table shows. */
export interface Shape {
  /** Undefined where the text does not tell. */
  readonly columns: readonly string[] | undefined;
  /** For a query with `*`: equal as long as its sources have the same columns. Otherwise empty. */
  readonly ofSources: string;
  /** A declared stream reads it. */
  readonly isStreamed: boolean;
}

export interface TaskGraph {
  /** It comes after no other task. */
  readonly isRoot: boolean;
  /** For a root: equal as long as the other tasks of its graph are. */
  readonly members: string;
  /** A task that it comes after, and that is not declared. */
  readonly outsider?: Ref;
}

/** Anything but a table. Its statement is issued whole. */
export interface Issued {
  readonly form: 'issued';
  /** Words before the type: SECURE, TRANSIENT, RECURSIVE. */
  readonly modifiers: readonly string[];
  /** Its columns or its parameters, in parentheses. */
  readonly list?: Value;
  readonly clauses: Clauses;
  /** The rest, from AS on. */
  readonly body?: Value;
  readonly state?: 'STARTED' | 'SUSPENDED';
  /** It is written with CREATE, so its type may have no CREATE OR ALTER. */
  readonly isCreated?: boolean;
  readonly shape?: Shape;
  readonly graph?: TaskGraph;
}

export type Contents = Table | Issued;

/** A policy, with the columns that it is given. */
export interface Guard {
  readonly policy: Ref;
  readonly columns: readonly string[];
  readonly at: Position;
}

export interface Metric {
  readonly function: Ref;
  readonly columns: readonly string[];
  /** A second table, as in `TABLE(D.S.T(ID))`. */
  readonly other?: Value;
  readonly expectations: ReadonlyMap<string, Value>;
  readonly role?: Ref;
  readonly at: Position;
}

export interface ColumnTag extends TagValue {
  readonly column: string;
}

export interface Attachments {
  /** The first column of each is the masked one. */
  readonly masks: readonly Guard[];
  readonly rowAccess?: Guard;
  readonly tags: readonly ColumnTag[];
  readonly metrics: readonly Metric[];
  readonly schedule?: Value;
}

export const NO_ATTACHMENTS: Attachments = { masks: [], tags: [], metrics: [] };
