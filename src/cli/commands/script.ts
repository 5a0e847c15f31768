import { Lookup } from '../../access/lookup.js';
import type { Findings } from '../../model/diagnostic.js';
import { revealScript } from '../../output/script.js';
import { hazardLines, summarize, summaryCounts } from '../../output/summary.js';
import { planAdminRoles } from '../../plan/admin-roles.js';
import { narrowPlan } from '../../plan/filter.js';
import { trippedGuards } from '../../plan/guards.js';
import { planChange } from '../../plan/index.js';
import type { Plan } from '../../plan/plan.js';
import { isSealed } from '../../snowflake/secrets.js';
import { type Flags, PLAN_FORMATS } from '../flags.js';
import { EXIT, type Io, refuse, reportFindings, say, UsageError } from '../io.js';
import { namedHolders } from '../question.js';
import { loadVersions } from '../versions.js';
import { writeResult } from '../write.js';

async function render(
  io: Io,
  format: (typeof PLAN_FORMATS)[number],
  plan: Plan,
  findings: Findings,
): Promise<Iterable<string>> {
  if (format === 'json') return (await import('../../output/json.js')).renderJson(plan, findings.list);
  if (format === 'markdown') return (await import('../../output/markdown.js')).renderMarkdown(plan, findings.list);
  return revealScript(plan, io.env, findings);
}

/** The main job: a full script, a delta or a rollback. */
export async function run(io: Io, flags: Flags): Promise<number> {
  flags.exclusive('admin-roles', 'diff', 'from', 'rollback');
  flags.exclusive('snapshot', 'admin-roles', 'diff', 'from', 'to', 'rollback');
  const drifts = flags.all('snapshot').length > 0;
  if (flags.toggle('prune') && !drifts) throw new UsageError('--prune needs --snapshot');
  const format = flags.choice('format', PLAN_FORMATS) ?? 'sql';
  const { overrides, failOn, output } = flags;
  const { older, newer, findings } = await (drifts ? (await import('../snapshots.js')).loadDrift : loadVersions)(
    io,
    flags,
  );
  if (findings.failed) return refuse(io, findings.list);

  const whole = flags.toggle('admin-roles') ? planAdminRoles(newer) : planChange(older, newer, overrides);
  findings.addAll(whole.findings);
  const about =
    flags.all('user').length + flags.all('role').length > 0 ? namedHolders(flags, new Lookup([older, newer])) : [];
  const plan = narrowPlan(whole, about, flags.toggle('ignore-memberships') ?? false);
  const result = await render(io, format, plan, findings);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;

  const summary = summarize(plan);
  for (const line of hazardLines(plan, summary)) say(io, line);
  const tripped = trippedGuards(plan, failOn);
  for (const line of tripped) say(io, `stopped: ${line}`);
  if (tripped.length > 0) return EXIT.guard;

  await writeResult(
    io,
    output,
    result,
    format === 'sql' && output !== undefined && plan.steps.some(({ sql }) => isSealed(sql)),
  );
  say(io, `${plan.env}: ${summaryCounts(summary)}`);
  return flags.toggle('exit-code') && plan.steps.length > 0 ? EXIT.changes : EXIT.done;
}
