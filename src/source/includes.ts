import { catchRefusal, type Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { enforce, weightOf } from '../model/limits.js';
import type { Files } from './files.js';
import { unite, withMerged } from './merge.js';
import { parsePlainYaml } from './plain-yaml.js';
import { checkRepeatedMerges, type MergeLine, mergeLine } from './repeated-merges.js';
import {
  type Entry,
  INCLUDE,
  isNull,
  keyIdentity,
  list,
  type Mapping,
  mapping,
  type Node,
  type Scalar,
  scalar,
  type Tree,
} from './tree.js';

/** At the top of the rules, one file's `roles` must not hide another's, so each section is merged in turn. */
function mergeSections(own: readonly Entry[], sources: readonly Node[], findings: Findings): Entry[] {
  const all = sources.flatMap((source) => (source.type === 'mapping' ? source.entries : []));
  return withMerged(own, sources, findings).map(({ key, value }) => {
    const others = all
      .filter((other) => other.value !== value && keyIdentity(other.key.text) === keyIdentity(key.text))
      .map((other) => other.value)
      .filter((other) => !isNull(other));
    if (others.length === 0 || others.some(({ type }) => type === 'scalar')) return { key, value };
    if (value.type === 'mapping') return { key, value: mapping(withMerged(value.entries, others, findings), value) };
    return { key, value: unite([value, ...others], findings, key.text) ?? value };
  });
}

class Includes {
  readonly anchored = new Set<Node>();
  readonly #done = new Map<Node, Node>();
  readonly #roots = new Map<string, Node>();

  constructor(
    private readonly files: Files,
    private readonly findings: Findings,
  ) {}

  /** `chain` is the files that led here, and `top` says that the root is the top of the rules. */
  async file(file: SourceFile, chain: readonly SourceFile[], top: boolean): Promise<Node> {
    const { root, anchored, includes } =
      parsePlainYaml(file, this.findings) ?? (await import('./yaml.js')).parseFullYaml(file, this.findings);
    for (const node of anchored) this.anchored.add(node);
    return includes ? this.#resolve(root, [...chain, file], top) : root;
  }

  async #resolve(node: Node, chain: readonly SourceFile[], top: boolean): Promise<Node> {
    if (node.type === 'scalar' && node.tag !== INCLUDE) return node;
    let resolved = this.#done.get(node);
    if (resolved) return resolved;
    if (node.type === 'scalar')
      resolved = (await catchRefusal(this.findings, () => this.#include(node, chain, top))) ?? scalar('', node, true);
    else if (node.type === 'list') resolved = list(await this.#items(node.items, chain), node);
    else resolved = await this.#mapping(node, chain, top);
    if (this.anchored.has(node)) this.anchored.add(resolved);
    this.#done.set(node, resolved);
    measure(resolved);
    return resolved;
  }

  async #mapping(node: Mapping, chain: readonly SourceFile[], top: boolean): Promise<Mapping> {
    const own: Entry[] = [];
    const lines: MergeLine[] = [];
    for (const entry of node.entries) {
      const { key, value } = entry;
      if (key.text !== '<<') {
        own.push({ key, value: await this.#resolve(value, chain, false) });
        continue;
      }
      const sources: Node[] = [];
      for (const source of mergeLine(entry).sources) sources.push(await this.#resolve(source, chain, top));
      lines.push({ key, sources });
    }
    if (lines.length === 0) return mapping(own, node);
    const sources = lines.flatMap((line) => line.sources);
    // Comparing the lines may visit all that they hold.
    if (lines.length > 1) measure(list(sources, node));
    checkRepeatedMerges(own, lines, this.findings, top);
    const merge = top ? mergeSections : withMerged;
    return mapping(merge(own, sources, this.findings), node);
  }

  /** A list that is included in a list becomes part of it. */
  async #items(items: readonly Node[], chain: readonly SourceFile[]): Promise<Node[]> {
    const resolved: Node[] = [];
    for (const item of items) {
      const node = await this.#resolve(item, chain, false);
      for (const each of item.type === 'scalar' && node.type === 'list' ? node.items : [node]) resolved.push(each);
      enforce('values after aliases and includes are expanded', resolved.length, item);
    }
    return resolved;
  }

  async #include(written: Scalar, chain: readonly SourceFile[], top: boolean): Promise<Node | undefined> {
    enforce('levels of includes', chain.length, written);
    const roots: Node[] = [];
    for (const path of await this.files.matching(written)) {
      const loop = chain.findIndex((file) => file.path === path);
      if (loop >= 0) {
        const names = [...chain.slice(loop), ...chain.slice(loop, loop + 1)].map(({ name }) => name);
        throw new Refusal(
          'include-cycle',
          written,
          `the includes make a cycle: ${names.join(' > ')}`,
          'Remove one of them.',
        );
      }
      const root = this.#roots.get(path) ?? (await this.file(await this.files.read(path, written), chain, top));
      this.#roots.set(path, root);
      roots.push(root);
    }
    measure(list(roots, written));
    return unite(roots, this.findings);
  }
}

const sizes = new WeakMap<Node, { size: number; height: number }>();

/** Enforces the limits on a tree as if all that it shares were written out. */
function measure(node: Node): { size: number; height: number } {
  const measured = sizes.get(node) ?? { size: node.type === 'scalar' ? weightOf(node.text) : 1, height: 0 };
  if (node.type === 'scalar' || sizes.has(node)) return measured;
  for (const child of node.type === 'list' ? node.items : node.entries.map(({ value }) => value)) {
    const { size, height } = measure(child);
    measured.size += node.type === 'list' ? size : size + 1;
    measured.height = Math.max(measured.height, height + 1);
  }
  enforce('values after aliases and includes are expanded', measured.size, node);
  enforce('levels of nesting', measured.height, node);
  sizes.set(node, measured);
  return measured;
}

/** Parses a file, with every `!include` replaced by what it names. */
export async function parseWithIncludes(file: SourceFile, files: Files, findings: Findings): Promise<Tree> {
  const includes = new Includes(files, findings);
  return { root: await includes.file(file, [], true), anchored: includes.anchored };
}
