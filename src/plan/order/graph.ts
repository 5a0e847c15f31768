// From what steps need, provide and take away, to edges. Steps are joined through a node for each fact, and not directly:
// a thousand revokes that wait for a thousand grants take two thousand edges, and not a million.
import { remember } from '../../model/collections.js';
import type { Draft } from './draft.js';
import type { Fact } from './facts.js';
import { Graph } from './numbered-graph.js';

/** One node for each fact that it is asked to make. */
class FactNodes {
  readonly #byAspect = new Map<Fact['aspect'], Map<Fact['of'], number>>();

  constructor(private readonly graph: Graph) {}

  find({ aspect, of }: Fact): number | undefined {
    return this.#byAspect.get(aspect)?.get(of);
  }

  make(fact: Fact): number {
    const known = this.find(fact);
    if (known !== undefined) return known;
    const node = this.graph.addNode();
    remember(this.#byAspect, fact.aspect, () => new Map()).set(fact.of, node);
    return node;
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
  drafts.forEach(({ placement: { provides, takes = NO_FACTS } }, step) => {
    for (const fact of provides) graph.link(step, provided.make(fact));
    for (const fact of takes) graph.link(released.make(fact), step);
  });
  drafts.forEach(({ placement: { needs, provides, takes = NO_FACTS } }, step) => {
    for (const fact of needs) {
      const start = provided.find(fact);
      const end = released.find(fact);
      // A step never waits for itself, as an entry would that makes a schema and then a table in it.
      if (start !== undefined && !includes(provides, fact)) graph.link(start, step);
      if (end !== undefined && !includes(takes, fact)) graph.link(step, end);
    }
  });
  return graph;
}

/** Of the nodes that still wait once a sort has stopped: some that each wait for the next, and the last for the first. */
export function cycleAmong(graph: Graph, stuck: readonly number[]): number[] {
  const blockerOf = new Map<number, number>();
  for (const node of stuck) graph.forEachFollower(node, (follower) => blockerOf.set(follower, node));
  // Each stuck node has a stuck blocker, so following them must come round.
  const path = new Set<number>();
  let node = stuck[0];
  for (; node !== undefined && !path.has(node); node = blockerOf.get(node)) path.add(node);
  const visited = [...path];
  return visited.slice(visited.indexOf(node ?? -1));
}
