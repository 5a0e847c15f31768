// Functions, procedures, views and dynamic tables.
import { commentOf, mostlySteady, slotsOf, words } from './names.js';

export function functionsOf(world) {
  return slotsOf(world, 'functions', 'F', 2).map((slot) => {
    const { id, name } = slot;
    const parameter = world.pick(`${id} parameter`, ['X', 'X', 'Y']);
    const type = world.pick(`${id} type`, ['VARCHAR', 'VARCHAR', 'VARIANT']);
    const [language, body] = world.pick(`${id} body`, [
      ['', `$$ ${parameter} || ';' $$`],
      ['', `'UPPER(${parameter})'`],
      ['LANGUAGE JAVASCRIPT', `$$ return ${parameter} && "a;b"; // c\n$$`],
    ]);
    const head = words('DEFINE', world.pick(`${id} secure`, ['', 'SECURE']), `FUNCTION ${name}(${parameter} ${type})`);
    const sql = words(head, 'RETURNS VARCHAR', language, commentOf(world, id), 'AS', body);
    return { ...slot, type: 'FUNCTION', signature: `(${type})`, sql };
  });
}

export function proceduresOf(world, tables) {
  return slotsOf(world, 'procedures', 'P', 1).map((slot) => {
    const { id, name } = slot;
    const table = world.one(`${id} table`, tables);
    const work = table ? `DELETE FROM ${table.name};` : '';
    const block = `BEGIN ${work} RETURN CASE WHEN TRUE THEN 'a;' ELSE 'b' END; END`;
    const rights = world.pick(`${id} rights`, ['', 'EXECUTE AS CALLER']);
    const body = world.pick(`${id} bare`, [block, `$$ ${block}; $$`]);
    const sql = words(
      `DEFINE PROCEDURE ${name}() RETURNS VARCHAR LANGUAGE SQL`,
      commentOf(world, id),
      rights,
      'AS',
      body,
    );
    return { ...slot, type: 'PROCEDURE', signature: '()', sql };
  });
}

function selectOf(world, { id, home }, source, functions) {
  const from = source.home === home ? world.pick(`${id} qualified`, [source.name, source.last]) : source.name;
  const filter = world.pick(`${id} filter`, ['', 'WHERE 1 = 1']);
  if (world.maybe('stars', `${id} star`, [true])) return [source.columns, words('SELECT * FROM', from, filter)];
  const chosen = source.columns.filter((_, index) => index === 0 || world.pick(`${id} shows ${index}`, [false, true]));
  const called = world.one(`${id} calls`, functions);
  const items = [
    ...chosen.map(({ name }) => name),
    ...(called ? [`${called.name}(${chosen[0].name}) AS ${id}_X`] : []),
  ];
  const columns = [...chosen, ...(called ? [{ id: `${id} X`, name: `${id}_X`, family: 'other' }] : [])];
  return [columns, words('SELECT', items.join(', '), 'FROM', from, filter)];
}

/** Each reads a table, or one of those before it. */
export function viewsOf(world, tables, functions) {
  const views = [];
  for (const slot of tables.length > 0 ? slotsOf(world, 'views', 'V', 3, { renames: true }) : []) {
    const { id, name, marker } = slot;
    const type = mostlySteady(world, `${id} kind`, world.has('dynamic tables') ? ['VIEW', 'DYNAMIC TABLE'] : ['VIEW']);
    const sources = [...views, ...tables];
    const source = sources[world.pick(`${id} source`, [0, 1, 2, 3]) % sources.length];
    const [columns, select] = selectOf(world, slot, source, functions);
    const head =
      type === 'VIEW'
        ? words(world.pick(`${id} secure`, ['', 'SECURE']), 'VIEW', name)
        : `DYNAMIC TABLE ${name} TARGET_LAG = ${world.pick(`${id} lag`, ["'1 hour'", 'DOWNSTREAM'])} WAREHOUSE = W`;
    views.push({ ...slot, type, columns, sql: marker + words('DEFINE', head, commentOf(world, id), 'AS', select) });
  }
  return views;
}
