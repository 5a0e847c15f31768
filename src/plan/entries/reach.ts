// What an `sql` entry makes, needs and grants, as far as it says or its statements plainly show.

import { propertySetBy } from '../../kinds/index.js';
import type { Account, AccountObject, Effect, RawStatement, SqlEntry } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { groupBy } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { targetAndGrantee } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { containersOf } from '../../model/ref.js';
import { grantsIn } from '../../snowflake/effects.js';
import { includesPrivilege } from '../../snowflake/privileges.js';

export type Definition = Extract<Effect, { definition: string }>;

export function createsIn(statements: readonly RawStatement[]): Definition[] {
  return statements.flatMap(({ effect }) => (effect?.verb === 'create' ? effect : []));
}

/** What its CREATE statements name in full. An object that the rules make themselves is not the entry's to provide. */
function createdBy({ up }: SqlEntry, { objects }: Account): Ref[] {
  return createsIn(up)
    .filter(({ isQualified, ref }) => isQualified && !isOwn(objects.get(ref.key)))
    .map(({ ref }) => ref);
}

/** What the entry says that it provides, and what its statements plainly do. */
export function providedBy(entry: SqlEntry, account: Account): Ref[] {
  return [...entry.provides, ...createdBy(entry, account)];
}

/** What the entry says that it needs, and whatever holds that or what it provides. */
export function neededBy({ needs = [] }: SqlEntry, provided: readonly Ref[]): Ref[] {
  const own = new Set(provided.map(({ key }) => key));
  return [...needs, ...[...needs, ...provided].flatMap(containersOf)].filter(({ key }) => !own.has(key));
}

/** The keys of all that the account's entries provide. */
export function providedByEntries(account: Account): Set<string> {
  const provided = [...account.scripts.values()].flatMap((entry) => providedBy(entry, account));
  return new Set(provided.map(({ key }) => key));
}

/** Finds the entry whose `up` gives a grant. */
export function giverAmong({ scripts }: Account): (grant: Grant) => SqlEntry | undefined {
  const gifts = [...scripts.values()].flatMap((entry) => grantsIn(entry.up).map((grant) => ({ entry, grant })));
  if (gifts.length === 0) return () => undefined;
  const byPlace = groupBy(gifts, ({ grant }) => targetAndGrantee(grant));
  return (wanted) =>
    byPlace.get(targetAndGrantee(wanted))?.find(({ grant }) => includesPrivilege(grant.privilege, wanted.privilege))
      ?.entry;
}

/** The old object without the properties and tags that leave the rules for an entry, so that nothing unsets them after it. */
export function withoutWhatEntriesSet(older: AccountObject, newer: AccountObject, { scripts }: Account): AccountObject {
  const settings = [...scripts.values()].flatMap(({ up }) =>
    up.flatMap(({ effect }) => (effect?.verb === 'set' && effect.ref.key === newer.ref.key ? effect.settings : [])),
  );
  if (settings.length === 0) return older;
  const names = new Set(settings.flatMap((setting) => [propertySetBy(newer.kind, setting), `TAG ${setting}`]));
  const stays = ([name]: [string, unknown]): boolean =>
    !names.has(name) || newer.properties.has(name) || newer.tags.has(name);
  return {
    ...older,
    properties: new Map([...older.properties].filter(stays)),
    tags: new Map([...older.tags].filter(stays)),
  };
}
