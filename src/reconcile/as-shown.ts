// A snapshot as an Account to ask about: every row as it is, with nothing folded and nothing left out.

import type { Account, AccountObject, Value } from '../model/account.js';
import { emptyAccount, NOTHING } from '../model/account.js';
import { count, groupBy, someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import type { Grant } from '../model/grant.js';
import { isMembership, makeGrant, OWNERSHIP, on } from '../model/grant.js';
import { isApplicationRole, isRole, isWithin } from '../model/ref.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { includesPrivilege } from '../snowflake/privileges.js';
import { DEFAULT_ADMINS, PUBLIC_ROLE } from '../snowflake/roles.js';
import { ShownGrants } from './shown-grants.js';

function objectsIn(snapshot: Snapshot): Map<string, AccountObject> {
  const objects = new Map<string, AccountObject>();
  for (const { kind, ref, properties: shown } of snapshot.listed.values()) {
    const properties = new Map([...shown].filter((pair): pair is [string, Value] => pair[1] !== null));
    if (kind) objects.set(ref.key, { kind, ref, control: 'alter', properties, tags: NOTHING });
  }
  return objects;
}

function grantsIn(snapshot: Snapshot): Map<string, Grant> {
  const grants = new Map<string, Grant>();
  for (const [grant] of new ShownGrants(snapshot).grants()) {
    const isEveryones = isMembership(grant) && grant.target.key === PUBLIC_ROLE.key;
    if (!isEveryones && !grants.get(grant.key)?.grantOption) grants.set(grant.key, grant);
  }
  for (const ref of snapshot.known()) {
    const owner = snapshot.ownerOf(ref);
    const claim = owner && makeGrant(OWNERSHIP, on(ref), owner);
    if (claim) grants.set(claim.key, claim);
  }
  return grants;
}

/** Warns of the roles about which it has no answer, since those may hold anything. */
export function accountAsShown(snapshot: Snapshot, env: string, findings: Findings): Account {
  const roles = [...snapshot.known()].filter((ref) => isRole(ref) && !isApplicationRole(ref));
  const unasked = roles.filter((role) => !snapshot.covers('privileges', role) && !snapshot.isSystem(role));
  if (unasked.length > 0) {
    const message = `the assertions cannot see the privileges of ${count(unasked.length, 'role')}: ${someOf(unasked.map(({ name }) => name))}`;
    findings.add(
      'incomplete-snapshot',
      undefined,
      message,
      'Export what "sfenv snapshot-sql" asks for when it is given no rules.',
    );
  }
  const knowsAllHolders = snapshot.covers('roles of a user') && snapshot.covers('privileges');
  const known = roles.filter((role) => knowsAllHolders || snapshot.covers('holders', role));
  return {
    ...emptyAccount(env),
    admins: DEFAULT_ADMINS,
    objects: objectsIn(snapshot),
    grants: grantsIn(snapshot),
    knownMembers: new Set(known.map(({ key }) => key)),
  };
}

/** Whether revoking `revoked` takes the row `shown`, which is on one object or on future ones. */
function takes(revoked: Grant, shown: Grant): boolean {
  const { scope, type, ref, key } = revoked.target;
  const isOnIt =
    key === shown.target.key ||
    (scope === 'all' &&
      shown.target.scope === 'object' &&
      shown.target.type === type &&
      isWithin(shown.target.ref, ref));
  return isOnIt && includesPrivilege(revoked.privilege, shown.privilege);
}

/** The account once a script from `before` to `after` has run: what the rules say, and all that drift leaves alone. */
export function accountOnceMended(shown: Account, before: Account, after: Account): Account {
  const revoked = groupBy(
    [...before.grants.values()].filter(({ key }) => !after.grants.has(key)),
    ({ grantee }) => grantee.key,
  );
  const stays = (grant: Grant): boolean => !revoked.get(grant.grantee.key)?.some((each) => takes(each, grant));
  return {
    ...after,
    objects: new Map([...shown.objects, ...after.objects]),
    grants: new Map([...[...shown.grants].filter(([, grant]) => stays(grant)), ...after.grants]),
    knownMembers: shown.knownMembers,
  };
}
