import { join } from 'node:path';
import { Findings, type SourceFile } from '../model/diagnostic.js';
import { Files } from './files.js';
import { asking, type Blob, commitOf, listBlobs, openGit } from './git.js';
import { workspaceOfBlobs } from './git-workspace.js';
import { isWithin } from './links.js';
import { referencesIn } from './references.js';
import { roughText, unlessRefused } from './rough-text.js';
import { scalar, startOf } from './tree.js';
import { type Workspace, workTree } from './workspace.js';

export type Repository = Readonly<Record<'cwd' | 'root', string>>;

export const DATA_FILE = /\.(ya?ml|json|pkl)$/i;
const DATA_FILES = ['yaml', 'yml', 'json'].map((extension) => `:(icase)*.${extension}`);

/** Arguments of `git grep` that between them list every file which may name another. */
const SEARCHES = [
  { options: ['-l', '-I', '-e', '!include', '-e', '^(groups|definitions):'], paths: [] },
  { options: ['-l', '-a', '-e', '!include', '-e', `(file|definitions)["']? *:`], paths: DATA_FILES },
  // In UTF-16 no two letters are next to each other, so the searches above are blind to it.
  { options: ['-L', '-a', '-e', '[a-z][a-z]'], paths: DATA_FILES },
];

function ask(root: string, args: string[]): Promise<string> {
  return asking('git cannot search the repository', 'Check that "git status" works here.', () =>
    openGit(root).raw(args),
  );
}

async function stagedBlobs(root: string): Promise<Map<string, Blob>> {
  const listing = await ask(root, ['ls-files', '-z', '--stage']);
  const blobs = new Map<string, Blob>();
  for (const [, mode, id = '', path = ''] of listing.matchAll(/(\d+) (\w+) \d\t([^\0]+)\0/g))
    blobs.set(join(root, path), { id, link: mode === '120000' });
  return blobs;
}

/** All the files of the work tree, the index or one commit, and which of them name which. */
export class View {
  readonly #texts = new Map<string, SourceFile | undefined>();
  #references: Promise<Map<string, string[]>> | undefined;

  private constructor(
    readonly root: string,
    readonly workspace: Workspace,
    readonly files: readonly string[],
    /** Empty for the work tree. */
    readonly blobs: ReadonlyMap<string, Blob>,
    /** What tells `git grep` to search here. */
    private readonly scope: string,
  ) {}

  /** With the files that git does not track yet, but not those that it ignores. */
  static async ofWorkTree({ cwd, root }: Repository): Promise<View> {
    const listing = await ask(root, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
    const workspace = workTree(cwd, root);
    const paths = new Set(listing.split('\0').flatMap((path) => (path ? [join(root, path)] : [])));
    return new View(root, workspace, [...paths].filter(workspace.has), new Map(), '--untracked');
  }

  static async ofIndex({ cwd, root }: Repository): Promise<View> {
    const blobs = await stagedBlobs(root);
    const workspace = await workspaceOfBlobs(blobs, { cwd, root, revision: '' });
    return new View(root, workspace, [...blobs.keys()], blobs, '--cached');
  }

  static async ofRevision({ cwd, root }: Repository, revision: string): Promise<View> {
    const git = openGit(root);
    const commit = await commitOf(git, revision);
    const blobs = await listBlobs(git, root, commit);
    const workspace = await workspaceOfBlobs(blobs, { cwd, root, revision });
    return new View(root, workspace, [...blobs.keys()], blobs, commit);
  }

  /** Undefined where there is no file that sfenv could read. */
  async text(path: string): Promise<SourceFile | undefined> {
    if (!this.#texts.has(path)) {
      const bytes = await unlessRefused(() => this.workspace.read(path));
      this.#texts.set(path, bytes && (await roughText(path, bytes)));
    }
    return this.#texts.get(path);
  }

  async #mayNameOthers(): Promise<Set<string>> {
    const grep = ['grep', '-z', '-i', '-E', '--no-color', '--no-recurse-submodules'];
    const listings = await Promise.all(
      SEARCHES.map(({ options, paths }) => ask(this.root, [...grep, ...options, this.scope, '--', ...paths])),
    );
    const found = listings.flatMap((listing) => listing.split('\0').filter(Boolean));
    // git does not search behind a link.
    const isLink = (path: string): boolean => this.workspace.realPath(path) !== path;
    const unsearched = this.files.filter((path) => path.endsWith('.pkl') || (DATA_FILE.test(path) && isLink(path)));
    return new Set([...found.map((path) => join(this.root, path.replace(`${this.scope}:`, ''))), ...unsearched]);
  }

  /** Each as it is written, and where its links lead. */
  async #namedBy(path: string): Promise<string[]> {
    const file = await this.text(path);
    if (!file) return [];
    const { workspace, root } = this;
    const files = new Files({ workspace, root, allowOutside: false }, new Findings());
    const named: string[] = [];
    for (const reference of await referencesIn(file)) {
      const paths = (await unlessRefused(() => files.matching(scalar(reference, startOf(file))))) ?? [];
      for (const each of paths) named.push(each, workspace.realPath(each));
    }
    return named;
  }

  async #findReferences(): Promise<Map<string, string[]>> {
    const references = new Map<string, string[]>();
    for (const path of await this.#mayNameOthers()) references.set(path, await this.#namedBy(path));
    return references;
  }

  /** The files that include or read `path`, directly or through others. It may be a link or a submodule on their way. */
  async readersOf(path: string): Promise<string[]> {
    this.#references ??= this.#findReferences();
    const references = await this.#references;
    const reached = new Set([path]);
    for (const target of reached)
      for (const [reader, named] of references)
        if (named.some((each) => each.startsWith(target) && isWithin(target, each))) reached.add(reader);
    reached.delete(path);
    return [...reached].sort();
  }
}
