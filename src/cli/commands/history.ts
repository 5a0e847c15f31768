import { accessChanges } from '../../access/changes.js';
import { Holdings } from '../../access/holdings.js';
import { type Compiled, compile, required } from '../../compile.js';
import type { Account } from '../../model/account.js';
import { count } from '../../model/collections.js';
import { blocksOldSide, Findings, placeOf } from '../../model/diagnostic.js';
import type { HistoryEntry } from '../../output/history.js';
import { HISTORY_FORMATS, toHistoryEntry } from '../../output/history.js';
import { inNewNames } from '../../plan/index.js';
import type { Commit } from '../../source/git-history.js';
import { Past } from '../../source/git-history.js';
import type { Input } from '../../source/input.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, refuse, reportFindings, say, UsageError } from '../io.js';
import { PastQuestion } from '../past-question.js';
import { compileOptions, inputFor } from '../versions.js';
import { writeResult } from '../write.js';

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
class Walk {
  /** Newest first. */
  readonly entries: HistoryEntry[][] = [];
  /** The newest version that is still to be compared, and the commit that made it, once that is known. */
  #newer: { holdings: Holdings; madeBy?: Commit } | undefined;
  question: PastQuestion | undefined;

  constructor(
    private readonly flags: Flags,
    private readonly format: keyof typeof HISTORY_FORMATS,
    private readonly findings: Findings,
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
    const { holders } = accessChanges(start, newer, { about: question.holders, only });
    const commit = { commit: id, date, author, subject };
    this.entries.push(holders.map((change) => toHistoryEntry(commit, change, this.format)));
  }
}

async function tell(io: Io, flags: Flags, input: Input, past: Past): Promise<number> {
  const format = flags.choice('format', ['table', 'csv', 'json']) ?? 'table';
  const { output } = flags;
  const options = compileOptions(flags);
  const findings = new Findings();
  const walk = new Walk(flags, format, findings);
  const compileAt = (revision: string): Promise<Compiled> =>
    compile({ ...input, file: past.path, revision, workspace: past.workspace(revision) }, options);

  let version = await compileAt('HEAD');
  const isUnknown =
    version.missing !== undefined || version.findings.some(({ code }) => code === 'unknown-environment');
  if (isUnknown) return refuse(io, required(version));
  let fault = version.findings.find(blocksOldSide);
  if (!fault) walk.see(version.account);
  for (const [index, commit] of past.commits.entries()) {
    if (io.interactive) io.err(`\rsfenv: commit ${index + 1} of ${past.commits.length}`);
    const touchesRules = past.touchesRules(commit);
    await past.undo(commit);
    if (!touchesRules) continue;
    if (fault) {
      const message = `commit ${commit.id.slice(0, 10)} does not compile, and is passed over: ${fault.message}`;
      findings.add(
        'skipped-commit',
        undefined,
        message,
        `Its changes count as the next commit's that does.${fault.at ? ` See ${placeOf(fault.at)}.` : ''}`,
      );
    } else walk.madeBy(commit);
    const parent = past.commits[index + 1];
    version = await compileAt(parent?.id.slice(0, 10) ?? `${commit.id.slice(0, 10)}^`);
    fault = version.findings.find(blocksOldSide);
    if (!fault) walk.see(version.account);
  }
  if (io.interactive) io.err('\r\x1b[K');
  if (fault) {
    const message = `the version where the history starts does not compile, so the first change after it is not known: ${fault.message}`;
    findings.add('skipped-commit', undefined, message, 'Start from another revision with --since.');
  }
  if (past.isCutShort)
    findings.add(
      'skipped-commit',
      undefined,
      'this clone is shallow, so its oldest commit seems to give everything',
      'Run "git fetch --unshallow".',
    );
  walk.question?.refuseUnknownNames();
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;

  const commits = walk.entries.filter((entries) => entries.length > 0).reverse();
  await writeResult(io, output, HISTORY_FORMATS[format](commits.flat()));
  say(
    io,
    `${version.account.env}: such access changes in ${commits.length} of ${count(past.commits.length, 'commit')}`,
  );
  return EXIT.done;
}

export async function run(io: Io, flags: Flags): Promise<number> {
  if (flags.file === '-') throw new UsageError('history needs the rules as a file in git');
  const input = await inputFor(io, flags, flags.file);
  const past = await Past.of(input, flags.one('since'));
  try {
    return await tell(io, flags, input, past);
  } finally {
    past.close();
  }
}
