// What an assertion is about, as a list of those who have it.

import { isShutOut } from '../kinds/common/ddl.js';
import type { Position } from '../model/diagnostic.js';
import type { Grant } from '../model/grant.js';
import { membership, onClause } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { describe, isRole, plainName } from '../model/ref.js';
import { ACCOUNT } from '../snowflake/names.js';
import { standingKeys } from '../snowflake/roles.js';
import type { Holdings } from './holdings.js';
import { chainOf } from './holdings.js';
import { describeMeans, meansIn, meansLeadingTo } from './means.js';
import { answer } from './query.js';
import type { Question } from './question.js';
import { gives } from './question.js';

/** One holder's way to what an assertion is about. */
export interface Way {
  readonly holder: Ref;
  /** In words: `has SELECT on ALL TABLES IN SCHEMA D.S through A > B`. */
  readonly how: string;
  /** The lines that make its links, from the holder to the grant. */
  readonly lines: readonly Position[];
  /** It works as things stand. A means, a view, a disabled user and a lack of USAGE do not. */
  readonly works: boolean;
}

/** Gives the first way of each holder that has one. With no holders named, of every holder. */
export type Subject = (holders: readonly Ref[]) => Way[];

function linesOf({ account }: Holdings, holder: Ref, via: readonly Ref[], last?: Grant): Position[] {
  const chain = isRole(holder) ? via : [holder, ...via];
  const links = chain.slice(1).map((role, index) => account.grants.get(membership(role, chain[index] ?? holder).key));
  return [...links, last].flatMap((grant) => grant?.at ?? []);
}

function through(via: readonly Ref[]): string {
  return via.length > 0 ? ` through ${via.map(plainName).join(' > ')}` : '';
}

function wayByGrant(
  holdings: Holdings,
  holder: Ref,
  grant: Grant,
  via: readonly Ref[],
  remark: string | undefined,
): Way {
  const how = `has ${grant.privilege} on ${onClause(grant.target)}${through(via)}${remark ? ` (${remark})` : ''}`;
  return { holder, how, lines: linesOf(holdings, holder, via, grant), works: remark === undefined };
}

export function accessSubject(holdings: Holdings, { on, privileges }: Omit<Question, 'holders'>): Subject {
  return (holders) => {
    const ways = new Map<string, Way>();
    for (const { holder, grant, via, means, useless, through: window } of answer(holdings, {
      holders,
      on,
      privileges,
    })) {
      if (ways.get(holder.key)?.works) continue;
      // An owner of a managed schema has USAGE on it for sure, whatever else it could get.
      const hasIt = privileges.some((wanted) => gives(grant, wanted) && on.some(({ key }) => key === grant.target.key));
      const indirectly = window && `${describe(window)} shows its rows`;
      const way = wayByGrant(holdings, holder, grant, via, useless ?? indirectly ?? (hasIt ? undefined : means));
      if (way.works || !ways.has(holder.key)) ways.set(holder.key, way);
    }
    return [...ways.values()];
  };
}

/**
 * Who holds the role, or could by a means that the rules give. The admin roles' own means do not count, or no SECURITYADMIN
 * could pass any assertion about a role.
 */
export function roleSubject(holdings: Holdings, role: Ref): Subject {
  const standing = standingKeys(holdings.account.admins);
  const stated = meansIn(holdings).filter(({ isBuiltIn, grant }) => !isBuiltIn && !standing.has(grant.grantee.key));
  const leading = [...meansLeadingTo(holdings, stated, [role.key], ({ key }) => key === ACCOUNT.key)].map(
    ({ grant }) => grant,
  );
  const relevant = holdings.holdersOf([role.key, ...leading.map(({ grantee }) => grantee.key)]);

  function wayOf(holder: Ref): Way | [] {
    const held = holdings.rolesOf(holder, relevant);
    const link = held.get(role.key);
    if (link) {
      const via = chainOf(link);
      const works = !isShutOut(holdings.account.objects.get(holder.key));
      const how = holder.key === role.key ? 'is that role' : `holds ${describe(role)}${through(via.slice(0, -1))}`;
      return {
        holder,
        how: works ? how : `${how} (the user is disabled)`,
        lines: linesOf(holdings, holder, via),
        works,
      };
    }
    const means = leading.find(({ grantee }) => held.has(grantee.key));
    return means ? wayByGrant(holdings, holder, means, chainOf(held.get(means.grantee.key)), describeMeans(means)) : [];
  }

  return (holders) =>
    (holders.length > 0 ? holders : holdings.holders).filter(({ key }) => relevant.has(key)).flatMap(wayOf);
}
