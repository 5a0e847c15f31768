import type { Value } from '../model/account.js';
import { COMMENT, columnsNamedAlike, keywordAmong, type Properties, SECRET_TEXT } from './common/properties.js';
import { always, HARMLESS } from './common/risks.js';
import type { KindSpec } from './common/spec.js';
import { checkVariant, fixed, frozenByChangeOf, onceSet, type Variant } from './common/variants.js';

const VARIANTS: Readonly<Record<string, Variant>> = {
  GENERIC_STRING: { needs: 'SECRET_STRING' },
  PASSWORD: { needs: 'USERNAME PASSWORD' },
  OAUTH2: { needs: 'API_AUTHENTICATION', takes: 'OAUTH_SCOPES OAUTH_REFRESH_TOKEN OAUTH_REFRESH_TOKEN_EXPIRY_TIME' },
  CLOUD_PROVIDER_TOKEN: { needs: 'API_AUTHENTICATION ENABLED' },
  SYMMETRIC_KEY: { needs: 'ALGORITHM' },
  WORKLOAD_IDENTITY_FEDERATION: {},
};

/** What uses the secret is someone else to the outside service from then on, or is turned away. */
const AS_CREDENTIAL = always('exposure', 'interruption');

/** A secret with a refresh token is for another OAuth flow than one without, and no ALTER changes the flow. */
function changesFlow(before: Value | undefined, after: Value | undefined): boolean {
  return !before || !after;
}

const PROPERTIES: Properties = {
  TYPE: { ...fixed(keywordAmong(Object.keys(VARIANTS).join(' '))), required: true },
  API_AUTHENTICATION: fixed({ type: 'name', names: 'INTEGRATION', needsUsage: true, limits: true }),
  OAUTH_SCOPES: onceSet({ type: 'texts' }, always('exposure')),
  OAUTH_REFRESH_TOKEN: { ...SECRET_TEXT, recreates: changesFlow, risk: AS_CREDENTIAL },
  OAUTH_REFRESH_TOKEN_EXPIRY_TIME: { type: 'text', recreates: changesFlow, risk: HARMLESS },
  USERNAME: onceSet({ type: 'text' }, AS_CREDENTIAL),
  PASSWORD: onceSet(SECRET_TEXT, AS_CREDENTIAL),
  SECRET_STRING: onceSet(SECRET_TEXT, AS_CREDENTIAL),
  ALGORITHM: fixed(keywordAmong('GENERIC')),
  ENABLED: fixed({ type: 'bool' }),
  // There is no UNSET.
  COMMENT: { ...COMMENT, reset: 'default' },
};

export const SECRET: KindSpec = {
  type: 'SECRET',
  within: 'SCHEMA',
  label: 'Secrets',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: ['interruption'],
  holdsData: true,
  neverReplaced: 'the functions and integrations that use it would break',
  frozenBy: frozenByChangeOf('TYPE API_AUTHENTICATION OAUTH_REFRESH_TOKEN'),
  tags: 'none',
  properties: PROPERTIES,
  isConfidential: true,
  misnomers: { VALUE: 'secret_string', SECRET: 'secret_string' },
  check: (secret, faults) => checkVariant(secret, 'TYPE', VARIANTS, faults),
  section: { key: 'secrets' },
  shown: { list: { asked: { when: 'if named' } }, columns: columnsNamedAlike('COMMENT') },
  dcm: 'none',
};
