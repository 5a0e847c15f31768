// What the old version gave and the new one does not. That is more than the removed grants, and may be less.

import { servesOtherAccounts } from '../../kinds/index.js';
import type { Account } from '../../model/account.js';
import type { Grant, Target } from '../../model/grant.js';
import {
  ALL_PRIVILEGES,
  givesAsMuch,
  isInherited,
  isMembership,
  isOnFuture,
  OWNERSHIP,
  reliesOn,
  withChanges,
} from '../../model/grant.js';
import { isDatabase, isWithin, type Ref } from '../../model/ref.js';
import { isInherent } from '../../snowflake/dcl.js';
import {
  dependentPrivilegeOn,
  hasBulkForm,
  includesPrivilege,
  OBJECT_TYPES,
  plural,
} from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import type { GrantDiff } from './diff.js';
import type { Neighbours } from './overlap.js';
import { covers, neighboursAmong } from './overlap.js';
import { isBackedByAll, productsOf } from './swept.js';

export interface Loss {
  readonly grant: Grant;
  /** The privilege stays, without its grant option. */
  readonly optionOnly: boolean;
}

/** Whether the grant keeps its database from being dropped. */
export function sharesDatabase({ grantee, target }: Grant): boolean {
  return isDatabase(target) && servesOtherAccounts(grantee);
}

const sharedRoles = new WeakMap<Account, ReadonlySet<string>>();

function isHeldByShare(account: Account, role: Ref): boolean {
  const isSharing = (grant: Grant): boolean => servesOtherAccounts(grant.grantee) && isMembership(grant);
  const keys =
    sharedRoles.get(account) ?? new Set([...account.grants.values()].filter(isSharing).map(({ target }) => target.key));
  sharedRoles.set(account, keys);
  return keys.has(role.key);
}

/** Whether a live DROP takes the grant away by itself. */
export function dropMakesNeedless({ before, after, changes: { dropped } }: Context, grant: Grant): boolean {
  const { grantee } = grant;
  // Without MANAGE GRANTS, a database role that has future grants cannot be dropped.
  if (isOnFuture(grant) && grantee.parent && dropped.has(grantee.key)) return false;
  if (sharesDatabase(grant)) return dropped.has(grantee.key);
  if (!reliesOn(grant, dropped)) return false;
  // A role joins a share before the DROPs, and must by then have nothing that the consumers should not get.
  return isHeldByShare(before, grantee) || !isHeldByShare(after, grantee);
}

export function warnGrantsRemain({ findings }: Context, { privilege, target, grantee, at }: Grant): void {
  const objects = plural(target.type).toLowerCase();
  const message = `${grantee.name} keeps ${privilege} on the existing ${objects} in ${target.ref.name}: Snowflake has no ON ALL for that`;
  findings.add('grants-remain', at, message, `Take it back on each of the ${objects} by hand.`);
}

export function isFuturePrivilege(grant: Grant): boolean {
  return isOnFuture(grant) && grant.privilege !== OWNERSHIP;
}

/**
 * Revoking a future grant, or its grant option, leaves what it has produced, so the same is revoked ON ALL. Whatever a
 * future grant that stays would have produced there too is left: from ALL PRIVILEGES to SELECT, only the rest goes.
 */
function productsLostWith(context: Context, future: Grant, staying: readonly Grant[]): Loss[] {
  const { type, ref } = future.target;
  // An account that shows what exists has a grant of its own for each product.
  if (reliesOn(future, context.changes.dropped) || context.before.capabilities.showsWhatExists) return [];
  const stayingFutures = staying.filter((other) => isFuturePrivilege(other) && isWithin(ref, other.target.ref));
  function lossOf(privilege: string): Loss | undefined {
    const giving = stayingFutures.filter((other) => includesPrivilege(other.privilege, privilege));
    if (giving.some((other) => givesAsMuch(other, future))) return undefined;
    return { grant: withChanges(productsOf(future), { privilege }), optionOnly: giving.length > 0 };
  }

  const whole = lossOf(future.privilege);
  if (!whole) return [];
  if (!hasBulkForm('all', type, future.privilege)) {
    warnGrantsRemain(context, future);
    return [];
  }
  const known = OBJECT_TYPES.get(type)?.privileges;
  // Where the rules give ON ALL what stays, one broad revoke and its restore are fewer words.
  const canBeRestored = stayingFutures.every((other) => isBackedByAll(other, staying));
  const goesInPart = future.privilege === ALL_PRIVILEGES && !whole.optionOnly && !canBeRestored;
  if (!goesInPart || !known) return [whole];
  return [...known]
    .filter((privilege) => includesPrivilege(ALL_PRIVILEGES, privilege))
    .flatMap((privilege) => lossOf(privilege) ?? []);
}

