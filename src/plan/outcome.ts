// A script does not always arrive at the new rules. A review must tell what the account will have, and not what the file says:
// a user whose DROP is a comment can still sign in, and has all that PUBLIC has.

import { changesSignIn, isDisabled, isShutOut, withSignIn } from '../kinds/common/ddl.js';
import { kindOfType, signsIn } from '../kinds/index.js';
import type { Account, AccountObject } from '../model/account.js';
import { isOwn } from '../model/account.js';
import type { Grant } from '../model/grant.js';
import { byKey, isOnFuture, OWNERSHIP, reliesOn } from '../model/grant.js';
import { enclosing } from '../model/ref.js';
import { claimOver, claimsAmong } from '../snowflake/claims.js';
import { grantsIn, grantsOfEntries } from '../snowflake/effects.js';
import type { Context } from './context.js';
import { covers } from './grants/overlap.js';
import { isSkippedByOnlyFuture, replacesInherited } from './grants/wide-grants.js';
import type { Step } from './plan.js';

/** The old version's object as the script leaves it, where that is not as the new version has it. */
function asItStays({ after, changes, settings }: Context, older: AccountObject): AccountObject | undefined {
  const { key } = older.ref;
  const newer = after.objects.get(key);
  if (!newer) {
    if (enclosing(older.ref, changes.dropped)) return undefined;
    const getsDisabled = signsIn(older.ref) && settings.disableRemovedUsers && changes.removed.has(key);
    return { ...(getsDisabled ? withSignIn(older, false) : older), isLeftBehind: changes.removed.has(key) };
  }
  if (older.control === 'none' || isShutOut(older) === isShutOut(newer)) return undefined;
  const keepsItsState = newer.control === 'none' || !changesSignIn(older, newer);
  return keepsItsState ? withSignIn(newer, !isShutOut(older)) : undefined;
}

/** The ownership that `keep_ownership` leaves, and what entries gave that no live `down` takes back. */
function grantsThatStay({ before, after, changes, entries, keptClaims }: Context): Grant[] {
  const claims = claimsAmong(after.grants.values());
  const owned = keptClaims.filter((claim) => !isOnFuture(claim) && !claimOver(claim.target, claims));
  const liveDowns = entries.removed.filter(({ isCommented }) => !isCommented).flatMap(({ down }) => down);
  const revoked = grantsIn(
    liveDowns.filter(({ formerName }) => !formerName),
    'revoke',
  );
  const isRevoked = (grant: Grant): boolean =>
    revoked.some((each) => each.grantee.key === grant.grantee.key && covers(each, grant));
  const given = grantsOfEntries(before).filter((grant) => !isRevoked(grant));
  return [...owned, ...given].filter((grant) => !reliesOn(grant, changes.dropped));
}

function withMore(account: Account, objects: readonly AccountObject[], grants: readonly Grant[]): Account {
  const more = grants.filter(({ key }) => !account.grants.has(key));
  return {
    ...account,
    objects:
      objects.length > 0
        ? new Map([...account.objects, ...objects.map((each) => [each.ref.key, each] as const)])
        : account.objects,
    grants:
      more.length > 0 ? new Map([...account.grants, ...more.map((each) => [each.key, each] as const)]) : account.grants,
  };
}

/** Under `only_future` no table gets a grant ON ALL. The schemas and stages that the rules declare get theirs by name. */
function withoutSkipped(account: Account, wasGiven: (grant: Grant) => boolean): Account {
  const defined = new Set(
    [...account.objects.values()].filter(({ definition }) => definition).map(({ ref }) => ref.type),
  );
  const isGivenByName = (type: string): boolean => kindOfType(type) !== undefined || defined.has(type);
  const isSkipped = (grant: Grant): boolean =>
    isSkippedByOnlyFuture(grant) && !isGivenByName(grant.target.type) && !wasGiven(grant);
  return { ...account, grants: byKey([...account.grants.values()].filter((grant) => !isSkipped(grant))) };
}

/** A view whose change is left undone goes on showing its old sources, and will show the new ones once that is made by hand. */
function withOldSources({ before, after }: Context, steps: readonly Step[]): AccountObject[] {
  return steps.flatMap(({ subject: { key }, hazards }) => {
    const [had, newer] = hazards.includes('needs-recreate')
      ? [before.objects.get(key)?.definition, after.objects.get(key)]
      : [];
    const has = newer?.definition;
    return had && has ? { ...newer, definition: { ...has, names: [...had.names, ...has.names] } } : [];
  });
}

/** A user with `disabled` under `create_only` may still be disabled. If the script enables it, all that it holds is a gain. */
function aboutToBeEnabled({ changes }: Context): AccountObject[] {
  return [...changes.kept.values()]
    .filter(({ before, after }) => isDisabled(before) && !isShutOut(before) && changesSignIn(before, after))
    .map(({ before }) => withSignIn(before, false));
}

/** The account where the script starts, and where it ends. */
export function asDeployed(context: Context, steps: readonly Step[]): [start: Account, end: Account] {
  const { before, after, undone, settings } = context;
  // Someone else's user was there before the rules named it, and so was what the script being undone did not drop.
  const found = [...after.objects.values()]
    .filter((object) => !before.objects.has(object.ref.key))
    .filter((object) => undone.leftBehind.has(object.ref.key) || (signsIn(object.ref) && !isOwn(object)))
    .map((object) => {
      const wasShutOut = undone.leftBehind.has(object.ref.key) && (settings.disableRemovedUsers || isShutOut(object));
      return signsIn(object.ref) ? withSignIn(object, !wasShutOut) : { ...object, isLeftBehind: !object.neverDropped };
    });
  const staying = [...before.objects.values()].flatMap((older) => asItStays(context, older) ?? []);
  const { admins = before.admins, definitions = before.definitions } = after;
  const end = withMore(
    { ...after, admins, definitions },
    [...staying, ...withOldSources(context, steps)],
    grantsThatStay(context),
  );
  const asStated = withMore(before, [...found, ...aboutToBeEnabled(context)], []);
  // An inherited grant reaches the tables that `only_future` had passed over.
  const start =
    before.options.onlyFuture && !settings.rollback
      ? withoutSkipped(asStated, (grant) => !replacesInherited(after, grant))
      : asStated;
  if (settings.catchesUp && !settings.rollback) return [withoutSkipped(start, () => false), end];
  // Ownership still moves away from an old owner.
  const formerClaims = claimsAmong(before.grants.values());
  const wasGiven = (grant: Grant): boolean =>
    before.grants.has(grant.key) ||
    replacesInherited(before, grant) ||
    (grant.privilege === OWNERSHIP && claimOver(grant.target, formerClaims) !== undefined);
  return [start, settings.onlyFuture ? withoutSkipped(end, wasGiven) : end];
}
