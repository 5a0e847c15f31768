import type { Ref } from '../model/ref.js';
import type { Plan, Step } from './plan.js';

/** Only the steps about these users and roles; with none, all. */
export function narrowPlan(plan: Plan, about: readonly Ref[], ignoreMemberships: boolean): Plan {
  if (about.length === 0 && !ignoreMemberships) return plan;
  const keys = new Set(about.map(({ key }) => key));
  // In a Permifrost spec, as in the tool, holding a role belongs to the holder alone.
  const grantsOfRole = plan.after.options.adminGrants !== false;
  const concerns = ({ subject, granted }: Step): boolean =>
    keys.size === 0 || keys.has(subject.key) || (grantsOfRole && keys.has(granted?.key ?? ''));
  return {
    ...plan,
    about,
    steps: plan.steps.filter((step) => concerns(step) && !(ignoreMemberships && step.kind === 'membership')),
  };
}
