// The properties of an external volume and of its storage locations.
import { refuse } from './lexer.js';
import { COMMENT, each, fixed, nested, off, on, quoted, required, string, unsetting } from './specs.js';

const given = required(string);

const encryption = (plain, withKey) =>
  nested((peek) =>
    peek('TYPE') === withKey ? { TYPE: quoted(withKey), KMS_KEY_ID: string } : { TYPE: required(quoted(plain)) },
  );

export const CREDENTIALS = required(nested(each(given, 'AWS_KEY_ID AWS_SECRET_KEY')));

const S3 = {
  STORAGE_AWS_ROLE_ARN: given,
  ...each(string, 'STORAGE_AWS_ACCESS_POINT_ARN STORAGE_AWS_EXTERNAL_ID'),
  ENCRYPTION: encryption('AWS_SSE_S3, NONE', 'AWS_SSE_KMS'),
  USE_PRIVATELINK_ENDPOINT: off,
};

const BY_PROVIDER = {
  ...each(S3, 'S3 S3CHINA S3GOV'),
  GCS: { ENCRYPTION: encryption('NONE', 'GCS_SSE_KMS') },
  AZURE: { AZURE_TENANT_ID: given, USE_PRIVATELINK_ENDPOINT: off },
  S3COMPAT: { CREDENTIALS, STORAGE_ENDPOINT: given },
};

export const LOCATION = nested((peek) => ({
  ...each(given, 'NAME STORAGE_BASE_URL'),
  STORAGE_PROVIDER: quoted(Object.keys(BY_PROVIDER).join()),
  ...(BY_PROVIDER[peek('STORAGE_PROVIDER')] ?? refuse('STORAGE_PROVIDER is missing or invalid')),
}));

export const VOLUME_PROPERTIES = unsetting('', {
  COMMENT,
  ALLOW_WRITES: on,
  STORAGE_LOCATIONS: required(fixed({ form: 'list', of: LOCATION })),
});
