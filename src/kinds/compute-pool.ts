import type { AccountObject } from '../model/account.js';
import { literal } from '../snowflake/literals.js';
import { COMMENT, checkLeastAndMost, type Properties, written } from './common/properties.js';
import type { Faults } from './common/spec.js';

export const COMPUTE_POOL: Properties = {
  MIN_NODES: { type: 'int' },
  MAX_NODES: { type: 'int' },
  INSTANCE_FAMILY: { type: 'keyword', needsSuspension: true },
  AUTO_RESUME: { type: 'bool', default: 'TRUE' },
  INITIALLY_SUSPENDED: { type: 'bool', only: 'create', fleeting: true },
  AUTO_SUSPEND_SECS: { type: 'int', default: '3600' },
  COMMENT: { ...COMMENT, afterTags: true },
  PLACEMENT_GROUP: { type: 'text', afterTags: true, needsSuspension: true },
  BACKUP_INSTANCE_FAMILIES: { type: 'texts', ignoresCase: true, ordered: true, afterTags: true },
};

export const COMPUTE_POOL_MISNOMERS = { AUTO_SUSPEND: 'auto_suspend_secs', SIZE: 'instance_family' };

export function checkComputePool(pool: AccountObject, faults: Faults): void {
  if (written(pool, 'MIN_NODES') === '0') faults.refused('MIN_NODES', 'min_nodes must be 1 or more', 'Raise it.');
  checkLeastAndMost(pool, 'MIN_NODES', 'MAX_NODES', faults);
  const backups = pool.properties.get('BACKUP_INSTANCE_FAMILIES')?.items;
  if (backups?.includes(literal(written(pool, 'INSTANCE_FAMILY') ?? '')))
    faults.refused(
      'BACKUP_INSTANCE_FAMILIES',
      'an instance family cannot be its own backup',
      'Take it out of the list.',
    );
}
