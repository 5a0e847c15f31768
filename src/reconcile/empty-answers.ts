import type { Account } from '../model/account.js';
import { count } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { isRole } from '../model/ref.js';
import { furtherQuestions } from '../readers/snapshot/questions.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { ACCOUNT } from '../snowflake/names.js';
import { SYSTEM_ROLES } from '../snowflake/roles.js';
import { someOf } from './unchecked.js';

/** Some results do not say what they answer. Where their number fits, they are taken to answer what is still open. */
export function assumeEmptyAnswers(rules: Account, snapshot: Snapshot, findings: Findings): void {
  const { empty, databaseRoleLists, topics, fromScript } = snapshot.tally;
  const roles = [...rules.objects.values()]
    .map(({ ref }) => ref)
    .filter((ref) => isRole(ref) && !SYSTEM_ROLES.has(ref.key) && snapshot.exists(ref) !== false);
  if (databaseRoleLists > 0 && databaseRoleLists >= new Set(roles.flatMap(({ parent }) => parent?.key ?? [])).size)
    snapshot.answer('DATABASE ROLE', ACCOUNT);

  for (const topic of ['privileges', 'future grants', 'holders'] as const) {
    const open = roles.filter((role) => !snapshot.covers(topic, role) && !snapshot.asked(topic, role));
    if (!topics.has(topic) || open.length === 0 || open.length > empty) continue;
    for (const role of open) snapshot.answer(topic, role);
    const message = `an empty result is taken to mean that there are no ${topic} of ${someOf(open.map(({ name }) => name))}`;
    findings.add('unchecked', undefined, message, 'If they were not asked about, the script repeats their grants.');
  }

  const left = fromScript
    ? furtherQuestions(rules, snapshot).filter(({ topic, subject }) => !snapshot.covers(topic, subject))
    : [];
  if (left.length > 0)
    findings.add(
      'incomplete-snapshot',
      undefined,
      `snapshot-sql has ${count(left.length, 'more statement')} to ask`,
      'Run it with these rules and files, export the results, and add that file.',
    );
}
