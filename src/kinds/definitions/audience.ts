// Who can read a table or a view, as far as one version's grants tell.

import type { Account } from '../../model/account.js';
import { groupBy, reachable } from '../../model/collections.js';
import { ALL_PRIVILEGES, type Grant, isMembership, OWNERSHIP } from '../../model/grant.js';
import { containersOf, type Ref } from '../../model/ref.js';
import { readersIn } from './breakage.js';

const READING = ['SELECT', 'USAGE', ALL_PRIVILEGES, OWNERSHIP];

export class Audience {
  /** By the object or the container that they are on. */
  readonly #grants: Map<string, Grant[]>;

  constructor(private readonly account: Account) {
    const reading = [...account.grants.values()].filter(({ privilege }) => READING.includes(privilege));
    this.#grants = groupBy(reading, ({ target }) => target.ref.key);
  }

  #granteesOf(ref: Ref): Ref[] {
    const reaches = ({ target }: Grant): boolean => target.scope !== 'object' && target.type === ref.type;
    const wide = containersOf(ref).flatMap(({ key }) => this.#grants.get(key)?.filter(reaches) ?? []);
    return [...(this.#grants.get(ref.key) ?? []), ...wide].map(({ grantee }) => grantee);
  }

  /** By key: the roles, users and shares that hold a grant on one of these, themselves or through roles. */
  of(objects: readonly Ref[]): Map<string, Ref> {
    const found = new Map(objects.flatMap((ref) => this.#granteesOf(ref)).map((ref) => [ref.key, ref]));
    // The map grows as it is read.
    for (const key of found.keys())
      for (const grant of this.#grants.get(key) ?? [])
        if (isMembership(grant)) found.set(grant.grantee.key, grant.grantee);
    return found;
  }

  /** The same, with those who read the object through a view or a function. */
  throughViews(ref: Ref): Map<string, Ref> {
    const readers = readersIn(this.account);
    const windowsOn = ({ key }: Ref): Ref[] =>
      readers.get(key)?.flatMap((reader) => (/view|table|^function/.test(reader.kind) ? reader.ref : [])) ?? [];
    return this.of([...reachable([ref], windowsOn)]);
  }
}
