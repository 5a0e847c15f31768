// Databases and imports, and what is inside them.
import { PROPERTIES } from '../model/properties.js';
import { schemaAccessRoles } from './access-roles.js';
import { AS_MAPPINGS, grantsInSchema } from './grants.js';
import { parameters } from './parameters.js';
import { unlessEmpty } from './world.js';

function tag(world, slot) {
  const { id } = slot;
  const values = world.pick(`${id} values`, [undefined, ['low'], ['low', "o'high"], ["o'high", 'low']]);
  const common = world.common(slot);
  world.declared.tags.push({ ...slot, values });
  const propagate = world.maybe('properties', `${id} propagate`, ['on_dependency', 'ON_DATA_MOVEMENT']);
  const multiple = slot.alwaysHere ? world.maybe('properties', `${id} multiple`, [true, false]) : undefined;
  const conflicts = [undefined, 'Both', values && 'allowed_values_sequence', multiple ? 'merge' : undefined];
  return {
    ...common,
    allowed_values: values,
    multi_value: multiple,
    propagate,
    on_conflict: propagate && world.pick(`${id} conflict`, conflicts),
  };
}

const LOCATIONS = [
  { url: 's3://a' },
  { url: 's3://b?x&y', storage_integration: 'lake' },
  { url: 's3://a', storage_integration: 'other', aws_access_point_arn: 'arn:a', use_privatelink_endpoint: true },
  { url: 's3://a', credentials: { aws_role: 'arn:r' }, encryption: { type: 'aws_sse_kms', kms_key_id: 'k' } },
  { url: 's3compat://a', endpoint: 'example.com' },
  { url: 'gcs://a', storage_integration: 'lake', encryption: 'none' },
];

/** ALTER takes a stage from any of these to any other. */
const IN_PLACE = ['s3://a', 's3://b?x&y'].flatMap((url) =>
  ['arn:r', 'arn:s'].map((role) => ({ url, credentials: { aws_role: role } })),
);

function stage(world, slot) {
  const { id, alwaysHere } = slot;
  const side = world.has('recreates') ? world.side : 0;
  const external = alwaysHere && world.pick(`${id} external`, [false, true], side);
  world.declared.stages.push({ ...slot, external });
  const fixed = alwaysHere && world.has('recreates');
  const location = external
    ? world.pickAfresh(`${id} location`, fixed ? LOCATIONS : IN_PLACE)
    : {
        encryption: fixed ? world.pick(`${id} encryption`, [undefined, 'snowflake_full', 'snowflake_sse']) : undefined,
        stage_undrop_retention_time_in_days: world.pick(`${id} retention`, [undefined, undefined, 1]),
      };
  const refreshing = fixed
    ? [
        { enable: true, auto_refresh: true },
        { enable: true, refresh_on_create: false },
      ]
    : [];
  return {
    ...world.common(slot),
    ...location,
    directory: world.pick(`${id} directory`, [undefined, true, { enable: false }, ...refreshing]),
    file_format: world.pick(`${id} format`, [
      undefined,
      'json',
      { type: 'csv' },
      { type: 'csv', field_delimiter: 'x', null_if: [''] },
      'gov.t.format',
    ]),
  };
}

const HANDLED = [
  'COMMENT',
  'DATA_RETENTION_TIME_IN_DAYS',
  'DEFAULT_NOTEBOOK_COMPUTE_POOL_CPU',
  'DEFAULT_NOTEBOOK_COMPUTE_POOL_GPU',
  'DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE',
  'CATALOG_SYNC_NAMESPACE_MODE',
  'CATALOG_SYNC_NAMESPACE_FLATTEN_DELIMITER',
  'EVENT_TABLE',
];

