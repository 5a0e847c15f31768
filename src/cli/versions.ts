import {
  type Compiled,
  type CompileOptions,
  compile,
  findingsOfBoth,
  required,
  sameEnvironmentAs,
} from '../compile.js';
import { type Account, emptyAccount } from '../model/account.js';
import { blocksOldSide, Findings } from '../model/diagnostic.js';
import { INPUT_FORMATS } from '../readers/formats.js';
import type { Input } from '../source/input.js';
import { readAll } from '../source/workspace.js';
import { emptyPipeWarning, refuseEmptyPipe } from './empty-pipe.js';
import type { Flags } from './flags.js';
import { type Io, UsageError } from './io.js';

export interface Versions {
  /** The empty Account when there is nothing to compare with. */
  readonly older: Account;
  readonly newer: Account;
  readonly findings: Findings;
  /** Against a snapshot: the whole account that it shows. `older` has only what the rules speak for. */
  readonly shown?: () => Account;
}

export async function inputFor(io: Io, flags: Flags, file: string, difftool?: Input['difftool']): Promise<Input> {
  const common = { cwd: io.cwd, allowOutside: flags.toggle('allow-outside') };
  if (file !== '-') return { ...common, file, difftool };
  const stdin = io.stdin();
  if (!stdin) throw new UsageError('name a rules file, or pipe one in');
  return { ...common, file: '<stdin>', content: await readAll(stdin, '<stdin>') };
}

export function compileOptions(flags: Flags): CompileOptions {
  const vars = flags.all('var').map((pair): [string, string] => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined || value === undefined) throw new UsageError('--var takes NAME=VALUE');
    return [name, value];
  });
  return {
    env: flags.env,
    isEnvUnsaid: flags.statedEnv === undefined,
    vars: new Map(vars),
    inputFormat: flags.choice('input-format', INPUT_FORMATS),
    createObjects: flags.toggle('create-objects'),
  };
}

function both(older: Pick<Compiled, 'account'>, newer: Compiled, findings: Findings): Versions {
  // A project that is deleted has no default target, so the old version's holds.
  const env = newer.account.admins ? newer.account.env : older.account.env;
  return { older: older.account, newer: { ...newer.account, env }, findings };
}

async function betweenRevisions(io: Io, flags: Flags, from: string): Promise<Versions> {
  const { file } = flags;
  if (file === '-') throw new UsageError('--from needs the rules as a file in git');
  const options = compileOptions(flags);
  const { Moves } = await import('./moves.js');
  const moves = new Moves(await inputFor(io, flags, file), options);
  const [oldInput, newInput] = await moves.inBoth(from, flags.one('to'));
  const newer = await compile(newInput, options);
  const older = await compile(oldInput, sameEnvironmentAs(newer, options));
  // A file that only one side has was added or deleted. One that neither has is a slip.
  const absent = older.missing !== undefined && newer.missing !== undefined;
  const findings = findingsOfBoth(older.findings, absent ? required(newer) : newer.findings, flags.toggle('rollback'));
  findings.addAll(moves.findings.list);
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

/** An old version is read as the old side of a diff is: only a fault that hides its meaning stops it. */
async function atRevision(io: Io, flags: Flags, revision: string): Promise<Versions> {
  if (flags.file === '-') throw new UsageError('--at needs the rules as a file in git');
  const input = await inputFor(io, flags, flags.file);
  const options = compileOptions(flags);
  const { Moves } = await import('./moves.js');
  const compiled = await compile(await new Moves(input, options).inRevision(revision), options);
  const findings = new Findings();
  findings.addAll(
    required(compiled).filter((finding) => blocksOldSide(finding) || finding.code === 'unknown-environment'),
  );
  return { older: emptyAccount(compiled.account.env), newer: compiled.account, findings };
}

/** git sets one of these for any difftool. */
function isUnderDifftool({ env }: Io): boolean {
  return Boolean(env.GIT_DIFF_PATH_TOTAL || env.GIT_DIFFTOOL_DIRDIFF);
}

/** Compiles the rules and whatever the command line compares them with. */
export async function loadVersions(io: Io, flags: Flags, { forScript = false } = {}): Promise<Versions> {
  flags.exclusive('diff', 'from', 'to');
  flags.exclusive('at', 'diff', 'from', 'to');
  const at = flags.one('at');
  if (at !== undefined) return atRevision(io, flags, at);
  const from = flags.one('from');
  if (from !== undefined) return betweenRevisions(io, flags, from);
  if (flags.one('to') !== undefined) throw new UsageError('--to needs --from');
  const diff = flags.one('diff');
  if (diff === '-' && flags.file === '-')
    throw new UsageError('only one of the two versions can come from standard input');
  const options = compileOptions(flags);
  const copies =
    diff !== undefined && isUnderDifftool(io)
      ? await (await import('./difftool.js')).screen(io, flags, diff)
      : undefined;
  const newer = await compile(await inputFor(io, flags, flags.file, copies?.newer), options);
  // A teardown may be meant, so a script or a comparison only warns. Assertions would have nothing to test.
  const mayBeEmpty = (forScript || diff !== undefined) && flags.all('assertions').length === 0;
  if (!mayBeEmpty) refuseEmptyPipe(io, flags.file, newer);
  const older =
    diff === undefined
      ? { account: emptyAccount(newer.account.env), findings: [] }
      : await compile(await inputFor(io, flags, diff, copies?.older), sameEnvironmentAs(newer, options));
  const findings = findingsOfBoth(required(older), required(newer), flags.toggle('rollback'));
  // With no old version nothing is revoked, and every guard against that would pass.
  const aboutOlder = diff === undefined ? undefined : emptyPipeWarning(io, diff, older);
  if (aboutOlder) findings.addAll([aboutOlder]);
  return both(older, newer, findings);
}
