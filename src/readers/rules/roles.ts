import { remember } from '../../model/collections.js';
import { membership } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { childRef, fold, foldPath, roleRef } from '../../snowflake/names.js';
import type { Entry, Node, Scalar } from '../../source/tree.js';
import { checked } from '../common/refs.js';
import { reportMissingAccessRole } from './access-roles.js';
import { grantApplicationRoles, readDirectGrants } from './grants.js';
import { declare, onlyProperties } from './objects.js';
import type { Container, Scope } from './scope.js';

/** The declared containers that `written` may mean: a warehouse and a pool can share a key. */
function containersNamed(scope: Scope, written: Scalar): Container[] {
  const path = foldPath(written.text);
  const inDatabase = path.length <= 2 ? scope.databases.get(path[0] ?? '')?.schemas.get(path[1] ?? '') : undefined;
  if (inDatabase) return [inDatabase];
  const whole = fold(written.text);
  const databaseRoles = scope.databases.get(whole)?.roles;
  const others = [
    scope.warehouses.get(whole),
    scope.pools.get(whole),
    databaseRoles?.accessRoles.size ? databaseRoles : undefined,
  ];
  return others.filter((found) => found !== undefined);
}

/** An access role of a schema or warehouse that another file declares, named as that file would name it. */
function accessRoleElsewhere(scope: Scope, container: Scalar, access: Scalar): Ref | undefined {
  const { config, findings } = scope;
  const [first = '', schema, extra] = foldPath(container.text);
  if (extra !== undefined || (schema === undefined && scope.databases.has(first))) {
    return findings.add(
      'bad-name',
      container,
      `${container.text} is neither a schema nor a warehouse`,
      'Write DATABASE.SCHEMA or WAREHOUSE.',
    );
  }
  if (schema === undefined) {
    scope.undeclared('warehouse', first, container, () => [...scope.warehouses.keys(), ...scope.pools.keys()]);
    return checked(roleRef(config.name('wacc_role', first, fold(access.text))), container, findings);
  }
  const { parent } = scope.namespace(first, schema, container, true);
  return checked(
    childRef('DATABASE ROLE', parent, config.name('acc_role', first, schema, fold(access.text))),
    access,
    findings,
  );
}

function grantAccessRoles(scope: Scope, role: Ref, node: Node | undefined): void {
  for (const { key, value } of scope.shapes.entries(node, 'acc_roles')) {
    const containers = remember(scope.containersByText, key.text, () => containersNamed(scope, key));
    const written = scope.shapes.scalars(value, 'acc_roles');
    if (written.length === 0 && value.type === 'scalar') {
      scope.findings.add(
        'missing-key',
        key,
        `${key.text} names no access role`,
        `Write "${key.text}: R", or remove the line.`,
      );
    }
    for (const access of written) {
      const accessKey = fold(access.text);
      const container = containers.find(({ accessRoles }) => accessRoles.has(accessKey)) ?? containers[0];
      const accessRole = container ? container.accessRoles.get(accessKey) : accessRoleElsewhere(scope, key, access);
      if (accessRole) scope.builder.addGrant(membership(accessRole, role, access));
      else if (container) reportMissingAccessRole(scope, access, container);
    }
  }
}

export function readRole(scope: Scope, { key, value }: Entry): void {
  const { shapes, builder, config } = scope;
  const fields = shapes.fields(value, `the role ${key.text}`);
  const everywhere = fields.take('acc_roles');
  const here = scope.environments.pick(fields.take('env_acc_roles'), 'env_acc_roles');
  const inherited = shapes.scalars(fields.take('roles'), 'roles');
  const external = shapes.scalars(fields.take('external_roles'), 'external_roles');
  const ofApplications = fields.take('application_roles');
  const grants = fields.take('grants');
  const users = shapes.scalars(fields.take('users'), 'users');
  const apps = shapes.scalars(fields.take('apps'), 'apps');
  const declared = declare(scope, {
    kind: 'role',
    ref: roleRef(config.name('fn_role', fold(key.text))),
    key,
    fields,
    section: 'roles',
    template: 'fn_role',
    create: scope.options.createRoles,
    controlOf: (deployed) => (scope.isStanding(deployed) ? 'none' : undefined),
    properties: onlyProperties(fields, 'comment'),
  });
  fields.refuseRest('a role');
  const { ref } = declared;
  scope.roles.set(declared.key, ref);
  if (declared.absent) return;
  scope.afterwards(() => {
    grantAccessRoles(scope, ref, here ?? everywhere);
    readDirectGrants(scope, ref, grants);
    grantApplicationRoles(scope, ref, ofApplications);
    for (const role of inherited) builder.addGrant(membership(scope.role(role), ref, role));
    for (const role of external) builder.addGrant(membership(scope.externalRole(role), ref, role));
    for (const user of users) builder.addGrant(membership(ref, scope.user(user, 'user'), user));
    for (const app of apps) builder.addGrant(membership(ref, scope.user(app, 'app'), app));
  });
}
