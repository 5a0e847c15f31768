import type { Value } from '../../model/account.js';
import { childRef, fold } from '../../snowflake/names.js';
import type { Fields } from '../../source/shapes.js';
import { type Declared, declare } from './objects.js';
import type { Scope } from './scope.js';

const SECTIONS = [
  { section: 'tag_definitions', kind: 'tag', type: 'TAG' },
  { section: 'stages', kind: 'stage', type: 'STAGE' },
] as const;

/** Takes a schema's `tag_definitions` and `stages`, and gives what reads them once the schema is declared. */
export function takeSchemaObjects(scope: Scope, schemaFields: Fields): (schema: Declared) => void {
  const { shapes } = scope;
  const nodes = SECTIONS.map(({ section }) => schemaFields.take(section));

  function settle(properties: Map<string, Value>): void {
    if (properties.get('ALLOWED_VALUES')?.items?.length === 0) properties.delete('ALLOWED_VALUES');
  }

  return (schema) => {
    SECTIONS.forEach(({ section, kind, type }, index) => {
      for (const { key, value } of shapes.entries(nodes[index], section)) {
        const fields = shapes.fields(value, `the ${kind} ${key.text}`);
        declare(scope, {
          kind,
          ref: childRef(type, schema.ref, fold(key.text)),
          key,
          fields,
          section,
          under: schema,
          settle,
        });
      }
    });
  };
}
