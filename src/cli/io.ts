import type { Finding } from '../model/diagnostic.js';
import { type Paint, printable, renderFindings } from '../output/diagnostics.js';

/** All that a command knows of the process, so that tests can stand in for it. */
export interface Io {
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Undefined when standard input is a terminal. */
  stdin(): AsyncIterable<Uint8Array> | undefined;
  /** False once nobody is reading. */
  out(text: string): Promise<boolean>;
  err(text: string): void;
  /** Standard error is a terminal. */
  readonly interactive: boolean;
  readonly paint?: Paint;
  /** The path of bin/sfenv.js. */
  readonly program: string;
}

export const EXIT = { done: 0, badInput: 1, badUsage: 2, guard: 3, changes: 4 } as const;

export class UsageError extends Error {}

export function say(io: Io, line: string, colour?: Parameters<Paint>[0]): void {
  const text = printable(line);
  io.err(`sfenv: ${colour && io.paint ? io.paint(colour, text) : text}\n`);
}

/** Prints the findings, and tells whether the run must stop for them. */
export function reportFindings(io: Io, findings: readonly Finding[], strict = false): boolean {
  io.err(renderFindings(findings, io.paint));
  if (findings.some(({ severity }) => severity === 'error')) return true;
  const warned = strict && findings.some(({ severity }) => severity === 'warning');
  if (warned) say(io, 'stopped by --strict, since there are warnings');
  return warned;
}

export function refuse(io: Io, findings: readonly Finding[]): number {
  reportFindings(io, findings);
  return EXIT.badInput;
}
