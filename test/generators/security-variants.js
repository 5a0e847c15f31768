// The sorts of each policy, rule, secret, integration and volume, and the values that their properties take.
//
// A variant's properties are in four groups: `fixed` ones never change in place, `needed` ones are always stated, `kept`
// ones cannot be taken away once set, and `free` ones come and go. A value such as `@secret` names some object of the
// variant `secret`, declared or outside. The first variant of a kind is the one that other people make.

const FLAG = [true, false];
const TWO = ['one', "t'wo"];
const URLS = ['https://a.example.com', 'https://b.example.com/?x&y'];
const KEYS = ['QUJD', 'REVG'];
const ARNS = ['arn:r', 'arn:s'];
const SECRETS = ['!secret SECRET_ONE', '!secret SECRET_TWO'];
const ROLES = [['@role'], ['@role', 'SYSADMIN']];
const LIST_OF_URLS = [[URLS[0]], URLS];

const all = (values, names) => Object.fromEntries(names.split(/\s+/).map((name) => [name, values]));

const authenticationPolicies = [
  {
    name: 'authentication policy',
    free: {
      authentication_methods: [['all'], ['keypair', 'saml', 'password'], ['password', 'keypair', 'workload_identity']],
      client_types: [['all'], ['snowflake_ui', 'drivers']],
      client_policy: [
        { go_driver: { minimum_version: '1.14.1' } },
        { go_driver: { minimum_version: '1.15.0' }, jdbc_driver: { minimum_version: '3.25.0' } },
      ],
      security_integrations: [['all'], ['@saml']],
      mfa_enrollment: ['required', 'optional'],
      mfa_policy: [
        { allowed_methods: ['passkey'] },
        { allowed_methods: ['passkey', 'totp'], enforce_mfa_on_external_authentication: 'all' },
      ],
      pat_policy: [
        { max_expiry_in_days: 30 },
        { default_expiry_in_days: 5, network_policy_evaluation: 'not_enforced' },
      ],
      workload_identity_policy: [
        { allowed_providers: ['aws'], allowed_aws_accounts: ['123456789012'] },
        { allowed_providers: ['aws', 'oidc'] },
      ],
    },
  },
];

const passwordPolicies = [
  {
    name: 'password policy',
    free: {
      password_min_length: [8, 20],
      password_max_length: [64, 256],
      ...all(
        [1, 2],
        `password_min_upper_case_chars password_min_lower_case_chars password_min_numeric_chars password_min_special_chars
        password_min_age_days password_max_retries password_lockout_time_mins password_history`,
      ),
      password_max_age_days: [0, 30],
    },
  },
];

const sessionPolicies = [
  {
    name: 'session policy',
    free: {
      ...all([30, 240], 'session_idle_timeout_mins session_ui_idle_timeout_mins'),
      ...all([0, 600], 'session_max_lifespan_mins session_ui_max_lifespan_mins'),
      allowed_secondary_roles: ['all', 'none', ...ROLES],
      blocked_secondary_roles: ['none', ...ROLES],
      agent_restricted_session_scope: TWO,
    },
  },
];

const networkRules = [
  {
    name: 'ingress',
    fixed: { type: ['ipv4'] },
    needed: { value_list: [['192.0.2.1'], ['192.0.2.0/24', '192.0.2.9']] },
  },
  {
    name: 'egress',
    fixed: { type: ['host_port', 'private_host_port'], mode: ['egress'] },
    needed: { value_list: [['example.com'], ['example.com:443', 'example.org']] },
  },
  {
    name: 'ingress',
    fixed: { type: ['awsvpceid'], mode: ['ingress', 'internal_stage'] },
    needed: { value_list: [['vpce-1'], ['vpce-2']] },
  },
];

