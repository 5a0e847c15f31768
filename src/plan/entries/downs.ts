// Which statements of a removed entry's `down` may run. One that would undo what the new version still wants may not: the
// entry has then moved, under another name or into the rules, and is not gone.

import type { Account, Effect, RawStatement, SqlEntry } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { compositeKey } from '../../model/collections.js';
import { onClause } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { isWithin, typeAndName } from '../../model/ref.js';
import { familyOf } from '../../snowflake/identity.js';
import { includesPrivilege } from '../../snowflake/privileges.js';
import type { Versions } from '../context.js';

type GrantEffect = Extract<Effect, { grantee: string }>;

/** `LOG` may be `D.S.LOG`, since a name that is not whole depends on the session. */
function mayBeSame(one: Ref, other: Ref): boolean {
  const length = Math.min(one.path.length, other.path.length);
  const ending = ({ path }: Ref): string => compositeKey(...path.slice(-length));
  if (one.path.length === other.path.length) return one.key === other.key;
  return familyOf(one.type) === familyOf(other.type) && ending(one) === ending(other);
}

function overlaps(revoke: GrantEffect, grant: Omit<GrantEffect, 'verb'>): boolean {
  if (revoke.grantee !== grant.grantee || revoke.target !== grant.target) return false;
  return revoke.privileges.some((taken) =>
    grant.privileges.some((given) => includesPrivilege(taken, given) || includesPrivilege(given, taken)),
  );
}

/** Everything that the entry may make, however loosely it is named. */
function madeBy({ provides, up }: SqlEntry): Ref[] {
  return [...provides, ...up.flatMap(({ effect }) => (effect?.verb === 'create' ? effect.ref : []))];
}

/** Whether the statement would undo what `entry`, which stays, does. `removed` is the entry that it is from. */
function undoesEntry({ sql, effect }: RawStatement, removed: SqlEntry, entry: SqlEntry): boolean {
  if (effect?.verb === 'drop') {
    const isHit = madeBy(entry).some((ref) => mayBeSame(ref, effect.ref) || isWithin(ref, effect.ref));
    if (isHit) return true;
  }
  if (effect?.verb === 'revoke')
    return entry.up.some((other) => other.effect?.verb === 'grant' && overlaps(effect, other.effect));
  if (effect) return entry.down.some((other) => other.sql === sql);
  // Nothing is known of this statement, so it counts as meant for all that its entry made.
  const makesTheSame = madeBy(removed).some((ref) => madeBy(entry).some((other) => mayBeSame(ref, other)));
  const textOf = ({ down }: SqlEntry): string => compositeKey(...down.map((each) => each.sql));
  return makesTheSame || textOf(entry) === textOf(removed);
}

function undoesRules({ effect }: RawStatement, { objects, grants }: Account): boolean {
  if (effect?.verb === 'drop') return isOwn(objects.get(effect.ref.key));
  if (effect?.verb !== 'revoke') return false;
  for (const { privilege, target, grantee } of grants.values()) {
    if (!effect.grantee.endsWith(grantee.name)) continue;
    if (overlaps(effect, { privileges: [privilege], target: onClause(target), grantee: typeAndName(grantee) }))
      return true;
  }
  return false;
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
