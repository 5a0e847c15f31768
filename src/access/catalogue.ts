import { compositeKey, sortBy } from '../model/collections.js';
import type { Target } from '../model/grant.js';
import { ALL_PRIVILEGES, accessKey, accessOrder, OWNERSHIP } from '../model/grant.js';
import { containersOf } from '../model/ref.js';
import { MANAGE_GRANTS } from '../snowflake/powers.js';
import { bulkTarget, includesPrivilege } from '../snowflake/privileges.js';

export interface Access {
  readonly privilege: string;
  readonly target: Target;
  readonly grantOption?: boolean;
}

export type AccessList = Iterable<Access> & { readonly length: number };

/** Whether a grant on many objects must not be taken to give what it takes in. */
type Excepts = (wide: Access, narrow: Target) => boolean;

function keyOf(access: Access): string {
  return access.grantOption ? compositeKey(accessKey(access), true) : accessKey(access);
}

/** The privileges that give this one on the same target. An owner can pass any on. */
function stronger({ privilege, grantOption }: Access): Omit<Access, 'target'>[] {
  const isInAll = includesPrivilege(ALL_PRIVILEGES, privilege) && privilege !== MANAGE_GRANTS;
  const options = grantOption ? [true] : [false, true];
  const named = (isInAll ? [privilege, ALL_PRIVILEGES] : [privilege]).flatMap((each) =>
    options.map((option) => ({ privilege: each, grantOption: option })),
  );
  return isInAll ? [...named, { privilege: OWNERSHIP }] : named;
}

/** Numbers each privilege on each target in reading order, so that a holder's access is a short list of numbers. */
export class Catalogue {
  readonly all: Access[];
  readonly #ids = new Map<string, number>();
  readonly #givers: (number[] | undefined)[] = [];
  readonly #wholes: (number[] | undefined)[] = [];

  constructor(
    accesses: readonly Access[],
    private readonly excepts: Excepts,
  ) {
    const distinct = new Map(accesses.map((access) => [keyOf(access), access]));
    this.all = sortBy(distinct.values(), (access) => compositeKey(accessOrder(access), access.grantOption === true));
    for (const access of this.all) this.#ids.set(keyOf(access), this.#ids.size);
  }

  /** -1 for what nobody is given. */
  idOf(access: Access): number {
    return this.#ids.get(keyOf(access)) ?? -1;
  }

  #findGivers(access: Access, excepts: Excepts): number[] {
    const { target } = access;
    const scope = target.scope === 'future' ? 'future' : 'all';
    const targets = [target, ...containersOf(target.ref).map((container) => bulkTarget(scope, target.type, container))];
    const candidates = targets.flatMap((each) => stronger(access).map((strength) => ({ ...strength, target: each })));
    return candidates
      .filter((giver) => this.idOf(giver) >= 0 && (giver.target === target || !excepts(giver, target)))
      .map((giver) => this.idOf(giver));
  }

  /** Itself, and those that give it too: for SELECT on a table, also the ownership of all tables in its schema. */
  #giversOf(id: number): number[] {
    const access = this.all[id];
    this.#givers[id] ??= access ? this.#findGivers(access, this.excepts) : [];
    return this.#givers[id];
  }

  isGivenBy(id: number, others: ReadonlySet<number>): boolean {
    return others.has(id) || (others.size > 0 && this.#giversOf(id).some((giver) => others.has(giver)));
  }

  /** Whether it is a part of one of `wholes`, as one schema's tables are of its database's. */
  isPartOf(id: number, wholes: ReadonlySet<number>): boolean {
    const access = this.all[id];
    this.#wholes[id] ??= access ? this.#findGivers(access, () => false) : [];
    return this.#wholes[id].some((whole) => wholes.has(whole));
  }

  /** Those of `some` that nothing among `others` gives, in reading order. */
  lacking(some: Iterable<number>, others: ReadonlySet<number>): Int32Array {
    return Int32Array.from([...some].filter((id) => !this.isGivenBy(id, others))).sort();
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
