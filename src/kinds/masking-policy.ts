import type { AccountObject, Value } from '../model/account.js';
import { DATA_POLICY, DATA_POLICY_PROPERTIES } from './common/data-policies.js';
import type { Faults, KindSpec } from './common/spec.js';
import { typeOfFirstArgument } from './common/sql-values.js';
import { fixed } from './common/variants.js';

/** It returns the type of the column that it masks, so that need not be said twice. */
function returnFirstArgument(properties: Map<string, Value>): void {
  const type = typeOfFirstArgument(properties.get('ARGUMENTS'));
  if (type && !properties.has('RETURNS')) properties.set('RETURNS', type);
}

function checkReturns({ properties }: AccountObject, faults: Faults): void {
  const type = typeOfFirstArgument(properties.get('ARGUMENTS'));
  if (type && type.canonical !== properties.get('RETURNS')?.canonical)
    faults.refused(
      'RETURNS',
      'a masking policy returns the type of its first argument',
      `Write ${type.sql}, or leave it out.`,
    );
}

export const MASKING_POLICY: KindSpec = {
  ...DATA_POLICY,
  type: 'MASKING POLICY',
  label: 'Masking policies',
  properties: { ...DATA_POLICY_PROPERTIES, EXEMPT_OTHER_POLICIES: fixed({ type: 'bool', default: 'FALSE' }) },
  check: checkReturns,
  section: { key: 'masking_policies', settle: returnFirstArgument },
};
