// The properties of security integrations and of secrets, by variant.
import { authenticates, COMMON } from './integration-properties.js';
import {
  bool,
  COMMENT,
  each,
  fixed,
  int,
  linksTo,
  linkTo,
  off,
  on,
  quoted,
  range,
  required,
  string,
  strings,
  unsetting,
  usually,
  word,
} from './specs.js';

export const PRIVILEGED_ROLES = ['ACCOUNTADMIN', 'ORGADMIN', 'GLOBALORGADMIN', 'SECURITYADMIN'];

const given = required(string);
const ofType = (type) => ({ TYPE: fixed(word(type)) });
const oneOrMore = { ...strings, orOne: true };
const roles = linksTo('ROLE', { inString: true });
const blockedRoles = { ...roles, implied: PRIVILEGED_ROLES };
const anyRoleMode = usually('DISABLE', word('DISABLE ENABLE ENABLE_FOR_PRIVILEGE'));
const base64 = { ...string, pattern: /^[A-Za-z\d+/=]*$/ };
const NETWORK_POLICY = linkTo('NETWORK POLICY', { orString: true });
const NAME_ID =
  /^urn:oasis:names:tc:SAML:(1\.1:nameid-format:(unspecified|emailAddress|X509SubjectName|WindowsDomainQualifiedName)|2\.0:nameid-format:(kerberos|persistent|transient))$/;

const OAUTH = {
  ...ofType('OAUTH'),
  COMMENT,
  ENABLED: on,
  OAUTH_CLIENT: required(fixed(word('CUSTOM TABLEAU_DESKTOP TABLEAU_SERVER LOOKER'))),
  OAUTH_REDIRECT_URI: string,
  OAUTH_ISSUE_REFRESH_TOKENS: on,
  OAUTH_ACCESS_TOKEN_VALIDITY: usually(600, range(60, 3600)),
  OAUTH_REFRESH_TOKEN_VALIDITY: usually(7776000, range(3600, 7776000)),
  ...each(off, 'OAUTH_SINGLE_USE_REFRESH_TOKENS_REQUIRED USE_PRIVATELINK_FOR_AUTHORIZATION_ENDPOINT'),
  OAUTH_USE_SECONDARY_ROLES: usually('NONE', word('IMPLICIT NONE')),
  NETWORK_POLICY,
  ALLOWED_ROLES_LIST: roles,
  BLOCKED_ROLES_LIST: blockedRoles,
};

