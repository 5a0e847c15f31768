// Finds the rules in a revision that has them under another path. Taking them for absent would print a full script with
// no revokes, or drop everything.

import { extname } from 'node:path';
import { type CompileOptions, compile } from '../compile.js';
import { blocksOldSide, Findings, Refusal } from '../model/diagnostic.js';
import { folderInputOf, isFolderInput, isRulesIn, rootsOf } from '../readers/recognise.js';
import { formerPath, renamedFrom } from '../source/git-history.js';
import { DATA_FILE, View } from '../source/git-view.js';
import { gitRevision } from '../source/git-workspace.js';
import { type Input, type Located, locateInput, pathInRevision } from '../source/input.js';
import { displayPath, type Workspace, workTree } from '../source/workspace.js';

interface Version {
  /** Undefined for the work tree. */
  readonly revision: string | undefined;
  readonly workspace: Workspace;
  /** Where the rules are, or would be. */
  readonly path: string;
}

const COMPARE_BY_HAND = 'check out the other version (git worktree add), and compare the two with --diff';

const hasRules = ({ workspace, path }: Version): boolean => workspace.has(path);

/** The rules files and stacks of `sought` that are gone from `known`, or have become a part of the rules at `knownPath`. */
async function suspectsIn(sought: View, known: View, knownPath: string): Promise<string[]> {
  const suspects = new Set<string>();
  for (const path of sought.files) {
    if (!DATA_FILE.test(path) && extname(path) !== extname(knownPath)) continue;
    if (known.workspace.has(path) && !(await known.readersOf(path)).includes(knownPath)) continue;
    const folder = await folderInputOf(sought, path);
    if (folder !== undefined) {
      if (!(await isFolderInput(known, folder))) suspects.add(folder);
    } else if ((await isRulesIn(sought, path)) && (await rootsOf(sought, path)).length === 0) suspects.add(path);
  }
  return [...suspects];
}

export class Moves {
  /** Which moves were followed, and which were suspected. */
  readonly findings = new Findings();
  readonly #located: Located;

  constructor(
    private readonly input: Input,
    private readonly options: CompileOptions,
  ) {
    this.#located = locateInput(input, true);
  }

  /** The input as each of two versions has it. It may be named by its path in either, or in the work tree. */
  async inBoth(from: string, to: string | undefined): Promise<[older: Input, newer: Input]> {
    const [older, newer] = [await this.#version(from), await this.#version(to)];
    const known = [newer, older, await this.#version(undefined)].find(hasRules);
    return [await this.#inputIn(older, known), await this.#inputIn(newer, known)];
  }

  async inRevision(revision: string): Promise<Input> {
    const sought = await this.#version(revision);
    if (hasRules(sought)) return this.#inputIn(sought, undefined);
    return this.#inputIn(sought, [await this.#version(undefined), await this.#version('HEAD')].find(hasRules));
  }

  async #version(revision: string | undefined): Promise<Version> {
    const { cwd, root, path } = this.#located;
    if (revision === undefined) return { revision, workspace: workTree(cwd, root), path };
    const workspace = await gitRevision(cwd, root, revision);
    return { revision, workspace, path: pathInRevision(this.input, workspace) };
  }

  #viewOf({ revision }: Version): Promise<View> {
    return revision === undefined ? View.ofWorkTree(this.#located) : View.ofRevision(this.#located, revision);
  }

  #inputAt({ revision, workspace }: Version, path: string): Input {
    return { ...this.input, file: displayPath(path, this.#located.cwd), revision, workspace };
  }

  async #inputIn(sought: Version, known: Version | undefined): Promise<Input> {
    const { revision, workspace } = sought;
    const moved = known && !hasRules(sought) ? await this.#movedPath(sought, known) : undefined;
    if (moved === undefined) return { ...this.input, revision, workspace };
    const message = `there is no file ${workspace.label(sought.path)}, so that version is read from ${workspace.label(moved)}`;
    this.findings.add('moved-file', undefined, message, 'git sees a move. To compare other files, use --diff.');
    return this.#inputAt(sought, moved);
  }

  /** What the path was called where its version's history parts from the other's. */
  #originOf(path: string, own: Version, other: Version): Promise<string> {
    return formerPath({ ...this.#located, path }, other.revision ?? 'HEAD', own.revision);
  }

  /** The path that the rules of `known` have in `sought`. Undefined where they are simply absent. */
  async #movedPath(sought: Version, known: Version): Promise<string | undefined> {
    const [soughtView, knownView] = await Promise.all([this.#viewOf(sought), this.#viewOf(known)]);
    const path = known.workspace.realPath(known.path);
    const origin = await this.#originOf(path, known, sought);
    // A new stack that took one file from another stack is not that stack.
    if (sought.workspace.has(origin) && !(await isFolderInput(knownView, origin))) {
      await this.#refusePart(soughtView, origin);
      return origin;
    }

    const suspects = await suspectsIn(soughtView, knownView, known.path);
    if (suspects.length === 0) return undefined;
    for (const suspect of suspects) if ((await this.#originOf(suspect, sought, known)) === origin) return suspect;
    // A copy in one commit and a deletion in the next is a rename only from end to end.
    const renamed = sought.revision && (await renamedFrom({ ...this.#located, path }, sought.revision, known.revision));
    if (renamed && suspects.includes(renamed)) return renamed;
    for (const suspect of suspects) await this.#reportSuspect(suspect, sought, known);
    return undefined;
  }

  /** Compiled alone, an included file would lack its root's name templates. */
  async #refusePart(view: View, path: string): Promise<void> {
    const { label } = view.workspace;
    const [root] = await rootsOf(view, path);
    if (root === undefined) return;
    const message = `the rules were moved from ${label(path)}, which is a part of ${label(root)} and cannot be compiled alone`;
    throw new Refusal('unreadable-file', undefined, message, `To compare with that file, ${COMPARE_BY_HAND}.`);
  }

  /** Rules that declare nothing in common are most likely others, and then a script from or to nothing is right. */
  async #reportSuspect(suspect: string, sought: Version, known: Version): Promise<void> {
    const theirs = await compile(this.#inputAt(sought, suspect), this.options);
    const ours = await compile(this.#inputAt(known, known.path), this.options);
    const overlaps = [...theirs.account.objects.keys()].some((key) => ours.account.objects.has(key));
    const { label } = sought.workspace;
    const message = `there is no file ${label(sought.path)} and git sees no move, but ${label(suspect)} may be the same rules`;
    const fix = `If you have just moved them, "git add" both paths. Or ${COMPARE_BY_HAND}. For rules that are new or deleted, compare with /dev/null.`;
    if (overlaps || theirs.findings.some(blocksOldSide)) throw new Refusal('unreadable-file', undefined, message, fix);
    this.findings.add('maybe-moved', undefined, message, fix);
  }
}
