const NO_EDGE = -1;

/**
 * A directed graph whose nodes are the numbers from 0. A large account has a million edges, and a list for each node
 * would keep the garbage collector busy, so a node's edges are a chain through two flat arrays.
 */
export class Graph {
  /** By node: the latest edge that leaves it. */
  readonly #latestEdge: number[];
  /** By edge: the node that it leads to, and the edge that left the same node before it. */
  #follower = new Int32Array(64);
  #earlierEdge = new Int32Array(64);
  #edgeCount = 0;

  constructor(nodeCount: number) {
    this.#latestEdge = new Array<number>(nodeCount).fill(NO_EDGE);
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

  forEachFollower(node: number, visit: (follower: number) => void): void {
    for (let edge = this.#latestEdge[node] ?? NO_EDGE; edge !== NO_EDGE; edge = this.#earlierEdge[edge] ?? NO_EDGE)
      visit(this.#follower[edge] ?? 0);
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

function doubled(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(numbers.length * 2);
  larger.set(numbers);
  return larger;
}
