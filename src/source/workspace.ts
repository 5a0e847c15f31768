import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Refusal } from '../model/diagnostic.js';
import { enforce, type LIMITS } from '../model/limits.js';
import { listThroughLinks } from './links.js';
import { realPath } from './repository.js';
import { startOf } from './tree.js';

/** One consistent set of files: the work tree, or one git revision. Paths are absolute. */
export interface Workspace {
  /** Undefined when there is no such file. */
  read(path: string, limit?: keyof typeof LIMITS): Promise<Uint8Array | undefined>;
  isFolder(path: string): boolean;
  /** Whether there is a file or a folder. */
  has(path: string): boolean;
  /** The files under a folder, to `depth` levels. None when there is no such folder. */
  list(folder: string, depth: number): Promise<string[]>;
  /** Where the path leads once links are followed. */
  realPath(path: string): string;
  /** The file's name in diagnostics. */
  label(path: string): string;
  /** Gives a program that reads files itself a folder with this workspace's `.pkl` files, for the length of `use`. */
  onDisk<T>(path: string, use: (path: string, root: string) => Promise<T>): Promise<T>;
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** The system's reason without its code and call: `permission denied`. */
export function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message.trim();
}

export function unreadable(name: string, error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  return new Refusal('unreadable-file', undefined, `cannot read ${name}: ${reasonOf(error)}`, 'Check the path.');
}

/** Stops at the size limit, since a pipe or a device has no size to ask for. */
export async function readAll(
  stream: AsyncIterable<Uint8Array>,
  name: string,
  limit: keyof typeof LIMITS = 'bytes in one file',
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    enforce(limit, size, startOf({ name, text: '' }));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A plain file is read without a stream, whose modules take longer to load than a small file takes to compile. */
async function readFromDisk(
  path: string,
  name: string,
  limit: keyof typeof LIMITS = 'bytes in one file',
): Promise<Uint8Array> {
  const status = statSync(path);
  if (!status.isFile() || status.size === 0)
    return readAll(createReadStream(path, { highWaterMark: 1 << 20 }), name, limit);
  enforce(limit, status.size, startOf({ name, text: '' }));
  return readFileSync(path);
}

export function displayPath(path: string, cwd: string): string {
  const near = relative(cwd, path);
  return near.startsWith('..') ? path : near || '.';
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function listFolder(folder: string, depth: number, files: string[] = []): string[] {
  if (!isFolder(folder)) return files;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) files.push(path);
    else if (depth > 1 && entry.name !== '.git') listFolder(path, depth - 1, files);
  }
  return files;
}

export function workTree(cwd: string, root: string): Workspace {
  const label = (path: string): string => displayPath(path, cwd);
  return {
    label,
    async read(path, limit) {
      try {
        return await readFromDisk(path, label(path), limit);
      } catch (error) {
        if (!(error instanceof Refusal) && errorCode(error) === 'ENOENT') return undefined;
        throw unreadable(label(path), error);
      }
    },
    async list(folder, depth) {
      try {
        return listThroughLinks({ entries: listFolder, isFolder, realPath }, root, folder, depth);
      } catch (error) {
        throw new Refusal(
          'unreadable-file',
          undefined,
          `cannot list ${label(folder)}: ${reasonOf(error)}`,
          'Check the path.',
        );
      }
    },
    isFolder,
    has: existsSync,
    realPath,
    onDisk: (path, use) => use(path, root),
  };
}
