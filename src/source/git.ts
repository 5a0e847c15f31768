import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { type SimpleGit, simpleGit } from 'simple-git';
import { Refusal } from '../model/diagnostic.js';
import { enforce } from '../model/limits.js';
import { startOf } from './tree.js';
import { displayPath, reasonOf, type Workspace } from './workspace.js';

export interface Blob {
  readonly id: string;
  /** Undefined where git did not say. */
  readonly size?: number;
  readonly link: boolean;
}

const MOST_LINKS = 8;

// simple-git hides git's own variables unless they are named. These say where the user's settings are.
const SETTINGS = ['GIT_CONFIG_GLOBAL', 'GIT_CONFIG_SYSTEM', 'GIT_CONFIG_NOSYSTEM'];

export async function asking<T>(what: string, fix: string, ask: () => Promise<T>): Promise<T> {
  try {
    return await ask();
  } catch (error) {
    const reason = reasonOf(error)
      .split('\n')[0]
      ?.replace(/^(fatal|error): /i, '');
    throw new Refusal('git-failed', undefined, `${what}: ${reason}`, fix);
  }
}

export const NAME_A_REVISION = 'Name a commit, a branch or a tag. In a shallow clone, fetch it first.';

export function openGit(root: string): SimpleGit {
  // A partial clone would otherwise fetch what it lacks.
  const offline = { config: ['protocol.allow=never'], allowConfig: ['protocol.allow'] };
  return simpleGit(root, { ...offline, allowEnvironment: SETTINGS });
}

/** The id of the commit that the user means. */
export async function commitOf(git: SimpleGit, revision: string): Promise<string> {
  if (!/^[^-\s][^\p{Cc}]*$/u.test(revision))
    throw new Refusal('git-failed', undefined, `${JSON.stringify(revision)} is not a revision`, NAME_A_REVISION);
  return asking(`git cannot read the revision ${revision}`, NAME_A_REVISION, async () => {
    const id = (await git.raw(['rev-parse', '--verify', '--end-of-options', revision])).trim();
    // `REV:path` names a folder, whose files would be taken for the repository's.
    return (await git.raw(['rev-parse', '--verify', `${id}^{commit}`])).trim();
  });
}

/** By absolute path. */
export async function listBlobs(git: SimpleGit, root: string, revision: string): Promise<Map<string, Blob>> {
  const commit = await commitOf(git, revision);
  const listing = await asking(`git cannot read the revision ${revision}`, NAME_A_REVISION, () =>
    git.raw(['ls-tree', '-r', '-z', '-l', '--full-tree', commit]),
  );
  const blobs = new Map<string, Blob>();
  for (const [, mode, id = '', size = '', path = ''] of listing.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]+)\0/g)) {
    blobs.set(join(root, path), { id, size: Number(size), link: mode === '120000' });
  }
  return blobs;
}

export type BlobReader = (id: string) => Promise<Buffer>;

/** The files of one revision of the repository at `root`. */
export async function gitRevision(cwd: string, root: string, revision: string): Promise<Workspace> {
  const git = openGit(root);
  return workspaceOf(await listBlobs(git, root, revision), (id) => git.binaryCatFile(['blob', id]), {
    cwd,
    root,
    revision,
  });
}

/** `onUse` is told of each file that is read, and each folder that is listed. */
export function workspaceOf(
  blobs: ReadonlyMap<string, Blob>,
  readBlob: BlobReader,
  { cwd, root, revision }: Record<'cwd' | 'root' | 'revision', string>,
  onUse?: (path: string) => void,
): Workspace {
  const label = (path: string): string => `${revision}:${displayPath(path, cwd)}`;

  async function read(path: string, links = 0): Promise<Uint8Array | undefined> {
    onUse?.(path);
    const blob = blobs.get(path);
    if (!blob) return undefined;
    const start = startOf({ name: label(path), text: '' });
    enforce('bytes in one file', blob.size ?? 0, start);
    const bytes = await asking(`git cannot read ${label(path)}`, 'Fetch the revision whole.', () => readBlob(blob.id));
    enforce('bytes in one file', bytes.length, start);
    if (!blob.link) return bytes;
    const target = links < MOST_LINKS ? await read(resolve(dirname(path), bytes.toString()), links + 1) : undefined;
    if (target) return target;
    throw new Refusal(
      'unreadable-file',
      undefined,
      `${label(path)} is a link to no file of that revision`,
      'Name the file itself.',
    );
  }

  return {
    label,
    read: (path) => read(path),
    async list(folder, depth) {
      onUse?.(folder);
      return [...blobs.keys()].filter(
        (path) => path.startsWith(folder + sep) && relative(folder, path).split(sep).length <= depth,
      );
    },
    isFolder: (path) => !blobs.has(path) && [...blobs.keys()].some((file) => file.startsWith(path + sep)),
    // A link can lead only to another file of the revision.
    realPath: (path) => path,
    async onDisk(path, use) {
      const folder = await mkdtemp(join(tmpdir(), 'sfenv-'));
      const copyOf = (original: string): string => join(folder, original.slice(root.length));
      try {
        for (const file of blobs.keys()) {
          if (!file.endsWith('.pkl') || !file.startsWith(root)) continue;
          await mkdir(dirname(copyOf(file)), { recursive: true });
          await writeFile(copyOf(file), (await read(file)) ?? '');
        }
        return await use(copyOf(path), folder);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
  };
}

export async function setGitConfig(cwd: string, key: string, value: string, global: boolean): Promise<void> {
  await asking('git cannot save the setting', 'Run this inside a git repository, or add --global.', () =>
    simpleGit(cwd, { allowConfig: [key], allowEnvironment: SETTINGS }).addConfig(
      key,
      value,
      false,
      global ? 'global' : 'local',
    ),
  );
}
