import type { FlagSet, Flags } from './flags.js';
import type { Io } from './io.js';

/** Every command: those that have a name, and the one that runs without. */
export interface Commands {
  readonly named: ReadonlyMap<string, Command>;
  readonly main: Command;
}

export interface Command {
  readonly operands: string;
  readonly summary: string;
  readonly flags: FlagSet;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  /** Loaded on use, so that no command pays for another's libraries. */
  readonly load: () => Promise<{ run(io: Io, flags: Flags, commands: Commands): Promise<number> }>;
}
