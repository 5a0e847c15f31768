import { ALLOWED_PLACES, ALLOWED_SECRETS, ENABLED, INTEGRATION_COMMENT, integration } from './common/integrations.js';
import type { Properties } from './common/properties.js';
import type { KindSpec } from './common/spec.js';
import { checkRuleModes } from './network-rule.js';

const PROPERTIES: Properties = {
  ALLOWED_NETWORK_RULES: {
    type: 'names',
    names: 'NETWORK RULE',
    isQualified: true,
    needsWayIn: true,
    limits: true,
    required: true,
    risk: ALLOWED_PLACES,
  },
  ALLOWED_API_AUTHENTICATION_INTEGRATIONS: {
    type: 'names',
    names: 'INTEGRATION',
    limits: true,
    wholeWords: { NONE: 'NONE' },
    default: 'NONE',
    risk: ALLOWED_PLACES,
  },
  ALLOWED_AUTHENTICATION_SECRETS: { ...ALLOWED_SECRETS, default: 'NONE', risk: ALLOWED_PLACES },
  ENABLED,
  COMMENT: INTEGRATION_COMMENT,
};

export const EXTERNAL_ACCESS_INTEGRATION: KindSpec = {
  ...integration('EXTERNAL ACCESS', /\/EXTERNAL_ACCESS$/),
  label: 'External access integrations',
  properties: PROPERTIES,
  misnomers: { NETWORK_RULES: 'allowed_network_rules', SECRETS: 'allowed_authentication_secrets' },
  checkAmong: (object, lookUp, faults) => checkRuleModes(object, 'ALLOWED_NETWORK_RULES', true, lookUp, faults),
};
