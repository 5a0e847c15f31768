/** Numbers the strongly connected components (Tarjan, without recursion). Nodes on one cycle share a number. */
export function components(edges: ReadonlyMap<string, readonly string[]>): Map<string, number> {
  const order = new Map<string, number>();
  const component = new Map<string, number>();
  const open: string[] = [];
  const path: { node: string; index: number; low: number; next: number }[] = [];
  const enter = (node: string): void => {
    path.push({ node, index: order.size, low: order.size, next: 0 });
    order.set(node, order.size);
    open.push(node);
  };

  for (const root of edges.keys()) {
    if (!order.has(root)) enter(root);
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const target = edges.get(frame.node)?.[frame.next++];
      if (target !== undefined) {
        const index = order.get(target);
        if (index === undefined) enter(target);
        else if (!component.has(target)) frame.low = Math.min(frame.low, index);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (caller) caller.low = Math.min(caller.low, frame.low);
      if (frame.low !== frame.index) continue;
      for (const node of open.splice(open.lastIndexOf(frame.node))) component.set(node, frame.index);
    }
  }
  return component;
}

/** The shortest way from `from` to `to`, both included. */
export function shortestPath(edges: ReadonlyMap<string, readonly string[]>, from: string, to: string): string[] {
  const cameFrom = new Map<string, string | undefined>([[from, undefined]]);
  for (const node of cameFrom.keys()) {
    if (node === to) break;
    for (const next of edges.get(node) ?? []) if (!cameFrom.has(next)) cameFrom.set(next, node);
  }
  const path: string[] = [];
  if (!cameFrom.has(to)) return path;
  for (let node: string | undefined = to; node !== undefined; node = cameFrom.get(node)) path.push(node);
  return path.reverse();
}
