// CREATE TABLE, and what ALTER TABLE does to columns. Every table is taken to have rows, and no NULL in them.
import { baseType } from './bodies.js';
import { readCollation, readColumn, sequenceIn } from './columns.js';
import { addConstraint, readConstraint, releaseColumn, renameInChecks, seesConstraint } from './constraints.js';
import { readProperties } from './content-settings.js';
import { acceptAny, readIdentifier, readUntil } from './expressions.js';
import { refuse } from './lexer.js';
import { readFullType } from './names.js';
import { readInlineProtection } from './protections.js';
import { checkColumnUnused, cluster, columnsOf, findColumn, lookUpColumn, readClustering } from './relations.js';
import { checkOnce, parenthesised } from './structures.js';

const LITERALS = { NUMBER: /^-?[\d.]+$/, FLOAT: /^-?[\d.]+$/, BOOLEAN: /^(TRUE|FALSE)$/, VARCHAR: /^'([^']|'')*'$/ };

export function defineTable(session, cursor, table) {
  const constraints = [];
  const steps = [];
  const clause = () => {
    const tokens = cursor.accept('CLUSTER BY') && readClustering(cursor);
    const step = tokens ? () => cluster(session.state, table, tokens) : readInlineProtection(session, cursor, table);
    return step && steps.push(step);
  };
  const readItem = () => {
    if (seesConstraint(cursor)) return constraints.push(readConstraint(cursor));
    const { column, constraints: inline, protections } = readColumn(session, cursor, table);
    if (inline.some(({ sort }) => sort === 'PRIMARY KEY')) column.notNull = true;
    constraints.push(...inline);
    steps.push(...protections);
    return table.columns.push(column);
  };
  if (cursor.sees('CLUSTER BY')) clause();
  table.columns = [];
  parenthesised(cursor, readItem);
  if (table.columns.length === 0) refuse('a table has a column');
  checkOnce(table.columns.map(({ name }) => name));
  readProperties(session, cursor, table, { clause });
  // A foreign key may refer to a key of its own table that is written after it.
  const keysFirst = constraints.toSorted((a, b) => Boolean(a.parentPath) - Boolean(b.parentPath));
  for (const constraint of keysFirst) addConstraint(session, table, constraint, true);
  for (const step of steps) step();
}

function addColumn(session, cursor, table, lenient) {
  const { column, constraints, protections } = readColumn(session, cursor, table);
  if (lenient && (column.default || column.sequence || column.identity || constraints.length > 0))
    refuse('IF NOT EXISTS cannot go with a default, an identity or a key');
  if (lookUpColumn(table, column.name)) return lenient || refuse(`column ${column.name} already exists`);
  if (column.identity) refuse('an identity cannot be added to a table that has rows');
  if (column.sequence || (column.default && !LITERALS[baseType(column.type)]?.test(column.default)))
    refuse("the default of an added column is a literal of the column's type");
  if (column.notNull && !column.default) refuse('a NOT NULL column needs a default on a table that has rows');
  table[table.columns ? 'columns' : 'mentioned'] = [...columnsOf(table), column];
  for (const constraint of constraints) addConstraint(session, table, constraint, false);
  for (const protect of protections) protect();
  return true;
}

function dropColumn(state, table, name, lenient) {
  if (lenient && !lookUpColumn(table, name)) return;
  const column = findColumn(state, table, name);
  if (table.columns?.length === 1) refuse('the last column cannot be dropped');
  checkColumnUnused(table, column);
  releaseColumn(state, table, column);
  table[table.columns ? 'columns' : 'mentioned'] = columnsOf(table).filter((each) => each !== column);
}

function renameColumn(state, cursor, table) {
  const column = findColumn(state, table, readIdentifier(cursor));
  cursor.expect('TO');
  const name = readIdentifier(cursor);
  if (lookUpColumn(table, name)) refuse(`column ${name} already exists`);
  if (table.clustering?.columns.includes(column.id)) refuse(`column ${column.name} is in use by the clustering key`);
  renameInChecks(table, column.name, name);
  column.name = name;
}

/** Reads an ADD, DROP or RENAME of columns. */
export function changeColumns(session, cursor, table) {
  const verb = cursor.oneOf(['ADD', 'DROP', 'RENAME COLUMN']);
  if (verb === 'RENAME COLUMN') return renameColumn(session.state, cursor, table);
  cursor.accept('COLUMN');
  const lenient = cursor.accept(verb === 'ADD' ? 'IF NOT EXISTS' : 'IF EXISTS');
  return cursor.separated(() =>
    verb === 'ADD'
      ? addColumn(session, cursor, table, lenient)
      : dropColumn(session.state, table, readIdentifier(cursor), lenient),
  );
}

/** A lower precision is taken, since it fails only where a value does not fit. A collation must be said again. */
function retype(cursor, column) {
  const type = readFullType(cursor);
  const collation = cursor.accept('COLLATE') ? readCollation(cursor, type) : undefined;
  const [[from, oldSize, oldScale], [to, size, scale]] = [column.type ?? type, type].map((each) => each.match(/\w+/g));
  const fits = to === 'NUMBER' ? scale === oldScale : to === 'VARCHAR' && Number(size) >= Number(oldSize);
  if (from !== to || !fits) refuse(`cannot change column ${column.name} from ${column.type} to ${type}`);
  if (collation !== column.collation) refuse(`cannot change the collation of column ${column.name}`);
  column.type = type;
}

/** Reads one change to the definition of a column. */
export function changeColumn({ state }, cursor, table, column) {
  if (cursor.accept('DROP DEFAULT'))
    Object.assign(column, { default: undefined, sequence: undefined, identity: undefined });
  else if (cursor.accept('SET DEFAULT')) {
    const sequence = sequenceIn(
      state,
      table,
      readUntil(cursor, () => cursor.sees(',')),
    );
    if (!sequence || !column.sequence) refuse('a default changes only from one sequence to another');
    column.sequence = sequence;
  } else if (cursor.accept('DROP NOT NULL')) column.notNull = false;
  else if (acceptAny(cursor, ['SET NOT NULL', 'NOT NULL'])) {
    if (!column.notNull && ['VARIANT', 'OBJECT', 'ARRAY'].includes(column.type))
      refuse(`a ${column.type} column that has rows cannot become NOT NULL`);
    column.notNull = true;
  } else {
    acceptAny(cursor, ['SET DATA TYPE', 'TYPE']);
    retype(cursor, column);
  }
}
