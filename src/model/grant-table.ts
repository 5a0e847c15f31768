import type { Grant } from './grant.js';

/** Up to this many grants of one grantee are quicker to look through than to index. */
const FEW = 16;

const NOWHERE = -1;

/** As much of a grant as tells it from the others. */
interface Identity {
  readonly privilege: string;
  readonly target: { readonly key: string };
  readonly grantee: { readonly key: string };
}

/**
 * An account's grants by key, in the order in which they were added. A grant is looked for among the few that its grantee
 * has. A Map would make and hash a key for each grant, which slows the reading of a large account by a fifth.
 */
export class GrantTable implements ReadonlyMap<string, Grant> {
  /** A grant's place is its index here. */
  #grants: Grant[] = [];
  /** By place: the grant before it in its chain. A chain has one grantee's grants or, if those are many, those on one target. */
  #earlier: number[] = [];
  /** By a grantee's key: the last place in its chain, or by each target's key the last place in that chain. */
  readonly #chains = new Map<string, number | Map<string, number>>();

  get size(): number {
    return this.#grants.length;
  }

  get list(): readonly Grant[] {
    return this.#grants;
  }

  #at(place: number): Grant {
    return this.#grants[place] as Grant;
  }

  #before(place: number): number {
    return this.#earlier[place] as number;
  }

  #placeOf({ privilege, target, grantee }: Identity): number {
    const chains = this.#chains.get(grantee.key) ?? NOWHERE;
    const last = typeof chains === 'number' ? chains : (chains.get(target.key) ?? NOWHERE);
    for (let place = last; place !== NOWHERE; place = this.#before(place)) {
      const grant = this.#at(place);
      if (grant.privilege === privilege && grant.target.key === target.key) return place;
    }
    return NOWHERE;
  }

  #isLong(last: number): boolean {
    let length = 0;
    for (let place = last; place !== NOWHERE; place = this.#before(place)) length++;
    return length > FEW;
  }

  #chainByTarget(chains: Map<string, number>, place: number): void {
    const { key } = this.#at(place).target;
    this.#earlier[place] = chains.get(key) ?? NOWHERE;
    chains.set(key, place);
  }

  #splitByTarget(last: number): Map<string, number> {
    const places: number[] = [];
    for (let place = last; place !== NOWHERE; place = this.#before(place)) places.push(place);
    const chains = new Map<string, number>();
    for (const place of places) this.#chainByTarget(chains, place);
    return chains;
  }

  /** The grant with the same key. */
  find(sought: Identity): Grant | undefined {
    const place = this.#placeOf(sought);
    return place === NOWHERE ? undefined : this.#at(place);
  }

  /** For a grant whose key is new. */
  add(grant: Grant): void {
    const place = this.#grants.push(grant) - 1;
    const chains = this.#chains.get(grant.grantee.key) ?? NOWHERE;
    if (typeof chains === 'number') {
      this.#earlier[place] = chains;
      this.#chains.set(grant.grantee.key, this.#isLong(place) ? this.#splitByTarget(place) : place);
    } else this.#chainByTarget(chains, place);
  }

  /** For a grant whose key is there. */
  replace(grant: Grant): void {
    this.#grants[this.#placeOf(grant)] = grant;
  }

  removeWhere(test: (grant: Grant) => boolean): void {
    if (!this.#grants.some(test)) return;
    const staying = this.#grants.filter((grant) => !test(grant));
    this.#grants = [];
    this.#earlier = [];
    this.#chains.clear();
    for (const grant of staying) this.add(grant);
  }

  get(key: string): Grant | undefined {
    const [privilege = '', target = '', grantee = ''] = key.split('\0');
    return this.find({ privilege, target: { key: target }, grantee: { key: grantee } });
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  values(): MapIterator<Grant> {
    return this.#grants.values();
  }

  *keys(): MapIterator<string> {
    for (const { key } of this.#grants) yield key;
  }

  *entries(): MapIterator<[string, Grant]> {
    for (const grant of this.#grants) yield [grant.key, grant];
  }

  [Symbol.iterator](): MapIterator<[string, Grant]> {
    return this.entries();
  }

  forEach(visit: (grant: Grant, key: string, all: ReadonlyMap<string, Grant>) => void): void {
    for (const grant of this.#grants) visit(grant, grant.key, this);
  }
}

/** As `grants.get(grant.key)`, but quicker in a table. */
export function counterpartIn(grants: ReadonlyMap<string, Grant>, grant: Grant): Grant | undefined {
  return grants instanceof GrantTable ? grants.find(grant) : grants.get(grant.key);
}

/** As `[...grants.values()]`, but a table needs no copy. */
export function listOf(grants: ReadonlyMap<string, Grant>): readonly Grant[] {
  return grants instanceof GrantTable ? grants.list : [...grants.values()];
}
