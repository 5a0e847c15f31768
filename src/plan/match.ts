import type { Account, AccountObject } from '../model/account.js';
import { append, remember } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { describe, lastPart } from '../model/ref.js';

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

function matchSiblings(older: Siblings, newer: Siblings, findings: Findings): Match[] {
  const matches: Match[] = [];
  const taken = new Set<AccountObject>();

  function ambiguous(object: AccountObject, reason: string): void {
    const fix = 'Rename in a commit of its own, or remove renamed_from if nothing is renamed.';
    findings.add(
      'ambiguous-rename',
      object.origin?.renamedFrom?.at ?? object.at,
      `the rename of ${describe(object.ref)} is ambiguous: ${reason}`,
      fix,
    );
  }

  function pair(before: AccountObject, after: AccountObject, marked: boolean): void {
    if (taken.has(before)) ambiguous(after, `another object also claims to be ${before.origin?.key}`);
    else if (taken.has(after)) ambiguous(after, 'two old objects claim to become it');
    else matches.push({ before, after, marked });
    taken.add(before).add(after);
  }

  for (const [key, after] of newer) {
    const same = older.get(key);
    const former = formerKey(after);
    // A marker that the old side has too did its work in an earlier change.
    const source = former === undefined || former === formerKey(same) ? undefined : older.get(former);
    if (source && same) ambiguous(after, `the old version has both ${former} and ${key}`);
    else if (source && newer.has(former ?? '')) ambiguous(after, `${former} is still declared`);
    else if (source) pair(source, after, true);
    else if (same) pair(same, after, false);
  }

  // The marker may be on the old side (a rollback), or on both (two branches renamed one object).
  const heirs = new Map<string, AccountObject[]>();
  for (const [key, after] of newer) {
    if (taken.has(after) || older.has(key)) continue;
    for (const name of [key, formerKey(after)]) if (name !== undefined) append(heirs, name, after);
  }
  for (const [key, before] of older) {
    const former = formerKey(before);
    if (former === undefined || taken.has(before) || newer.has(key) || older.has(former)) continue;
    for (const after of heirs.get(former) ?? []) pair(before, after, true);
  }

  const byName = new Map(
    [...older.values()].filter((object) => !taken.has(object)).map((object) => [lastPart(object.ref), object]),
  );
  for (const after of byName.size > 0 ? newer.values() : []) {
    const before = taken.has(after) ? undefined : byName.get(lastPart(after.ref));
    if (before) pair(before, after, false);
  }
  return matches;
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
  for (const match of matches) matchUnder(match.before.ref.key, match.after.ref.key);
  return matches;
}
