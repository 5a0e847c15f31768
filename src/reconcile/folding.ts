// A snapshot has a row for each table. Rules say ON ALL where that means the same.

import { givesUnevenly } from '../kinds/index.js';
import type { CompositeKey } from '../model/collections.js';
import { compositeKey, groupBy } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { depthOf, grantKey, withChanges } from '../model/grant.js';
import { isApplicationRole, isRole, type Ref } from '../model/ref.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { bulkTarget, hasBulkForm } from '../snowflake/privileges.js';
import { areAllListed } from './missing-grants.js';

/** The schema of a grant on one object in a schema. */
function schemaOf({ target }: Grant): Ref | undefined {
  return target.scope === 'object' && depthOf(target) === 3 ? target.ref.parent : undefined;
}

/** Equal for the rows that one grant ON ALL would give. */
function foldKey(grant: Grant): CompositeKey<'grant on all'> {
  const { privilege, target, grantee, grantOption } = grant;
  return compositeKey(schemaOf(grant)?.key, target.type, privilege, grantee.key, grantOption);
}

/** The grant ON ALL that stands for the rows, if they are on every known object of their type in their schema. */
function foldOf(rows: readonly Grant[], all: ReadonlyMap<string, Grant>, snapshot: Snapshot): Grant | undefined {
  const [first] = rows;
  const schema = first && schemaOf(first);
  if (!schema) return undefined;
  const {
    privilege,
    grantee,
    target: { type },
  } = first;
  // Where objects of one type take different privileges, as stages do, a count tells nothing.
  if (givesUnevenly(type) || !hasBulkForm('all', type, privilege)) return undefined;
  const target = bulkTarget('all', type, schema);
  // One object of one is no sign that the whole schema was meant.
  const seemsMeant = rows.length > 1 || all.has(grantKey(privilege, bulkTarget('future', type, schema), grantee));
  const reached = snapshot.reachedBy(target);
  if (!seemsMeant || rows.length !== reached.length) return undefined;
  // A count is not enough: a table may have become a view between two exports.
  const held = new Set(rows.map((row) => row.target.ref.key));
  return reached.every(({ key }) => held.has(key)) ? withChanges(first, { target }) : undefined;
}

/** Every object has an owner, so the privileges of all roles together name all objects. */
function hasPrivilegesOfAllRoles(snapshot: Snapshot): boolean {
  if (snapshot.covers('privileges')) return true;
  const roles = [...snapshot.known()].filter(
    (ref) => isRole(ref) && !isApplicationRole(ref) && !(ref.parent && snapshot.isSystem(ref)),
  );
  const knowsAllRoles = snapshot.covers('ROLE') && snapshot.covers('DATABASE ROLE');
  return knowsAllRoles && roles.every((role) => snapshot.coverage.isSureOf('privileges', role));
}

/**
 * One grant ON ALL for each privilege that a role has on every object of a type in a schema. Where the snapshot may lack
 * an object, the rows stay as they are, since ON ALL would give that one too.
 */
export function folded(grants: ReadonlyMap<string, Grant>, snapshot: Snapshot): Grant[] {
  const knowsEveryObject = hasPrivilegesOfAllRoles(snapshot);
  return [...groupBy(grants.values(), foldKey).values()].flatMap((rows) => {
    const fold = foldOf(rows, grants, snapshot);
    return fold && (knowsEveryObject || areAllListed(fold.target, snapshot)) ? fold : rows;
  });
}
