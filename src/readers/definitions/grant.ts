// One GRANT.

import { type Findings, Refusal } from '../../model/diagnostic.js';
import { type Grant, makeGrant, membership, type Target } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import { onOneLine } from '../../snowflake/tokens.js';
import { scalar } from '../../source/tree.js';
import { faultOfGrant } from '../common/grant-faults.js';
import { readPrivileges } from '../common/privileges.js';
import { dottedRef } from '../common/refs.js';
import { readTargets, refuseInAccount } from '../common/targets.js';
import { type Cursor, isName } from './cursor.js';

const ROLE_TYPES = ['DATABASE ROLE', 'APPLICATION ROLE', 'ROLE'];
const GRANTEE_TYPES = ['DATABASE ROLE', 'ROLE', 'USER', 'SHARE'];

/** A database role may be named without its database, where the other side of the grant gives that. */
function readGrantee(cursor: Cursor, beside?: Ref): Ref {
  cursor.expect('TO');
  if (cursor.word() === 'APPLICATION' && isName(cursor.peek(1)))
    cursor.unsupported('sfenv grants nothing to an application', 'Do that in an sql entry of a rules file.');
  return cursor.ref(cursor.takeOneOf(GRANTEE_TYPES) ?? 'ROLE', beside?.parent);
}

function readMemberships(cursor: Cursor, type: string): Grant[] {
  const at = cursor.here;
  const roles = [cursor.ref(type)];
  while (cursor.take(',')) roles.push(cursor.ref(type));
  const grantee = readGrantee(cursor, roles[0]);
  cursor.expectEnd();
  const outsider = roles.find((role) => grantee.parent && role.parent?.key !== grantee.parent.key);
  if (!outsider) return roles.map((role) => membership(role, grantee, at));
  const message = `a database role can hold only the roles of its own database, and so not ${outsider.name}`;
  throw new Refusal('impossible-grant', at, message, 'Grant it to an account role.');
}

function readOn(cursor: Cursor, isInherited: boolean, findings: Findings): Target[] {
  cursor.expect('ON');
  const at = cursor.here;
  const clause = onOneLine(cursor.until(() => cursor.word() === 'TO'));
  if (clause === '') cursor.expected('something to grant on');
  const targets = readTargets(clause, scalar(clause, at), (type, name) => dottedRef(type, name, findings), findings);
  return targets.flatMap((target) => {
    const { scope, type, ref } = target;
    if (scope !== 'object' && !/^(ALL|FUTURE) /i.test(clause))
      throw new Refusal('syntax', at, 'expected ALL or FUTURE here', 'Say which objects are meant.');
    if (!isInherited) return scope === 'all' && ref === ACCOUNT ? refuseInAccount(at, findings) : target;
    if (scope === 'all') return bulkTarget('inherited', type, ref);
    throw new Refusal('syntax', at, 'an inherited grant is ON ALL', 'Write it so.');
  });
}

export function readGrant(cursor: Cursor, findings: Findings): Grant[] {
  cursor.expect('GRANT');
  const roleType = cursor.takeOneOf(ROLE_TYPES);
  if (roleType) return readMemberships(cursor, roleType);
  const isInherited = cursor.take('INHERITED');
  if (cursor.word() === 'CALLER' || cursor.word(1) === 'CALLER')
    cursor.unsupported('sfenv does not plan caller grants', 'Give them in an sql entry of a rules file.');
  const members = cursor.over(cursor.until(() => cursor.word() === 'ON' || cursor.word() === 'TO')).members();
  if (members.length === 0) cursor.expected('a privilege');
  const written = members.map((member) => scalar(onOneLine(member.tokens), member.here));
  const targets = readOn(cursor, isInherited, findings);
  const grantee = readGrantee(cursor);
  if (cursor.isAt('REVOKE CURRENT GRANTS'))
    cursor.unsupported('sfenv moves ownership with the grants that are there', 'Remove these three words.');
  const hasOption = cursor.takeOneOf(['WITH GRANT OPTION', 'COPY CURRENT GRANTS']) === 'WITH GRANT OPTION';
  cursor.expectEnd();
  return targets.flatMap((target) =>
    readPrivileges(written, target.type, findings).flatMap(({ privilege, at }) => {
      const grant = makeGrant(privilege, target, grantee, at, hasOption);
      const fault = faultOfGrant(grant, 'GRANT ROLE');
      return fault ? (findings.add('impossible-grant', at, ...fault) ?? []) : grant;
    }),
  );
}
