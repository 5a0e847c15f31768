// Who can reach the account from outside: shares and network policies.
import type { Value } from '../../model/account.js';
import type { PropertyChange, PropertySpec, Statement } from '../kind-spec.js';
import { COMMENT, type Properties } from './common.js';

function lacking(from: Value | undefined, others: Value | undefined): string[] {
  const present = new Set(others?.items);
  return (from?.items ?? []).filter((item) => !present.has(item));
}

function changeAccounts({ alter, before, after }: PropertyChange): Statement[] {
  const [leaving, joining] = [lacking(before, after), lacking(after, before)];
  const statements: Statement[] = [];
  // A consumer leaves before the share gains anything, and joins once it has its database and has lost what it should.
  if (leaving.length > 0)
    statements.push({ sql: `${alter} REMOVE ACCOUNTS = ${leaving.join(', ')}`, hazards: ['access-removed'] });
  if (joining.length > 0) statements.push({ sql: `${alter} ADD ACCOUNTS = ${joining.join(', ')}`, when: 'last' });
  return statements;
}

export const SHARE: Properties = {
  ACCOUNTS: {
    type: 'names',
    names: 'ACCOUNT',
    default: '()',
    only: 'alter',
    needs: 'MANAGE SHARE TARGET',
    change: changeAccounts,
  },
  SECURE_OBJECTS_ONLY: { type: 'bool', default: 'TRUE', reset: 'default' },
  COMMENT,
};

function addressList(shutsOut: (before: Value | undefined, after: Value | undefined) => string[]): PropertySpec {
  return {
    type: 'texts',
    default: '()',
    reset: 'default',
    hazard: (_, __, before, after) => (shutsOut(before, after).length > 0 ? 'access-removed' : undefined),
  };
}

const ALLOWED = addressList(lacking);
const BLOCKED = addressList((before, after) => lacking(after, before));

export const NETWORK_POLICY: Properties = {
  ALLOWED_NETWORK_RULE_LIST: ALLOWED,
  BLOCKED_NETWORK_RULE_LIST: BLOCKED,
  ALLOWED_IP_LIST: ALLOWED,
  BLOCKED_IP_LIST: BLOCKED,
  COMMENT,
};
