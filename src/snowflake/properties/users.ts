import type { Value } from '../../model/account.js';
import { allOf, COMMENT, type Properties } from './common.js';

/** What a SERVICE or SERVICE_AGENT user cannot have. */
export const PERSONAL_PROPERTIES: readonly string[] = [
  'PASSWORD',
  'MUST_CHANGE_PASSWORD',
  'FIRST_NAME',
  'MIDDLE_NAME',
  'LAST_NAME',
  'MINS_TO_BYPASS_MFA',
];

export function isServiceType(type: string | undefined): boolean {
  return type === 'SERVICE' || type === 'SERVICE_AGENT';
}

export const NO_PASSWORD: Value = { sql: 'NULL', canonical: 'NULL' };

export const USER: Properties = {
  TYPE: {
    type: 'keyword',
    default: 'PERSON',
    // A service user must become a person before it can be given a person's properties.
    change: ({ alter, before, after }) =>
      after && before?.canonical.includes('SERVICE') && !isServiceType(after.canonical)
        ? [{ sql: `${alter} SET TYPE = ${after.sql}` }]
        : undefined,
  },
  PASSWORD: { type: 'text', secret: true, clause: ({ sql }) => (sql === NO_PASSWORD.sql ? '' : `PASSWORD = ${sql}`) },
  LOGIN_NAME: { type: 'text', ignoresCase: true },
  ...allOf('text', 'DISPLAY_NAME FIRST_NAME MIDDLE_NAME LAST_NAME EMAIL'),
  MUST_CHANGE_PASSWORD: { type: 'bool', default: 'FALSE' },
  DISABLED: { type: 'bool', default: 'FALSE', hazard: (_, after) => (after === 'TRUE' ? 'access-removed' : undefined) },
  ALLOWED_INTERFACES: { type: 'texts', default: "('ALL')", ignoresCase: true },
  ...allOf('int', 'DAYS_TO_EXPIRY MINS_TO_UNLOCK MINS_TO_BYPASS_MFA'),
  DEFAULT_WAREHOUSE: { type: 'name', names: 'WAREHOUSE', byName: true },
  DEFAULT_NAMESPACE: { type: 'name', names: 'SCHEMA', byName: true },
  DEFAULT_ROLE: { type: 'name', names: 'ROLE', byName: true },
  DEFAULT_SECONDARY_ROLES: { type: 'texts', default: "('ALL')", ignoresCase: true },
  ...allOf('text', 'RSA_PUBLIC_KEY RSA_PUBLIC_KEY_2'),
  WORKLOAD_IDENTITY: { type: 'options', options: allOf('text', 'ARN SUBJECT ISSUER') },
  DISABLE_MFA: { type: 'bool', default: 'FALSE', reset: 'default', only: 'alter' },
  COMMENT,
  NETWORK_POLICY: { type: 'name', names: 'NETWORK POLICY', blocksDrop: true },
  ...allOf(
    'text',
    `TIMEZONE QUERY_TAG DATE_INPUT_FORMAT DATE_OUTPUT_FORMAT TIME_INPUT_FORMAT TIME_OUTPUT_FORMAT TIMESTAMP_INPUT_FORMAT
    TIMESTAMP_OUTPUT_FORMAT TIMESTAMP_LTZ_OUTPUT_FORMAT TIMESTAMP_NTZ_OUTPUT_FORMAT TIMESTAMP_TZ_OUTPUT_FORMAT
    BINARY_INPUT_FORMAT BINARY_OUTPUT_FORMAT GEOGRAPHY_OUTPUT_FORMAT GEOMETRY_OUTPUT_FORMAT`,
  ),
  ...allOf('int', 'STATEMENT_TIMEOUT_IN_SECONDS STATEMENT_QUEUED_TIMEOUT_IN_SECONDS LOCK_TIMEOUT WEEK_START'),
  ...allOf('bool', 'AUTOCOMMIT USE_CACHED_RESULT'),
};