/** Two losses of one grant are the larger of the two. */
function addLoss(losses: Map<string, Loss>, loss: Loss): void {
  const first = losses.get(loss.grant.key) ?? loss;
  const grant = withChanges(first.grant, { grantOption: first.grant.grantOption || loss.grant.grantOption });
  losses.set(grant.key, { grant, optionOnly: first.optionOnly && loss.optionOnly });
}

/** A stage cannot lose READ while it has WRITE, so WRITE goes too, and comes back where it should stay. */
function dependentLosses(losses: Iterable<Loss>, former: Iterable<Grant>, staying: Neighbours): Loss[] {
  const losesPrerequisite = ({ grant, optionOnly }: Loss): boolean =>
    !optionOnly &&
    !isOnFuture(grant) &&
    !isInherited(grant) &&
    dependentPrivilegeOn(grant.target)?.prerequisite === grant.privilege;
  const prerequisites = [...losses].filter(losesPrerequisite).map(({ grant }) => grant);
  const formerNeighbours = neighboursAmong(former, prerequisites);
  return prerequisites.flatMap((lost) => {
    const dependent = dependentPrivilegeOn(lost.target)?.dependent ?? '';
    const isNested = ({ ref }: Target): boolean => isWithin(ref, lost.target.ref) || isWithin(lost.target.ref, ref);
    const mayHoldDependent = [...staying(lost), ...formerNeighbours(lost)].some(
      (other) => includesPrivilege(other.privilege, dependent) && isNested(other.target) && !isInherited(other),
    );
    const isGivenOtherwise = staying(lost).some((other) => covers(other, lost));
    if (!mayHoldDependent || isGivenOtherwise) return [];
    return { grant: withChanges(lost, { privilege: dependent, grantOption: false }), optionOnly: false };
  });
}

/** The loss as far as the new version does not give the same in another way. Undefined when nothing is lost. */
function remainderOf({ grant, optionOnly }: Loss, staying: Neighbours): Loss | undefined {
  const covering = staying(grant).filter((other) => covers(other, grant));
  const losesPrivilege = !optionOnly && covering.length === 0 && !isInherent(grant);
  if (losesPrivilege) return { grant, optionOnly };
  const losesOption = grant.grantOption && !covering.some(({ grantOption }) => grantOption);
  return losesOption ? { grant, optionOnly: true } : undefined;
}

/** All that is lost with the `removed` privileges, and that no DROP or lift takes away. */
export function lossesOf(context: Context, diff: GrantDiff, removed: readonly Grant[], staying: Neighbours): Loss[] {
  const losses = new Map<string, Loss>();
  for (const grant of removed) {
    if (!diff.lifted.has(grant.key) && !dropMakesNeedless(context, grant))
      addLoss(losses, { grant, optionOnly: false });
    if (isOnFuture(grant)) for (const loss of productsLostWith(context, grant, staying(grant))) addLoss(losses, loss);
  }
  // A stage that is held back has grants that `diff` leaves out.
  const leftOut = context.changes.heldBack.size > 0 ? context.before.grants.values() : [];
  for (const loss of dependentLosses(losses.values(), [...diff.present.values(), ...leftOut], staying))
    addLoss(losses, loss);
  return [...losses.values()].flatMap((loss) => remainderOf(loss, staying) ?? []);
}
