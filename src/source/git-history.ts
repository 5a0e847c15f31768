// Goes back through a repository along first parents. One log tells every commit's changes, so a commit that touches
// nothing of the rules costs no further call to git.

import { extname, join, relative, sep } from 'node:path';
import type { SimpleGit } from 'simple-git';
import { BlobStream } from './blob-stream.js';
import type { Blob } from './git.js';
import { asking, commitOf, listBlobs, NAME_A_REVISION, openGit } from './git.js';
import { linkTargets, workspaceOf } from './git-workspace.js';
import type { Input, Located } from './input.js';
import { locateInput } from './input.js';
import { displayPath, type Workspace } from './workspace.js';

export interface Commit {
  readonly id: string;
  /** When it was committed, in ISO 8601. */
  readonly date: string;
  readonly author: string;
  readonly subject: string;
  /** By absolute path: what the commit's first parent had there, where that differs. */
  readonly formerly: ReadonlyMap<string, Blob | undefined>;
}

// The user's settings must not change what is printed, or start another program.
const PLAIN_LOG = [
  'log',
  '--first-parent',
  '-m',
  '-z',
  '--no-show-signature',
  '--no-ext-diff',
  '--no-relative',
  '--no-color',
];
const RENAMES = ['--name-status', '-M30%'];
const CHANGE = /^\s*:(\d+) \d+ (\w+) \w+ [A-Z]$/;

function parseLog(log: string, root: string): Commit[] {
  const commits: Commit[] = [];
  const fields = log.split('\0');
  let formerly = new Map<string, Blob | undefined>();
  for (let index = 0; index < fields.length - 1; ) {
    const [, mode, blob = ''] = CHANGE.exec(fields[index] ?? '') ?? [];
    if (mode) {
      const isFile = mode.startsWith('10') || mode === '120000';
      formerly.set(join(root, fields[index + 1] ?? ''), isFile ? { id: blob, link: mode === '120000' } : undefined);
      index += 2;
    } else {
      const [id = '', date = '', author = '', subject = ''] = fields.slice(index, index + 4);
      formerly = new Map();
      commits.push({ id: id.trim(), date, author, subject, formerly });
      index += 4;
    }
  }
  return commits;
}

/** The path that a file or folder had before the renames in git's `--name-status` listing. */
function beforeRenames(listing: string, path: string, root: string): string | undefined {
  for (const [, from = '', to = ''] of listing.matchAll(/(?<=^|\0)R\d+\0([^\0]+)\0([^\0]+)/g)) {
    const [was, is] = [join(root, from), join(root, to)];
    if (is === path) return was;
    const inside = is.startsWith(path + sep) ? sep + relative(path, is) : undefined;
    if (inside && was.endsWith(inside)) return was.slice(0, -inside.length);
  }
  return undefined;
}

/** The files of one commit after another, from HEAD backwards. */
export class Past {
  /** The files that the latest workspace read, and the folders that it listed. */
  #used = new Set<string>();
  #recent = new Map<string, Promise<Buffer>>();
  #older = new Map<string, Promise<Buffer>>();
  #stream: BlobStream | undefined;

  private constructor(
    private readonly git: SimpleGit,
    private readonly place: Record<'cwd' | 'root', string>,
    private readonly blobs: Map<string, Blob>,
    private readonly targets: ReadonlyMap<string, string>,
    /** Newest first. */
    readonly commits: readonly Commit[],
    /** Where the rules are in the commit at hand. */
    public path: string,
    /** The oldest commit has a parent that this clone lacks. */
    readonly isCutShort: boolean,
  ) {}

  static async of(input: Input, since: string | undefined): Promise<Past> {
    return Past.between(locateInput(input, true), since, 'HEAD');
  }

  static async between({ cwd, root, path }: Located, since: string | undefined, tip: string): Promise<Past> {
    const git = openGit(root);
    const blobs = await listBlobs(git, root, tip);
    const last = await commitOf(git, tip);
    const range = since === undefined ? last : `${await commitOf(git, since)}..${last}`;
    const log = await asking('git cannot list the commits', NAME_A_REVISION, () =>
      git.raw([
        ...PLAIN_LOG,
        '--root',
        '--raw',
        '--no-renames',
        '--no-abbrev',
        '--format=%H%x00%cI%x00%an%x00%s',
        range,
        '--',
      ]),
    );
    const isShallow = (await git.raw(['rev-parse', '--is-shallow-repository'])).trim() === 'true';
    const commits = parseLog(log, root);
    const everyBlob = [...blobs.values(), ...commits.flatMap(({ formerly }) => [...formerly.values()])];
    const targets = await linkTargets(root, everyBlob);
    return new Past(git, { cwd, root }, blobs, targets, commits, path, isShallow && since === undefined);
  }

