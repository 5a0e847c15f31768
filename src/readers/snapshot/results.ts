// Takes one file's rows into the snapshot, and works out which questions they answer: by their labels, else by their
// position in a script of the first release, else by what the rows themselves name.

import type { Account } from '../../model/account.js';
import { append, remember } from '../../model/collections.js';
import type { Findings, Position } from '../../model/diagnostic.js';
import { lastPart } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import { type Columns, isGrantTopic, type Row } from './layouts.js';
import { isPaged, type Question } from './question.js';
import { ReleasedRounds } from './released-rounds.js';
import { Result } from './result.js';
import type { Snapshot } from './snapshot.js';

export class Results {
  readonly #all: Result[] = [];
  readonly #rounds: ReleasedRounds;
  #open: Result | undefined;
  /** The label whose result is still to come. */
  #pending: Question | undefined;
  #labels = 0;

  constructor(
    private readonly snapshot: Snapshot,
    rules: Account | undefined,
    private readonly findings: Findings,
  ) {
    this.#rounds = new ReleasedRounds(rules, snapshot);
  }

  /** Says which statement the next result answers. Undefined for one that this release does not know. */
  label(question: Question | undefined): void {
    this.end();
    this.fail('it has no result');
    this.#pending = question;
    this.#labels++;
    this.snapshot.hasLabels = true;
    this.snapshot.tally.fromScript = true;
  }

  get hasLabels(): boolean {
    return this.#labels > 0;
  }

  /** The statement of the last label gave no result. */
  fail(reason: string): void {
    if (this.#pending) this.snapshot.coverage.fail(this.#pending, reason);
    this.#pending = undefined;
  }

  /** An empty result in JSON has no columns. */
  begin(columns: Columns | undefined, at: Position): void {
    this.end();
    const expected = this.hasLabels ? this.#pending : this.#rounds.expectedAt(this.#all.length);
    this.#open = new Result(this.snapshot, columns, at, expected);
  }

  add(row: Row): void {
    this.#open?.add(row);
  }

  end(): void {
    const result = this.#open;
    if (!result) return;
    this.#open = undefined;
    result.finish();
    this.#rounds.keepWhere(this.#all.length, (question) => result.fits(question));
    this.#all.push(result);
    if (this.#pending && result.fits(this.#pending)) {
      this.#takeAsAnswer(result, this.#pending);
      this.#pending = undefined;
      return;
    }
    this.fail('the result after its label is about something else');
    this.#answerWhatRowsName(result);
  }

  #takeAsAnswer(result: Result, question: Question): void {
    const { coverage, names } = this.snapshot;
    const { topic, subject } = question;
    result.question = question;
    // A row of SHOW DATABASE ROLES does not name its database.
    for (const role of result.databaseRoles)
      this.snapshot.addListed({ ...role, ref: names.ref(topic, [...subject.path, lastPart(role.ref)]) });
    if (result.hasGaps) coverage.answerInPart(topic, subject);
    else if (isPaged(topic)) coverage.addPage(question, result.isFull ? result.names : undefined);
    else if (result.isFull) coverage.answerInPart(topic, subject);
    else coverage.answer(topic, subject);
  }

  #answerWhatRowsName(result: Result): void {
    const { coverage } = this.snapshot;
    const { topic } = result;
    if (!topic || topic === 'DATABASE ROLE') return;
    for (const subject of result.spokenFor()) {
      if (result.isFull || result.hasGaps) coverage.answerInPart(topic, subject);
      else if (result.isAmbiguous) coverage.guess(topic, subject);
      else coverage.answer(topic, subject);
    }
  }

  /** For the result of an unknown statement: what it says beyond the roles and containers that its rows name. */
  #answerWhatShapeImplies(result: Result): void {
    const { coverage, tally, unplacedRoles } = this.snapshot;
    const { topic, rows, isView, subjects, places } = result;
    if (rows === 0 && !isView && !this.hasLabels && (!topic || isGrantTopic(topic))) tally.empty++;
    if (!topic || result.isFull) return;
    tally.topics.add(topic);
    for (const role of result.databaseRoles) append(unplacedRoles, lastPart(role.ref), role);
    const user = result.onlyUser;
    if (topic === 'DATABASE ROLE') tally.databaseRoleLists++;
    // An older SHOW GRANTS TO USER has the columns of SHOW GRANTS OF ROLE.
    else if (topic === 'holders' && user && subjects.size > 1) coverage.answer('roles of a user', user);
    else if (isView && result.isAmbiguous) coverage.guess(topic, ACCOUNT);
    else if (isGrantTopic(topic) ? isView : rows === 0) coverage.answer(topic, ACCOUNT);
    else if (isGrantTopic(topic) && subjects.size > 1 && places.size > 1) coverage.guess(topic, ACCOUNT);
  }

  /** A full page of a labelled list is no fault, since the next one can be asked for. */
  #warnOfCaps(): void {
    for (const { isFull, question, at } of this.#all) {
      if (!isFull || (this.hasLabels && question && !isGrantTopic(question.topic))) continue;
      this.findings.add(
        'capped-result',
        at,
        'this result has exactly 10,000 rows, where SHOW may stop, so what it lacks is not taken for missing',
        'Export what "sfenv snapshot-sql" asks for, which pages its lists, or use the ACCOUNT_USAGE views.',
      );
    }
  }

  #warnOfOverlap(): void {
    const { sources } = this.snapshot;
    let warned = false;
    for (const { topic, grantees, at } of this.#all) {
      for (const { key, name } of topic === 'privileges' ? grantees.values() : []) {
        const earlier = remember(sources, key, () => at.file.name);
        if (warned || earlier === at.file.name || SYSTEM_ROLES.has(key)) continue;
        const message = `${earlier} has privileges of ${name} too, and a grant in either file counts as held`;
        this.findings.add('overlapping-results', at, message, 'Leave out the older export, which would hide a revoke.');
        warned = true;
      }
    }
  }

  /** Gives how many results and labels the file had. */
  finish(): number {
    this.end();
    this.fail('it has no result');
    const script = this.hasLabels || this.#all.length === 0 ? undefined : this.#rounds.ofLength(this.#all.length);
    if (script) this.snapshot.tally.fromScript = true;
    for (const [index, result] of this.#all.entries()) {
      const question = script?.[index];
      if (question) this.#takeAsAnswer(result, question);
      else if (!result.question) this.#answerWhatShapeImplies(result);
    }
    this.snapshot.tally.results += this.#all.length;
    this.#warnOfCaps();
    this.#warnOfOverlap();
    return this.#all.length + this.#labels;
  }
}
