import { isOwn, isSet } from '../../model/account.js';
import type { AccountBuilder } from '../../model/builder.js';
import { append, remember } from '../../model/collections.js';
import { type Grant, OWNERSHIP, withChanges } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { bulkTarget } from '../../snowflake/privileges.js';

/**
 * A schema with any future grant on a type ignores the database's future grants on that type, for every role, and a
 * managed schema ignores the database's future owner. Repeating them there makes the rules mean what they say.
 */
export function repeatShadowedFutures(builder: AccountBuilder): void {
  const databaseWide = new Map<string, Grant[]>();
  for (const grant of builder.grants.values()) {
    const { scope, type, ref, key } = grant.target;
    if (scope === 'future' && ref.type === 'DATABASE' && type !== 'SCHEMA') append(databaseWide, key, grant);
  }
  if (databaseWide.size === 0) return;

  const shadows = new Map<string, { schema: Ref; type: string; owned: boolean }>();
  const shadow = (schema: Ref, type: string) =>
    remember(shadows, `${type}\0${schema.key}`, () => ({ schema, type, owned: false }));
  for (const { privilege, target } of builder.grants.values()) {
    if (target.scope === 'future' && target.ref.type === 'SCHEMA')
      shadow(target.ref, target.type).owned ||= privilege === OWNERSHIP;
  }
  const owners = new Map<string, string[]>();
  for (const { privilege, target } of [...databaseWide.values()].flat())
    if (privilege === OWNERSHIP) append(owners, target.ref.key, target.type);
  for (const object of builder.objects.values()) {
    if (isOwn(object) && isSet(object, 'MANAGED'))
      for (const type of owners.get(object.ref.parent?.key ?? '') ?? []) shadow(object.ref, type);
  }

  for (const { schema, type, owned } of shadows.values()) {
    const target = bulkTarget('future', type, schema);
    for (const grant of databaseWide.get(bulkTarget('future', type, schema.parent ?? schema).key) ?? []) {
      if (!owned || grant.privilege !== OWNERSHIP) builder.addGrant(withChanges(grant, { target }));
    }
  }
}
