import { computeAccessRoles } from './access-roles.js';

const SNOWPARK = 'snowpark-optimized';

/** The combinations of type, size and generation that Snowflake has. */
const SHAPES = [
  { warehouse_size: 'large', generation: 1 },
  { generation: '2' },
  { warehouse_type: 'standard', resource_constraint: 'standard_gen_2', warehouse_size: 'small' },
  { warehouse_size: '5X-Large', generation: 1 },
  { warehouse_size: 'x6large', resource_constraint: 'STANDARD_GEN_1' },
  { warehouse_type: SNOWPARK },
  { warehouse_type: SNOWPARK, resource_constraint: 'memory_1x', warehouse_size: 'small' },
  { warehouse_type: SNOWPARK, resource_constraint: 'MEMORY_64X_x86', warehouse_size: 'xlarge' },
  { warehouse_type: SNOWPARK, warehouse_size: 'x5large' },
  { warehouse_type: 'adaptive' },
  { warehouse_type: 'adaptive', max_query_performance_level: 'large', query_throughput_multiplier: 0 },
  { warehouse_type: 'ADAPTIVE', max_query_performance_level: '2X-Large', query_throughput_multiplier: 4 },
];

function sizedProperties(world, id) {
  const [least, most] = world.pick(`${id} clusters`, [[], [undefined, 2], [3, 4]]);
  const more = (label, options) => world.maybe('properties', `${id} ${label}`, options);
  return {
    min_cluster_count: least,
    max_cluster_count: most,
    auto_suspend: world.pick(`${id} auto`, [undefined, 600, 60, 0, null]),
    initially_suspended: world.pick(`${id} suspended`, [undefined, true]),
    scaling_policy: more('scaling', ['economy', 'standard']),
    auto_resume: more('resume', [true, false]),
    enable_query_acceleration: more('acceleration', [true, false]),
    query_acceleration_max_scale_factor: more('factor', [0, 8]),
    max_concurrency_level: more('concurrency', [4]),
  };
}

export function warehouse(world, slot) {
  const { id } = slot;
  const shape = world.maybe('warehouse types', `${id} shape`, SHAPES) ?? {
    warehouse_size: world.pick(`${id} size`, [undefined, 'X-Small', 'large', '2X-LARGE']),
  };
  return {
    ...world.common(slot, { overrides: { statement_timeout_in_seconds: '{{seconds}}', comment: null } }),
    ...shape,
    ...(shape.warehouse_type?.toLowerCase() !== 'adaptive' && sizedProperties(world, id)),
    statement_timeout_in_seconds: world.pick(`${id} timeout`, [undefined, 30]),
    statement_queued_timeout_in_seconds: world.maybe('properties', `${id} queue`, [5]),
    resource_monitor: world.one(`${id} monitor`, world.monitors)?.key,
    acc_roles: computeAccessRoles(world, slot),
  };
}

export function pool(world, slot) {
  const { id, alwaysHere } = slot;
  // A pool that someone else makes has no defaults to go back to.
  const [least, most] = world.pick(`${id} nodes`, [...(alwaysHere ? [[], [2]] : []), [1, 3], [4, 4]]);
  const family = world.pick(`${id} family`, [alwaysHere ? undefined : 'cpu_x64_xs', 'gpu_nv_s']);
  const more = (label, options) => world.maybe('properties', `${id} ${label}`, options);
  const other = family === 'gpu_nv_s' ? 'CPU_X64_XS' : 'gpu_nv_s';
  return {
    ...world.common(slot),
    min_nodes: least,
    max_nodes: most,
    instance_family: family,
    initially_suspended: world.pick(`${id} suspended`, [undefined, true]),
    auto_resume: more('resume', [false]),
    auto_suspend_secs: more('idle', [0, 3600]),
    placement_group: more('placement', ['A', 'DISTRIBUTED']),
    backup_instance_families: more('backups', [
      [other, 'cpu_x64_m'],
      ['cpu_x64_m', other],
    ]),
    acc_roles: computeAccessRoles(world, slot),
  };
}

export function monitor(world, slot) {
  const { id } = slot;
  const triggers = [{ 100: 'suspend' }, { 80: 'notify', 100: ['notify', 'suspend_immediate'] }];
  const more = (label, options) => world.maybe('properties', `${id} ${label}`, options);
  return {
    ...world.common(slot, { fixable: 'credit_quota', overrides: { credit_quota: '{{seconds}}' } }),
    credit_quota: world.pick(`${id} quota`, [100, 2.5]),
    frequency: world.pick(`${id} frequency`, [undefined, 'daily', 'weekly']),
    start_timestamp: more('start', ['immediately', '2030-01-01 08:00']),
    end_timestamp: more('end', ['2040-01-01']),
    notify_users: world.has('properties')
      ? world.some(`${id} notifies`, [...world.users, ...world.apps]).map(({ key }) => key)
      : undefined,
    triggers: world.pick(`${id} triggers`, [undefined, ...triggers]),
  };
}
