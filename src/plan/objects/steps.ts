// The statements that create, undrop and alter objects.

import { alterStatements, assertStatements, tagStatements } from '../../kinds/common/alter.js';
import { isClone, propertiesAfterCloning } from '../../kinds/common/containers.js';
import { createStatements, isDisabled, signInSql } from '../../kinds/common/ddl.js';
import type { Statement } from '../../kinds/common/property-spec.js';
import { objectsInKindOrder, propertySpec, signsIn } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { isOwn, NOTHING } from '../../model/account.js';
import { NONE, partition } from '../../model/collections.js';
import { enclosing, isContainer, outermost, typeAndName } from '../../model/ref.js';
import type { Context } from '../context.js';
import { isMadeNow } from '../context.js';
import { withoutWhatEntriesSet } from '../entries/reach.js';
import { hazardsOfCreating, judgeAlter } from '../hazards/objects.js';
import type { Draft, Runner } from '../order/draft.js';
import { planReclaim, wasHandedOver } from '../owners/reclaim.js';
import type { Action } from '../plan.js';
import {
  changingDefinition,
  creatingDefinition,
  plannerOf,
  restoringDefinition,
  withIndirectNeeds,
} from './definitions.js';
import type { Pair } from './drop-rules.js';
import { mayDrop } from './drop-rules.js';
import { asFarAsPossible, asItStands } from './held-back.js';
import { altersWithoutGap, relinkStatements, withoutBrokenLinks } from './links.js';
import {
  noteAdoption,
  noteClone,
  warnIfItComesBackEmpty,
  warnIfShared,
  warnOfUnmadeChanges,
  warnOfVaryingDefaults,
} from './notices.js';
import type { ObjectStep } from './placement.js';
import { laneOf, placeObjectSteps } from './placement.js';

const CONTAINER_TAGS = 'Tags';

/** Whether an admin role owns it when its ALTERs run, because this script has just made it or taken it back. */
function startsWithAdmin(context: Context, object: AccountObject): boolean {
  const { fresh, restored } = context.changes;
  // PUBLIC comes with its database.
  const made = enclosing(object.ref, fresh);
  if (!made || enclosing(object.ref, restored)) return false;
  return isMadeNow(context, made) || wasHandedOver(context, object);
}

/** Ownership moves after every statement about an object but the `last` ones. */
function runnerOf(context: Context, object: AccountObject, action: Action, statement: Statement): Runner {
  const { atStart, afterGrants } = context.owners;
  const duty = statement.duty ?? KINDS[object.kind].duty;
  if (statement.when === 'last' || statement.when === 'finally')
    return afterGrants.runnerFor(object, duty, statement.privileges);
  if (action !== 'alter') return { duty };
  if (startsWithAdmin(context, object)) return afterGrants.runnerForNew(object, duty);
  return atStart.runnerFor(object, duty, statement.privileges);
}

function stepOf(context: Context, object: AccountObject, usualAction: Action, statement: Statement): ObjectStep {
  const { kind, ref: subject, at } = object;
  const { sql, note, protects, commented, drops, column, mentions = NONE } = statement;
  const action = statement.creates ? 'create' : usualAction;
  const judged = action === 'alter' ? judgeAlter(context, object, statement) : undefined;
  const hazards = judged ? judged.hazards : statement.hazards;
  const mayMoveAccess = judged?.mayMoveAccess;
  const lane = laneOf(action, statement);
  const heading = lane === 'tags' && isContainer(subject) ? CONTAINER_TAGS : KINDS[kind].label;
  const { duty, role } = runnerOf(context, object, action, statement);
  const work = {
    action,
    kind,
    subject,
    duty,
    role,
    sql,
    hazards,
    mayMoveAccess,
    note,
    heading,
    at,
    commented,
    drops,
    column,
  };
  return { work, lane, mentions, protects };
}

function stepsOf(
  context: Context,
  object: AccountObject,
  usualAction: Action,
  statements: readonly Statement[],
): ObjectStep[] {
  return statements.map((statement) => stepOf(context, object, usualAction, statement));
}

