// From what steps need, provide and take away, to edges. Steps are joined through a node for each fact, and not directly:
// a thousand revokes that wait for a thousand grants take two thousand edges, and not a million.
import { remember } from '../../model/collections.js';
import type { Draft } from './draft.js';
import type { Fact } from './facts.js';

export interface GraphNode {
  /** Undefined for the node of a fact. */
  readonly draft: Draft | undefined;
  /** The draft's place in the planner's list. */
  readonly index: number;
  readonly followers: GraphNode[];
  /** How many of the nodes before it are not yet done. */
  waitsFor: number;
  /** The latest wave among those that are done. */
  afterWave: number;
}

function newNode(draft?: Draft, index = -1): GraphNode {
  return { draft, index, followers: [], waitsFor: 0, afterWave: 0 };
}

function link(first: GraphNode, then: GraphNode): void {
  first.followers.push(then);
  then.waitsFor++;
}

/** One node for each fact that it is asked to make. */
class FactNodes {
  readonly #byAspect = new Map<Fact['aspect'], Map<Fact['of'], GraphNode>>();

  find({ aspect, of }: Fact): GraphNode | undefined {
    return this.#byAspect.get(aspect)?.get(of);
  }

  make(fact: Fact): GraphNode {
    const known = this.find(fact);
    if (known) return known;
    const node = newNode();
    remember(this.#byAspect, fact.aspect, () => new Map()).set(fact.of, node);
    return node;
  }

  all(): GraphNode[] {
    return [...this.#byAspect.values()].flatMap((nodes) => [...nodes.values()]);
  }
}

function includes(facts: readonly Fact[] | undefined, fact: Fact): boolean {
  return facts?.some(({ aspect, of }) => aspect === fact.aspect && of === fact.of) === true;
}

/** The steps' nodes in the order of the drafts, and then those of the facts. */
export function graphOf(drafts: readonly Draft[]): GraphNode[] {
  const steps = drafts.map(newNode);
  // A fact has a node for the moment from which it holds, and another for the moment from which nobody needs it.
  const provided = new FactNodes();
  const released = new FactNodes();
  for (const step of steps) {
    for (const fact of step.draft?.placement.provides ?? []) link(step, provided.make(fact));
    for (const fact of step.draft?.placement.takes ?? []) link(released.make(fact), step);
  }
  for (const step of steps) {
    const { needs = [], provides, takes } = step.draft?.placement ?? {};
    for (const fact of needs) {
      const start = provided.find(fact);
      const end = released.find(fact);
      // A step never waits for itself, as an entry would that makes a schema and then a table in it.
      if (start && !includes(provides, fact)) link(start, step);
      if (end && !includes(takes, fact)) link(step, end);
    }
  }
  return steps.concat(provided.all(), released.all());
}

/** Of the nodes that still wait once a sort has stopped: steps that each wait for the next, and the last for the first. */
export function cycleAmong(nodes: readonly GraphNode[]): Draft[] {
  const stuck = nodes.filter(({ waitsFor }) => waitsFor > 0);
  const blockerOf = new Map<GraphNode, GraphNode>();
  for (const node of stuck) for (const follower of node.followers) blockerOf.set(follower, node);
  // Each stuck node has a stuck blocker, so following them must come round.
  const path = new Set<GraphNode>();
  let node = stuck[0];
  for (; node && !path.has(node); node = blockerOf.get(node)) path.add(node);
  const visited = [...path];
  return visited.slice(node && visited.indexOf(node)).flatMap(({ draft }) => draft ?? []);
}
