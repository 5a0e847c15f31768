import type { Position } from '../../model/diagnostic.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { ACCOUNT, splitName, unquoted } from '../../snowflake/names.js';
import { readGrantRow } from './grant-rows.js';
import {
  type Columns,
  type GrantTopic,
  isGrantTopic,
  isView,
  type ListTopic,
  needed,
  needsLabel,
  type Row,
  type Topic,
  topicOf,
  UnreadableRow,
} from './layouts.js';
import { readAccountRow, readListRow } from './list-rows.js';
import { PAGE_SIZE, type Question } from './question.js';
import type { Listed, Snapshot } from './snapshot.js';

function topicOfAnswer(columns: Columns, asked: Topic | undefined): Topic | undefined {
  if (!asked || !needsLabel(asked)) return topicOf(columns);
  const isSuchAList =
    asked === ACCOUNT.type
      ? columns.has('key') && columns.has('level')
      : columns.has('name') && !columns.has('privilege');
  return isSuchAList ? asked : topicOf(columns);
}

/** One statement's result. It puts its rows into the snapshot, and keeps what tells which question they answer. */
export class Result {
  /** Undefined without columns, and for columns that no known result has. */
  readonly topic: Topic | undefined;
  readonly isView: boolean;
  /** Set once a label or a script says what was asked. */
  question: Question | undefined;
  rows = 0;
  /** A list with a row that could not be read, which may be that of any object. */
  hasGaps = false;
  /** Whom or where its rows are about, by key. */
  readonly subjects = new Map<string, Ref>();
  readonly grantees = new Map<string, Ref>();
  /** The first two things that its grants are on. */
  readonly places = new Map<string, Ref>();
  /** Of a list, in its order. */
  readonly names: string[] = [];
  readonly databaseRoles: Listed[] = [];
  /** It has a column that only SHOW GRANTS ON has, besides the views. */
  readonly #isOnObjects: boolean;

  /** Whom the statement was probably about. */
  private readonly expected: Ref | undefined;
  /** Of SHOW PARAMETERS: by name, the value that the account sets, or an empty text. */
  readonly #parameters = new Map<string, string>();

  constructor(
    private readonly snapshot: Snapshot,
    columns: Columns | undefined,
    readonly at: Position,
    likelyQuestion: Question | undefined,
  ) {
    this.expected = likelyQuestion?.subject;
    this.topic = columns && topicOfAnswer(columns, likelyQuestion?.topic);
    this.isView = columns !== undefined && isView(columns);
    this.#isOnObjects = !this.isView && columns?.has('granted_by_role_type') === true;
    if (this.isView && this.topic === 'privileges') snapshot.viewTypes ??= new Set();
  }

  add(row: Row): void {
    const { snapshot, topic } = this;
    this.rows++;
    const created = row.get('created_on') ?? '';
    if (created > snapshot.latest && /^\d{4}-\d\d-\d\d/.test(created)) snapshot.latest = created;
    try {
      if (!topic) throw new UnreadableRow('with columns that no known result has');
      if (isGrantTopic(topic)) this.#addGrant(topic, row);
      else if (topic === ACCOUNT.type) this.#addParameter(row);
      else this.#addObject(topic, row);
    } catch (error) {
      if (!(error instanceof UnreadableRow)) throw error;
      const about = row.get('grantee_name') || this.expected?.name || '';
      snapshot.setAside.push({ at: { file: row.file, offset: row.offset }, reason: error.message, about });
      this.hasGaps ||= !topic || !isGrantTopic(topic);
      if (topic && isGrantTopic(topic)) snapshot.coverage.doubt(topic, this.#subjectOf(topic, row));
    }
  }

  /** Whom a row that cannot be read is about, or ACCOUNT if it may be any role. */
  #subjectOf(topic: GrantTopic, row: Row): Ref {
    const { expected } = this;
    const name = row.get(topic === 'holders' ? 'role' : 'grantee_name');
    const isAboutExpected =
      expected !== undefined && (!name || unquoted(splitName(name).at(-1) ?? '') === lastPart(expected));
    if (isAboutExpected) return expected;
    const isToAccountRole = topic !== 'holders' && (row.get('granted_to') ?? row.get('grant_to')) === 'ROLE';
    return name && isToAccountRole ? this.snapshot.names.target('ROLE', name).ref : ACCOUNT;
  }

  #addGrant(topic: GrantTopic, row: Row): void {
    const grantRow = readGrantRow(topic, row, this.snapshot, this.expected);
    if (!grantRow) return;
    const { target, grantee } = grantRow;
    this.snapshot.addGrantRow(grantRow);
    const subject = topic === 'holders' ? target.ref : grantee;
    this.subjects.set(subject.key, subject);
    this.grantees.set(grantee.key, grantee);
    if (this.places.size < 2) this.places.set(target.ref.key, target.ref);
    if (this.isView) this.snapshot.viewTypes?.add(target.type);
  }

  #addParameter(row: Row): void {
    const isSet = row.get('level')?.toUpperCase() === ACCOUNT.type;
    this.#parameters.set(needed(row, 'key').toLowerCase(), isSet ? (row.get('value') ?? '') : '');
  }

  /** The parameters together are the account's one row. */
  finish(): void {
    if (this.#parameters.size > 0)
      this.snapshot.addListed(readAccountRow({ ...this.at, get: (name) => this.#parameters.get(name) }));
  }

  #addObject(topic: ListTopic, row: Row): void {
    const listed = readListRow(topic, row, this.snapshot.names);
    if (!listed) return;
    if (topic === 'DATABASE ROLE') this.databaseRoles.push(listed);
    else this.snapshot.addListed(listed);
    this.names.push(lastPart(listed.ref));
    const container = listed.ref.parent ?? ACCOUNT;
    this.subjects.set(container.key, container);
  }

  /** It has as many rows as SHOW gives, so there may be more. */
  get isFull(): boolean {
    return this.rows === PAGE_SIZE && !this.isView;
  }

  get onlyUser(): Ref | undefined {
    const [only, other] = this.grantees.values();
    return !other && only?.type === 'USER' ? only : undefined;
  }

  /** Whether it may be less than it seems: one row of a role on one table may be all about the role, or the table. */
  get isAmbiguous(): boolean {
    if (!this.topic || !isGrantTopic(this.topic)) return false;
    // The view of privileges leaves out some types of object.
    if (this.isView) return this.topic === 'privileges';
    if (this.topic === 'holders') return this.onlyUser !== undefined;
    return this.#isOnObjects || this.places.size === 1;
  }

  /** Whom or what it has all the rows about, going by the rows alone. One object's grants say nothing of what else its grantees hold. */
  spokenFor(): Iterable<Ref> {
    const isAboutGrantees = this.topic === 'holders' || this.isView || (this.grantees.size === 1 && !this.#isOnObjects);
    return (this.places.size === 1 && !isAboutGrantees ? this.places : this.subjects).values();
  }

  fits({ topic, subject }: Question): boolean {
    if (this.topic === undefined) return true;
    const isOlderLayout = topic === 'roles of a user' && (this.topic === 'holders' || this.topic === 'privileges');
    if (isOlderLayout) return this.onlyUser?.key === subject.key;
    if (this.topic !== topic) return false;
    const namesSubject = this.subjects.has(subject.key) || this.places.has(subject.key);
    return !isGrantTopic(topic) || namesSubject || this.subjects.size === 0;
  }
}
