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

const SIGNS_IN_AS = [OWNERSHIP, ALL_PRIVILEGES, 'MODIFY PROGRAMMATIC AUTHENTICATION METHODS', 'IMPERSONATE'];

/** The owner of a role can grant it to itself. Whoever owns a user, or may give it a key or a token, can sign in as it. */
export function controlsGrantee({ privilege, target }: Pick<Grant, 'privilege' | 'target'>): boolean {
  if (target.scope !== 'object') return false;
  return target.type === 'USER' ? SIGNS_IN_AS.includes(privilege) : privilege === OWNERSHIP && isRole(target.ref);
}
