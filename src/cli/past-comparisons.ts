import { accessChanges } from '../access/changes.js';
import { Holdings } from '../access/holdings.js';
import type { Account } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import type { HISTORY_FORMATS, HistoryEntry } from '../output/history.js';
import { toHistoryEntry } from '../output/history.js';
import { inNewNames } from '../plan/index.js';
import type { Commit } from '../source/git-history.js';
import type { Flags } from './flags.js';
import { PastQuestion } from './past-question.js';

/** A rename shows as one object gone and another come. Only then is it worth asking the planner. */
function mayRename(older: Account, newer: Account): boolean {
  const hasOwn = (one: Account, other: Account): boolean =>
    [...one.objects.values()].some(({ ref, origin }) => origin !== undefined && !other.objects.has(ref.key));
  return hasOwn(older, newer) && hasOwn(newer, older);
}

function sqlOf({ scripts }: Account): string {
  return JSON.stringify([...scripts.values()].flatMap(({ up }) => up.map(({ sql }) => sql)).sort());
}

/** Compares each version of the rules with the one before it, from the newest back. */
export class Comparisons {
  /** Newest first. */
  readonly entries: HistoryEntry[][] = [];
  /** The newest version that is still to be compared, and the commit that made it, once that is known. */
  #newer: { holdings: Holdings; madeBy?: Commit } | undefined;

  constructor(
    private readonly flags: Flags,
    private readonly format: keyof typeof HISTORY_FORMATS,
    private readonly findings: Findings,
    /** From an earlier pass, which has learnt the names. */
    public question: PastQuestion | undefined,
  ) {}

  /** For the commit that led to the version last seen. One that did not compile leaves its changes to the next that does. */
  madeBy(commit: Commit): void {
    if (this.#newer) this.#newer.madeBy ??= commit;
  }

  see(account: Account): void {
    const older = new Holdings(account);
    const { holdings, madeBy } = this.#newer ?? {};
    this.#newer = { holdings: older };
    if (this.question) this.question.learnFrom(account);
    else this.question = new PastQuestion(this.flags, account);
    if (holdings && madeBy) this.#compare(older, holdings, madeBy, this.question);
  }

  #compare(older: Holdings, newer: Holdings, { id, date, author, subject }: Commit, question: PastQuestion): void {
    const renames = mayRename(older.account, newer.account) ? inNewNames(older.account, newer.account) : undefined;
    if (renames) question.learnRenames(older.account, renames.renamed);
    if (sqlOf(older.account) !== sqlOf(newer.account)) {
      const message = `commit ${id.slice(0, 10)} changes sql entries, which may do more to access than is listed`;
      this.findings.add('unchecked', undefined, message, 'Of an entry, only plain GRANT statements are counted.');
    }
    if (question.isIdle) return;
    const start = renames?.renamed.size ? new Holdings(renames.before) : older;
    const only = question.filterFor([start, newer]);
    const { holders } = accessChanges(question.narrowed(start, newer), question.narrowed(newer, start), {
      about: question.holders,
      only,
    });
    const commit = { commit: id, date, author, subject };
    this.entries.push(holders.map((change) => toHistoryEntry(commit, change, this.format)));
  }
}