const secrets = [
  { name: 'secret', fixed: { type: ['generic_string'] }, needed: { secret_string: SECRETS } },
  { name: 'secret', fixed: { type: ['password'] }, needed: { username: TWO, password: SECRETS } },
  { fixed: { type: ['oauth2'], api_authentication: ['@api sign-in'] }, kept: { oauth_scopes: [['a'], TWO] } },
  {
    fixed: { type: ['oauth2'], api_authentication: ['@api sign-in'] },
    needed: { oauth_refresh_token: SECRETS, oauth_refresh_token_expiry_time: ['2030-01-01', '2031-01-01'] },
  },
  { fixed: { type: ['cloud_provider_token'], api_authentication: ['@api sign-in'], enabled: FLAG } },
  { fixed: { type: ['symmetric_key'], algorithm: ['generic'] } },
];

const BODIES = ['val', "case when is_role_in_session('A;B') then val else null end", '-- note\n(val)'];

const masking = (type) => ({
  name: `mask of ${type}`,
  fixed: {
    arguments: [{ val: type }, `val ${type}, other boolean`],
    returns: [undefined, type],
    exempt_other_policies: [undefined, true],
  },
  needed: { body: BODIES },
});

const rowAccessPolicies = [
  {
    fixed: { arguments: [{ val: 'boolean' }, '(val boolean, n number)'], returns: [undefined, 'boolean'] },
    needed: { body: BODIES },
  },
];

const storage = (scheme, { fixed, needed, kept, free }) => ({
  fixed,
  needed: { storage_allowed_locations: [['*'], [`${scheme}://a`, `${scheme}://b`]], ...needed },
  kept,
  free: { enabled: FLAG, storage_blocked_locations: [[`${scheme}://c`], [`${scheme}://d`]], ...free },
});

const storageIntegrations = [
  {
    name: 'storage',
    ...storage('s3', {
      fixed: { storage_provider: ['s3'], type: [undefined, 'external_stage'] },
      needed: { storage_aws_role_arn: ARNS },
      kept: { storage_aws_external_id: TWO, storage_aws_object_acl: ['bucket-owner-full-control'] },
      free: { use_privatelink_endpoint: FLAG },
    }),
  },
  storage('azure', { fixed: { storage_provider: ['azure'] }, needed: { azure_tenant_id: TWO } }),
  storage('gcs', { fixed: { storage_provider: ['gcs'] } }),
];

const api = ({ fixed, needed, free }) => ({
  fixed,
  needed: { api_allowed_prefixes: LIST_OF_URLS, ...needed },
  free: { enabled: FLAG, api_blocked_prefixes: LIST_OF_URLS, api_key: SECRETS, ...free },
});

const apiIntegrations = [
  api({ fixed: { api_provider: ['aws_api_gateway', 'aws_private_api_gateway'] }, needed: { api_aws_role_arn: ARNS } }),
  api({
    fixed: { api_provider: ['azure_api_management'], azure_tenant_id: TWO },
    needed: { azure_ad_application_id: TWO },
  }),
  api({ fixed: { api_provider: ['google_api_gateway'], google_audience: TWO } }),
  api({
    fixed: {
      api_provider: ['git_https_api'],
      api_user_authentication: [undefined, 'snowflake_github_app', { type: 'oauth2', oauth_client_secret: SECRETS[0] }],
      use_privatelink_endpoint: [undefined, true],
      tls_trusted_certificates: [undefined, ['@secret']],
    },
    free: { allowed_authentication_secrets: ['all', 'none', ['@secret']] },
  }),
];

const queue = (provider, fixed, needed) => ({
  fixed: { type: ['queue'], notification_provider: [provider], ...fixed },
  needed,
  free: { enabled: FLAG },
});
const OUTBOUND = { direction: ['outbound'] };
const ADDRESSES = [['a@example.com'], ['a@example.com', 'b@example.com']];

