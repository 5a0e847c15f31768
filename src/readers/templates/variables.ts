import { type Position, Refusal } from '../../model/diagnostic.js';
import { type Entry, keyword, type Node } from '../../source/tree.js';

/** One layer of names. A lookup that misses goes on to the layer beneath. */
export class Variables {
  readonly #values = new Map<string, Node | (() => Node)>();
  readonly #pending = new Set<string>();
  /** The names that were looked up in this layer. */
  readonly used = new Set<string>();

  constructor(readonly outer?: Variables) {}

  /** With `render`, each value is a template itself, rendered when first used. */
  define(entries: readonly Entry[], render?: (node: Node) => Node): this {
    for (const { key, value } of entries) this.#values.set(keyword(key.text), render ? () => render(value) : value);
    return this;
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  get(name: string, at: Position): Node | undefined {
    const value = this.#values.get(name);
    if (value === undefined) return this.outer?.get(name, at);
    this.used.add(name);
    if (typeof value !== 'function') return value;
    if (this.#pending.has(name)) {
      // `team: "{{team}}"` means the one beneath.
      const beneath = this.outer?.get(name, at);
      if (beneath) return beneath;
      throw new Refusal('template', at, `the variable ${name} is defined by itself`, 'Give it a value of its own.');
    }
    this.#pending.add(name);
    try {
      const rendered = value();
      this.#values.set(name, rendered);
      return rendered;
    } finally {
      this.#pending.delete(name);
    }
  }

  names(): string[] {
    return [...this.#values.keys(), ...(this.outer?.names() ?? [])];
  }
}
