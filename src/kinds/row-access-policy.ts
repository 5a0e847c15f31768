import type { AccountObject } from '../model/account.js';
import { DATA_POLICY, DATA_POLICY_PROPERTIES } from './common/data-policies.js';
import { written } from './common/properties.js';
import type { Faults, KindSpec } from './common/spec.js';
import { plainValue } from './common/values.js';
import { stating } from './common/variants.js';

function checkReturns(policy: AccountObject, faults: Faults): void {
  if ((written(policy, 'RETURNS') ?? 'BOOLEAN') !== 'BOOLEAN')
    faults.refused('RETURNS', 'a row access policy returns a boolean', 'Leave returns out.');
}

export const ROW_ACCESS_POLICY: KindSpec = {
  ...DATA_POLICY,
  type: 'ROW ACCESS POLICY',
  label: 'Row access policies',
  properties: DATA_POLICY_PROPERTIES,
  check: checkReturns,
  section: { key: 'row_access_policies', settle: stating({ RETURNS: plainValue('BOOLEAN') }) },
};
