// Tasks and alerts, which are started or suspended. No task of a graph can change while its root is started, so the root is
// suspended first, and resumed once every other task is as it should be.

import type { AccountObject } from '../../model/account.js';
import { describe } from '../../model/ref.js';
import { alterHead } from '../common/alter.js';
import type { Circumstances } from '../common/definition.js';
import type { Statement } from '../common/property-spec.js';
import type { Issued } from './contents.js';
import { createOrAlter } from './issued.js';
import { changesGrants, isChanged } from './reissue.js';
import { isSame } from './sql-text.js';

/** An alert, and a task on its own, count as roots. */
function isRoot({ graph }: Issued): boolean {
  return graph?.isRoot ?? true;
}

function suspend(object: AccountObject, contents: Issued): Statement {
  return {
    sql: `${alterHead(object)} SUSPEND`,
    when: isRoot(contents) ? 'first' : undefined,
    hazards: ['interruption'],
  };
}

function resume(object: AccountObject, contents: Issued): Statement {
  return {
    sql: `${alterHead(object)} RESUME`,
    when: isRoot(contents) ? 'finally' : 'last',
    hazards: changesGrants(contents) ? ['unanalysed'] : [],
  };
}

function warnOfOutsideRoot(object: AccountObject, contents: Issued | undefined, { findings }: Circumstances): void {
  const outsider = contents?.graph?.outsider;
  if (!outsider) return;
  const message = `${describe(object.ref)} comes after ${outsider.name}, whose graph is not defined here`;
  findings.add(
    'stops-running',
    object.at,
    message,
    "Suspend that graph's root before this script, and resume it after.",
  );
}

function leftSuspended(object: AccountObject, contents: Issued, { findings }: Circumstances): Statement {
  const message = `${describe(object.ref)} is suspended for this change, and its text does not say whether it was started`;
  findings.add('stops-running', object.at, message, 'Write STARTED or SUSPENDED before its AS, or resume it by hand.');
  return { ...resume(object, contents), commented: true, note: 'Run this if it was started' };
}

/** A new one is suspended. On a second run of the script, a root that the first run started must be stopped again. */
export function createScheduled(object: AccountObject, contents: Issued, how: Circumstances): Statement[] {
  const create = { sql: createOrAlter(object, contents), creates: true };
  warnOfOutsideRoot(object, contents, how);
  if (contents.state !== 'STARTED') return [create];
  const halting = contents.graph?.members ? [suspend(object, contents)] : [];
  return [...halting, create, resume(object, contents)];
}

export function changeScheduled(object: AccountObject, was: Issued, is: Issued, how: Circumstances): Statement[] {
  const isReissued = isChanged(was, is);
  const isDisturbed = isReissued || was.graph?.members !== is.graph?.members;
  if (!isDisturbed && was.state === is.state) return [];
  for (const contents of [was, is]) warnOfOutsideRoot(object, contents, how);
  // It is not documented that an alert must be suspended to change, so one in an unknown state is left in it.
  const mayBeStarted = was.graph ? was.state !== 'SUSPENDED' : was.state === 'STARTED';
  const isHalted = isRoot(was) && mayBeStarted && isDisturbed;
  const statements: Statement[] = [];
  if (isHalted || (is.state === 'SUSPENDED' && was.state !== 'SUSPENDED')) statements.push(suspend(object, was));
  if (isReissued) {
    const runsAsAnother = !isSame(was.clauses.get('EXECUTE AS'), is.clauses.get('EXECUTE AS'));
    const hazards: Statement['hazards'] = changesGrants(is) || runsAsAnother ? ['unanalysed'] : [];
    statements.push({ sql: createOrAlter(object, is), hazards, mayMoveAccess: !isSame(was.body, is.body) });
  }
  // A task that loses its last predecessor is left suspended.
  const isStopped = isHalted || (mayBeStarted && isRoot(is) && !isRoot(was));
  if (is.state === 'STARTED' && (isStopped || isReissued || was.state !== 'STARTED'))
    statements.push(resume(object, is));
  if (is.state === undefined && isStopped) statements.push(leftSuspended(object, is, how));
  return statements;
}

/** A task on its own can be dropped while it is started. A root with others after it cannot. */
export function haltForDrop(object: AccountObject, contents: Issued): Statement[] {
  return contents.graph?.members && contents.state !== 'SUSPENDED' ? [suspend(object, contents)] : [];
}
