import type { Kind } from '../model/account.js';
import type { KindSpec, PropertySpec } from './kind-spec.js';
import { COMMENT } from './properties/common.js';
import { COMPUTE_POOL, RESOURCE_MONITOR, WAREHOUSE } from './properties/compute.js';
import { DATABASE, SCHEMA } from './properties/containers.js';
import { NETWORK_POLICY, SHARE } from './properties/outside.js';
import { STAGE, stageTakes, TAG } from './properties/schema-objects.js';
import { USER } from './properties/users.js';

/** Every kind, in the order of creation. Drops go the other way. */
export const KINDS: Readonly<Record<Kind, KindSpec>> = {
  'resource monitor': {
    type: 'RESOURCE MONITOR',
    label: 'Resource monitors',
    duty: 'acctadm',
    needs: [],
    tags: 'none',
    beforeProperties: 'WITH',
    properties: RESOURCE_MONITOR,
  },
  database: {
    type: 'DATABASE',
    label: 'Databases',
    duty: 'dbadm',
    needs: ['CREATE DATABASE'],
    holdsData: true,
    renames: true,
    undrops: true,
    tags: 'create',
    withoutIfExists: ['SET TAG', 'UNSET TAG'],
    properties: DATABASE,
  },
  import: {
    type: 'DATABASE',
    label: 'Imported databases',
    duty: 'dbadm',
    needs: ['CREATE DATABASE', 'IMPORT SHARE'],
    unique: 'SHARE',
    renames: true,
    tags: 'alter',
    withoutIfExists: ['SET TAG', 'UNSET TAG'],
    properties: {
      SHARE: { type: 'name', only: 'create', recreates: () => true, clause: ({ sql }) => `FROM SHARE ${sql}` },
    },
  },
  schema: {
    type: 'SCHEMA',
    label: 'Schemas',
    duty: 'dbadm',
    needs: [],
    holdsData: true,
    renames: true,
    undrops: true,
    tags: 'create',
    properties: SCHEMA,
  },
  tag: {
    type: 'TAG',
    label: 'Tag definitions',
    duty: 'dbadm',
    needs: [],
    holdsData: true,
    renames: true,
    tags: 'none',
    properties: TAG,
  },
  stage: {
    type: 'STAGE',
    label: 'Stages',
    duty: 'dbadm',
    needs: [],
    holdsData: true,
    renames: true,
    tags: 'create',
    withoutIfExists: ['UNSET TAG'],
    takes: stageTakes,
    properties: STAGE,
  },
  warehouse: {
    type: 'WAREHOUSE',
    label: 'Warehouses',
    duty: 'dbadm',
    needs: ['CREATE WAREHOUSE'],
    renames: true,
    tags: 'create',
    properties: WAREHOUSE,
  },
  'compute pool': {
    type: 'COMPUTE POOL',
    label: 'Compute pools',
    duty: 'dbadm',
    needs: ['CREATE COMPUTE POOL'],
    tags: 'create',
    properties: COMPUTE_POOL,
  },
  share: {
    type: 'SHARE',
    label: 'Shares',
    duty: 'dbadm',
    needs: ['CREATE SHARE'],
    tags: 'alter',
    withoutIfExists: ['UNSET TAG'],
    properties: SHARE,
  },
  'network policy': {
    type: 'NETWORK POLICY',
    label: 'Network policies',
    duty: 'secadm',
    needs: ['CREATE NETWORK POLICY'],
    renames: true,
    tags: 'alter',
    withoutIfExists: ['SET TAG', 'UNSET TAG', 'RENAME'],
    properties: NETWORK_POLICY,
  },
  role: {
    type: 'ROLE',
    label: 'Roles',
    duty: 'secadm',
    needs: ['CREATE ROLE'],
    renames: true,
    tags: 'create',
    properties: { COMMENT },
  },
  'database role': {
    type: 'DATABASE ROLE',
    label: 'Database roles',
    duty: 'secadm',
    needs: [],
    renames: true,
    tags: 'alter',
    properties: { COMMENT },
  },
  user: {
    type: 'USER',
    label: 'Users',
    duty: 'useradm',
    needs: ['CREATE USER'],
    signsIn: true,
    holdsData: true,
    renames: true,
    tags: 'create',
    properties: USER,
  },
};

export const KIND_ORDER = Object.keys(KINDS) as Kind[];

/** Property names are upper case, so none can be mistaken for a member of Object.prototype. */
export function propertySpec(kind: Kind, name: string): PropertySpec | undefined {
  return KINDS[kind].properties[name];
}

/** A database comes with these schemas. */
export function isBuiltInSchema(name: string): boolean {
  return name === 'PUBLIC' || name === 'INFORMATION_SCHEMA';
}
