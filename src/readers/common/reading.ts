import type { Findings } from '../../model/diagnostic.js';
import type { Files } from '../../source/files.js';

export interface NamedEnvironments {
  readonly names: Set<string>;
  /** The input lists them, and allows no other. */
  listed: boolean;
}

/** What every reader is given besides its tree. */
export interface Reading {
  readonly env: string;
  /** From `--var`. */
  readonly vars: ReadonlyMap<string, string>;
  readonly files: Files;
  readonly findings: Findings;
  /** For the reader to fill in. */
  readonly environments: NamedEnvironments;
}
