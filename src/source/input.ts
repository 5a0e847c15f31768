import { basename, dirname, join, resolve } from 'node:path';
import { type Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { decode, sourceFile } from './decode.js';
import { type FileAccess, refuseUnderDifftool } from './files.js';
import { realPath, repositoryOf } from './repository.js';
import { type Workspace, workTree } from './workspace.js';

/** Where one version of the rules comes from. */
export interface Input {
  /** As the user wrote it. With `content`, it only names the input. */
  readonly file: string;
  readonly content?: string | Uint8Array;
  readonly revision?: string;
  /** The files of `revision`, where the caller has them already. */
  readonly workspace?: Workspace;
  readonly cwd: string;
  readonly allowOutside?: boolean;
  /** Set for a file that `git difftool` handed over: its name in diagnostics, and the command that needs no copy. */
  readonly difftool?: { readonly name: string; readonly instead: string };
}

export interface Opened extends FileAccess {
  readonly path: string;
  readonly name: string;
}

const PKL_IMPORT = /\b(import\*?|amends|extends|read[?*]?)\s*\(?\s*#*"(?!pkl:)/;

/** How git names the missing side of an added or deleted file. */
export function isNullDevice(file: string): boolean {
  return file === '/dev/null' || file.toLowerCase() === 'nul';
}

/** The input's absolute path, and the repository that holds it. With `needsGit`, there must be one. */
export function locateInput(input: Input, needsGit: boolean): { cwd: string; path: string; root: string } {
  const cwd = realPath(input.cwd);
  const written = resolve(cwd, input.file);
  const path = join(realPath(dirname(written)), basename(written));
  // The input may be a folder, and that may be the repository itself.
  const repository = repositoryOf(path);
  if (needsGit && !repository)
    throw new Refusal(
      'git-failed',
      undefined,
      `${input.file} is not in a git repository`,
      'Compare two files with --diff instead.',
    );
  return { cwd, path, root: repository ?? dirname(path) };
}

export async function open(input: Input): Promise<Opened> {
  const { revision, difftool } = input;
  const { cwd, path, root } = locateInput(input, revision !== undefined);
  const workspace =
    input.workspace ??
    (revision === undefined ? workTree(cwd, root) : await (await import('./git.js')).gitRevision(cwd, root, revision));
  const name = revision === undefined ? (difftool?.name ?? input.file) : workspace.label(path);
  const access = { workspace, root, allowOutside: input.allowOutside ?? false, insteadOfDifftool: difftool?.instead };
  return { ...access, path, name };
}

async function readText(input: Input, opened: Opened, findings: Findings): Promise<SourceFile | undefined> {
  const { path, name, workspace, allowOutside } = opened;
  if (typeof input.content === 'string') return sourceFile(name, input.content);
  if (isNullDevice(input.file)) return sourceFile(name, '');
  const bytes = input.content ?? (await workspace.read(path));
  if (!bytes) return undefined;
  const file = decode(name, bytes, findings);
  if (input.content || !path.endsWith('.pkl') || bytes.length === 0) return file;
  const imports = PKL_IMPORT.exec(file.text);
  if (imports) refuseUnderDifftool(opened, { file, offset: imports.index });
  const { evaluatePkl } = await import('./pkl.js');
  return sourceFile(
    `${name} (as JSON)`,
    await workspace.onDisk(path, (copy, root) => evaluatePkl(copy, allowOutside ? undefined : root, name)),
  );
}

/** Undefined when there is no such file. */
export async function readInput(input: Input, opened: Opened, findings: Findings): Promise<SourceFile | undefined> {
  const file = await readText(input, opened, findings);
  return file && { ...file, path: opened.path };
}
