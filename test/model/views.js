// The definition of a view or a dynamic table, and what CREATE OR ALTER may change in one.
import { baseType } from './bodies.js';
import { readCollation } from './columns.js';
import { checkFixed, readProperties } from './content-settings.js';
import { readIdentifier, readUntil, textOf } from './expressions.js';
import { refuse } from './lexer.js';
import { readFullType } from './names.js';
import { readInlineProtection } from './protections.js';
import { resolve } from './queries.js';
import { checkColumnUnused, cluster, columnsOf, lookUpColumn, newColumn, readClustering } from './relations.js';
import { parseSelect } from './select.js';
import { checkOnce, parenthesised } from './structures.js';

const KEPT_IF_LEFT_OUT = ['CHANGE_TRACKING', 'ROW_TIMESTAMP', 'DATA_METRIC_SCHEDULE'];

function readListed(session, cursor, object, protections) {
  const column = { name: readIdentifier(cursor) };
  while (!cursor.sees(',') && !cursor.sees(')')) {
    const protection = readInlineProtection(session, cursor, object, column.name);
    if (protection) protections.push(protection);
    else if (cursor.accept('COMMENT')) column.comment = cursor.take('string') || undefined;
    else if (column.type && cursor.accept('COLLATE')) column.collation = readCollation(cursor, column.type);
    else if (object.type === 'VIEW' || column.type) cursor.fail(')');
    else Object.assign(column, { type: readFullType(cursor), typeIsStated: true });
  }
  return column;
}

function readQuery(session, cursor, object, present) {
  cursor.expect('AS');
  const tokens = readUntil(cursor);
  const select = parseSelect(tokens);
  const { columns, reads = [], stars, calls } = select ? resolve(session.state, object.parent, select, [present]) : {};
  for (const source of reads) {
    session.need(source, 'SELECT');
    session.needContainers(source);
  }
  object.props.QUERY = textOf(tokens);
  object.query = { select, stars, calls };
  return columns;
}

/** A view's columns may come and go only at the end. A dynamic table may also lose any, and rename the last ones. */
function checkColumnChange(present, { type, columns }) {
  if (!present.columns || !columns) return;
  const names = columns.map(({ name }) => name);
  const kept = present.columns.filter(({ name }) => type === 'VIEW' || names.includes(name));
  if (kept.some(({ name }, index) => index < names.length && name !== names[index]))
    refuse('CREATE OR ALTER cannot reorder or rename those columns');
  for (const [index, old] of type === 'VIEW' ? [] : kept.entries()) {
    const now = columns[index];
    const spelling = old.typeIsStated && now.typeIsStated ? String : baseType;
    if ((old.type && now.type && spelling(old.type) !== spelling(now.type)) || old.collation !== now.collation)
      refuse(`CREATE OR ALTER cannot change the type or collation of column ${old.name}`);
  }
}

/** The columns that stay keep their ids, and with those all that is attached. */
function carryOver(present, wanted, given) {
  checkFixed(present, wanted, ['INITIALIZE']);
  checkColumnChange(present, wanted);
  for (const name of KEPT_IF_LEFT_OUT)
    if (name in present.props && !given.includes(name)) wanted.props[name] = present.props[name];
  if (!wanted.columns) wanted.mentioned = columnsOf(present).map((column) => ({ ...column, comment: undefined }));
  for (const old of columnsOf(present)) {
    const { id, tags, maskingPolicy, maskingUsing } = old;
    const column = lookUpColumn(wanted, old.name);
    if (column) Object.assign(column, { id, tags, maskingPolicy, maskingUsing });
    else checkColumnUnused(present, old);
  }
  const { rowAccessPolicy, rowAccessColumns, metrics } = present;
  Object.assign(wanted, { rowAccessPolicy, rowAccessColumns, metrics });
}

export function defineView(session, cursor, object, statement) {
  const { state } = session;
  const { mode, present } = statement;
  const protections = [];
  const listed = cursor.sees('(') && parenthesised(cursor, () => readListed(session, cursor, object, protections));
  let clustering;
  const clause = () => {
    if (mode !== 'OR ALTER' && cursor.accept('COPY GRANTS')) statement.copiesGrants = true;
    else if (object.type !== 'VIEW' && cursor.accept('CLUSTER BY')) clustering = readClustering(cursor);
    else {
      const protection = readInlineProtection(session, cursor, object);
      return protection && protections.push(protection);
    }
    return true;
  };
  const given = readProperties(session, cursor, object, { stops: () => cursor.sees('AS'), clause });
  if (mode === 'OR ALTER' && protections.length > 0) refuse('CREATE OR ALTER takes no tags or policies');
  for (const name of object.type === 'VIEW' ? [] : ['WAREHOUSE', ...(object.props.SCHEDULER ? [] : ['TARGET_LAG'])])
    if (!given.includes(name)) refuse(`${name} is required`);
  const selected = readQuery(session, cursor, object, present);
  if (listed && selected && listed.length !== selected.length) refuse('the column list does not match the query');
  object.columns = (listed || selected)?.map((column, index) => ({
    ...newColumn(state, column.name),
    type: selected?.[index].type,
    ...column,
  }));
  checkOnce(columnsOf(object).map(({ name }) => name));
  if (present && mode === 'OR ALTER') carryOver(present, object, given);
  if (clustering) cluster(state, object, clustering);
  for (const protect of protections) protect();
}
