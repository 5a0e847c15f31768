// The DROPs of what has left the rules.

import { dropSql, isDisabled, signInSql, uniqueValue } from '../../kinds/common/ddl.js';
import { propertyMentions, tagMentions } from '../../kinds/common/mentions.js';
import { objectsInKindOrder, signsIn } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { groupBy, partition } from '../../model/collections.js';
import type { Hazard } from '../../model/hazard.js';
import type { Ref } from '../../model/ref.js';
import { containersOf, describe, enclosing, isContainer } from '../../model/ref.js';
import type { Context } from '../context.js';
import { sharesDatabase } from '../grants/losses.js';
import { hazardsOfDropping, hazardsOfShuttingOut } from '../hazards/objects.js';
import type { Draft, Placement, Work } from '../order/draft.js';
import { IN_PREPARATION, oneByOne, workOn } from '../order/draft.js';
import { checkpoint, exists, existsWithContainers, usable, valueFree } from '../order/facts.js';
import { ALL_GIVEN, ALL_TAKEN, DEFINITIONS_DROPPED, everythingUpTo, HALTED, PREPARED } from '../order/milestones.js';
import type { Owners } from '../owners/owners.js';
import { mayDrop, saysNeverDrop } from './drop-rules.js';
import { planHeldBack } from './held-back.js';
import { unpinned } from './links.js';
import { warnIfShared } from './notices.js';
import { keysOfOutlasting, outlastingContainers } from './outlasting.js';
import { hasNoRetention, warnIfFinal } from './undrop.js';

/** Provided by the DROPs of the roles that may have made tables. */
export const CREATORS_DROPPED = checkpoint('creators dropped');

/** Users, then roles, and containers after their contents. */
function inDropOrder(objects: Iterable<AccountObject>): AccountObject[] {
  return [...groupBy(objectsInKindOrder(objects), ({ kind }) => kind).values()].reverse().flat();
}

/** By the value that only one object can have, such as a login name, the new object that wants it. */
function newcomersByValue({ changes }: Context): Map<string, AccountObject> {
  const newcomers = new Map<string, AccountObject>();
  for (const object of changes.fresh.values()) {
    const value = uniqueValue(object);
    if (value !== undefined && !newcomers.has(value)) newcomers.set(value, object);
  }
  return newcomers;
}

/** The objects that get a DROP, live or commented, by whether it must come before the CREATEs. */
function removals(context: Context): [inTheWay: AccountObject[], others: AccountObject[]] {
  const { removed, dropped } = context.changes;
  if (removed.size === 0) return [[], []];
  const newcomers = newcomersByValue(context);
  // A container takes its contents along in one DROP, live or commented.
  const hasOwnDrop = ({ ref }: AccountObject): boolean => dropped.has(ref.key) || !enclosing(ref.parent, removed);
  return partition(inDropOrder(removed.values()).filter(hasOwnDrop), (object) =>
    newcomers.has(uniqueValue(object) ?? ''),
  );
}

function isCommented({ changes }: Context, { ref }: AccountObject): boolean {
  return !changes.dropped.has(ref.key);
}

function couldStillSignIn(context: Context, object: AccountObject): boolean {
  return isCommented(context, object) && signsIn(object.ref) && !isDisabled(object);
}

function hazardsOfRemoval(context: Context, object: AccountObject): Hazard[] {
  const { before, after, changes } = context;
  const isFinal = KINDS[object.kind].undrops === true && hasNoRetention(object, false, { older: before, newer: after });
  const hazards = hazardsOfDropping(object, isFinal);
  if (changes.creators.has(object.ref.key)) hazards.push('ownership-change', 'irreversible');
  if (!isCommented(context, object)) hazards.push('access-removed', ...hazardsOfShuttingOut(context, object));
  if (couldStillSignIn(context, object) && !context.settings.disableRemovedUsers) hazards.push('login-remains');
  if (isCommented(context, object)) hazards.push(...(KINDS[object.kind].whileLeftBehind?.(object)?.hazards ?? []));
  return hazards;
}

