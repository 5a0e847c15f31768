import type { PropertySpec } from '../kind-spec.js';
import { allOf, COMMENT, type Properties } from './common.js';

// CREATE writes the word before the type, so it has no clause of its own.
const TRANSIENT: PropertySpec = {
  type: 'bool',
  default: 'FALSE',
  only: 'create',
  recreates: () => true,
  clause: () => '',
};

const CONTAINER: Properties = {
  ...allOf('int', 'DATA_RETENTION_TIME_IN_DAYS MAX_DATA_EXTENSION_TIME_IN_DAYS ICEBERG_VERSION_DEFAULT'),
  ...allOf('name', 'EXTERNAL_VOLUME CATALOG'),
  ...allOf('bool', 'REPLACE_INVALID_CHARACTERS ENABLE_DATA_COMPACTION'),
  ...allOf('text', 'DEFAULT_DDL_COLLATION CLASSIFICATION_PROFILE CATALOG_SYNC BASE_LOCATION_PREFIX'),
  LOG_LEVEL: { type: 'text', needs: 'MODIFY LOG LEVEL', ignoresCase: true },
  TRACE_LEVEL: { type: 'text', needs: 'MODIFY TRACE LEVEL', ignoresCase: true },
  STORAGE_SERIALIZATION_POLICY: { type: 'keyword' },
  COMMENT,
};

export const DATABASE: Properties = { TRANSIENT, EVENT_TABLE: { type: 'name', names: 'EVENT TABLE' }, ...CONTAINER };

export const SCHEMA: Properties = {
  TRANSIENT,
  MANAGED: {
    type: 'bool',
    default: 'FALSE',
    clause: ({ sql }) => (sql === 'TRUE' ? 'WITH MANAGED ACCESS' : ''),
    // Takes a role that both owns the schema and holds MANAGE GRANTS.
    change: ({ alter, after }) => [
      { sql: `${alter} ${after?.sql === 'TRUE' ? 'ENABLE' : 'DISABLE'} MANAGED ACCESS`, duty: 'acctadm' },
    ],
  },
  ...CONTAINER,
};
