// YAML allows one `<<` in a mapping, and parsers disagree on which of two wins. Several are harmless until that matters.
import { type Findings, placeOf } from '../model/diagnostic.js';
import { agree } from './merge.js';
import { type Entry, isNull, keyIdentity, type Node, type Scalar } from './tree.js';

/** One `<<`, and what it merges in. */
export interface MergeLine {
  readonly key: Scalar;
  readonly sources: readonly Node[];
}

export function mergeLine({ key, value }: Entry): MergeLine {
  return { key, sources: value.type === 'list' ? value.items : [value] };
}

function isEmptyBody(node: Node): boolean {
  return isNull(node) || (node.type === 'mapping' && node.entries.length === 0);
}

function isSame(one: Node, other: Node | undefined, key: string): boolean {
  if (!other) return false;
  if (one === other || (isEmptyBody(one) && isEmptyBody(other))) return true;
  if (one.type === 'scalar' && other.type === 'scalar') return agree(one, other, key);
  if (one.type === 'list' && other.type === 'list') {
    if (one.items.length !== other.items.length) return false;
    return one.items.every((item, index) => isSame(item, other.items[index], key));
  }
  if (one.type !== 'mapping' || other.type !== 'mapping') return false;
  if (one.entries.length !== other.entries.length) return false;
  const others = new Map(other.entries.map((entry) => [keyIdentity(entry.key.text), entry.value]));
  return one.entries.every((entry) => isSame(entry.value, others.get(keyIdentity(entry.key.text)), entry.key.text));
}

/** The entries that would hide a later one, by their path. */
function claimsOf(entries: readonly Entry[], bySection: boolean): Map<string, Entry> {
  const claims = new Map<string, Entry>();
  const claim = (path: string, entry: Entry): void => {
    if (!claims.has(path)) claims.set(path, entry);
  };
  for (const entry of entries) {
    const { key, value } = entry;
    const name = keyIdentity(key.text);
    if (!bySection || (value.type === 'scalar' && !isNull(value))) claim(name, entry);
    else if (value.type === 'mapping')
      for (const inner of value.entries) claim(`${name}\0${keyIdentity(inner.key.text)}`, inner);
  }
  return claims;
}

/**
 * Reports each `<<` that gives a key another value than an earlier `<<` did, unless the mapping's `own` entries settle it.
 * `bySection` says that the keys are sections, whose entries are merged in turn.
 */
export function checkRepeatedMerges(
  own: readonly Entry[],
  lines: readonly MergeLine[],
  findings: Findings,
  bySection = false,
): void {
  if (lines.length < 2) return;
  const settled = claimsOf(own, bySection);
  const earlier = new Map<string, { readonly line: MergeLine; readonly value: Node }>();
  for (const line of lines) {
    const entries = line.sources.flatMap((source) => (source.type === 'mapping' ? source.entries : []));
    for (const [path, { key, value }] of claimsOf(entries, bySection)) {
      const first = earlier.get(path);
      if (!first) earlier.set(path, { line, value });
      else if (!settled.has(path) && !isSame(first.value, value, key.text))
        findings.addTolerable(
          'duplicate-key',
          line.key,
          `<< is given twice with different values for ${key.text}, first at ${placeOf(first.line.key)}`,
          'Write one list, <<: [*a, *b], in which the earlier source wins.',
        );
    }
  }
}
