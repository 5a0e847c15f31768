// The kinds that need no reader of their own, since an entry is just their properties and the keys that all objects have.

import { kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Kind } from '../../model/account.js';
import { childRef, fold } from '../../snowflake/names.js';
import { type Fields, Shapes } from '../../source/shapes.js';
import type { Entry, Node } from '../../source/tree.js';
import { tolerably } from '../common/refs.js';
import type { Declared } from './objects.js';
import { declare } from './objects.js';
import type { Scope } from './scope.js';
import { RELEASED_SECTIONS } from './sections.js';

/** The same node, in a copy of its file from which no diagnostic quotes. */
function confidential<T extends Node>(node: T): T {
  const file = { ...node.file, confidential: true };
  if (node.type === 'list') return { ...node, file, items: node.items.map(confidential) };
  if (node.type === 'scalar') return { ...node, file };
  return { ...node, file, entries: node.entries.map(confidentialEntry) };
}

function confidentialEntry({ key, value }: Entry): Entry {
  return { key: confidential(key), value: confidential(value) };
}

export function readPlainObject(scope: Scope, kind: Kind, entry: Entry, under?: Declared): void {
  const { type, section, isConfidential } = KINDS[kind];
  const { key, value } = isConfidential ? confidentialEntry(entry) : entry;
  const fields = scope.shapes.fields(value, `the ${kind} ${key.text}`);
  declare(scope, { kind, ref: childRef(type, under?.ref, fold(key.text)), key, fields, section: section.key, under });
}

/** An earlier release passed a list or a single value under the newer keys through, as a property of the schema. */
function entriesOf({ shapes, findings }: Scope, kind: Kind, node: Node): readonly Entry[] {
  const { key } = KINDS[kind].section;
  if (RELEASED_SECTIONS.includes(key)) return shapes.entries(node, key);
  return tolerably(findings, (trial) => new Shapes(trial).entries(node, key));
}

const IN_A_SCHEMA = kindsWithin('SCHEMA');

/** Takes a schema's sections, such as `stages`, and gives what reads them once the schema is declared. */
export function takeSchemaObjects(scope: Scope, schemaFields: Fields): (schema: Declared) => void {
  const sections: [Kind, Node][] = [];
  for (const kind of IN_A_SCHEMA) {
    const node = schemaFields.take(KINDS[kind].section.key);
    if (node) sections.push([kind, node]);
  }
  return (schema) => {
    for (const [kind, node] of sections)
      for (const entry of entriesOf(scope, kind, node)) readPlainObject(scope, kind, entry, schema);
  };
}
