import { noteBlindSpots } from '../../access/blind-spots.js';
import { Findings } from '../../model/diagnostic.js';
import { renderReport } from '../../output/report/html.js';
import { planChange } from '../../plan/index.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, refuse, reportFindings, say } from '../io.js';
import { breachesAfter } from '../plan-assertions.js';
import { loadVersions } from '../versions.js';
import { writeResult } from '../write.js';

export async function run(io: Io, flags: Flags): Promise<number> {
  const { output } = flags;
  const versions = await loadVersions(io, flags);
  const { older, newer, findings } = versions;
  if (findings.failed) return refuse(io, findings.list);
  // The plan knows the renames, so that a renamed schema does not show as lost and gained.
  const plan = (flags.one('diff') ?? flags.one('from')) ? planChange(older, newer) : undefined;
  findings.addAll(plan?.findings ?? []);
  const breaches = await breachesAfter(io, flags, versions, plan);
  const blindSpots = new Findings();
  noteBlindSpots(newer, blindSpots);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;
  reportFindings(io, breaches.list);
  await writeResult(io, output, renderReport(newer, plan, { breaches: breaches.list, blindSpots: blindSpots.list }));
  if (output) say(io, `wrote ${output}`);
  return breaches.failed ? EXIT.guard : EXIT.done;
}
