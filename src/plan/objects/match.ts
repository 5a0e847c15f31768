import type { Account, AccountObject } from '../../model/account.js';
import { append, remember } from '../../model/collections.js';
import type { Findings } from '../../model/diagnostic.js';
import { describe, lastPart } from '../../model/ref.js';

/** One object in two versions. `marked` when `renamed_from` says so. */
export interface Match {
  readonly before: AccountObject;
  readonly after: AccountObject;
  readonly marked: boolean;
}

type Siblings = Map<string, AccountObject>;

const NONE: Siblings = new Map();

/** By what they are declared under, then section, then key. */
function families(account: Account): Map<string | undefined, Map<string, Siblings>> {
  const all = new Map<string | undefined, Map<string, Siblings>>();
  for (const object of account.objects.values()) {
    if (!object.origin) continue;
    const sections = remember(all, object.origin.under, () => new Map<string, Siblings>());
    remember(sections, object.origin.section, (): Siblings => new Map()).set(object.origin.key, object);
  }
  return all;
}

function formerKey(object: AccountObject | undefined): string | undefined {
  const former = object?.origin?.renamedFrom?.key;
  return former === object?.origin?.key ? undefined : former;
}

/** Pairs the objects of one section in two versions, each at most once. */
class Pairing {
  readonly matches: Match[] = [];
  readonly #taken = new Set<AccountObject>();

  constructor(
    private readonly older: Siblings,
    private readonly newer: Siblings,
    private readonly findings: Findings,
  ) {}

  #ambiguous(object: AccountObject, reason: string): void {
    const message = `the rename of ${describe(object.ref)} is ambiguous: ${reason}`;
    const fix = 'Rename in a commit of its own, or remove renamed_from if nothing is renamed.';
    this.findings.add('ambiguous-rename', object.origin?.renamedFrom?.at ?? object.at, message, fix);
  }

  #pair(before: AccountObject, after: AccountObject, marked: boolean): void {
    if (this.#taken.has(before)) this.#ambiguous(after, `another object also claims to be ${before.origin?.key}`);
    else if (this.#taken.has(after)) this.#ambiguous(after, 'two old objects claim to become it');
    else this.matches.push({ before, after, marked });
    this.#taken.add(before).add(after);
  }

  /** SALES with SALES, and `REVENUE: {renamed_from: SALES}` with SALES. */
  byKeyOrNewMarker(): void {
    const { older, newer } = this;
    for (const [key, after] of newer) {
      const namesake = older.get(key);
      const former = formerKey(after);
      // A marker that the old side has too did its work in an earlier change.
      const isNewMarker = former !== undefined && former !== formerKey(namesake);
      const source = isNewMarker ? older.get(former) : undefined;
      if (source && namesake) this.#ambiguous(after, `the old version has both ${former} and ${key}`);
      else if (source && newer.has(former ?? '')) this.#ambiguous(after, `${former} is still declared`);
      else if (source) this.#pair(source, after, true);
      else if (namesake) this.#pair(namesake, after, false);
    }
  }

  /** The marker may be on the old side (the way back), or on both (two branches renamed one object). */
  byOldMarker(): void {
    const { older, newer } = this;
    const heirs = new Map<string, AccountObject[]>();
    for (const [key, after] of newer) {
      if (this.#taken.has(after) || older.has(key)) continue;
      for (const name of [key, formerKey(after)]) if (name !== undefined) append(heirs, name, after);
    }
    for (const [key, before] of older) {
      const former = formerKey(before);
      const hasVanished = !this.#taken.has(before) && !newer.has(key);
      if (former === undefined || !hasVanished || older.has(former)) continue;
      for (const after of heirs.get(former) ?? []) this.#pair(before, after, true);
    }
  }

  /** The key changed and the deployed name did not, so their contents are to be compared too. */
  byDeployedName(): void {
    const unpaired = (siblings: Siblings): AccountObject[] =>
      [...siblings.values()].filter((each) => !this.#taken.has(each));
    const byName = new Map(unpaired(this.older).map((object) => [lastPart(object.ref), object]));
    if (byName.size === 0) return;
    for (const after of unpaired(this.newer)) {
      const before = byName.get(lastPart(after.ref));
      if (before) this.#pair(before, after, false);
    }
  }
}

function matchSiblings(older: Siblings, newer: Siblings, findings: Findings): Match[] {
  const pairing = new Pairing(older, newer, findings);
  pairing.byKeyOrNewMarker();
  pairing.byOldMarker();
  pairing.byDeployedName();
  return pairing.matches;
}

export function reversed({ before, after, marked }: Match): Match {
  return { before: after, after: before, marked };
}

/** Pairs objects by what the files call them, whatever their deployed names. Containers come before their contents. */
export function matchObjects(before: Account, after: Account, findings: Findings): Match[] {
  if (before.objects.size === 0 || after.objects.size === 0) return [];
  const older = families(before);
  const newer = families(after);
  const matches: Match[] = [];

  function matchUnder(oldParent: string | undefined, newParent: string | undefined): void {
    for (const [section, siblings] of newer.get(newParent) ?? []) {
      for (const match of matchSiblings(older.get(oldParent)?.get(section) ?? NONE, siblings, findings))
        matches.push(match);
    }
  }

  matchUnder(undefined, undefined);
  // A table may be defined in a schema that is made elsewhere.
  const isElsewhere = (key: string): boolean => !before.objects.get(key)?.origin || !after.objects.get(key)?.origin;
  for (const key of newer.keys()) if (key !== undefined && after.definitions && isElsewhere(key)) matchUnder(key, key);
  // The list grows as it is read, so the contents of contents are matched too.
  for (const match of matches) matchUnder(match.before.ref.key, match.after.ref.key);
  return matches;
}
