import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Versions } from '../context.js';
import type { Step } from '../plan.js';

/** A step is `elevated-role` by its duty. Where one role has every duty, that says nothing unless it is one of Snowflake's own. */
export function withTrueElevation({ before, after, admins }: Versions, steps: Step[]): Step[] {
  const { hasOneRole } = (after.admins ? after : before).capabilities;
  if (!hasOneRole || SYSTEM_ROLES.has(admins.grantadm.key)) return steps;
  return steps.map((step) => ({ ...step, hazards: step.hazards.filter((hazard) => hazard !== 'elevated-role') }));
}
