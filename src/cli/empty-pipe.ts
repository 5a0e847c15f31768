// A pipe with nothing in it is what a failed command leaves, as in `git show HEAD:typo.yaml | sfenv check`.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Compiled } from '../compile.js';
import type { Finding } from '../model/diagnostic.js';
import { type Io, UsageError } from './io.js';

const STANDARD_INPUT = ['-', '/dev/stdin', '/dev/fd/0', '/proc/self/fd/0'];

function isPipe(io: Io, file: string): boolean {
  return STANDARD_INPUT.includes(file) || statSync(resolve(io.cwd, file), { throwIfNoEntry: false })?.isFIFO() === true;
}

/** The warning that the input declares nothing, if it came through a pipe. */
export function emptyPipeWarning(io: Io, file: string, { findings }: Pick<Compiled, 'findings'>): Finding | undefined {
  const warning = findings.find(({ code }) => code === 'empty-input');
  return warning && isPipe(io, file) ? warning : undefined;
}

/** For a command whose answer about no rules would read as an all-clear. */
export function refuseEmptyPipe(io: Io, file: string, compiled: Compiled): void {
  if (!emptyPipeWarning(io, file, compiled)) return;
  throw new UsageError(`${file === '-' ? 'standard input' : file} is empty: name a rules file, or pipe one in`);
}
