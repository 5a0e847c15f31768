// What a reviewer is told of a plan, in every format.

import type { AccessChange, AccessChanges, ChangeList } from '../access/changes.js';
import { accessChanges } from '../access/changes.js';
import { Holdings } from '../access/holdings.js';
import { isShutOut } from '../kinds/common/ddl.js';
import type { Account } from '../model/account.js';
import { count } from '../model/collections.js';
import { type Grant, isMembership } from '../model/grant.js';
import type { Hazard } from '../model/hazard.js';
import type { Plan, Step } from '../plan/plan.js';
import { PUBLIC_ROLE, standingKeys } from '../snowflake/roles.js';

export function changesOf({ steps, before, after, asDeployed, about }: Plan): AccessChanges {
  if (steps.length === 0) return { holders: [], unheld: [] };
  const [start, end] = asDeployed?.() ?? [before, after];
  return accessChanges(new Holdings(start, end), new Holdings(end, start), { about, andTheirHolders: true });
}

export function liveStepsWith({ steps }: Plan, hazard: Hazard): Step[] {
  return steps.filter(({ hazards, commented }) => !commented && hazards.includes(hazard));
}

export function hasGains({ gained, gainedMeans, signIn, accounts }: AccessChange): boolean {
  return gained.length + gainedMeans.length > 0 || signIn === 'enabled' || Boolean(accounts?.added.length);
}

/** Gains come before losses. Among either, those that reach outside or reach unknown people, and then the larger groups. */
export function inReadingOrder(changes: readonly AccessChange[]): AccessChange[] {
  const reach = ({ sort }: AccessChange): number => ['share', 'role', 'user'].indexOf(sort);
  return changes.toSorted(
    (a, b) => Number(hasGains(b)) - Number(hasGains(a)) || reach(a) - reach(b) || b.holders.length - a.holders.length,
  );
}

/** `2 users`, or `1 role with unknown members`. */
export function whoChanges({ sort, holders }: AccessChange): string {
  if (sort !== 'role') return count(holders.length, sort);
  return holders[0]?.key === PUBLIC_ROLE.key ? 'Everyone' : `${count(holders.length, sort)} with unknown members`;
}

export interface ChangeLines {
  readonly direction: 'gained' | 'lost' | 'kept';
  readonly verb: string;
  /** One of these two. */
  readonly accesses?: AccessChange['gained'];
  readonly names?: readonly string[];
}

/** A change as a reviewer reads it, from the gains to what stays. */
export function linesOf(change: AccessChange): ChangeLines[] {
  const { signIn, accounts: { added = [], removed = [] } = {} } = change;
  const listing = (direction: ChangeLines['direction'], verb: string, name: ChangeList): ChangeLines[] =>
    change[name].length > 0 ? [{ direction, verb, accesses: change[name] }] : [];
  const isOpened = added.length > 0;
  return [
    ...(signIn === 'enabled' ? [{ direction: 'gained', verb: 'can sign in again' } as const] : []),
    ...(isOpened ? [{ direction: 'gained', verb: 'is opened to', names: added } as const] : []),
    ...listing('gained', signIn === 'enabled' ? 'regains' : 'gains', 'gained'),
    // To a new consumer, what the share had all along is a gain too.
    ...(isOpened ? listing('gained', 'goes on giving', 'kept') : []),
    ...listing('gained', 'can now get', 'gainedMeans'),
    ...(signIn === 'disabled' ? [{ direction: 'lost', verb: 'is disabled' } as const] : []),
    ...(removed.length > 0 ? [{ direction: 'lost', verb: 'is closed to', names: removed } as const] : []),
    ...listing('lost', 'loses', 'lost'),
    ...listing('lost', 'can no longer get', 'lostMeans'),
    ...(isOpened ? [] : listing('kept', 'keeps', 'kept')),
  ];
}

/** Why the list of changes may not be the whole truth. Each is a sentence. */
export function caveatsOf(plan: Plan): string[] {
  const unanalysed = liveStepsWith(plan, 'unanalysed').length;
  const caveats: string[] = [];
  if (unanalysed > 0) caveats.push(`sfenv cannot tell all that ${count(unanalysed, 'step')} will do to access.`);
  if (plan.isFiltered) caveats.push('The script is filtered, so it may make only part of this change.');
  if (plan.before.capabilities.showsWhatExists)
    caveats.push('This covers only what the snapshot shows and the rules speak for.');
  if (plan.steps.length > 0 && [...plan.after.objects.values()].some(({ incomplete }) => incomplete?.length))
    caveats.push('The rules mark some roles as incomplete, and those may give more than is listed.');
  return caveats;
}

/** Whether the rules themselves give or take something of an admin role, whose holders they may not all name. */
function changesAdminRoles({ before, after }: Plan): boolean {
  const admins = after.admins ?? before.admins;
  const standing = standingKeys(admins);
  const isStated = (grant: Grant): boolean =>
    standing.has(grant.grantee.key) &&
    !grant.enabling &&
    !(isMembership(grant) && grant.grantee.key === admins?.dbadm.key);
  const hasMore = (one: Account, other: Account): boolean =>
    [...one.grants.values()].some((grant) => !other.grants.has(grant.key) && isStated(grant));
  return hasMore(before, after) || hasMore(after, before);
}

/** The steps that may let someone in or shut them out, although no holder's privileges change by them today. */
export function doubtfulSteps({ steps, after }: Plan): Step[] {
  const concerns: readonly Hazard[] = ['exposure', 'admin-access', 'lock-out'];
  const isDoubtful = ({ mayMoveAccess, hazards, action, subject }: Step): boolean =>
    mayMoveAccess ||
    concerns.some((hazard) => hazards.includes(hazard)) ||
    (action === 'grant' && isShutOut(after.objects.get(subject.key)));
  return steps.filter((step) => !step.commented && isDoubtful(step));
}

/** For a plan in which no holder's privileges change. It is an all-clear only when nothing else lets anyone in or shuts them out. */
export function verdictOf(plan: Plan): string {
  if (caveatsOf(plan).length > 0) return 'Where sfenv can tell, no holder gains or loses a privilege.';
  const doubtful = doubtfulSteps(plan).length;
  if (doubtful > 0)
    return `No holder's privileges change, but ${count(doubtful, 'step')} may let someone in or shut them out.`;
  if (changesAdminRoles(plan))
    return 'An admin role gains or loses something, and so does whoever holds it outside these rules.';
  return 'Nobody gains or loses access.';
}
