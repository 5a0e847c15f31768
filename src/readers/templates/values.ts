// What a YAML node is to a template: its fields, and whether it is true.
import type { Position } from '../../model/diagnostic.js';
import { parseBoolean } from '../../source/shapes.js';
import { isNull, keyword, type Mapping, type Node, type Scalar, scalar } from '../../source/tree.js';

const NUMBER = /^([-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?|0x[\da-fA-F]+|0o[0-7]+)$/;
const INDEX = /^\d+$/;

const fieldIndex = new WeakMap<Mapping, Map<string, Node>>();

/** A mapping's value by its keyword, or a list's item by its index. */
export function fieldOf(node: Node | undefined, name: string): Node | undefined {
  if (node?.type === 'list') return INDEX.test(name) ? node.items[Number(name)] : undefined;
  if (node?.type !== 'mapping') return undefined;
  const index = fieldIndex.get(node) ?? new Map(node.entries.map(({ key, value }) => [keyword(key.text), value]));
  fieldIndex.set(node, index);
  return index.get(name);
}

/** A number or a boolean, as YAML would give it. */
export function typed(value: number | boolean, at: Position): Scalar {
  return scalar(String(value), at, true);
}

function isNumber({ plain, text }: Scalar): boolean {
  return plain && NUMBER.test(text);
}

function isBoolean({ plain, text }: Scalar): boolean {
  return plain && /^(true|false)$/i.test(text);
}

function isText(node: Scalar): boolean {
  return !node.tag && !isNull(node) && !isNumber(node) && !isBoolean(node);
}

/** A field, or what JavaScript adds: the length of a list or a text, and a text's characters. */
export function propertyOf(node: Node | undefined, name: string): Node | undefined {
  if (node?.type === 'list' && name === 'length') return typed(node.items.length, node);
  if (node?.type !== 'scalar') return fieldOf(node, name);
  if (!isText(node)) return undefined;
  if (name === 'length') return typed(node.text.length, node);
  const character = INDEX.test(name) ? node.text[Number(name)] : undefined;
  return character === undefined ? undefined : scalar(character, node);
}

export function isEmpty(node: Node): boolean {
  if (node.type === 'scalar') return isNull(node) || node.text === '';
  return (node.type === 'list' ? node.items : node.entries).length === 0;
}

/** False for every block. Zero is not: only `#if` and `#unless` take it for false. */
export function isFalse(node: Node): boolean {
  return isEmpty(node) || (node.type === 'scalar' && parseBoolean(node.text) === false);
}

export function isZero(node: Node): boolean {
  return node.type === 'scalar' && isNumber(node) && Number(node.text) === 0;
}

export function isBooleanTrue(node: Node): boolean {
  return node.type === 'scalar' && isBoolean(node) && !isFalse(node);
}
