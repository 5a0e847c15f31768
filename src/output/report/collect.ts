import { Holdings, sortOf } from '../../access/holdings.js';
import { describeMeans, meansIn } from '../../access/means.js';
import { remarkOn } from '../../access/role-graph.js';
import type { Account } from '../../model/account.js';
import { compositeKey, sortBy } from '../../model/collections.js';
import type { Finding } from '../../model/diagnostic.js';
import { type Grant, OWNERSHIP, onClause } from '../../model/grant.js';
import { isRole, plainName, type Ref } from '../../model/ref.js';
import type { Plan } from '../../plan/plan.js';
import { plural } from '../../snowflake/privileges.js';
import { privilegeWords } from '../access-phrases.js';
import { describeChange } from './change.js';
import type { Level, ReportData, Sides } from './data.js';

/** Distinct items, each with the versions that have it. */
class Union<T> {
  readonly #items = new Map<string, { item: T; sides: Sides }>();
  #index: Map<string, number> | undefined;

  add(key: string, item: T, side: Sides): void {
    this.#items.set(key, { item, sides: side | (this.#items.get(key)?.sides ?? 0) });
  }

  indexOf(key: string | undefined): number {
    this.#index ??= new Map([...this.#items.keys()].sort().map((each, index) => [each, index]));
    return this.#index.get(key ?? '') ?? -1;
  }

  map<Row>(toRow: (item: T, sides: Sides) => Row): Row[] {
    return sortBy(this.#items, ([key]) => key).map(([, { item, sides }]) => toRow(item, sides));
  }
}

/** 1 usage, 2 read, 3 write, 4 own. */
function levelOf({ privilege }: Grant): Level {
  if (privilege === OWNERSHIP) return 4;
  if (/^(SELECT|READ|IMPORTED)/.test(privilege)) return 2;
  return /^(USAGE|MONITOR|REFERENCES)$/.test(privilege) ? 1 : 3;
}

function phraseKey(grant: Grant): string {
  const { scope, type } = grant.target;
  return compositeKey(scope === 'object' ? '' : type, scope, privilegeWords(grant));
}

export interface Notices {
  readonly breaches: readonly Finding[];
  readonly blindSpots: readonly Finding[];
}

function kindOf(ref: Ref, jobs: ReadonlySet<string>): ReportData['principals'][number][1] {
  const sort = sortOf(ref);
  if (sort !== 'role') return sort;
  if (jobs.has(ref.key)) return 'job';
  return ref.parent ? 'database role' : 'role';
}

export function collectReport(account: Account, plan: Plan | undefined, { breaches, blindSpots }: Notices): ReportData {
  const principals = new Union<Ref>();
  const objects = new Union<Ref>();
  const links = new Union<readonly [Ref, Ref]>();
  const phrases = new Union<Grant>();
  const grants = new Union<Grant>();
  const jobs = new Set<string>();
  const addObject = (ref: Ref | undefined, side: Sides): void => {
    for (let current = ref; current; current = current.parent) objects.add(current.key, current, side);
  };

  const [start, end = account] = plan?.asDeployed?.() ?? [];
  const present = new Holdings(end);
  const versions: [Holdings, Sides][] = start
    ? [
        [new Holdings(start), 1],
        [present, 2],
      ]
    : [[present, 3]];
  for (const [holdings, side] of versions) {
    const version = holdings.account;
    for (const { key } of holdings.functionalRoles) jobs.add(key);
    for (const holder of holdings.holders) if (isRole(holder)) jobs.add(holder.key);
    for (const { ref } of version.objects.values()) if (!holdings.principals.has(ref.key)) addObject(ref, side);
    for (const ref of holdings.principals.values()) {
      principals.add(ref.key, ref, side);
      for (const held of holdings.direct(ref)) links.add(compositeKey(ref.key, held.key), [ref, held], side);
    }
    for (const grant of [...holdings.given.values()].flat()) {
      addObject(grant.target.ref, side);
      phrases.add(phraseKey(grant), grant, side);
      grants.add(compositeKey(grant.key, grant.grantOption), grant, side);
    }
  }
  return {
    env: account.env,
    principals: principals.map((ref, sides) => {
      const remark = remarkOn(present, ref);
      return [plainName(ref), kindOf(ref, jobs), sides, ...(remark ? ([remark] as const) : ([] as const))];
    }),
    objects: objects.map((ref, sides) => [
      plainName(ref),
      ref.type.toLowerCase(),
      objects.indexOf(ref.parent?.key),
      sides,
    ]),
    links: links.map(([holder, held], sides) => [principals.indexOf(holder.key), principals.indexOf(held.key), sides]),
    phrases: phrases.map((grant) => [
      privilegeWords(grant),
      grant.target.scope === 'object' ? '' : `${grant.target.scope} ${plural(grant.target.type).toLowerCase()}`,
      levelOf(grant),
    ]),
    grants: grants.map((grant, sides) => [
      principals.indexOf(grant.grantee.key),
      phrases.indexOf(phraseKey(grant)),
      objects.indexOf(grant.target.ref.key),
      sides,
    ]),
    means: meansIn(present).map(({ grant, grantees, places }) => [
      principals.indexOf(grant.grantee.key),
      `${grant.privilege} on ${onClause(grant.target)}: ${describeMeans(grant)}`,
      grantees.map(({ key }) => principals.indexOf(key)),
      places.map((place) => (place.path.length === 0 ? -1 : objects.indexOf(place.key))),
    ]),
    breaches: breaches.map(({ message, fix }) => `${message}. ${fix}`),
    blindSpots: blindSpots.map(({ message }) => message),
    change: plan && describeChange(plan, (key) => principals.indexOf(key)),
  };
}
