import type { AccountObject } from '../../model/account.js';
import type { Hazard } from '../../model/hazard.js';
import { SIZES } from '../sizes.js';
import { COMMENT, type Properties, removed } from './common.js';

function costsMore(before: string | undefined, after: string | undefined): Hazard | undefined {
  return Number(after) > Number(before) ? 'cost' : undefined;
}

function defaultSize(warehouse: AccountObject): string {
  return warehouse.properties.get('WAREHOUSE_TYPE')?.canonical === "'SNOWPARK-OPTIMIZED'" ? 'MEDIUM' : 'XSMALL';
}

export const WAREHOUSE: Properties = {
  WAREHOUSE_TYPE: { type: 'keyword', default: 'STANDARD' },
  WAREHOUSE_SIZE: {
    type: 'size',
    default: defaultSize,
    reset: 'default',
    hazard: (before, after) => (SIZES.indexOf(after ?? '') > SIZES.indexOf(before ?? '') ? 'cost' : undefined),
  },
  GENERATION: { type: 'text' },
  RESOURCE_CONSTRAINT: { type: 'keyword' },
  // Reset by SET, so that both counts change in one statement and min never passes max.
  MAX_CLUSTER_COUNT: { type: 'int', default: '1', reset: 'default', hazard: costsMore },
  MIN_CLUSTER_COUNT: { type: 'int', default: '1', reset: 'default', hazard: costsMore },
  SCALING_POLICY: { type: 'keyword', default: 'STANDARD' },
  // UNSET gives 0, which is "never".
  AUTO_SUSPEND: {
    type: 'int',
    default: '600',
    reset: 'default',
    nullMeans: '0',
    hazard: (_, after) => (after === '0' ? 'cost' : undefined),
  },
  AUTO_RESUME: { type: 'bool', default: 'TRUE' },
  INITIALLY_SUSPENDED: { type: 'bool', only: 'create' },
  RESOURCE_MONITOR: {
    type: 'name',
    names: 'RESOURCE MONITOR',
    only: 'alter',
    change: ({ alter, after }) => [
      { sql: `${alter} ${after ? `SET RESOURCE_MONITOR = ${after.sql}` : 'UNSET RESOURCE_MONITOR'}`, duty: 'acctadm' },
    ],
  },
  ENABLE_QUERY_ACCELERATION: { type: 'bool' },
  QUERY_ACCELERATION_MAX_SCALE_FACTOR: { type: 'int', default: '8' },
  COMMENT,
  MAX_CONCURRENCY_LEVEL: { type: 'int', afterTags: true },
  STATEMENT_QUEUED_TIMEOUT_IN_SECONDS: { type: 'int', afterTags: true },
  STATEMENT_TIMEOUT_IN_SECONDS: { type: 'int', afterTags: true },
};

export const COMPUTE_POOL: Properties = {
  MIN_NODES: { type: 'int' },
  MAX_NODES: { type: 'int' },
  INSTANCE_FAMILY: {
    type: 'keyword',
    change: ({ alter, after }) => [
      { sql: `${alter} SUSPEND`, note: 'The instance family can change only while the pool is fully suspended' },
      { sql: `${alter} SET INSTANCE_FAMILY = ${after?.sql}` },
      { sql: `${alter} RESUME` },
    ],
  },
  AUTO_RESUME: { type: 'bool', default: 'TRUE' },
  INITIALLY_SUSPENDED: { type: 'bool', only: 'create' },
  AUTO_SUSPEND_SECS: { type: 'int', default: '3600' },
  COMMENT: { ...COMMENT, afterTags: true },
};

export const RESOURCE_MONITOR: Properties = {
  CREDIT_QUOTA: { type: 'number', reset: 'NULL' },
  // Neither of these two can be cleared.
  FREQUENCY: { type: 'keyword', partner: 'START_TIMESTAMP', recreates: removed },
  START_TIMESTAMP: { type: 'text', partner: 'FREQUENCY', recreates: removed },
  END_TIMESTAMP: { type: 'text', reset: 'NULL' },
  NOTIFY_USERS: { type: 'names', names: 'USER', default: '()', reset: 'default' },
  TRIGGERS: {
    type: 'keyword',
    // The last trigger cannot be removed.
    recreates: removed,
    clause: ({ sql }) => `TRIGGERS ${sql}`,
    change: ({ alter, after }) => [{ sql: `${alter} TRIGGERS ${after?.sql}` }],
  },
};