  #blobStream(): BlobStream {
    this.#stream ??= new BlobStream(this.place.root);
    return this.#stream;
  }

  /** Ends the git process that reading started. */
  close(): void {
    this.#stream?.close();
  }

  /** Most files are the same in the next commit, so those of the last one are kept. */
  #read(id: string): Promise<Buffer> {
    const bytes = this.#recent.get(id) ?? this.#older.get(id) ?? this.#blobStream().read(id);
    this.#recent.set(id, bytes);
    return bytes;
  }

  /** The files of the commit at hand. It notes what is asked of it, which `touchesRules` goes by. */
  workspace(revision: string): Workspace {
    const used = new Set([this.path]);
    this.#used = used;
    [this.#older, this.#recent] = [this.#recent, new Map()];
    return workspaceOf(
      { blobs: this.blobs, targets: this.targets, readBlob: (id) => this.#read(id) },
      { ...this.place, revision },
      (path) => used.add(path),
    );
  }

  touchesRules({ formerly }: Commit): boolean {
    const isUsed = (path: string): boolean =>
      this.#used.has(path) || [...this.#used].some((each) => path.startsWith(each + sep));
    return [...formerly.keys()].some((path) => isUsed(path) || (path.endsWith('.pkl') && this.path.endsWith('.pkl')));
  }

  #hasRules(): boolean {
    return this.blobs.has(this.path) || [...this.blobs.keys()].some((file) => file.startsWith(this.path + sep));
  }

  /**
   * Goes to the commit's first parent, and follows the rules if the commit moved them. If git sees no move, gives a file that
   * the commit deleted and that may have been the rules all the same.
   */
  async undo({ id, formerly }: Commit): Promise<string | undefined> {
    const deleted = [...formerly.keys()].filter((path) => !this.blobs.has(path));
    const addsHere = [...formerly].some(
      ([path, blob]) => !blob && (path === this.path || path.startsWith(this.path + sep)),
    );
    for (const [path, blob] of formerly) {
      if (blob) this.blobs.set(path, blob);
      else this.blobs.delete(path);
    }
    if (!addsHere || this.#hasRules()) return undefined;
    const listing = await asking(`git cannot tell what commit ${id} moved`, 'Fetch it and its parent whole.', () =>
      this.git.raw([...PLAIN_LOG, '-1', '--format=', ...RENAMES, id, '--']),
    );
    const former = beforeRenames(listing, this.path, this.place.root);
    this.path = former ?? this.path;
    const suspect = former
      ? undefined
      : deleted.find((path) => extname(path).replace('.yml', '.yaml') === extname(this.path).replace('.yml', '.yaml'));
    return suspect && displayPath(suspect, this.place.cwd);
  }
}

/** What `path` at `newer` was called at `older`, by git's comparison of just those two. Undefined is the work tree. */
export async function renamedFrom(
  { root, path }: Located,
  older: string,
  newer: string | undefined,
): Promise<string | undefined> {
  const git = openGit(root);
  const commits = [await commitOf(git, older), ...(newer === undefined ? [] : [await commitOf(git, newer)])];
  const listing = await asking('git cannot compare the revisions', 'Fetch them whole.', () =>
    git.raw(['diff', '-z', '--no-ext-diff', '--no-relative', '--no-color', ...RENAMES, ...commits, '--']),
  );
  return beforeRenames(listing, path, root);
}

/** What `path` at `tip` was called before the commits that `since` lacks. Undefined is the work tree. */
export async function formerPath(located: Located, since: string, tip: string | undefined): Promise<string> {
  const committed = tip === undefined ? await renamedFrom(located, 'HEAD', undefined) : undefined;
  const past = await Past.between({ ...located, path: committed ?? located.path }, since, tip ?? 'HEAD');
  for (const commit of past.commits) await past.undo(commit);
  return past.path;
}
