import { sortBy } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import { standingKeys } from '../snowflake/roles.js';
import type { Holdings } from './holdings.js';
import type { Question } from './question.js';
import { grantsAskedFor } from './question.js';

export interface RoleGraph {
  readonly nodes: readonly Ref[];
  /** Holder, then held. */
  readonly edges: readonly (readonly [Ref, Ref])[];
}

/** The users and roles on the way from those that the question names to the grants that it is about. */
export function roleGraph(holdings: Holdings, question: Question): RoleGraph {
  const narrowed = question.on.length + question.privileges.length > 0;
  const leading = narrowed ? holdings.holdersOf(grantsAskedFor(holdings, question).keys()) : undefined;
  // dbadm holds every role, which would bury the rest. It is drawn only when someone holds it.
  const standing = standingKeys(holdings.account.admins);
  const everyone = [...holdings.principals.values()].filter(({ key }) => !standing.has(key));
  const starts = question.holders.length > 0 ? question.holders : everyone;
  const shown = new Set([...starts.map(({ key }) => key), ...holdings.heldBy(starts)]);
  const nodes = sortBy(
    [...holdings.principals.values()].filter(({ key }) => shown.has(key) && (leading?.has(key) ?? true)),
    ({ key }) => key,
  );
  const drawn = new Set(nodes.map(({ key }) => key));
  return {
    nodes,
    edges: nodes.flatMap((holder) =>
      holdings
        .direct(holder)
        .filter(({ key }) => drawn.has(key))
        .map((held) => [holder, held] as const),
    ),
  };
}
