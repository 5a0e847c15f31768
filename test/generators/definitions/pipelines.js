// File formats, streams, pipes, tasks and alerts.
import { commentOf, mostlySteady, slotsOf, words } from './names.js';

function fileFormatsOf(world) {
  return slotsOf(world, 'loading', 'FF', 1, { renames: true }).map((slot) => {
    const { id, name, marker } = slot;
    const type = mostlySteady(world, `${id} type`, ['CSV', 'JSON']);
    const option = world.pick(`${id} option`, ['', 'TRIM_SPACE = TRUE', "NULL_IF = ('', 'x')"]);
    const sql = marker + words(`DEFINE FILE FORMAT ${name} TYPE = ${type}`, option, commentOf(world, id));
    return { ...slot, type: 'FILE FORMAT', sql };
  });
}

function pipesOf(world, [table], [format]) {
  // Snowflake changes no check of a table that a pipe loads, which two versions of a file cannot work around.
  return (table && !world.has('checks') ? slotsOf(world, 'loading', 'I', 1) : []).map((slot) => {
    const copy = words(
      `COPY INTO ${table.name} FROM @D.S.FILES`,
      format && `FILE_FORMAT = (FORMAT_NAME = ${format.name})`,
    );
    return { ...slot, type: 'PIPE', sql: words('DEFINE PIPE', slot.name, commentOf(world, slot.id), 'AS', copy) };
  });
}

function streamsOf(world, [table]) {
  return (table ? slotsOf(world, 'streams', 'E', 1) : []).map((slot) => {
    const mode = mostlySteady(world, `${slot.id} mode`, ['', 'APPEND_ONLY = TRUE']);
    const sql = words(`DEFINE STREAM ${slot.name} ON TABLE ${table.name}`, mode, commentOf(world, slot.id));
    return { ...slot, type: 'STREAM', sql };
  });
}

const stateOf = (world, id) => world.pick(`${id} state`, ['SUSPENDED', 'STARTED', 'STARTED']);

function actionOf(world, id, tables) {
  const table = world.one(`${id} table`, tables);
  const statement = table ? `DELETE FROM ${table.name}` : "SELECT ';'";
  return world.pick(`${id} block`, [statement, `BEGIN ${statement}; SELECT 2; END`]);
}

/** Each may come after any of those before it. */
function tasksOf(world, tables) {
  const slots = slotsOf(world, 'tasks', 'K', 4, { schema: 'S' });
  return slots.map((slot, index) => {
    const { id, name } = slot;
    const after = world.some(`${id} after`, slots.slice(0, index)).map((other) => other.name);
    const schedule = `SCHEDULE = '${world.pick(`${id} schedule`, [5, 60])} MINUTES'`;
    const sql = words(
      `DEFINE TASK ${name} WAREHOUSE = W`,
      after.length === 0 && schedule,
      commentOf(world, id),
      after.length > 0 && `AFTER ${after.join(', ')}`,
      world.pick(`${id} condition`, ['', 'WHEN 1 = 1']),
      stateOf(world, id),
      'AS',
      actionOf(world, id, tables),
    );
    return { ...slot, type: 'TASK', sql };
  });
}

function alertsOf(world, tables) {
  return slotsOf(world, 'alerts', 'L', 1).map((slot) => {
    const { id, name } = slot;
    const head = `DEFINE ALERT ${name} WAREHOUSE = W SCHEDULE = '${world.pick(`${id} schedule`, [5, 60])} MINUTE'`;
    const rest = `IF (EXISTS (SELECT 1)) THEN ${actionOf(world, id, tables)}`;
    return { ...slot, type: 'ALERT', sql: words(head, commentOf(world, id), stateOf(world, id), rest) };
  });
}

export function pipelinesOf(world, tables) {
  const formats = fileFormatsOf(world);
  return [
    ...formats,
    ...pipesOf(world, tables, formats),
    ...streamsOf(world, tables),
    ...tasksOf(world, tables),
    ...alertsOf(world, tables),
  ];
}
