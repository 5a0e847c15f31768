// Some results do not say what they answer: an empty one has no row to name its role. Where their number fits, they are taken
// to answer what is still open.

import type { Account } from '../model/account.js';
import { ROLE_TOPICS } from '../model/account.js';
import { count, someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import type { Ref } from '../model/ref.js';
import { isRole } from '../model/ref.js';
import type { GrantTopic } from '../readers/snapshot/layouts.js';
import { furtherQuestions } from '../readers/snapshot/questions.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { ACCOUNT } from '../snowflake/names.js';
import { SYSTEM_ROLES } from '../snowflake/roles.js';

/** SHOW DATABASE ROLES does not name its database. With one result for each database that has roles, all are listed. */
function assumeDatabaseRolesListed(roles: readonly Ref[], snapshot: Snapshot): void {
  const { databaseRoleLists } = snapshot.tally;
  const databases = new Set(roles.flatMap(({ parent }) => parent?.key ?? []));
  if (databaseRoleLists > 0 && databaseRoleLists >= databases.size) snapshot.coverage.guess('DATABASE ROLE', ACCOUNT);
}

function assumeRolesHaveNone(topic: GrantTopic, roles: readonly Ref[], snapshot: Snapshot, findings: Findings): void {
  const { empty, topics } = snapshot.tally;
  const open = roles.filter((role) => !snapshot.covers(topic, role) && !snapshot.coverage.asked(topic, role));
  const numberFits = open.length > 0 && open.length <= empty;
  if (!topics.has(topic) || !numberFits) return;
  for (const role of open) snapshot.coverage.guess(topic, role);
  const message = `an empty result is taken to mean that there are no ${topic} of ${someOf(open.map(({ name }) => name))}`;
  findings.add('unchecked', undefined, message, 'If they were not asked about, the script repeats their grants.');
}

function warnOfOpenQuestions(rules: Account, snapshot: Snapshot, findings: Findings): void {
  if (!snapshot.tally.fromScript) return;
  const open = furtherQuestions(rules, snapshot).filter(({ topic, subject }) => !snapshot.covers(topic, subject));
  if (open.length === 0) return;
  const message = `snapshot-sql has ${count(open.length, 'more statement')} to ask`;
  findings.add(
    'incomplete-snapshot',
    undefined,
    message,
    'Run it with these rules and files, export the results, and add that file.',
  );
}

export function assumeEmptyAnswers(rules: Account, snapshot: Snapshot, findings: Findings): void {
  const mayHaveBeenAskedAbout = (ref: Ref): boolean =>
    isRole(ref) && !SYSTEM_ROLES.has(ref.key) && snapshot.exists(ref) !== false;
  const roles = Array.from(rules.objects.values(), ({ ref }) => ref).filter(mayHaveBeenAskedAbout);
  assumeDatabaseRolesListed(roles, snapshot);
  for (const topic of ROLE_TOPICS) assumeRolesHaveNone(topic, roles, snapshot, findings);
  warnOfOpenQuestions(rules, snapshot, findings);
}
