// Decides what to do with a file that `git difftool` hands over: compile it, pass over it, or name the rules that it is
// a part of.

import { basename, isAbsolute, join, relative, resolve } from 'node:path';
import { DEFAULT_ENV } from '../compile.js';
import { Refusal } from '../model/diagnostic.js';
import { holdsOnlyAssertions, isProject, looksLikeRules, rootsBehindLink, rootsOf } from '../readers/recognise.js';
import { Checkout, type Copy, type Sighting, textOfCopy } from '../source/git-copies.js';
import { type Input, isNullDevice } from '../source/input.js';
import { realPath, repositoryOf } from '../source/repository.js';
import { workTree } from '../source/workspace.js';
import type { Flags } from './flags.js';
import { type Io, say } from './io.js';
import { PassedOver } from './passed-over.js';
import { shellWord } from './shell.js';

type Change = readonly [older: Copy, newer: Copy];

interface Session {
  readonly cwd: string;
  /** Undefined outside a repository, as with `--no-index`. */
  readonly checkout: Checkout | undefined;
  readonly env: string | undefined;
  /** A path as the user would write it. git runs a difftool at the top of the repository, wherever they are. */
  shown(path: string): string;
}

type Verdict =
  | { readonly is: 'foreign' | 'assertions' }
  | { readonly is: 'rules' | 'link' | 'part'; readonly roots: readonly string[] };

async function startSession(io: Io, flags: Flags): Promise<Session> {
  const cwd = realPath(io.cwd);
  const root = repositoryOf(cwd);
  const usersFolder = join(cwd, io.env.GIT_PREFIX ?? '');
  const checkout = root === undefined ? undefined : await Checkout.of({ cwd, root });
  return { cwd, checkout, env: flags.statedEnv, shown: (path) => relative(usersFolder, path) || '.' };
}

async function rootsAmong(sightings: readonly Sighting[], { checkout }: Session, find = rootsOf): Promise<string[]> {
  const search = ({ view, path }: Sighting): Promise<string[] | undefined> =>
    checkout && view !== checkout.workTree ? checkout.ifPresent(() => find(view, path)) : find(view, path);
  const roots = await Promise.all(sightings.map(search));
  return [...new Set(roots.flatMap((each) => each ?? []))];
}

/** A root that was moved has two names, of which `--from` needs only today's. */
function preferPresent(paths: readonly string[], { checkout }: Session): readonly string[] {
  const present = paths.filter((path) => checkout?.workTree.workspace.has(path));
  return present.length > 0 ? present : paths;
}

/** The copy of a link holds only its target's name, so the rules are looked for where each side of it leads. */
async function linkedRoots(
  [older, newer]: Change,
  sightings: readonly Sighting[],
  session: Session,
): Promise<string[]> {
  const { checkout } = session;
  if (!checkout) return [];
  const { workTree: view } = checkout;
  // No blob has a link that is not staged yet.
  const isInWorkTree = (await checkout.holds(view, older)) || (await checkout.holds(view, newer));
  return rootsAmong(isInWorkTree ? [...sightings, { view, path: newer.path }] : sightings, session, rootsBehindLink);
}

async function judge(change: Change, session: Session): Promise<Verdict> {
  const { cwd, checkout } = session;
  const [older, newer] = change;
  const sightings = checkout
    ? [...(await checkout.sightingsOf(newer, older)), ...(await checkout.sightingsOf(older, newer))]
    : [];
  const paths = [...new Set([...sightings, ...change].map(({ path }) => path))];
  // An include may be written, staged or committed apart from the file that it names.
  const today = (checkout?.views ?? []).flatMap((view) => paths.map((path) => ({ view, path })));
  const roots = await rootsAmong([...sightings, ...today], session);
  const linked = await linkedRoots(change, sightings, session);
  if (roots.length > 0) {
    const beside = linked.filter((root) => !paths.includes(root));
    return { is: 'part', roots: [...new Set([...preferPresent(roots, session), ...beside])] };
  }
  const itself = preferPresent(paths, session).slice(0, 1);
  if (linked.length > 0) return { is: 'link', roots: linked.every((root) => paths.includes(root)) ? itself : linked };

  const texts = (await Promise.all(change.map((copy) => textOfCopy(cwd, copy)))).flatMap((text) => text ?? []);
  if (!(await Promise.all(texts.map(looksLikeRules))).includes(true)) return { is: 'foreign' };
  if (!(await Promise.all(texts.map(holdsOnlyAssertions))).includes(false)) return { is: 'assertions' };
  return { is: 'rules', roots: itself };
}

async function isUncommitted(checkout: Checkout, older: Copy, newer: Copy): Promise<boolean> {
  const { head, index, workTree } = checkout;
  const startsAtHead = await checkout.holds(head, older);
  if (await checkout.holds(workTree, newer)) return startsAtHead || checkout.holds(index, older);
  return startsAtHead && checkout.holds(index, newer);
}

