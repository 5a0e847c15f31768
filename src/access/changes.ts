import { createHash } from 'node:crypto';
import type { Account } from '../model/account.js';
import { remember, sortBy } from '../model/collections.js';
import { ALL_PRIVILEGES, accessOrder, type Grant, OWNERSHIP, type Target } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { bulkTarget, includesPrivilege } from '../snowflake/privileges.js';
import { Holdings } from './holdings.js';

export interface Access {
  readonly privilege: string;
  readonly target: Target;
}

/** Users, or roles, whose effective access changes in the same way. */
export interface AccessChange {
  readonly holders: Ref[];
  readonly gained: Iterable<Access> & { readonly length: number };
  readonly lost: Iterable<Access> & { readonly length: number };
}

export interface ChangeOptions {
  /** ON ALL is skipped, so existing objects gain nothing. */
  readonly onlyFuture?: boolean;
  /** Only these users, and those who hold these roles. */
  readonly about?: readonly Ref[];
}

/** Numbers each privilege on each target in reading order, so that a holder's access is a short list of numbers. */
class Catalogue {
  readonly all: Access[];
  readonly #ids = new Map<string, number>();
  readonly #wider: (number[] | undefined)[] = [];

  constructor(grants: readonly Grant[]) {
    const distinct = new Map(grants.map((grant) => [keyOf(grant), grant]));
    this.all = sortBy(distinct.values(), accessOrder);
    for (const access of this.all) this.#ids.set(keyOf(access), this.#ids.size);
  }

  idOf(access: Access): number {
    return this.#ids.get(keyOf(access)) ?? -1;
  }

  /** Those that give this one too. */
  wider(id: number): number[] {
    const access = this.all[id];
    if (this.#wider[id] || !access) return this.#wider[id] ?? [];
    const { privilege, target } = access;
    const targets = [target];
    for (let container = target.ref.parent; container; container = container.parent)
      targets.push(bulkTarget(target.scope === 'future' ? 'future' : 'all', target.type, container));
    const privileges = includesPrivilege(ALL_PRIVILEGES, privilege)
      ? [privilege, ALL_PRIVILEGES, OWNERSHIP]
      : [privilege];
    this.#wider[id] = targets
      .flatMap((each) => privileges.map((name) => this.idOf({ privilege: name, target: each })))
      .filter((other) => other >= 0);
    return this.#wider[id];
  }

  view(ids: Int32Array): AccessChange['gained'] {
    const { all } = this;
    return {
      length: ids.length,
      *[Symbol.iterator]() {
        for (const id of ids) if (all[id]) yield all[id];
      },
    };
  }
}

function keyOf({ privilege, target }: Access): string {
  return `${privilege}\0${target.key}`;
}

function changedGrantees(before: Account, after: Account): Set<string> {
  const changed = new Set<string>();
  for (const [one, other] of [
    [before, after],
    [after, before],
  ] as const) {
    for (const { key, grantee } of one.grants.values()) if (!other.grants.has(key)) changed.add(grantee.key);
    for (const key of one.objects.keys()) if (one.admins && !other.objects.has(key)) changed.add(one.admins.dbadm.key);
  }
  return changed;
}

/** What each user gains and loses through all its roles, and the same for the functional roles that no user holds. */
export function accessChanges(
  before: Account,
  after: Account,
  options: ChangeOptions = {},
): { users: AccessChange[]; roles: AccessChange[] } {
  const sides = [new Holdings(before), new Holdings(after)] as const;
  const catalogue = new Catalogue(sides.flatMap(({ given }) => [...given.values()].flat()));
  const upwards = (keys: readonly string[]): Set<string> => new Set(sides.flatMap((side) => [...side.holdersOf(keys)]));
  const affected = upwards([...changedGrantees(before, after)]);
  const chosen = options.about?.length ? upwards(options.about.map(({ key }) => key)) : affected;
  const [accessBefore, accessAfter] = sides.map((side) => {
    const given = new Map<string, number[]>();
    return (holder: Ref): Set<number> => {
      const ids = new Set<number>();
      for (const key of side.principals.has(holder.key) ? [holder.key, ...side.rolesOf(holder).keys()] : []) {
        for (const id of remember(given, key, () => (side.given.get(key) ?? []).map((grant) => catalogue.idOf(grant))))
          ids.add(id);
      }
      return ids;
    };
  });
  const lacking = (some: Set<number> | undefined, others: Set<number> | undefined): Int32Array =>
    Int32Array.from([...(some ?? [])].filter((id) => !catalogue.wider(id).some((wide) => others?.has(wide)))).sort();

  function group(holders: readonly Ref[]): AccessChange[] {
    const groups = new Map<string, AccessChange>();
    for (const holder of sortBy(new Map(holders.map((ref) => [ref.key, ref])).values(), ({ key }) => key)) {
      if (!affected.has(holder.key) || !chosen.has(holder.key)) continue;
      const [had, has] = [accessBefore?.(holder), accessAfter?.(holder)];
      const gained = lacking(has, had).filter((id) => !options.onlyFuture || catalogue.all[id]?.target.scope !== 'all');
      const lost = lacking(had, has);
      if (gained.length + lost.length === 0) continue;
      const signature = [gained, lost].map((ids) => createHash('sha256').update(ids).digest('base64')).join();
      remember(groups, signature, () => ({
        holders: [],
        gained: catalogue.view(gained),
        lost: catalogue.view(lost),
      })).holders.push(holder);
    }
    // Losses first, since they are what breaks someone's work.
    return [...groups.values()].sort(
      (a, b) => Math.sign(b.lost.length) - Math.sign(a.lost.length) || b.holders.length - a.holders.length,
    );
  }

  const held = new Set(sides.flatMap((side) => [...side.heldByUsers()]));
  return {
    users: group(sides.flatMap((side) => side.users)),
    roles: group(sides.flatMap((side) => side.functionalRoles).filter(({ key }) => !held.has(key))),
  };
}
