import { type Compiled, compile, required, sameEnvironmentAs } from '../../compile.js';
import { count } from '../../model/collections.js';
import { blocksOldSide, type Finding, Findings, placeOf, Refusal } from '../../model/diagnostic.js';
import { HISTORY_FORMATS } from '../../output/history.js';
import { Past } from '../../source/git-history.js';
import type { Input } from '../../source/input.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, reportFindings, say, UsageError } from '../io.js';
import { Comparisons } from '../past-comparisons.js';
import { compileOptions, inputFor } from '../versions.js';
import { writeResult } from '../write.js';

const shortId = (id: string): string => id.slice(0, 10);

function warn(findings: Findings, message: string, fix: string): void {
  findings.add('skipped-commit', undefined, message, fix);
}

function warnOfFault(findings: Findings, what: string, { message, at }: Finding, fix: string): void {
  warn(findings, `${what}: ${message}`, at ? `${fix} See ${placeOf(at)}.` : fix);
}

/** Shows `comparisons` each version of the rules, from the newest back. Gives the environment. */
async function walkBack(
  io: Io,
  flags: Flags,
  input: Input,
  past: Past,
  comparisons: Comparisons,
  findings: Findings,
): Promise<string> {
  let options = compileOptions(flags);
  const compileAt = (revision: string): Promise<Compiled> =>
    compile({ ...input, file: past.path, revision, workspace: past.workspace(revision) }, options);
  const newest = await compileAt('HEAD');
  const unknown = required(newest).find(({ code }) => newest.missing !== undefined || code === 'unknown-environment');
  if (unknown) throw new Refusal(unknown.code, unknown.at, unknown.message, unknown.fix);
  options = sameEnvironmentAs(newest, options);
  let fault = newest.findings.find(blocksOldSide);
  if (!fault) comparisons.see(newest.account);

  for (const [index, commit] of past.commits.entries()) {
    if (io.interactive) io.err(`\rsfenv: commit ${index + 1} of ${past.commits.length}`);
    const id = shortId(commit.id);
    const touchesRules = past.touchesRules(commit);
    const deleted = await past.undo(commit);
    if (!touchesRules) continue;
    if (deleted)
      warn(
        findings,
        `commit ${id} adds the rules and deletes ${deleted}, and seems to give everything`,
        'If those were the rules, ask for their history in a checkout of its parent.',
      );
    if (fault)
      warnOfFault(
        findings,
        `commit ${id} does not compile, and is passed over`,
        fault,
        'Its changes count as those of the next that does.',
      );
    else comparisons.madeBy(commit);
    const parent = past.commits[index + 1];
    const version = await compileAt(parent ? shortId(parent.id) : `${id}^`);
    fault = version.findings.find(blocksOldSide);
    if (!fault) comparisons.see(version.account);
  }
  if (io.interactive) io.err('\r\x1b[K');
  if (fault)
    warnOfFault(
      findings,
      'the version where the history starts does not compile, so the first change after it is not known',
      fault,
      'Start from another revision with --since.',
    );
  if (past.isCutShort)
    warn(
      findings,
      'this clone is shallow, so its oldest commit seems to give everything',
      'Run "git fetch --unshallow".',
    );
  return newest.account.env;
}

export async function run(io: Io, flags: Flags): Promise<number> {
  const format = flags.choice('format', ['table', 'csv', 'json']) ?? 'table';
  const { output } = flags;
  if (flags.file === '-') throw new UsageError('history needs the rules as a file in git');
  const input = await inputFor(io, flags, flags.file);
  const findings = new Findings();
  let comparisons: Comparisons | undefined;
  let past: Past;
  let env: string;
  // Asked for an old name, the walk learns the new one only when it comes to the rename. It then goes again.
  do {
    if (comparisons?.question) comparisons.question.missedNewerNames = false;
    comparisons = new Comparisons(flags, format, findings, comparisons?.question);
    past = await Past.of(input, flags.one('since'));
    try {
      env = await walkBack(io, flags, input, past, comparisons, findings);
    } finally {
      past.close();
    }
  } while (comparisons.question?.missedNewerNames);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;
  comparisons.question?.refuseUnknownNames();

  const commits = comparisons.entries.filter((entries) => entries.length > 0).reverse();
  await writeResult(io, output, HISTORY_FORMATS[format](commits.flat()));
  say(io, `${env}: such access changes in ${commits.length} of ${count(past.commits.length, 'commit')}`);
  return EXIT.done;
}