const notificationIntegrations = [
  {
    fixed: { type: ['email'] },
    free: { enabled: FLAG, ...all(ADDRESSES, 'allowed_recipients default_recipients'), default_subject: TWO },
  },
  {
    takesNoTags: true,
    fixed: { type: ['webhook'] },
    needed: {
      webhook_url: URLS,
      webhook_headers: [{ 'Content-Type': 'text/plain' }, { 'Content-Type': 'application/json', 'X-Key': "it's" }],
    },
    free: { webhook_secret: ['@secret'], webhook_body_template: TWO },
  },
  queue('aws_sns', OUTBOUND, all(ARNS, 'aws_sns_topic_arn aws_sns_role_arn')),
  queue('azure_event_grid', { ...OUTBOUND, azure_tenant_id: TWO }, { azure_event_grid_topic_endpoint: URLS }),
  queue('azure_storage_queue', {
    azure_storage_queue_primary_uri: URLS,
    azure_tenant_id: TWO,
    use_privatelink_endpoint: [undefined, true],
  }),
  queue('gcp_pubsub', { gcp_pubsub_subscription_name: TWO }),
  queue('gcp_pubsub', { ...OUTBOUND, gcp_pubsub_topic_name: TWO }),
];

const externalAccessIntegrations = [
  {
    needed: { allowed_network_rules: [['@egress']] },
    free: {
      enabled: FLAG,
      allowed_api_authentication_integrations: ['none', ['@api sign-in']],
      allowed_authentication_secrets: ['all', 'none', ['@secret']],
    },
  },
];

const SAML = {
  kept: {
    ...all([['example.com'], ['example.com', 'example.org']], 'allowed_user_domains allowed_email_patterns'),
    ...all(URLS, 'saml2_post_logout_redirect_url saml2_snowflake_issuer_url saml2_snowflake_acs_url'),
    ...all(FLAG, 'saml2_enable_sp_initiated saml2_sign_request'),
    saml2_sp_initiated_login_page_label: TWO,
    saml2_snowflake_x509_cert: KEYS,
    saml2_requested_nameid_format: ['persistent', 'transient'].map(
      (format) => `urn:oasis:names:tc:SAML:2.0:nameid-format:${format}`,
    ),
  },
  free: { enabled: FLAG, saml2_force_authn: FLAG },
};

const securityIntegrations = [
  { name: 'saml', fixed: { type: ['saml2'] }, needed: { metadata_url: URLS }, ...SAML },
  {
    name: 'saml',
    fixed: { type: ['saml2'] },
    needed: { saml2_issuer: TWO, saml2_sso_url: URLS, saml2_provider: ['OKTA', 'ADFS'], saml2_x509_cert: KEYS },
    ...SAML,
  },
  {
    fixed: { type: ['scim'], scim_client: ['okta', 'generic'], run_as_role: ['@role'] },
    free: {
      enabled: FLAG,
      network_policy: ['@network policy'],
      sync_password: FLAG,
      reject_tokens_issued_before: ['2026-01-01 00:00:00', '2026-02-01 00:00:00'],
    },
  },
  {
    fixed: { type: ['oauth'], oauth_client: ['custom'], oauth_client_type: ['confidential'] },
    needed: { oauth_redirect_uri: URLS },
    kept: {
      ...all(ROLES, 'allowed_roles_list blocked_roles_list'),
      pre_authorized_roles_list: [['@role']],
      oauth_access_token_validity: [300, 900],
      oauth_refresh_token_validity: [86400, 90000],
    },
    free: {
      ...all(
        FLAG,
        `enabled oauth_allow_non_tls_redirect_uri oauth_enforce_pkce oauth_issue_refresh_tokens
        oauth_single_use_refresh_tokens_required`,
      ),
      ...all(KEYS, 'oauth_client_rsa_public_key oauth_client_rsa_public_key_2'),
      oauth_alternate_redirect_uris: LIST_OF_URLS,
      oauth_any_role_mode: ['enable', 'disable'],
      network_policy: ['@network policy'],
    },
  },
  {
    fixed: { type: ['oauth'], oauth_client: ['tableau_desktop', 'tableau_server'] },
    kept: { network_policy: ['@network policy'] },
    free: { oauth_use_secondary_roles: ['implicit', 'none'] },
  },
  {
    fixed: { type: ['external_oauth'], external_oauth_scope_mapping_attribute: [undefined, 'scp'] },
    needed: {
      external_oauth_type: ['custom'],
      external_oauth_issuer: URLS,
      external_oauth_token_user_mapping_claim: [['sub'], ['sub', 'upn']],
      external_oauth_snowflake_user_mapping_attribute: ['login_name', 'email_address'],
    },
    kept: {
      ...all(KEYS, 'external_oauth_rsa_public_key external_oauth_rsa_public_key_2'),
      ...all(ROLES, 'external_oauth_allowed_roles_list external_oauth_blocked_roles_list'),
      external_oauth_jws_keys_url: URLS.map((url) => [url]),
      external_oauth_scope_delimiter: [' ', ';'],
    },
    free: { external_oauth_audience_list: LIST_OF_URLS, external_oauth_any_role_mode: ['enable_for_privilege'] },
  },
  {
    name: 'api sign-in',
    fixed: { type: ['api_authentication'], auth_type: ['oauth2'] },
    kept: {
      oauth_grant: ['client_credentials'],
      oauth_token_endpoint: URLS,
      oauth_client_id: TWO,
      oauth_client_secret: SECRETS,
      oauth_client_auth_method: ['client_secret_basic', 'client_secret_post'],
      oauth_allowed_scopes: [['a'], TWO],
    },
    free: { enabled: FLAG },
  },
  {
    name: 'api sign-in',
    fixed: { type: ['api_authentication'], auth_type: ['oauth2'] },
    needed: { oauth_grant: ['jwt_bearer'], oauth_assertion_issuer: TWO },
    kept: { oauth_authorization_endpoint: URLS },
  },
];

