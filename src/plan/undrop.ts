// Which DROPs Snowflake can take back.

import { withheldChanges } from '../kinds/common/property-changes.js';
import type { Account, AccountObject } from '../model/account.js';

const RETENTION = 'DATA_RETENTION_TIME_IN_DAYS';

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
 * its database's. A replaced one goes before that is altered, and a removed one after.
 */
export function hasNoRetention(object: AccountObject, isReplaced: boolean, forward: Forward): boolean {
  const own = object.properties.get(RETENTION);
  if (own) return own.sql === '0';
  const older = forward.older.objects.get(object.ref.parent?.key ?? '');
  const database = older && !isReplaced ? afterAlters(older, forward) : older;
  return database?.control !== 'none' && database?.properties.get(RETENTION)?.sql === '0';
}
