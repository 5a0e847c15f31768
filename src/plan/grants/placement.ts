// What the statements that give and take grants wait for.

import { signsIn } from '../../kinds/index.js';
import { type Grant, isInherited } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { managesContainer } from '../../snowflake/powers.js';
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

function addSettled(facts: Fact[], named: Ref): void {
  for (let ref: Ref | undefined = named; ref; ref = ref.parent) facts.push(settled(ref));
}

/** Its needs are listed only when asked for: a list kept for each of 150,000 statements takes a tenth of the run. */
class Giving implements Placement {
  constructor(
    readonly section: Section,
    readonly provides: readonly Fact[],
    private readonly waitsFor: readonly Fact[],
    private readonly grant: Grant,
  ) {}

  get needs(): Fact[] {
    const { target, grantee } = this.grant;
    const needs = this.waitsFor.slice();
    addSettled(needs, target.ref);
    addSettled(needs, grantee);
    if (target.scope !== 'object') needs.push(contentsSettled(target.ref));
    const mayNeedParameter = isInherited(this.grant) || managesContainer(this.grant) || signsIn(grantee);
    if (mayNeedParameter) needs.push(settled(ACCOUNT));
    return needs;
  }
}

/**
 * Places each grant after `waitsFor`, and after its target and its grantee are settled. So a user is disabled before it
 * gains a role, and a schema has its tags, which may mask its data, before anyone is let in.
 */
export function placeGiving(
  section: Section,
  waitsFor: readonly Fact[],
  providesOf: (grant: Grant) => readonly Fact[],
): (grant: Grant) => Placement {
  return (grant) => new Giving(section, providesOf(grant), waitsFor, grant);
}