function noteOfRemoval(context: Context, object: AccountObject): string | undefined {
  const { changes, settings, admins } = context;
  const commented = isCommented(context, object);
  if (changes.creators.has(object.ref.key)) {
    const risk = `It could create objects, and any that it owns pass to ${admins.secadm.name} and lose their grants`;
    return commented ? `${risk}. To drop it and give those grants again, plan again with --drop all` : risk;
  }
  if (commented && mayDrop(object, settings.drop)) return 'Still in use by something that stays';
  const lingering = commented ? KINDS[object.kind].whileLeftBehind?.(object) : undefined;
  return warnIfFinal(context, object, false) ?? lingering?.note;
}

/** The DROP, and before a commented one of a user, what disables it. Without `owners`, the kind's admin role runs them. */
function removalWork(context: Context, object: AccountObject, owners: Owners | undefined): Work[] {
  const usual = workOn(object, `Removed ${KINDS[object.kind].label.toLowerCase()}`);
  const common = { ...usual, ...owners?.runnerFor(object, usual.duty) };
  warnIfShared(object, object, 'removes', context.findings);
  const drop: Work = {
    ...common,
    action: 'drop',
    sql: dropSql(object.ref),
    commented: isCommented(context, object),
    hazards: hazardsOfRemoval(context, object),
    note: noteOfRemoval(context, object),
  };
  if (!couldStillSignIn(context, object) || !context.settings.disableRemovedUsers) return [drop];
  return [
    {
      ...common,
      action: 'alter',
      sql: signInSql(object, false),
      hazards: ['access-removed', ...hazardsOfShuttingOut(context, object)],
    },
    drop,
  ];
}

function dropsInTheWay(context: Context, placeOf: (object: AccountObject) => Placement | undefined): Draft[] {
  const [inTheWay] = removals(context);
  return inTheWay.flatMap((object) => {
    const placement = placeOf(object);
    return placement
      ? oneByOne(removalWork(context, object, context.owners.atStart).map((work) => ({ work, placement })))
      : [];
  });
}

/** A definition in the way cannot go in the preparation, since a task must wait until its graph is halted. */
function placeDefinitionInTheWay(object: AccountObject): Placement | undefined {
  const provides = [valueFree(uniqueValue(object) ?? ''), DEFINITIONS_DROPPED, ALL_GIVEN];
  return object.definition && { section: "dbadm's objects", needs: [PREPARED, HALTED], provides };
}

/** For the preparation: a user whose login name a new one takes, or an import of the share that a new one is made from. */
export function planDropsInTheWay(context: Context): Draft[] {
  return dropsInTheWay(context, (object) => (object.definition ? undefined : IN_PREPARATION));
}

/**
 * A container's DROP takes its tags along, which other objects may carry, and it may name what is inside another container.
 * So that no two DROPs wait for each other, it relies only on what it works through, such as an external volume, and then
 * only if that is in no container and carries no tag.
 */
function reliedOnByContainer({ before }: Context, container: AccountObject): Ref[] {
  const standsAlone = (ref: Ref): boolean => !ref.parent && !before.objects.get(ref.key)?.tags.size;
  return propertyMentions(container)
    .filter(({ ref, needsUsage }) => needsUsage && standsAlone(ref))
    .map(({ ref }) => ref);
}

