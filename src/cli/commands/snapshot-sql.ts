import { compile, required } from '../../compile.js';
import type { Account } from '../../model/account.js';
import { isAboutGapInDrift } from '../../model/codes.js';
import { count } from '../../model/collections.js';
import { Findings } from '../../model/diagnostic.js';
import { type Question, showSql } from '../../readers/snapshot/question.js';
import { furtherQuestions, openingQuestions } from '../../readers/snapshot/questions.js';
import { renderRound, renderSingleBlock } from '../../readers/snapshot/script.js';
import type { Snapshot } from '../../readers/snapshot/snapshot.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { refuseEmptyPipe } from '../empty-pipe.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, reportFindings, say } from '../io.js';
import { readSnapshot } from '../snapshots.js';
import { compileOptions, inputFor } from '../versions.js';
import { writeResult } from '../write.js';

function nextRound(rules: Account | undefined, snapshot: Snapshot, files: number): Question[] {
  const { coverage, tally } = snapshot;
  const opening = openingQuestions(rules);
  const further = files > 0 ? furtherQuestions(rules, snapshot) : [];
  const hasNotBegun = !snapshot.hasLabels && !coverage.asked('ROLE', ACCOUNT);
  // The second round lists the objects again, so that its answer is a whole snapshot by itself.
  const isSecond = files === 1 && further.length > 0 && tally.fromScript && tally.results <= opening.length;
  if (!hasNotBegun && !isSecond) return further;
  return [...new Map([...opening, ...further].map((question) => [showSql(question), question])).values()];
}

function outcome(asks: number, isWhole: boolean): string {
  if (asks > 0)
    return `${count(asks, 'question')}. Export their results, add that file to --snapshot, and repeat until none is left`;
  return isWhole
    ? 'the snapshot is complete'
    : 'nothing more can be asked, but the snapshot has the gaps that are named above';
}

export async function run(io: Io, flags: Flags): Promise<number> {
  flags.exclusive('single', 'snapshot');
  const { output } = flags;
  const files = flags.all('snapshot');
  const findings = new Findings();
  const compiled =
    flags.operands.length > 0 ? await compile(await inputFor(io, flags, flags.file), compileOptions(flags)) : undefined;
  if (compiled) refuseEmptyPipe(io, flags.file, compiled);
  // Patterns are what the snapshot is for.
  if (compiled) findings.addAll(required(compiled).filter(({ code }) => code !== 'pattern'));
  const rules = compiled?.account;
  const snapshot = await readSnapshot(io, files, rules, findings);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;

  if (flags.toggle('single')) {
    await writeResult(io, output, renderSingleBlock());
    say(
      io,
      'one block that asks about the whole account. Run it, download its result, and give that file to --snapshot',
    );
    return EXIT.done;
  }
  const questions = nextRound(rules, snapshot, files.length);
  await writeResult(io, output, renderRound(questions));
  const hasGaps = findings.list.some(({ code }) => isAboutGapInDrift(code));
  say(io, outcome(questions.length, !hasGaps));
  return EXIT.done;
}
