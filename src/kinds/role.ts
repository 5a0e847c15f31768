import { COMMENT, columnsNamedAlike } from './common/properties.js';
import type { KindSpec } from './common/spec.js';

export const ROLE: KindSpec = {
  type: 'ROLE',
  label: 'Roles',
  duty: 'secadm',
  accountPrivileges: ['CREATE ROLE'],
  dropHazards: [],
  renames: true,
  tags: 'create',
  properties: { COMMENT },
  section: { key: 'roles', createOption: 'create_roles' },
  shown: {
    list: { telling: ['assigned_to_users'], pages: true, asked: { when: 'always', position: 4 } },
    columns: columnsNamedAlike('COMMENT'),
    adopted: 'without owner',
  },
  dcm: 'with tags',
};
