import type { PropertySpec } from '../../kinds/common/property-spec.js';
import { propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { MAX_TAG_LENGTH } from '../../kinds/tag.js';
import { type Kind, NOTHING, type TagValue, type Value } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { nearest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import type { Shapes } from '../../source/shapes.js';
import { type Entry, isNull, keyword, type Node, type Scalar } from '../../source/tree.js';
import type { ValueReader } from './values.js';

function isPropertyName(name: string, key: Scalar, findings: Findings): boolean {
  if (/^[A-Z_]\w*$/.test(name)) return true;
  findings.add('unknown-key', key, `${key.text} cannot be the name of a property`, 'Use letters, digits and "_".');
  return false;
}

const SECRET_SPEC: PropertySpec = { type: 'text', secret: true };

/** A misspelt password is still one. */
function specFor(kind: Kind, name: string): PropertySpec | undefined {
  const mayBeCredential = KINDS[kind].typeWords !== undefined && /SECRE?T$|API_?KEY/.test(name);
  const looksSecret = mayBeCredential || (/^PAS+W/.test(name) && !name.includes('_'));
  return propertySpec(kind, name) ?? (looksSecret ? SECRET_SPEC : undefined);
}

/** Whether an unknown key may pass through as a property. */
function vetUnknown(
  kind: Kind,
  name: string,
  { key, value }: Entry,
  keys: readonly string[],
  findings: Findings,
): boolean {
  if (!isPropertyName(name, key, findings)) return false;
  const match = nearest(name, [...keys, ...Object.keys(KINDS[kind].properties)])?.toLowerCase();
  // A misspelt `schemas` or `roles` must never read as "remove them all".
  const neverPasses = value.type === 'mapping' || KINDS[kind].isConfidential;
  if (neverPasses || (match && keys.includes(match) && (value.type === 'list' || match.endsWith('s')))) {
    const fix = match
      ? `Did you mean ${match}?`
      : `Check its indentation. A ${kind} takes properties and: ${keys.join(', ')}.`;
    findings.add('unknown-key', key, `a ${kind} has no key ${key.text}`, fix);
    return false;
  }
  const meant = KINDS[kind].misnomers?.[name];
  const hints = [
    meant ? `Write ${meant}.` : match && `Did you mean ${match}?`,
    'It passes through as written.',
    keys.includes('properties') && 'If it is newer than sfenv, move it under "properties".',
  ];
  findings.add(
    'unknown-property',
    specFor(kind, name)?.secret ? { ...key, file: { ...key.file, confidential: true } } : key,
    `${key.text} is not a known property of a ${kind}`,
    hints.filter(Boolean).join(' '),
  );
  return true;
}

/** Reads every entry as a DDL property. `keys` are the format's own keys, which a slip may have been meant for. */
export function readProperties(
  kind: Kind,
  entries: Iterable<Entry>,
  values: ValueReader,
  findings: Findings,
  keys: readonly string[] = [],
): Map<string, Value> {
  const properties = new Map<string, Value>();
  for (const entry of entries) {
    const written = keyword(entry.key.text).toUpperCase();
    const name = KINDS[kind].synonyms?.[written] ?? written;
    if (properties.has(name))
      findings.addTolerable('duplicate-key', entry.key, `${name.toLowerCase()} is given twice`, 'Keep one of the two.');
    if (!propertySpec(kind, name) && !vetUnknown(kind, name, entry, keys, findings)) continue;
    const value = values.read(name, entry.value, specFor(kind, name));
    if (value) properties.set(name, value);
  }
  return properties;
}

/** The `properties` of an object: the way past every check, for what Snowflake has added since. */
export function addUncheckedProperties(
  kind: Kind,
  node: Node,
  properties: Map<string, Value>,
  values: ValueReader,
  shapes: Shapes,
): void {
  const { findings } = shapes;
  if (node.type !== 'mapping') {
    findings.addTolerable('wrong-type', node, 'properties must be a mapping', 'Write {name: value}.');
    return;
  }
  for (const { key, value } of shapes.fields(node, 'properties').rest.values()) {
    const name = keyword(key.text).toUpperCase();
    if (!isPropertyName(name, key, findings)) continue;
    if (properties.has(name))
      findings.add(
        'duplicate-key',
        key,
        `${key.text} is given both here and beside properties`,
        'Keep one of the two.',
      );
    if (name === 'TRIGGERS')
      findings.add('unknown-key', key, 'triggers are no property', 'Move them out of properties.');
    const mayBeSecret =
      KINDS[kind].isConfidential && value.type === 'scalar' && !/^(\d{1,6}|true|false)$/i.test(value.text);
    const read = values.read(name, value, specFor(kind, name) ?? (mayBeSecret ? SECRET_SPEC : undefined), true);
    if (read) properties.set(name, { ...read, unchecked: true });
  }
}

export function readTags(
  node: Node | undefined,
  shapes: Shapes,
  resolve: (written: Scalar) => Ref,
): ReadonlyMap<string, TagValue> {
  if (!node) return NOTHING;
  const { findings } = shapes;
  const tags = new Map<string, TagValue>();
  for (const { key, value } of shapes.entries(node, 'tags')) {
    const tag = resolve(key);
    if (tag.path.length < 3) {
      findings.add(
        'unqualified-tag',
        key,
        `the tag ${key.text} names no database and schema`,
        'Write DATABASE.SCHEMA.TAG, or it depends on the session that runs the script.',
      );
    }
    if (tags.has(tag.key))
      findings.add('duplicate-name', key, `the tag ${tag.name} is given twice`, 'Keep one of the two.');
    const text = isNull(value) ? '' : (shapes.scalar(value, "a tag's value")?.text ?? '');
    if ([...text].length > MAX_TAG_LENGTH) {
      findings.add(
        'impossible-property',
        value,
        `a tag's value holds at most ${MAX_TAG_LENGTH} characters`,
        'Shorten it.',
      );
    }
    tags.set(tag.key, { tag, value: text, at: value });
  }
  return tags;
}
