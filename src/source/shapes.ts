import { NONE } from '../model/collections.js';
import { type Findings, placeOf } from '../model/diagnostic.js';
import { suggest } from '../model/nearest.js';
import { type Entry, isNull, keyword, type Node, type Scalar } from './tree.js';

const BOOLEANS = new Map([
  ['true', true],
  ['yes', true],
  ['on', true],
  ['false', false],
  ['no', false],
  ['off', false],
]);

export function parseBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text.trim().toLowerCase());
}

function isUntagged(node: Node): node is Scalar & { tag: undefined } {
  return node.type === 'scalar' && !node.tag;
}

function shapeOf(node: Node): string {
  return node.type === 'scalar' ? (isNull(node) ? 'nothing' : 'a single value') : `a ${node.type}`;
}

/** A mapping's entries by keyword. Each is taken once, so what is left over is what nobody understood. */
export class Fields {
  readonly #entries = new Map<string, Entry>();
  readonly #asked: string[] = [];

  constructor(
    entries: readonly Entry[],
    private readonly findings: Findings,
  ) {
    for (const entry of entries) {
      const name = keyword(entry.key.text);
      const first = this.#entries.get(name);
      if (first) this.#twice(first, entry);
      else this.#entries.set(name, entry);
    }
  }

  #twice(first: Entry, second: Entry): void {
    const message = `${second.key.text} repeats ${first.key.text} at ${placeOf(first.key)}`;
    this.findings.add('duplicate-key', second.key, message, 'Keep one of the two.');
  }

  entry(name: string, ...aliases: string[]): Entry | undefined {
    this.#asked.push(name);
    if (this.#entries.size === 0) return undefined;
    let found = this.#entries.get(name);
    if (found) this.#entries.delete(name);
    for (const alias of aliases) {
      const other = this.#entries.get(alias);
      if (!other) continue;
      this.#entries.delete(alias);
      if (found) this.#twice(found, other);
      else found = other;
    }
    return found;
  }

  /** The value, unless it is absent or empty. */
  take(name: string, ...aliases: string[]): Node | undefined {
    const value = this.entry(name, ...aliases)?.value;
    return value && !isNull(value) ? value : undefined;
  }

  peek(name: string): Node | undefined {
    return this.#entries.get(name)?.value;
  }

  get asked(): readonly string[] {
    return this.#asked;
  }

  get rest(): ReadonlyMap<string, Entry> {
    return this.#entries;
  }

  refuseRest(owner: string): void {
    for (const [name, { key }] of this.#entries) {
      const fix = suggest(name, this.#asked, `It takes: ${this.#asked.join(', ')}.`);
      this.findings.add('unknown-key', key, `${owner} has no key ${key.text}`, fix);
    }
  }
}

/** Reads nodes as the shapes that a format expects, and reports those that are something else. */
export class Shapes {
  constructor(readonly findings: Findings) {}

  #expected(shape: string, node: Node, what: string, fix: string): undefined {
    return this.findings.add('wrong-type', node, `${what} must be ${shape}, not ${shapeOf(node)}`, fix);
  }

  entries(node: Node | undefined, what: string): readonly Entry[] {
    if (node?.type === 'mapping') return node.entries;
    if (node && !isNull(node) && !(node.type === 'list' && node.items.length === 0)) {
      this.#expected('a mapping', node, what, 'Write "key: value" lines, indented alike.');
    }
    return [];
  }

  fields(node: Node | undefined, what: string): Fields {
    return new Fields(this.entries(node, what), this.findings);
  }

  /** A single item stands for a list of one. */
  items(node: Node | undefined): readonly Node[] {
    if (node?.type === 'list') return node.items;
    return !node || isNull(node) || (node.type === 'mapping' && node.entries.length === 0) ? [] : [node];
  }

  scalar(node: Node | undefined, what: string): Scalar | undefined {
    if (!node) return undefined;
    if (node.type !== 'scalar') {
      return this.#expected(
        'a single value',
        node,
        what,
        'Put quotes around text that starts with "{" or "[", or holds ": ".',
      );
    }
    if (!node.tag) return node;
    return this.findings.add('wrong-type', node, `${what} cannot be ${node.tag}`, 'Write the value itself.');
  }

  scalars(node: Node | undefined, what: string): readonly Scalar[] {
    if (!node) return NONE;
    if (node.type === 'list' && node.items.every(isUntagged)) return node.items;
    if (isUntagged(node)) return isNull(node) ? NONE : [node];
    const scalars: Scalar[] = [];
    for (const item of this.items(node)) {
      const found = this.scalar(item, `an item of ${what}`);
      if (found) scalars.push(found);
    }
    return scalars;
  }

  boolean(node: Node | undefined, what: string): boolean | undefined {
    const found = this.scalar(node, what);
    if (!found) return undefined;
    return (
      parseBoolean(found.text) ??
      this.findings.add('bad-value', found, `${what} must be true or false`, 'Write true, false, yes, no, on or off.')
    );
  }

  wholeNumber(node: Node | undefined, what: string): number | undefined {
    const found = this.scalar(node, what);
    if (!found) return undefined;
    if (/^\s*\+?\d{1,15}(\.0+)?\s*$/.test(found.text)) return Number(found.text);
    return this.findings.add(
      'bad-value',
      found,
      `${what} must be a whole number`,
      'Write digits only, with no unit or separator.',
    );
  }
}
