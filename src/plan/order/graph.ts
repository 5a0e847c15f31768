// From what steps need, provide and take away, to edges. Steps are joined through a node for each fact, and not directly:
// a thousand revokes that wait for a thousand grants take two thousand edges, and not a million.
import type { Ref } from '../../model/ref.js';
import type { Draft, Placement } from './draft.js';
import { ASPECT, ASPECT_COUNT, type Fact } from './facts.js';
import { doubled, Graph, NO_EDGE } from './numbered-graph.js';

const NO_NODE = 0;

/** One node for each fact that it is asked to make. No fact has node 0, which is a step's. */
class FactNodes {
  /** By what a fact is of: where its nodes start in `#nodes`, one for each aspect. */
  readonly #starts = new Map<Fact['of'], number>();
  #nodes = new Int32Array(ASPECT_COUNT * 64);

  constructor(private readonly graph: Graph) {}

  find(aspect: Fact['aspect'], of: Fact['of']): number | undefined {
    const start = this.#starts.get(of);
    const node = start === undefined ? NO_NODE : this.#nodes[start + aspect];
    return node === NO_NODE ? undefined : node;
  }

  make({ aspect, of }: Fact): number {
    let start = this.#starts.get(of);
    if (start === undefined) {
      start = this.#starts.size * ASPECT_COUNT;
      this.#starts.set(of, start);
      if (start === this.#nodes.length) this.#nodes = doubled(this.#nodes);
    }
    this.#nodes[start + aspect] ||= this.graph.addNode();
    return this.#nodes[start + aspect] as number;
  }
}

function includes(facts: readonly Fact[], fact: Fact): boolean {
  for (const { aspect, of } of facts) if (aspect === fact.aspect && of === fact.of) return true;
  return false;
}

const NO_FACTS: readonly Fact[] = [];

class GraphBuilder {
  readonly graph: Graph;
  // A fact has a node for the moment from which it holds, and another for the moment from which nobody needs it.
  readonly #provided: FactNodes;
  readonly #released: FactNodes;
  #isAnyTaken = false;

  constructor(stepCount: number) {
    this.graph = new Graph(stepCount);
    [this.#provided, this.#released] = [new FactNodes(this.graph), new FactNodes(this.graph)];
  }

  addEffects(step: number, { placement }: Draft): void {
    const { takes = NO_FACTS } = placement;
    for (let part: Placement | undefined = placement; part; part = part.base)
      for (const fact of part.provides) this.graph.link(step, this.#provided.make(fact));
    for (const fact of takes) this.graph.link(this.#released.make(fact), step);
    this.#isAnyTaken ||= takes.length > 0;
  }

  #wait(step: number, aspect: Fact['aspect'], of: Fact['of']): void {
    const start = this.#provided.find(aspect, of);
    // A step never waits for itself, as an entry would that makes a schema and then a table in it.
    if (start !== undefined && !this.graph.leadsTo(step, start)) this.graph.link(start, step);
  }

  #waitUntilSettled(step: number, named: Ref): void {
    for (let ref: Ref | undefined = named; ref; ref = ref.parent) this.#wait(step, ASPECT.settled, ref.key);
  }

  #addNeed(step: number, fact: Fact, { takes = NO_FACTS }: Placement): void {
    this.#wait(step, fact.aspect, fact.of);
    const end = this.#isAnyTaken ? this.#released.find(fact.aspect, fact.of) : undefined;
    if (end !== undefined && !includes(takes, fact)) this.graph.link(step, end);
  }

  /** Once all steps have had their effects added. */
  addNeeds(step: number, { work, placement }: Draft): void {
    for (let part: Placement | undefined = placement; part; part = part.base)
      for (const fact of part.needs) this.#addNeed(step, fact, placement);
    if (!placement.waitsForBothSides || !work.grant) return;
    const { target, grantee } = work.grant;
    this.#waitUntilSettled(step, target.ref);
    this.#waitUntilSettled(step, grantee);
    if (target.scope !== 'object') this.#wait(step, ASPECT.contentsSettled, target.ref.key);
  }
}

/** A step's node is its place in `drafts`. The nodes of the facts come after those. */
export function graphOf(drafts: readonly Draft[]): Graph {
  const builder = new GraphBuilder(drafts.length);
  for (let step = 0; step < drafts.length; step++) builder.addEffects(step, drafts[step] as Draft);
  for (let step = 0; step < drafts.length; step++) builder.addNeeds(step, drafts[step] as Draft);
  return builder.graph;
}

/** Of the nodes that still wait once a sort has stopped: some that each wait for the next, and the last for the first. */
export function cycleAmong(graph: Graph, stuck: readonly number[]): number[] {
  const blockerOf = new Map<number, number>();
  for (const node of stuck)
    for (let edge = graph.firstEdge(node); edge !== NO_EDGE; edge = graph.nextEdge(edge))
      blockerOf.set(graph.followerAt(edge), node);
  // Each stuck node has a stuck blocker, so following them must come round.
  const path = new Set<number>();
  let node = stuck[0];
  for (; node !== undefined && !path.has(node); node = blockerOf.get(node)) path.add(node);
  const visited = [...path];
  return visited.slice(visited.indexOf(node ?? -1));
}
