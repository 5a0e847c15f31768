// A grant on many objects can stay as it is and yet give more or less. If ANALYST reads all tables in a database, a new
// schema there is a gain. If another role is made owner of one schema's tables, the database-wide owner loses those.

import { canGive } from '../kinds/index.js';
import type { Account } from '../model/account.js';
import { append, remember } from '../model/collections.js';
import type { Target } from '../model/grant.js';
import { accessKey, OWNERSHIP, on, placeOfTarget } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { containersOf, isDatabase, isSchema, isWithin } from '../model/ref.js';
import { bulkTarget } from '../snowflake/privileges.js';
import type { Access } from './catalogue.js';
import { overridingTargets, reachesInto } from './question.js';

/** By the key of a container, what is in it. */
type Contents<T> = Map<string, T[]>;

export class Exceptions {
  /** The objects that only one version has or gives privileges on, in containers that both have. */
  readonly #oneSided: Contents<Ref> = new Map();
  /** The targets of future grants and of claims of ownership, in either version. */
  readonly #overriding: Contents<Target> = new Map();
  readonly #overridingIn: Map<Account, Set<string>>;
  readonly #known = new Map<string, Target[]>();

  constructor(private readonly versions: readonly [Account, Account]) {
    this.#overridingIn = new Map(versions.map((version) => [version, overridingTargets(version)]));
    const seen = new Set<string>();
    for (const version of versions) {
      for (const object of version.objects.values()) {
        if (!object.ref.parent || !(object.isLeftBehind || this.#isOneSided(object.ref))) continue;
        for (const container of containersOf(object.ref))
          if (!this.#isOneSided(container)) append(this.#oneSided, container.key, object.ref);
      }
      for (const { target } of version.grants.values()) {
        if (!target.ref.parent || !this.#overridingIn.get(version)?.has(target.key) || seen.has(target.key)) continue;
        seen.add(target.key);
        for (const { key } of containersOf(target.ref)) append(this.#overriding, key, target);
      }
    }
  }

  #isOneSided({ key }: Ref): boolean {
    const [before, after] = this.versions;
    const [older, newer] = [before.objects.get(key), after.objects.get(key)];
    // PUBLIC, or someone else's schema, is there whether the rules name it or not.
    return (!older || !newer) && (older ?? newer)?.control === 'full';
  }

  #find({ privilege, target: { scope, type, ref } }: Access): Target[] {
    const coming = (this.#oneSided.get(ref.key) ?? []).flatMap((object) => {
      if (object.type === type) return on(object);
      return isSchema(object) && type !== 'DATABASE ROLE'
        ? bulkTarget(scope === 'future' ? scope : 'all', type, object)
        : [];
    });
    const canBeOverridden = privilege === OWNERSHIP || (scope === 'future' && isDatabase(ref));
    const overrides = (other: Target): boolean =>
      other.type === type && (other.scope === scope || (other.scope === 'object' && scope === 'all'));
    const overriding = canBeOverridden ? (this.#overriding.get(ref.key) ?? []).filter(overrides) : [];
    return [...coming, ...overriding];
  }

  /** The parts of a grant's target that it may reach in one version and not in the other. */
  #partsOf(wide: Access): Target[] {
    const hasAny = this.#oneSided.has(wide.target.ref.key) || this.#overriding.has(wide.target.ref.key);
    if (wide.target.scope === 'object' || !hasAny) return [];
    return remember(this.#known, accessKey(wide), () => this.#find(wide));
  }

  /** Whether `narrow` lies in such a part, and so must be compared by what `spelledOut` gives. */
  excepts(wide: Access, narrow: Target): boolean {
    const isInside = (part: Target): boolean => part.scope !== 'object' && isWithin(placeOfTarget(narrow), part.ref);
    return this.#partsOf(wide).some((part) => part.key === narrow.key || isInside(part));
  }

  /** Whether the grant, if both versions had it, would give something in one that it does not in the other. */
  reachChanges(wide: Access): boolean {
    if (this.#partsOf(wide).length === 0) return false;
    const [before = [], after = []] = this.versions.map((version) => this.spelledOut(wide, version));
    return before.length !== after.length || before.some(({ target }, index) => target !== after[index]?.target);
  }

  /** What the grant gives on each such part, in one version. */
  spelledOut(wide: Access, version: Account): Access[] {
    const parts = this.#partsOf(wide);
    if (parts.length === 0) return [];
    const overriding = this.#overridingIn.get(version) ?? new Set<string>();
    const isReached = ({ scope, ref }: Target): boolean => {
      const object = version.objects.get(ref.key);
      if (!object && this.#isOneSided(ref)) return false;
      const isStripped =
        scope === 'object' && object?.isLeftBehind && !version.objects.get(ref.parent?.key ?? '')?.isLeftBehind;
      if (isStripped && wide.privilege !== OWNERSHIP) return false;
      return reachesInto(wide, ref, overriding) && (!object || scope !== 'object' || canGive(object, wide.privilege));
    };
    return parts
      .filter(isReached)
      .map((target) => ({ privilege: wide.privilege, grantOption: wide.grantOption, target }));
  }
}
