// Which questions a snapshot answers in full. Only there does the lack of a row mean anything.

import { append, remember } from '../../model/collections.js';
import type { Ref } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { isGrantTopic, type ListTopic, type Topic } from './layouts.js';
import { containerType, type Question, questionKey } from './question.js';

/** One result of a list. */
interface Page {
  readonly from: string | undefined;
  /** In the result's order, when it has as many as SHOW gives and so may go on. */
  readonly namesIfFull: readonly string[] | undefined;
}

interface Failure {
  readonly question: Question;
  readonly reason: string;
}

/** The list of what a container holds next: an account's databases, a database's schemas. */
function listOfParts(container: Ref): ListTopic {
  return container === ACCOUNT ? 'DATABASE' : 'SCHEMA';
}

/** Whether the list can be asked for in narrower pieces, as the tables of a database can for each schema. */
export function canBeSplit({ topic, subject }: Question): boolean {
  const container = containerType(topic);
  return container !== undefined && (subject === ACCOUNT || (subject.type === 'DATABASE' && container === 'SCHEMA'));
}

export class Coverage {
  readonly #whole = new Set<string>();
  /** Those among the whole that no label or script vouches for, and that the rows leave in doubt. */
  readonly #guessed = new Set<string>();
  /** Those with a row that could not be read. With ACCOUNT, nothing tells whom the row was about. */
  readonly #doubted = new Set<string>();
  readonly #partial = new Set<string>();
  readonly #pages = new Map<string, Page[]>();
  readonly #failures = new Map<string, Failure[]>();
  readonly #wholeInParts = new Map<string, boolean>();

  /** `partsOf` gives the account's own databases, or a database's own schemas. An import's are not known to be all. */
  constructor(readonly partsOf: (container: Ref) => readonly Ref[] | undefined) {}

  /** Records that the rows about `subject`, or with ACCOUNT about everything, are all here. */
  answer(topic: Topic, subject: Ref): void {
    this.#whole.add(questionKey(topic, subject));
    this.#guessed.delete(questionKey(topic, subject));
    this.#wholeInParts.clear();
  }

  guess(topic: Topic, subject: Ref): void {
    if (this.hasWhole(topic, subject)) return;
    this.answer(topic, subject);
    this.#guessed.add(questionKey(topic, subject));
  }

  doubt(topic: Topic, subject: Ref): void {
    this.#doubted.add(questionKey(topic, subject));
  }

  answerInPart(topic: Topic, subject: Ref): void {
    this.#partial.add(questionKey(topic, subject));
    this.#wholeInParts.clear();
  }

  addPage(question: Question, namesIfFull: readonly string[] | undefined): void {
    const { topic, subject, from } = question;
    append(this.#pages, questionKey(topic, subject), { from, namesIfFull });
    const last = this.#lastPage(question);
    // FROM compares names alone, so the pages of a list that spans containers do not join up.
    const joinsUp = last?.from === undefined || !canBeSplit(question);
    if (last && !last.namesIfFull && joinsUp) this.answer(topic, subject);
    else this.answerInPart(topic, subject);
  }

  fail(question: Question, reason: string): void {
    append(this.#failures, questionKey(question.topic, question.subject), { question, reason });
  }

  /** The furthest page with no gap before it. A page leaves none if it starts at a name that the one before it has. */
  #lastPage({ topic, subject }: Question): Page | undefined {
    const unused = new Set(this.#pages.get(questionKey(topic, subject)));
    function take(follows: (page: Page) => boolean): Page | undefined {
      const candidates = [...unused].filter(follows);
      for (const page of candidates) unused.delete(page);
      return candidates.find(({ namesIfFull }) => !namesIfFull) ?? candidates.at(-1);
    }
    let page = take(({ from }) => from === undefined);
    while (page?.namesIfFull) {
      const names = page.namesIfFull;
      const next = take(({ from }) => from !== undefined && names.includes(from));
      if (!next) break;
      page = next;
    }
    return page;
  }

  /** The page to ask for next. Undefined when asking again would give the same. */
  nextPage(question: Question): Question | undefined {
    if (!this.#pages.has(questionKey(question.topic, question.subject))) return undefined;
    const last = this.#lastPage(question);
    if (!last) return question;
    const from = last.namesIfFull?.at(-1);
    return from === undefined || from === last.from ? undefined : { ...question, from };
  }

  failuresOf({ topic, subject }: Question): readonly Failure[] {
    return this.#failures.get(questionKey(topic, subject)) ?? [];
  }

  /** The last failure of each question that nothing else has answered. */
  unmendedFailures(): Failure[] {
    const latest = [...this.#failures.values()].flatMap((failures) => failures.slice(-1));
    return latest.filter(({ question }) => !this.covers(question.topic, question.subject));
  }

  /** Whether that very question was answered. */
  hasWhole(topic: Topic, subject: Ref): boolean {
    return this.#whole.has(questionKey(topic, subject));
  }

  /** The same, in whole or in part. */
  asked(topic: Topic, subject: Ref): boolean {
    return this.hasWhole(topic, subject) || this.#partial.has(questionKey(topic, subject));
  }

  /** Answered itself, or for each of its parts: the tables of every schema are those of the database. */
  #isWhole(topic: Topic, subject: Ref): boolean {
    if (this.hasWhole(topic, subject)) return true;
    if (!canBeSplit({ topic, subject })) return false;
    return remember(this.#wholeInParts, questionKey(topic, subject), () => {
      const parts = this.covers(listOfParts(subject), subject) ? this.partsOf(subject) : undefined;
      return parts?.every((part) => this.#isWhole(topic, part)) ?? false;
    });
  }

  #isInWiderAnswer(topic: Topic, subject: Ref): boolean {
    if (subject === ACCOUNT || this.#partial.has(questionKey(topic, subject))) return false;
    // What is held on a database says nothing of what its roles hold.
    const wider = (isGrantTopic(topic) ? undefined : subject.parent) ?? ACCOUNT;
    return this.hasWhole(topic, wider) || this.#isInWiderAnswer(topic, wider);
  }

  /** Whether the lack of a row about `subject` means anything. */
  covers(topic: Topic, subject: Ref = ACCOUNT): boolean {
    return this.hasWhole(topic, subject) || this.#isInWiderAnswer(topic, subject) || this.#isWhole(topic, subject);
  }

  /** The same for grants, without guesses and doubts. A wrong guess costs drift an idle GRANT, but would cost an import a grant. */
  isSureOf(topic: Topic, subject: Ref = ACCOUNT): boolean {
    if ([subject, ACCOUNT].some((about) => this.#doubted.has(questionKey(topic, about)))) return false;
    const isSure = (about: Ref): boolean =>
      this.hasWhole(topic, about) && !this.#guessed.has(questionKey(topic, about));
    return isSure(subject) || isSure(ACCOUNT);
  }
}