const NEAR = { name: 'near', storage_provider: 's3', storage_base_url: 's3://a', storage_aws_role_arn: 'arn:r' };
const FAR = { name: "f'ar", storage_provider: 'gcs', storage_base_url: 'gcs://a', encryption: 'none' };
const OWN = {
  name: 'own',
  storage_provider: 's3compat',
  storage_base_url: 's3compat://a',
  storage_endpoint: 'example.com',
  credentials: { aws_key_id: SECRETS[0], aws_secret_key: SECRETS[1] },
};

// ALTER takes a volume from any of a variant's lists to any other.
const externalVolumes = [
  { name: 'volume', needed: { storage_locations: [[NEAR], [NEAR, FAR], [NEAR, OWN]] }, free: { allow_writes: FLAG } },
  { name: 'volume', needed: { storage_locations: [[FAR], [FAR, NEAR]] } },
];

const RENAMES = { renames: true };
const NO_TAGS = { takesNoTags: true };

/** By section: the kind, its variants, and what can be granted on one. */
export const IN_A_SCHEMA = {
  authentication_policies: { kind: 'authentication policy', variants: authenticationPolicies, ...RENAMES, ...NO_TAGS },
  password_policies: { kind: 'password policy', variants: passwordPolicies, ...RENAMES },
  session_policies: { kind: 'session policy', variants: sessionPolicies, privilege: 'apply', ...RENAMES },
  network_rules: { kind: 'network rule', variants: networkRules, ...NO_TAGS },
  secrets: { kind: 'secret', variants: secrets, privilege: 'read', ...NO_TAGS },
  masking_policies: {
    kind: 'masking policy',
    variants: [masking('string'), masking('string'), masking('number')],
    privilege: 'apply',
    ...RENAMES,
  },
  row_access_policies: { kind: 'row access policy', variants: rowAccessPolicies, privilege: 'apply', ...RENAMES },
};

const integrations = (sort, variants) => ({ kind: `${sort} integration`, variants, privilege: 'usage' });

export const IN_THE_ACCOUNT = {
  storage_integrations: integrations('storage', storageIntegrations),
  api_integrations: integrations('api', apiIntegrations),
  notification_integrations: integrations('notification', notificationIntegrations),
  external_access_integrations: integrations('external access', externalAccessIntegrations),
  security_integrations: integrations('security', securityIntegrations),
  external_volumes: { kind: 'external volume', variants: externalVolumes, privilege: 'usage', ...NO_TAGS },
};
