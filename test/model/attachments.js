// Policies on users, tags and the account, and the account's parameters. None of these takes ownership of what is altered.
import { baseType } from './bodies.js';
import { refuse } from './lexer.js';
import { ACCOUNT_GROUPS } from './properties.js';
import { checkSettings } from './rules.js';
import { setOrUnset } from './security-ddl.js';
import { find, label } from './state.js';

const SIGN_IN = ['AUTHENTICATION POLICY', 'PASSWORD POLICY', 'SESSION POLICY'];
const ATTACHABLE = { ACCOUNT: SIGN_IN, USER: SIGN_IN, TAG: ['MASKING POLICY'] };

function attach(session, cursor, holder, type, sets) {
  cursor.expect(type);
  const policy = sets && find(session.state, type, cursor.path());
  const takesUserType = holder.type === 'ACCOUNT' && type !== 'PASSWORD POLICY';
  const users = takesUserType && ['PERSON', 'SERVICE'].find((each) => cursor.accept(`FOR ALL ${each} USERS`));
  const forced = sets && cursor.accept('FORCE');
  cursor.end();
  const key = `${type.replace(' ', '_')}${users ? `_FOR_${users}_USERS` : ''}`;
  if (!sets) {
    delete holder.props[key];
    return;
  }
  session.needContainers(policy);
  if (holder.props[key] && !forced) refuse(`${label(holder.props[key])} is already attached`);
  holder.props[key] = policy;
}

function mask(session, cursor, tag, type, sets) {
  const named = cursor.separated(() => {
    cursor.expect(type);
    return find(session.state, type, cursor.path());
  });
  const forced = sets && cursor.accept('FORCE');
  cursor.end();
  const masked = ({ props }) => baseType(props.RETURNS ?? '');
  let policies = tag.props.MASKING_POLICIES ?? [];
  for (const policy of named) {
    const rival = policies.find((each) => masked(each) === masked(policy));
    if (!sets && rival !== policy) refuse(`${label(policy)} is not on the tag`);
    if (sets && rival && (!forced || (rival !== policy && named.includes(rival))))
      refuse(`a tag has one masking policy for ${masked(policy)}`);
    policies = [...policies.filter((each) => each !== rival), ...(sets ? [policy] : [])];
  }
  if (policies.length > 0) tag.props.MASKING_POLICIES = policies;
  else delete tag.props.MASKING_POLICIES;
}

/** Runs the rest of an ALTER if it sets or unsets a policy, and says whether it did. */
export function alterPolicies(session, cursor, holder) {
  const type = ATTACHABLE[holder.type]?.find((each) => cursor.sees(`SET ${each}`) || cursor.sees(`UNSET ${each}`));
  if (!type) return false;
  session.need(session.state.root, `APPLY ${type}`);
  (holder.type === 'TAG' ? mask : attach)(session, cursor, holder, type, cursor.oneOf(['SET', 'UNSET']) === 'SET');
  return true;
}

export function alterAccount(session, cursor) {
  const { state } = session;
  if (alterPolicies(session, cursor, state.root)) return;
  const changed = { ...state.root, props: { ...state.root.props } };
  const sets = cursor.sees('SET');
  const given = setOrUnset(session, cursor, changed);
  cursor.end();
  const role = given.every((name) => name === 'NETWORK_POLICY') ? 'SECURITYADMIN' : 'ACCOUNTADMIN';
  session.require(session.active.has(find(state, 'ROLE', [role])), 'alter the account');
  if (sets && !ACCOUNT_GROUPS.some((group) => given.every((name) => name in group || name === 'NEWER_PARAMETER')))
    refuse('syntax error: those parameters need statements of their own');
  checkSettings(state, changed, given, state.root.props);
  state.root.props = changed.props;
}
