import { signsIn } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { type Account, isSet } from '../../model/account.js';
import { sortBy } from '../../model/collections.js';
import { isMembership } from '../../model/grant.js';
import { isApplicationRole, isRole, outermost, type Ref } from '../../model/ref.js';
import { isRelation } from '../../snowflake/identity.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { DEFAULT_ADMINS, PUBLIC_ROLE, SYSTEM_ROLES } from '../../snowflake/roles.js';
import { canBeSplit } from './coverage.js';
import { isGrantTopic, type ListTopic } from './layouts.js';
import { isWritable } from './names.js';
import { isPaged, type Question, questionKey } from './question.js';
import type { Snapshot } from './snapshot.js';

/** A statement that has failed this often is given up, so that the rounds come to an end. */
const MOST_TRIES = 2;

/** The lists that can be asked of a whole account. */
export function accountLists(): { type: ListTopic; when: string; position?: number }[] {
  return Object.values(KINDS)
    .filter(({ type }, index, all) => all.findIndex((other) => other.type === type) === index)
    .flatMap(({ type, shown }) => (shown?.list?.asked ? [{ type, ...shown.list.asked }] : []))
    .sort((a, b) => (a.position ?? Number.MAX_SAFE_INTEGER) - (b.position ?? Number.MAX_SAFE_INTEGER));
}

function opening(rules: Account | undefined, isReleased: boolean): Question[] {
  const named = new Set<string>();
  for (const { ref } of rules?.objects.values() ?? []) named.add(ref.type);
  for (const { target } of rules?.grants.values() ?? []) if (target.type === 'STAGE') named.add(target.type);
  // What an undeclared share holds must be known, to be left alone.
  if (!isReleased) named.add('SHARE');
  if (!rules) named.add(ACCOUNT.type);
  const lists = accountLists().filter(
    ({ when, type, position }) => (when === 'always' || named.has(type)) && (!isReleased || position !== undefined),
  );
  const { secadm } = rules?.admins ?? DEFAULT_ADMINS;
  // No statement lists all database roles, but their owner's grants name them, which saves a round.
  const owner: Question[] =
    named.has('DATABASE ROLE') && SYSTEM_ROLES.has(secadm.key) ? [{ topic: 'privileges', subject: secadm }] : [];
  return [...lists.map(({ type }) => ({ topic: type, subject: ACCOUNT })), ...owner];
}

/** What can be asked of any account. Without rules, the questions are those that an import needs. */
export function openingQuestions(rules: Account | undefined): Question[] {
  return opening(rules, false);
}

export function releasedOpeningQuestions(rules: Account | undefined): Question[] {
  return opening(rules, true);
}

function* aboutEverything(snapshot: Snapshot): Generator<Question> {
  for (const subject of snapshot.known()) {
    if (isApplicationRole(subject)) continue;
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
    // and results without labels are matched to these questions by position.
    if (kind === 'database' && options.adminGrants === false)
      for (const topic of ['TABLE', 'VIEW'] as const) yield { topic, subject };
  }
  for (const grant of grants.values()) {
    const { target, grantee } = grant;
    const isKnownFromRole = isMembership(grant) && !isApplicationRole(target.ref);
    if (signsIn(grantee) && !isKnownFromRole) yield { topic: 'roles of a user', subject: grantee };
    else if (signsIn(grantee)) yield { topic: 'holders', subject: target.ref };
    else yield { topic: target.scope === 'future' ? 'future grants' : 'privileges', subject: grantee };
    if (target.scope === 'future' || target.scope === 'inherited' || !isRelation(target.type)) continue;
    for (const topic of ['TABLE', 'VIEW'] as const)
      if (target.scope === 'object' || target.type.endsWith(topic)) yield { topic, subject: outermost(target.ref) };
  }
}

/** What keeps drift from cutting off a share or an application: what each one holds, through roles too. */
function aboutOutsiders(snapshot: Snapshot): Question[] {
  const isSnowflakes = (holder: Ref): boolean => holder.parent !== undefined && snapshot.isSystem(holder);
  const holders = snapshot.outsideHolders().filter((holder) => isWritable(holder) && !isSnowflakes(holder));
  return holders.map((subject) => ({ topic: 'privileges', subject }));
}

function inOrder(questions: Iterable<Question>): Question[] {
  const distinct = new Map(Array.from(questions, (each) => [questionKey(each.topic, each.subject), each]));
  return sortBy(distinct, ([key]) => key).map(([, question]) => question);
}

function aboutWhatExists(rules: Account | undefined, snapshot: Snapshot): Question[] {
  const all = inOrder(rules ? aboutRules(rules, snapshot) : aboutEverything(snapshot));
  return all.filter(({ subject }) => snapshot.exists(subject) && isWritable(subject));
}

/** Must stay as it is, since files without labels are matched to these by position. */
export function releasedFurtherQuestions(rules: Account | undefined, snapshot: Snapshot): Question[] {
  return aboutWhatExists(rules, snapshot).filter(({ topic, subject }) => !snapshot.coverage.asked(topic, subject));
}

/** A role that some wider result only seems to speak for is asked all the same. */
function isAnswered({ topic, subject }: Question, { coverage }: Snapshot): boolean {
  return isGrantTopic(topic) ? coverage.hasWhole(topic, subject) : coverage.covers(topic, subject);
}

/**
 * What to ask for the rest of an answer. If SHOW TABLES IN DATABASE D filled its page or failed, that is the tables of each
 * schema of D; if one of those filled its page, the next page.
 */
function* stillToAsk(question: Question, snapshot: Snapshot): Generator<Question> {
  const { coverage } = snapshot;
  const { topic, subject } = question;
  if (isAnswered(question, snapshot)) return;
  const failures = coverage.failuresOf(question).length;
  const isBegun = coverage.asked(topic, subject);
  const parts = canBeSplit(question) ? (coverage.partsOf(subject) ?? []).filter(isWritable) : [];
  const wasTried = (part: Ref): boolean =>
    coverage.asked(topic, part) || coverage.failuresOf({ topic, subject: part }).length > 0;
  if (parts.length > 0 && (wasTried(subject) || parts.some(wasTried))) {
    for (const part of parts) yield* stillToAsk({ topic, subject: part }, snapshot);
    return;
  }
  if (failures >= MOST_TRIES) return;
  if (!isBegun) yield question;
  const next = isBegun && isPaged(topic) && !canBeSplit(question) ? coverage.nextPage(question) : undefined;
  if (next) yield next;
}

/** What is still to be asked, given what the snapshot shows to exist. */
export function furtherQuestions(rules: Account | undefined, snapshot: Snapshot): Question[] {
  // An export that was complete for the first release stays so.
  const besides = snapshot.hasLabels
    ? [...openingQuestions(rules), ...aboutOutsiders(snapshot)]
    : releasedOpeningQuestions(rules).filter(({ topic, subject }) => snapshot.coverage.asked(topic, subject));
  const wanted = [...aboutWhatExists(rules, snapshot), ...besides];
  return inOrder(wanted.flatMap((question) => [...stillToAsk(question, snapshot)]));
}