/** What databases and schemas share. */
function container(world, slot, source) {
  const { id, alwaysHere, key, within } = slot;
  const isMade = alwaysHere && key !== 'public';
  const transient = isMade
    ? world.pick(`${id} transient`, [undefined, undefined, false, true], world.has('recreates') ? world.side : 0)
    : undefined;
  const days = key === 'public' ? undefined : world.maybe('properties', `${id} days`, [0, 7]);
  slot.transient = transient || within?.transient;
  const named = (label, slots) => (world.has('parameters') ? world.one(`${id} ${label}`, slots)?.key : undefined);
  return {
    ...world.common(slot, { fixable: world.steady(`${id} fixable`, ['comment', 'data_retention_time_in_days']) }),
    transient,
    data_retention_time_in_days: days && slot.transient ? 1 : days,
    clone: isMade ? world.maybe('clones', `${id} clone`, [source]) : undefined,
    default_notebook_compute_pool_cpu: named('cpu', world.pools),
    default_notebook_compute_pool_gpu: named('gpu', world.pools),
    default_streamlit_notebook_warehouse: named('streamlit', world.warehouses),
    ...(slot.index === 0 && parameters(world, id, PROPERTIES[slot.kind.toUpperCase()], HANDLED)),
  };
}

function schema(world, slot) {
  world.declared.schemas.push(slot);
  const contents = (section, kind, keys, body) =>
    world.section(world.slots(section, kind, keys, slot), (each) => body(world, each));
  return {
    tag_definitions: contents('tag definitions', 'tag', [['pii', 'the level']], tag),
    ...container(world, slot, 'SEED.SOWN'),
    managed: world.pick(`${slot.id} managed`, [undefined, true]),
    stages: contents('stages', 'stage', [['files', 'in-box']], stage),
    acc_roles: schemaAccessRoles(world, slot),
  };
}

function databaseRoles(world, database, schemas) {
  const slots = world.slots('database roles', 'database role', [['browse', 'look in'], ['read all']], database);
  if (slots.length > 0) world.declared.accessRoles.push({ id: database.id, path: database.path, slots });
  return world.section(slots, (slot) => ({
    ...world.common(slot),
    incomplete: world.maybe('incomplete', `${slot.id} incomplete`, [['privileges']]),
    roles: slots.indexOf(slot) > 0 && world.pick(`${slot.id} nested`, [false, true]) ? [slots[0].key] : undefined,
    grants: unlessEmpty({
      [`database ${database.path}`]: world.pick(`${slot.id} on database`, [
        undefined,
        ['monitor'],
        ['usage', 'create schema'],
        ...AS_MAPPINGS,
      ]),
      ...Object.assign({}, ...schemas.map((each) => grantsInSchema(world, slot.id, each))),
    }),
  }));
}

function database(world, slot) {
  const { id, alwaysHere } = slot;
  world.declared.databases.push(slot);
  const settings = container(world, slot, 'SEED');
  // A template that changes PUBLIC's name makes it another schema, and a clone's PUBLIC is its source's.
  const hasPublic = alwaysHere && !world.has('name templates') && !world.has('clones');
  const keys = [
    ['s', 'select'],
    ...(world.has('large') ? [['"Mixed.Case"', '2nd']] : []),
    ...(hasPublic ? [['public']] : []),
  ];
  const schemas = world
    .slots('schemas', 'schema', keys, slot)
    .map((each) => (each.key === 'public' ? { ...each, stated: {} } : each));
  const flattens = alwaysHere ? world.maybe('parameters', `${id} flattens`, ['flatten']) : undefined;
  return {
    ...settings,
    event_table: world.maybe('parameters', `${id} events`, ['gov.t.events']),
    catalog_sync_namespace_mode: flattens,
    catalog_sync_namespace_flatten_delimiter: flattens && '_',
    schemas: world.section(schemas, (each) => schema(world, each)),
    database_roles: databaseRoles(world, slot, schemas),
  };
}

export function databases(world) {
  const keys = [['d', 'my-db'], ...(world.has('large') ? [['"lower"', 'table']] : [])];
  return world.section(world.slots('databases', 'database', keys), (slot) => database(world, slot));
}

export function imports(world) {
  return world.section(world.slots('imports', 'import', [['feed', 'feed-2']]), (slot) => ({
    ...world.common(slot, { overrides: { tags: { 'GOV.T.OWNER': '{{env}}' } } }),
    provider: (slot.alwaysHere && world.maybe('recreates', `${slot.id} provider`, ['locator'])) || 'org.acct',
    share: (slot.alwaysHere && world.maybe('recreates', `${slot.id} share`, ['rates'])) || 'prices',
    roles: world.some(`${slot.id} for`, world.roles).map(({ key }) => key),
  }));
}
