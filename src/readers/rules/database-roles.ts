import { ALL_PRIVILEGES, type Grant, membership, OWNERSHIP } from '../../model/grant.js';
import { isWithin, type Ref } from '../../model/ref.js';
import { childRef, fold } from '../../snowflake/names.js';
import { DATABASE_ROLE_PRIVILEGES, OBJECT_TYPES } from '../../snowflake/privileges.js';
import type { Node } from '../../source/tree.js';
import { reportMissingAccessRole } from './access-roles.js';
import { readDirectGrants } from './grants.js';
import { type Declared, declare, onlyProperties } from './objects.js';
import type { Container, Scope } from './scope.js';

function warnOnOwnDatabase({ findings }: Scope, { privilege, at }: Grant): void {
  const isKnown = privilege === ALL_PRIVILEGES || OBJECT_TYPES.get('DATABASE')?.privileges.has(privilege);
  if (!isKnown || privilege === OWNERSHIP || DATABASE_ROLE_PRIVILEGES.includes(privilege)) return;
  const fix = `It can hold ${DATABASE_ROLE_PRIVILEGES.join(', ')}.`;
  findings.add('likely-refused', at, `a database role is not documented to hold ${privilege} on its database`, fix);
}

/** A database's `database_roles`: those that belong to no one schema, and state their grants in full. */
export function readDatabaseRoles(scope: Scope, node: Node | undefined, database: Declared): Container {
  const { shapes, builder, findings } = scope;
  const entries = shapes.entries(node, 'database_roles');
  const container = { ref: database.ref, accessRoles: new Map<string, Ref>() };
  for (const { key, value } of entries) {
    const fields = shapes.fields(value, `the database role ${key.text}`);
    const included = shapes.scalars(fields.take('roles'), 'roles');
    const grants = fields.take('grants');
    const properties = onlyProperties(fields, 'comment');
    const { ref, absent } = declare(scope, {
      kind: 'database role',
      ref: childRef('DATABASE ROLE', database.ref, fold(key.text)),
      key,
      fields,
      section: 'database_roles',
      under: database,
      properties,
    });
    fields.refuseRest('a database role');
    container.accessRoles.set(fold(key.text), ref);
    if (absent) continue;
    scope.afterwards(() => {
      for (const written of included) {
        const sibling = container.accessRoles.get(fold(written.text));
        if (sibling) builder.addGrant(membership(sibling, ref, written));
        else reportMissingAccessRole(scope, written, container);
      }
      for (const grant of readDirectGrants(scope, ref, grants)) {
        const { target, at } = grant;
        if (!isWithin(target.ref, database.ref))
          findings.add(
            'impossible-grant',
            at,
            'a database role holds privileges only in its own database',
            'Move this to a functional role.',
          );
        else if (target.key === database.ref.key) warnOnOwnDatabase(scope, grant);
      }
    });
  }
  return container;
}
