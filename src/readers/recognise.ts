// Tells sfenv's inputs from the other files of a repository. Doubt counts for "ours": a foreign file then gets an error,
// where a rules file that was passed over would hide a change of access.

import { basename, dirname, join, relative, sep } from 'node:path';
import { distance } from 'fastest-levenshtein';
import type { SourceFile } from '../model/diagnostic.js';
import { nearest } from '../model/nearest.js';
import { DATA_FILE, type View } from '../source/git-view.js';
import { inRealFolder, isWithin } from '../source/links.js';
import { soundTree } from '../source/references.js';
import { holdsOnlyAnchors, INCLUDE, keyword, type Node, type Tree } from '../source/tree.js';
import { isManifestText, MANIFEST } from './formats.js';
import { SECTIONS } from './rules/sections.js';

const OUR_NAME = /(^|[._ -])(rules|sfenv)\.(ya?ml|json|pkl)$/i;
const PROSE = /\.(md|mdx|markdown|rst|adoc|html?)$/i;
/** Words that other tools' files do not have as keys, and the editor line that `init` writes. */
const OUR_WORDS = /\b(acc_roles|fn_role|acc_role|secadm|dbadm)["']?\s*[:={]|\$schema.*rules\.schema\.json/;
/** One of these at the top settles it. Others, such as `vars` and `config`, are common in other tools' files too. */
const MAIN_SECTIONS = ['databases', 'warehouses', 'roles', 'users'];
const OUR_KEYS = [...SECTIONS, 'dbs', 'integrations', 'external_volumes', 'require_owner', '<<', 'amends', 'import'];
const OTHER_TOOLS_KEYS = ['name', 'extends', 'apiversion', 'jobs', 'services', 'plugins'];
const FIRST_WORD = /^([ \t]*)(?:\{[ \t]*)?["']?([A-Za-z_$][\w$-]*|<<)/gm;

function isOwnKey(key: string): boolean {
  return key.startsWith('x_') || key === '$schema';
}

/** For a file that does not parse: the first word of each line that is indented least. */
function scannedKeys(text: string): string[] {
  const lines = Array.from(text.matchAll(FIRST_WORD), ([, indent = '', word = '']) => ({ indent, word }));
  const least = lines.reduce((fewest, { indent }) => Math.min(fewest, indent.length), Infinity);
  return lines.filter(({ indent }) => indent.length === least).map(({ word }) => keyword(word));
}

/** Whether a value's shape tells against its key being a section. */
function isUnlikeSection(key: string, value: Node): boolean {
  // dbt and Prometheus list their groups, where rules map them.
  if (key === 'groups') return value.type === 'list';
  // `rows` is two slips from `roles`, which alone says little.
  const isFarSlip = OUR_KEYS.every((ours) => distance(key, ours) > 1);
  const isListOfRecords =
    value.type === 'list' && !value.items.some((item) => item.type === 'mapping' && item.entries.length === 1);
  return isFarSlip && isListOfRecords;
}

function parsedKeys({ root, anchored }: Tree): string[] {
  if (root.type !== 'mapping') return [];
  return root.entries
    .map(({ key, value }) => ({ key: keyword(key.text), value }))
    .filter(({ key, value }) => OUR_KEYS.includes(key) || !holdsOnlyAnchors(value, anchored))
    .map(({ key, value }) => (isUnlikeSection(key, value) ? `the list ${key}` : key));
}

/** A main section, or at least as many sections as other keys. A misspelt one counts, unless the file is plainly a tool's. */
function areOurKeys(all: readonly string[]): boolean {
  const keys = [...new Set(all)].filter((key) => !isOwnKey(key));
  if (keys.some((key) => MAIN_SECTIONS.includes(key))) return true;
  const isOtherTools = keys.some((key) => OTHER_TOOLS_KEYS.includes(key));
  const ours = keys.filter((key) => (isOtherTools ? OUR_KEYS.includes(key) : nearest(key, OUR_KEYS) !== undefined));
  return ours.length > 0 && ours.length * 2 >= keys.length;
}

/** Rules may have any name, but under one that does not say YAML they must parse or start with a section. */
async function isRulesUnderOtherName(file: SourceFile): Promise<boolean> {
  if (PROSE.test(file.name)) return false;
  const hasSection = (text: string): boolean =>
    [...text.matchAll(/^\{?\s{0,4}["']?([\w-]+|<<)["']? *:/gm)].some(
      ([, key = '']) => key === '<<' || SECTIONS.includes(keyword(key)),
    );
  if (!hasSection(file.text)) return false;
  const tree = await soundTree(file);
  if (tree) return areOurKeys(parsedKeys(tree));
  return hasSection(/^[^#\s-].*/m.exec(file.text)?.[0] ?? '');
}

/** Whether the file is rules or a Permifrost spec, or was meant to be. `file.name` is its path. */
export async function looksLikeRules(file: SourceFile): Promise<boolean> {
  const { name, text } = file;
  if (!DATA_FILE.test(name)) return isRulesUnderOtherName(file);
  if (name.endsWith('.schema.json')) return false;
  // Python's pickles share Pkl's extension.
  if (name.endsWith('.pkl') && (text.includes('\0') || text.startsWith('\x80'))) return false;
  if (OUR_NAME.test(basename(name)) || OUR_WORDS.test(text)) return true;
  if (name.endsWith('.pkl')) return areOurKeys(scannedKeys(text).filter((key) => key !== 'local' && key !== 'module'));
  const tree = await soundTree(file);
  if (!tree) return !text.trimStart().startsWith('[') && isBrokenRules(scannedKeys(text));
  if (tree.root.type !== 'scalar') return areOurKeys(parsedKeys(tree));
  return tree.root.tag === INCLUDE || areOurKeys(scannedKeys(text));
}

/** With no key to go by, nothing says that the file is another tool's. */
function isBrokenRules(keys: readonly string[]): boolean {
  return keys.every(isOwnKey) || areOurKeys(keys);
}

/** A file for `--assertions`, which declares nothing. */
export async function holdsOnlyAssertions(file: SourceFile): Promise<boolean> {
  const tree = await soundTree(file);
  const keys = tree ? parsedKeys(tree).filter((key) => !isOwnKey(key)) : [];
  return keys.length === 1 && keys[0] === 'assertions';
}

export async function isRulesIn(view: View, path: string): Promise<boolean> {
  const file = await view.text(path);
  return file !== undefined && looksLikeRules(file);
}

const DEPTH = 32;
const STACK_FILE = /^((groups|models|objects)\/.*\.ya?ml|application\.properties|.*\.(ldif|ldf))$/i;
/** A dbt project has a `models` folder too, so a stack is known by what its files say. */
const STACK_SIGNS: readonly (readonly [path: RegExp, text: RegExp])[] = [
  [/^application\.properties$/, /^\s*tram\./m],
  [/^groups\/.*\.ya?ml$/i, /^(\{.*)?["']?model["']? *:/im],
  [/^objects\/.*\.ya?ml$/i, /^(privileges|rolegrants|(roles|users|databases|warehouses) *:[\s[{-]+name) *:/im],
];

const within = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, '/');

async function isStack(view: View, folder: string): Promise<boolean> {
  // Listed, since git's own list of files ends at a link.
  const listed = await Promise.all(['groups', 'objects'].map((part) => view.workspace.list(join(folder, part), DEPTH)));
  const files = [join(folder, 'application.properties'), ...listed.flat()];
  for (const [pathSign, textSign] of STACK_SIGNS)
    for (const path of files.filter((each) => pathSign.test(within(folder, each))))
      if (textSign.test((await view.text(path))?.text ?? '')) return true;
  return false;
}

const PROJECT_FILE = /^(manifest\.yml|sources\/(definitions|macros)\/.*\.(sql|jinja2?|j2))$/i;

export async function isProject(view: View, folder: string): Promise<boolean> {
  return isManifestText((await view.text(join(folder, MANIFEST)))?.text ?? '');
}

/** A Tram stack and a DCM project are each named by their folder. */
export async function isFolderInput(view: View, folder: string): Promise<boolean> {
  return (await isProject(view, folder)) || isStack(view, folder);
}

/** The stack or the project that reads the file. */
export async function folderInputOf(view: View, path: string): Promise<string | undefined> {
  for (let folder = dirname(path); isWithin(view.root, folder); folder = dirname(folder)) {
    if (PROJECT_FILE.test(within(folder, path)) && (await isProject(view, folder))) return folder;
    if (STACK_FILE.test(within(folder, path)) && (await isStack(view, folder))) return folder;
    if (folder === view.root) break;
  }
  return undefined;
}

/** The rules files, stacks and projects that `path` is a part of, and that are no part of others. */
export async function rootsOf(view: View, path: string): Promise<string[]> {
  const readers: string[] = [];
  for (const reader of await view.readersOf(path)) if (await isRulesIn(view, reader)) readers.push(reader);
  const roots: string[] = [];
  for (const reader of readers)
    if (!(await view.readersOf(reader)).some((other) => readers.includes(other))) roots.push(reader);
  const folder = await folderInputOf(view, path);
  // Where includes make a circle, none is on top.
  return [...(roots.length > 0 ? roots : readers), ...(folder === undefined ? [] : [folder])];
}

function isLink({ workspace }: View, path: string): boolean {
  return workspace.realPath(path) !== inRealFolder(path, workspace.realPath);
}

async function declaresAnything(view: View, path: string): Promise<boolean> {
  const file = await view.text(path);
  return file !== undefined && (await looksLikeRules(file)) && !(await holdsOnlyAssertions(file));
}

/** The roots for one file behind a link to a folder, named by way of the link. */
async function rootsThrough(view: View, link: string, path: string): Promise<string[]> {
  const readers = await rootsOf(view, path);
  if (readers.length > 0) return readers;
  const { realPath } = view.workspace;
  const folder = realPath(link);
  const neighbours = (await rootsOf(view, realPath(path))).filter((root) => isWithin(folder, root));
  if (neighbours.length > 0) return neighbours.map((root) => join(link, relative(folder, root)));
  return (await declaresAnything(view, path)) ? [path] : [];
}

/** The rules files, stacks and projects that change when `path` leads elsewhere. None when it is no link. */
export async function rootsBehindLink(view: View, path: string): Promise<string[]> {
  if (!isLink(view, path)) return [];
  const { workspace, root, files } = view;
  const target = workspace.realPath(path);
  if (!workspace.isFolder(path)) return (await isRulesIn(view, path)) ? [path] : [];
  if (!isWithin(root, target)) return [];
  const known = new Set(files);
  const roots: string[] = [];
  for (const file of await workspace.list(path, DEPTH))
    if (known.has(workspace.realPath(file))) roots.push(...(await rootsThrough(view, path, file)));
  return roots;
}
