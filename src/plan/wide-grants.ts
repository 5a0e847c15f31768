// What grants on ALL or FUTURE objects mean for the schemas and stages that the rules themselves make and remove.

import { KINDS } from '../kinds/index.js';
import { type Account, type AccountObject, isOwn } from '../model/account.js';
import { groupBy } from '../model/collections.js';
import { type Grant, OWNERSHIP, on, withChanges } from '../model/grant.js';
import { enforce } from '../model/limits.js';
import { enclosing, type Ref } from '../model/ref.js';
import { claimOver, claimsAmong } from '../snowflake/claims.js';
import { bulkTarget } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import { neighboursAmong } from './overlap.js';
import { isBackedByAll } from './swept.js';

function sameTypeAs(objects: readonly AccountObject[], grants: Iterable<Grant>): Grant[] {
  const types = new Set(objects.filter(({ ref }) => ref.parent).map(({ ref }) => ref.type));
  const wide: Grant[] = [];
  for (const grant of types.size > 0 ? grants : [])
    if (grant.target.scope !== 'object' && types.has(grant.target.type)) wide.push(grant);
  return wide;
}

/** Each of the `wide` grants, by name on each of the objects that it takes in. */
function byName(objects: readonly AccountObject[], wide: readonly Grant[]): Grant[] {
  const byTarget = groupBy(wide, ({ target }) => bulkTarget('all', target.type, target.ref).key);
  const grants = new Map<string, Grant>();
  for (const object of wide.length > 0 ? objects : []) {
    let owned = false;
    for (let container = object.ref.parent; container; container = container.parent) {
      for (const grant of byTarget.get(bulkTarget('all', object.ref.type, container).key) ?? []) {
        if (KINDS[object.kind].takes?.(object, grant.privilege) === false || (owned && grant.privilege === OWNERSHIP))
          continue;
        owned ||= grant.privilege === OWNERSHIP;
        enforce('grants', grants.size, grant.at);
        const named = withChanges(grant, { target: on(object.ref) });
        if (!grants.get(named.key)?.grantOption) grants.set(named.key, named);
      }
    }
  }
  return [...grants.values()];
}

/**
 * Database-wide grants, made again inside each schema that arrives with contents. A clone's tables were not made under
 * the future grants, and whether UNDROP brings grants back is not documented.
 */
function intoFilledSchemas({ changes }: Context, wanted: ReadonlyMap<string, Grant>, added: readonly Grant[]): Grant[] {
  const isRestored = ({ key }: Ref): boolean => changes.restored.has(key);
  const schemas = [...changes.fresh.values()].filter(
    ({ ref, properties }) => ref.parent && (isRestored(ref) || properties.has('CLONE')),
  );
  if (schemas.length === 0) return [];
  const issued = new Set(added);
  const claims = claimsAmong(wanted.values());
  const wide = [...wanted.values()].filter(
    (grant) => grant.target.scope === 'all' && grant.target.type !== 'SCHEMA' && !issued.has(grant),
  );
  const byContainer = groupBy(wide, ({ target }) => target.ref.key);
  const isSettled = ({ privilege, target }: Grant): boolean =>
    privilege === OWNERSHIP && (isRestored(target.ref) || claims.has(target.key));
  return schemas
    .flatMap(({ ref }) =>
      (byContainer.get(ref.parent?.key ?? '') ?? []).map((grant) =>
        withChanges(grant, { target: bulkTarget('all', grant.target.type, ref) }),
      ),
    )
    .filter((grant) => !isSettled(grant));
}

/**
 * The grants, and by name what their future grants give on the schemas and stages that the rules make. Snowflake is not
 * relied on for those: the future grant may come after the CREATE, which may itself find an object that was left behind.
 */
export function withFuturesByName(
  { objects }: Account,
  grants: ReadonlyMap<string, Grant>,
): ReadonlyMap<string, Grant> {
  const made = [...objects.values()].filter(({ control, ref }) => control === 'full' && ref.parent);
  const wide = sameTypeAs(made, grants.values());
  const neighbours = neighboursAmong(wide, wide);
  const lone = wide.filter((grant) => grant.target.scope === 'future' && !isBackedByAll(grant, neighbours(grant)));
  if (lone.length === 0) return grants;
  const claims = claimsAmong(grants.values());
  const all = new Map(grants);
  for (const named of byName(made, lone)) {
    const stated = grants.get(named.key);
    if (named.privilege === OWNERSHIP && claimOver(named.target, claims)) continue;
    all.set(named.key, stated ? { ...stated, grantOption: stated.grantOption || named.grantOption } : named);
  }
  return all;
}

/** A held object has the shape of the version that was deployed first. */
function asItStays({ changes, settings }: Context, object: AccountObject): AccountObject {
  return (settings.rollback ? undefined : changes.held.get(object.ref.key)?.before) ?? object;
}

/** What the rules' own objects must be given by name, since no ON ALL of this script reaches them. */
export function catchUp(context: Context, wanted: ReadonlyMap<string, Grant>, added: readonly Grant[]): Grant[] {
  const { after, changes, settings } = context;
  const isOnAll = ({ target }: Grant): boolean => target.scope === 'all';
  // With ON ALL skipped, an object that is now made here has had nothing by name so far.
  const adopted = settings.onlyFuture ? [...changes.adopted.values()].filter(isOwn) : [];
  const fresh = [...changes.fresh.values(), ...adopted];
  const existing = settings.onlyFuture
    ? [...after.objects.values()]
        .filter((object) => isOwn(object) && !changes.fresh.has(object.ref.key) && !changes.adopted.has(object.ref.key))
        .map((object) => asItStays(context, object))
    : [];
  const issued = new Set(settings.onlyFuture ? [] : sameTypeAs(fresh, added));
  const unreached = sameTypeAs(fresh, wanted.values()).filter((grant) => isOnAll(grant) && !issued.has(grant));
  const skipped = sameTypeAs(existing, added).filter(isOnAll);
  return [...byName(fresh, unreached), ...byName(existing, skipped), ...intoFilledSchemas(context, wanted, added)];
}

/** What wide grants that stay would still give on an object whose DROP is a comment. */
export function stranded({ changes }: Context, wanted: ReadonlyMap<string, Grant>): Grant[] {
  const left = [...changes.removed.values()].filter(
    ({ ref }) => !changes.dropped.has(ref.key) && !enclosing(ref.parent, changes.removed),
  );
  return byName(left, sameTypeAs(left, wanted.values())).filter(({ privilege }) => privilege !== OWNERSHIP);
}
