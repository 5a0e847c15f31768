// What a command reads when no file is named.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { readAll } from '../source/workspace.js';
import type { Flags } from './flags.js';
import { type Io, say, UsageError } from './io.js';

const DEFAULT_RULES = 'rules.yaml';
const PATIENCE_MS = 1000;

interface Given {
  readonly io: Io;
  readonly operands: readonly string[];
}

function isBlank(bytes: Uint8Array): boolean {
  return new TextDecoder().decode(bytes).trim() === '';
}

/** A parent program may leave a pipe open and never write to it, so a command that cannot use one does not wait for long. */
async function isPipedTo(io: Io): Promise<boolean> {
  const stdin = io.stdin();
  if (!stdin) return false;
  const hasBytes = async (): Promise<boolean> => {
    for await (const chunk of stdin) if (chunk.length > 0) return true;
    return false;
  };
  const isPiped = await Promise.race([hasBytes().catch(() => false), setTimeout(PATIENCE_MS, false, { ref: false })]);
  if (stdin instanceof Readable) stdin.destroy();
  return isPiped;
}

function defaultRules(io: Io, otherwise: string): Given {
  if (!existsSync(join(io.cwd, DEFAULT_RULES)))
    throw new UsageError(`${otherwise}: there is no ${DEFAULT_RULES} in this folder`);
  say(io, `no file is named and nothing is piped in, so the rules are ${DEFAULT_RULES}`);
  return { io, operands: [DEFAULT_RULES] };
}

/** Hooks and CI run with an empty standard input, which has no faults and must not pass for the rules. */
async function forCheck(io: Io, operands: readonly string[]): Promise<Given> {
  if (operands.length > 0 && !operands.includes('-')) return { io, operands };
  const stdin = io.stdin();
  const piped = stdin && (await readAll(stdin, '<stdin>'));
  if (piped && !isBlank(piped))
    return { io: { ...io, stdin: () => Readable.from([piped]) }, operands: operands.length > 0 ? operands : ['-'] };
  if (operands.length > 0) throw new UsageError('standard input is empty: name a rules file, or pipe one in');
  return defaultRules(io, 'name a rules file, or pipe one in');
}

/** The command's operands, and its streams, since standard input may have been read to decide. */
export async function withDefaultRules(io: Io, command: string, flags: Flags): Promise<Given> {
  const { operands } = flags;
  if (command === 'check' && flags.all('snapshot').length === 0) return forCheck(io, operands);
  const readsGit = command === 'history' || flags.all('from').length + flags.all('at').length > 0;
  // Rules that are piped in have no revisions, which the command itself goes on to say.
  if (!readsGit || operands.length > 0 || (await isPipedTo(io))) return { io, operands };
  return defaultRules(io, 'name the rules as a file in git');
}