/** `--from HEAD` is named only for what is not committed. For any other change it would say that nothing changes. */
async function commandsFor(roots: readonly string[], changes: readonly Change[], session: Session): Promise<string> {
  const { checkout, shown, env } = session;
  const all = async (test: (change: Change) => Promise<boolean>): Promise<boolean> =>
    !(await Promise.all(changes.map(test))).includes(false);
  // A project has a default target of its own.
  const envOf = async (root: string): Promise<string | undefined> =>
    env ?? (checkout && (await isProject(checkout.workTree, root)) ? undefined : DEFAULT_ENV);
  const envs = await Promise.all(roots.map(envOf));
  const commands = (range: string): string =>
    roots
      .map((root, index) => {
        const rootsEnv = envs[index];
        return `sfenv ${shellWord(shown(root).replace(/^-/, './-'))} ${range}${rootsEnv ? ` --env ${shellWord(rootsEnv)}` : ''}`;
      })
      .join(' ; ');
  if (checkout && (await all(([older, newer]) => isUncommitted(checkout, older, newer))))
    return commands('--from HEAD');
  if (checkout && (await all(([older, newer]) => isUncommitted(checkout, newer, older))))
    return commands('--from HEAD --rollback');
  return `${commands('--from OLD --to NEW')} (the revisions that you gave git; without --to, the work tree)`;
}

/** `git difftool -d` copies only the changed files, and shows a move as a deleted and an added one. */
async function refuseFolders(left: string, right: string, session: Session): Promise<never> {
  const { cwd, checkout } = session;
  const copies = workTree(cwd, cwd);
  const filesIn = async (folder: string): Promise<string[]> =>
    (await copies.list(folder, Infinity)).map((file) => relative(folder, file));
  const copyOf = async (folder: string, name: string): Promise<Copy> => {
    const [file, path] = [join(folder, name), join(cwd, name)];
    if (!copies.has(file)) return { file: '/dev/null', path };
    // git links to the work tree's own files.
    const copy = { file: realPath(file) === path ? name : file, path };
    return checkout ? checkout.withLinkTarget(copy) : copy;
  };
  const roots = new Set<string>();
  const changes: Change[] = [];
  for (const name of new Set([...(await filesIn(left)), ...(await filesIn(right))])) {
    const change: Change = [await copyOf(left, name), await copyOf(right, name)];
    const verdict = await judge(change, session);
    if (!('roots' in verdict)) continue;
    changes.push(change);
    for (const root of verdict.roots) roots.add(root);
  }
  if (roots.size === 0) throw new PassedOver('passed over the changed files: none of them is rules, or a part of any');
  throw new Refusal(
    'difftool-includes',
    undefined,
    'git difftool -d hands over only the changed files, and no revision to read the others from',
    `Run this instead: ${await commandsFor([...roots], changes, session)}`,
  );
}

/** git-setup's command sets the first, and `git difftool -x` the second. Failing those, a copy keeps its file's name. */
function pathOf({ env }: Io, files: readonly string[], { cwd, checkout }: Session): string {
  const given = env.SFENV_DIFF_PATH || env.BASE || files.find((file) => !isAbsolute(file) && !isNullDevice(file));
  if (given) return resolve(cwd, given);
  const name = basename(files.find((file) => !isNullDevice(file)) ?? '');
  const namesakes = new Set(checkout?.views.flatMap(({ files }) => files.filter((path) => basename(path) === name)));
  const [only = join(cwd, name)] = namesakes.size === 1 ? namesakes : [];
  return only;
}

/** Lets through only rules that are no part of others, and gives what their two copies are to be called. */
export async function screen(
  io: Io,
  flags: Flags,
  diff: string,
): Promise<Record<'older' | 'newer', Input['difftool']>> {
  const session = await startSession(io, flags);
  const { cwd, shown } = session;
  if (io.env.GIT_DIFFTOOL_DIRDIFF) await refuseFolders(resolve(cwd, diff), resolve(cwd, flags.file), session);
  // What is piped in cannot be looked at twice, so the other side speaks for both.
  const [oldFile, newFile] = [diff === '-' ? flags.file : diff, flags.file === '-' ? diff : flags.file];
  const path = pathOf(io, [newFile, oldFile], session);
  const change: Change = [
    { file: oldFile, path },
    { file: newFile, path },
  ];
  const verdict = await judge(change, session);
  const name = shown(path);
  if (!('roots' in verdict)) {
    const usage = `it has only assertions, which give no SQL. Test them with: sfenv check RULES --assertions ${shellWord(name)}`;
    const reason = verdict.is === 'assertions' ? usage : 'it does not look like rules, and no rules read it';
    throw new PassedOver(`passed over ${name}: ${reason}`);
  }

  const instead = await commandsFor(verdict.roots, [change], session);
  if (verdict.is !== 'rules') {
    const message =
      verdict.is === 'link'
        ? `${name} is a link to rules, and git difftool hands over only the link`
        : `${name} is a part of ${verdict.roots.map(shown).join(' and of ')}, and cannot be compiled alone`;
    throw new Refusal('difftool-includes', undefined, message, `Run this instead: ${instead}`);
  }
  if (session.checkout?.isIncomplete)
    say(io, `this clone lacks some files. If rules among them include ${name}, its script is wrong`, 'yellow');
  if (isNullDevice(oldFile) || isNullDevice(newFile)) {
    const what = isNullDevice(oldFile) ? 'added' : 'deleted';
    say(io, `git shows ${name} as ${what}, so one side is empty. If it was moved, run: ${instead}`, 'yellow');
  }
  return { older: { name: `${name} (old)`, instead }, newer: { name: `${name} (new)`, instead } };
}
