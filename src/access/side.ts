// One version of two that are compared: what each holder has there, as numbers of a catalogue that both share.

import { isShutOut } from '../kinds/common/ddl.js';
import { signsIn } from '../kinds/index.js';
import { reachable, remember } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import type { Access, Catalogue } from './catalogue.js';
import type { Exceptions } from './exceptions.js';
import type { Holdings } from './holdings.js';
import { hasPublic } from './holdings.js';
import { ownedGrantees } from './means.js';

export class Side {
  readonly #owned: Map<string, Ref[]>;
  readonly #accesses = new Map<string, Access[]>();
  readonly #ids = new Map<string, number[]>();
  /** From what is only spelled out, to the grant on many objects that it is part of. */
  readonly #wholes = new Map<Access, Access>();
  /** The same by number. */
  readonly wholeOf = new Map<number, number>();

  constructor(
    readonly holdings: Holdings,
    private readonly exceptions: Exceptions,
  ) {
    this.#owned = ownedGrantees(holdings);
  }

  /** The keys of these, and of everyone who holds or owns one of them. */
  above(keys: Iterable<string>): Set<string> {
    let found = this.holdings.holdersOf(keys);
    for (;;) {
      const owners = [...this.#owned].filter(
        ([owner, owned]) => !found.has(owner) && owned.some(({ key }) => found.has(key)),
      );
      if (owners.length === 0) return found;
      found = this.holdings.holdersOf([...found, ...owners.map(([owner]) => owner)]);
    }
  }

  /** The keys of these and of all that they hold, and with `orOwn` of what they could take on as its owner. */
  below(holders: readonly Ref[], orOwn: boolean): Set<string> {
    const { principals } = this.holdings;
    const starts = holders.map(({ key }) => key);
    if (holders.some(hasPublic)) starts.push(PUBLIC_ROLE.key);
    return reachable(starts, (key) => {
      const principal = principals.get(key);
      const held = principal ? this.holdings.direct(principal) : [];
      return (orOwn ? [...held, ...(this.#owned.get(key) ?? [])] : held).map((role) => role.key);
    });
  }

  accessesOf(grantee: string): Access[] {
    return remember(this.#accesses, grantee, () => {
      const grants = this.holdings.given.get(grantee) ?? [];
      const parts = grants.flatMap((grant) => {
        const spelledOut = this.exceptions.spelledOut(grant, this.holdings.account);
        for (const part of spelledOut) this.#wholes.set(part, grant);
        return spelledOut;
      });
      return parts.length > 0 ? [...grants, ...parts] : grants;
    });
  }

  #idsOf(grantees: Iterable<string>, catalogue: Catalogue): Set<number> {
    const number = (access: Access): number => {
      const [id, whole] = [catalogue.idOf(access), this.#wholes.get(access)];
      if (whole) this.wholeOf.set(id, catalogue.idOf(whole));
      return id;
    };
    const ids = new Set<number>();
    for (const key of grantees)
      for (const id of remember(this.#ids, key, () => this.accessesOf(key).map(number))) ids.add(id);
    return ids;
  }

  /** Undefined for a user that this version lacks. */
  canSignIn({ key }: Ref): boolean | undefined {
    return this.holdings.principals.has(key) ? !isShutOut(this.holdings.account.objects.get(key)) : undefined;
  }

  #isActive(holder: Ref): boolean {
    return !signsIn(holder) || this.canSignIn(holder) === true;
  }

  /** All that the holder has, through all its roles. A disabled user has nothing. */
  has(holder: Ref, catalogue: Catalogue): Set<number> {
    return this.#idsOf(this.#isActive(holder) ? this.below([holder], false) : [], catalogue);
  }

  /** The same with what the roles and users that it owns have. Undefined where nobody owns any. */
  canGet(holder: Ref, catalogue: Catalogue): Set<number> | undefined {
    if (this.#owned.size === 0) return undefined;
    return this.#idsOf(this.#isActive(holder) ? this.below([holder], true) : [], catalogue);
  }
}
