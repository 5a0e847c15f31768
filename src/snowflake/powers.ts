// The grants that give no access themselves, but the means to get some.

import type { Grant } from '../model/grant.js';
import { ALL_PRIVILEGES, OWNERSHIP } from '../model/grant.js';
import { isRole } from '../model/ref.js';
import { ACCOUNT } from './names.js';

export const MANAGE_GRANTS = 'MANAGE GRANTS';

/** Its holder can grant itself anything in the account, database or schema. Owning a database does not include that. */
export function managesGrants({ privilege, target }: Pick<Grant, 'privilege' | 'target'>): boolean {
  return privilege === MANAGE_GRANTS || (privilege === ALL_PRIVILEGES && target.key === ACCOUNT.key);
}

/** The owner of a role can grant it to itself, and the owner of a user can give that a key and sign in. */
export function ownsGrantee({ privilege, target }: Pick<Grant, 'privilege' | 'target'>): boolean {
  return privilege === OWNERSHIP && target.scope === 'object' && (isRole(target.ref) || target.type === 'USER');
}
