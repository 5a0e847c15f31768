// A new kind is a file beside this one, and a line here.

import { ACCOUNT } from './account.js';
import { API_INTEGRATION } from './api-integration.js';
import { AUTHENTICATION_POLICY } from './authentication-policy.js';
import { COMPUTE_POOL } from './compute-pool.js';
import { DATABASE } from './database.js';
import { DATABASE_ROLE } from './database-role.js';
import { DEFINED_KINDS } from './defined.js';
import { EXTERNAL_ACCESS_INTEGRATION } from './external-access-integration.js';
import { EXTERNAL_VOLUME } from './external-volume.js';
import { IMPORT } from './import.js';
import { MASKING_POLICY } from './masking-policy.js';
import { NETWORK_POLICY } from './network-policy.js';
import { NETWORK_RULE } from './network-rule.js';
import { NOTIFICATION_INTEGRATION } from './notification-integration.js';
import { PASSWORD_POLICY } from './password-policy.js';
import { RESOURCE_MONITOR } from './resource-monitor.js';
import { ROLE } from './role.js';
import { ROW_ACCESS_POLICY } from './row-access-policy.js';
import { SCHEMA } from './schema.js';
import { SECRET } from './secret.js';
import { SECURITY_INTEGRATION } from './security-integration.js';
import { SESSION_POLICY } from './session-policy.js';
import { SHARE } from './share.js';
import { STAGE } from './stage.js';
import { STORAGE_INTEGRATION } from './storage-integration.js';
import { TAG } from './tag.js';
import { USER } from './user/index.js';
import { WAREHOUSE } from './warehouse.js';

/** Gives every spec every key. V8 throws its compiled code away each time that a line meets an object of a new shape. */
function inOneShape<Specs extends Record<string, object>>(specs: Specs): Specs {
  const keys = [...new Set(Object.values(specs).flatMap(Object.keys))];
  const filled = (spec: object): object => Object.fromEntries(keys.map((key) => [key, Reflect.get(spec, key)]));
  return Object.fromEntries(Object.entries(specs).map(([kind, spec]) => [kind, filled(spec)])) as Specs;
}

/** The order is that in which a script lists the objects, where their dependencies leave a choice. */
export const KINDS = inOneShape({
  'resource monitor': RESOURCE_MONITOR,
  'external volume': EXTERNAL_VOLUME,
  'storage integration': STORAGE_INTEGRATION,
  database: DATABASE,
  import: IMPORT,
  schema: SCHEMA,
  'masking policy': MASKING_POLICY,
  'row access policy': ROW_ACCESS_POLICY,
  tag: TAG,
  stage: STAGE,
  'network rule': NETWORK_RULE,
  secret: SECRET,
  'authentication policy': AUTHENTICATION_POLICY,
  'password policy': PASSWORD_POLICY,
  'session policy': SESSION_POLICY,
  warehouse: WAREHOUSE,
  'compute pool': COMPUTE_POOL,
  ...DEFINED_KINDS,
  share: SHARE,
  'network policy': NETWORK_POLICY,
  role: ROLE,
  'database role': DATABASE_ROLE,
  user: USER,
  'security integration': SECURITY_INTEGRATION,
  'api integration': API_INTEGRATION,
  'notification integration': NOTIFICATION_INTEGRATION,
  'external access integration': EXTERNAL_ACCESS_INTEGRATION,
  account: ACCOUNT,
} as const);

declare module '../model/account.js' {
  interface KindNames extends Record<keyof typeof KINDS, true> {}
}
