import { sortBy } from '../model/collections.js';
import type { Grant, Target } from '../model/grant.js';
import { ALL_PRIVILEGES, accessKey, accessOrder, OWNERSHIP } from '../model/grant.js';
import { containersOf } from '../model/ref.js';
import { bulkTarget, includesPrivilege } from '../snowflake/privileges.js';

export interface Access {
  readonly privilege: string;
  readonly target: Target;
}

export type AccessList = Iterable<Access> & { readonly length: number };

/** Numbers each privilege on each target in reading order, so that a holder's access is a short list of numbers. */
export class Catalogue {
  readonly all: Access[];
  readonly #ids = new Map<string, number>();
  readonly #givers: (number[] | undefined)[] = [];

  constructor(grants: readonly Grant[]) {
    const distinct = new Map(grants.map((grant) => [accessKey(grant), grant]));
    this.all = sortBy(distinct.values(), accessOrder);
    for (const access of this.all) this.#ids.set(accessKey(access), this.#ids.size);
  }

  /** -1 for what nobody is given. */
  idOf(access: Access): number {
    return this.#ids.get(accessKey(access)) ?? -1;
  }

  #findGivers({ privilege, target }: Access): number[] {
    const scope = target.scope === 'future' ? 'future' : 'all';
    const targets = [target, ...containersOf(target.ref).map((container) => bulkTarget(scope, target.type, container))];
    const privileges = includesPrivilege(ALL_PRIVILEGES, privilege)
      ? [privilege, ALL_PRIVILEGES, OWNERSHIP]
      : [privilege];
    const ids = targets.flatMap((each) => privileges.map((name) => this.idOf({ privilege: name, target: each })));
    return ids.filter((id) => id >= 0);
  }

  /** Itself, and those that give it too: for SELECT on a table, also the ownership of all tables in its schema. */
  #giversOf(id: number): number[] {
    const access = this.all[id];
    this.#givers[id] ??= access ? this.#findGivers(access) : [];
    return this.#givers[id];
  }

  /** Those of `some` that nothing among `others` gives, in reading order. */
  lacking(some: ReadonlySet<number>, others: ReadonlySet<number>): Int32Array {
    const isGiven = (id: number): boolean => this.#giversOf(id).some((giver) => others.has(giver));
    return Int32Array.from([...some].filter((id) => !isGiven(id))).sort();
  }

  /** Looks each up only when it is read, since a summary shows few of them. */
  view(ids: Int32Array): AccessList {
    const { all } = this;
    return {
      length: ids.length,
      *[Symbol.iterator]() {
        for (const id of ids) if (all[id]) yield all[id];
      },
    };
  }
}
