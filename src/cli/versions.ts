import { type Compiled, type CompileOptions, compile, findingsOfBoth, required } from '../compile.js';
import { type Account, emptyAccount } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import type { Input } from '../source/input.js';
import { readAll } from '../source/workspace.js';
import type { Flags } from './flags.js';
import { type Io, UsageError } from './io.js';

export interface Versions {
  /** The empty Account when there is nothing to compare with. */
  readonly older: Account;
  readonly newer: Account;
  readonly findings: Findings;
}

export async function inputFor(io: Io, file: string, side?: 'old' | 'new'): Promise<Input> {
  if (file === '-') {
    const stdin = io.stdin();
    if (!stdin) throw new UsageError('name a rules file, or pipe one in');
    return { file: '<stdin>', content: await readAll(stdin, '<stdin>'), cwd: io.cwd };
  }
  // git sets the first variable for any difftool; git-setup's command sets the second.
  const difftool = side && io.env.GIT_DIFF_PATH_TOTAL ? { path: io.env.SFENV_DIFF_PATH || undefined, side } : undefined;
  return { file, cwd: io.cwd, difftool };
}

export function compileOptions(flags: Flags): CompileOptions {
  return { env: flags.env };
}

function both(older: Compiled, newer: Compiled, findings: Findings): Versions {
  return { older: older.account, newer: newer.account, findings };
}

async function betweenRevisions(io: Io, flags: Flags, from: string): Promise<Versions> {
  const { file } = flags;
  if (file === '-') throw new UsageError('--from needs the rules as a file in git');
  const options = compileOptions(flags);
  const older = await compile({ file, cwd: io.cwd, revision: from }, options);
  const newer = await compile({ file, cwd: io.cwd, revision: flags.one('to') }, options);
  // A file that only one side has was added or deleted. One that neither has is a slip.
  const absent = older.missing !== undefined && newer.missing !== undefined;
  const findings = findingsOfBoth(older.findings, absent ? required(newer) : newer.findings);
  const missing = older.missing ?? newer.missing;
  if (missing !== undefined && !findings.failed) {
    findings.add(
      'absent-file',
      undefined,
      `there is no file ${missing}, so that version counts as empty`,
      'If the file was moved, compare the two with --diff.',
    );
  }
  return both(older, newer, findings);
}

/** Compiles the rules and whatever the command line compares them with. */
export async function loadVersions(io: Io, flags: Flags): Promise<Versions> {
  flags.exclusive('diff', 'from', 'to');
  const from = flags.one('from');
  if (from !== undefined) return betweenRevisions(io, flags, from);
  if (flags.one('to') !== undefined) throw new UsageError('--to needs --from');
  const diff = flags.one('diff');
  if (diff === '-' && flags.file === '-')
    throw new UsageError('only one of the two versions can come from standard input');
  const options = compileOptions(flags);
  const newer = await compile(await inputFor(io, flags.file, diff === undefined ? undefined : 'new'), options);
  const older =
    diff === undefined
      ? { account: emptyAccount(newer.account.env), findings: [] }
      : await compile(await inputFor(io, diff, 'old'), options);
  return both(older, newer, findingsOfBoth(required(older), required(newer)));
}
