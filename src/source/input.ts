import { basename, dirname, join, resolve } from 'node:path';
import { type Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { decode, sourceFile } from './decode.js';
import { realPath, repositoryOf } from './repository.js';
import type { Tree } from './tree.js';
import { type Workspace, workTree } from './workspace.js';
import { parseYaml } from './yaml.js';

/** Where one version of the rules comes from. */
export interface Input {
  /** As the user wrote it. With `content`, it only names the input. */
  readonly file: string;
  readonly content?: string | Uint8Array;
  readonly revision?: string;
  readonly cwd: string;
  /** Set for a file that `git difftool` handed over: its path in the repository, when that is known. */
  readonly difftool?: { readonly path: string | undefined; readonly side: 'old' | 'new' };
}

export interface Opened {
  readonly path: string;
  readonly name: string;
  readonly workspace: Workspace;
  /** What it may read files from: the repository, or outside git the file's own folder. */
  readonly root: string;
}

/** How git names the missing side of an added or deleted file. */
export function isNullDevice(file: string): boolean {
  return file === '/dev/null' || file.toLowerCase() === 'nul';
}

export async function open(input: Input): Promise<Opened> {
  const cwd = realPath(input.cwd);
  const written = resolve(cwd, input.file);
  const path = join(realPath(dirname(written)), basename(written));
  const repository = repositoryOf(dirname(path));
  const root = repository ?? dirname(path);
  if (input.revision === undefined) {
    // The temporary copy's path would differ from run to run.
    const name = input.difftool ? `${input.difftool.path ?? basename(path)} (${input.difftool.side})` : input.file;
    return { path, name, root, workspace: workTree(cwd, root) };
  }
  if (!repository) {
    throw new Refusal(
      'git-failed',
      undefined,
      `${input.file} is not in a git repository`,
      'Compare two files with --diff instead.',
    );
  }
  const { gitRevision } = await import('./git.js');
  const workspace = await gitRevision(cwd, repository, input.revision);
  return { path, name: workspace.label(path), root, workspace };
}

async function readText(
  input: Input,
  { path, name, workspace }: Opened,
  findings: Findings,
): Promise<SourceFile | undefined> {
  if (typeof input.content === 'string') return sourceFile(name, input.content);
  if (isNullDevice(input.file)) return sourceFile(name, '');
  const bytes = input.content ?? (await workspace.read(path));
  if (!bytes) return undefined;
  if (input.content || !path.endsWith('.pkl') || bytes.length === 0) return decode(name, bytes, findings);
  const { evaluatePkl } = await import('./pkl.js');
  return sourceFile(`${name} (as JSON)`, await workspace.onDisk(path, (copy, root) => evaluatePkl(copy, root, name)));
}

/** Undefined when there is no such file. */
export async function readTree(input: Input, opened: Opened, findings: Findings): Promise<Tree | undefined> {
  const file = await readText(input, opened, findings);
  return file && parseYaml(file, findings);
}
