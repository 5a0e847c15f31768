// Where rows come from and go to, by the names in the definitions' texts.

import type { Account, Kind } from '../model/account.js';
import { compositeKey, groupBy, reachable, sortBy } from '../model/collections.js';
import { distinctInOrder, isWithin, type Ref } from '../model/ref.js';

/** Rows go from the first to the second. */
export type Flow = readonly [from: Ref, to: Ref];

function flowsIn({ objects, definitions }: Account): Flow[] {
  const flows = new Map<string, Flow>();
  for (const { ref, definition } of definitions ? objects.values() : [])
    for (const { ref: other, flow } of definition?.names ?? []) {
      const [from, to] = flow === 'from' ? [other, ref] : [ref, other];
      if (flow) flows.set(compositeKey(from.key, to.key), [from, to]);
    }
  return sortBy(flows, ([key]) => key).map(([, flow]) => flow);
}

/** The flows that can be followed from `starts`, downstream or upstream. */
function followed(flows: readonly Flow[], isStart: (ref: Ref) => boolean, direction: 'down' | 'up'): Set<Flow> {
  const [near, far] = direction === 'down' ? ([0, 1] as const) : ([1, 0] as const);
  const leaving = groupBy(flows, (flow) => flow[near].key);
  return reachable(
    flows.filter((flow) => isStart(flow[near])),
    (flow) => leaving.get(flow[far].key),
  );
}

export interface Lineage {
  readonly nodes: readonly Ref[];
  readonly flows: readonly Flow[];
}

/** All flows, or with `on` those upstream and downstream of it and of what is in it. */
export function lineageOf(account: Account, on: readonly Ref[]): Lineage {
  const isAsked = (ref: Ref): boolean => on.length === 0 || on.some((place) => isWithin(ref, place));
  const all = flowsIn(account);
  const [down, up] = [followed(all, isAsked, 'down'), followed(all, isAsked, 'up')];
  const flows = all.filter((flow) => down.has(flow) || up.has(flow));
  const tables = [...account.objects.values()].filter(({ kind, ref }) => kind === 'table' && isAsked(ref));
  return { nodes: distinctInOrder([...flows.flat(), ...tables.map(({ ref }) => ref)]), flows };
}

/** These read with their owner's rights. A stream passes rows on, but its reader needs SELECT on the source too. */
const SHOW_ROWS: readonly Kind[] = ['view', 'materialized view', 'dynamic table', 'function', 'definition'];

/** The views and the like, outside `on`, that show rows of something in it. */
export function windowsOn(account: Account, on: readonly Ref[]): Ref[] {
  const isAsked = (ref: Ref): boolean => on.some((place) => isWithin(ref, place));
  const isOneOf = (kinds: readonly Kind[], { key }: Ref): boolean =>
    kinds.some((kind) => account.objects.get(key)?.kind === kind);
  const passing = flowsIn(account).filter(([, reader]) => isOneOf([...SHOW_ROWS, 'stream'], reader));
  const readers = Array.from(followed(passing, isAsked, 'down'), ([, reader]) => reader);
  return distinctInOrder(readers.filter((reader) => isOneOf(SHOW_ROWS, reader) && !isAsked(reader)));
}
