import type { Findings } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';
import type { Files } from '../../source/files.js';

export interface NamedEnvironments {
  readonly names: Set<string>;
  /** The input lists them, and allows no other. */
  listed: boolean;
  /** The Snowflake account of the one that was read, where the input names it. */
  account?: string;
}

/** What every reader is given besides its tree. */
export interface Reading {
  readonly env: string;
  /** Nobody chose `env`, so an input with a default of its own takes that. */
  readonly isEnvUnsaid?: boolean;
  /** From `--var`. */
  readonly vars: ReadonlyMap<string, string>;
  readonly files: Files;
  readonly inventory?: Inventory;
  readonly findings: Findings;
  /** For the reader to fill in. */
  readonly environments: NamedEnvironments;
  readonly reach: Reach;
}

/** How far the input's say goes, beyond what it names. */
export interface Reach {
  /** Whether this environment's name templates could have given the name. */
  claims?: (ref: Ref) => boolean;
  /** It repeats database-wide future grants in schemas that would hide them. */
  repeatsFutures?: boolean;
  /** For a format that cannot state every grant: whether it can this one. */
  states?: (privilege: string, type: string) => boolean;
}

/** What a snapshot says exists. */
export interface Inventory {
  /** A database's schemas or a schema's relations, when the snapshot lists them. */
  contentsOf(container: Ref): readonly Ref[] | undefined;
  typeOf(relation: Ref): string | undefined;
}
