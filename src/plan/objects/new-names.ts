// An Account as renames leave it.

import { linksValue, linkValue } from '../../kinds/common/values.js';
import { propertySpec } from '../../kinds/index.js';
import type { Account, AccountObject, RawStatement, SqlEntry } from '../../model/account.js';
import type { Grant } from '../../model/grant.js';
import { byKey, on, withChanges } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { enclosing, lastPart } from '../../model/ref.js';
import { wordsIn } from '../../snowflake/effects.js';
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
function followObject(object: AccountObject, renamed: Renamed, { definitions }: Account): AccountObject {
  const properties = new Map(object.properties);
  for (const [name, value] of properties) {
    const spec = propertySpec(object.kind, name);
    if (spec?.byName) continue;
    const ref = value.ref && follow(value.ref, renamed);
    const refs = value.refs?.map((each) => follow(each, renamed));
    if (refs?.some((each, index) => each !== value.refs?.[index]))
      properties.set(name, { ...value, ...linksValue(refs, spec) });
    if (ref && ref !== value.ref) properties.set(name, { ...value, ...linkValue(ref, spec) });
  }
  const tags = [...object.tags.values()].map((applied) => ({ ...applied, tag: follow(applied.tag, renamed) }));
  return {
    ...object,
    ref: follow(object.ref, renamed),
    definition: object.definition && definitions?.relinked(object.definition, (ref) => follow(ref, renamed)),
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

/** What the statement is known to do follows the renames. Its text cannot, and is marked if it may have an old name. */
function followStatement(statement: RawStatement, renamed: Renamed, formerNames: readonly Ref[]): RawStatement {
  const { sql, effect } = statement;
  if (!effect) {
    const words = wordsIn(sql);
    return { sql, effect, formerName: formerNames.find(({ path }) => path.every((part) => words.has(part))) };
  }
  const named = 'ref' in effect ? [effect.ref] : effect.grants.flatMap(({ target, grantee }) => [target.ref, grantee]);
  return {
    sql,
    effect:
      'ref' in effect
        ? { ...effect, ref: follow(effect.ref, renamed) }
        : { ...effect, grants: effect.grants.map((grant) => followGrant(grant, renamed)) },
    formerName: named.map((ref) => enclosing(ref, renamed)).find((ref) => ref !== undefined),
  };
}

function followEntry(entry: SqlEntry, renamed: Renamed, formerNames: readonly Ref[]): SqlEntry {
  return {
    ...entry,
    up: entry.up.map((statement) => followStatement(statement, renamed, formerNames)),
    down: entry.down.map((statement) => followStatement(statement, renamed, formerNames)),
    provides: entry.provides.map((ref) => follow(ref, renamed)),
    needs: entry.needs?.map((ref) => follow(ref, renamed)),
  };
}

export function followAccount(account: Account, renamed: Renamed): Account {
  const objects = Array.from(account.objects.values(), (object) => followObject(object, renamed, account));
  const formerNames = [...renamed.keys()].flatMap((key) => account.objects.get(key)?.ref ?? []);
  return {
    ...account,
    scripts: new Map(Array.from(account.scripts, ([name, entry]) => [name, followEntry(entry, renamed, formerNames)])),
    objects: new Map(objects.map((object) => [object.ref.key, object])),
    grants: byKey(Array.from(account.grants.values(), (grant) => followGrant(grant, renamed))),
  };
}
