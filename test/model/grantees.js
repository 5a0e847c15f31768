// What a user, and a database role that is granted to a share, cannot be given.
import { SHAREABLE } from './facts.js';
import { refuse } from './lexer.js';
import { descendants, isRole, label } from './state.js';

const isShared = ({ type, grants }) =>
  type === 'DATABASE ROLE' && grants.some(({ grantee }) => grantee.type === 'SHARE');

export const isForUsers = (privilege) => privilege !== 'OWNERSHIP' && !privilege.startsWith('CREATE ');

function checkShareable(type, privilege) {
  if (privilege === 'REFERENCE_USAGE' || !SHAREABLE[type]?.includes(privilege))
    refuse(`a shared database role cannot hold ${privilege} on ${type}`);
}

/** Before privileges are granted. `form` is 'future' or 'inherited' for such a grant. */
export function checkReceiver(state, grantee, { type, privileges, form }) {
  if (grantee.type === 'USER' && state.root.props.DISABLE_USER_PRIVILEGE_GRANTS === 'TRUE')
    refuse('grants to users are disabled');
  if (!isShared(grantee)) return;
  if (form) refuse(`a shared database role cannot have ${form} grants`);
  for (const privilege of privileges) checkShareable(type, privilege);
}

/** Before a role is granted. */
export function checkMember(role, grantee) {
  if (isShared(grantee)) refuse('a shared database role cannot hold another');
  if (grantee.type !== 'SHARE') return;
  const database = role.parent;
  if (!database.grants.some((grant) => grant.grantee === grantee && grant.privilege === 'USAGE'))
    refuse(`the share needs ${label(database)} first`);
  const its = (grants) => grants.filter((grant) => grant.grantee === role);
  for (const object of [database, ...descendants(database)]) {
    if (its(object.futures).length > 0) refuse('a shared database role cannot have future grants');
    if (its(object.inherited).length > 0) refuse('a shared database role cannot have inherited grants');
    if (isRole(object) && its(object.grants).length > 0) refuse('a shared database role cannot hold another');
    if (object.owner === role) checkShareable(object.type, 'OWNERSHIP');
    for (const { privilege } of its(object.grants)) checkShareable(object.type, privilege);
  }
}
