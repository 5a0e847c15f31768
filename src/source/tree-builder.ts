import { type Findings, type Position, placeOf, Refusal } from '../model/diagnostic.js';
import { enforce } from '../model/limits.js';
import { suggest } from '../model/nearest.js';
import { withMerged } from './merge.js';
import { checkRepeatedMerges, mergeLine } from './repeated-merges.js';
import { type Entry, INCLUDE, mapping, type Node, type Scalar, type Tree } from './tree.js';

/** `includes` says that the tree has `!include` values still to resolve. */
export type Parsed = Tree & { readonly includes: boolean };

export interface Pair {
  readonly key: Node;
  readonly value: Node;
}

function awaitsInclude(node: Node): boolean {
  return node.type === 'mapping'
    ? node.entries.at(-1)?.key.text === '<<'
    : node.type === 'scalar' && node.tag === INCLUDE;
}

function isEntry(pair: Pair): pair is Entry {
  return pair.key.type === 'scalar';
}

/** Anchors, merges, duplicates and limits, in linear time. The `yaml` package's own are quadratic. */
export class TreeBuilder {
  readonly anchored = new Set<Node>();
  readonly #anchors = new Map<string, { node: Node; size: number; height: number }>();
  /** Counted as if aliases were written out, since that is the work that readers will do. */
  #size = 0;
  #deepest = 0;

  constructor(private readonly findings: Findings) {}

  /** Call it for each node, before its children. */
  count(at: Position, depth: number, size = 1): void {
    this.#size += size;
    this.#deepest = Math.max(this.#deepest, depth);
    enforce('values after aliases and includes are expanded', this.#size, at);
    enforce('levels of nesting', depth, at);
  }

  anchor(name: string, depth: number, build: () => Node): Node {
    const [size, deepest] = [this.#size, this.#deepest];
    this.#deepest = depth;
    const node = build();
    this.#anchors.set(name, { node, size: this.#size - size, height: this.#deepest - depth });
    this.anchored.add(node);
    this.#deepest = Math.max(this.#deepest, deepest);
    return node;
  }

  alias(name: string, at: Position, depth: number): Node {
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      const fix = suggest(name, this.#anchors.keys(), 'An anchor must be complete before its first use.');
      throw new Refusal('syntax', at, `no anchor &${name} comes before this alias`, fix);
    }
    this.count(at, depth + anchor.height, anchor.size);
    return anchor.node;
  }

  mapping(pairs: readonly Pair[], at: Position): Node {
    const entries: Entry[] = [];
    const merges: Entry[] = [];
    const seen = pairs.length > 1 ? new Map<string, Scalar>() : undefined;
    for (const pair of pairs) {
      if (!isEntry(pair)) {
        this.findings.add(
          'syntax',
          pair.key,
          'a key must be text',
          'Put quotes around a value that starts with "{" or "[".',
        );
        continue;
      }
      const { key } = pair;
      const first = seen?.get(key.text);
      if (key.text === '<<') merges.push(pair);
      else if (first)
        this.findings.add(
          'duplicate-key',
          key,
          `${key.text} is given twice, first at ${placeOf(first)}`,
          'Keep one of the two.',
        );
      else {
        entries.push(pair);
        seen?.set(key.text, key);
      }
    }
    // The copy has no room to grow, which in a small mapping is most of its memory.
    if (merges.length === 0) return mapping(entries.slice(), at);
    const lines = merges.map(mergeLine);
    const sources = lines.flatMap((line) => line.sources);
    // A merge that needs another file waits until that is read.
    if (sources.some(awaitsInclude)) return mapping([...entries, ...merges], at);
    checkRepeatedMerges(entries, lines, this.findings);
    return mapping(withMerged(entries, sources, this.findings), at);
  }
}
