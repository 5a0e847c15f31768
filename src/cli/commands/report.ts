import { renderReport } from '../../output/report/html.js';
import { planChange } from '../../plan/index.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, refuse, reportFindings, say } from '../io.js';
import { loadVersions } from '../versions.js';
import { writeResult } from '../write.js';

export async function run(io: Io, flags: Flags): Promise<number> {
  const { output } = flags;
  const { older, newer, findings } = await loadVersions(io, flags);
  if (findings.failed) return refuse(io, findings.list);
  // The plan knows the renames, so that a renamed schema does not show as lost and gained.
  const plan = (flags.one('diff') ?? flags.one('from')) ? planChange(older, newer) : undefined;
  findings.addAll(plan?.findings ?? []);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;
  await writeResult(io, output, renderReport(newer, plan));
  if (output) say(io, `wrote ${output}`);
  return EXIT.done;
}
