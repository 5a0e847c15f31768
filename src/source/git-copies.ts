// git gives a difftool two copies, one path and no revision. This finds the places that a copy may have come from.

import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, readlink } from 'node:fs/promises';
import { basename, isAbsolute, join, resolve } from 'node:path';
import type { SourceFile } from '../model/diagnostic.js';
import { LIMITS } from '../model/limits.js';
import { asking, openGit } from './git.js';
import { type Repository, View } from './git-view.js';
import { isNullDevice } from './input.js';
import { roughText, unlessRefused } from './rough-text.js';
import { unreadable } from './workspace.js';

const MOST_COMMITS = 10;
const SHA1_LENGTH = 40;
const CHANGE = /(?<=^|\0|\n)(?:@(\w+)|:\d+ \d+ (\w+) (\w+) [A-Z]\0([^\0]+))/g;

/** One side of a changed file. */
export interface Copy {
  /** As git gave it: a temporary file, a path in the work tree, or the null device. */
  readonly file: string;
  /** Absolute: what git calls the file. For a renamed one, that is the old path on both sides. */
  readonly path: string;
  /** For a link whose copy has more than its target's name: that name, which is what git stores. */
  readonly target?: string;
}

export interface Sighting {
  readonly view: View;
  readonly path: string;
}

/** Named by the file that it is a copy of. Of one that is too large to compile, the start is enough to tell what it is. */
export async function textOfCopy(cwd: string, { file, path }: Copy): Promise<SourceFile | undefined> {
  if (isNullDevice(file)) return undefined;
  try {
    const chunks = await createReadStream(resolve(cwd, file), { end: LIMITS['bytes in one file'] }).toArray();
    const bytes = Buffer.concat(chunks);
    return await roughText(path, bytes.length > LIMITS['bytes in one file'] ? bytes.subarray(0, 1 << 16) : bytes);
  } catch (error) {
    throw unreadable(file, error);
  }
}

/** git hands over the work tree's own files as they are, but for a link it writes the target's name to a file. */
async function isCopyOfLink({ file, path, target }: Copy): Promise<boolean> {
  const present = await readlink(path).catch(() => undefined);
  return present !== undefined && present === (target ?? (await readFile(file, 'utf8')));
}

/** git's id for a text, by the hash function that gave `otherId`. */
function blobId(text: string, otherId: string): string {
  const hash = createHash(otherId.length === SHA1_LENGTH ? 'sha1' : 'sha256');
  return hash.update(`blob ${Buffer.byteLength(text)}\0${text}`).digest('hex');
}

/** The work tree, the index and HEAD, and the way to earlier commits. */
export class Checkout {
  /** Set once a commit or the index could not be searched, as in a partial clone. */
  isIncomplete = false;
  readonly #commits = new Map<string, Promise<View>>();
  readonly #ids = new Map<string, Promise<string>>();

  private constructor(
    private readonly repository: Repository,
    readonly workTree: View,
    readonly index: View,
    /** Undefined before the first commit. */
    readonly head: View | undefined,
  ) {}

  static async of(repository: Repository): Promise<Checkout> {
    const [workTree, index, head] = await Promise.all([
      View.ofWorkTree(repository),
      View.ofIndex(repository),
      unlessRefused(() => View.ofRevision(repository, 'HEAD')),
    ]);
    return new Checkout(repository, workTree, index, head);
  }

  get views(): View[] {
    return [this.workTree, this.index, ...(this.head ? [this.head] : [])];
  }

  /** Undefined where git lacks what `search` needs. That must not stop the files which the clone does have. */
  async ifPresent<T>(search: () => Promise<T>): Promise<T | undefined> {
    const found = await unlessRefused(search);
    if (found === undefined) this.isIncomplete = true;
    return found;
  }

