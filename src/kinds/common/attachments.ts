// The three sorts of policy that are attached to a user, or to the account for every user that has none.

import { isOwn } from '../../model/account.js';
import { typeAndName } from '../../model/ref.js';
import type { Properties } from './properties.js';
import type { Property, PropertyChange, Statement } from './property-spec.js';
import { allRisks, whenGiven, whenTaken } from './risks.js';

const ACCOUNT_WIDE_NOTE =
  'FORCE swaps the policy with no gap. Check afterwards that users with a policy of their own still have it';

/**
 * FORCE replaces a policy with no moment between the two, and lets a script run twice. A user's policy is set before the
 * account's changes and unset after it, so that an administrator's lenient one is there whenever the account's is strict.
 */
function attach(type: string, { alter: ifExists, after, to }: PropertyChange): Statement[] {
  const isOnUser = to.ref.type === 'USER';
  // A slip in the name of someone else's user must fail, and not leave the real one without its policy.
  const alter = isOwn(to) ? ifExists : `ALTER ${typeAndName(to.ref)}`;
  if (!after) return [{ sql: `${alter} UNSET ${type}`, duty: 'acctadm', when: 'last' }];
  const note = !isOnUser && type === 'AUTHENTICATION POLICY' ? ACCOUNT_WIDE_NOTE : undefined;
  return [
    { sql: `${alter} SET ${type} ${after.sql} FORCE`, duty: 'acctadm', when: isOnUser ? undefined : 'last', note },
  ];
}

function attached(type: string): Property {
  return {
    type: 'name',
    names: type,
    isQualified: true,
    lenient: true,
    only: 'alter',
    blocksDrop: true,
    needsWayIn: true,
    linkedBy: 'acctadm',
    change: (change) => attach(type, change),
    // Two policies are not compared, so a swap may be either.
    risk: allRisks(whenTaken('exposure'), whenGiven('tightens')),
  };
}

export const ATTACHED_POLICIES: Properties = {
  AUTHENTICATION_POLICY: attached('AUTHENTICATION POLICY'),
  PASSWORD_POLICY: attached('PASSWORD POLICY'),
  SESSION_POLICY: attached('SESSION POLICY'),
};
