// The text of a definition that is issued whole, and how two versions of it compare.

import type { AccountObject } from '../../model/account.js';
import { compositeKey, sortBy } from '../../model/collections.js';
import { lastPart } from '../../model/ref.js';
import { childRef } from '../../snowflake/names.js';
import type { Issued } from './contents.js';

/** Equal for two texts that make the same object, whatever its name, its state and the order of its clauses. */
export function fingerprintOf({ modifiers, list, clauses, body }: Issued): string {
  const settings = sortBy(clauses, ([name]) => name).map(([name, { canonical }]) => `${name} ${canonical}`);
  return compositeKey(modifiers.toSorted().join(), list?.canonical, settings.join('\n'), body?.canonical);
}

interface Extras {
  /** `IF NOT EXISTS`. */
  readonly guard?: string;
  readonly copiesGrants?: boolean;
  /** Only a DCM project's DEFINE takes STARTED and SUSPENDED. */
  readonly withState?: boolean;
}

/** All that follows the verb. */
export function issuedSql({ kind, ref }: AccountObject, contents: Issued, extras: Extras = {}): string {
  const { modifiers, list, clauses, body, state } = contents;
  const name = childRef(ref.type, ref.parent, lastPart(ref)).name;
  const settings = Array.from(clauses.values(), ({ sql }) => sql);
  const copying = extras.copiesGrants ? 'COPY GRANTS' : undefined;
  // Each grammar has COPY GRANTS in a place of its own. A view's stands before its comment, and after change tracking.
  if (copying && kind !== 'materialized view') settings.splice(clauses.has('CHANGE_TRACKING') ? 1 : 0, 0, copying);
  const named =
    ref.signature === undefined ? [name, kind === 'materialized view' && copying, list?.sql] : [name + list?.sql];
  const head = [...modifiers, ref.type, extras.guard, ...named, ...settings, extras.withState && state];
  return [...head, body?.sql].filter(Boolean).join(' ');
}

export function createIfMissing(object: AccountObject, contents: Issued): string {
  return `CREATE ${issuedSql(object, contents, { guard: 'IF NOT EXISTS' })}`;
}

export function createOrAlter(object: AccountObject, contents: Issued): string {
  return `CREATE OR ALTER ${issuedSql(object, contents)}`;
}
