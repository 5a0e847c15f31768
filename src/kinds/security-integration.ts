// SCIM, SAML, and the three uses of OAuth. Each TYPE has a grammar of its own.

import type { AccountObject } from '../model/account.js';
import type { Ref } from '../model/ref.js';
import { ENABLED, INTEGRATION_COMMENT, integration } from './common/integrations.js';
import {
  allOf,
  keywordAmong,
  type Properties,
  removed,
  SECRET_TEXT,
  upperCaseText,
  written,
} from './common/properties.js';
import type { Property, PropertySpec } from './common/property-spec.js';
import {
  allowList,
  allRisks,
  always,
  HARMLESS,
  NEVER_ALTERED,
  onScale,
  when,
  whenGiven,
  whenOff,
  whenOn,
  whenTaken,
} from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';
import { checkVariant, fixed, frozenByChangeOf, onceSet, type Variant } from './common/variants.js';

const IDENTITY_PROVIDER = 'SAML2_ISSUER SAML2_SSO_URL SAML2_PROVIDER SAML2_X509_CERT';

const TYPES: Readonly<Record<string, Variant>> = {
  SCIM: { needs: 'SCIM_CLIENT RUN_AS_ROLE', takes: 'NETWORK_POLICY SYNC_PASSWORD REJECT_TOKENS_ISSUED_BEFORE' },
  SAML2: {
    takes: `${IDENTITY_PROVIDER} METADATA_URL ALLOWED_USER_DOMAINS ALLOWED_EMAIL_PATTERNS SAML2_ENABLE_SP_INITIATED
      SAML2_SIGN_REQUEST SAML2_FORCE_AUTHN SAML2_SP_INITIATED_LOGIN_PAGE_LABEL SAML2_SNOWFLAKE_X509_CERT
      SAML2_POST_LOGOUT_REDIRECT_URL SAML2_SNOWFLAKE_ISSUER_URL SAML2_SNOWFLAKE_ACS_URL SAML2_REQUESTED_NAMEID_FORMAT`,
  },
  OAUTH: {
    needs: 'OAUTH_CLIENT',
    takes: `OAUTH_CLIENT_TYPE OAUTH_REDIRECT_URI OAUTH_ISSUE_REFRESH_TOKENS OAUTH_ACCESS_TOKEN_VALIDITY
      OAUTH_REFRESH_TOKEN_VALIDITY OAUTH_SINGLE_USE_REFRESH_TOKENS_REQUIRED OAUTH_USE_SECONDARY_ROLES NETWORK_POLICY
      ALLOWED_ROLES_LIST BLOCKED_ROLES_LIST PRE_AUTHORIZED_ROLES_LIST OAUTH_ALLOW_NON_TLS_REDIRECT_URI OAUTH_ENFORCE_PKCE
      OAUTH_ALTERNATE_REDIRECT_URIS OAUTH_ANY_ROLE_MODE OAUTH_CLIENT_RSA_PUBLIC_KEY OAUTH_CLIENT_RSA_PUBLIC_KEY_2`,
  },
  EXTERNAL_OAUTH: {
    needs: `EXTERNAL_OAUTH_TYPE EXTERNAL_OAUTH_ISSUER EXTERNAL_OAUTH_TOKEN_USER_MAPPING_CLAIM
      EXTERNAL_OAUTH_SNOWFLAKE_USER_MAPPING_ATTRIBUTE`,
    takes: `EXTERNAL_OAUTH_JWS_KEYS_URL EXTERNAL_OAUTH_BLOCKED_ROLES_LIST EXTERNAL_OAUTH_ALLOWED_ROLES_LIST
      EXTERNAL_OAUTH_RSA_PUBLIC_KEY EXTERNAL_OAUTH_RSA_PUBLIC_KEY_2 EXTERNAL_OAUTH_AUDIENCE_LIST EXTERNAL_OAUTH_ANY_ROLE_MODE
      EXTERNAL_OAUTH_SCOPE_DELIMITER EXTERNAL_OAUTH_SCOPE_MAPPING_ATTRIBUTE NETWORK_POLICY`,
  },
  API_AUTHENTICATION: {
    needs: 'AUTH_TYPE',
    takes: `OAUTH_TOKEN_ENDPOINT OAUTH_AUTHORIZATION_ENDPOINT OAUTH_CLIENT_AUTH_METHOD OAUTH_CLIENT_ID OAUTH_CLIENT_SECRET
      OAUTH_GRANT OAUTH_ACCESS_TOKEN_VALIDITY OAUTH_REFRESH_TOKEN_VALIDITY OAUTH_ALLOWED_SCOPES OAUTH_ASSERTION_ISSUER`,
  },
};

