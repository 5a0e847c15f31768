import { KINDS } from '../../kinds/registry.js';
import { type Account, isSet } from '../../model/account.js';
import { sortBy } from '../../model/collections.js';
import { isMembership } from '../../model/grant.js';
import { isRole, outermost, type Ref } from '../../model/ref.js';
import { isRelation } from '../../snowflake/identity.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { plural } from '../../snowflake/privileges.js';
import { DEFAULT_ADMINS, PUBLIC_ROLE, SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Topic } from './layouts.js';
import { isWritable } from './names.js';
import type { Snapshot } from './snapshot.js';
import { questionKey } from './snapshot.js';

export interface Question {
  readonly topic: Topic;
  /** The role or the container that it is about. */
  readonly subject: Ref;
}

/** The lists of the first round, in their fixed order. */
const OPENING_LISTS = Object.values(KINDS)
  .flatMap(({ type, within, shown }) => (shown?.list?.asked ? [{ type, within, ...shown.list.asked }] : []))
  .sort((a, b) => a.position - b.position);

/** Without IN ACCOUNT, SHOW would list these for the session's own database alone. */
function isInDatabases(topic: Topic): boolean {
  return OPENING_LISTS.some(({ type, within }) => type === topic && within !== undefined);
}

export function showSql({ topic, subject }: Question): string {
  if (topic === 'privileges' || topic === 'roles of a user') return `SHOW GRANTS TO ${subject.key}`;
  if (topic === 'holders') return `SHOW GRANTS OF ${subject.key}`;
  if (topic === 'future grants') return `SHOW FUTURE GRANTS ${isRole(subject) ? 'TO' : 'IN'} ${subject.key}`;
  return `SHOW ${plural(topic)}${subject !== ACCOUNT || isInDatabases(topic) ? ` IN ${subject.key}` : ''}`;
}

/** What can be asked of any account. Without rules, the questions are those that an import needs. */
export function openingQuestions(rules: Account | undefined): Question[] {
  const named = new Set<string>();
  for (const { ref } of rules?.objects.values() ?? []) named.add(ref.type);
  for (const { target } of rules?.grants.values() ?? []) if (target.type === 'STAGE') named.add(target.type);
  const lists = OPENING_LISTS.filter(({ when, type }) => when === 'always' || named.has(type));
  const { secadm } = rules?.admins ?? DEFAULT_ADMINS;
  // No statement lists all database roles, but their owner's grants name them, which saves a round.
  const owner: Question[] =
    named.has('DATABASE ROLE') && SYSTEM_ROLES.has(secadm.key) ? [{ topic: 'privileges', subject: secadm }] : [];
  return [...lists.map(({ type }) => ({ topic: type, subject: ACCOUNT })), ...owner];
}

function* aboutEverything(snapshot: Snapshot): Generator<Question> {
  for (const subject of snapshot.known()) {
    const inDatabase = subject.type === 'DATABASE' || subject.parent;
    if (inDatabase && (snapshot.isSystem(subject) || snapshot.listing(outermost(subject))?.kind === 'import')) continue;
    if (isRole(subject)) for (const topic of ['privileges', 'future grants'] as const) yield { topic, subject };
    if (isRole(subject) && subject.name !== 'PUBLIC') yield { topic: 'holders', subject };
    if (subject.type === 'DATABASE')
      for (const topic of ['DATABASE ROLE', 'TABLE', 'VIEW'] as const) yield { topic, subject };
  }
}

function* aboutRules({ objects, grants, options }: Account, snapshot: Snapshot): Generator<Question> {
  // Not for the rules to revoke, but the worst places for a grant by hand.
  yield { topic: 'holders', subject: DEFAULT_ADMINS.acctadm };
  yield { topic: 'holders', subject: DEFAULT_ADMINS.grantadm };
  yield { topic: 'privileges', subject: PUBLIC_ROLE };
  for (const object of objects.values()) {
    const { kind, ref: subject } = object;
    if (isSet(object, 'MANAGED') && snapshot.listing(subject)?.properties.get('MANAGED')?.sql === 'FALSE')
      yield { topic: 'future grants', subject };
    if (isRole(subject) && !SYSTEM_ROLES.has(subject.key))
      for (const topic of ['privileges', 'future grants', 'holders'] as const) yield { topic, subject };
    if (kind === 'database role') yield { topic: 'DATABASE ROLE', subject: outermost(subject) };
    // For a spec's patterns, which may match tables that it does not name. Rules with that option are asked the same,
    // and exported results are matched to these questions by position.
    if (kind === 'database' && options.adminGrants === false)
      for (const topic of ['TABLE', 'VIEW'] as const) yield { topic, subject };
  }
  for (const grant of grants.values()) {
    const { target, grantee } = grant;
    if (isMembership(grant) && !isRole(grantee)) yield { topic: 'holders', subject: target.ref };
    else yield { topic: target.scope === 'future' ? 'future grants' : 'privileges', subject: grantee };
    if (target.scope === 'future' || !isRelation(target.type)) continue;
    for (const topic of ['TABLE', 'VIEW'] as const)
      if (target.scope === 'object' || target.type.endsWith(topic)) yield { topic, subject: outermost(target.ref) };
  }
}

/** What is still to be asked about the objects that the snapshot shows to exist. */
export function furtherQuestions(rules: Account | undefined, snapshot: Snapshot): Question[] {
  const open = new Map<string, Question>();
  for (const question of rules ? aboutRules(rules, snapshot) : aboutEverything(snapshot)) {
    const { topic, subject } = question;
    if (snapshot.exists(subject) && !snapshot.asked(topic, subject) && isWritable(subject))
      open.set(questionKey(topic, subject), question);
  }
  return sortBy(open, ([key]) => key).map(([, question]) => question);
}
