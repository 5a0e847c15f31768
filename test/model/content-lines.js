// What describe() says of the contents of a schema, beyond their properties. No line holds an id.
import { textOf } from './expressions.js';
import { constraintsOf } from './relations.js';
import { isLive, label } from './state.js';

const linked = (object) => (isLive(object) ? label(object) : `${label(object)} (dropped)`);
const joined = (...parts) => parts.filter(Boolean).join(' ');
const commentOf = ({ comment }) => comment && `COMMENT ${JSON.stringify(comment)}`;

function namesOf({ columns, mentioned }, ids) {
  return `(${ids.map((id) => (columns ?? mentioned).find((column) => column.id === id)?.name).join(', ')})`;
}

/** The type that a query gives a column is left out, since it depends on when the query was issued. */
function definitionOf({ type }, column) {
  return joined(
    column.name,
    (type === 'TABLE' || column.typeIsStated) && column.type,
    column.collation && `COLLATE '${column.collation}'`,
    column.notNull && 'NOT NULL',
    column.default && `DEFAULT ${column.default}`,
    column.sequence && `DEFAULT ${linked(column.sequence)}`,
    column.identity && `IDENTITY ${column.identity}`,
    commentOf(column),
  );
}

function* columnLines(object) {
  const { columns, mentioned } = object;
  if (columns) yield ['COLUMN_ORDER', `= ${columns.map(({ name }) => name).join(', ')}`];
  for (const column of columns ?? mentioned ?? []) {
    const { name, maskingPolicy, maskingUsing, tags } = column;
    const definition = definitionOf(object, column);
    if (columns || definition !== name) yield ['COLUMN', definition];
    const using = maskingUsing && `USING ${namesOf(object, maskingUsing)}`;
    if (maskingPolicy) yield ['MASK', joined(`on ${name} = ${linked(maskingPolicy)}`, using)];
    for (const [tag, value] of tags) yield ['COLUMN_TAG', `on ${name} ${linked(tag)} = ${JSON.stringify(value)}`];
  }
}

function constraintText(table, constraint) {
  const { name, sort, columns, check, parent, parentColumns, rely } = constraint;
  return joined(
    name,
    sort,
    check ? `(${textOf(check)})` : namesOf(table, columns),
    parent && `REFERENCES ${linked(parent)} ${namesOf(parent, parentColumns)}`,
    rely && 'RELY',
    commentOf(constraint),
  );
}

/** Each line as the name of a setting and the text after it. */
export function* contentLines(object) {
  if (!object.parent?.parent?.parent) return;
  const { type, props, clustering, rowAccessPolicy, source, finalizes, running } = object;
  yield* columnLines(object);
  for (const constraint of constraintsOf(object)) yield ['CONSTRAINT', constraintText(object, constraint)];
  if (clustering) yield ['CLUSTER_BY', `= (${clustering.text})`];
  if (rowAccessPolicy)
    yield ['ROW_ACCESS', `= ${linked(rowAccessPolicy)} ON ${namesOf(object, object.rowAccessColumns)}`];
  for (const { metric, columns, role, expectations } of object.metrics ?? []) {
    const use = `${typeof metric === 'string' ? metric : linked(metric)} ON ${namesOf(object, columns)}`;
    yield ['METRIC', joined(use, role && `AS ${linked(role)}`)];
    for (const [name, condition] of Object.entries(expectations))
      yield ['EXPECTATION', `${name} (${condition}) of ${use}`];
  }
  if (type === 'STREAM' && source) yield ['SOURCE', `= ${label(source)}`];
  for (const task of object.after ?? []) yield ['AFTER', label(task)];
  if (finalizes) yield ['FINALIZE', `= ${label(finalizes)}`];
  if ((type === 'TASK' || type === 'ALERT') && (props.BODY || running))
    yield ['STATE', running ? '= started' : '= suspended'];
}
