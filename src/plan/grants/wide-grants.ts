// What grants on ALL or FUTURE objects mean for the schemas and stages that the rules themselves make and remove.

import { isClone } from '../../kinds/common/containers.js';
import { canGive, servesOtherAccounts } from '../../kinds/index.js';
import type { Account, AccountObject } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { groupBy } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { grantKey, isInherited, isOnAll, isOnFuture, OWNERSHIP, on, withChanges } from '../../model/grant.js';
import { enforce } from '../../model/limits.js';
import type { Ref } from '../../model/ref.js';
import { containersOf, describe, enclosing, isSchema, isWithin } from '../../model/ref.js';
import { claimOver, claimsAmong } from '../../snowflake/claims.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import { neighboursAmong } from './overlap.js';
import { isBackedByAll } from './swept.js';

type Grants = ReadonlyMap<string, Grant>;

/** A share takes no future grants, so its grants ON ALL are all that it has. */
export function isSkippedByOnlyFuture(grant: Grant): boolean {
  return isOnAll(grant) && !servesOtherAccounts(grant.grantee);
}

/** Whether what exists has the privilege through an inherited grant. Even `only_future` must then give it ON ALL, or it is lost. */
export function replacesInherited({ grants }: Account, { privilege, target, grantee }: Grant): boolean {
  const inheritedIn = (container: Ref): string =>
    grantKey(privilege, bulkTarget('inherited', target.type, container), grantee);
  return [target.ref, ...containersOf(target.ref), ACCOUNT].some((container) => grants.has(inheritedIn(container)));
}

/** The grants ON ALL or ON FUTURE whose type one of the objects has. */
function wideGrantsFor(objects: readonly AccountObject[], grants: Iterable<Grant>): Grant[] {
  const types = new Set(objects.filter(({ ref }) => ref.parent).map(({ ref }) => ref.type));
  if (types.size === 0) return [];
  const wide: Grant[] = [];
  for (const grant of grants)
    if ((isOnAll(grant) || isOnFuture(grant)) && types.has(grant.target.type)) wide.push(grant);
  return wide;
}

/** Each of the `wide` grants, by name on each of the objects that it takes in. */
function byName(objects: readonly AccountObject[], wide: readonly Grant[]): Grant[] {
  if (wide.length === 0) return [];
  const byTarget = groupBy(wide, ({ target }) => bulkTarget('all', target.type, target.ref).key);
  const grants = new Map<string, Grant>();
  for (const object of objects) {
    const reaching = containersOf(object.ref)
      .flatMap((container) => byTarget.get(bulkTarget('all', object.ref.type, container).key) ?? [])
      .filter(({ privilege }) => canGive(object, privilege));
    // An object has one owner, and the nearest claim wins.
    const owning = reaching.find(({ privilege }) => privilege === OWNERSHIP);
    for (const grant of reaching.filter((each) => each.privilege !== OWNERSHIP || each === owning)) {
      enforce('grants', grants.size, grant.at);
      const named = withChanges(grant, { target: on(object.ref) });
      if (!grants.get(named.key)?.grantOption) grants.set(named.key, named);
    }
  }
  return [...grants.values()];
}

/**
 * Database-wide grants, made again inside each schema that arrives with contents. A clone's tables were not made under
 * the future grants, and whether UNDROP brings grants back is not documented.
 */
function intoFilledSchemas({ changes }: Context, wanted: Grants, added: readonly Grant[]): Grant[] {
  const isRestored = ({ key }: Ref): boolean => changes.restored.has(key);
  const schemas = [...changes.fresh.values()].filter(
    (object) => isSchema(object.ref) && (isRestored(object.ref) || isClone(object)),
  );
  if (schemas.length === 0) return [];
  const givenAnyway = new Set(added);
  const standing = [...wanted.values()].filter(
    (grant) => isOnAll(grant) && !isSchema(grant.target) && !givenAnyway.has(grant),
  );
  const byContainer = groupBy(standing, ({ target }) => target.ref.key);
  const inSchemas = schemas.flatMap(({ ref }) =>
    (byContainer.get(ref.parent?.key ?? '') ?? []).map((grant) =>
      withChanges(grant, { target: bulkTarget('all', grant.target.type, ref) }),
    ),
  );
  // UNDROP brings owners back, and a schema's own claim beats the database's.
  const claims = claimsAmong(wanted.values());
  const hasItsOwner = ({ privilege, target }: Grant): boolean =>
    privilege === OWNERSHIP && (isRestored(target.ref) || claims.has(target.key));
  return inSchemas.filter((grant) => !hasItsOwner(grant));
}

