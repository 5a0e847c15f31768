// What a path such as `x.y`, `../x` or `@index` stands for, at one place in a template.
import type { Position } from '../../model/diagnostic.js';
import { keyword, type Node, scalar } from '../../source/tree.js';
import { fieldOf, propertyOf, typed } from './values.js';
import { Variables } from './variables.js';

/** Outside every block, `this` is the variables. */
export type Value = Node | Variables;

export interface Path {
  /** How many `../` it starts with. */
  readonly depth: number;
  readonly parts: readonly string[];
  /** It starts with `@`. */
  readonly data: boolean;
  /** As written. */
  readonly original: string;
}

/** Where a loop stands. */
export interface Turn {
  readonly index: number;
  /** A mapping's key, or else the index. */
  readonly key: Node;
  readonly isLast: boolean;
}

/** One pass through the body of `#each`, `#with` or a section. `#if` and `#unless` make none. */
export interface Block {
  readonly item: Value;
  /** The names after `as`: for the item, then for the key. */
  readonly params: readonly string[];
  readonly turn?: Turn;
  /** `this` stays what it was around the block. */
  readonly keepsThis?: boolean;
}

function isSame(one: Value | undefined, other: Value): boolean {
  if (one === other) return true;
  if (one instanceof Variables || other instanceof Variables) return false;
  return one?.type === 'scalar' && other.type === 'scalar' && one.text === other.text;
}

/** Whether the path starts with a name, and not with `this`, `.`, `..` or `@`, which its parts leave out. */
function isBare({ original, parts }: Path): boolean {
  return parts.length > 0 && original.length === parts.join('.').length;
}

export class Scope {
  /** Both lists start with the innermost. `contexts` are what `this`, `..`, `../..` and so on stand for. */
  constructor(
    readonly variables: Variables,
    private readonly at: Position,
    private readonly blocks: readonly Block[] = [],
    private readonly contexts: readonly Value[] = [variables],
  ) {}

  inside(block: Block): Scope {
    // Handlebars counts a level for `../` only where `this` changes.
    const staysPut = block.keepsThis || isSame(this.contexts[0], block.item);
    const contexts = staysPut ? this.contexts : [block.item, ...this.contexts];
    return new Scope(this.variables, this.at, [block, ...this.blocks], contexts);
  }

  /** As Handlebars finds it, except that a bare name may also come from around the block. */
  find(path: Path): Value | undefined {
    const parts = path.parts.map(keyword);
    const [first = '', ...rest] = parts;
    if (path.data) return this.#follow(this.#data(first, path.depth), rest);
    if (isBare(path)) return this.#follow(this.#named(first), rest);
    return this.#follow(this.contexts[path.depth], parts);
  }

  /** As Mustache would find it: every block is a level for `../`, and any path may come from further out. */
  findOutward(path: Path): Node | undefined {
    const [first, ...rest] = path.parts.map(keyword);
    const start = this.#outward(first, path);
    return start instanceof Variables ? undefined : rest.reduce(fieldOf, start);
  }

  #outward(name: string | undefined, { depth, data }: Path): Value | undefined {
    const blocks = this.blocks.slice(depth);
    if (name === undefined) return blocks[0]?.item;
    if (data) return this.#ofTurn(blocks.find(({ turn }) => turn)?.turn, name);
    let variables: Variables | undefined = this.variables;
    for (let level = this.blocks.length; level < depth; level++) variables = variables?.outer;
    return this.#inBlocks(blocks, name) ?? variables?.get(name, this.at);
  }

  #follow(start: Value | undefined, names: readonly string[]): Value | undefined {
    let value = start;
    for (const name of names) value = value instanceof Variables ? value.get(name, this.at) : propertyOf(value, name);
    return value;
  }

  #named(name: string): Value | undefined {
    // A block's parameter beats every field, even one of a block further in.
    const owner = this.blocks.find(({ params }) => params.includes(name));
    if (owner) return [owner.item, owner.turn?.key][owner.params.indexOf(name)];
    const found = this.#inBlocks(this.blocks, name) ?? this.variables.get(name, this.at);
    return found ?? this.#follow(this.contexts[0], [name]);
  }

  #inBlocks(blocks: readonly Block[], name: string): Value | undefined {
    for (const { item, params } of blocks) {
      if (params[0] === name) return item;
      const found = item instanceof Variables ? item.get(name, this.at) : fieldOf(item, name);
      if (found) return found;
    }
    return undefined;
  }

  /** After `@`, only a loop is a level for `../`. */
  #data(name: string, depth: number): Value | undefined {
    const turns = this.blocks.flatMap(({ turn }) => turn ?? []);
    if (name === 'root') return depth <= turns.length ? this.variables : undefined;
    return this.#ofTurn(turns[depth], name);
  }

  #ofTurn(turn: Turn | undefined, name: string): Node | undefined {
    if (!turn) return undefined;
    if (name === 'index') return typed(turn.index, this.at);
    if (name === 'key') return turn.key;
    if (name === 'first') return typed(turn.index === 0, this.at);
    if (name === 'last') return typed(turn.isLast, this.at);
    return scalar('', this.at, true);
  }
}
