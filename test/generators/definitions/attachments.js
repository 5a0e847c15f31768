// Policies, tags and data metric functions, and what they are attached to.
import { slotsOf, words } from './names.js';

function policiesOf(world, tables) {
  const masks = slotsOf(world, 'masks', 'M', 2, { renames: true }).map((slot) => {
    const body = world.pick(`${slot.id} body`, ["'***'", "CASE WHEN CURRENT_ROLE() = 'R' THEN V END"]);
    return {
      ...slot,
      sql: `${slot.marker}DEFINE MASKING POLICY ${slot.name} AS (V VARCHAR) RETURNS VARCHAR -> ${body}`,
    };
  });
  const filters = slotsOf(world, 'row access', 'A', 2, { renames: true }).map((slot) => {
    const lookup = world.one(`${slot.id} reads`, tables);
    const body = lookup ? `EXISTS (SELECT 1 FROM ${lookup.name})` : 'V > 0';
    return {
      ...slot,
      sql: `${slot.marker}DEFINE ROW ACCESS POLICY ${slot.name} AS (V NUMBER) RETURNS BOOLEAN -> ${body}`,
    };
  });
  const tags = slotsOf(world, 'tags', 'G', 2, { renames: true }).map((slot) => ({
    ...slot,
    sql: `${slot.marker}DEFINE TAG ${slot.name}`,
  }));
  const metrics = slotsOf(world, 'metrics', 'DM', 1).map((slot) => {
    const body = world.pick(`${slot.id} body`, ['COUNT(*)', 'MAX(C)']);
    const head = `DEFINE DATA METRIC FUNCTION ${slot.name}(T TABLE(C NUMBER)) RETURNS NUMBER`;
    return { ...slot, sql: `${head} AS $$ SELECT ${body} FROM T $$` };
  });
  return { masks, filters, tags, metrics };
}

function attachedTo(world, { id, type, name, columns }, { masks, filters, tags, metrics }) {
  const to = `TO ${type} ${name}`;
  const tagging = (label, place) =>
    world
      .some(`${label} tag`, tags)
      .map((tag) => `ATTACH TAG ${tag.name} = '${world.pick(`${label} value`, ['a', 'b'])}' ${place}`);
  const ofColumns = columns.flatMap((column) => {
    const label = `${id} on ${column.id}`;
    const mask = column.family === 'text' && world.one(`${label} mask`, masks);
    return [
      mask && `ATTACH MASKING POLICY ${mask.name} ${to} COLUMN ${column.name}`,
      ...tagging(label, `${to} COLUMN ${column.name}`),
    ];
  });
  const numbers = columns.filter(({ family }) => family === 'number');
  const [filter, filtered] = [world.one(`${id} filter`, filters), world.one(`${id} filtered`, numbers)];
  const builtIn = world.has('metrics') ? [{ name: 'SNOWFLAKE.CORE.NULL_COUNT' }] : [];
  const [metric, measured] = [
    world.one(`${id} metric`, [...builtIn, ...metrics]),
    world.one(`${id} measured`, numbers),
  ];
  const expectation = world.pick(`${id} expectation`, [
    '',
    'EXPECTATION E (VALUE = 0)',
    'EXPECTATION E (VALUE < 9), F (VALUE > 1)',
  ]);
  return [
    ...ofColumns,
    ...tagging(id, to),
    filter && filtered && `ATTACH ROW ACCESS POLICY ${filter.name} ${to} ON (${filtered.name})`,
    metric && measured && words(`ATTACH DATA METRIC FUNCTION ${metric.name} ${to} ON (${measured.name})`, expectation),
  ].filter(Boolean);
}

export function attachmentsOf(world, tables, views) {
  const policies = policiesOf(world, tables);
  return [
    ...Object.values(policies).flatMap((all) => all.map(({ sql }) => sql)),
    ...[...tables, ...views].flatMap((relation) => attachedTo(world, relation, policies)),
  ];
}
