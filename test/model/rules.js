// The rules between the properties of one object. Each runs after a CREATE or an ALTER has set its values.
import { refuse } from './lexer.js';
import { PROPERTIES, SIZES } from './properties.js';
import { SECURITY_RULES } from './security-rules.js';
import { specsOf } from './variants.js';

const SNOWPARK = 'SNOWPARK-OPTIMIZED';
const MOST_CLUSTERS = { LARGE: 160, XLARGE: 80, XXLARGE: 40, XXXLARGE: 20, X4LARGE: 10, X5LARGE: 10, X6LARGE: 10 };
const atLeast = (size, other) => SIZES.indexOf(size) >= SIZES.indexOf(other);

function convertsWithAdaptive({ WAREHOUSE_TYPE, WAREHOUSE_SIZE }) {
  return WAREHOUSE_TYPE !== SNOWPARK && !atLeast(WAREHOUSE_SIZE, 'X5LARGE');
}

function changeWarehouseType(props, given, before) {
  const adaptive = props.WAREHOUSE_TYPE === 'ADAPTIVE';
  if (!given.includes('RESOURCE_CONSTRAINT') && !given.includes('GENERATION')) delete props.RESOURCE_CONSTRAINT;
  if (!adaptive && before.WAREHOUSE_TYPE !== 'ADAPTIVE') return;
  if (!convertsWithAdaptive(before) || !convertsWithAdaptive(props)) refuse('that warehouse cannot be converted');
  // What a converted warehouse is left with is not documented, so here it is nothing that a script may count on.
  const left = { WAREHOUSE_SIZE: 'LARGE', MAX_CLUSTER_COUNT: '2', AUTO_SUSPEND: '300' };
  for (const [name, spec] of Object.entries(PROPERTIES.WAREHOUSE)) {
    if (spec.adaptive === undefined || given.includes(name)) continue;
    const value = adaptive || spec.adaptive ? undefined : (left[name] ?? spec.default);
    if (value === undefined) delete props[name];
    else props[name] = value;
  }
}

function warehouse({ props }, given, before) {
  const adaptive = props.WAREHOUSE_TYPE === 'ADAPTIVE';
  for (const name of given)
    if (PROPERTIES.WAREHOUSE[name].adaptive === !adaptive) refuse(`this type of warehouse has no ${name}`);
  if (!before && props.WAREHOUSE_TYPE === SNOWPARK && !given.includes('WAREHOUSE_SIZE'))
    props.WAREHOUSE_SIZE = 'MEDIUM';
  const former = before ?? { WAREHOUSE_TYPE: 'STANDARD' };
  if (former.WAREHOUSE_TYPE !== props.WAREHOUSE_TYPE) changeWarehouseType(props, given, former);
  if (props.QUERY_THROUGHPUT_MULTIPLIER === '1') refuse('the multiplier is 0, or 2 or more');
  if (adaptive) return;

  // The generation is another way to write a standard warehouse's resource constraint.
  if (given.includes('GENERATION')) {
    const meant = props.GENERATION && `STANDARD_GEN_${props.GENERATION}`;
    if (given.includes('RESOURCE_CONSTRAINT') && props.RESOURCE_CONSTRAINT !== meant)
      refuse('the generations disagree');
    if (meant) props.RESOURCE_CONSTRAINT = meant;
    else delete props.RESOURCE_CONSTRAINT;
    delete props.GENERATION;
  }
  const snowpark = props.WAREHOUSE_TYPE === SNOWPARK;
  const constraint = props.RESOURCE_CONSTRAINT ?? (snowpark ? 'MEMORY_16X' : 'STANDARD_GEN_2');
  const size = props.WAREHOUSE_SIZE;
  if (constraint.startsWith('MEMORY') !== snowpark) refuse(`${constraint} is for another type of warehouse`);
  const tooSmall =
    (constraint.includes('16X') && !atLeast(size, 'MEDIUM')) || (constraint.includes('64X') && !atLeast(size, 'LARGE'));
  const tooLarge = atLeast(size, 'X5LARGE') && constraint !== 'STANDARD_GEN_1' && constraint !== 'MEMORY_16X';
  if (tooSmall || tooLarge) refuse(`${constraint} has no size ${size}`);
  if (constraint === 'MEMORY_16X') delete props.RESOURCE_CONSTRAINT;
  if (Number(props.MIN_CLUSTER_COUNT) > Number(props.MAX_CLUSTER_COUNT)) refuse('the minimum is above the maximum');
  if (Number(props.MAX_CLUSTER_COUNT) > MOST_CLUSTERS[size]) refuse(`too many clusters for ${size}`);
}

function pool(object, given, before) {
  const { props } = object;
  if (Number(props.MIN_NODES) > Number(props.MAX_NODES)) refuse('the minimum is above the maximum');
  if (props.BACKUP_INSTANCE_FAMILIES?.split(',').includes(props.INSTANCE_FAMILY)) refuse('a family cannot back itself');
  if (before && !object.suspended && given.some((name) => PROPERTIES['COMPUTE POOL'][name].whileSuspended))
    refuse('the pool must be suspended');
}

