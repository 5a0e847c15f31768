import type { AccountObject, Control, Value } from '../model/account.js';
import { literal } from '../snowflake/literals.js';
import {
  AUTO_RESUME,
  COMMENT,
  checkLeastAndMost,
  columnsNamedAlike,
  type Properties,
  written,
} from './common/properties.js';
import { always, HARMLESS, NEVER_ALTERED, onScale, whenGiven } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';
import { plainValue } from './common/values.js';

const PROPERTIES: Properties = {
  MIN_NODES: { type: 'int', risk: onScale({ unset: 1, higher: 'cost' }) },
  MAX_NODES: { type: 'int', risk: onScale({ unset: 1, higher: 'cost' }) },
  // Prices differ by cloud and region, so any other family may be dearer.
  INSTANCE_FAMILY: { type: 'keyword', needsSuspension: true, risk: always('cost') },
  AUTO_RESUME,
  INITIALLY_SUSPENDED: { type: 'bool', only: 'create', fleeting: true, risk: NEVER_ALTERED },
  AUTO_SUSPEND_SECS: { type: 'int', default: '3600', risk: onScale({ unset: 3600, unlimited: 0, higher: 'cost' }) },
  COMMENT: { ...COMMENT, afterTags: true },
  PLACEMENT_GROUP: { type: 'text', afterTags: true, needsSuspension: true, risk: HARMLESS },
  BACKUP_INSTANCE_FAMILIES: {
    type: 'texts',
    ignoresCase: true,
    ordered: true,
    afterTags: true,
    risk: whenGiven('cost'),
  },
};

const MISNOMERS = { AUTO_SUSPEND: 'auto_suspend_secs', SIZE: 'instance_family' };

function checkComputePool(pool: AccountObject, faults: Faults): void {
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

/** CREATE requires these three. Someone else's pool keeps what the rules leave out. */
function addRequired(properties: Map<string, Value>, { control }: { control: Control }): void {
  if (control === 'alter') return;
  const least = properties.get('MIN_NODES') ?? plainValue('1');
  properties.set('MIN_NODES', least);
  if (!properties.has('MAX_NODES')) properties.set('MAX_NODES', least);
  if (!properties.has('INSTANCE_FAMILY')) properties.set('INSTANCE_FAMILY', plainValue('CPU_X64_XS'));
}

export const COMPUTE_POOL: KindSpec = {
  type: 'COMPUTE POOL',
  label: 'Compute pools',
  duty: 'dbadm',
  accountPrivileges: ['CREATE COMPUTE POOL'],
  dropHazards: ['interruption'],
  tags: 'create',
  properties: PROPERTIES,
  misnomers: MISNOMERS,
  check: checkComputePool,
  section: { key: 'compute_pools', settle: addRequired },
  shown: {
    list: { telling: ['instance_family'], asked: { when: 'if named', position: 6 } },
    columns: columnsNamedAlike('COMMENT MIN_NODES MAX_NODES INSTANCE_FAMILY AUTO_SUSPEND_SECS AUTO_RESUME'),
  },
  dcm: 'none',
};
