// What each statement that makes or alters an object waits for, and what waits for it.

import { cloneClause, isClone } from '../../kinds/common/containers.js';
import { uniqueValue } from '../../kinds/common/ddl.js';
import type { Mention, Statement } from '../../kinds/common/property-spec.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { groupBy } from '../../model/collections.js';
import type { Ref } from '../../model/ref.js';
import { containersOf, isContainer } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import type { Context } from '../context.js';
import type { Draft, Edges, Placement, Section, Work } from '../order/draft.js';
import { oneByOne, withFacts } from '../order/draft.js';
import type { Fact } from '../order/facts.js';
import {
  checkpoint,
  cloned,
  contentsSettled,
  defined,
  exists,
  existsWithContainers,
  extended,
  futuresLifted,
  settled,
  usable,
  valueFree,
} from '../order/facts.js';
import {
  ALL_GIVEN,
  ALL_TAKEN,
  DEFINITIONS_DROPPED,
  everythingUpTo,
  HALTED,
  OBJECTS_SETTLED,
  PREPARED,
  PRIVILEGES_TAKEN,
  PROTECTED,
} from '../order/milestones.js';
import type { Action } from '../plan.js';

/**
 * An object's statements keep their order within a lane, and the other lanes follow `main`. They are apart so that nothing
 * waits for more than it must: a schema is made after its database, but that database's tag may be defined in the schema.
 */
export type Lane = 'first' | 'main' | 'tags' | 'acctadm' | 'last' | 'finally';

/** A statement about one object, before it has its place. */
export interface ObjectStep {
  readonly work: Work;
  readonly lane: Lane;
  readonly mentions: readonly Mention[];
  readonly protects?: boolean;
}

export function laneOf(action: Action, { when, duty }: Statement): Lane {
  if (when) return when;
  return action === 'alter' && duty === 'acctadm' ? 'acctadm' : 'main';
}

function sectionOf({ kind }: AccountObject, lane: Lane): Section {
  const { duty } = KINDS[kind];
  if (lane === 'last') return 'privileges taken';
  if (lane === 'finally') return 'other drops';
  if (lane === 'acctadm' || duty === 'acctadm') return "acctadm's objects";
  return duty === 'dbadm' ? "dbadm's objects" : "secadm's objects";
}

/** A new container is dbadm's own, and the other admin roles must first be let in. The account may forbid what goes in it. */
function containerNeeds({ kind, ref }: AccountObject): Fact[] {
  const mustBeLetIn = KINDS[kind].duty !== 'dbadm';
  const needs = ref.parent ? [PREPARED, defined(ACCOUNT)] : [PREPARED];
  for (let container = ref.parent; container; container = container.parent) {
    needs.push(exists(container), cloned(container));
    if (mustBeLetIn) needs.push(usable(container));
  }
  return needs;
}

/** What is inside a clone or an undropped container comes with it, and may have no step of its own to wait for. */
function arrivingWithContents({ changes }: Context, ref: Ref): Ref[] {
  return containersOf(ref).filter(({ key }) => changes.restored.has(key) || isClone(changes.fresh.get(key)));
}

function isTable(object: AccountObject | undefined): boolean {
  const contents = object?.definition?.contents;
  return contents !== undefined && 'columns' in contents;
}

function mentionNeeds(context: Context, object: AccountObject, { work, mentions }: ObjectStep): Fact[] {
  // A new container does not wait for the ALTER of someone else's tag, which may itself wait for a clone.
  const isReady = work.action === 'create' && isContainer(object.ref) ? exists : defined;
  // A policy may read the very table that it protects, and that table's DROP COLUMN may wait for the policy.
  const isPolicyOver = (ref: Ref): boolean =>
    !KINDS[object.kind].isDefined && isTable(context.after.objects.get(ref.key));
  return mentions.flatMap(({ ref, needsUsage, needsWayIn }) => [
    ...(isPolicyOver(ref) ? [exists(ref), extended(ref)] : [isReady(ref)]),
    ...arrivingWithContents(context, ref).map(exists),
    ...(needsUsage ? [usable(ref)] : []),
    ...(needsWayIn ? containersOf(ref).map(usable) : []),
  ]);
}

/** CREATE, UNDROP, and the transfer that gives what they found back to its admin role. */
function bringsIntoBeing({ work }: ObjectStep): boolean {
  return work.action !== 'alter';
}

/** When user A takes the login name that user B gives up, B's ALTER must come first. */
function uniqueValues({ before }: Context, object: AccountObject): [givenUp?: string, taken?: string] {
  if (!KINDS[object.kind].unique && !object.definition) return [];
  const older = before.objects.get(object.ref.key);
  const [had, has] = [older && uniqueValue(older), uniqueValue(object)];
  return had === has ? [] : [had, has];
}

/** A clone copies its source as the renames leave it. Anything later inside the source waits, so that every run copies the same. */
function cloneSource(object: AccountObject, { work }: ObjectStep): Ref | undefined {
  return work.action === 'create' && object.properties.size > 0 ? cloneClause(object)?.ref : undefined;
}