/** Another party may vouch for users from then on, and the one that did may no longer. */
const AS_TRUST = always('exposure', 'tightens');
const WHO_GETS_IN = allowList({ wider: ['exposure'], narrower: ['access-removed', 'tightens'], unset: 'all' });
const WHO_STAYS_OUT = allowList({ wider: ['access-removed', 'tightens'], narrower: ['exposure'], unset: 'none' });
const MORE_IS_LOOSER = allowList({ wider: ['exposure'], narrower: [], unset: 'none' });

const TEXT_ONCE_SET: PropertySpec = { type: 'text', recreates: removed };
const ROLE_NAMES: PropertySpec = {
  type: 'names',
  names: 'ROLE',
  asString: true,
  byName: true,
  limits: true,
  literalUnlessDeclared: true,
};

function flag(unset: 'TRUE' | 'FALSE', risk: Property['risk']): Property {
  return { type: 'bool', default: unset, reset: 'default', risk };
}

const ANY_ROLE_MODE: Property = {
  ...keywordAmong('DISABLE ENABLE ENABLE_FOR_PRIVILEGE'),
  default: 'DISABLE',
  reset: 'default',
  risk: allRisks(
    when(({ after }) => after !== 'DISABLE', 'exposure'),
    when(({ after }) => after !== 'ENABLE', 'tightens'),
  ),
};

const SCIM: Properties = {
  SCIM_CLIENT: fixed(upperCaseText('OKTA AZURE GENERIC')),
  RUN_AS_ROLE: fixed({
    type: 'name',
    names: 'ROLE',
    asString: true,
    isExact: true,
    actsAs: true,
    literalUnlessDeclared: true,
    limits: true,
  }),
  SYNC_PASSWORD: { type: 'bool', risk: when(({ after }) => after !== 'FALSE', 'exposure') },
  REJECT_TOKENS_ISSUED_BEFORE: {
    type: 'text',
    only: 'alter',
    risk: allRisks(whenTaken('exposure'), whenGiven('interruption')),
  },
};

const SAML: Properties = {
  ...allOf(TEXT_ONCE_SET, AS_TRUST, `METADATA_URL ${IDENTITY_PROVIDER}`),
  ...allOf({ type: 'texts', recreates: removed }, WHO_GETS_IN, 'ALLOWED_USER_DOMAINS ALLOWED_EMAIL_PATTERNS'),
  ...allOf(TEXT_ONCE_SET, HARMLESS, 'SAML2_SP_INITIATED_LOGIN_PAGE_LABEL SAML2_POST_LOGOUT_REDIRECT_URL'),
  ...allOf(
    TEXT_ONCE_SET,
    always('tightens'),
    'SAML2_SNOWFLAKE_X509_CERT SAML2_SNOWFLAKE_ISSUER_URL SAML2_SNOWFLAKE_ACS_URL',
  ),
  SAML2_REQUESTED_NAMEID_FORMAT: onceSet({ type: 'text' }, AS_TRUST),
  SAML2_ENABLE_SP_INITIATED: onceSet({ type: 'bool' }, whenOff('tightens')),
  SAML2_SIGN_REQUEST: onceSet({ type: 'bool' }, AS_TRUST),
  SAML2_FORCE_AUTHN: flag('FALSE', whenOff('exposure')),
};

