import { type Findings, placeOf } from '../model/diagnostic.js';
import { parseBoolean } from './shapes.js';
import { type Entry, isNull, keyIdentity, list, mapping, type Node, type Scalar } from './tree.js';

/** YAML's `<<`: own entries win, then those of earlier sources. */
export function withMerged(own: readonly Entry[], sources: readonly Node[], findings: Findings): Entry[] {
  const entries = [...own];
  const taken = new Set(own.map(({ key }) => keyIdentity(key.text)));
  for (const source of sources) {
    if (source.type !== 'mapping') {
      if (!isNull(source))
        findings.add(
          'wrong-type',
          source,
          '"<<" takes a mapping or a list of mappings',
          'Point it at an anchored mapping.',
        );
      continue;
    }
    for (const entry of source.entries.filter(({ key }) => !taken.has(keyIdentity(key.text)))) {
      entries.push(entry);
      taken.add(keyIdentity(entry.key.text));
    }
  }
  return entries;
}

export function agree(first: Scalar, second: Scalar, key: string): boolean {
  if (first.tag !== second.tag) return false;
  if (first.text === second.text) return true;
  const [one, other] = [parseBoolean(first.text), parseBoolean(second.text)];
  if (one !== undefined) return one === other;
  const namesOrKeywords = /^(default_|acc_roles)|(size|type)$/i.test(key);
  return namesOrKeywords && keyIdentity(first.text) === keyIdentity(second.text);
}

function uniteMappings(nodes: readonly Node[], findings: Findings, within: string): Entry[] {
  const slots: { key: Scalar; values: Node[]; last: number }[] = [];
  const byName = new Map<string, (typeof slots)[number]>();
  nodes.forEach((node, index) => {
    for (const { key, value } of node.type === 'mapping' ? node.entries : []) {
      const slot = byName.get(keyIdentity(key.text));
      // One mapping's own repeats stay apart, for its reader to report.
      if (slot && slot.last !== index) {
        slot.values.push(value);
        slot.last = index;
      } else {
        const fresh = { key, values: [value], last: index };
        slots.push(fresh);
        byName.set(keyIdentity(key.text), fresh);
      }
    }
  });
  return slots.map(({ key, values }) => ({
    key,
    value: unite(values, findings, /^acc_roles$/i.test(within) ? `acc_roles of ${key.text}` : key.text) ?? key,
  }));
}

/** Several definitions of one thing as one: lists unite, equal values agree, and different values are an error. */
export function unite(nodes: readonly Node[], findings: Findings, key = ''): Node | undefined {
  const present = nodes.filter((node) => !isNull(node));
  const [first] = present;
  if (!first || present.length === 1) return first ?? nodes[0];
  const asList = present.some(({ type }) => type === 'list');
  for (const node of present) {
    const fits =
      node.type === 'scalar' && first.type === 'scalar'
        ? asList || agree(first, node, key)
        : asList || node.type === first.type;
    // The values are not shown, since either may be a password.
    if (!fits)
      findings.add(
        'conflict',
        node,
        `${key || 'this'} has another value at ${placeOf(first)}`,
        'Give it in one place, or make the two agree.',
      );
  }
  if (asList)
    return list(
      present.flatMap((node) => (node.type === 'list' ? node.items : [node])),
      first,
    );
  return first.type === 'mapping' ? mapping(uniteMappings(present, findings, key), first) : first;
}
