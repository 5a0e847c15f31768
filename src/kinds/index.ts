import type { Kind } from '../model/account.js';
import {
  CONTAINER_MISNOMERS,
  checkDatabase,
  DATABASE,
  frozenByTransience,
  SCHEMA,
  SCHEMA_MISNOMERS,
} from './common/containers.js';
import { COMMENT } from './common/properties.js';
import type { KindSpec, PropertySpec } from './common/spec.js';
import { COMPUTE_POOL, COMPUTE_POOL_MISNOMERS, checkComputePool } from './compute-pool.js';
import { NETWORK_POLICY } from './network-policy.js';
import { checkResourceMonitor, RESOURCE_MONITOR, RESOURCE_MONITOR_MISNOMERS } from './resource-monitor.js';
import { SHARE } from './share.js';
import { checkStage, frozenByLocation, STAGE, STAGE_MISNOMERS, stageTakes } from './stage.js';
import { checkTag, TAG, TAG_MISNOMERS } from './tag.js';
import { checkUser, USER, USER_MISNOMERS } from './user/index.js';
import { checkWarehouse, WAREHOUSE, WAREHOUSE_MISNOMERS } from './warehouse.js';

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
    misnomers: RESOURCE_MONITOR_MISNOMERS,
    check: checkResourceMonitor,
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
    frozenBy: frozenByTransience,
    properties: DATABASE,
    misnomers: CONTAINER_MISNOMERS,
    check: checkDatabase,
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
    frozenBy: frozenByTransience,
    properties: SCHEMA,
    misnomers: SCHEMA_MISNOMERS,
  },
  tag: {
    type: 'TAG',
    label: 'Tag definitions',
    duty: 'dbadm',
    needs: [],
    holdsData: true,
    renames: true,
    tags: 'none',
    unsetsOneByOne: true,
    properties: TAG,
    misnomers: TAG_MISNOMERS,
    check: checkTag,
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
    frozenBy: frozenByLocation,
    properties: STAGE,
    misnomers: STAGE_MISNOMERS,
    check: checkStage,
  },
  warehouse: {
    type: 'WAREHOUSE',
    label: 'Warehouses',
    duty: 'dbadm',
    needs: ['CREATE WAREHOUSE'],
    renames: true,
    tags: 'create',
    properties: WAREHOUSE,
    misnomers: WAREHOUSE_MISNOMERS,
    check: checkWarehouse,
  },
  'compute pool': {
    type: 'COMPUTE POOL',
    label: 'Compute pools',
    duty: 'dbadm',
    needs: ['CREATE COMPUTE POOL'],
    tags: 'create',
    properties: COMPUTE_POOL,
    misnomers: COMPUTE_POOL_MISNOMERS,
    check: checkComputePool,
  },
  share: {
    type: 'SHARE',
    label: 'Shares',
    duty: 'dbadm',
    needs: ['CREATE SHARE'],
    remakingLoses: "its consumers' databases",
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
    unique: 'LOGIN_NAME',
    holdsData: true,
    renames: true,
    tags: 'create',
    properties: USER,
    misnomers: USER_MISNOMERS,
    check: checkUser,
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
