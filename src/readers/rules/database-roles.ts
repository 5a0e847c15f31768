import { membership } from '../../model/grant.js';
import { isWithin } from '../../model/ref.js';
import { childRef, fold } from '../../snowflake/names.js';
import type { Node } from '../../source/tree.js';
import { reportMissingAccessRole } from './access-roles.js';
import { readDirectGrants } from './grants.js';
import { type Declared, declare, onlyProperties } from './objects.js';
import type { Container, Scope } from './scope.js';

/** A database's `database_roles`: those that belong to no one schema, and state their grants in full. */
export function readDatabaseRoles(scope: Scope, node: Node | undefined, database: Declared): Container {
  const { shapes, builder, findings } = scope;
  const entries = shapes.entries(node, 'database_roles');
  const refOf = (key: string) => childRef('DATABASE ROLE', database.ref, fold(key));
  const container = {
    ref: database.ref,
    accessRoles: new Map(entries.map(({ key }) => [fold(key.text), refOf(key.text)])),
  };
  for (const { key, value } of entries) {
    const fields = shapes.fields(value, `the database role ${key.text}`);
    const included = shapes.scalars(fields.take('roles'), 'roles');
    const grants = fields.take('grants');
    const properties = onlyProperties(fields, 'comment');
    const { ref, absent } = declare(scope, {
      kind: 'database role',
      ref: refOf(key.text),
      key,
      fields,
      section: 'database_roles',
      under: database,
      properties,
    });
    fields.refuseRest('a database role');
    if (absent) continue;
    scope.afterwards(() => {
      for (const written of included) {
        const sibling = container.accessRoles.get(fold(written.text));
        if (sibling) builder.addGrant(membership(sibling, ref, written));
        else reportMissingAccessRole(scope, written, container);
      }
      for (const { target, at } of readDirectGrants(scope, ref, grants)) {
        if (!isWithin(target.ref, database.ref))
          findings.add(
            'impossible-grant',
            at,
            'a database role holds privileges only in its own database',
            'Move this to a functional role.',
          );
      }
    });
  }
  return container;
}
