export const NO_EDGE = -1;
const USUAL_EDGES_OF_A_NODE = 8;

/**
 * A directed graph whose nodes are the numbers from 0. A large account has a million edges, and a list for each node
 * would keep the garbage collector busy, so a node's edges are a chain through two flat arrays.
 */
export class Graph {
  /** By node: the latest edge that leaves it. */
  readonly #latestEdge: number[];
  /** By edge: the node that it leads to, and the edge that left the same node before it. */
  #follower: Int32Array;
  #earlierEdge: Int32Array;
  #edgeCount = 0;

  constructor(nodeCount: number) {
    this.#latestEdge = new Array<number>(nodeCount).fill(NO_EDGE);
    this.#follower = new Int32Array((nodeCount + 1) * USUAL_EDGES_OF_A_NODE);
    this.#earlierEdge = new Int32Array(this.#follower.length);
  }

  get nodeCount(): number {
    return this.#latestEdge.length;
  }

  addNode(): number {
    return this.#latestEdge.push(NO_EDGE) - 1;
  }

  nodesWhere(test: (node: number) => boolean): number[] {
    const nodes: number[] = [];
    for (let node = 0; node < this.nodeCount; node++) if (test(node)) nodes.push(node);
    return nodes;
  }

  link(first: number, then: number): void {
    const edge = this.#edgeCount++;
    if (edge === this.#follower.length) {
      this.#follower = doubled(this.#follower);
      this.#earlierEdge = doubled(this.#earlierEdge);
    }
    this.#follower[edge] = then;
    this.#earlierEdge[edge] = this.#latestEdge[first] ?? NO_EDGE;
    this.#latestEdge[first] = edge;
  }

  /** With `nextEdge`, goes through the edges that leave a node, until NO_EDGE. */
  firstEdge(node: number): number {
    return this.#latestEdge[node] ?? NO_EDGE;
  }

  nextEdge(edge: number): number {
    return this.#earlierEdge[edge] ?? NO_EDGE;
  }

  followerAt(edge: number): number {
    return this.#follower[edge] ?? 0;
  }

  leadsTo(node: number, follower: number): boolean {
    let edge = this.firstEdge(node);
    while (edge !== NO_EDGE && this.followerAt(edge) !== follower) edge = this.nextEdge(edge);
    return edge !== NO_EDGE;
  }

  /** By node: how many edges lead to it. */
  inDegrees(): Int32Array {
    const degrees = new Int32Array(this.nodeCount);
    for (let edge = 0; edge < this.#edgeCount; edge++) {
      const follower = this.#follower[edge] ?? 0;
      degrees[follower] = (degrees[follower] ?? 0) + 1;
    }
    return degrees;
  }
}

export function doubled(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(numbers.length * 2);
  larger.set(numbers);
  return larger;
}
