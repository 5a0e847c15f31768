// Sequences and tables.
import { commentOf, mostlySteady, slotsOf, words } from './names.js';

/** Each family's types, from narrow to wide, and a default for it. */
const FAMILIES = {
  text: { types: ['VARCHAR(10)', 'VARCHAR(50)', 'VARCHAR'], literal: "'none'" },
  number: { types: ['NUMBER(10, 0)', 'NUMBER(20, 0)', 'INT'], literal: '0' },
  time: { types: ['TIMESTAMP_NTZ'], literal: 'CURRENT_TIMESTAMP()' },
};

export function sequencesOf(world) {
  return slotsOf(world, 'sequences', 'Q', 2, { renames: true }).map((slot) => {
    const { id, marker, name } = slot;
    const start = mostlySteady(world, `${id} start`, ['', 'START WITH 100']);
    const step = world.pick(`${id} step`, ['', 'INCREMENT BY 5']);
    return {
      ...slot,
      type: 'SEQUENCE',
      sql: marker + words('DEFINE SEQUENCE', name, start, step, commentOf(world, id)),
    };
  });
}

function typeOf(world, id, family) {
  const { types } = FAMILIES[family];
  const widths = [0, world.side].map((side) => world.pick(`${id} width`, [...types.keys()], side));
  return types[family === 'text' && !world.has('impossible changes') ? Math.max(...widths) : widths[1]];
}

function columnOf(world, table, index, sequences) {
  const id = `${table.id} C${index}`;
  const isIn = (side) => index === 0 || world.pick(id, [false, true, true], side);
  if (!isIn(world.side)) return [];
  // sfenv does not work out the types of a query, on which a view's policies and a dynamic table depend.
  const families = index === 0 ? ['number'] : ['text', 'text', 'number', 'time'];
  const family = world.has('views')
    ? world.steady(`C${index} family`, families)
    : mostlySteady(world, `${id} family`, families);
  const names = world.has('column renames') ? [`C${index}`, `C${index}_B`, `"c ${index}"`] : [`C${index}`];
  const [first, name] = [world.steady(`${id} name`, names), world.pick(`${id} name`, names)];
  const isAdded = !isIn(0) && !table.isNew;
  const isFree = world.has('impossible changes');
  const wantsDefault = (side) => world.maybe('defaults', `${id} default`, [true], side);
  const hasDefault = wantsDefault(world.side) && (isFree || (wantsDefault(0) && !(isAdded && family === 'time')));
  const sequence = index === 0 && hasDefault && world.one(`${id} sequence`, sequences);
  const notNull = world.maybe('not null', `${id} not null`, [true]) && (isFree || !isAdded || hasDefault);
  const text = words(
    name,
    typeOf(world, id, family),
    hasDefault && `DEFAULT ${sequence ? `${sequence.name}.NEXTVAL` : FAMILIES[family].literal}`,
    notNull && 'NOT NULL',
    commentOf(world, id, ''),
  );
  return { id, name, family, text, isAdded, remark: first === name ? '' : ` -- renamed_from: ${first}` };
}

function constraintsOf(world, { id, columns }, tables) {
  if (!world.has('constraints')) return [];
  const hasKey = (table) => world.pick(`${table} key`, [false, true, true]);
  const [unique, checked, referring] = ['unique', 'check', 'foreign'].map((what) =>
    world.one(`${id} ${what}`, columns),
  );
  const parent = world.one(`${id} parent`, tables);
  const key = columns.find((column) => column.id === `${id} C0`);
  return [
    hasKey(id) && `${world.pick(`${id} key name`, ['', `CONSTRAINT ${id}_PK `])}PRIMARY KEY (${key.name})`,
    unique && unique !== key && `UNIQUE (${unique.name})`,
    checked && world.has('checks') && `CONSTRAINT ${id}_OK CHECK (${checked.name} IS NOT NULL)`,
    referring?.family === 'number' &&
      parent &&
      hasKey(parent.id) &&
      `FOREIGN KEY (${referring.name}) REFERENCES ${parent.name} (${parent.columns[0].name})`,
  ].filter(Boolean);
}

function tableSql(world, table, tables) {
  const { id, name, marker, columns } = table;
  const lines = [...columns, ...constraintsOf(world, table, tables).map((text) => ({ text, remark: '' }))];
  const body = lines.map(({ text, remark }, index) => `  ${text}${index < lines.length - 1 ? ',' : ''}${remark}\n`);
  const clustered = world.has('clustering') && world.one(`${id} clustered`, columns);
  return (
    marker +
    words(
      'DEFINE',
      mostlySteady(world, `${id} transient`, ['', '', '', 'TRANSIENT']),
      `TABLE ${name} (\n${body.join('')})`,
      clustered && `CLUSTER BY (${clustered.name})`,
      world.maybe('table settings', `${id} retention`, ['DATA_RETENTION_TIME_IN_DAYS = 1']),
      world.maybe('table settings', `${id} tracking`, ['CHANGE_TRACKING = TRUE', 'ENABLE_SCHEMA_EVOLUTION = TRUE']),
      commentOf(world, id),
    )
  );
}

export function tablesOf(world, sequences) {
  const tables = slotsOf(world, 'tables', 'T', 3, { renames: true }).map((slot) => {
    const columns = [0, 1, 2, 3].flatMap((index) => columnOf(world, slot, index, sequences));
    // Snowflake adds columns at the end.
    if (!world.has('impossible changes')) columns.sort((one, other) => one.isAdded - other.isAdded);
    return { ...slot, type: 'TABLE', columns };
  });
  return tables.map((table) => ({ ...table, sql: tableSql(world, table, tables) }));
}
