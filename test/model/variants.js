// Which properties an integration or a secret has depends on the values that it was made with: its variant.
import { CONTENT_PROPERTIES } from './content-properties.js';
import { INTEGRATIONS } from './integration-properties.js';
import { refuse } from './lexer.js';
import { PROPERTIES } from './properties.js';
import { SECRETS, SECURITY_INTEGRATIONS } from './security-properties.js';
import { withNewerParameter } from './specs.js';

export const VARIANTS = withNewerParameter({ ...INTEGRATIONS, ...SECURITY_INTEGRATIONS, ...SECRETS });

const CHOOSERS = {
  STORAGE: (peek) => `STORAGE ${peek('STORAGE_PROVIDER')?.replace(/^S3.*/, 'S3')}`,
  API: (peek) => `API ${peek('API_PROVIDER')?.split('_')[0]}`,
  NOTIFICATION: (peek) =>
    peek('TYPE') === 'QUEUE'
      ? `NOTIFICATION ${peek('DIRECTION') ?? 'INBOUND'} ${peek('NOTIFICATION_PROVIDER')}`
      : `NOTIFICATION ${peek('TYPE')}`,
  'EXTERNAL ACCESS': () => 'EXTERNAL ACCESS',
  SECURITY(peek) {
    if (peek('TYPE') === 'OAUTH') return peek('OAUTH_CLIENT') === 'CUSTOM' ? 'OAUTH CUSTOM' : 'OAUTH PARTNER';
    return peek('TYPE') in SECURITY_INTEGRATIONS ? peek('TYPE') : undefined;
  },
  SECRET: (peek) =>
    `SECRET ${peek('TYPE')}${peek('TYPE') === 'OAUTH2' && peek('OAUTH_REFRESH_TOKEN') !== undefined ? ' WITH TOKEN' : ''}`,
};

export const SORTS = Object.keys(CHOOSERS).filter((key) => key !== 'SECRET');

/** `peek` gives the value that the CREATE has for a property. */
export function chooseVariant({ type, sort }, peek) {
  const variant = CHOOSERS[sort ?? type]?.(peek);
  return variant in VARIANTS ? variant : refuse(`the sort, type or provider of this ${type} is missing or invalid`);
}

export function specsOf({ type, variant }) {
  return VARIANTS[variant] ?? PROPERTIES[type] ?? CONTENT_PROPERTIES[type];
}
