// One of two versions that are compared. Nothing here lists all that a holder has: it starts from the grants and the roles
// that differ, so that a small change to a large account is quick.

import { isShutOut } from '../kinds/common/ddl.js';
import { signsIn } from '../kinds/index.js';
import { append, reachable, remember } from '../model/collections.js';
import type { Grant, Target } from '../model/grant.js';
import { ALL_PRIVILEGES, OWNERSHIP, placeOfTarget } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { containersOf, isWithin } from '../model/ref.js';
import { MANAGE_GRANTS } from '../snowflake/powers.js';
import { includesPrivilege } from '../snowflake/privileges.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import type { Access, Catalogue } from './catalogue.js';
import type { Holdings } from './holdings.js';
import { hasPublic } from './holdings.js';
import { ownedGrantees } from './means.js';
import { partsReachedOnlyIn, Reach } from './reach.js';

/** The keys of a holder and of the roles that it has. */
export type Grantees = ReadonlySet<string>;

/** Whether one privilege gives the other on the same target. An owner has them all, and can pass them on. */
function givesPrivilege(strong: Access, { privilege, grantOption }: Access): boolean {
  const isInAll = includesPrivilege(ALL_PRIVILEGES, privilege) && privilege !== MANAGE_GRANTS;
  if (strong.privilege === OWNERSHIP) return isInAll || privilege === OWNERSHIP;
  const isIncluded = strong.privilege === privilege || (strong.privilege === ALL_PRIVILEGES && isInAll);
  return isIncluded && (strong.grantOption === true || !grantOption);
}

function takesIn(wide: Target, narrow: Target): boolean {
  if (wide.key === narrow.key) return true;
  const scope = narrow.scope === 'future' ? 'future' : 'all';
  return wide.scope === scope && wide.type === narrow.type && isWithin(placeOfTarget(narrow), wide.ref);
}

export class Side {
  readonly #owned: Map<string, Ref[]>;
  /** By grantee, the numbers of what it has here and may lack in the other version. */
  readonly surplus = new Map<string, number[]>();
  /** From the number of a part of a grant on many objects, to that grant's. */
  readonly wholeOf = new Map<number, number>();
  readonly #given = new Map<string, number[]>();
  readonly #givers = new Map<number, string[]>();
  readonly #parts = new Map<number, Grant[]>();

  private constructor(
    readonly holdings: Holdings,
    private readonly reach: Reach,
    private readonly catalogue: Catalogue,
  ) {
    this.#owned = ownedGrantees(holdings);
  }

  static pair(older: Holdings, newer: Holdings, catalogue: Catalogue): [Side, Side] {
    const sides: [Side, Side] = [
      new Side(older, new Reach(older, newer), catalogue),
      new Side(newer, new Reach(newer, older), catalogue),
    ];
    sides[0].#findSurplusOver(sides[1]);
    sides[1].#findSurplusOver(sides[0]);
    return sides;
  }

  #findSurplusOver(other: Side): void {
    for (const [grantee, grants] of this.holdings.given) {
      const theirs = other.holdings.given.get(grantee) ?? [];
      // Most roles have the very same list in both versions.
      const isAlike = (grant: Grant, index: number): boolean =>
        theirs[index]?.key === grant.key && theirs[index].grantOption === grant.grantOption;
      if (grants.every(isAlike)) continue;
      const options = new Map(theirs.map(({ key, grantOption }) => [key, grantOption]));
      for (const grant of grants)
        if (options.get(grant.key) !== grant.grantOption) append(this.surplus, grantee, this.catalogue.idOf(grant));
    }
    for (const [grant, target] of partsReachedOnlyIn(this.holdings, this.reach, other.holdings, other.reach)) {
      const id = this.catalogue.idOf({ privilege: grant.privilege, grantOption: grant.grantOption, target });
      this.wholeOf.set(id, this.catalogue.idOf(grant));
      append(this.surplus, grant.grantee.key, id);
    }
  }

  get hasOwners(): boolean {
    return this.#owned.size > 0;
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

  /** Undefined for a user that this version lacks. */
  canSignIn({ key }: Ref): boolean | undefined {
    return this.holdings.principals.has(key) ? !isShutOut(this.holdings.account.objects.get(key)) : undefined;
  }

  /** With `orOwn`, also the roles and users that it could take on as their owner. A disabled user has none. */
  granteesOf(holder: Ref, orOwn: boolean): Grantees {
    if (signsIn(holder) && !this.canSignIn(holder)) return new Set();
    return reachable(hasPublic(holder) ? [holder.key, PUBLIC_ROLE.key] : [holder.key], (key) => {
      const held = this.holdings.keysHeldBy(key);
      const owned = orOwn ? this.#owned.get(key) : undefined;
      return owned ? [...held, ...owned.map((each) => each.key)] : held;
    });
  }

  givenTo(grantee: string): number[] {
    return remember(this.#given, grantee, () =>
      (this.holdings.given.get(grantee) ?? []).map((grant) => this.catalogue.idOf(grant)),
    );
  }

  #findGivers(access: Access): string[] {
    const { target } = access;
    const gives = (grant: Grant): boolean =>
      givesPrivilege(grant, access) &&
      takesIn(grant.target, target) &&
      (grant.target.key === target.key || this.reach.reaches(grant, target));
    const candidates = [target.ref, ...containersOf(target.ref)].flatMap((ref) => this.holdings.byObject.naming(ref));
    return candidates.filter(gives).map(({ grantee }) => grantee.key);
  }

  /** Whether one of the grantees has that access: for SELECT on a table, also as the owner of all tables in its schema. */
  gives(id: number, grantees: Grantees): boolean {
    if (grantees.size === 0) return false;
    return remember(this.#givers, id, () => this.#findGivers(this.catalogue.at(id))).some((key) => grantees.has(key));
  }

  #findParts(whole: Access): Grant[] {
    const isPart = (grant: Grant): boolean => givesPrivilege(whole, grant) && takesIn(whole.target, grant.target);
    if (whole.target.scope === 'object') return this.holdings.byObject.naming(whole.target.ref).filter(isPart);
    return this.holdings.byObject.within(whole.target.ref).filter(isPart);
  }

  /** The numbers of what the grantees have that is a part of that access, as one schema's tables are of its database's. */
  partsOf(id: number, grantees: Grantees): number[] {
    const parts = remember(this.#parts, id, () => this.#findParts(this.catalogue.at(id)));
    return parts.filter(({ grantee }) => grantees.has(grantee.key)).map((grant) => this.catalogue.idOf(grant));
  }
}
