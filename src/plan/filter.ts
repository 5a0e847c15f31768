import type { Ref } from '../model/ref.js';
import type { Plan, Step } from './plan.js';

/** Only the steps about these users and roles; with none, all. A role's steps include granting it to others. */
export function narrowPlan(plan: Plan, about: readonly Ref[], ignoreMemberships: boolean): Plan {
  if (about.length === 0 && !ignoreMemberships) return plan;
  const keys = new Set(about.map(({ key }) => key));
  const concerns = ({ subject, granted }: Step): boolean =>
    keys.size === 0 || keys.has(subject.key) || keys.has(granted?.key ?? '');
  return {
    ...plan,
    about,
    steps: plan.steps.filter((step) => concerns(step) && !(ignoreMemberships && step.kind === 'membership')),
  };
}
