// From what steps need, provide and take away, to edges. Steps are joined through a node for each fact, and not directly:
// a thousand revokes that wait for a thousand grants take two thousand edges, and not a million.
import type { Draft } from './draft.js';
import { ASPECT_COUNT, type Fact } from './facts.js';
import { doubled, Graph, NO_EDGE } from './numbered-graph.js';

const NO_NODE = 0;

/** One node for each fact that it is asked to make. No fact has node 0, which is a step's. */
class FactNodes {
  /** By what a fact is of: where its nodes start in `#nodes`, one for each aspect. */
  readonly #starts = new Map<Fact['of'], number>();
  #nodes = new Int32Array(ASPECT_COUNT);

  constructor(private readonly graph: Graph) {}

  find({ aspect, of }: Fact): number | undefined {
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

/** A step's node is its place in `drafts`. The nodes of the facts come after those. */
export function graphOf(drafts: readonly Draft[]): Graph {
  const graph = new Graph(drafts.length);
  // A fact has a node for the moment from which it holds, and another for the moment from which nobody needs it.
  const provided = new FactNodes(graph);
  const released = new FactNodes(graph);
  let isAnyTaken = false;
  for (let step = 0; step < drafts.length; step++) {
    const { provides, takes = NO_FACTS } = (drafts[step] as Draft).placement;
    for (const fact of provides) graph.link(step, provided.make(fact));
    for (const fact of takes) graph.link(released.make(fact), step);
    isAnyTaken ||= takes.length > 0;
  }
  for (let step = 0; step < drafts.length; step++) {
    const { placement } = drafts[step] as Draft;
    for (const fact of placement.needs) {
      const start = provided.find(fact);
      const end = isAnyTaken ? released.find(fact) : undefined;
      // A step never waits for itself, as an entry would that makes a schema and then a table in it.
      if (start !== undefined && !graph.leadsTo(step, start)) graph.link(start, step);
      if (end !== undefined && !includes(placement.takes ?? NO_FACTS, fact)) graph.link(step, end);
    }
  }
  return graph;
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
