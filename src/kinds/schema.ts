import {
  CONTAINER,
  CONTAINER_COLUMNS,
  CONTAINER_MISNOMERS,
  cloneOf,
  flagsAmongOptions,
  frozenByTransience,
  namingLater,
  TRANSIENT,
} from './common/containers.js';
import type { Properties } from './common/properties.js';
import { whenOn } from './common/risks.js';
import type { KindSpec } from './common/spec.js';

const PROPERTIES: Properties = {
  TRANSIENT,
  CLONE: cloneOf('SCHEMA'),
  MANAGED: {
    type: 'bool',
    default: 'FALSE',
    clause: ({ sql }) => (sql === 'TRUE' ? 'WITH MANAGED ACCESS' : ''),
    // With it the schema's owner may grant on every table, and without it each table's owner on that table.
    risk: ({ after }) => [after === 'TRUE' ? 'admits' : 'exposure'],
    // Takes a role that both owns the schema and holds MANAGE GRANTS.
    change: ({ alter, after }) => [
      {
        sql: `${alter} ${after?.sql === 'TRUE' ? 'ENABLE' : 'DISABLE'} MANAGED ACCESS`,
        duty: 'acctadm',
        privileges: ['MANAGE GRANTS'],
      },
    ],
  },
  ...CONTAINER,
  DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE: namingLater('WAREHOUSE', true),
  PIPE_EXECUTION_PAUSED: { type: 'bool', risk: whenOn('interruption') },
};

export const SCHEMA: KindSpec = {
  type: 'SCHEMA',
  within: 'DATABASE',
  label: 'Schemas',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: [],
  holdsData: true,
  renames: true,
  undrops: true,
  tags: 'create',
  frozenBy: frozenByTransience,
  properties: PROPERTIES,
  misnomers: { ...CONTAINER_MISNOMERS, MANAGED_ACCESS: 'managed', WITH_MANAGED_ACCESS: 'managed' },
  section: { key: 'schemas' },
  shown: {
    list: { telling: ['database_name', 'options'], pages: true, asked: { when: 'always', position: 2 } },
    columns: CONTAINER_COLUMNS,
    derived: (row) => flagsAmongOptions(row.get('options'), ['TRANSIENT', 'MANAGED']),
    adopted: 'with owner',
  },
  dcm: 'with tags',
};
