// Which other files a file names, found without compiling it, since that needs an environment and a file with no faults.

import { Findings, type SourceFile } from '../model/diagnostic.js';
import { unlessRefused } from './rough-text.js';
import { INCLUDE, keyword, type Node, type Tree, valueAt } from './tree.js';
import { parseYaml } from './yaml.js';

const COMMENT = /(^|\s)#.*/gm;
const NAMED_IN_YAML = /(?:!include|\bfile["']?[ \t]*:)\s*(?:"([^"\n]+)"|'([^'\n]+)'|([^\n,\]}]+))/g;
const SQL_FILES = /[^\s"',[]{1,200}\.sql\b/g;
const PKL_COMMENT = /^\s*\/\/.*/gm;
const NAMED_IN_PKL = /\b(?:import\*?|amends|extends|read[?*]?|file"?\]?\s*=)\s*\(?\s*#*"(?!pkl:)([^"\n]+)"/g;

/** Undefined when the file is not sound YAML. Includes are left as they are written. */
export async function soundTree(file: SourceFile): Promise<Tree | undefined> {
  const findings = new Findings();
  const tree = await unlessRefused(() => parseYaml(file, findings));
  return findings.failed ? undefined : tree;
}

function textsIn(node: Node): string[] {
  return (node.type === 'list' ? node.items : [node]).flatMap((item) => (item.type === 'scalar' ? item.text : []));
}

function namedInTree(root: Node): string[] {
  const named: string[] = [];
  // The top of a file counts as well, since it may be included as a group's `members`.
  const sources = new Set([root]);
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.type === 'scalar' && node.tag === INCLUDE) named.push(node.text);
    if (node.type === 'list') for (const item of node.items) nodes.add(item);
    if (node.type !== 'mapping') continue;
    for (const { key, value } of node.entries) {
      nodes.add(value);
      if (keyword(key.text) === 'members') sources.add(value);
      if (keyword(key.text) === 'definitions') named.push(...textsIn(value));
    }
  }
  for (const source of sources) {
    const file = valueAt(source, 'file');
    if (file?.type === 'scalar') named.push(file.text);
  }
  return named;
}

function namedInPkl(text: string): string[] {
  return Array.from(text.replace(PKL_COMMENT, '').matchAll(NAMED_IN_PKL), ([, uri = '']) =>
    uri.replace(/^modulepath:\/|^file:(\/\/)?/, '').replace(/\\\([^)]*\)/g, '*'),
  );
}

function namedInBrokenYaml(text: string): string[] {
  const bare = text.replace(COMMENT, '');
  const named = Array.from(bare.matchAll(NAMED_IN_YAML), (match) => match.slice(1).join('').trim());
  return [...named, ...(bare.match(SQL_FILES) ?? [])];
}

/** The paths and globs in a file's includes, member files, definitions and Pkl imports. A templated part stands for any text. */
export async function referencesIn(file: SourceFile): Promise<string[]> {
  if (file.name.endsWith('.pkl')) return [...namedInPkl(file.text), ...(file.text.match(SQL_FILES) ?? [])];
  const tree = await soundTree(file);
  const named = tree ? namedInTree(tree.root) : namedInBrokenYaml(file.text);
  return named.map((path) => path.replace(/\{\{.*?\}\}+/g, '*'));
}
