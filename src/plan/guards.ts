import { count } from '../model/collections.js';
import type { Hazard } from '../model/hazard.js';
import type { Plan, Step } from './plan.js';

/** These name what a commented DROP leaves undone, so they hold precisely because it does not run. */
const LEFT_UNDONE: readonly Hazard[] = ['needs-recreate', 'login-remains'];

export function liveHazards({ hazards, commented }: Step): readonly Hazard[] {
  return commented ? hazards.filter((hazard) => LEFT_UNDONE.includes(hazard)) : hazards;
}

/** One line for each guard that the plan trips. */
export function trippedGuards(plan: Plan, failOn: readonly Hazard[]): string[] {
  const tripped: string[] = [];
  const drops = plan.steps.filter((step) => (step.action === 'drop' || step.drops) && !step.commented).length;
  if (drops > (plan.maxDrops ?? Infinity))
    tripped.push(`the script has ${count(drops, 'drop')}, and max-drops is ${plan.maxDrops}`);
  for (const hazard of new Set(failOn)) {
    const steps = plan.steps.filter((step) => liveHazards(step).includes(hazard)).length;
    if (steps > 0) tripped.push(`--fail-on ${hazard}: the script has ${count(steps, 'such step')}`);
  }
  return tripped;
}
