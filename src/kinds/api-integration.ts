import {
  ALLOWED_PLACES,
  ALLOWED_SECRETS,
  BLOCKED_PLACES,
  ELSEWHERE,
  ENABLED,
  INTEGRATION_COMMENT,
  integration,
} from './common/integrations.js';
import { keywordAmong, optionsOf, type Properties, SECRET_TEXT } from './common/properties.js';
import { allowList } from './common/risks.js';
import type { KindSpec } from './common/spec.js';
import { checkVariant, fixed, frozenByChangeOf, onceSet, type Variant } from './common/variants.js';

const AWS: Variant = { needs: 'API_AWS_ROLE_ARN' };
const PROVIDERS: Readonly<Record<string, Variant>> = {
  AWS_API_GATEWAY: AWS,
  AWS_PRIVATE_API_GATEWAY: AWS,
  AWS_GOV_API_GATEWAY: AWS,
  AWS_GOV_PRIVATE_API_GATEWAY: AWS,
  AZURE_API_MANAGEMENT: { needs: 'AZURE_TENANT_ID AZURE_AD_APPLICATION_ID' },
  GOOGLE_API_GATEWAY: { needs: 'GOOGLE_AUDIENCE' },
  GIT_HTTPS_API: {
    takes: 'ALLOWED_AUTHENTICATION_SECRETS API_USER_AUTHENTICATION USE_PRIVATELINK_ENDPOINT TLS_TRUSTED_CERTIFICATES',
  },
  EXTERNAL_MCP: { needs: 'API_USER_AUTHENTICATION' },
};

const PROPERTIES: Properties = {
  API_PROVIDER: { ...fixed(keywordAmong(Object.keys(PROVIDERS).join(' '))), required: true },
  API_AWS_ROLE_ARN: onceSet({ type: 'text' }, ELSEWHERE),
  AZURE_TENANT_ID: fixed({ type: 'text' }),
  AZURE_AD_APPLICATION_ID: onceSet({ type: 'text' }, ELSEWHERE),
  GOOGLE_AUDIENCE: fixed({ type: 'text' }),
  API_KEY: { ...SECRET_TEXT, risk: ELSEWHERE },
  API_ALLOWED_PREFIXES: { ...onceSet({ type: 'texts' }, ALLOWED_PLACES), required: true },
  API_BLOCKED_PREFIXES: { type: 'texts', risk: BLOCKED_PLACES },
  ALLOWED_AUTHENTICATION_SECRETS: {
    ...ALLOWED_SECRETS,
    default: 'ALL',
    reset: 'default',
    risk: allowList({ wider: ['exposure'], narrower: ['interruption'], unset: 'all' }),
  },
  API_USER_AUTHENTICATION: fixed({
    type: 'options',
    shorthand: () => 'TYPE',
    options: {
      TYPE: keywordAmong('SNOWFLAKE_GITHUB_APP OAUTH2 OAUTH_DYNAMIC_CLIENT'),
      ...optionsOf(
        { type: 'text' },
        `OAUTH_AUTHORIZATION_ENDPOINT OAUTH_TOKEN_ENDPOINT OAUTH_CLIENT_ID OAUTH_USERNAME OAUTH_RESOURCE_URL OAUTH_DISCOVERY_URL
        OAUTH_RESOURCE`,
      ),
      ...optionsOf({ type: 'int' }, 'OAUTH_ACCESS_TOKEN_VALIDITY OAUTH_REFRESH_TOKEN_VALIDITY'),
      OAUTH_CLIENT_SECRET: SECRET_TEXT,
      OAUTH_ALLOWED_SCOPES: { type: 'texts' },
      OAUTH_CLIENT_AUTH_METHOD: keywordAmong('CLIENT_SECRET_BASIC CLIENT_SECRET_POST NONE'),
    },
  }),
  USE_PRIVATELINK_ENDPOINT: fixed({ type: 'bool', default: 'FALSE' }),
  TLS_TRUSTED_CERTIFICATES: fixed({
    type: 'names',
    names: 'SECRET',
    isQualified: true,
    needsWayIn: true,
    limits: true,
  }),
  ENABLED,
  COMMENT: INTEGRATION_COMMENT,
};

export const API_INTEGRATION: KindSpec = {
  ...integration('API', /^API\//),
  label: 'API integrations',
  properties: PROPERTIES,
  frozenBy: frozenByChangeOf('API_PROVIDER'),
  check: (object, faults) => checkVariant(object, 'API_PROVIDER', PROVIDERS, faults),
};
