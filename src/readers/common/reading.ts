import type { Findings } from '../../model/diagnostic.js';
import type { Files } from '../../source/files.js';

/** What every reader is given besides its tree. */
export interface Reading {
  readonly env: string;
  /** From `--var`. */
  readonly vars: ReadonlyMap<string, string>;
  readonly files: Files;
  readonly findings: Findings;
  /** The reader adds the environments that the input names. */
  readonly environments: Set<string>;
}
