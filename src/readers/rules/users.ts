import type { Value } from '../../model/account.js';
import { membership } from '../../model/grant.js';
import { fold, makeRef } from '../../snowflake/names.js';
import type { Entry } from '../../source/tree.js';
import { declare } from './objects.js';
import type { Scope } from './scope.js';

export function readUser(scope: Scope, { key, value }: Entry, section: 'users' | 'apps'): void {
  const { shapes, builder, findings } = scope;
  const isApp = section === 'apps';
  const fields = shapes.fields(value, `the ${isApp ? 'app' : 'user'} ${key.text}`);
  const roles = shapes.scalars(fields.take('roles'), 'roles');
  const ref = makeRef('USER', [isApp ? scope.config.name('app_id', fold(key.text)) : fold(key.text)]);

  function settle(properties: Map<string, Value>): void {
    const at = properties.get('PASSWORD')?.at;
    if (at)
      findings.add('plain-password', at, 'a password is written in the file', 'Use a key pair or single sign-on.');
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
    settle,
  });
  scope[section].set(declared.key, ref);
  scope.afterwards(() => {
    for (const role of roles) builder.addGrant(membership(scope.role(role), ref, role));
  });
}
