// The masking policies on a tag. Each masks the tagged columns of one data type.

import type { AccountObject, Value } from '../../model/account.js';
import { groupBy } from '../../model/collections.js';
import { lacking } from './properties.js';
import type { Property, PropertyChange, Statement } from './property-spec.js';
import { always } from './risks.js';
import type { Faults, LookUp } from './spec.js';
import { plainValue } from './values.js';

const NAME = 'MASKING_POLICIES';
const PRIVILEGE = 'APPLY MASKING POLICY';
const UNKNOWN_TYPE = '';

/** Notes beside each policy the type that it masks, where the rules say. */
export function withMaskedTypes(tag: AccountObject, lookUp: LookUp): AccountObject {
  const policies = tag.properties.get(NAME);
  if (!policies?.refs) return tag;
  const members = policies.refs.map((ref) => lookUp(ref)?.properties.get('RETURNS') ?? plainValue(UNKNOWN_TYPE));
  return { ...tag, properties: new Map(tag.properties).set(NAME, { ...policies, members }) };
}

function typeMaskedBy(policy: string, list: Value | undefined): string {
  return list?.members?.[list.refs?.findIndex(({ name }) => name === policy) ?? -1]?.canonical ?? UNKNOWN_TYPE;
}

function listed(policies: readonly string[]): string {
  return policies
    .toSorted()
    .map((policy) => `MASKING POLICY ${policy}`)
    .join(', ');
}

/**
 * FORCE puts a policy in the place of the one for the same type, with no unmasked moment. That one is then gone, and an
 * UNSET of it would fail. Any other is unset last, once access has been taken from whoever loses it.
 */
function changePolicies({ alter, before, after }: PropertyChange): Statement[] {
  const [leaving, joining] = [lacking(before, after), lacking(after, before)];
  const newTypes = joining.map((policy) => typeMaskedBy(policy, after));
  const fates = groupBy(leaving, (policy) => {
    const type = typeMaskedBy(policy, before);
    if (type !== UNKNOWN_TYPE && newTypes.includes(type)) return 'replaced';
    return joining.length > 0 && [type, ...newTypes].includes(UNKNOWN_TYPE) ? 'in doubt' : 'unset';
  });
  const [inDoubt, unset] = [fates.get('in doubt'), fates.get('unset')];
  const statements: Statement[] = [];
  if (joining.length > 0)
    statements.push({
      sql: `${alter} SET ${listed(joining)} FORCE`,
      privileges: [PRIVILEGE],
      protects: true,
      hazards: fates.has('replaced') || inDoubt ? ['exposure', 'unanalysed'] : ['access-removed'],
      note:
        inDoubt &&
        `The rules do not say which types these mask. If ${inDoubt.join(' or ')} is still on the tag afterwards, unset it by hand`,
    });
  if (unset)
    statements.push({
      sql: `${alter} UNSET ${listed(unset)}`,
      privileges: [PRIVILEGE],
      when: 'last',
      hazards: ['exposure'],
    });
  return statements;
}

export const MASKING_POLICIES: Property = {
  type: 'names',
  names: 'MASKING POLICY',
  isQualified: true,
  lenient: true,
  default: '()',
  only: 'alter',
  blocksDrop: true,
  needsWayIn: true,
  pinsHolder: true,
  accountPrivilege: PRIVILEGE,
  change: changePolicies,
  // Each of its statements says which half is its own.
  risk: always('exposure', 'access-removed'),
};

export function checkMaskedTypes(tag: AccountObject, faults: Faults): void {
  const policies = tag.properties.get(NAME);
  for (const [type, rivals] of groupBy(policies?.items ?? [], (policy) => typeMaskedBy(policy, policies)))
    if (type !== UNKNOWN_TYPE && rivals.length > 1)
      faults.refused(
        NAME,
        `a tag has one masking policy for each type, and ${rivals.join(' and ')} mask ${type}`,
        'Keep one of them.',
      );
}
