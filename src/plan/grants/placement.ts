// What the statements that give and take grants wait for.

import { signsIn } from '../../kinds/index.js';
import { type Grant, isInherited } from '../../model/grant.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { managesContainer } from '../../snowflake/powers.js';
import type { Placement, Section } from '../order/draft.js';
import type { Fact } from '../order/facts.js';
import { settled } from '../order/facts.js';
import {
  ALL_TAKEN,
  ENTRIES_RUN,
  everythingUpTo,
  HIERARCHY_BUILT,
  NARROWED,
  PREPARED,
  PRIVILEGES_TAKEN,
  PROTECTED,
} from '../order/milestones.js';

export const PRIVILEGES_WAIT_FOR: readonly Fact[] = [PREPARED, PROTECTED, HIERARCHY_BUILT, ENTRIES_RUN];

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
  provides: readonly Fact[],
): (grant: Grant) => Placement {
  const placed = (needs: readonly Fact[]): Placement => ({ section, needs, provides, waitsForBothSides: true });
  const usual = placed(waitsFor);
  const afterAccount = placed([...waitsFor, settled(ACCOUNT)]);
  return (grant) => {
    const mayNeedParameter = isInherited(grant) || managesContainer(grant) || signsIn(grant.grantee);
    return mayNeedParameter ? afterAccount : usual;
  };
}
