// The properties of policies and network rules.
import {
  among,
  COMMENT,
  each,
  fixed,
  linksTo,
  nested,
  off,
  on,
  quoted,
  range,
  required,
  string,
  strings,
  usually,
  word,
} from './specs.js';

const allOr = (items) => usually('ALL', among(`ALL ${items}`));
const secondaryRoles = linksTo('ROLE', { quotedWords: ['ALL'], empty: 'NONE' });

const CLIENTS = `JDBC_DRIVER ODBC_DRIVER PYTHON_DRIVER JAVASCRIPT_DRIVER C_DRIVER GO_DRIVER PHP_DRIVER DOTNET_DRIVER SQL_API
  SNOWPIPE_STREAMING_CLIENT_SDK PY_CORE SPROC_PYTHON PYTHON_SNOWPARK SQL_ALCHEMY SNOWPARK SNOWFLAKE_CLIENT`;

export const POLICY_PROPERTIES = {
  'AUTHENTICATION POLICY': {
    COMMENT,
    AUTHENTICATION_METHODS: allOr('SAML OIDC PASSWORD OAUTH KEYPAIR PROGRAMMATIC_ACCESS_TOKEN WORKLOAD_IDENTITY'),
    CLIENT_TYPES: allOr('SNOWFLAKE_UI DRIVERS SNOWFLAKE_CLI SNOWSQL'),
    CLIENT_POLICY: {
      ...nested(each(nested({ MINIMUM_VERSION: required({ ...string, pattern: /^\d+\.\d+\.\d+$/ }) }), CLIENTS)),
      commas: true,
    },
    SECURITY_INTEGRATIONS: linksTo('INTEGRATION', {
      inString: true,
      quotedWords: ['ALL'],
      empty: 'NONE',
      default: 'ALL',
      suits: ({ sort = 'SECURITY' }) => sort === 'SECURITY',
    }),
    MFA_ENROLLMENT: usually('OPTIONAL', word('REQUIRED REQUIRED_PASSWORD_ONLY OPTIONAL')),
    MFA_POLICY: nested({
      ALLOWED_METHODS: allOr('PASSKEY TOTP OTP DUO'),
      ENFORCE_MFA_ON_EXTERNAL_AUTHENTICATION: usually('NONE', quoted('ALL, NONE')),
    }),
    PAT_POLICY: nested({
      DEFAULT_EXPIRY_IN_DAYS: usually(15, range(1, 365)),
      MAX_EXPIRY_IN_DAYS: usually(365, range(1, 365)),
      NETWORK_POLICY_EVALUATION: usually(
        'ENFORCED_REQUIRED',
        word('ENFORCED_REQUIRED ENFORCED_NOT_REQUIRED NOT_ENFORCED'),
      ),
      REQUIRE_ROLE_RESTRICTION_FOR_SERVICE_USERS: on,
    }),
    WORKLOAD_IDENTITY_POLICY: nested({
      ALLOWED_PROVIDERS: { ...allOr('AWS AZURE GCP OIDC'), bareItems: true },
      ALLOWED_AWS_ACCOUNTS: { ...strings, item: /^\d{12}$/ },
      ALLOWED_AZURE_ISSUERS: { ...strings, item: /^https:\/\/login\.microsoftonline\.com\/[^/]+\/v2\.0$/ },
      ALLOWED_OIDC_ISSUERS: { ...strings, item: /^https:\/\/[^?#\s]{1,2040}$/ },
    }),
  },
  'PASSWORD POLICY': {
    COMMENT,
    PASSWORD_MIN_LENGTH: usually(14, range(8, 256)),
    PASSWORD_MAX_LENGTH: usually(256, range(8, 256)),
    ...each(
      usually(1, range(0, 256)),
      'PASSWORD_MIN_UPPER_CASE_CHARS PASSWORD_MIN_LOWER_CASE_CHARS PASSWORD_MIN_NUMERIC_CHARS',
    ),
    PASSWORD_MIN_SPECIAL_CHARS: usually(0, range(0, 256)),
    PASSWORD_MIN_AGE_DAYS: usually(0, range(0, 999)),
    PASSWORD_MAX_AGE_DAYS: usually(90, range(0, 999)),
    PASSWORD_MAX_RETRIES: usually(5, range(1, 10)),
    PASSWORD_LOCKOUT_TIME_MINS: usually(15, range(1, 999)),
    PASSWORD_HISTORY: usually(5, range(0, 24)),
  },
  'SESSION POLICY': {
    COMMENT,
    SESSION_IDLE_TIMEOUT_MINS: usually(240, range(5, 1440)),
    SESSION_UI_IDLE_TIMEOUT_MINS: usually(1080, range(5, 1440)),
    ...each(usually(0, range(0, 43200)), 'SESSION_MAX_LIFESPAN_MINS SESSION_UI_MAX_LIFESPAN_MINS'),
    ALLOWED_SECONDARY_ROLES: usually('ALL', secondaryRoles),
    BLOCKED_SECONDARY_ROLES: usually('NONE', secondaryRoles),
    AGENT_RESTRICTED_SESSION_SCOPE: string,
  },
  'NETWORK RULE': {
    COMMENT,
    TYPE: required(fixed(word('IPV4 IPV6 AWSVPCEID AZURELINKID GCPPSCID HOST_PORT PRIVATE_HOST_PORT COMPUTE_POOL'))),
    MODE: usually('INGRESS', fixed(word('INGRESS INTERNAL_STAGE SNOWFLAKE_MANAGED_STORAGE_VOLUME EGRESS'))),
    VALUE_LIST: required(strings),
  },
  'MASKING POLICY': { COMMENT, EXEMPT_OTHER_POLICIES: fixed(off) },
  'ROW ACCESS POLICY': { COMMENT },
};
