import { Lookup } from '../../access/lookup.js';
import { isAboutGapInDrift } from '../../model/codes.js';
import { count } from '../../model/collections.js';
import type { Findings } from '../../model/diagnostic.js';
import { isGrave } from '../../model/hazard.js';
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
import { breachesAfter } from '../plan-assertions.js';
import { namedHolders } from '../question.js';
import { loadVersions } from '../versions.js';
import { writeResult } from '../write.js';

interface Verdict {
  readonly findings: Findings;
  readonly breaches: Findings;
  /** Why the script is stopped, if it is. */
  readonly stops: readonly string[];
}

async function render(
  io: Io,
  format: (typeof PLAN_FORMATS)[number],
  plan: Plan,
  { findings, breaches, stops }: Verdict,
): Promise<Iterable<string>> {
  const all = [...findings.list, ...breaches.list];
  if (format === 'json') return (await import('../../output/json.js')).renderJson(plan, all);
  if (format === 'markdown') return (await import('../../output/markdown.js')).renderMarkdown(plan, all, stops);
  return breaches.failed ? [] : revealScript(plan, io.env, findings);
}

/** The main job: a full script, a delta or a rollback. */
export async function run(io: Io, flags: Flags): Promise<number> {
  flags.exclusive('admin-roles', 'diff', 'from', 'rollback');
  flags.exclusive('snapshot', 'admin-roles', 'diff', 'from', 'to', 'rollback');
  const drifts = flags.all('snapshot').length > 0;
  if (flags.toggle('prune') && !drifts) throw new UsageError('--prune needs --snapshot');
  const format = flags.choice('format', PLAN_FORMATS) ?? 'sql';
  const { overrides, failOn, output } = flags;
  const versions = drifts
    ? await (await import('../snapshots.js')).loadDrift(io, flags)
    : await loadVersions(io, flags, { forScript: true });
  const { older, newer, findings } = versions;
  if (findings.failed) return refuse(io, findings.list);

  const whole = flags.toggle('admin-roles') ? planAdminRoles(newer, overrides) : planChange(older, newer, overrides);
  findings.addAll(whole.findings);
  const about =
    flags.all('user').length + flags.all('role').length > 0 ? namedHolders(flags, new Lookup([older, newer])) : [];
  const plan = narrowPlan(whole, about, flags.toggle('ignore-memberships') ?? false);
  const breaches = await breachesAfter(io, flags, versions, plan);
  const tripped = trippedGuards(plan, failOn);
  const stops = breaches.failed ? [...tripped, 'an assertion is broken'] : tripped;
  const result = await render(io, format, plan, { findings, breaches, stops });
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;
  reportFindings(io, breaches.list);

  const summary = summarize(plan);
  for (const [hazard, line] of hazardLines(plan, summary)) say(io, line, isGrave(hazard) ? 'red' : 'yellow');
  for (const line of stops) say(io, `stopped: ${line}`, 'red');
  if (stops.length > 0) {
    // A review is what shows why. JSON has the statements, so a guard of the command line holds it back as it does the SQL.
    if (format === 'markdown' || (format === 'json' && breaches.failed)) await writeResult(io, output, result);
    return EXIT.guard;
  }
  const unanalysed = summary.hazards.unanalysed;
  if (unanalysed && (failOn.length > 0 || plan.maxDrops !== undefined))
    say(
      io,
      `the guards cannot vouch for ${count(unanalysed, 'unanalysed step')}; --fail-on unanalysed stops for those`,
      'yellow',
    );

  await writeResult(
    io,
    output,
    result,
    format === 'sql' && output !== undefined && plan.steps.some(({ sql }) => isSealed(sql)),
  );
  const hasGaps = drifts && plan.steps.length === 0 && findings.list.some(({ code }) => isAboutGapInDrift(code));
  say(
    io,
    `${plan.env}: ${summaryCounts(summary)}${hasGaps ? ', but see above for what is left alone or not checked' : ''}`,
  );
  return flags.toggle('exit-code') && plan.steps.length > 0 ? EXIT.changes : EXIT.done;
}