function addMainNeeds(needs: Fact[], context: Context, object: AccountObject, step: ObjectStep): void {
  const [, taken] = uniqueValues(context, object);
  const source = cloneSource(object, step);
  if (taken) needs.push(valueFree(taken));
  if (source) needs.push(defined(source), ...existsWithContainers(source));
  if (object.definition)
    needs.push(HALTED, ...mentionNeeds(context, object, { ...step, mentions: object.definition.needs }));
}

function addMainEffects(provides: Fact[], context: Context, object: AccountObject, step: ObjectStep): void {
  const [givenUp] = uniqueValues(context, object);
  const source = cloneSource(object, step);
  provides.push(defined(object.ref));
  if (bringsIntoBeing(step)) provides.push(exists(object.ref));
  if (givenUp) provides.push(valueFree(givenUp));
  if (source) provides.push(cloned(source), settled(source));
}

const ACCOUNT_SETTLED = checkpoint('account settled');

/**
 * A share gets a new consumer only once it has lost what that consumer should not see. A user gives up its own policy only
 * once the account has the one that it falls back on.
 */
function lastEdges({ kind }: AccountObject): Edges {
  const needs = everythingUpTo(PRIVILEGES_TAKEN);
  if (KINDS[kind].isSingle) return { needs, provides: [ALL_TAKEN, ACCOUNT_SETTLED] };
  return { needs: [...needs, ACCOUNT_SETTLED], provides: [ALL_TAKEN] };
}

function sideLaneEdges(object: AccountObject, lane: Exclude<Lane, 'main'>): Edges {
  const { ref } = object;
  switch (lane) {
    case 'first':
      return { needs: [], provides: [HALTED] };
    case 'finally':
      return {
        needs: [...everythingUpTo(ALL_TAKEN), DEFINITIONS_DROPPED, ...containersOf(ref).map(usable)],
        provides: [],
      };
    case 'tags':
      return { needs: [defined(ref), cloned(ref)], provides: [] };
    case 'acctadm':
      // Managed access decides which future grants fire on a new stage, so it is switched once the stages are made.
      return { needs: [defined(ref), cloned(ref), contentsSettled(ref), futuresLifted(ref)], provides: [] };
    case 'last':
      return lastEdges(object);
  }
}

function needsOf(context: Context, object: AccountObject, step: ObjectStep): Fact[] {
  const needs = containerNeeds(object);
  if (step.mentions.length > 0) needs.push(...mentionNeeds(context, object, step));
  if (step.lane === 'main') addMainNeeds(needs, context, object, step);
  else needs.push(...sideLaneEdges(object, step.lane).needs);
  return needs;
}

function effectsOf(context: Context, object: AccountObject, step: ObjectStep): Fact[] {
  const { ref } = object;
  const { lane, mentions, protects } = step;
  const isLate = lane === 'last' || lane === 'finally';
  const facts = isLate ? [] : [settled(ref), OBJECTS_SETTLED, ALL_GIVEN];
  if (!isLate) for (const container of containersOf(ref)) facts.push(contentsSettled(container));
  if (protects && !mentions.some((mention) => context.entries.provided.has(mention.ref.key))) facts.push(PROTECTED);
  if (lane === 'main') addMainEffects(facts, context, object, step);
  else facts.push(...sideLaneEdges(object, lane).provides);
  return facts;
}

/** Its facts are listed only when asked for, since lists kept for each of 40,000 objects fill the memory. */
class ObjectPlacement implements Placement {
  readonly section: Section;

  constructor(
    private readonly context: Context,
    private readonly object: AccountObject,
    private readonly step: ObjectStep,
  ) {
    this.section = sectionOf(object, step.lane);
  }

  get needs(): Fact[] {
    return needsOf(this.context, this.object, this.step);
  }

  get provides(): Fact[] {
    return effectsOf(this.context, this.object, this.step);
  }
}

function place(context: Context, object: AccountObject, step: ObjectStep): Draft {
  return { work: step.work, placement: new ObjectPlacement(context, object, step) };
}

/** A table's statements that come before the first to attach something. */
function extendingSteps(steps: readonly ObjectStep[]): ObjectStep[] {
  const main = steps.filter(({ lane }) => lane === 'main');
  const attaching = main.findIndex(({ mentions }) => mentions.some(({ binds }) => binds));
  return attaching < 0 ? main : main.slice(0, attaching);
}

export function placeObjectSteps(context: Context, object: AccountObject, steps: readonly ObjectStep[]): Draft[] {
  const extending = isTable(object) ? new Set(extendingSteps(steps)) : undefined;
  function placeOne(step: ObjectStep): Draft {
    const draft = place(context, object, step);
    return extending?.has(step) ? withFacts(draft, [], [extended(object.ref)]) : draft;
  }
  if (steps.length === 1) return steps.map(placeOne);
  return [...groupBy(steps, ({ lane }) => lane).values()].flatMap((inLane) => oneByOne(inLane.map(placeOne)));
}