function reclaim(context: Context, object: AccountObject): ObjectStep[] {
  return planReclaim(context, object).map((work) => ({ work, lane: 'main', mentions: [] }));
}

function relink(context: Context, object: AccountObject): ObjectStep[] {
  return stepsOf(context, object, 'alter', relinkStatements(context, object));
}

function createFromText(context: Context, object: AccountObject, statements: readonly Statement[]): ObjectStep[] {
  const withHazards = statements.map((statement) =>
    statement.creates
      ? { ...statement, hazards: [...hazardsOfCreating(context, object), ...(statement.hazards ?? [])] }
      : statement,
  );
  const steps = stepsOf(context, object, 'alter', [...withHazards, ...tagStatements(object, NOTHING)]);
  return steps.toSpliced(statements.findIndex(({ creates }) => creates) + 1, 0, ...reclaim(context, object));
}

/** A container may hold the very tags that it carries, and then cannot have them in its CREATE. */
function canBeTaggedAtCreation({ after, entries }: Context, { ref, tags }: AccountObject): boolean {
  const isMadeHere = (key: string): boolean => isOwn(after.objects.get(key)) || entries.provided.has(key);
  return !isContainer(ref) || ![...tags.keys()].some(isMadeHere);
}

/** Under `disable_removed_users`, a user that the rules add may be one that an earlier delta left disabled. */
function mustBeEnabled({ settings }: Context, object: AccountObject): boolean {
  const wasDropped = settings.rollback && mayDrop(object, settings.drop);
  return settings.enableAddedUsers && signsIn(object.ref) && !wasDropped && !isDisabled(object);
}

function createAnew(context: Context, object: AccountObject): ObjectStep[] {
  const { after, changes } = context;
  warnIfItComesBackEmpty(context, object);
  if (KINDS[object.kind].isDefined) return createFromText(context, object, creatingDefinition(context, object));
  const deferred = propertiesAfterCloning(after, object);
  const statements = createStatements(object, canBeTaggedAtCreation(context, object), deferred);
  const [{ sql, mentions }] = statements;
  const create = { sql, mentions, note: noteClone(context, object), hazards: hazardsOfCreating(context, object) };
  // The clone of its database may have brought it along, and then the CREATE does nothing.
  const mayHaveComeWithClone = object.ref.parent !== undefined && isClone(changes.fresh.get(outermost(object.ref).key));
  const later = mayHaveComeWithClone ? assertStatements(object) : statements.slice(1);
  if (mustBeEnabled(context, object)) later.push({ sql: signInSql(object, true) });
  return [
    stepOf(context, object, 'create', create),
    ...reclaim(context, object),
    ...stepsOf(context, object, 'alter', later),
  ];
}

function undrop(context: Context, object: AccountObject): ObjectStep[] {
  if (!context.changes.restored.has(object.ref.key)) return [];
  // Only its last owner can undrop it, and acctadm holds both admin roles.
  const duty = wasHandedOver(context, object) ? 'acctadm' : undefined;
  const statement = {
    sql: `UNDROP ${typeAndName(object.ref)}`,
    duty,
    note: 'Works once, within the retention period',
  } as const;
  return stepsOf(context, object, 'undrop', [statement]);
}

/** What CREATE refuses has an ALTER of its own already. */
function withoutLaterProperties(object: AccountObject): AccountObject {
  const inCreate = [...object.properties].filter(([name]) => propertySpec(object.kind, name)?.only !== 'alter');
  return { ...object, properties: new Map(inCreate) };
}

function create(context: Context, object: AccountObject): ObjectStep[] {
  // Whether a database's roles come back with it is not documented, so those are created in any case.
  const comesBack = KINDS[object.kind].holdsData && enclosing(object.ref, context.changes.restored) !== undefined;
  if (comesBack) {
    const attaching = stepsOf(context, object, 'alter', restoringDefinition(context, object));
    return [...undrop(context, object), ...reclaim(context, object), ...relink(context, object), ...attaching];
  }
  const steps = createAnew(context, object);
  if (context.undone.leftBehind.has(object.ref.key) && !KINDS[object.kind].isDefined)
    steps.push(...relink(context, withoutLaterProperties(object)));
  return steps;
}

