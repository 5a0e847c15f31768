// Results without labels, as the first release's `snapshot-sql` had them exported, are matched to its statements by position.

import type { Account } from '../../model/account.js';
import type { Question } from './question.js';
import { releasedFurtherQuestions, releasedOpeningQuestions } from './questions.js';
import type { Snapshot } from './snapshot.js';

interface Script {
  readonly questions: Question[];
  /** Gives the questions that follow from the answers to the first ones, in the same file. */
  rest?: () => Question[];
}

/** The scripts that a file may be the answer to, narrowed down result by result. */
export class ReleasedRounds {
  #scripts: Script[];

  constructor(rules: Account | undefined, snapshot: Snapshot) {
    // Each round may have been given the rules, or none.
    this.#scripts = [...new Set([rules, undefined])].flatMap((each): Script[] => {
      const opening = releasedOpeningQuestions(each);
      const further = (): Question[] => releasedFurtherQuestions(each, snapshot);
      const afterEarlierFiles = snapshot.tally.results > 0 && !snapshot.hasLabels ? further() : [];
      return [
        // The second round lists the objects again, but asks about those that the first one found.
        { questions: [...opening, ...afterEarlierFiles] },
        // Without the first round's file, its own lists have to tell which those were.
        { questions: [...opening], rest: further },
        { questions: afterEarlierFiles },
      ];
    });
  }

  /** The likeliest question of the result at `index`, once all before it are in the snapshot. */
  expectedAt(index: number): Question | undefined {
    for (const script of this.#scripts) {
      if (!script.rest || script.questions.length !== index) continue;
      for (const question of script.rest()) script.questions.push(question);
      script.rest = undefined;
    }
    return this.#scripts.find(({ questions }) => index < questions.length)?.questions[index];
  }

  keepWhere(index: number, fits: (question: Question) => boolean): void {
    this.#scripts = this.#scripts.filter(({ questions }) => {
      const question = questions[index];
      return question !== undefined && fits(question);
    });
  }

  /** The questions of the script that has this many. */
  ofLength(length: number): readonly Question[] | undefined {
    return this.#scripts.find(({ questions }) => questions.length === length)?.questions;
  }
}
