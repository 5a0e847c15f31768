// GRANT INHERITED and REVOKE INHERITED. One record on a container covers all its objects of a type, now and later.
import { PLURALS, pluralOf, TYPES } from './facts.js';
import { checkReceiver, isForUsers } from './grantees.js';
import { refuse } from './lexer.js';
import { databaseOf, find, label } from './state.js';

const IN_ACCOUNT = [
  'DATABASE',
  'WAREHOUSE',
  'COMPUTE POOL',
  'RESOURCE MONITOR',
  'USER',
  'NETWORK POLICY',
  'EXTERNAL VOLUME',
];
const INHERITABLE = { ...PLURALS, ...Object.fromEntries(IN_ACCOUNT.map((type) => [pluralOf(type), type])) };

/** Inherited grants and MANAGE GRANTS on a container are one feature, which some accounts must switch on. */
export function needFeature({ root, needsOptIn }) {
  const setting = root.props.FEATURE_RBAC_INHERITED_GRANTS;
  if (setting === 'DISABLED' || (setting === undefined && needsOptIn))
    refuse('FEATURE_RBAC_INHERITED_GRANTS is not enabled');
}

function readRest(session, cursor, privileges, preposition) {
  const { state } = session;
  cursor.expect('ON ALL');
  const type = INHERITABLE[cursor.oneOf(Object.keys(INHERITABLE))];
  cursor.expect('IN');
  const level = cursor.oneOf(['ACCOUNT', 'DATABASE', 'SCHEMA'].slice(0, TYPES[type].depth));
  const container = level === 'ACCOUNT' ? state.root : find(state, level, cursor.path());
  cursor.expect(preposition);
  const grantee = find(state, cursor.oneOf(['ROLE', 'DATABASE ROLE', 'USER']), cursor.path());
  cursor.end();
  needFeature(state);
  for (const privilege of privileges) {
    if (!TYPES[type].privileges.includes(privilege) || (type === 'STREAMLIT' && privilege === 'USAGE'))
      refuse(`${privilege} on ${type} cannot be inherited`);
    if (grantee.type === 'USER' && !isForUsers(privilege)) refuse(`a user cannot hold ${privilege}`);
  }
  if (databaseOf(container)?.share) refuse('nothing can be granted inside an imported database');
  if (grantee.type === 'DATABASE ROLE' && databaseOf(container) !== grantee.parent)
    refuse('a database role holds privileges only in its own database');
  session.require(session.managesGrantsOn(container), `change inherited grants in ${label(container)}`);
  const others = container.inherited.filter(
    (each) => each.type !== type || each.grantee !== grantee || !privileges.includes(each.privilege),
  );
  return { type, container, grantee, others };
}

export function grantInherited(session, cursor, privileges) {
  const { type, container, grantee, others } = readRest(session, cursor, privileges, 'TO');
  checkReceiver(session.state, grantee, { type, privileges, form: 'inherited' });
  container.inherited = [...others, ...[...new Set(privileges)].map((privilege) => ({ type, privilege, grantee }))];
}

export function revokeInherited(session, cursor, privileges) {
  if (privileges.length > 1) refuse('syntax error: REVOKE INHERITED takes one privilege');
  const { container, others } = readRest(session, cursor, privileges, 'FROM');
  container.inherited = others;
}
