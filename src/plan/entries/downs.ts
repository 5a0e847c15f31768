// Which statements of a removed entry's `down` may run. One that would undo what the new version still wants may not: the
// entry has then moved, under another name or into the rules, and is not gone.

import { propertySetBy } from '../../kinds/index.js';
import type { Account, RawStatement, SqlEntry } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { compositeKey } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { isWithin } from '../../model/ref.js';
import { grantsIn } from '../../snowflake/effects.js';
import { familyOf } from '../../snowflake/identity.js';
import type { Versions } from '../context.js';
import { overlap } from '../grants/overlap.js';
import { createsIn } from './reach.js';

/** `LOG` may be `D.S.LOG`, since a name that is not whole depends on the session. */
function mayBeSame(one: Ref, other: Ref): boolean {
  const length = Math.min(one.path.length, other.path.length);
  const ending = ({ path }: Ref): string => compositeKey(...path.slice(-length));
  if (one.path.length === other.path.length) return one.key === other.key;
  return familyOf(one.type) === familyOf(other.type) && ending(one) === ending(other);
}

function takesAnyOf(revoked: readonly Grant[], wanted: Iterable<Grant>): boolean {
  for (const grant of wanted)
    if (revoked.some((each) => each.grantee.key === grant.grantee.key && overlap(grant, each))) return true;
  return false;
}

/** What `entry` makes under a name that `removed` used for another sort of object: a table where there was a view. */
function namesTakenOver(removed: SqlEntry, entry: SqlEntry): Set<string> {
  const sorts = new Map(createsIn(removed.up).map(({ ref }) => [ref.key, ref.type]));
  const others = createsIn(entry.up).filter(({ ref }) => (sorts.get(ref.key) ?? ref.type) !== ref.type);
  return new Set(others.map(({ ref }) => ref.key));
}

export function isInTheWay(removed: SqlEntry, { scripts }: Account): boolean {
  return [...scripts.values()].some((entry) => namesTakenOver(removed, entry).size > 0);
}

/** Everything that the entry may make, however loosely it is named. */
function madeBy({ provides, up }: SqlEntry): Ref[] {
  return [...provides, ...createsIn(up).map(({ ref }) => ref)];
}

function setsAnyOf({ effect }: RawStatement, ref: Ref, settings: readonly string[]): boolean {
  return (
    effect?.verb === 'set' && mayBeSame(effect.ref, ref) && effect.settings.some((each) => settings.includes(each))
  );
}

/** Whether the statement would undo what `entry`, which stays, does. `removed` is the entry that it is from. */
function undoesEntry({ sql, effect }: RawStatement, removed: SqlEntry, entry: SqlEntry): boolean {
  const isAlsoItsDown = entry.down.some((other) => other.sql === sql);
  if (effect?.verb === 'revoke') return takesAnyOf(effect.grants, grantsIn(entry.up));
  if (effect?.verb === 'drop') {
    if (namesTakenOver(removed, entry).has(effect.ref.key)) return false;
    return isAlsoItsDown || madeBy(entry).some((ref) => mayBeSame(ref, effect.ref) || isWithin(ref, effect.ref));
  }
  if (effect?.verb === 'set' && entry.up.some((other) => setsAnyOf(other, effect.ref, effect.settings))) return true;
  if (effect && effect.verb !== 'set') return isAlsoItsDown;
  // Too little is known of this statement, so it counts as meant for all that its entry made.
  const makesTheSame = madeBy(removed).some((ref) => madeBy(entry).some((other) => mayBeSame(ref, other)));
  const textOf = ({ down }: SqlEntry): string => compositeKey(...down.map((each) => each.sql));
  return makesTheSame || textOf(entry) === textOf(removed);
}

function undoesRules({ effect }: RawStatement, { objects, grants }: Account): boolean {
  switch (effect?.verb) {
    case 'drop':
      return [...objects.values()].some((object) => isOwn(object) && isWithin(object.ref, effect.ref));
    case 'revoke':
      return takesAnyOf(effect.grants, grants.values());
    case 'set': {
      const object = objects.get(effect.ref.key);
      if (!object) return false;
      const { kind, properties, tags } = object;
      return effect.settings.some((name) => properties.has(propertySetBy(kind, name)) || tags.has(`TAG ${name}`));
    }
    default:
      return false;
  }
}

/** The statements of a removed entry's `down` that go into the script. Warns of the others. */
export function downOf({ after, findings }: Versions, removed: SqlEntry): RawStatement[] {
  if (removed.down.length === 0) {
    const message = `the removed sql entry ${removed.name} has no down, so what it made stays`;
    findings.add('no-effect', removed.at, message, 'Undo it by hand, if it should go.');
  }
  return removed.down.filter((statement) => {
    const heir = [...after.scripts.values()].find((entry) => undoesEntry(statement, removed, entry));
    if (!heir && !undoesRules(statement, after)) return true;
    const wanter = heir ? `the entry ${heir.name} still does` : 'the rules now state';
    const message = `a statement of the removed sql entry ${removed.name} is left out, since it would undo what ${wanter}: ${statement.sql}`;
    findings.add('down-skipped', heir?.at ?? removed.at, message, 'If some of it should go, take that away by hand.');
    return false;
  });
}
