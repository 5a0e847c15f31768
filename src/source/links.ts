// Symbolic links, followed in the same way in the work tree and inside a commit.

import { basename, dirname, isAbsolute, join, parse, relative, sep } from 'node:path';

const MOST_LINKS = 40;

/** Whether `path` is `folder` or lies under it. */
export function isWithin(folder: string, path: string): boolean {
  const inside = relative(folder, path);
  return inside.split(sep)[0] !== '..' && !isAbsolute(inside);
}

/** Where a path leads, given what each link says. A circle of links is left as it is written. */
export function followLinks(path: string, targetOf: (path: string) => string | undefined): string {
  let reached = parse(path).root;
  const ahead = path.slice(reached.length).split(sep);
  let links = 0;
  for (let part = ahead.shift(); part !== undefined; part = ahead.shift()) {
    const target = targetOf(join(reached, part));
    if (target === undefined) {
      reached = join(reached, part);
      continue;
    }
    if (++links > MOST_LINKS) return path;
    if (isAbsolute(target)) reached = parse(target).root;
    ahead.unshift(...target.split('/'));
  }
  return reached;
}

/** The path with links followed in its folders, but not in its last part. */
export function inRealFolder(path: string, realPath: (path: string) => string): string {
  return join(realPath(dirname(path)), basename(path));
}

export interface Folders {
  /** The files and links under a folder that is no link, without entering any link. */
  entries(folder: string, depth: number): string[];
  isFolder(path: string): boolean;
  realPath(path: string): string;
}

/**
 * The files under `folder`, and under the folders that links there lead to inside `root`. Each of those is entered once, so
 * that links in a circle end.
 */
export function listThroughLinks(folders: Folders, root: string, folder: string, depth: number): string[] {
  const files: string[] = [];
  const entered = new Set([folders.realPath(folder)]);
  const waiting = [{ folder, depth }];
  for (const next of waiting) {
    const real = folders.realPath(next.folder);
    for (const entry of folders.entries(real, next.depth).sort()) {
      const inside = relative(real, entry);
      const path = join(next.folder, inside);
      files.push(path);
      const depthLeft = next.depth - inside.split(sep).length;
      if (depthLeft < 1 || !folders.isFolder(entry)) continue;
      const target = folders.realPath(entry);
      if (entered.has(target) || !isWithin(root, target) || isWithin(target, entry)) continue;
      entered.add(target);
      waiting.push({ folder: path, depth: depthLeft });
    }
  }
  return files;
}