const OAUTH: Properties = {
  OAUTH_CLIENT: fixed(keywordAmong('CUSTOM TABLEAU_DESKTOP TABLEAU_SERVER LOOKER')),
  OAUTH_CLIENT_TYPE: fixed(upperCaseText('CONFIDENTIAL PUBLIC')),
  OAUTH_REDIRECT_URI: onceSet({ type: 'text' }, AS_TRUST),
  OAUTH_ALTERNATE_REDIRECT_URIS: { type: 'texts', default: '()', reset: 'default', risk: MORE_IS_LOOSER },
  OAUTH_ALLOW_NON_TLS_REDIRECT_URI: flag('FALSE', whenOn('exposure')),
  OAUTH_ENFORCE_PKCE: flag('FALSE', allRisks(whenOff('exposure'), whenOn('tightens'))),
  OAUTH_ISSUE_REFRESH_TOKENS: flag('TRUE', whenOn('exposure')),
  OAUTH_SINGLE_USE_REFRESH_TOKENS_REQUIRED: flag('FALSE', whenOff('exposure')),
  OAUTH_ACCESS_TOKEN_VALIDITY: onceSet({ type: 'int' }, onScale({ unset: 600, higher: 'exposure' })),
  OAUTH_REFRESH_TOKEN_VALIDITY: onceSet({ type: 'int' }, onScale({ unset: 7_776_000, higher: 'exposure' })),
  OAUTH_USE_SECONDARY_ROLES: {
    ...keywordAmong('IMPLICIT NONE'),
    default: 'NONE',
    reset: 'default',
    risk: ({ after }) => [after === 'IMPLICIT' ? 'exposure' : 'access-removed'],
  },
  OAUTH_ANY_ROLE_MODE: ANY_ROLE_MODE,
  ALLOWED_ROLES_LIST: onceSet(ROLE_NAMES, WHO_GETS_IN),
  BLOCKED_ROLES_LIST: onceSet(ROLE_NAMES, WHO_STAYS_OUT),
  PRE_AUTHORIZED_ROLES_LIST: onceSet(ROLE_NAMES, MORE_IS_LOOSER),
  ...allOf('text', AS_TRUST, 'OAUTH_CLIENT_RSA_PUBLIC_KEY OAUTH_CLIENT_RSA_PUBLIC_KEY_2'),
};

const EXTERNAL_OAUTH: Properties = {
  EXTERNAL_OAUTH_TYPE: onceSet(keywordAmong('OKTA AZURE PING_FEDERATE CUSTOM'), AS_TRUST),
  ...allOf(
    TEXT_ONCE_SET,
    AS_TRUST,
    'EXTERNAL_OAUTH_ISSUER EXTERNAL_OAUTH_RSA_PUBLIC_KEY EXTERNAL_OAUTH_RSA_PUBLIC_KEY_2 EXTERNAL_OAUTH_SCOPE_DELIMITER',
  ),
  ...allOf(
    { type: 'texts', recreates: removed },
    AS_TRUST,
    'EXTERNAL_OAUTH_TOKEN_USER_MAPPING_CLAIM EXTERNAL_OAUTH_JWS_KEYS_URL',
  ),
  EXTERNAL_OAUTH_SNOWFLAKE_USER_MAPPING_ATTRIBUTE: onceSet(upperCaseText('LOGIN_NAME EMAIL_ADDRESS'), AS_TRUST),
  EXTERNAL_OAUTH_ALLOWED_ROLES_LIST: onceSet(ROLE_NAMES, WHO_GETS_IN),
  EXTERNAL_OAUTH_BLOCKED_ROLES_LIST: onceSet(ROLE_NAMES, WHO_STAYS_OUT),
  EXTERNAL_OAUTH_AUDIENCE_LIST: {
    type: 'texts',
    risk: allowList({ wider: ['exposure'], narrower: ['tightens'], unset: 'none' }),
  },
  EXTERNAL_OAUTH_ANY_ROLE_MODE: ANY_ROLE_MODE,
  EXTERNAL_OAUTH_SCOPE_MAPPING_ATTRIBUTE: { type: 'text', recreates: () => true, risk: NEVER_ALTERED },
};

const OUTWARD = always('exposure', 'interruption');

/** Here Snowflake is the client, and signs in to another service. */
const API_AUTHENTICATION: Properties = {
  AUTH_TYPE: fixed(keywordAmong('OAUTH2')),
  ...allOf(
    TEXT_ONCE_SET,
    OUTWARD,
    'OAUTH_TOKEN_ENDPOINT OAUTH_AUTHORIZATION_ENDPOINT OAUTH_CLIENT_ID OAUTH_ASSERTION_ISSUER',
  ),
  OAUTH_CLIENT_SECRET: onceSet(SECRET_TEXT, OUTWARD),
  OAUTH_CLIENT_AUTH_METHOD: onceSet(keywordAmong('CLIENT_SECRET_BASIC CLIENT_SECRET_POST'), always('interruption')),
  OAUTH_GRANT: onceSet(upperCaseText('CLIENT_CREDENTIALS AUTHORIZATION_CODE JWT_BEARER'), OUTWARD),
  OAUTH_ALLOWED_SCOPES: onceSet({ type: 'texts' }, OUTWARD),
};

