// One SHOW statement, as data and as text. The text also labels the statement's result, so it has to read back.

import { kindOfType } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { type CompositeKey, compositeKey } from '../../model/collections.js';
import { isRole, type Ref } from '../../model/ref.js';
import { literal, parseLiteral } from '../../snowflake/literals.js';
import { ACCOUNT, foldPath, makeRef } from '../../snowflake/names.js';
import { plural } from '../../snowflake/privileges.js';
import { isGrantTopic, listTopics, type Topic } from './layouts.js';

/** The most rows that SHOW gives. A list with more fails, unless it has a LIMIT. */
export const PAGE_SIZE = 10_000;

/** The column that holds a label. */
export const LABEL_COLUMN = 'sfenv_asks';

/** The columns of the single block's result. */
export const CHUNK_COLUMNS = {
  label: LABEL_COLUMN,
  error: 'sfenv_error',
  rows: 'sfenv_rows',
  /** From 1 to `parts`, so that a download which lost rows is noticed. */
  part: 'sfenv_part',
  parts: 'sfenv_parts',
} as const;

export interface Question {
  readonly topic: Topic;
  /** The role or the container that it is about. */
  readonly subject: Ref;
  /** For a later page of a list: the name to go on from. */
  readonly from?: string;
}

export function questionKey(topic: Topic, subject: Ref): CompositeKey<'subject, topic'> {
  return compositeKey(subject.key, topic);
}

/** What directly holds the objects of a list. Undefined for the account. */
export function containerType(topic: Topic): 'DATABASE' | 'SCHEMA' | undefined {
  const kind = kindOfType(topic);
  if (kind) return KINDS[kind].within;
  return isGrantTopic(topic) ? undefined : 'SCHEMA';
}

/** Whether the list takes LIMIT and FROM. */
export function isPaged(topic: Topic): boolean {
  const kind = kindOfType(topic);
  return kind ? KINDS[kind].shown?.list?.pages === true : !isGrantTopic(topic);
}

/** Without the clause that pages it. */
export function showAll({ topic, subject }: Question): string {
  if (topic === 'privileges' || topic === 'roles of a user') return `SHOW GRANTS TO ${subject.key}`;
  if (topic === 'holders') return `SHOW GRANTS OF ${subject.key}`;
  if (topic === 'future grants') return `SHOW FUTURE GRANTS ${isRole(subject) ? 'TO' : 'IN'} ${subject.key}`;
  const kind = kindOfType(topic);
  const statement = kind && KINDS[kind].shown?.list?.statement;
  if (statement) return statement;
  // Without IN ACCOUNT, SHOW would list those of the session's own database alone.
  return `SHOW ${plural(topic)}${containerType(topic) ? ` IN ${subject.key}` : ''}`;
}

export function showSql(question: Question): string {
  if (!isPaged(question.topic)) return showAll(question);
  const from = question.from === undefined ? '' : ` FROM ${literal(question.from)}`;
  return `${showAll(question)} LIMIT ${PAGE_SIZE}${from}`;
}

const PART = String.raw`(?:"(?:[^"]|"")+"|[A-Z_][\w$]*)`;
const SUBJECT = String.raw`(?<type>DATABASE ROLE|DATABASE|SCHEMA|ROLE|USER|SHARE|APPLICATION) (?<name>${PART}(?:\.${PART})?)`;
const ABOUT_GRANTS = new RegExp(`^SHOW (?<verb>GRANTS TO|GRANTS OF|FUTURE GRANTS TO|FUTURE GRANTS IN) ${SUBJECT}$`);
const ABOUT_OBJECTS = new RegExp(
  `^SHOW (?<list>[A-Z ]+?)(?: IN (?:ACCOUNT|${SUBJECT}))?(?: LIMIT ${PAGE_SIZE}(?: FROM (?<from>'[^]*'))?)?$`,
);

function subjectOf({ type, name }: Partial<Record<string, string>>): Ref {
  return type && name ? makeRef(type, foldPath(name)) : ACCOUNT;
}

function grantTopicOf(verb: string, subject: Ref): Topic {
  if (verb.startsWith('FUTURE')) return 'future grants';
  if (verb.endsWith('OF')) return 'holders';
  return subject.type === 'USER' ? 'roles of a user' : 'privileges';
}

/** The reverse of `showSql`. Undefined for any other text, such as a later release may write. */
export function parseQuestion(sql: string): Question | undefined {
  const grants = ABOUT_GRANTS.exec(sql)?.groups;
  if (grants) return { topic: grantTopicOf(grants.verb ?? '', subjectOf(grants)), subject: subjectOf(grants) };
  const objects = ABOUT_OBJECTS.exec(sql)?.groups;
  const topic = listTopics().find(
    (each) => plural(each) === objects?.list || showAll({ topic: each, subject: ACCOUNT }) === sql,
  );
  if (!objects || !topic) return undefined;
  const from = objects.from === undefined ? undefined : parseLiteral(objects.from);
  if (objects.from !== undefined && from === undefined) return undefined;
  return { topic, subject: subjectOf(objects), from };
}
