import { COMMENT, columnsNamedAlike } from './common/properties.js';
import type { KindSpec } from './common/spec.js';

export const DATABASE_ROLE: KindSpec = {
  type: 'DATABASE ROLE',
  within: 'DATABASE',
  label: 'Database roles',
  duty: 'secadm',
  accountPrivileges: [],
  dropHazards: [],
  renames: true,
  tags: 'alter',
  properties: { COMMENT },
  section: { key: 'database_roles' },
  shown: {
    list: { telling: ['granted_to_database_roles'], pages: true },
    columns: columnsNamedAlike('COMMENT'),
    adopted: 'without owner',
  },
  dcm: 'with tags',
};
