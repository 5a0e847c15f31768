// Objects are made and altered before ownership moves, and dropped after. So an admin role may need a grant that neither
// version needs: if a schema comes back to dbadm in the very change that puts a stage in it, dbadm needs a way in.

import { adminNeeds } from '../../kinds/common/admin-needs.js';
import { alterStatements } from '../../kinds/common/alter.js';
import type { Account, AccountObject } from '../../model/account.js';
import { byKey, type Grant, OWNERSHIP } from '../../model/grant.js';
import { enclosing } from '../../model/ref.js';
import type { Context } from '../context.js';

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

/** For the creates and alters, which run while the old version's owners still have their objects. */
function* neededToBuild({ before, after, changes, admins }: Context): Generator<Grant> {
  if (!namesOwners(before)) return;
  for (const { object, grant } of adminNeeds({ objects: after.objects, grants: before.grants }, admins))
    if (!enclosing(grant.target.ref, changes.fresh) && isWorkedOn(changes, object)) yield grant;
}

/** For the drops, which run once the new version's owners have theirs. */
function* neededToDrop({ before, after, changes, admins, keptClaims }: Context): Generator<Grant> {
  // Where the owners are known for a fact, the warning `other-owner` speaks for what is dropped.
  if (changes.removed.size === 0 || before.capabilities.showsWhatExists) return;
  if (keptClaims.length === 0 && !namesOwners(after)) return;
  const atEnd = byKey([...keptClaims, ...after.grants.values()]);
  for (const { object, grant } of adminNeeds({ objects: before.objects, grants: atEnd }, admins)) {
    const isWayIn = grant.privilege === 'USAGE' && after.objects.has(grant.target.key);
    if (isWayIn && object.ref.parent && changes.removed.has(object.ref.key)) yield grant;
  }
}

export function neededMeanwhile(context: Context): Meanwhile {
  const { before, after } = context;
  const passing = new Map<string, Grant>();
  const early = new Set<string>();
  for (const grant of [...neededToBuild(context), ...neededToDrop(context)]) {
    if (before.grants.has(grant.key)) continue;
    if (after.grants.has(grant.key)) early.add(grant.key);
    else if (after.options.adminGrants !== false) passing.set(grant.key, grant);
  }
  return { passing: [...passing.values()], early };
}
