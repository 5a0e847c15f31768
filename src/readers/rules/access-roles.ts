import { ALL_PRIVILEGES, makeGrant, membership, OWNERSHIP, on, type Target } from '../../model/grant.js';
import { suggest } from '../../model/nearest.js';
import { describe, type Ref } from '../../model/ref.js';
import { fold } from '../../snowflake/names.js';
import { bulkTarget, DATABASE_ROLE_PRIVILEGES, hasBulkForm, OBJECT_TYPES, plural } from '../../snowflake/privileges.js';
import type { Entry, Node, Scalar } from '../../source/tree.js';
import { readObjectType, readPrivileges, type WrittenPrivilege } from '../common/privileges.js';
import { type Declared, declare, onlyProperties } from './objects.js';
import type { Container, Scope } from './scope.js';

export function reportMissingAccessRole(scope: Scope, written: Scalar, { ref, accessRoles }: Container): void {
  const key = fold(written.text);
  const has = accessRoles.size > 0 ? `It has: ${[...accessRoles.keys()].sort().join(', ')}.` : 'Give it acc_roles.';
  scope.findings.add(
    'unknown-access-role',
    written,
    `${describe(ref)} has no access role ${key}`,
    suggest(key, accessRoles.keys(), has),
  );
}

function grantOnDatabase(scope: Scope, role: Ref, database: Ref, { privilege, at }: WrittenPrivilege): void {
  for (const each of privilege === ALL_PRIVILEGES ? DATABASE_ROLE_PRIVILEGES : [privilege]) {
    if (DATABASE_ROLE_PRIVILEGES.includes(each) || !OBJECT_TYPES.get('DATABASE')?.privileges.has(each)) {
      scope.builder.addGrant(makeGrant(each, on(database), role, at));
    } else {
      const fix = `It can hold ${DATABASE_ROLE_PRIVILEGES.join(', ')}.`;
      scope.findings.add('impossible-grant', at, `a schema's access role cannot hold ${each} on its database`, fix);
    }
  }
}

const BULK_FORMS = ['future', 'all'] as const;

/** All the objects of one type in a schema, in each form that a grant can have. */
type Contents = Readonly<Record<'future' | 'all', Target>>;

function grantOnContents(scope: Scope, role: Ref, contents: Contents, { privilege, at }: WrittenPrivilege): void {
  const { type, ref: schema } = contents.all;
  const forms = BULK_FORMS.filter((form) => hasBulkForm(form, type, privilege));
  // With only one of the two forms, a switch to inherited or back would change who reaches what.
  const inherits =
    scope.options.bulkGrants === 'inherited' && forms.length === 2 && hasBulkForm('inherited', type, privilege);
  if (inherits) scope.builder.addGrant(makeGrant(privilege, bulkTarget('inherited', type, schema), role, at));
  else for (const form of forms) scope.builder.addGrant(makeGrant(privilege, contents[form], role, at));
  if (forms.length > 0) return;
  const what = `${privilege === OWNERSHIP ? 'ownership of ' : ''}${plural(type).toLowerCase()}`;
  const fix =
    type === 'HYBRID TABLE' ? 'Use "table", which covers them.' : "Name each one under a functional role's grants.";
  scope.findings.add(
    'no-effect',
    at,
    `Snowflake has neither ON ALL nor ON FUTURE for ${what}, so nothing is granted`,
    fix,
  );
}

function readGrants(scope: Scope, role: Ref, container: Ref, { key, value }: Entry): void {
  const { findings, shapes, builder } = scope;
  const named = readObjectType(key.text, key, findings);
  if (!named) return;
  const type = named === 'WAREHOUSE' && container.type === 'COMPUTE POOL' ? container.type : named;
  const privileges = readPrivileges(shapes.scalars(value, key.text), type, findings);
  const database = container.parent;
  if (type === container.type) {
    for (const { privilege, at } of privileges) builder.addGrant(makeGrant(privilege, on(container), role, at));
  } else if (database && type === 'DATABASE') {
    for (const privilege of privileges) grantOnDatabase(scope, role, database, privilege);
  } else if (database && (OBJECT_TYPES.get(type)?.level ?? 'schema') === 'schema') {
    const contents = { future: bulkTarget('future', type, container), all: bulkTarget('all', type, container) };
    for (const privilege of privileges) grantOnContents(scope, role, contents, privilege);
  } else {
    const message = `an access role of a ${container.type.toLowerCase()} cannot hold privileges on a ${type.toLowerCase()}`;
    findings.add(
      'impossible-grant',
      key,
      message,
      "Move them to that object's own acc_roles, or to a functional role.",
    );
  }
}

/** Reads the `acc_roles` of a schema, a warehouse or a pool. */
export function readAccessRoles(
  scope: Scope,
  node: Node | undefined,
  owner: Declared,
  nameOf: (key: string) => Ref,
): Container {
  const { shapes, builder } = scope;
  const database = owner.ref.parent;
  const declared = shapes.entries(node, 'acc_roles').map(({ key, value }) => {
    const fields = shapes.fields(value, `the access role ${key.text}`);
    const included = shapes.scalars(fields.take('role', 'roles'), 'role');
    const role = declare(scope, {
      kind: database ? 'database role' : 'role',
      ref: nameOf(fold(key.text)),
      key,
      fields,
      section: 'acc_roles',
      template: database ? 'acc_role' : 'wacc_role',
      under: owner,
      create: database ? true : scope.options.createRoles,
      properties: onlyProperties(fields, 'comment'),
    });
    return { role, key, fields, included };
  });
  const container = { ref: owner.ref, accessRoles: new Map(declared.map(({ role }) => [role.key, role.ref])) };
  for (const { role, key, fields, included } of declared) {
    const { ref, absent } = role;
    if (absent) continue;
    for (const written of included) {
      const sibling = container.accessRoles.get(fold(written.text));
      if (sibling) builder.addGrant(membership(sibling, ref, written));
      else reportMissingAccessRole(scope, written, container);
    }
    if (database && included.length === 0) {
      builder.addGrant(makeGrant('USAGE', on(database), ref, key));
      builder.addGrant(makeGrant('USAGE', on(owner.ref), ref, key));
    }
    for (const entry of fields.rest.values()) readGrants(scope, ref, owner.ref, entry);
  }
  return container;
}