function user(object, given) {
  const { props, parent } = object;
  for (const [name, { notFor, default: usual }] of Object.entries(PROPERTIES.USER)) {
    if (!notFor?.test(props.TYPE)) continue;
    // DISABLE_MFA is refused even as FALSE, and by UNSET.
    const named = name === 'DISABLE_MFA' && given.includes(name);
    if (named || props[name] !== usual) refuse(`a ${props.TYPE.toLowerCase()} user cannot have ${name}`);
  }
  const login = props.LOGIN_NAME?.toUpperCase();
  for (const other of given.includes('LOGIN_NAME') && login ? parent.children.values() : [])
    if (other.type === 'USER' && other.name !== object.name && other.props.LOGIN_NAME?.toUpperCase() === login)
      refuse('that login name is taken');
}

function monitor({ triggers = [] }, given) {
  if (given.includes('FREQUENCY') !== given.includes('START_TIMESTAMP'))
    refuse('FREQUENCY and START_TIMESTAMP go together');
  for (const [action, most] of [
    ['NOTIFY', 5],
    ['SUSPEND', 1],
    ['SUSPEND_IMMEDIATE', 1],
  ])
    if (triggers.filter((trigger) => trigger.endsWith(` ${action}`)).length > most)
      refuse(`too many ${action} triggers`);
}

function container({ transient, props }) {
  if (transient && Number(props.DATA_RETENTION_TIME_IN_DAYS) > 1) refuse('a transient object keeps one day at most');
}

function tag({ props }, given) {
  const conflict = given.indexOf('ON_CONFLICT');
  if (props.ON_CONFLICT !== undefined && (!props.PROPAGATE || (conflict >= 0 && given[conflict - 1] !== 'PROPAGATE')))
    refuse('syntax error: ON_CONFLICT follows PROPAGATE');
  if (props.ON_CONFLICT === 'MERGE' && !props.MULTI_VALUE) refuse('MERGE needs MULTI_VALUE');
}

const cloudOf = (url) => /^(s3compat|s3|gcs|azure)/.exec(url ?? '')?.[0];

function stage({ props }, given, before) {
  const location = ['STORAGE_INTEGRATION', 'CREDENTIALS', 'AWS_ACCESS_POINT_ARN', 'USE_PRIVATELINK_ENDPOINT'];
  if (props.URL === undefined && given.some((name) => location.includes(name)))
    refuse('an internal stage has no integration');
  if (props.URL !== undefined && props.STAGE_UNDROP_RETENTION_TIME_IN_DAYS)
    refuse('only an internal stage is retained');
  if (props.STORAGE_INTEGRATION && props.CREDENTIALS) refuse('a stage has an integration or credentials');
  if ((cloudOf(props.URL) === 's3compat') !== (props.ENDPOINT !== undefined)) refuse('ENDPOINT goes with s3compat');
  if (props.ENCRYPTION?.toUpperCase() === 'TYPE=SNOWFLAKE_FULL') delete props.ENCRYPTION;
  if (!before) return;
  if (before.URL === undefined && (given.includes('URL') || given.includes('ENCRYPTION')))
    refuse('an internal stage cannot change so');
  if (cloudOf(before.URL) !== cloudOf(props.URL)) refuse('a stage cannot change its cloud');
  if (
    cloudOf(props.URL) === 's3' &&
    !given.includes('URL') &&
    given.some((name) => [...location, 'ENCRYPTION'].includes(name))
  )
    refuse('syntax error: those parameters follow the URL');
  if (!given.includes('DIRECTORY')) return;
  if (!/^ENABLE=\w+$/.test(props.DIRECTORY)) refuse('SET DIRECTORY takes ENABLE alone');
  props.DIRECTORY = before.DIRECTORY.replace(/ENABLE=\w+/, props.DIRECTORY);
}

const RULES = {
  WAREHOUSE: warehouse,
  'COMPUTE POOL': pool,
  USER: user,
  'RESOURCE MONITOR': monitor,
  DATABASE: container,
  SCHEMA: container,
  TAG: tag,
  STAGE: stage,
  ...SECURITY_RULES,
};

function checkEdition(object, given) {
  const { props } = object;
  const beyond =
    given.some((name) => specsOf(object)[name].enterprise) ||
    Number(props.DATA_RETENTION_TIME_IN_DAYS) > 1 ||
    Number(props.MAX_CLUSTER_COUNT) > 1 ||
    props.WAREHOUSE_TYPE === 'ADAPTIVE';
  if (beyond) refuse('that takes Enterprise Edition');
}

/** `given` are the properties that the statement set or unset, and `before` those that an altered object had. */
export function checkSettings(state, object, given, before) {
  RULES[object.type]?.(object, given, before);
  if (state.standardEdition) checkEdition(object, given);
  for (const name of object.type === 'COMPUTE POOL' ? Object.keys(PROPERTIES[object.type]) : [])
    if (PROPERTIES[object.type][name].required && object.props[name] === undefined) refuse(`${name} is required`);
}
