import { DEFAULT_ENV } from '../../compile.js';
import { count } from '../../model/collections.js';
import { Findings } from '../../model/diagnostic.js';
import { renderRules } from '../../output/rules-text/index.js';
import { adoptSnapshot } from '../../reconcile/adopt.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, refuse, reportFindings, say } from '../io.js';
import { readSnapshot } from '../snapshots.js';
import { writeResult } from '../write.js';

export async function run(io: Io, flags: Flags): Promise<number> {
  const { output, operands } = flags;
  const findings = new Findings();
  const snapshot = await readSnapshot(io, operands.length > 0 ? operands : ['-'], undefined, findings);
  if (findings.failed) return refuse(io, findings.list);
  const account = adoptSnapshot(snapshot, DEFAULT_ENV, findings);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;
  await writeResult(io, output, renderRules(account, 'Written by sfenv import. Every name is literal.'));
  say(io, `imported ${count(account.objects.size, 'object')} and ${count(account.grants.size, 'grant')}`);
  return EXIT.done;
}
