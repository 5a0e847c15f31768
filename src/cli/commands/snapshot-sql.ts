import { compile, required } from '../../compile.js';
import { count } from '../../model/collections.js';
import { Findings } from '../../model/diagnostic.js';
import { furtherQuestions, openingQuestions, showSql } from '../../readers/snapshot/questions.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, reportFindings, say } from '../io.js';
import { readSnapshot } from '../snapshots.js';
import { compileOptions, inputFor } from '../versions.js';
import { writeResult } from '../write.js';

const HEADING =
  '-- Read-only. Run as a role that sees everything, such as SECURITYADMIN, with: snow sql --format json\n';

export async function run(io: Io, flags: Flags): Promise<number> {
  const { output } = flags;
  const files = flags.all('snapshot');
  const findings = new Findings();
  const compiled =
    flags.operands.length > 0 ? await compile(await inputFor(io, flags, flags.file), compileOptions(flags)) : undefined;
  // Patterns are what the snapshot is for.
  if (compiled) findings.addAll(required(compiled).filter(({ code }) => code !== 'pattern'));
  const rules = compiled?.account;
  const snapshot = await readSnapshot(io, files, rules, findings);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;

  const opening = openingQuestions(rules);
  const further = files.length > 0 ? furtherQuestions(rules, snapshot) : [];
  // The second round lists the objects again, so that its answer is a whole snapshot by itself.
  const fresh =
    !snapshot.covers('ROLE') || (files.length === 1 && further.length > 0 && snapshot.tally.results === opening.length);
  const questions = fresh ? [...opening, ...further] : further;
  await writeResult(
    io,
    output,
    questions.length > 0 ? [HEADING, ...questions.map((question) => `${showSql(question)};\n`)] : [],
  );
  say(
    io,
    questions.length === 0
      ? 'the snapshot is complete'
      : `${count(questions.length, 'statement')}. Export their results, add that file to --snapshot, and repeat until none is left`,
  );
  return EXIT.done;
}
