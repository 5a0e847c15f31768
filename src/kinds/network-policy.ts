import type { Value } from '../model/account.js';
import { COMMENT, lacking, type Properties } from './common/properties.js';
import type { PropertySpec } from './common/spec.js';

function addressList(shutsOut: (before: Value | undefined, after: Value | undefined) => string[]): PropertySpec {
  return {
    type: 'texts',
    default: '()',
    reset: 'default',
    hazard: (_, __, before, after) => (shutsOut(before, after).length > 0 ? 'access-removed' : undefined),
  };
}

const ALLOWED = addressList(lacking);
const BLOCKED = addressList((before, after) => lacking(after, before));
const OF_RULES = { type: 'names', names: 'NETWORK RULE', asString: true } as const;

export const NETWORK_POLICY: Properties = {
  ALLOWED_NETWORK_RULE_LIST: { ...ALLOWED, ...OF_RULES },
  BLOCKED_NETWORK_RULE_LIST: { ...BLOCKED, ...OF_RULES },
  ALLOWED_IP_LIST: ALLOWED,
  BLOCKED_IP_LIST: BLOCKED,
  COMMENT,
};