/**
 * The grants, and by name what their future grants give on the schemas and stages that the rules make. With USAGE on future
 * schemas in D, that is USAGE on each declared schema of D. Snowflake would not give it: the future grant comes after the
 * CREATE, which may itself find an object that was left behind.
 */
export function withFuturesByName({ objects }: Account, grants: Grants): Grants {
  const made = [...objects.values()].filter(({ control, ref }) => control === 'full' && ref.parent);
  const wide = wideGrantsFor(made, grants.values());
  const neighbours = neighboursAmong(wide, wide);
  const loneFutures = wide.filter((grant) => isOnFuture(grant) && !isBackedByAll(grant, neighbours(grant)));
  if (loneFutures.length === 0) return grants;
  const claims = claimsAmong(grants.values());
  const all = new Map(grants);
  for (const named of byName(made, loneFutures)) {
    if (named.privilege === OWNERSHIP && claimOver(named.target, claims)) continue;
    const stated = grants.get(named.key);
    all.set(named.key, stated ? withChanges(stated, { grantOption: stated.grantOption || named.grantOption }) : named);
  }
  return all;
}

/** A new schema gets by name what an old grant on all schemas gives, since this script does not repeat that grant. */
function ontoNewObjects({ changes, settings }: Context, wanted: Grants, added: readonly Grant[]): Grant[] {
  // With ON ALL skipped, an object that is now made here has had nothing by name so far.
  const adopted = settings.onlyFuture ? [...changes.adopted.values()].filter(isOwn) : [];
  const objects = [...changes.fresh.values(), ...adopted];
  const wide = wideGrantsFor(objects, wanted.values()).filter(isOnAll);
  const givenAnyway = new Set(settings.onlyFuture || wide.length === 0 ? [] : wideGrantsFor(objects, added));
  const unrepeated = wide.filter((grant) => !givenAnyway.has(grant));
  return byName(objects, unrepeated);
}

/** Under `only_future`, the rules' own objects still get by name what a new grant ON ALL would have given them. */
function ontoExistingObjects({ after, changes, settings }: Context, added: readonly Grant[]): Grant[] {
  if (!settings.onlyFuture) return [];
  const isNew = ({ ref }: AccountObject): boolean => changes.fresh.has(ref.key) || changes.adopted.has(ref.key);
  // A held-back stage has the shape of the version that was deployed first.
  const asItStays = (object: AccountObject): AccountObject =>
    settings.rollback ? object : (changes.heldBack.get(object.ref.key)?.before ?? object);
  const objects = [...after.objects.values()].filter((object) => isOwn(object) && !isNew(object)).map(asItStays);
  return byName(objects, wideGrantsFor(objects, added).filter(isOnAll));
}

/** What the rules' own objects must be given by name, since no ON ALL of this script reaches them. */
export function catchUp(context: Context, wanted: Grants, added: readonly Grant[]): Grant[] {
  return [
    ...ontoNewObjects(context, wanted, added),
    ...ontoExistingObjects(context, added),
    ...intoFilledSchemas(context, wanted, added),
  ];
}

/** No REVOKE takes an inherited grant off one object. */
function warnOfInherited({ findings }: Context, staying: readonly AccountObject[], wanted: Grants): void {
  for (const { privilege, target, grantee, at } of staying.length > 0 ? [...wanted.values()].filter(isInherited) : []) {
    const isReached = ({ ref }: AccountObject): boolean =>
      ref.type === target.type && (target.ref === ACCOUNT || isWithin(ref, target.ref));
    const reached = staying.find(isReached);
    if (!reached) continue;
    const message = `${grantee.name} keeps ${privilege} on the removed ${describe(reached.ref)}, since that grant is inherited`;
    findings.add('grants-remain', at, message, 'It ends when the object is dropped.');
  }
}

/** What wide grants that stay would still give on an object whose DROP is a comment. */
export function stranded(context: Context, wanted: Grants): Grant[] {
  const { removed, dropped } = context.changes;
  const staying = [...removed.values()].filter(({ ref }) => !dropped.has(ref.key) && !enclosing(ref.parent, removed));
  warnOfInherited(context, staying, wanted);
  return byName(staying, wideGrantsFor(staying, wanted.values())).filter(({ privilege }) => privilege !== OWNERSHIP);
}
