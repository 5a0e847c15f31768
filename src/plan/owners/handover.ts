// When dbadm, secadm or useradm is another role than before, grantadm gives the new one what the old one owned.

import { isManaged, publicSchemaOf } from '../../kinds/common/containers.js';
import { adminFor } from '../../kinds/common/ownership.js';
import { objectsInKindOrder } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account, AccountObject, Duty } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { groupBy, partition, sortBy } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isMembership, OWNERSHIP, targetAndGrantee, withChanges } from '../../model/grant.js';
import type { Keys } from '../../model/ref.js';
import { describe, isInSchema } from '../../model/ref.js';
import { claimsAmong } from '../../snowflake/claims.js';
import { grantSql, inStatements } from '../../snowflake/dcl.js';
import type { Admins } from '../../snowflake/roles.js';
import type { Versions } from '../context.js';
import type { Draft, Work } from '../order/draft.js';
import { IN_PREPARATION, inTurn } from '../order/draft.js';
import { canChangeOwner, futureOwnersIn, giveOwnership, giveToAdmin, revokeFutureOwners } from './to-admins.js';

const HEADING = 'Handover to the new admin roles';

/** The duties that `admins` give to another role than `before` does, and that own something there. */
export function changedAdmins(before: Account, admins: Admins): Duty[] {
  const former = before.admins ?? admins;
  const changed = (['dbadm', 'secadm', 'useradm'] as const).filter((duty) => former[duty].key !== admins[duty].key);
  if (changed.length === 0) return [];
  const owning = new Set([...before.objects.values()].filter(isOwn).map(({ kind }) => KINDS[kind].duty));
  return changed.filter((duty) => owning.has(duty));
}

/** What the new admin roles need before any other step: a way into each database, and the roles that own things. */
function footholds({ before, admins, handedOver }: Versions, claims: readonly Grant[]): Grant[] {
  const owners = new Set(claims.map(({ grantee }) => grantee.key));
  const isFoothold = (grant: Grant): boolean => grant.enabling || (isMembership(grant) && owners.has(grant.target.key));
  const ofOldAdmins = [...before.grants.values()].filter(isFoothold);
  const forNewAdmins = handedOver.flatMap((duty) =>
    ofOldAdmins
      .filter(({ grantee }) => grantee.key === before.admins?.[duty].key)
      .map((grant) => withChanges(grant, { grantee: admins[duty] })),
  );
  return sortBy(
    forNewAdmins.filter(({ key }) => !before.grants.has(key)),
    ({ key }) => key,
  );
}

function giveFootholds(grants: readonly Grant[]): Work[] {
  return [...groupBy(grants, targetAndGrantee).values()]
    .flatMap((group) => inStatements(group, 'grant'))
    .map(({ grant, privileges }) => ({
      action: 'grant',
      kind: isMembership(grant) ? 'membership' : 'privilege',
      subject: grant.grantee,
      duty: 'grantadm',
      sql: grantSql(grant, privileges),
      heading: HEADING,
    }));
}

/** What the old admin roles own. That takes in each database's PUBLIC, whether or not the rules mention it. */
function objectsToHandOver({ before, handedOver }: Versions, givenAway: Keys): AccountObject[] {
  const declared = [...before.objects.values()];
  const undeclared = declared
    .flatMap((object) => publicSchemaOf(object) ?? [])
    .filter(({ ref }) => !before.objects.has(ref.key));
  const changesHands = (object: AccountObject): boolean =>
    isOwn(object) && handedOver.includes(KINDS[object.kind].duty) && !givenAway.has(object.ref.key);
  return objectsInKindOrder([...declared, ...undeclared].filter(changesHands));
}

function warnOfHandover({ handedOver, admins, findings }: Versions, immovable: readonly AccountObject[]): void {
  const message = `another role is now ${handedOver.join(' and ')}, so the script hands the objects over`;
  const fix = 'Run the script of --admin-roles first. Tables and views that the old role owns stay with it.';
  findings.add('admin-changed', undefined, message, fix);
  for (const object of immovable) {
    const remedy = `Grant its present owner to ${adminFor(object, admins).name}.`;
    findings.add('admin-changed', object.at, `${describe(object.ref)} cannot change owner`, remedy);
  }
}

/**
 * Whether a rollback brings an object back into any schema, such as a tag whose DROP was a comment. dbadm takes that over
 * after the handover, and must still own the schema then. Renames have not run yet, so which schema it is cannot be told.
 */
function hasReturningContents({ before, after, settings }: Versions): boolean {
  const returns = (object: AccountObject): boolean =>
    isOwn(object) && isInSchema(object.ref) && !before.objects.has(object.ref.key);
  return settings.rollback && [...after.objects.values()].some(returns);
}

/**
 * What is in a managed schema can go only to the schema's owner or below. So if the rules gave such a schema away, and dbadm
 * has something in it to hand over, the new dbadm borrows the schema: for the handover, or until ownership moves.
 */
function claimsToBorrow(versions: Versions, claims: readonly Grant[]): { briefly: Grant[]; forLong: Grant[] } {
  const { before, handedOver } = versions;
  const onManaged = claims.filter(
    ({ target }) => handedOver.includes('dbadm') && isManaged(before.objects.get(target.key)),
  );
  if (hasReturningContents(versions)) return { briefly: [], forLong: onManaged };
  const occupied = new Set(objectsToHandOver(versions, claimsAmong(claims)).map(({ ref }) => ref.parent?.key));
  return { briefly: onManaged.filter(({ target }) => occupied.has(target.key)), forLong: [] };
}

/** The steps of the handover, and `before` as they leave it. What they still keep from other owners is given again later. */
export function planHandover(versions: Versions): { drafts: Draft[]; before: Account } {
  const { before, admins, handedOver } = versions;
  if (handedOver.length === 0) return { drafts: [], before };
  const claims = sortBy(
    [...before.grants.values()].filter(({ privilege }) => privilege === OWNERSHIP),
    ({ key }) => key,
  );
  const { briefly, forLong } = claimsToBorrow(versions, claims);
  const borrowed = new Set([...briefly, ...forLong]);
  const untouched = claims.filter((claim) => !borrowed.has(claim));
  const objects = objectsToHandOver(versions, claimsAmong(untouched));
  const [movable, immovable] = partition(objects, canChangeOwner);
  const lifted = futureOwnersIn(claims, objects);
  const given = footholds(versions, claims);
  warnOfHandover(versions, immovable);

  const [inSchemas, outer] = partition(movable, ({ ref }) => isInSchema(ref));
  const turns = [
    revokeFutureOwners(lifted, HEADING),
    // A managed schema must have its new owner before its contents can.
    outer.map((object) => giveToAdmin(object, admins, HEADING)),
    inSchemas.map((object) => giveToAdmin(object, admins, HEADING)),
    briefly.map((claim) => giveOwnership(claim, HEADING)),
    giveFootholds(given),
  ];
  const grants = new Map(before.grants);
  for (const { key } of [...lifted, ...forLong]) grants.delete(key);
  for (const grant of given) grants.set(grant.key, grant);
  return {
    drafts: inTurn(turns.map((works) => works.map((work) => ({ work, placement: IN_PREPARATION })))),
    before: { ...before, grants },
  };
}
