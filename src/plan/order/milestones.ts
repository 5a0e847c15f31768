// The dependencies that hold between whole groups of steps. Who keeps access through which role is too tangled to follow
// grant by grant, so every revoke simply waits for every grant.
import type { Fact } from './facts.js';
import { checkpoint } from './facts.js';

/** Objects have their new names and admin roles, and what is in the way is gone. Every other statement assumes that. */
export const PREPARED = checkpoint('prepared');

/** The roots of task graphs are suspended, and old foreign keys are gone, so definitions can change. */
export const HALTED = checkpoint('halted');

/** Removed tasks are gone, so their roots can be resumed. */
export const DEFINITIONS_DROPPED = checkpoint('definitions dropped');

/** Every object is settled. Until then, an admin role may be working through a role that it is about to lose. */
export const OBJECTS_SETTLED = checkpoint('objects settled');

/** Policies have their new bodies, and tags their policies. Whoever is let in from now on sees what those allow. */
export const PROTECTED = checkpoint('protected');

/** No old link between roles is left that would close a cycle with a new one. */
export const LINKS_REVERSED = checkpoint('links reversed');

/** Roles hold their new roles, so dbadm can grant on what those own. */
export const HIERARCHY_BUILT = checkpoint('hierarchy built');

/** The `sql` entries have run, and may have made anything that a grant is on. */
export const ENTRIES_RUN = checkpoint('entries run');

/** All that the new version adds is there. Ownership moves only now, since the admin roles work as owners. */
export const ALL_GIVEN = checkpoint('all given');

/** Ownership has moved. It gives access too, so only now is a revoke sure to leave no gap. */
export const OWNERS_MOVED = checkpoint('owners moved');

/** Broad revokes have run, and what they took too much of is back. */
export const NARROWED = checkpoint('narrowed');

/** Privileges are revoked. Roles follow, since dbadm may revoke through a role that it is about to lose. */
export const PRIVILEGES_TAKEN = checkpoint('privileges taken');

/** Nothing is left but to drop, which is last because it cannot be undone. */
export const ALL_TAKEN = checkpoint('all taken');

const IN_SEQUENCE = [PREPARED, ALL_GIVEN, OWNERS_MOVED, NARROWED, PRIVILEGES_TAKEN, ALL_TAKEN];

/** The milestone and those before it. One that no step provides would otherwise hold from the start. */
export function everythingUpTo(milestone: Fact): Fact[] {
  return IN_SEQUENCE.slice(0, IN_SEQUENCE.indexOf(milestone) + 1);
}
