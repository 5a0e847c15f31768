import type { Value } from '../../model/account.js';
import { membership } from '../../model/grant.js';
import { fold, makeRef } from '../../snowflake/names.js';
import { NO_PASSWORD } from '../../snowflake/properties/users.js';
import type { Entry } from '../../source/tree.js';
import { literalRole } from '../common/refs.js';
import { ValueReader } from '../common/values.js';
import { declare } from './objects.js';
import type { Scope } from './scope.js';

export function readUser(scope: Scope, { key, value }: Entry, section: 'users' | 'apps'): void {
  const { shapes, builder, findings } = scope;
  const isApp = section === 'apps';
  const fields = shapes.fields(value, `the ${isApp ? 'app' : 'user'} ${key.text}`);
  const roles = shapes.scalars(fields.take('roles'), 'roles');
  const external = shapes.scalars(fields.take('external_roles'), 'external_roles');
  const ref = makeRef('USER', [isApp ? scope.config.name('app_id', fold(key.text)) : fold(key.text)]);

  // A default role among the external ones is as literal as they are.
  const values =
    external.length === 0
      ? undefined
      : new ValueReader(shapes, (type, written) =>
          type === 'ROLE' &&
          !scope.roles.has(fold(written.text)) &&
          external.some(({ text }) => fold(text) === fold(written.text))
            ? undefined
            : scope.resolve(type, written),
        );

  const hasPassword = shapes.boolean(fields.take('has_password'), 'has_password');
  function settle(properties: Map<string, Value>): void {
    if (hasPassword !== false) return;
    if (properties.has('PASSWORD'))
      findings.add('conflict', key, `${key.text} has both a password and has_password: false`, 'Keep one of the two.');
    properties.set('PASSWORD', NO_PASSWORD);
  }

  const create = scope.options.createUsers;
  const declared = declare(scope, {
    kind: 'user',
    ref,
    key,
    fields,
    section,
    template: isApp ? 'app_id' : undefined,
    create,
    values,
    settle,
  });
  scope[section].set(declared.key, ref);
  if (declared.absent) return;
  scope.afterwards(() => {
    for (const role of external) builder.addGrant(membership(literalRole(role, findings), ref, role));
    for (const role of roles) builder.addGrant(membership(scope.role(role), ref, role));
  });
}
