import type { Position, SourceFile } from '../model/diagnostic.js';

// A node is its own position, and aliases share one node, so a tree costs no more than its text.

export const INCLUDE = '!include';
export const SECRET = '!secret';

export interface Scalar extends Position {
  readonly type: 'scalar';
  /** As typed: `007` and `yes` are text until a reader says otherwise. */
  readonly text: string;
  /** Written without quotes. */
  readonly plain: boolean;
  readonly tag?: string;
}

export interface List extends Position {
  readonly type: 'list';
  readonly items: readonly Node[];
}

export interface Entry {
  readonly key: Scalar;
  readonly value: Node;
}

export interface Mapping extends Position {
  readonly type: 'mapping';
  readonly entries: readonly Entry[];
}

export type Node = Scalar | List | Mapping;

/** A parsed file. */
export interface Tree {
  readonly root: Node;
  /** The nodes that carry an anchor. */
  readonly anchored: ReadonlySet<Node>;
}

export function scalar(text: string, at: Position, plain = false): Scalar {
  return { type: 'scalar', text, plain, tag: undefined, file: at.file, offset: at.offset };
}

export function mapping(entries: readonly Entry[], at: Position): Mapping {
  return { type: 'mapping', entries, file: at.file, offset: at.offset };
}

export function list(items: readonly Node[], at: Position): List {
  return { type: 'list', items, file: at.file, offset: at.offset };
}

export function startOf(file: SourceFile): Position {
  return { file, offset: 0 };
}

const NULLS = new Set(['', '~', 'null', 'Null', 'NULL']);

export function isNull(node: Node): boolean {
  return node.type === 'scalar' && node.plain && node.text.length < 5 && NULLS.has(node.text);
}

/** A key in the one spelling that readers look for: `Only-Future` gives `only_future`. */
export function keyword(text: string): string {
  return /^[a-z_]*$/.test(text)
    ? text
    : text
        .trim()
        .toLowerCase()
        .replace(/[\s-]+/g, '_');
}

/** What makes two keys the same, when a key may be a name: case counts only inside double quotes. */
export function keyIdentity(text: string): string {
  return text.includes('"') ? text.trim() : text.trim().toUpperCase();
}

export function valueAt(node: Node | undefined, key: string): Node | undefined {
  return node?.type === 'mapping' ? node.entries.find((entry) => keyword(entry.key.text) === key)?.value : undefined;
}

export function holdsOnlyAnchors(node: Node, anchored: Tree['anchored']): boolean {
  if (anchored.has(node)) return true;
  if (node.type === 'scalar') return false;
  const children = node.type === 'list' ? node.items : node.entries.map(({ value }) => value);
  return children.length > 0 && children.every((child) => holdsOnlyAnchors(child, anchored));
}
