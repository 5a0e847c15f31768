import { answersByHolder } from '../../access/query.js';
import { ACCESS_FORMATS } from '../../output/access.js';
import { accessTable } from '../../output/access-table.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, say } from '../io.js';
import { loadQuestion } from '../question.js';
import { writeResult } from '../write.js';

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
  if (answers().next().done) say(io, `${holdings.account.env}: the rules give no such access`);
  return EXIT.done;
}
