import type { Holdings } from '../../access/holdings.js';
import { answersByHolder } from '../../access/query.js';
import { grantsAskedFor, type Question } from '../../access/question.js';
import { someOf } from '../../model/collections.js';
import { plainName } from '../../model/ref.js';
import { ACCESS_FORMATS } from '../../output/access.js';
import { accessTable } from '../../output/access-table.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, say } from '../io.js';
import { loadQuestion } from '../question.js';
import { writeResult } from '../write.js';

function whyNobody(holdings: Holdings, question: Question): string {
  const giving =
    question.holders.length === 0 ? holdings.holdersOf(grantsAskedFor(holdings, question).keys()) : undefined;
  const unheld = holdings.functionalRoles.filter(({ key }) => giving?.has(key)).map(plainName);
  if (unheld.length === 0) return 'the rules give no such access';
  return `the rules give such access only to roles that nobody holds: ${someOf(unheld)}. Ask with --role to see it`;
}

export async function run(io: Io, flags: Flags): Promise<number> {
  const format = flags.choice('format', ['table', 'csv', 'json']) ?? 'table';
  const { output } = flags;
  const loaded = await loadQuestion(io, flags);
  if (!loaded) return EXIT.badInput;
  const { holdings, question } = loaded;
  const answers = () => answersByHolder(holdings, question);
  const asksForRoles = flags.all('role').length > 0;
  const firstColumn = asksForRoles && flags.all('user').length === 0 ? 'role' : 'user';
  const result =
    format === 'table'
      ? accessTable(answers, asksForRoles, (await import('string-width')).default)
      : ACCESS_FORMATS[format](answers, asksForRoles, firstColumn);
  await writeResult(io, output, result);
  if (answers().next().done) say(io, `${holdings.account.env}: ${whyNobody(holdings, question)}`);
  return EXIT.done;
}
