// What the input of an import cannot have shown. Rules that kept quiet about it would revoke it from the whole account.

import { KINDS } from '../kinds/registry.js';
import { ROLE_TOPICS, type RoleTopic } from '../model/account.js';
import { count, someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { isApplicationRole, isRole, outermost, type Ref } from '../model/ref.js';
import type { ListTopic } from '../readers/snapshot/layouts.js';
import { containerType } from '../readers/snapshot/question.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { plural } from '../snowflake/privileges.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import { isApplications } from './others.js';

const ASK = 'Export what "sfenv snapshot-sql" prints when given these files, or use its --single.';

/** What the snapshot may not have all of, about one role. */
export function unseenOf(role: Ref, { coverage }: Snapshot): RoleTopic[] {
  // Every holder is a user or a role, and the two ACCOUNT_USAGE views have all of those.
  const viewsHaveHolders = coverage.isSureOf('roles of a user') && coverage.covers('privileges');
  const hasHolders = viewsHaveHolders || role.key === PUBLIC_ROLE.key;
  return ROLE_TOPICS.filter((topic) => !coverage.isSureOf(topic, role) && !(topic === 'holders' && hasHolders));
}

function ownDatabases(snapshot: Snapshot): Ref[] {
  const isOwn = (ref: Ref): boolean =>
    !snapshot.isSystem(ref) && !isApplications(ref, snapshot) && snapshot.listing(ref)?.kind !== 'import';
  return [...snapshot.known()].filter((ref) => ref.type === 'DATABASE' && isOwn(ref));
}

function adoptedLists(): ListTopic[] {
  const lists = Object.values(KINDS).flatMap(({ type, shown }) => (shown?.adopted && shown.list?.telling ? type : []));
  return [...lists, 'TABLE', 'VIEW'];
}

export function warnOfBlindSpots(snapshot: Snapshot, findings: Findings): void {
  const warn = (what: string, refs: readonly Ref[], fix: string): void => {
    const names = someOf(
      refs.map(({ name }) => name),
      refs.length,
    );
    if (refs.length > 0) findings.add('incomplete-snapshot', undefined, `the input may not show ${what} ${names}`, fix);
  };
  const databases = ownDatabases(snapshot);
  for (const list of adoptedLists()) {
    const objects = plural(list).toLowerCase();
    if (containerType(list))
      warn(
        `all ${objects} of`,
        databases.filter((each) => !snapshot.covers(list, each)),
        ASK,
      );
    else if (!snapshot.covers(list))
      findings.add('incomplete-snapshot', undefined, `the input has no whole list of ${objects}`, ASK);
  }

  const keys = new Set(databases.map(({ key }) => key));
  const roles = [...snapshot.known()].filter(
    (ref) => isRole(ref) && !isApplicationRole(ref) && (!ref.parent || keys.has(outermost(ref).key)),
  );
  for (const topic of ROLE_TOPICS) {
    const unseen = roles.filter((role) => unseenOf(role, snapshot).includes(topic));
    const fix = `${ASK} Until then the rules say "incomplete" of these roles, and drift does not revoke what they lack.`;
    warn(`all ${topic} of ${count(unseen.length, 'role')}:`, unseen, fix);
  }

  const masked = [...snapshot.listed.values()].filter(({ isMasked }) => isMasked).map(({ ref }) => ref);
  warn('the properties of', masked, 'Export as a role with MANAGE GRANTS, to which SHOW gives every column.');
}
