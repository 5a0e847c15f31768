import { signsIn } from '../kinds/index.js';
import type { Ref } from '../model/ref.js';
import type { Plan, Step } from './plan.js';

/** Without the gaps that leaving steps out makes: waves 2, 2 and 5 become 1, 1 and 2. */
function renumbered(steps: readonly Step[]): Step[] {
  const waves = [...new Set(steps.map(({ wave }) => wave))].sort((a, b) => a - b);
  const numbers = new Map(waves.map((wave, index) => [wave, index + 1]));
  return steps.map((step) => ({ ...step, wave: numbers.get(step.wave) ?? step.wave }));
}

/** Only the steps about these users and roles; with none, all. */
export function narrowPlan(plan: Plan, about: readonly Ref[], ignoreMemberships: boolean): Plan {
  if (about.length === 0 && !ignoreMemberships) return plan;
  const keys = new Set(about.map(({ key }) => key));
  // When the file is deleted, the version that is left says which format it had.
  const { filtersByHolderAlone, membershipsIncludeUserSettings } = (
    plan.after.capabilities.statesOptions ? plan.after : plan.before
  ).capabilities;

  function countsAsMembership({ kind, action, subject }: Step): boolean {
    return kind === 'membership' || (membershipsIncludeUserSettings && action === 'alter' && signsIn(subject));
  }

  function isKept(step: Step): boolean {
    const { subject, granted } = step;
    if (ignoreMemberships && countsAsMembership(step)) return false;
    if (keys.size === 0 || keys.has(subject.key)) return true;
    return !filtersByHolderAlone && granted !== undefined && keys.has(granted.key);
  }

  return { ...plan, about, isFiltered: true, steps: renumbered(plan.steps.filter(isKept)) };
}
