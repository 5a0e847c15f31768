// The one place that orders a script.
import type { Hazard } from '../../model/hazard.js';
import { HAZARD_NAMES } from '../../model/hazard.js';
import type { Admins } from '../../snowflake/roles.js';
import type { Step } from '../plan.js';
import type { Draft, Work } from './draft.js';
import { cycleAmong, graphOf } from './graph.js';
import { NO_EDGE } from './numbered-graph.js';
import { ReadySteps, roleOf } from './ready.js';

const NO_HAZARDS: readonly Hazard[] = [];

/** Gravest first, each once, with `elevated-role` where it applies. */
function hazardsOf({ duty, hazards = NO_HAZARDS }: Work): readonly Hazard[] {
  const isElevated = duty === 'grantadm' || duty === 'acctadm';
  if (!isElevated && hazards.length === 0) return NO_HAZARDS;
  return HAZARD_NAMES.filter((name) => (name === 'elevated-role' ? isElevated : hazards.includes(name)));
}

function stepOf(work: Work, wave: number, admins: Admins): Step {
  const { action, kind, subject, granted, sql, commented = false, heading, note, drops, column, mayMoveAccess } = work;
  const role = roleOf(work, admins);
  return {
    action,
    kind,
    subject,
    granted,
    role,
    sql,
    commented,
    hazards: hazardsOf(work),
    heading,
    note,
    drops,
    column,
    mayMoveAccess,
    wave,
  };
}

/** Numbers the steps as they are placed: each gets the first wave after all that it waits for. */
class Waves {
  #latest = 0;
  /** The wave of the last opaque step, which everything later follows. */
  #fence = 0;

  next(afterWave: number, { isOpaque }: Work): number {
    const wave = (isOpaque ? this.#latest : Math.max(afterWave, this.#fence)) + 1;
    this.#latest = Math.max(this.#latest, wave);
    if (isOpaque) this.#fence = wave;
    return wave;
  }
}

export interface Ordered {
  /** Empty when there is a cycle. */
  readonly steps: Step[];
  readonly cycle?: readonly Draft[];
}

/**
 * Kahn's algorithm. A step never moves ahead of its section; it only waits. So when a stage needs the integration that an
 * `sql` entry makes, the entry runs in its usual place, after all the other objects, and the stage follows it.
 */
export function orderSteps(drafts: readonly Draft[], admins: Admins): Ordered {
  const graph = graphOf(drafts);
  // By node: how many of the nodes before it are not yet done, and the latest wave among those that are.
  const waitsFor = graph.inDegrees();
  const afterWave = new Int32Array(graph.nodeCount);
  const ready = new ReadySteps(admins);
  const waves = new Waves();
  const steps: Step[] = [];

  function becomeReady(node: number): void {
    if (node < drafts.length) ready.add(node, drafts[node] as Draft);
    else finish(node, afterWave[node] ?? 0);
  }

  function finish(node: number, wave: number): void {
    for (let edge = graph.firstEdge(node); edge !== NO_EDGE; edge = graph.nextEdge(edge)) {
      const follower = graph.followerAt(edge);
      afterWave[follower] = Math.max(afterWave[follower] ?? 0, wave);
      waitsFor[follower] = (waitsFor[follower] ?? 0) - 1;
      if (waitsFor[follower] === 0) becomeReady(follower);
    }
  }

  for (const node of graph.nodesWhere((each) => waitsFor[each] === 0)) becomeReady(node);
  for (let node = ready.take(); node !== undefined; node = ready.take(steps.at(-1)?.role)) {
    const { work } = drafts[node] as Draft;
    const wave = waves.next(afterWave[node] ?? 0, work);
    steps.push(stepOf(work, wave, admins));
    finish(node, wave);
  }
  if (steps.length === drafts.length) return { steps };
  const stuck = graph.nodesWhere((node) => waitsFor[node] !== 0);
  return { steps: [], cycle: cycleAmong(graph, stuck).flatMap((node) => drafts[node] ?? []) };
}
