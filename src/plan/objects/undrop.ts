// Which DROPs Snowflake can take back.

import { keepsAtLeastADay, RETENTION, statesNoRetention } from '../../kinds/common/containers.js';
import { withheldChanges } from '../../kinds/common/property-changes.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account, AccountObject } from '../../model/account.js';
import { describe } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import type { Versions } from '../context.js';

/** The two versions as a script goes from one to the other, and never as its rollback does. */
export interface Forward {
  readonly older: Account;
  readonly newer: Account;
}

/** The database of a removed schema, as the script's alters leave it. */
function afterAlters(older: AccountObject, { newer }: Forward): AccountObject {
  const altered = newer.objects.get(older.ref.key);
  const isAltered = altered && altered.control !== 'none' && !withheldChanges(older, altered).includes(RETENTION);
  return isAltered ? altered : older;
}

/**
 * Whether a database or schema has no retention when it is dropped, so that there is nothing to UNDROP. A schema inherits
 * its database's, and a database the account's. A replaced one goes before that is altered, and a removed one after.
 */
export function hasNoRetention(object: AccountObject, isReplaced: boolean, forward: Forward): boolean {
  const [stated, ofAccount] = [
    statesNoRetention(object),
    (isReplaced ? forward.older : forward.newer).objects.get(ACCOUNT.key),
  ];
  if (keepsAtLeastADay(ofAccount)) return false;
  if (stated !== undefined) return stated;
  const older = forward.older.objects.get(object.ref.parent?.key ?? '');
  const database = older && (isReplaced ? older : afterAlters(older, forward));
  if (database?.control === 'none') return false;
  return (database && statesNoRetention(database)) ?? (ofAccount && statesNoRetention(ofAccount)) ?? false;
}

/** Warns before a DROP that no rollback can take back, and gives the note for its step. */
export function warnIfFinal(
  { before, after, settings, findings }: Versions,
  object: AccountObject,
  isReplaced: boolean,
): string | undefined {
  if (settings.rollback || !KINDS[object.kind].undrops) return undefined;
  if (!hasNoRetention(object, isReplaced, { older: before, newer: after })) return undefined;
  const message = `${describe(object.ref)} has no retention, so once it is dropped there is nothing to UNDROP`;
  const fix = 'To keep a way back, give it a retention of a day or more, and keep that until after the DROP.';
  findings.add('no-undrop', object.at, message, fix);
  return 'It has no retention, so no UNDROP can bring it back';
}
