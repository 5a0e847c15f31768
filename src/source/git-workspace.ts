import { mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { Refusal } from '../model/diagnostic.js';
import { enforce, type LIMITS } from '../model/limits.js';
import { BlobStream } from './blob-stream.js';
import { asking, type Blob, listBlobs, openGit } from './git.js';
import { followLinks, inRealFolder, isWithin, listThroughLinks } from './links.js';
import { startOf } from './tree.js';
import { displayPath, type Workspace } from './workspace.js';

export interface Contents {
  /** By absolute path. */
  readonly blobs: ReadonlyMap<string, Blob>;
  /** What each link says, by its blob's id. */
  readonly targets: ReadonlyMap<string, string>;
  readBlob(id: string): Promise<Buffer>;
}

type Place = Record<'cwd' | 'root' | 'revision', string>;

/** One that this clone lacks is left out, and is an error only if the rules go through it. */
export async function linkTargets(root: string, blobs: Iterable<Blob | undefined>): Promise<Map<string, string>> {
  const ids = new Set([...blobs].flatMap((blob) => (blob?.link ? [blob.id] : [])));
  const targets = new Map<string, string>();
  if (ids.size === 0) return targets;
  const stream = new BlobStream(root);
  await Promise.allSettled([...ids].map(async (id) => targets.set(id, (await stream.read(id)).toString())));
  stream.close();
  return targets;
}

export async function workspaceOfBlobs(blobs: ReadonlyMap<string, Blob>, place: Place): Promise<Workspace> {
  const git = openGit(place.root);
  const targets = await linkTargets(place.root, blobs.values());
  return workspaceOf({ blobs, targets, readBlob: (id) => git.binaryCatFile(['blob', id]) }, place);
}

/** The files of one revision of the repository at `root`. */
export async function gitRevision(cwd: string, root: string, revision: string): Promise<Workspace> {
  return workspaceOfBlobs(await listBlobs(openGit(root), root, revision), { cwd, root, revision });
}

/** `onUse` is told of each file that is read, each link that is followed, and each folder that is listed. */
export function workspaceOf(
  { blobs, targets, readBlob }: Contents,
  { cwd, root, revision }: Place,
  onUse?: (path: string) => void,
): Workspace {
  const label = (path: string): string => `${revision}:${displayPath(path, cwd)}`;

  function targetOf(path: string): string | undefined {
    const blob = blobs.get(path);
    if (!blob?.link) return undefined;
    onUse?.(path);
    const target = targets.get(blob.id);
    if (target !== undefined) return target;
    throw new Refusal('git-failed', undefined, `git cannot read the link ${label(path)}`, 'Fetch the revision whole.');
  }

  const realPath = (path: string): string => followLinks(path, targetOf);

  function isFolder(path: string): boolean {
    const real = realPath(path);
    return !blobs.has(real) && [...blobs.keys()].some((file) => file.startsWith(real + sep));
  }

  function entries(folder: string, depth: number): string[] {
    onUse?.(folder);
    return [...blobs.keys()].filter(
      (path) => path.startsWith(folder + sep) && relative(folder, path).split(sep).length <= depth,
    );
  }

  async function read(path: string, limit: keyof typeof LIMITS = 'bytes in one file'): Promise<Uint8Array | undefined> {
    const real = realPath(path);
    onUse?.(path);
    onUse?.(real);
    const blob = blobs.get(real);
    if (!blob || blob.link) {
      const leavesRepository = isWithin(root, path) && !isWithin(root, real);
      if (!leavesRepository && !blobs.has(inRealFolder(path, realPath))) return undefined;
      const message = `${label(path)} is a link to no file of that revision`;
      throw new Refusal('unreadable-file', undefined, message, 'Name the file itself.');
    }
    const start = startOf({ name: label(path), text: '' });
    enforce(limit, blob.size ?? 0, start);
    const bytes = await asking(`git cannot read ${label(path)}`, 'Fetch the revision whole.', () => readBlob(blob.id));
    enforce(limit, bytes.length, start);
    return bytes;
  }

  async function copyModules(copyOf: (original: string) => string): Promise<void> {
    for (const [file, { link, id }] of blobs) {
      if (!isWithin(root, file)) continue;
      const isLinkedFolder = link && targets.has(id) && isFolder(file) && isWithin(root, realPath(file));
      if (!isLinkedFolder && !file.endsWith('.pkl')) continue;
      await mkdir(dirname(copyOf(file)), { recursive: true });
      if (isLinkedFolder) await symlink(copyOf(realPath(file)), copyOf(file), 'junction');
      else await writeFile(copyOf(file), (await read(file)) ?? '');
    }
  }

  return {
    label,
    read,
    list: async (folder, depth) => listThroughLinks({ entries, isFolder, realPath }, root, folder, depth),
    isFolder,
    has: (path) => blobs.has(inRealFolder(path, realPath)) || isFolder(path),
    realPath,
    async onDisk(path, use) {
      const folder = await mkdtemp(join(tmpdir(), 'sfenv-'));
      const copyOf = (original: string): string => join(folder, relative(root, original));
      try {
        await copyModules(copyOf);
        return await use(copyOf(path), folder);
      } finally {
        await rm(folder, { recursive: true, force: true });
      }
    },
  };
}
