import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { type Findings, type Position, Refusal, type SourceFile } from '../model/diagnostic.js';
import { enforce, type LIMITS } from '../model/limits.js';
import { decode } from './decode.js';
import { inRealFolder } from './links.js';
import type { Scalar } from './tree.js';
import type { Workspace } from './workspace.js';

export interface FileAccess {
  readonly workspace: Workspace;
  /** What may be read from: the repository, or outside git the rules file's own folder. */
  readonly root: string;
  readonly allowOutside: boolean;
  /** Set when the rules are a copy with no revision: the command that works instead. */
  readonly insteadOfDifftool?: string;
}

export function refuseUnderDifftool({ insteadOfDifftool }: FileAccess, at: Position | undefined): void {
  if (insteadOfDifftool === undefined) return;
  const message = 'the rules name other files, and git difftool does not say which revision to read them from';
  throw new Refusal('difftool-includes', at, message, `Run this instead: ${insteadOfDifftool}`);
}

type Limit = keyof typeof LIMITS;

/** The limits on how many files there are, on the size of one, and on the size of all. */
const BUDGETS = {
  included: ['files', 'bytes in one file', 'bytes in included and member files'],
  definitions: ['definition files', 'bytes of definitions', 'bytes of definitions'],
} as const;

/** The other files that one version of the rules names, all from the same workspace as itself. */
export class Files {
  readonly #used = new Map<Limit, number>();

  constructor(
    private readonly access: FileAccess,
    private readonly findings: Findings,
  ) {}

  /** CI compiles files from pull requests, so a file must not be able to read whatever it likes. */
  #confine(path: string, at: Position): void {
    const { workspace, root, allowOutside } = this.access;
    refuseUnderDifftool(this.access, at);
    const inside = relative(root, workspace.realPath(path));
    const parts = inside.toLowerCase().split(sep);
    if (allowOutside || !(parts[0] === '..' || isAbsolute(inside) || parts.includes('.git'))) return;
    const message = `${workspace.label(path)} is outside the repository, or the folder, that holds the rules`;
    throw new Refusal('outside-file', at, message, 'Move it inside, or pass --allow-outside.');
  }

  pathOf(written: Scalar): string {
    if (written.text.includes('\0') || written.text.trim() === '')
      throw new Refusal('unreadable-file', written, 'this is not a path', 'Name a file.');
    return resolve(
      dirname(written.file.path ?? join(this.access.root, '-')),
      written.text.trim().replaceAll('\\', '/'),
    );
  }

  #use(limit: Limit, amount: number, at: Position): void {
    const used = (this.#used.get(limit) ?? 0) + amount;
    this.#used.set(limit, used);
    enforce(limit, used, at);
  }

  async read(path: string, at: Position, budget: keyof typeof BUDGETS = 'included'): Promise<SourceFile> {
    const [howMany, eachSize, wholeSize] = BUDGETS[budget];
    const { workspace } = this.access;
    this.#confine(path, at);
    this.#use(howMany, 1, at);
    const name = workspace.label(path);
    const bytes = await workspace.read(path, eachSize);
    if (!bytes)
      throw new Refusal(
        'unreadable-file',
        at,
        `there is no file ${name}`,
        'A path is relative to the file that names it.',
      );
    this.#use(wholeSize, bytes.length, at);
    return { ...decode(name, bytes, this.findings), path };
  }

  /** The files under `folder`, sorted, to `depth` levels. */
  async list(folder: string, at: Position, depth = Infinity): Promise<string[]> {
    this.#confine(folder, at);
    return (await this.access.workspace.list(folder, depth)).sort();
  }

  /** A linked folder can show a file under a second path, and show the `naming` file to itself. */
  #eachOnce(paths: readonly string[], naming: string | undefined): string[] {
    const placeOf = (path: string): string => inRealFolder(path, this.access.workspace.realPath);
    const byPlace = new Map<string, string>();
    for (const path of paths) {
      const place = placeOf(path);
      if (place === path || !byPlace.has(place)) byPlace.set(place, path);
    }
    if (naming !== undefined) byPlace.delete(placeOf(naming));
    return [...byPlace.values()].sort();
  }

  /** The one file, or for a glob all that match but the one that names it. */
  async matching(written: Scalar): Promise<string[]> {
    const path = this.pathOf(written);
    if (!/[*?[{]/.test(written.text)) return [path];
    enforce('wildcards in one glob', written.text.match(/\*+|[?[{(,]/g)?.length ?? 0, written);
    const { base, glob, matches } = (await import('./glob.js')).parseGlob(written.text.trim());
    const folder = resolve(dirname(written.file.path ?? path), base);
    const found = await this.list(folder, written, glob.includes('**') ? Infinity : glob.split('/').length);
    const matched = found.filter((file) => matches(relative(folder, file).replaceAll(sep, '/')));
    const paths = this.#eachOnce(matched, written.file.path);
    if (paths.length > 0) return paths;
    throw new Refusal(
      'unreadable-file',
      written,
      `no file matches ${written.text}`,
      'A glob is relative to the file that names it.',
    );
  }
}
