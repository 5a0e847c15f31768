import type { AccountObject } from '../model/account.js';
import { between, COMMENT, hasDefaults, POLICY_LIST, type Properties, written } from './common/properties.js';
import type { Property } from './common/property-spec.js';
import { onScale } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';

/** What leaves the file is set to its default, so that all change in one statement and none clashes on the way. */
function setting(
  least: number,
  most: number,
  unset: number,
  stricter: 'higher' | 'lower',
  unlimited?: number,
): Property {
  const risks =
    stricter === 'higher'
      ? ({ higher: 'tightens', lower: 'exposure' } as const)
      : ({ higher: 'exposure', lower: 'tightens' } as const);
  return {
    ...between(least, most),
    default: String(unset),
    reset: 'default',
    risk: onScale({ unset, unlimited, ...risks }),
  };
}

const PROPERTIES: Properties = {
  PASSWORD_MIN_LENGTH: setting(8, 256, 14, 'higher'),
  PASSWORD_MAX_LENGTH: setting(8, 256, 256, 'higher'),
  PASSWORD_MIN_UPPER_CASE_CHARS: setting(0, 256, 1, 'higher'),
  PASSWORD_MIN_LOWER_CASE_CHARS: setting(0, 256, 1, 'higher'),
  PASSWORD_MIN_NUMERIC_CHARS: setting(0, 256, 1, 'higher'),
  PASSWORD_MIN_SPECIAL_CHARS: setting(0, 256, 0, 'higher'),
  PASSWORD_MIN_AGE_DAYS: setting(0, 999, 0, 'higher'),
  PASSWORD_MAX_AGE_DAYS: setting(0, 999, 90, 'lower', 0),
  PASSWORD_MAX_RETRIES: setting(1, 10, 5, 'lower'),
  PASSWORD_LOCKOUT_TIME_MINS: setting(1, 999, 15, 'higher'),
  PASSWORD_HISTORY: setting(0, 24, 5, 'higher'),
  COMMENT,
};

function checkLengths(policy: AccountObject, faults: Faults): void {
  if (!hasDefaults(policy)) return;
  const amount = (name: string): number => Number(written(policy, name) ?? PROPERTIES[name]?.default);
  const least =
    amount('PASSWORD_MIN_LENGTH') + amount('PASSWORD_MIN_UPPER_CASE_CHARS') + amount('PASSWORD_MIN_LOWER_CASE_CHARS');
  if (amount('PASSWORD_MAX_LENGTH') >= least) return;
  const message = `password_max_length must be at least ${least}: the least length, and the least upper-case and lower-case letters`;
  faults.refused('PASSWORD_MAX_LENGTH', message, 'Raise it, or lower those.');
}

export const PASSWORD_POLICY: KindSpec = {
  type: 'PASSWORD POLICY',
  within: 'SCHEMA',
  label: 'Password policies',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: [],
  renames: true,
  tags: 'alter',
  properties: PROPERTIES,
  check: checkLengths,
  section: { key: 'password_policies' },
  shown: POLICY_LIST,
  dcm: 'none',
};
