import {
  ALLOWED_PLACES,
  BLOCKED_PLACES,
  ELSEWHERE,
  ENABLED,
  INTEGRATION_COMMENT,
  integration,
} from './common/integrations.js';
import { keywordAmong, type Properties, upperCaseText } from './common/properties.js';
import { whenOff } from './common/risks.js';
import type { KindSpec } from './common/spec.js';
import { plainValue } from './common/values.js';
import { checkVariant, fixed, frozenByChangeOf, onceSet, type Variant } from './common/variants.js';

const S3: Variant = {
  needs: 'STORAGE_AWS_ROLE_ARN',
  takes: 'STORAGE_AWS_EXTERNAL_ID STORAGE_AWS_OBJECT_ACL USE_PRIVATELINK_ENDPOINT',
};
const PROVIDERS = {
  S3,
  S3CHINA: S3,
  S3GOV: S3,
  GCS: {},
  AZURE: { needs: 'AZURE_TENANT_ID', takes: 'USE_PRIVATELINK_ENDPOINT' },
};

const PROPERTIES: Properties = {
  TYPE: fixed(keywordAmong('EXTERNAL_STAGE POSTGRES_EXTERNAL_STORAGE')),
  STORAGE_PROVIDER: { ...fixed(upperCaseText(Object.keys(PROVIDERS).join(' '))), required: true },
  STORAGE_AWS_ROLE_ARN: onceSet({ type: 'text' }, ELSEWHERE),
  // The grammar of SET has a provider's other settings only beside its role or its tenant.
  STORAGE_AWS_EXTERNAL_ID: onceSet({ type: 'text', partner: 'STORAGE_AWS_ROLE_ARN' }, ELSEWHERE),
  STORAGE_AWS_OBJECT_ACL: onceSet({ type: 'text', partner: 'STORAGE_AWS_ROLE_ARN' }, ELSEWHERE),
  AZURE_TENANT_ID: onceSet({ type: 'text' }, ELSEWHERE),
  USE_PRIVATELINK_ENDPOINT: { type: 'bool', default: 'FALSE', reset: 'default', risk: whenOff('exposure') },
  ENABLED,
  STORAGE_ALLOWED_LOCATIONS: { ...onceSet({ type: 'texts' }, ALLOWED_PLACES), required: true },
  STORAGE_BLOCKED_LOCATIONS: { type: 'texts', risk: BLOCKED_PLACES },
  COMMENT: INTEGRATION_COMMENT,
};

export const STORAGE_INTEGRATION: KindSpec = {
  ...integration('STORAGE', /^STORAGE\//, { TYPE: plainValue('EXTERNAL_STAGE') }),
  label: 'Storage integrations',
  properties: PROPERTIES,
  misnomers: {
    PROVIDER: 'storage_provider',
    ALLOWED_LOCATIONS: 'storage_allowed_locations',
    BLOCKED_LOCATIONS: 'storage_blocked_locations',
  },
  frozenBy: frozenByChangeOf('TYPE STORAGE_PROVIDER'),
  check: (object, faults) => checkVariant(object, 'STORAGE_PROVIDER', PROVIDERS, faults),
};
