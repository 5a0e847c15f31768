import { isServiceType, NO_PASSWORD } from '../../kinds/user/index.js';
import type { Value } from '../../model/account.js';
import { membership } from '../../model/grant.js';
import { fold, makeRef } from '../../snowflake/names.js';
import { Shapes } from '../../source/shapes.js';
import type { Entry, Scalar } from '../../source/tree.js';
import { tolerably } from '../common/refs.js';
import { ValueReader } from '../common/values.js';
import { grantApplicationRoles, readDirectGrants } from './grants.js';
import { declare } from './objects.js';
import type { Scope } from './scope.js';

/** A default role among a user's external ones is as literal as they are. */
function keepingLiteral(scope: Scope, external: readonly Scalar[]): ValueReader {
  const isExternal = (key: string): boolean => !scope.roles.has(key) && external.some(({ text }) => fold(text) === key);
  return new ValueReader(scope.shapes, {
    resolve: (type, written) =>
      type === 'ROLE' && isExternal(fold(written.text)) ? undefined : scope.resolve(type, written),
    declaredName: (type, path) => scope.declaredName(type, path),
  });
}

export function readUser(scope: Scope, { key, value }: Entry, section: 'users' | 'apps'): void {
  const { shapes, builder, findings } = scope;
  const isApp = section === 'apps';
  const fields = shapes.fields(value, `the ${isApp ? 'app' : 'user'} ${key.text}`);
  const roles = shapes.scalars(fields.take('roles'), 'roles');
  const external = shapes.scalars(fields.take('external_roles'), 'external_roles');
  const ofApplications = fields.take('application_roles');
  const grants = fields.take('grants');
  const name = isApp ? scope.config.name('app_id', fold(key.text)) : fold(key.text);

  const hasPassword = shapes.boolean(fields.take('has_password'), 'has_password');
  function takePasswordAway(properties: Map<string, Value>): void {
    if (properties.has('PASSWORD'))
      findings.add('conflict', key, `${key.text} has both a password and has_password: false`, 'Keep one of the two.');
    // A service has no password to take away.
    if (!isServiceType(properties.get('TYPE')?.canonical)) properties.set('PASSWORD', NO_PASSWORD);
  }

  const create = scope.options.createUsers;
  const declared = declare(scope, {
    kind: 'user',
    ref: makeRef('USER', [name]),
    key,
    fields,
    section,
    template: isApp ? 'app_id' : undefined,
    create,
    values: external.length > 0 ? keepingLiteral(scope, external) : undefined,
    settle: hasPassword === false ? takePasswordAway : undefined,
  });
  const { ref } = declared;
  scope[section].set(declared.key, ref);
  if (declared.absent) return;
  scope.afterwards(() => {
    grantApplicationRoles(scope, ref, ofApplications);
    // An earlier release passed a list or a single value through, as a property.
    if (grants?.type === 'mapping') readDirectGrants(scope, ref, grants);
    else if (grants) tolerably(findings, (trial) => new Shapes(trial).entries(grants, 'grants'));
    for (const role of external) builder.addGrant(membership(scope.externalRole(role), ref, role));
    for (const role of roles) builder.addGrant(membership(scope.role(role), ref, role));
  });
}
