// The rules between the properties of a policy, a network rule, an integration or an external volume.
import { refuse } from './lexer.js';
import { checkOnce } from './structures.js';

const items = (list) => (list ? list.split(',') : []);
const allows = (list, item) => items(list).some((each) => each === item || each === 'ALL');
const METHODS = { SAML2: 'SAML', OAUTH: 'OAUTH', EXTERNAL_OAUTH: 'OAUTH' };

function authenticationPolicy({ props }) {
  const { AUTHENTICATION_METHODS: methods, CLIENT_TYPES: clients, SECURITY_INTEGRATIONS: integrations } = props;
  if (props.MFA_ENROLLMENT !== 'OPTIONAL' && !allows(clients, 'SNOWFLAKE_UI'))
    refuse('enrolling in MFA needs SNOWFLAKE_UI');
  if (props.CLIENT_POLICY && clients && !allows(clients, 'DRIVERS')) refuse('CLIENT_POLICY needs DRIVERS');
  const { DEFAULT_EXPIRY_IN_DAYS = 15, MAX_EXPIRY_IN_DAYS = 365 } = props.PAT_POLICY ?? {};
  if (Number(DEFAULT_EXPIRY_IN_DAYS) > Number(MAX_EXPIRY_IN_DAYS)) refuse('the default expiry is above the maximum');
  if (!Array.isArray(integrations) || !/SAML|OIDC|OAUTH/.test(methods)) return;
  for (const { name, props: other } of integrations)
    if (METHODS[other.TYPE] && !allows(methods, METHODS[other.TYPE])) refuse(`${name} does not suit the methods`);
}

function passwordPolicy({ props }) {
  const least = ['LENGTH', 'UPPER_CASE_CHARS', 'LOWER_CASE_CHARS'].map((each) => Number(props[`PASSWORD_MIN_${each}`]));
  if (Number(props.PASSWORD_MAX_LENGTH) < least.reduce((a, b) => a + b))
    refuse('the maximum length is below the minimums');
}

function networkRule({ props: { TYPE, MODE } }, given, before) {
  const modes = {
    HOST_PORT: ['EGRESS'],
    PRIVATE_HOST_PORT: ['EGRESS'],
    IPV6: ['INGRESS'],
    COMPUTE_POOL: ['INGRESS'],
    AWSVPCEID: ['INGRESS', 'EGRESS', 'INTERNAL_STAGE', 'SNOWFLAKE_MANAGED_STORAGE_VOLUME'],
  };
  if (!before && given.length > 0 && !(modes[TYPE] ?? ['INGRESS', 'EGRESS']).includes(MODE))
    refuse(`a rule of type ${TYPE} cannot have mode ${MODE}`);
}

function networkPolicy({ props }) {
  const rules = [props.ALLOWED_NETWORK_RULE_LIST, props.BLOCKED_NETWORK_RULE_LIST].flatMap((list) => list ?? []);
  if (rules.some((rule) => rule.props.MODE === 'EGRESS')) refuse('a network policy takes no egress rules');
}

function saml(props, given, before) {
  const byHand = ['SAML2_ISSUER', 'SAML2_SSO_URL', 'SAML2_PROVIDER', 'SAML2_X509_CERT'];
  const count = byHand.filter((name) => given.includes(name)).length;
  if (given.includes('METADATA_URL') && count > 0) refuse("METADATA_URL stands in place of the provider's details");
  if (!before && !props.METADATA_URL && count < byHand.length) refuse(`METADATA_URL or all of ${byHand} is required`);
}

function oauth(props) {
  if (props.OAUTH_CLIENT === 'LOOKER' && !props.OAUTH_REDIRECT_URI) refuse('OAUTH_REDIRECT_URI is required');
  if (props.ALLOWED_ROLES_LIST && props.OAUTH_USE_SECONDARY_ROLES !== 'NONE')
    refuse('ALLOWED_ROLES_LIST does not go with secondary roles');
  if (props.PRE_AUTHORIZED_ROLES_LIST && props.OAUTH_CLIENT_TYPE !== 'CONFIDENTIAL')
    refuse('only a confidential client has pre-authorized roles');
}

function externalOauth(props) {
  const server = props.EXTERNAL_OAUTH_TYPE;
  if (server !== 'AZURE' && items(props.EXTERNAL_OAUTH_JWS_KEYS_URL).length > 1)
    refuse('only AZURE has several key URLs');
  const isCustomised =
    items(props.EXTERNAL_OAUTH_AUDIENCE_LIST).length > 1 ||
    props.EXTERNAL_OAUTH_SCOPE_DELIMITER !== ',' ||
    props.EXTERNAL_OAUTH_SCOPE_MAPPING_ATTRIBUTE;
  if (server !== 'CUSTOM' && isCustomised) refuse('only CUSTOM has several audiences or its own form of scopes');
}

function apiAuthentication(props, given) {
  const flow = props.OAUTH_GRANT;
  const foreign = {
    CLIENT_CREDENTIALS: ['OAUTH_AUTHORIZATION_ENDPOINT', 'OAUTH_REFRESH_TOKEN_VALIDITY', 'OAUTH_ASSERTION_ISSUER'],
    AUTHORIZATION_CODE: ['OAUTH_ALLOWED_SCOPES', 'OAUTH_ASSERTION_ISSUER'],
    JWT_BEARER: ['OAUTH_ALLOWED_SCOPES'],
  };
  for (const name of foreign[flow] ?? []) if (given.includes(name) && props[name]) refuse(`${flow} has no ${name}`);
  if (flow === 'JWT_BEARER' && !props.OAUTH_ASSERTION_ISSUER) refuse('OAUTH_ASSERTION_ISSUER is required');
}

function scim(props, given) {
  if (props.SCIM_CLIENT === 'AZURE' && given.includes('SYNC_PASSWORD') && props.SYNC_PASSWORD === 'TRUE')
    refuse('AZURE has no SYNC_PASSWORD');
}

function webhook({ WEBHOOK_BODY_TEMPLATE, WEBHOOK_HEADERS = {} }) {
  if (WEBHOOK_BODY_TEMPLATE && !Object.keys(WEBHOOK_HEADERS).some((key) => key.toLowerCase() === 'content-type'))
    refuse('a body template needs a Content-Type header');
}

const BY_TYPE = {
  SAML2: saml,
  OAUTH: oauth,
  EXTERNAL_OAUTH: externalOauth,
  API_AUTHENTICATION: apiAuthentication,
  SCIM: scim,
  WEBHOOK: webhook,
};

export const SECURITY_RULES = {
  'AUTHENTICATION POLICY': authenticationPolicy,
  'PASSWORD POLICY': passwordPolicy,
  'NETWORK RULE': networkRule,
  'NETWORK POLICY': networkPolicy,
  INTEGRATION: ({ props }, given, before) => BY_TYPE[props.TYPE]?.(props, given, before),
  'EXTERNAL VOLUME': ({ props }) => checkOnce((props.STORAGE_LOCATIONS ?? []).map(({ NAME }) => NAME)),
};
