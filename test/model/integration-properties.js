// The properties of storage, API, notification and external access integrations, by variant.
import {
  among,
  COMMENT,
  each,
  fixed,
  int,
  linksTo,
  linkTo,
  nested,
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

export const COMMON = { ENABLED: required(on), COMMENT };

/** An integration that was made without a TYPE passes for any. */
export const authenticates = ({ variant }) => variant === undefined || variant.startsWith('API_AUTHENTICATION');

const given = required(string);
const givenOnce = fixed(given);
const filled = required({ ...strings, least: 1 });
const secrets = linksTo('SECRET', { words: ['ALL', 'NONE'], empty: 'NONE' });

const storage = (providers, more) =>
  unsetting('ENABLED STORAGE_BLOCKED_LOCATIONS COMMENT', {
    ...COMMON,
    TYPE: required(fixed(word('EXTERNAL_STAGE POSTGRES_EXTERNAL_STORAGE'))),
    STORAGE_PROVIDER: required(fixed(quoted(providers))),
    STORAGE_ALLOWED_LOCATIONS: { ...filled, item: /^(\*$|(s3|s3china|s3gov|gcs|azure):\/\/)/i },
    STORAGE_BLOCKED_LOCATIONS: { ...strings, item: /^(s3|s3china|s3gov|gcs|azure):\/\//i },
    ...more,
  });

const api = (providers, more) =>
  unsetting('API_KEY ENABLED API_BLOCKED_PREFIXES COMMENT', {
    ...COMMON,
    API_PROVIDER: required(fixed({ ...word(providers), form: 'bare' })),
    API_ALLOWED_PREFIXES: filled,
    API_BLOCKED_PREFIXES: strings,
    API_KEY: string,
    ...more,
  });

const OAUTH_CLIENT = 'OAUTH_AUTHORIZATION_ENDPOINT OAUTH_TOKEN_ENDPOINT OAUTH_CLIENT_ID';

const gitSignIn = (peek) =>
  peek('TYPE') === 'OAUTH2'
    ? {
        TYPE: word('OAUTH2'),
        ...each(string, `${OAUTH_CLIENT} OAUTH_CLIENT_SECRET OAUTH_USERNAME`),
        OAUTH_ACCESS_TOKEN_VALIDITY: int,
        OAUTH_REFRESH_TOKEN_VALIDITY: range(3600, 7776000),
        OAUTH_ALLOWED_SCOPES: among('READ_API READ_REPOSITORY WRITE_REPOSITORY'),
      }
    : { TYPE: required(word('SNOWFLAKE_GITHUB_APP')) };

const mcpSignIn = (peek) =>
  peek('TYPE') === 'OAUTH2'
    ? {
        TYPE: word('OAUTH2'),
        ...each(given, OAUTH_CLIENT),
        ...(peek('OAUTH_CLIENT_AUTH_METHOD') !== 'NONE' && { OAUTH_CLIENT_SECRET: given }),
        OAUTH_CLIENT_AUTH_METHOD: usually('CLIENT_SECRET_BASIC', word('CLIENT_SECRET_BASIC CLIENT_SECRET_POST NONE')),
        ...each(string, 'OAUTH_DISCOVERY_URL OAUTH_RESOURCE'),
        OAUTH_REFRESH_TOKEN_VALIDITY: int,
      }
    : { TYPE: required(word('OAUTH_DYNAMIC_CLIENT')), OAUTH_RESOURCE_URL: given };

const queue = (provider, more) =>
  unsetting('COMMENT', {
    ...COMMON,
    TYPE: fixed(word('QUEUE')),
    NOTIFICATION_PROVIDER: fixed(word(provider)),
    ...more,
  });
const DIRECTION = required(fixed(word('OUTBOUND')));

export const INTEGRATIONS = {
  'STORAGE S3': storage('S3, S3CHINA, S3GOV', {
    STORAGE_AWS_ROLE_ARN: given,
    STORAGE_AWS_EXTERNAL_ID: string,
    STORAGE_AWS_OBJECT_ACL: { ...string, pattern: /^bucket-owner-full-control$/ },
    USE_PRIVATELINK_ENDPOINT: off,
  }),
  'STORAGE GCS': storage('GCS'),
  'STORAGE AZURE': storage('AZURE', { AZURE_TENANT_ID: given, USE_PRIVATELINK_ENDPOINT: off }),

  'API AWS': api('AWS_API_GATEWAY AWS_PRIVATE_API_GATEWAY AWS_GOV_API_GATEWAY AWS_GOV_PRIVATE_API_GATEWAY', {
    API_AWS_ROLE_ARN: given,
  }),
  'API AZURE': api('AZURE_API_MANAGEMENT', { AZURE_TENANT_ID: givenOnce, AZURE_AD_APPLICATION_ID: given }),
  'API GOOGLE': api('GOOGLE_API_GATEWAY', { GOOGLE_AUDIENCE: givenOnce }),
  'API GIT': api('GIT_HTTPS_API', {
    ALLOWED_AUTHENTICATION_SECRETS: usually('ALL', secrets),
    USE_PRIVATELINK_ENDPOINT: fixed(off),
    TLS_TRUSTED_CERTIFICATES: fixed(linksTo('SECRET')),
    API_USER_AUTHENTICATION: fixed(nested(gitSignIn)),
  }),
  'API EXTERNAL': api('EXTERNAL_MCP', { API_USER_AUTHENTICATION: required(fixed(nested(mcpSignIn))) }),

  'NOTIFICATION EMAIL': {
    ...COMMON,
    TYPE: fixed(word('EMAIL')),
    ALLOWED_RECIPIENTS: { ...strings, most: 50 },
    DEFAULT_RECIPIENTS: strings,
    DEFAULT_SUBJECT: usually('Snowflake Email Notification', { ...string, pattern: /^.{0,256}$/su }),
  },
  'NOTIFICATION WEBHOOK': unsetting('ENABLED WEBHOOK_SECRET WEBHOOK_BODY_TEMPLATE WEBHOOK_HEADERS COMMENT', {
    ...COMMON,
    TYPE: fixed(word('WEBHOOK')),
    WEBHOOK_URL: { ...given, pattern: /^https:\/\// },
    WEBHOOK_SECRET: linkTo('SECRET', { linkNeeds: 'USAGE' }),
    WEBHOOK_BODY_TEMPLATE: string,
    WEBHOOK_HEADERS: { form: 'pairs' },
  }),
  'NOTIFICATION INBOUND AZURE_STORAGE_QUEUE': queue('AZURE_STORAGE_QUEUE', {
    ...each(givenOnce, 'AZURE_STORAGE_QUEUE_PRIMARY_URI AZURE_TENANT_ID'),
    USE_PRIVATELINK_ENDPOINT: fixed(off),
  }),
  'NOTIFICATION INBOUND GCP_PUBSUB': queue('GCP_PUBSUB', { GCP_PUBSUB_SUBSCRIPTION_NAME: givenOnce }),
  'NOTIFICATION OUTBOUND AWS_SNS': queue('AWS_SNS', {
    DIRECTION,
    ...each(given, 'AWS_SNS_TOPIC_ARN AWS_SNS_ROLE_ARN'),
  }),
  'NOTIFICATION OUTBOUND AZURE_EVENT_GRID': queue('AZURE_EVENT_GRID', {
    DIRECTION,
    ...each(given, 'AZURE_EVENT_GRID_TOPIC_ENDPOINT AZURE_TENANT_ID'),
  }),
  'NOTIFICATION OUTBOUND GCP_PUBSUB': queue('GCP_PUBSUB', { DIRECTION, GCP_PUBSUB_TOPIC_NAME: given }),

  'EXTERNAL ACCESS': {
    COMMENT,
    ENABLED: { ...COMMON.ENABLED, noUnset: true },
    ALLOWED_NETWORK_RULES: required(
      linksTo('NETWORK RULE', { suits: ({ props }) => props.TYPE === undefined || props.MODE === 'EGRESS' }),
    ),
    ALLOWED_API_AUTHENTICATION_INTEGRATIONS: linksTo('INTEGRATION', {
      words: ['NONE'],
      empty: 'NONE',
      default: 'NONE',
      suits: authenticates,
    }),
    ALLOWED_AUTHENTICATION_SECRETS: { ...secrets, default: 'NONE', linkNeeds: 'USAGE' },
  },
};