function alter(context: Context, { before, after }: Pair): ObjectStep[] {
  if (after.control === 'built-in' && enclosing(after.ref, context.changes.restored)) return relink(context, after);
  const statements = altersWithoutGap(context, { before: withoutWhatEntriesSet(before, after, context.after), after });
  statements.push(...changingDefinition(context, before, after));
  warnOfVaryingDefaults(context, { before, after });
  if (statements.length > 0 && context.before.objects.has(after.ref.key))
    warnIfShared(before, after, 'alters', context.findings);
  return stepsOf(context, after, 'alter', statements);
}

/** Where the old version does not tell the object's state, all that the rules name is set. */
function bringUpToDate(context: Context, object: AccountObject): ObjectStep[] {
  const older = context.before.objects.get(object.ref.key);
  if (older?.control !== 'alter')
    return stepsOf(context, object, 'alter', [
      ...changingDefinition(context, undefined, object),
      ...assertStatements(object),
    ]);
  warnOfUnmadeChanges(context, { before: older, after: object });
  return alter(context, { before: withoutBrokenLinks(context, older), after: object });
}

function adopt(context: Context, object: AccountObject): ObjectStep[] {
  if (object.control !== 'full') return bringUpToDate(context, object);
  noteAdoption(context, object);
  if (KINDS[object.kind].isDefined) return bringUpToDate(context, object);
  const [create] = createStatements({ ...object, tags: NOTHING }, true);
  return [...stepsOf(context, object, 'create', [create]), ...bringUpToDate(context, object)];
}

/** Of the objects that are kept, those that need an ALTER, each with `before` as the script finds it. */
function alteredPairs(context: Context): Map<string, Pair> {
  const altered = new Map<string, Pair>();
  for (const [key, pair] of context.changes.kept) {
    if (context.before.objects.has(key)) warnOfUnmadeChanges(context, pair);
    const before = withoutBrokenLinks(context, asItStands(context, pair));
    const differs =
      alterStatements(before, pair.after).length + changingDefinition(context, before, pair.after).length > 0;
    if (differs) altered.set(key, { before, after: pair.after });
  }
  return altered;
}

/** The root of a task graph must be suspended before any of its tasks is dropped. */
function planBeforeDrops(context: Context): Draft[] {
  const { removed, dropped } = context.changes;
  const planner = plannerOf(context);
  return [...(planner ? dropped : [])].flatMap((key) => {
    const object = removed.get(key);
    const steps = object && planner ? stepsOf(context, object, 'alter', planner.beforeDrop(object, dropped)) : [];
    return object ? placeObjectSteps(context, object, steps) : [];
  });
}

export function planObjects(context: Context): Draft[] {
  const { fresh, adopted } = context.changes;
  const altered = alteredPairs(context);

  function stepsFor(wanted: AccountObject): ObjectStep[] {
    const before = altered.get(wanted.ref.key)?.before;
    const object = asFarAsPossible(context, before, wanted);
    if (before) return alter(context, { before, after: object });
    return fresh.has(object.ref.key) ? create(context, object) : adopt(context, object);
  }

  const objects = [...fresh.values(), ...adopted.values(), ...Array.from(altered.values(), ({ after }) => after)];
  const ordered = objectsInKindOrder(objects);
  // A definition's place depends on which others have statements, so theirs are worked out first.
  const ofDefinitions = new Map(
    ordered.filter(({ definition }) => definition).map((each) => [each.ref.key, stepsFor(each)]),
  );
  const haveStatements = { has: (key: string) => ofDefinitions.get(key)?.some(({ lane }) => lane === 'main') === true };
  const drafts: Draft[] = [];
  for (const object of ordered) {
    const steps = (object.definition && ofDefinitions.get(object.ref.key)) ?? stepsFor(object);
    for (const draft of placeObjectSteps(context, withIndirectNeeds(context, object, haveStatements), steps))
      drafts.push(draft);
  }
  drafts.push(...planBeforeDrops(context));
  // These read better together, after the tags' definitions, than scattered between those.
  const [containerTags, others] = partition(drafts, ({ work }) => work.heading === CONTAINER_TAGS);
  return others.concat(containerTags);
}
