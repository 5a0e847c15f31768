import type { Account, AccountObject, DropMode } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { describe, enclosing } from '../model/ref.js';
import { KIND_ORDER, KINDS, propertySpec } from '../snowflake/kinds.js';
import { bare, fixedChanges } from '../snowflake/property-changes.js';
import type { Settings } from './plan.js';

export interface Pair {
  readonly before: AccountObject;
  readonly after: AccountObject;
}

/** What happens to each object. Every map is keyed by `ref.key`. */
export interface ObjectChanges {
  /** In both versions, and altered in place. A built-in object that leaves the file is here too, going back to bare. */
  readonly kept: ReadonlyMap<string, Pair>;
  /** Dropped and made again. */
  readonly replaced: ReadonlyMap<string, Pair>;
  /** Should be replaced, but the drop mode forbids it. Also in `kept`. */
  readonly held: ReadonlyMap<string, Pair>;
  /** Come into being, without grants: new, replaced, or inside something replaced. */
  readonly fresh: ReadonlyMap<string, AccountObject>;
  /** Exist already in a state that the old version does not tell. */
  readonly adopted: ReadonlyMap<string, AccountObject>;
  /** Made here and no longer in the file. */
  readonly removed: ReadonlyMap<string, AccountObject>;
  /** Those of `removed` with a live DROP of their own. */
  readonly dropped: ReadonlySet<string>;
}

export function creationOrder({ kind, ref }: AccountObject): string {
  return `${String.fromCharCode(65 + KIND_ORDER.indexOf(kind))}${ref.name}`;
}

export function mayDrop({ kind }: AccountObject, mode: DropMode): boolean {
  return mode === 'all' || (mode === 'non-local' && !KINDS[kind].holdsData);
}

export function needsRecreate({ before, after }: Pair): boolean {
  if (before.control !== 'full' || after.control !== 'full') return false;
  return before.kind !== after.kind || fixedChanges(before, after).length > 0;
}

/** What surviving objects point to and Snowflake therefore refuses to drop. */
function stillInUse(survivors: Iterable<AccountObject>): Set<string> {
  const inUse = new Set<string>();
  for (const { kind, properties } of survivors) {
    for (const [name, { ref }] of properties) if (ref && propertySpec(kind, name)?.blocksDrop) inUse.add(ref.key);
  }
  return inUse;
}

function liveDrops(
  removed: ReadonlyMap<string, AccountObject>,
  staying: Iterable<AccountObject>,
  mode: DropMode,
): Set<string> {
  const dropped = new Set<string>();
  if (removed.size === 0) return dropped;
  const inUse = stillInUse([...staying, ...[...removed.values()].filter((object) => !mayDrop(object, mode))]);
  for (const object of sortBy(removed.values(), creationOrder)) {
    const { ref } = object;
    if (mayDrop(object, mode) && !inUse.has(ref.key) && !enclosing(ref, dropped)) dropped.add(ref.key);
  }
  return dropped;
}

function findRecreations(
  before: Account,
  after: Account,
  settings: Settings,
  findings: Findings,
): [Map<string, Pair>, Map<string, Pair>] {
  const pairs: Pair[] = [];
  for (const [key, newer] of after.objects) {
    const older = before.objects.get(key);
    if (older && needsRecreate({ before: older, after: newer })) pairs.push({ before: older, after: newer });
  }
  const replaced = new Map<string, Pair>();
  const held = new Map<string, Pair>();
  for (const pair of sortBy(pairs, (each) => creationOrder(each.before))) {
    const { ref, at, kind } = pair.after;
    if (enclosing(ref, replaced)) continue;
    if (mayDrop(pair.before, settings.drop)) replaced.set(ref.key, pair);
    else if (pair.before.kind === kind) held.set(ref.key, pair);
    else {
      const message = `${describe(ref)} changes from one kind (${pair.before.kind}) to another (${kind}), which drops it`;
      findings.add('cannot-replace', at, message, 'Allow that with --drop all, or give the new one another name.');
    }
  }
  return [replaced, held];
}

export function diffObjects(before: Account, after: Account, settings: Settings, findings: Findings): ObjectChanges {
  const [replaced, held] = findRecreations(before, after, settings, findings);
  const kept = new Map<string, Pair>();
  const fresh = new Map<string, AccountObject>();
  const adopted = new Map<string, AccountObject>();
  const removed = new Map<string, AccountObject>();

  for (const [key, newer] of after.objects) {
    if (newer.control === 'none') continue;
    const older = before.objects.get(key);
    const remade = enclosing(newer.ref, replaced) !== undefined;
    if (newer.control === 'full' && (!older || remade)) fresh.set(key, newer);
    else if (newer.control === 'built-in' && (!older || remade)) kept.set(key, { before: bare(newer), after: newer });
    else if (!older || older.control === 'none' || (older.control === 'alter' && newer.control === 'full'))
      adopted.set(key, newer);
    else if (older.kind === newer.kind) kept.set(key, { before: older, after: newer });
  }
  for (const [key, older] of before.objects) {
    if (after.objects.has(key) || enclosing(older.ref, replaced)) continue;
    if (older.control === 'full' && !older.neverDropped) removed.set(key, older);
    else if (older.control === 'built-in' && after.objects.get(older.ref.parent?.key ?? '')?.control === 'full') {
      kept.set(key, { before: older, after: bare(older) });
    }
  }
  return {
    kept,
    replaced,
    held,
    fresh,
    adopted,
    removed,
    dropped: liveDrops(removed, after.objects.values(), settings.drop),
  };
}
