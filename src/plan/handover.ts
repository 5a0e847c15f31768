import { bare } from '../kinds/common/property-changes.js';
import { KINDS } from '../kinds/index.js';
import { type Account, type AccountObject, type Duty, isOwn, isSet } from '../model/account.js';
import { groupBy, sortBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { type Grant, isMembership, makeGrant, OWNERSHIP, on, withChanges } from '../model/grant.js';
import { describe } from '../model/ref.js';
import { grantSql, revokeSql } from '../snowflake/dcl.js';
import { childRef } from '../snowflake/names.js';
import { OBJECT_TYPES } from '../snowflake/privileges.js';
import type { Admins } from '../snowflake/roles.js';
import { creationOrder } from './object-changes.js';
import { asRevoked, withoutRepeats } from './overlap.js';
import type { Script } from './script.js';

const STEP = { duty: 'grantadm', heading: 'Handover to the new admin roles' } as const;
const TRANSFER = { ...STEP, kind: 'ownership', hazards: ['ownership-change'] } as const;

export function changedAdmins(before: Account, admins: Admins): Duty[] {
  if (
    !before.admins ||
    (['dbadm', 'secadm', 'useradm'] as const).every((duty) => before.admins?.[duty].key === admins[duty].key)
  )
    return [];
  const owning = new Set([...before.objects.values()].filter(isOwn).map(({ kind }) => KINDS[kind].duty));
  return (['dbadm', 'secadm', 'useradm'] as const).filter(
    (duty) => owning.has(duty) && before.admins?.[duty].key !== admins[duty].key,
  );
}

/** What the new admin roles need before any other step: a way into each database, and the roles that own things. */
function footholds(before: Account, admins: Admins, claims: readonly Grant[]): Grant[] {
  const owners = new Set(claims.map(({ grantee }) => grantee.key));
  const needed = [...before.grants.values()].filter(
    (grant) => grant.enabling || (isMembership(grant) && owners.has(grant.target.key)),
  );
  return changedAdmins(before, admins)
    .flatMap((duty) =>
      needed
        .filter(({ grantee }) => grantee.key === before.admins?.[duty].key)
        .map((grant) => withChanges(grant, { grantee: admins[duty] })),
    )
    .filter(({ key }) => !before.grants.has(key));
}

/** A database's maker owns its PUBLIC schema, whether or not the rules mention that. A clone's is its source's. */
function withPublicSchemas({ objects }: Account): AccountObject[] {
  const all = [...objects.values()];
  const schemas = all
    .filter(({ kind, properties }) => kind === 'database' && !properties.has('CLONE'))
    .map(
      (database): AccountObject => ({
        ...bare(database),
        kind: 'schema',
        ref: childRef('SCHEMA', database.ref, 'PUBLIC'),
      }),
    );
  return [...all, ...schemas.filter(({ ref }) => !objects.has(ref.key))];
}

/** When dbadm or secadm is another role, gives it what the old one owned. Returns `before` as that leaves it. */
export function planHandover(before: Account, script: Script, findings: Findings): Account {
  const duties: readonly string[] = changedAdmins(before, script.admins);
  if (duties.length === 0) return before;
  const fix = 'Run the script of --admin-roles first. Tables and views that the old role owns stay with it.';
  findings.add(
    'admin-changed',
    undefined,
    `another role is now ${duties.join(' and ')}, so the script hands the objects over`,
    fix,
  );

  const claims = sortBy(
    [...before.grants.values()].filter(({ privilege }) => privilege === OWNERSHIP),
    ({ key }) => key,
  );
  // What is in a managed schema can go only to its owner or below, so such a schema moves even if the rules gave it away.
  const borrowed = claims.filter(
    ({ target }) => duties.includes('dbadm') && isSet(before.objects.get(target.key), 'MANAGED'),
  );
  const claimed = new Set(claims.filter((claim) => !borrowed.includes(claim)).map(({ target }) => target.key));
  const objects = withPublicSchemas(before).filter(
    (object) => isOwn(object) && duties.includes(KINDS[object.kind].duty) && !claimed.has(object.ref.key),
  );
  const managed = new Set(objects.filter((object) => isSet(object, 'MANAGED')).map(({ ref }) => ref.key));

  // A managed schema cannot change owner while it has a future owner.
  const grants = new Map(before.grants);
  const lifted = claims.filter(({ target }) => target.scope === 'future' && managed.has(target.ref.key));
  for (const { key } of lifted) grants.delete(key);
  for (const claim of withoutRepeats(lifted.map(asRevoked))) {
    script.add('handover', {
      ...TRANSFER,
      action: 'revoke',
      subject: claim.grantee,
      sql: revokeSql(claim, [OWNERSHIP]),
    });
  }
  for (const { kind, ref, at } of sortBy(objects, creationOrder)) {
    const admin = script.admins[KINDS[kind].duty];
    if (OBJECT_TYPES.get(ref.type)?.privileges.has(OWNERSHIP)) {
      script.add('handover', {
        ...TRANSFER,
        action: 'grant',
        subject: admin,
        sql: grantSql(makeGrant(OWNERSHIP, on(ref), admin), [OWNERSHIP]),
      });
    } else
      findings.add(
        'admin-changed',
        at,
        `${describe(ref)} cannot change owner`,
        `Grant its present owner to ${admin.name}.`,
      );
  }
  for (const { key } of borrowed) grants.delete(key);
  const given = sortBy(footholds(before, script.admins, claims), ({ key }) => key);
  for (const [first, ...others] of groupBy(given, ({ target, grantee }) => `${target.key}\0${grantee.key}`).values()) {
    if (!first) continue;
    const sql = grantSql(first, [...new Set([first, ...others].map(({ privilege }) => privilege))]);
    script.add('handover', {
      ...STEP,
      action: 'grant',
      kind: isMembership(first) ? 'membership' : 'privilege',
      subject: first.grantee,
      sql,
    });
  }
  for (const grant of given) grants.set(grant.key, grant);
  return { ...before, grants };
}
