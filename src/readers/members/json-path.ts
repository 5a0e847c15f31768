import { exec, type JsonValue } from 'jsonpath-rfc9535';
import { Refusal } from '../../model/diagnostic.js';
import { enforce } from '../../model/limits.js';
import { isNull, type Node, type Scalar } from '../../source/tree.js';

const plainValues = new WeakMap<Node, JsonValue>();

function toJson(node: Node): JsonValue {
  if (node.type === 'scalar') {
    if (isNull(node)) return null;
    return node.plain && /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(node.text) ? JSON.parse(node.text) : node.text;
  }
  const json =
    plainValues.get(node) ??
    (node.type === 'list'
      ? node.items.map(toJson)
      : Object.fromEntries(node.entries.map(({ key, value }) => [key.text, toJson(value)])));
  plainValues.set(node, json);
  return json;
}

function child(node: Node | undefined, step: string | number): Node | undefined {
  if (node?.type === 'list') return node.items[Number(step)];
  return node?.type === 'mapping' ? node.entries.find(({ key }) => key.text === step)?.value : undefined;
}

/** The nodes that a JSONPath (RFC 9535) picks. */
export function selectNodes(root: Node, written: Scalar, path = written.text.trim()): Node[] {
  // Regular expressions and nested searches can take time without bound.
  const bare = path.replace(/'[^']*'|"[^"]*"/g, '');
  if (
    /\b(match|search)\s*\(/.test(bare) ||
    bare.split('..').length > 2 ||
    bare.split('$').length > 2 ||
    bare.length > 500
  ) {
    throw new Refusal(
      'limit-exceeded',
      written,
      'a JSONPath here has no match() or search(), and at most one ".." and one "$"',
      'Filter with where instead.',
    );
  }
  const found: Node[] = [];
  try {
    exec(toJson(root), path.startsWith('$') ? path : `$${path.startsWith('[') ? '' : '.'}${path}`, (_, steps) => {
      const node = steps.reduce<Node | undefined>(child, root);
      if (node) enforce('members in one group', found.push(node), written);
    });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      'bad-value',
      written,
      `${written.text} is not a JSONPath`,
      "Write one such as $.issues[*] or $.fields['first name'].",
    );
  }
  return found;
}
