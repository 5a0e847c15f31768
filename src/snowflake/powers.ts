// The grants that give no access themselves, but the means to get some.

import type { Grant } from '../model/grant.js';
import { ALL_PRIVILEGES, OWNERSHIP } from '../model/grant.js';
import { isRole } from '../model/ref.js';
import { ACCOUNT } from './names.js';
import { includesPrivilege } from './privileges.js';

export const MANAGE_GRANTS = 'MANAGE GRANTS';

/** Its holder can grant itself anything in the account, database or schema. Owning a database does not include that. */
export function managesGrants({ privilege, target }: Pick<Grant, 'privilege' | 'target'>): boolean {
  return privilege === MANAGE_GRANTS || (privilege === ALL_PRIVILEGES && target.key === ACCOUNT.key);
}

/** MANAGE GRANTS on a database or a schema. Neither owning that nor ALL PRIVILEGES on it includes this. */
export function managesContainer({ privilege, target }: Pick<Grant, 'privilege' | 'target'>): boolean {
  return privilege === MANAGE_GRANTS && target.key !== ACCOUNT.key;
}

/** Whether holding `held` on the grant's target gives the grant's privilege. */
export function givesPrivilegeOf(held: string, grant: Pick<Grant, 'privilege' | 'target'>): boolean {
  return managesContainer(grant) ? held === MANAGE_GRANTS : includesPrivilege(held, grant.privilege);
}

const SIGNS_IN_AS = [OWNERSHIP, ALL_PRIVILEGES, 'MODIFY PROGRAMMATIC AUTHENTICATION METHODS', 'IMPERSONATE'];

/** The owner of a role can grant it to itself. Whoever owns a user, or may give it a key or a token, can sign in as it. */
export function controlsGrantee({ privilege, target }: Pick<Grant, 'privilege' | 'target'>): boolean {
  if (target.scope !== 'object') return false;
  return target.type === 'USER' ? SIGNS_IN_AS.includes(privilege) : privilege === OWNERSHIP && isRole(target.ref);
}