export const SECURITY_INTEGRATIONS = {
  SCIM: unsetting('NETWORK_POLICY REJECT_TOKENS_ISSUED_BEFORE SYNC_PASSWORD COMMENT', {
    ...ofType('SCIM'),
    COMMENT,
    ENABLED: on,
    SCIM_CLIENT: required(fixed(quoted('OKTA, AZURE, GENERIC'))),
    RUN_AS_ROLE: required(fixed(linkTo('ROLE', { inString: true, exact: true }))),
    NETWORK_POLICY,
    SYNC_PASSWORD: off,
    REJECT_TOKENS_ISSUED_BEFORE: { ...string, alterOnly: true },
  }),
  SAML2: unsetting('ENABLED', {
    ...COMMON,
    TYPE: word('SAML2'),
    ...each(
      string,
      `METADATA_URL SAML2_ISSUER SAML2_SSO_URL SAML2_SP_INITIATED_LOGIN_PAGE_LABEL SAML2_POST_LOGOUT_REDIRECT_URL
      SAML2_SNOWFLAKE_ISSUER_URL SAML2_SNOWFLAKE_ACS_URL`,
    ),
    SAML2_PROVIDER: quoted('OKTA, ADFS, CUSTOM'),
    ...each({ ...string, pattern: /^(?!-----).*$/ }, 'SAML2_X509_CERT SAML2_SNOWFLAKE_X509_CERT'),
    ...each(strings, 'ALLOWED_USER_DOMAINS ALLOWED_EMAIL_PATTERNS'),
    ...each(off, 'SAML2_ENABLE_SP_INITIATED SAML2_SIGN_REQUEST SAML2_FORCE_AUTHN'),
    SAML2_REQUESTED_NAMEID_FORMAT: usually('urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress', {
      ...string,
      pattern: NAME_ID,
    }),
  }),
  'OAUTH PARTNER': unsetting('ENABLED COMMENT', OAUTH),
  'OAUTH CUSTOM': unsetting(
    'ENABLED COMMENT NETWORK_POLICY OAUTH_CLIENT_RSA_PUBLIC_KEY OAUTH_CLIENT_RSA_PUBLIC_KEY_2 IS_AGENTIC OAUTH_USE_SECONDARY_ROLES',
    {
      ...OAUTH,
      OAUTH_REDIRECT_URI: given,
      OAUTH_CLIENT_TYPE: required(fixed(quoted('CONFIDENTIAL, PUBLIC'))),
      OAUTH_REFRESH_TOKEN_VALIDITY: usually(7776000, range(86400, 7776000)),
      ...each(off, 'OAUTH_ALLOW_NON_TLS_REDIRECT_URI OAUTH_ENFORCE_PKCE OAUTH_ENABLE_ROLE_SELECTION IS_AGENTIC'),
      OAUTH_ALTERNATE_REDIRECT_URIS: strings,
      PRE_AUTHORIZED_ROLES_LIST: { ...roles, suits: ({ name }) => !PRIVILEGED_ROLES.includes(name) },
      OAUTH_ANY_ROLE_MODE: anyRoleMode,
      ...each(base64, 'OAUTH_CLIENT_RSA_PUBLIC_KEY OAUTH_CLIENT_RSA_PUBLIC_KEY_2'),
    },
  ),
  EXTERNAL_OAUTH: unsetting('ENABLED EXTERNAL_OAUTH_AUDIENCE_LIST IS_AGENTIC', {
    ...COMMON,
    TYPE: word('EXTERNAL_OAUTH'),
    EXTERNAL_OAUTH_TYPE: required(word('OKTA AZURE PING_FEDERATE CUSTOM')),
    EXTERNAL_OAUTH_ISSUER: given,
    EXTERNAL_OAUTH_TOKEN_USER_MAPPING_CLAIM: required({ ...oneOrMore, least: 1 }),
    EXTERNAL_OAUTH_SNOWFLAKE_USER_MAPPING_ATTRIBUTE: required(quoted('LOGIN_NAME, EMAIL_ADDRESS')),
    EXTERNAL_OAUTH_JWS_KEYS_URL: { ...oneOrMore, most: 3 },
    EXTERNAL_OAUTH_BLOCKED_ROLES_LIST: blockedRoles,
    EXTERNAL_OAUTH_ALLOWED_ROLES_LIST: roles,
    ...each(base64, 'EXTERNAL_OAUTH_RSA_PUBLIC_KEY EXTERNAL_OAUTH_RSA_PUBLIC_KEY_2'),
    EXTERNAL_OAUTH_AUDIENCE_LIST: oneOrMore,
    EXTERNAL_OAUTH_ANY_ROLE_MODE: anyRoleMode,
    EXTERNAL_OAUTH_SCOPE_DELIMITER: usually(',', { ...string, pattern: /^.$/su }),
    EXTERNAL_OAUTH_SCOPE_MAPPING_ATTRIBUTE: fixed(quoted('SCP, SCOPE')),
    IS_AGENTIC: off,
    NETWORK_POLICY,
  }),
  API_AUTHENTICATION: unsetting('ENABLED', {
    ...COMMON,
    ...ofType('API_AUTHENTICATION'),
    AUTH_TYPE: required(fixed(word('OAUTH2'))),
    OAUTH_GRANT: word('CLIENT_CREDENTIALS AUTHORIZATION_CODE JWT_BEARER'),
    OAUTH_CLIENT_AUTH_METHOD: usually('CLIENT_SECRET_BASIC', word('CLIENT_SECRET_BASIC CLIENT_SECRET_POST')),
    ...each(
      string,
      'OAUTH_TOKEN_ENDPOINT OAUTH_CLIENT_ID OAUTH_CLIENT_SECRET OAUTH_AUTHORIZATION_ENDPOINT OAUTH_ASSERTION_ISSUER',
    ),
    ...each(int, 'OAUTH_ACCESS_TOKEN_VALIDITY OAUTH_REFRESH_TOKEN_VALIDITY'),
    OAUTH_ALLOWED_SCOPES: strings,
  }),
};

const secret = (type, more) => unsetting('', { ...ofType(type), COMMENT, ...more });
const integration = required(linkTo('INTEGRATION', { suits: authenticates }));

export const SECRETS = {
  'SECRET OAUTH2': secret('OAUTH2', { API_AUTHENTICATION: fixed(integration), OAUTH_SCOPES: strings }),
  'SECRET OAUTH2 WITH TOKEN': secret('OAUTH2', {
    API_AUTHENTICATION: fixed(integration),
    ...each(given, 'OAUTH_REFRESH_TOKEN OAUTH_REFRESH_TOKEN_EXPIRY_TIME'),
  }),
  'SECRET CLOUD_PROVIDER_TOKEN': secret('CLOUD_PROVIDER_TOKEN', {
    API_AUTHENTICATION: { ...integration, orString: true },
    ENABLED: required(fixed(bool)),
  }),
  'SECRET PASSWORD': secret('PASSWORD', each(given, 'USERNAME PASSWORD')),
  'SECRET GENERIC_STRING': secret('GENERIC_STRING', { SECRET_STRING: given }),
  'SECRET SYMMETRIC_KEY': secret('SYMMETRIC_KEY', { ALGORITHM: required(fixed(word('GENERIC'))) }),
  'SECRET WORKLOAD_IDENTITY_FEDERATION': secret('WORKLOAD_IDENTITY_FEDERATION'),
};
