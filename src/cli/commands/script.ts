import { revealScript } from '../../output/script.js';
import { hazardLines, summarize, summaryLine } from '../../output/summary.js';
import { planAdminRoles } from '../../plan/admin-roles.js';
import { trippedGuards } from '../../plan/guards.js';
import { planChange } from '../../plan/index.js';
import { isSealed } from '../../snowflake/secrets.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, refuse, reportFindings, say } from '../io.js';
import { loadVersions } from '../versions.js';
import { writeResult } from '../write.js';

/** The main job: a full script, a delta or a rollback. */
export async function run(io: Io, flags: Flags): Promise<number> {
  flags.exclusive('admin-roles', 'diff', 'from', 'rollback');
  const { overrides, failOn, output } = flags;
  const { older, newer, findings } = await loadVersions(io, flags);
  if (findings.failed) return refuse(io, findings.list);

  const plan = flags.toggle('admin-roles') ? planAdminRoles(newer) : planChange(older, newer, overrides);
  findings.addAll(plan.findings);
  const script = revealScript(plan, io.env, findings);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;

  const summary = summarize(plan);
  for (const line of hazardLines(plan, summary)) say(io, line);
  const tripped = trippedGuards(plan, failOn);
  for (const line of tripped) say(io, `stopped: ${line}`);
  if (tripped.length > 0) return EXIT.guard;

  await writeResult(
    io,
    output,
    script,
    plan.steps.some(({ sql }) => isSealed(sql)),
  );
  say(io, summaryLine(plan, summary));
  return flags.toggle('exit-code') && plan.steps.length > 0 ? EXIT.changes : EXIT.done;
}