/** The role that owns the users and roles which a SCIM integration makes. */
export function provisionerOf({ properties }: AccountObject): Ref | undefined {
  return properties.get('RUN_AS_ROLE')?.ref;
}

/** By key, the roles that the declared SCIM integrations run as. */
export function provisionersAmong(objects: Iterable<AccountObject>): Map<string, Ref> {
  const provisioners = new Map<string, Ref>();
  for (const object of objects) {
    const role = object.kind === 'security integration' ? provisionerOf(object) : undefined;
    if (role) provisioners.set(role.key, role);
  }
  return provisioners;
}

function letsUsersIn(object: AccountObject): boolean {
  return ['SAML2', 'OAUTH', 'EXTERNAL_OAUTH'].includes(written(object, 'TYPE') ?? 'SAML2');
}

const PROPERTIES: Properties = {
  TYPE: { ...fixed(keywordAmong(Object.keys(TYPES).join(' '))), required: true },
  ENABLED: { ...ENABLED, risk: allRisks(ENABLED.risk, whenOff('tightens')) },
  ...SCIM,
  ...SAML,
  ...OAUTH,
  ...EXTERNAL_OAUTH,
  ...API_AUTHENTICATION,
  NETWORK_POLICY: {
    type: 'name',
    names: 'NETWORK POLICY',
    asString: true,
    blocksDrop: true,
    // Only SCIM and a custom client have an UNSET for it.
    recreates: (_, after, object) =>
      !after && written(object, 'TYPE') !== 'SCIM' && written(object, 'OAUTH_CLIENT') !== 'CUSTOM',
    risk: allRisks(whenTaken('exposure'), whenGiven('tightens')),
  },
  COMMENT: INTEGRATION_COMMENT,
};

function checkIntegration(object: AccountObject, faults: Faults): void {
  const { properties, control } = object;
  checkVariant(object, 'TYPE', TYPES, faults);
  if (written(object, 'OAUTH_CLIENT') === 'CUSTOM' && control === 'full')
    for (const name of ['OAUTH_CLIENT_TYPE', 'OAUTH_REDIRECT_URI'].filter((each) => !properties.has(each)))
      faults.refused(name, `a custom client needs ${name.toLowerCase()}`, 'Add it.');
  if (written(object, 'TYPE') !== 'SAML2' || control !== 'full') return;
  const stated = IDENTITY_PROVIDER.split(' ').filter((name) => properties.has(name));
  if (stated.length === (properties.has('METADATA_URL') ? 0 : 4)) return;
  const message = `a SAML integration has either metadata_url, or all of ${IDENTITY_PROVIDER.toLowerCase().replaceAll(' ', ', ')}`;
  faults.refused('TYPE', message, 'Give it one of the two.');
}

export const SECURITY_INTEGRATION: KindSpec = {
  ...integration('SECURITY', /^SECURITY\/(?!EXTERNAL_ACCESS)/),
  label: 'Security integrations',
  // Any administrator may have no other way in.
  bindsEveryone: letsUsersIn,
  whileLeftBehind: (object) =>
    written(object, 'TYPE') === 'SCIM' || (letsUsersIn(object) && written(object, 'ENABLED') !== 'FALSE')
      ? { hazards: ['login-remains'], note: 'It goes on letting people in until it is dropped' }
      : undefined,
  // The SET of an API_AUTHENTICATION integration has none, and the rules need not state the type of someone else's.
  withoutIfExists: ['SET', 'SET TAG', 'UNSET TAG'],
  properties: PROPERTIES,
  frozenBy: frozenByChangeOf('TYPE OAUTH_CLIENT OAUTH_CLIENT_TYPE OAUTH_GRANT SCIM_CLIENT'),
  check: checkIntegration,
};
