import { basename, dirname, join, resolve } from 'node:path';
import { type Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { decode, sourceFile } from './decode.js';
import { type FileAccess, refuseUnderDifftool } from './files.js';
import { inRealFolder, isWithin } from './links.js';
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

export type Located = Readonly<Record<'cwd' | 'path' | 'root', string>>;

const PKL_IMPORT = /\b(import\*?|amends|extends|read[?*]?)\s*\(?\s*#*"(?!pkl:)/;

/** How git names the missing side of an added or deleted file. */
export function isNullDevice(file: string): boolean {
  return file === '/dev/null' || file.toLowerCase() === 'nul';
}

/** The input's absolute path, and the repository that holds it. With `needsGit`, there must be one. */
export function locateInput(input: Input, needsGit: boolean): Located {
  const cwd = realPath(input.cwd);
  const written = resolve(cwd, input.file);
  const named = inRealFolder(written, realPath);
  // A link from outside may lead into a repository.
  const path = needsGit && !repositoryOf(named) ? realPath(named) : named;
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

/** The path with links followed only until it enters the repository. Those inside may differ in each revision. */
function asWrittenWithin(root: string, path: string): string {
  if (dirname(path) === path) return path;
  const folder = asWrittenWithin(root, dirname(path));
  const reached = join(folder, basename(path));
  return isWithin(root, folder) ? reached : realPath(reached);
}

/** Where the input is in one revision: by that revision's own links, or by the work tree's where it has none. */
export function pathInRevision(input: Input, workspace: Workspace): string {
  const { cwd, root, path } = locateInput(input, true);
  const written = asWrittenWithin(root, resolve(cwd, input.file));
  const byOwnLinks = inRealFolder(written, workspace.realPath);
  if (byOwnLinks !== written) return byOwnLinks;
  const candidates = [written, path, realPath(path)].filter((each) => isWithin(root, each));
  return candidates.find((each) => workspace.has(each)) ?? path;
}

async function workspaceFor({ workspace, revision }: Input, cwd: string, root: string): Promise<Workspace> {
  if (workspace) return workspace;
  if (revision === undefined) return workTree(cwd, root);
  return (await import('./git-workspace.js')).gitRevision(cwd, root, revision);
}

export async function open(input: Input): Promise<Opened> {
  const { revision, difftool } = input;
  const { cwd, path: onDisk, root } = locateInput(input, revision !== undefined);
  const workspace = await workspaceFor(input, cwd, root);
  const path = revision === undefined ? onDisk : pathInRevision(input, workspace);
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
