// A new kind is a file beside this one, and a line here.

import { COMPUTE_POOL } from './compute-pool.js';
import { DATABASE } from './database.js';
import { DATABASE_ROLE } from './database-role.js';
import { IMPORT } from './import.js';
import { NETWORK_POLICY } from './network-policy.js';
import { RESOURCE_MONITOR } from './resource-monitor.js';
import { ROLE } from './role.js';
import { SCHEMA } from './schema.js';
import { SHARE } from './share.js';
import { STAGE } from './stage.js';
import { TAG } from './tag.js';
import { USER } from './user/index.js';
import { WAREHOUSE } from './warehouse.js';

/** The order is that in which a script lists the objects, where their dependencies leave a choice. */
export const KINDS = {
  'resource monitor': RESOURCE_MONITOR,
  database: DATABASE,
  import: IMPORT,
  schema: SCHEMA,
  tag: TAG,
  stage: STAGE,
  warehouse: WAREHOUSE,
  'compute pool': COMPUTE_POOL,
  share: SHARE,
  'network policy': NETWORK_POLICY,
  role: ROLE,
  'database role': DATABASE_ROLE,
  user: USER,
} as const;

declare module '../model/account.js' {
  interface KindNames extends Record<keyof typeof KINDS, true> {}
}
