// The kinds that need no reader of their own, since an entry is just their properties and the keys that all objects have.

import { kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Kind } from '../../model/account.js';
import { childRef, fold } from '../../snowflake/names.js';
import type { Fields } from '../../source/shapes.js';
import type { Entry } from '../../source/tree.js';
import type { Declared } from './objects.js';
import { declare } from './objects.js';
import type { Scope } from './scope.js';

export function readPlainObject(scope: Scope, kind: Kind, { key, value }: Entry, under?: Declared): void {
  const { type, section } = KINDS[kind];
  const fields = scope.shapes.fields(value, `the ${kind} ${key.text}`);
  declare(scope, { kind, ref: childRef(type, under?.ref, fold(key.text)), key, fields, section: section.key, under });
}

/** Takes a schema's sections, such as `stages`, and gives what reads them once the schema is declared. */
export function takeSchemaObjects(scope: Scope, schemaFields: Fields): (schema: Declared) => void {
  const sections = kindsWithin('SCHEMA').map((kind) => ({ kind, node: schemaFields.take(KINDS[kind].section.key) }));
  return (schema) => {
    for (const { kind, node } of sections)
      for (const entry of scope.shapes.entries(node, KINDS[kind].section.key))
        readPlainObject(scope, kind, entry, schema);
  };
}
