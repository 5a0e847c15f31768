import { isShutOut } from '../kinds/common/ddl.js';
import { servesOtherAccounts, signsIn } from '../kinds/index.js';
import { consumersOf } from '../kinds/share.js';
import { reachable, sortBy } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import { managesGrants } from '../snowflake/powers.js';
import { PUBLIC_ROLE, standingKeys } from '../snowflake/roles.js';
import type { Holdings } from './holdings.js';
import { ownedGrantees } from './means.js';
import type { Question } from './question.js';
import { grantsAskedFor, isNarrowed, meansAskedFor } from './question.js';

type Edge = readonly [Ref, Ref];

export interface RoleGraph {
  readonly nodes: readonly Ref[];
  /** Holder, then held. */
  readonly edges: readonly Edge[];
  /** Owner, then the role or user that it owns. */
  readonly ownerships: readonly Edge[];
  /** By a node's key: what its name does not say, such as a share's accounts. */
  readonly remarks: ReadonlyMap<string, string>;
}

export function remarkOn(holdings: Holdings, node: Ref): string | undefined {
  const declared = holdings.account.objects.get(node.key);
  if (servesOtherAccounts(node)) return `share to ${consumersOf(declared).join(', ') || 'no account'}`;
  if (isShutOut(declared)) return 'disabled';
  if (node.key === PUBLIC_ROLE.key) return 'everyone';
  const remarks = [
    holdings.hasUnknownMembers(node) && 'members unknown',
    holdings.given.get(node.key)?.some(managesGrants) && 'manages grants',
  ];
  return remarks.filter(Boolean).join(', ') || undefined;
}

/** The keys of those who have, or can get, what the question is about. */
function onTheWay(holdings: Holdings, question: Question): Set<string> {
  const asked = grantsAskedFor(holdings, question);
  const withMeans = meansAskedFor(holdings, question, asked).map(({ grant }) => grant.grantee.key);
  return holdings.holdersOf([...asked.keys(), ...withMeans], signsIn);
}

/** The holders and roles on the way from those that the question names to the grants that it is about. */
export function roleGraph(holdings: Holdings, question: Question): RoleGraph {
  const leading = isNarrowed(question) ? onTheWay(holdings, question) : undefined;
  // dbadm holds every role, which would bury the rest. It is drawn only when someone holds it.
  const standing = standingKeys(holdings.account.admins);
  const everyone = [...holdings.principals.values()].filter(({ key }) => !standing.has(key) || key === PUBLIC_ROLE.key);
  const owned = ownedGrantees(holdings);
  const below = (holder: Ref): Ref[] => [...holdings.direct(holder), ...(owned.get(holder.key) ?? [])];
  const starts = (question.holders.length > 0 ? question.holders : everyone).map(({ key }) => key);
  const shown = reachable(starts, (key) => below(holdings.principals.get(key) ?? PUBLIC_ROLE).map((each) => each.key));
  const nodes = sortBy(
    [...holdings.principals.values()].filter(({ key }) => shown.has(key) && (leading?.has(key) ?? true)),
    ({ key }) => key,
  );
  const drawn = new Set(nodes.map(({ key }) => key));
  const edgesTo = (others: (node: Ref) => readonly Ref[]): Edge[] =>
    nodes.flatMap((node) =>
      others(node)
        .filter(({ key }) => drawn.has(key))
        .map((other): Edge => [node, other]),
    );
  const remarks = new Map<string, string>();
  for (const node of nodes) {
    const remark = remarkOn(holdings, node);
    if (remark) remarks.set(node.key, remark);
  }
  return {
    nodes,
    edges: edgesTo((node) => holdings.direct(node)),
    ownerships: edgesTo((node) => owned.get(node.key) ?? []),
    remarks,
  };
}
