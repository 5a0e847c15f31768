// What is inside a removed container may name a removed object outside it, as a stage does its integration. Snowflake
// refuses to drop that object while it is named, so it must outlast what names it.

import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { append } from '../../model/collections.js';
import { components } from '../../model/graph.js';
import { containersOf, isContainer, type Ref } from '../../model/ref.js';
import { boundTo } from './drop-rules.js';

type Removed = ReadonlyMap<string, AccountObject>;

function boundInTheAccount(object: AccountObject, removed: Removed): Ref[] {
  const isContent = object.ref.parent !== undefined && !isContainer(object.ref);
  return isContent ? boundTo(object).filter(({ key, parent }) => !parent && removed.has(key)) : [];
}

/**
 * A policy gets a DROP of its own, since what it names may in turn need the container: an authentication policy names an
 * integration, that a network policy, and that a rule in the same schema.
 */
export function goesBeforeItsContainer(object: AccountObject, removed: Removed): boolean {
  return !KINDS[object.kind].holdsData && boundInTheAccount(object, removed).length > 0;
}

/**
 * The same for a table's masking policy in another schema, say, by the key of the table's container. Of two containers that
 * name each other's contents, neither can wait.
 */
function namedFromOtherContainers(removed: Removed): [container: string, named: Ref][] {
  const rootOf = (ref: Ref): string => [ref, ...containersOf(ref)].findLast(({ key }) => removed.has(key))?.key ?? '';
  const links = [...removed.values()]
    .filter(({ definition, ref }) => definition && rootOf(ref) !== ref.key)
    .flatMap((object) => boundTo(object).map((named): [string, Ref] => [rootOf(object.ref), named]))
    .filter(([, named]) => removed.has(named.key));
  const edges = new Map<string, string[]>();
  for (const [container, named] of links) append(edges, container, rootOf(named));
  const cycles = components(edges);
  return links.filter(([container, named]) => cycles.get(container) !== cycles.get(rootOf(named)));
}

/** A stage or a secret goes with its container, so that UNDROP can bring it back. By container: what those name. */
export function outlastingContainers(removed: Removed): Map<string, Ref[]> {
  const outlasting = new Map<string, Ref[]>();
  for (const object of removed.values()) {
    const containers = containersOf(object.ref).filter(({ key }) => removed.has(key));
    for (const ref of KINDS[object.kind].holdsData ? boundInTheAccount(object, removed) : [])
      for (const { key } of containers) append(outlasting, key, ref);
  }
  for (const [container, ref] of namedFromOtherContainers(removed)) append(outlasting, container, ref);
  return outlasting;
}

/** These give up their tags early, since the container that they outlast may hold those. */
export function keysOfOutlasting(outlasting: ReadonlyMap<string, readonly Ref[]>): Set<string> {
  return new Set([...outlasting.values()].flat().map(({ key }) => key));
}