  #ask(args: string[]): Promise<string> {
    return asking('git cannot tell where the file comes from', 'Use --from and --to instead.', () =>
      openGit(this.repository.root).raw(args),
    );
  }

  /** The id that git has for this content, once line ends are as it stores them. */
  async #idOf({ file, path, target }: Copy): Promise<string> {
    const onDisk = resolve(this.repository.cwd, file);
    const id = this.#ids.get(onDisk) ?? this.#ask(['hash-object', `--path=${path}`, '--', onDisk]);
    this.#ids.set(onDisk, id);
    const ofFile = (await id).trim();
    return target === undefined ? ofFile : blobId(target, ofFile);
  }

  /** `git difftool -d` writes a link as its target's name and a line end, so a copy of one line may be a link. */
  async withLinkTarget(copy: Copy): Promise<Copy> {
    if (!isAbsolute(copy.file)) return copy;
    const [, target] = /^(.+)\n$/.exec((await textOfCopy(this.repository.cwd, copy))?.text ?? '') ?? [];
    if (target === undefined) return copy;
    const link = { ...copy, target };
    if (await isCopyOfLink(link)) return link;
    const sightings = await this.sightingsOf(link, { ...copy, file: '/dev/null' });
    return sightings.some(({ view, path }) => view.blobs.get(path)?.link) ? link : copy;
  }

  /** Whether the view has just what the copy has, at its path. For the null device, whether it has nothing there. */
  async holds(view: View | undefined, copy: Copy): Promise<boolean> {
    const isThere = view?.workspace.has(copy.path) ?? false;
    if (isNullDevice(copy.file)) return !isThere;
    if (view === this.workTree) return !isAbsolute(copy.file) || isCopyOfLink(copy);
    return view?.blobs.get(copy.path)?.id === (await this.#idOf(copy));
  }

  /** The commits that first and last had this content under this name, and the branches that grew from the first. */
  async #commitsWith(id: string, name: string): Promise<string[]> {
    const anywhere = `:(glob)**/${name.replace(/[\\*?[]/g, '\\$&')}`;
    const log = await this.#ask([
      ...['log', '--all', '--reflog', '--full-history', '-m', '--root', '-z', '--raw', '--no-abbrev', '--no-renames'],
      ...['--no-follow', '--no-show-signature', '--no-color', '--format=@%H', `--find-object=${id}`, '--', anywhere],
    ]);
    const [first, last] = [new Set<string>(), new Set<string>()];
    let commit = '';
    for (const [, header, before, after] of log.matchAll(CHANGE)) {
      commit = header ?? commit;
      if (after === id) first.add(commit);
      if (before === id) last.add(`${commit}^`);
    }
    const starts = [...first].slice(0, MOST_COMMITS);
    if (starts.length === 0) return [];
    const tips = await this.#ask([
      ...['for-each-ref', '--sort=-committerdate', `--count=${MOST_COMMITS}`, '--format=%(objectname)'],
      ...starts.map((start) => `--contains=${start}`),
    ]);
    return [...new Set([...starts, ...[...last].slice(0, MOST_COMMITS), ...tips.split('\n').filter(Boolean)])];
  }

  #viewOf(commit: string): Promise<View> {
    const view = this.#commits.get(commit) ?? View.ofRevision(this.repository, commit);
    this.#commits.set(commit, view);
    return view;
  }

  /** Where the copy's content is to be found: at its own path if anywhere, and else under its name, as after a move. */
  async sightingsOf(copy: Copy, other: Copy): Promise<Sighting[]> {
    if (isNullDevice(copy.file)) return [];
    if (!isAbsolute(copy.file)) return [{ view: this.workTree, path: join(this.repository.cwd, copy.file) }];
    const [id, name] = [await this.#idOf(copy), basename(copy.file)];
    const seenIn = (view: View): Sighting[] =>
      view.files
        .filter((path) => view.blobs.get(path)?.id === id && basename(path) === name)
        .map((path) => ({ view, path }));
    // After a move with no edit, the old path has had this content too, and says nothing of the new one.
    const isOnlyMoved = !isNullDevice(other.file) && id === (await this.#idOf(other));
    const atOwnPath = (all: Sighting[]): Sighting[] => all.filter(({ path }) => path === copy.path && !isOnlyMoved);

    const current = this.views.flatMap(seenIn);
    if (atOwnPath(current).length > 0) return atOwnPath(current);
    const commits = (await this.ifPresent(() => this.#commitsWith(id, name))) ?? [];
    const views = await Promise.all(commits.map((commit) => this.ifPresent(() => this.#viewOf(commit))));
    const all = [...current, ...views.flatMap((view) => (view ? seenIn(view) : []))];
    return atOwnPath(all).length > 0 ? atOwnPath(all) : all;
  }
}
