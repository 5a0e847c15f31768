// An Account as renames leave it.

import { listValue, refValue } from '../../kinds/common/values.js';
import { propertySpec } from '../../kinds/index.js';
import type { Account, AccountObject } from '../../model/account.js';
import type { Grant } from '../../model/grant.js';
import { byKey, on, withChanges } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { lastPart } from '../../model/ref.js';
import { childRef } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';

/** From the key of an old name to the new name. */
export type Renamed = ReadonlyMap<string, Ref>;

/** The name that `ref` has once it, or what holds it, is renamed. The same value when nothing changes. */
export function follow(ref: Ref, renamed: Renamed): Ref {
  return renamed.get(ref.key) ?? followParent(ref, renamed);
}

export function followParent(ref: Ref, renamed: Renamed): Ref {
  const parent = ref.parent && follow(ref.parent, renamed);
  return parent === ref.parent ? ref : childRef(ref.type, parent, lastPart(ref), ref.signature);
}

/** A link to a renamed object follows it. A name that Snowflake keeps as text does not, and so gets an ALTER later. */
function followObject(object: AccountObject, renamed: Renamed): AccountObject {
  const properties = new Map(object.properties);
  for (const [name, value] of properties) {
    const ref = value.ref && !propertySpec(object.kind, name)?.byName ? follow(value.ref, renamed) : value.ref;
    const refs = value.refs?.map((each) => follow(each, renamed));
    if (refs?.length) properties.set(name, { ...value, ...listValue(refs) });
    if (ref && ref !== value.ref) properties.set(name, { ...value, ...refValue(ref) });
  }
  const tags = [...object.tags.values()].map((applied) => ({ ...applied, tag: follow(applied.tag, renamed) }));
  return {
    ...object,
    ref: follow(object.ref, renamed),
    properties,
    tags: new Map(tags.map((applied) => [applied.tag.key, applied])),
  };
}

function followGrant(grant: Grant, renamed: Renamed): Grant {
  const { scope, type } = grant.target;
  const ref = follow(grant.target.ref, renamed);
  const grantee = follow(grant.grantee, renamed);
  if (ref === grant.target.ref && grantee === grant.grantee) return grant;
  return withChanges(grant, { grantee, target: scope === 'object' ? on(ref) : bulkTarget(scope, type, ref) });
}

export function followAccount(account: Account, renamed: Renamed): Account {
  const objects = Array.from(account.objects.values(), (object) => followObject(object, renamed));
  return {
    ...account,
    objects: new Map(objects.map((object) => [object.ref.key, object])),
    grants: byKey(Array.from(account.grants.values(), (grant) => followGrant(grant, renamed))),
  };
}
