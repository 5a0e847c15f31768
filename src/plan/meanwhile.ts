// Objects are made and altered before ownership moves, and dropped after. So an admin role may need a grant that neither
// version needs: if a schema comes back to dbadm in the very change that puts a stage in it, dbadm needs a way in.

import { adminNeeds } from '../kinds/common/admin-needs.js';
import { alterStatements } from '../kinds/common/alter.js';
import type { Account, AccountObject } from '../model/account.js';
import { type Grant, OWNERSHIP } from '../model/grant.js';
import { enclosing } from '../model/ref.js';
import { claimsAmong } from '../snowflake/claims.js';
import type { Context } from './context.js';
import { keepsOwners } from './owners.js';

export interface Meanwhile {
  /** Given at the start of the script, and taken at its end. */
  readonly passing: readonly Grant[];
  /** The keys of the new version's own grants that must come at the start. */
  readonly early: ReadonlySet<string>;
}

function namesOwners({ grants }: Account): boolean {
  return [...grants.values()].some(({ privilege }) => privilege === OWNERSHIP);
}

function isWorkedOn({ fresh, adopted, kept }: Context['changes'], { ref }: AccountObject): boolean {
  const pair = kept.get(ref.key);
  return pair ? alterStatements(pair.before, pair.after).length > 0 : fresh.has(ref.key) || adopted.has(ref.key);
}

function* needsUnderOtherOwners({ before, after, changes, script }: Context): Generator<Grant> {
  if (namesOwners(before))
    for (const { object, grant } of adminNeeds({ objects: after.objects, grants: before.grants }, script.admins))
      if (!enclosing(grant.target.ref, changes.fresh) && isWorkedOn(changes, object)) yield grant;
  // Against a snapshot, the warning `other-owner` speaks for what is pruned.
  if (changes.removed.size === 0 || before.observed) return;
  const keptClaims = keepsOwners(before, after) ? [...claimsAmong(before.grants.values()).values()] : [];
  if (keptClaims.length === 0 && !namesOwners(after)) return;
  const atEnd = new Map([...keptClaims.map((claim) => [claim.key, claim] as const), ...after.grants]);
  for (const { object, grant } of adminNeeds({ objects: before.objects, grants: atEnd }, script.admins)) {
    const isWayIn = grant.privilege === 'USAGE' && after.objects.has(grant.target.key);
    if (isWayIn && object.ref.parent && changes.removed.has(object.ref.key)) yield grant;
  }
}

export function neededMeanwhile(context: Context): Meanwhile {
  const { before, after } = context;
  const passing = new Map<string, Grant>();
  const early = new Set<string>();
  for (const grant of needsUnderOtherOwners(context)) {
    if (before.grants.has(grant.key)) continue;
    if (after.grants.has(grant.key)) early.add(grant.key);
    else if (after.options.adminGrants !== false) passing.set(grant.key, grant);
  }
  return { passing: [...passing.values()], early };
}
