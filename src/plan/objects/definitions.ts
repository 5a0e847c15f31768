// Tables, views and the like are objects as any other, but their CREATE and ALTER statements come from their text.

import type { Circumstances, DefinitionPlanner } from '../../kinds/common/definition.js';
import type { Mention, Statement } from '../../kinds/common/property-spec.js';
import type { AccountObject } from '../../model/account.js';
import { reachable } from '../../model/collections.js';
import { isInherited, isOnFuture } from '../../model/grant.js';
import { HAZARD_NAMES } from '../../model/hazard.js';
import { containersOf, enclosing, type Keys, type Ref } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import { type Context, isMadeNow, type Versions } from '../context.js';
import type { Step } from '../plan.js';

/** Undefined where neither version has definitions. */
export function plannerOf({ before, after }: Pick<Versions, 'before' | 'after'>): DefinitionPlanner | undefined {
  return after.definitions ?? before.definitions;
}

const standingTargets = new WeakMap<Context, ReadonlySet<string>>();

/** Whether a grant that is there already reaches each new object of its type. */
function isReadAtOnce(context: Context, ref: Ref): boolean {
  const standing = (): string[] =>
    [...context.before.grants.values()]
      .filter((grant) => isOnFuture(grant) || isInherited(grant))
      .map(({ target }) => target.key);
  const targets = standingTargets.get(context) ?? new Set(standing());
  standingTargets.set(context, targets);
  return [...containersOf(ref), ACCOUNT].some((container) =>
    (['future', 'inherited'] as const).some((scope) => targets.has(bulkTarget(scope, ref.type, container).key)),
  );
}

function isStillThere({ undone, changes }: Context, { ref }: AccountObject): boolean {
  return undone.leftBehind.has(ref.key) || enclosing(ref, changes.restored) !== undefined;
}

function circumstances(context: Context, object: AccountObject): Circumstances {
  const { after, settings, owners, findings } = context;
  return {
    dropsData: settings.drop === 'all',
    rollback: settings.rollback,
    isStillThere: isStillThere(context, object),
    isHeldBack: context.changes.heldBack.has(object.ref.key) || context.undone.heldBack.has(object.ref.key),
    owner: owners.atStart.ownerOf(object.ref),
    isReadAtOnce: () => isReadAtOnce(context, object.ref),
    isProject: after.capabilities.mayBeDeployedByDcm,
    findings,
  };
}

/** The object without the policies and tags for which `isGone` holds, so that they are attached again. */
function without(planner: DefinitionPlanner, object: AccountObject, isGone: (ref: Ref) => boolean): AccountObject {
  const { definition } = object;
  if (!definition?.attached.some(({ ref }) => isGone(ref))) return object;
  return { ...object, definition: planner.relinked(definition, (ref) => (isGone(ref) ? undefined : ref)) };
}

export function changingDefinition(
  context: Context,
  before: AccountObject | undefined,
  after: AccountObject,
): Statement[] {
  const { replaced } = context.changes;
  const planner = plannerOf(context);
  if (!planner || !(before?.definition ?? after.definition)) return [];
  const present = before && without(planner, before, (ref) => enclosing(ref, replaced) !== undefined);
  return planner.statements(present, after, circumstances(context, after));
}

/** For an object that a rollback undrops or finds left behind. It has kept whatever was attached and was not dropped. */
export function restoringDefinition(context: Context, object: AccountObject, { issuesText = false } = {}): Statement[] {
  const planner = plannerOf(context);
  const present = planner && without(planner, object, (ref) => isMadeNow(context, ref));
  if (!present?.definition) return [];
  const definition = issuesText ? { ...present.definition, contents: undefined } : present.definition;
  return changingDefinition(context, { ...present, definition }, object);
}

export function creatingDefinition(context: Context, object: AccountObject): Statement[] {
  if (isStillThere(context, object)) return restoringDefinition(context, object, { issuesText: true });
  return changingDefinition(context, undefined, object);
}

/**
 * The names in a body are resolved whenever it is used. So if A reads view B, which has no statement of its own, and B reads
 * C, then A must wait for C.
 */
export function withIndirectNeeds({ after }: Context, object: AccountObject, haveStatements: Keys): AccountObject {
  if (!object.definition) return object;
  function behind({ ref }: Mention): readonly Mention[] | undefined {
    const definition = haveStatements.has(ref.key) ? undefined : after.objects.get(ref.key)?.definition;
    return definition?.contents?.form === 'issued' ? definition.needs : undefined;
  }
  const needs = [...reachable(object.definition.needs, behind)].filter(({ ref }) => ref.key !== object.ref.key);
  return { ...object, definition: { ...object.definition, needs } };
}

/** Reports what the steps would break, and gives them with the hazards that only the whole script shows. */
export function judgeDefinitions(context: Context, steps: Step[]): Step[] {
  const { before, after, changes, settings, findings } = context;
  const planner = plannerOf(context);
  if (!planner) return steps;
  const { removed, dropped, replaced } = changes;
  const { drop, rollback } = settings;
  const outcome = { before, after, removed, dropped, replaced, dropsData: drop === 'all', rollback, steps };
  planner.check(outcome, findings);
  const exposures = planner.exposures(outcome, findings);
  return steps.map((step) => {
    const { hazards: more, note } = exposures.get(step) ?? {};
    if (!more) return step;
    const hazards = HAZARD_NAMES.filter((name) => step.hazards.includes(name) || more.includes(name));
    return { ...step, hazards, note: [step.note, note].filter(Boolean).join('. ') || undefined };
  });
}