/** What the old version had each object name, which must outlast it: a user's policy, that policy's rules, a share's database. */
function reliance(context: Context): (object: AccountObject) => Ref[] {
  const sharedBy = groupBy([...context.before.grants.values()].filter(sharesDatabase), ({ grantee }) => grantee.key);
  const outlasting = outlastingContainers(context.changes.removed);
  const untagged = keysOfOutlasting(outlasting);
  const attached = [...context.changes.removed.values()].flatMap(({ definition }) => definition?.attached ?? []);
  const attachedKeys = new Set(attached.map(({ ref }) => ref.key));
  return (object) => {
    const { ref, tags } = object;
    if (isContainer(ref)) return [...reliedOnByContainer(context, object), ...(outlasting.get(ref.key) ?? [])];
    // A policy may read the very table that it is on, and must outlast that.
    const holder = attachedKeys.has(ref.key) ? { ...object, definition: undefined } : object;
    // A tag has lost its policies by then, and they may carry that very tag.
    const mentions = [
      ...propertyMentions(unpinned(holder)),
      ...tagMentions(untagged.has(ref.key) ? [] : tags.values()),
    ];
    return [
      ...mentions.map((mention) => mention.ref),
      ...(sharedBy.get(ref.key) ?? []).map(({ target }) => target.ref),
    ];
  };
}

function placeRemoval(context: Context, object: AccountObject, reliedOn: readonly Ref[]): Placement {
  const { kind, ref } = object;
  const isSecadms = KINDS[kind].duty === 'secadm' || KINDS[kind].duty === 'useradm';
  return {
    section: isSecadms ? "secadm's drops" : 'other drops',
    needs: [
      ...everythingUpTo(ALL_TAKEN),
      ...containersOf(ref).flatMap((container) => [exists(container), usable(container)]),
      ...reliedOn.flatMap(existsWithContainers),
    ],
    provides: [
      ...(context.changes.creators.has(ref.key) ? [CREATORS_DROPPED] : []),
      ...(KINDS[kind].isDefined ? [DEFINITIONS_DROPPED] : []),
    ],
    takes: [exists(ref)],
  };
}

/** `never_drop` gives no DROP of its own, and cannot stop that of a database or schema around it. */
function warnOfProtectedContents({ before, changes, findings }: Context): void {
  if (changes.dropped.size === 0) return;
  for (const object of before.objects.values()) {
    const { ref, at, kind } = object;
    const container =
      saysNeverDrop(object) && KINDS[kind].holdsData ? enclosing(ref.parent, changes.dropped) : undefined;
    if (!container) continue;
    const message = `${describe(ref)} says never_drop, and goes with the DROP of ${describe(container)}`;
    findings.add(
      'goes-with-container',
      at,
      message,
      `To keep it, say never_drop on ${container.name} before you remove that.`,
    );
  }
}

/** A new user cannot have the login name of one whose DROP is a comment. */
function refuseBlockedNewcomers(context: Context): void {
  const { removed, dropped, heldBack } = context.changes;
  const staying = [
    ...[...removed.values()].filter(({ ref }) => !dropped.has(ref.key)),
    ...Array.from(heldBack.values(), ({ before }) => before),
  ];
  if (staying.length === 0) return;
  const newcomers = newcomersByValue(context);
  for (const object of staying) {
    const newcomer = newcomers.get(uniqueValue(object) ?? '');
    if (!newcomer) continue;
    const message = `${describe(newcomer.ref)} cannot be made while ${object.ref.name} has ${uniqueValue(object)}`;
    const mode = KINDS[object.kind].holdsData ? 'all' : 'non-local';
    context.findings.add(
      'cannot-replace',
      newcomer.at,
      message,
      `Use renamed_from, or allow the DROP with --drop ${mode}.`,
    );
  }
}

export function planDrops(context: Context): Draft[] {
  warnOfProtectedContents(context);
  refuseBlockedNewcomers(context);
  const [, objects] = removals(context);
  const others = [...dropsInTheWay(context, placeDefinitionInTheWay), ...planHeldBack(context)];
  if (objects.length === 0) return others;
  const reliedOnBy = reliance(context);
  const drops = objects.flatMap((object) => {
    const placement = placeRemoval(context, object, reliedOnBy(object));
    // Before a live DROP, an owner that is out of reach has handed it back.
    const owners = isCommented(context, object) ? context.owners.afterGrants : undefined;
    return oneByOne(removalWork(context, object, owners).map((work) => ({ work, placement })));
  });
  return drops.concat(others);
}
