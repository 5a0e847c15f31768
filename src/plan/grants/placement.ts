// What the statements that give and take grants wait for.

import { remember } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { containersOf } from '../../model/ref.js';
import type { Placement, Section } from '../order/draft.js';
import type { Fact } from '../order/facts.js';
import { contentsSettled, settled } from '../order/facts.js';
import {
  ALL_TAKEN,
  ENTRIES_RUN,
  everythingUpTo,
  HIERARCHY_BUILT,
  NARROWED,
  PREPARED,
  PRIVILEGES_TAKEN,
} from '../order/milestones.js';

export const PRIVILEGES_WAIT_FOR: readonly Fact[] = [PREPARED, HIERARCHY_BUILT, ENTRIES_RUN];

export const TAKING_PRIVILEGES: Placement = {
  section: 'privileges taken',
  needs: everythingUpTo(NARROWED),
  provides: [PRIVILEGES_TAKEN],
};

export const TAKING_ROLES: Placement = {
  section: 'roles taken',
  needs: everythingUpTo(PRIVILEGES_TAKEN),
  provides: [ALL_TAKEN],
};

/**
 * Places each grant after `waitsFor`, and after its target and its grantee are settled. So a user is disabled before it
 * gains a role, and a schema has its tags, which may mask its data, before anyone is let in.
 */
export function placeGiving(
  section: Section,
  waitsFor: readonly Fact[],
  providesOf: (grant: Grant) => readonly Fact[],
): (grant: Grant) => Placement {
  // Thousands of statements name the same few objects.
  const known = new Map<string, Fact[]>();
  const isSettled = (ref: Ref): Fact[] => remember(known, ref.key, () => [ref, ...containersOf(ref)].map(settled));
  return (grant) => {
    const { target, grantee } = grant;
    const needs = waitsFor.concat(isSettled(target.ref), isSettled(grantee));
    if (target.scope !== 'object') needs.push(contentsSettled(target.ref));
    return { section, needs, provides: providesOf(grant) };
  };
}
