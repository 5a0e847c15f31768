import type { Account } from '../../model/account.js';
import { append, remember } from '../../model/collections.js';
import type { Findings, Position } from '../../model/diagnostic.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import { readGrantRow } from './grant-rows.js';
import { isGrantTopic, type Row, type Topic } from './layouts.js';
import { readListRow } from './list-rows.js';
import { furtherQuestions, openingQuestions, type Question } from './questions.js';
import type { Listed, Snapshot } from './snapshot.js';

/** SHOW may stop here without saying so. */
const ROW_CAP = 10_000;

/** One statement's result. An empty one in JSON has no columns, and so no topic. */
interface Result {
  readonly topic: Topic | undefined;
  readonly at: Position;
  readonly isView: boolean;
  rows: number;
  /** Whom or where its rows are about. */
  readonly subjects: Map<string, Ref>;
  readonly grantees: Map<string, Ref>;
  /** What its grants are on. */
  readonly places: Map<string, Ref>;
  readonly databaseRoles: Listed[];
}

/** A script that `snapshot-sql` may have printed. Its further questions depend on the answers before them. */
interface Script {
  readonly rules: Account | undefined;
  readonly questions: Question[];
  readonly opening: number;
}

function fits({ topic, subjects, places }: Result, question: Question | undefined): boolean {
  if (!question || topic === undefined) return question !== undefined;
  return (
    topic === question.topic &&
    (!isGrantTopic(topic) || subjects.has(question.subject.key) || places.has(question.subject.key))
  );
}

/** Takes one file's rows into the snapshot, and works out which questions they answer. */
export class Results {
  readonly #all: Result[] = [];
  #scripts: Script[];
  #open: Result | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    rules: Account | undefined,
    private readonly findings: Findings,
  ) {
    this.#scripts = [...new Set([rules, undefined])].flatMap((each) => {
      const opening = openingQuestions(each);
      return [
        { rules: each, questions: opening, opening: opening.length },
        { rules: each, questions: snapshot.tally.results > 0 ? furtherQuestions(each, snapshot) : [], opening: 0 },
      ];
    });
  }

  begin(topic: Topic | undefined, at: Position, isView = false): void {
    this.end();
    for (const { rules, questions, opening } of this.#scripts)
      if (opening > 0 && opening === this.#all.length)
        for (const question of furtherQuestions(rules, this.snapshot)) questions.push(question);
    this.#open = {
      topic,
      at,
      isView,
      rows: 0,
      subjects: new Map(),
      grantees: new Map(),
      places: new Map(),
      databaseRoles: [],
    };
    if (isView && topic === 'privileges') this.snapshot.viewTypes ??= new Set();
  }

  add(row: Row): void {
    const { snapshot } = this;
    const result = this.#open;
    if (!result?.topic) return;
    result.rows++;
    const created = row.get('created_on') ?? '';
    if (created > snapshot.latest && /^\d{4}-\d\d-\d\d/.test(created)) snapshot.latest = created;
    if (isGrantTopic(result.topic)) {
      const grantRow = readGrantRow(
        result.topic,
        row,
        snapshot,
        this.#scripts[0]?.questions[this.#all.length]?.subject,
      );
      if (!grantRow) return;
      snapshot.addGrantRow(grantRow);
      const subject = result.topic === 'holders' ? grantRow.target.ref : grantRow.grantee;
      result.subjects.set(subject.key, subject);
      result.grantees.set(grantRow.grantee.key, grantRow.grantee);
      if (result.places.size < 2) result.places.set(grantRow.target.ref.key, grantRow.target.ref);
      if (result.isView) snapshot.viewTypes?.add(grantRow.target.type);
      return;
    }
    const listed = readListRow(result.topic, row, snapshot.names);
    if (!listed) return;
    if (result.topic === 'DATABASE ROLE') result.databaseRoles.push(listed);
    else snapshot.addListed(listed);
    const container = listed.ref.parent ?? ACCOUNT;
    result.subjects.set(container.key, container);
  }

  end(): void {
    const result = this.#open;
    if (!result) return;
    this.#scripts = this.#scripts.filter(({ questions }) => fits(result, questions[this.#all.length]));
    this.#all.push(result);
    this.#open = undefined;
    // One object's grants say nothing of what else its grantees hold.
    const onOneObject =
      result.topic !== 'holders' && result.places.size === 1 && result.grantees.size > 1 && !result.isView;
    if (result.topic) this.#answer(result, result.topic, (onOneObject ? result.places : result.subjects).values());
  }

  #answer({ rows, isView, at }: Result, topic: Topic, subjects: Iterable<Ref>): void {
    const capped = rows === ROW_CAP && !isView;
    for (const subject of subjects)
      if (topic !== 'DATABASE ROLE' || subject !== ACCOUNT) this.snapshot.answer(topic, subject, capped);
    if (capped)
      this.findings.add(
        'capped-result',
        at,
        'this result has exactly 10,000 rows, where SHOW may stop, so what it lacks is not taken for missing',
        'Export it in parts, or use the ACCOUNT_USAGE views.',
      );
  }

  #asAnswers(questions: readonly Question[]): void {
    const { snapshot } = this;
    snapshot.tally.fromScript = true;
    for (const [index, { topic, subject }] of questions.entries()) {
      const result = this.#all[index];
      if (!result) continue;
      this.#answer(result, topic, [subject]);
      for (const role of result.databaseRoles)
        snapshot.addListed({ ...role, ref: snapshot.names.ref(topic, [...subject.path, lastPart(role.ref)]) });
    }
  }

  /** Results of unknown statements. One about many roles and many objects is taken to be the whole account's. */
  #byColumns(): void {
    const { snapshot } = this;
    for (const { topic, subjects, grantees, places, rows, isView, databaseRoles } of this.#all) {
      if (rows === 0 && !isView && (!topic || isGrantTopic(topic))) snapshot.tally.empty++;
      if (!topic || (rows === ROW_CAP && !isView)) continue;
      snapshot.tally.topics.add(topic);
      for (const role of databaseRoles) append(snapshot.unplacedRoles, lastPart(role.ref), role);
      const [only] = grantees.size === 1 ? grantees.values() : [];
      if (topic === 'DATABASE ROLE') snapshot.tally.databaseRoleLists++;
      // An older SHOW GRANTS TO USER has the columns of SHOW GRANTS OF ROLE.
      else if (topic === 'holders' && only?.type === 'USER' && subjects.size > 1)
        snapshot.answer('roles of a user', only);
      else if (isGrantTopic(topic) ? isView || (subjects.size > 1 && places.size > 1) : rows === 0)
        snapshot.answer(topic, ACCOUNT);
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

  /** Gives how many results the file had. */
  finish(): number {
    this.end();
    const script = this.#scripts.find(({ questions }) => questions.length === this.#all.length);
    if (script) this.#asAnswers(script.questions);
    else this.#byColumns();
    this.snapshot.tally.results += this.#all.length;
    this.#warnOfOverlap();
    return this.#all.length;
  }
}
