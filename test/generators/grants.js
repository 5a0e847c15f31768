// The forms of a `grants` mapping.
import { unlessEmpty } from './world.js';

const ON_TABLES = [undefined, undefined, ['select'], ['all'], ['select with grant option', 'insert']];
export const AS_MAPPINGS = [
  undefined,
  { privileges: ['usage'] },
  { privileges: 'usage', grant_option: true },
  { privileges: ['usage'], with_grant_option: true },
];
const ON_STAGES = [undefined, undefined, undefined, ['read'], ['read', 'write']];

/** One line for ALL and FUTURE, or with the feature on, a line for each. */
function bulk(world, label, objects, options) {
  // Few pairs can give ownership in bulk, so there the second version draws its own.
  const mayOwn = options.some((privileges) => privileges?.[0] === 'ownership');
  const pick = (name) => (mayOwn ? world.pickAfresh(name, options) : world.pick(name, options));
  if (!world.has('lone grants')) return { [objects]: pick(label) };
  return {
    [`all ${objects}`]: pick(`${label} all`),
    [`future ${objects}`]: pick(`${label} future`),
  };
}

/** Someone else's schema may get objects at any time, so there ALL comes with FUTURE. */
export function grantsInSchema(world, id, schema) {
  const label = `${id} in ${schema.id}`;
  const where = `in schema ${schema.path}`;
  const stages = world.declared.stages.filter(({ within }) => within.id === schema.id);
  return {
    [`schema ${schema.path}`]: world.pick(`${label} itself`, [
      undefined,
      undefined,
      ['usage', 'modify'],
      ['usage', 'create view'],
    ]),
    ...bulk(world, `${label} tables`, `tables ${where}`, ON_TABLES),
    ...(schema.alwaysHere &&
      world.has('grants on stages') &&
      bulk(world, `${label} stages`, `stages ${where}`, ON_STAGES)),
    ...Object.fromEntries(
      stages.map((stage) => [
        `stage ${stage.path}`,
        world.pick(`${id} on ${stage.id}`, [undefined, undefined, stage.external ? ['usage'] : ['read', 'write']]),
      ]),
    ),
  };
}

function grantsInDatabase(world, { id, index }, database) {
  const label = `${id} in ${database.id}`;
  const where = `in database ${database.path}`;
  const itself = {
    [`database ${database.path}`]: world.pick(`${label} itself`, [undefined, undefined, ['usage'], ['all']]),
  };
  if (!database.alwaysHere || !world.has('database-wide grants')) return itself;
  const mayOwn = index === 0 && !world.has('clones') && world.steady('database-wide owner', [false, true, true]);
  return {
    ...itself,
    ...bulk(
      world,
      `${label} tables`,
      `tables ${where}`,
      mayOwn ? [...ON_TABLES, ['ownership'], ['select', 'ownership']] : ON_TABLES,
    ),
    ...bulk(world, `${label} schemas`, `schemas ${where}`, [undefined, undefined, ['usage']]),
    ...(world.has('grants on stages') && bulk(world, `${label} stages`, `stages ${where}`, ON_STAGES)),
  };
}

/** Objects of the outside schema GOV.OBJ: the ways to write each, and what can be granted on it. */
const SINGLES = [
  [['table GOV.OBJ.PLAIN', 'hybrid table gov.obj.plain'], ON_TABLES],
  [['iceberg table GOV.OBJ.ICE', 'table GOV.OBJ.ICE'], ON_TABLES],
  [
    ['dynamic table GOV.OBJ.DYN', 'table GOV.OBJ.DYN'],
    [undefined, ['select']],
  ],
  [
    ['view GOV.OBJ.SEEN', 'table GOV.OBJ.SEEN'],
    [undefined, ['select'], ['all']],
  ],
  [
    ['materialized view GOV.OBJ.KEPT', 'view GOV.OBJ.KEPT'],
    [undefined, ['select']],
  ],
  [
    [
      'function GOV.OBJ.F(NUMBER, VARCHAR)',
      'function gov.obj.f(int,string(10))',
      'function GOV.OBJ.F(A DECIMAL(9, 2), B TEXT)',
    ],
    [undefined, ['usage']],
  ],
  [
    ['function GOV.OBJ.F(FLOAT)', 'function GOV.OBJ.F(double precision)'],
    [undefined, ['usage']],
  ],
  [
    ['procedure GOV.OBJ.P(TIMESTAMP_NTZ)', 'procedure GOV.OBJ.P(datetime)'],
    [undefined, ['usage']],
  ],
  [
    ['data metric function GOV.OBJ.M(TABLE(NUMBER, VARCHAR))', 'function GOV.OBJ.M(TABLE(INT, STRING))'],
    [undefined, ['usage']],
  ],
];

/** Beside grants ON ALL, a word is taken at face value, so there each object is called what it is. */
function grantsOnSingles(world, id) {
  if (!world.has('single objects')) return {};
  const overlapping = world.has('overlapping singles');
  const singles = SINGLES.map(([spellings, privileges], index) => [
    overlapping ? spellings[0] : world.pick(`${id} spelling ${index}`, spellings),
    world.pick(`${id} single ${index}`, privileges),
  ]);
  const wide = (overlapping ? ['tables', 'iceberg tables', 'views', 'functions'] : []).map((objects) => [
    `all ${objects} in schema GOV.OBJ`,
    world.pick(`${id} all ${objects}`, [undefined, ['all'], [objects === 'functions' ? 'usage' : 'select']]),
  ]);
  return Object.fromEntries([...singles, ...wide]);
}

function grantsOnAccountObjects(world, id) {
  const integration = world.pick(`${id} integration word`, [
    'integration',
    'storage integration',
    'external access integration',
  ]);
  const on = (type, slots, privileges) =>
    slots.map((slot) => [`${type} ${slot.key}`, world.pick(`${id} on ${slot.id}`, [undefined, undefined, privileges])]);
  return {
    account: world.pick(`${id} account`, [undefined, undefined, ['execute task'], ['monitor usage with grant option']]),
    [`${integration} lake`]: world.pick(`${id} integration`, [undefined, ['usage']]),
    'external volume cold': world.pick(`${id} volume`, AS_MAPPINGS),
    ...Object.fromEntries([
      ...on('warehouse', world.warehouses, ['usage']),
      ...on('compute pool', world.pools, ['monitor']),
      ...on('resource monitor', world.monitors, ['monitor']),
      ...on('network policy', world.policies, ['usage']),
      ...on('user', world.users, ['monitor']),
      ...world.declared.tags.map((tag) => [
        `tag ${tag.path}`,
        world.pick(`${id} on ${tag.id}`, [undefined, ['apply'], ['all']]),
      ]),
    ]),
  };
}

export function directGrants(world, role) {
  const { id } = role;
  const { databases, schemas } = world.declared;
  return unlessEmpty({
    ...(world.has('account grants') && grantsOnAccountObjects(world, id)),
    ...(world.has('direct grants') && Object.assign({}, ...schemas.map((schema) => grantsInSchema(world, id, schema)))),
    ...Object.assign({}, ...databases.map((database) => grantsInDatabase(world, role, database))),
    ...grantsOnSingles(world, id),
    'table tools.logs.lines': world.links.lines ? world.pick(`${id} on the lines`, [undefined, ['select']]) : undefined,
    'table GOV.T.LOG': world.hasLog ? world.pick(`${id} on the log`, [undefined, ['select']]) : undefined,
  });
}
