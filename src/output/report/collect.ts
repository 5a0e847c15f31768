import { accessChanges } from '../../access/changes.js';
import { Holdings } from '../../access/holdings.js';
import type { Account } from '../../model/account.js';
import { sortBy } from '../../model/collections.js';
import { type Grant, OWNERSHIP } from '../../model/grant.js';
import { isRole, plainName, type Ref } from '../../model/ref.js';
import type { Plan } from '../../plan/plan.js';
import { plural } from '../../snowflake/privileges.js';
import { accessPhrases } from '../access-phrases.js';
import { hazardLines, summarize, summaryCounts } from '../summary.js';
import type { Level, ReportData, Sides } from './data.js';

const MOST_GROUPS = 200;
const MOST_PHRASES = 40;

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

function phraseKey({ privilege, target }: Grant): string {
  return `${target.scope === 'object' ? '' : target.type}\0${target.scope}\0${privilege}`;
}

function describeChange(plan: Plan, indexOf: (key: string) => number): ReportData['change'] {
  const { users, roles } = accessChanges(plan.before, plan.after);
  const all = [...users, ...roles];
  const lines = (accesses: (typeof all)[number]['gained']): string[] => {
    const found: string[] = [];
    for (const { words, name } of accessPhrases(accesses)) {
      if (found.length === MOST_PHRASES) return [...found, `and more: ${accesses.length} privileges in all`];
      found.push(`${words} ${name}`.trim());
    }
    return found;
  };
  const summary = summarize(plan);
  return {
    summary: summaryCounts(summary),
    hazards: hazardLines(plan, summary),
    groups: all.slice(0, MOST_GROUPS).map(({ holders, gained, lost }) => ({
      holders: holders.map(({ key }) => indexOf(key)),
      gained: lines(gained),
      lost: lines(lost),
    })),
    groupsLeftOut: Math.max(0, all.length - MOST_GROUPS),
  };
}

export function collectReport(account: Account, plan: Plan | undefined): ReportData {
  const principals = new Union<Ref>();
  const objects = new Union<Ref>();
  const links = new Union<readonly [Ref, Ref]>();
  const phrases = new Union<Grant>();
  const grants = new Union<Grant>();
  const jobs = new Set<string>();
  const addObject = (ref: Ref | undefined, side: Sides): void => {
    for (let current = ref; current; current = current.parent) objects.add(current.key, current, side);
  };

  for (const [version, side] of plan
    ? ([
        [plan.before, 1],
        [account, 2],
      ] as const)
    : ([[account, 3]] as const)) {
    const holdings = new Holdings(version);
    for (const { key } of holdings.functionalRoles) jobs.add(key);
    for (const { ref } of version.objects.values()) if (!isRole(ref) && ref.type !== 'USER') addObject(ref, side);
    for (const ref of holdings.principals.values()) {
      principals.add(ref.key, ref, side);
      for (const held of holdings.direct(ref)) links.add(`${ref.key}\0${held.key}`, [ref, held], side);
    }
    for (const grant of [...holdings.given.values()].flat()) {
      addObject(grant.target.ref, side);
      phrases.add(phraseKey(grant), grant, side);
      grants.add(grant.key, grant, side);
    }
  }
  return {
    env: account.env,
    principals: principals.map((ref, sides) => [
      plainName(ref),
      ref.type === 'USER' ? 'user' : jobs.has(ref.key) ? 'job' : ref.parent ? 'database role' : 'role',
      sides,
    ]),
    objects: objects.map((ref, sides) => [
      plainName(ref),
      ref.type.toLowerCase(),
      objects.indexOf(ref.parent?.key),
      sides,
    ]),
    links: links.map(([holder, held], sides) => [principals.indexOf(holder.key), principals.indexOf(held.key), sides]),
    phrases: phrases.map((grant) => [
      grant.privilege,
      grant.target.scope === 'object' ? '' : `${grant.target.scope} ${plural(grant.target.type).toLowerCase()}`,
      levelOf(grant),
    ]),
    grants: grants.map((grant, sides) => [
      principals.indexOf(grant.grantee.key),
      phrases.indexOf(phraseKey(grant)),
      objects.indexOf(grant.target.ref.key),
      sides,
    ]),
    change: plan && describeChange(plan, (key) => principals.indexOf(key)),
  };
}
