// Keys and checks. One is read with the names of its columns, and is added once all the columns are there.
import { baseType } from './bodies.js';
import { acceptAny, qualified, readBracketed, readIdentifier } from './expressions.js';
import { refuse } from './lexer.js';
import { columnWith, constraintsOf, idsIn, idsOf, namesColumn, readNames } from './relations.js';
import { descendants, find, label, pathOf } from './state.js';

const SORTS = ['PRIMARY KEY', 'UNIQUE', 'FOREIGN KEY', 'CHECK'];
const ACTIONS = ['CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT', 'NO ACTION'];
const OPTIONS = [
  ...['NOT ENFORCED', 'ENFORCED', 'NOT DEFERRABLE', 'DEFERRABLE', 'INITIALLY DEFERRED', 'INITIALLY IMMEDIATE'],
  ...['ENABLE', 'DISABLE', 'VALIDATE', 'NOVALIDATE', 'RELY', 'NORELY', 'MATCH FULL', 'MATCH SIMPLE', 'MATCH PARTIAL'],
  ...ACTIONS.flatMap((action) => [`ON UPDATE ${action}`, `ON DELETE ${action}`]),
];

const same = (ids, others) => String(ids) === String(others);
const isKey = ({ sort }) => sort === 'PRIMARY KEY' || sort === 'UNIQUE';
const keyOn = (table, ids) => table.constraints?.find((each) => isKey(each) && same(each.columns, ids));

export const seesConstraint = (cursor) => ['CONSTRAINT', ...SORTS].some((word) => cursor.sees(word));

function readOptions(cursor) {
  const option = acceptAny(cursor, OPTIONS);
  return option ? [option, ...readOptions(cursor)] : [];
}

/** `column` is the name of the column that it stands inline with. */
export function readConstraint(cursor, column) {
  const name = cursor.accept('CONSTRAINT') ? readIdentifier(cursor) : undefined;
  const sort = column && cursor.sees('REFERENCES') ? 'FOREIGN KEY' : cursor.oneOf(SORTS);
  const written = { name, sort };
  if (sort === 'CHECK') written.tokens = readBracketed(cursor);
  else written.names = column ? [column] : readNames(cursor);
  if (sort === 'FOREIGN KEY') {
    cursor.expect('REFERENCES');
    written.parentPath = cursor.path();
    written.parentNames = cursor.sees('(') ? readNames(cursor) : undefined;
  }
  written.options = readOptions(cursor);
  if (!column && cursor.accept('COMMENT')) written.comment = cursor.take('string');
  return written;
}

function reference(session, table, { names, parentPath, parentNames }) {
  const path = qualified(table.parent, parentPath);
  const parent = same(path, pathOf(table)) ? table : find(session.state, 'TABLE', path);
  if (parent !== table) session.need(parent, 'REFERENCES');
  const key = parentNames
    ? keyOn(parent, idsOf(session.state, parent, parentNames))
    : parent.constraints?.find(({ sort }) => sort === 'PRIMARY KEY');
  if (key?.columns.length !== names.length) refuse(`${label(parent)} has no such key`);
  const typesOf = (owner, ids) => ids.map((id) => baseType(columnWith(owner, id).type ?? ''));
  if (!same(typesOf(table, idsOf(session.state, table, names)), typesOf(parent, key.columns)))
    refuse('a foreign key has the types of the key that it refers to');
  return { parent, parentColumns: key.columns };
}

function checkNameFree(table, name) {
  if (name && constraintsOf(table).some((each) => each.name === name)) refuse(`constraint ${name} already exists`);
}

function checkNotLoaded(state, table) {
  if (descendants(state.root).some(({ type, source }) => type === 'PIPE' && source === table))
    refuse('a CHECK cannot be added or dropped while a pipe loads the table');
}

function checkAddableCheck(state, table, { options }) {
  if (!options.includes('ENABLE') || !options.includes('NOVALIDATE'))
    refuse('a CHECK on a table that exists needs ENABLE NOVALIDATE');
  checkNotLoaded(state, table);
}

export function addConstraint(session, table, written, creating) {
  const { name, sort, names, tokens, options, comment } = written;
  if (sort === 'CHECK' && !creating) checkAddableCheck(session.state, table, written);
  // Snowflake takes such a key, and silently makes nothing.
  if (sort !== 'CHECK' && (options.includes('ENABLE') || options.includes('VALIDATE'))) return;
  checkNameFree(table, name);
  const { constraints = [] } = table;
  const columns = tokens ? idsIn(table, tokens) : idsOf(session.state, table, names);
  if (sort === 'PRIMARY KEY' && constraints.some((each) => each.sort === sort)) refuse('a table has one primary key');
  const made = { name, sort, columns, comment, rely: options.includes('RELY'), check: tokens };
  if (sort === 'FOREIGN KEY') Object.assign(made, reference(session, table, written));
  const isTwin = (each) => each.sort === sort && same(each.columns, columns) && each.parent === made.parent;
  if (!tokens && constraints.some(isTwin)) refuse('a constraint with that signature already exists');
  table.constraints = [...constraints, made];
}

function readExisting(state, cursor, table) {
  const constraints = constraintsOf(table);
  if (cursor.accept('CONSTRAINT')) {
    const name = readIdentifier(cursor);
    return constraints.find((each) => each.name === name) ?? refuse(`constraint ${name} does not exist`);
  }
  const sort = cursor.oneOf(['PRIMARY KEY', 'UNIQUE', 'FOREIGN KEY']);
  const ids = sort === 'PRIMARY KEY' && !cursor.sees('(') ? undefined : idsOf(state, table, readNames(cursor));
  const found = constraints.find((each) => each.sort === sort && (!ids || same(each.columns, ids)));
  return found ?? refuse(`that ${sort} does not exist`);
}

/** The foreign keys that refer to `table`, each with the table that has it. */
function referrers(state, table) {
  return descendants(state.root).flatMap((child) =>
    (child.constraints ?? []).filter(({ parent }) => parent === table).map((key) => ({ child, key })),
  );
}

/** The foreign keys that refer to a key go with it, unless the statement `restricts`. */
function remove(state, table, dropped, restricts) {
  const refersToIt = ({ key }) => isKey(dropped) && same(key.parentColumns, dropped.columns);
  const orphans = referrers(state, table).filter(refersToIt);
  if (restricts && orphans.length > 0) refuse('a foreign key refers to that key');
  if (dropped.check) checkNotLoaded(state, table);
  for (const { child, key } of [...orphans, { child: table, key: dropped }])
    child.constraints = child.constraints.filter((each) => each !== key);
}

function dropConstraint(state, cursor, table) {
  const dropped = readExisting(state, cursor, table);
  const restricts = acceptAny(cursor, ['CASCADE', 'RESTRICT']) === 'RESTRICT';
  cursor.end();
  remove(state, table, dropped, restricts);
}

/** The constraints of a dropped column go with it, except a check that also has other columns. */
export function releaseColumn(state, table, { id, name }) {
  const its = (table.constraints ?? []).filter(({ columns }) => columns.includes(id));
  if (its.some(({ check, columns }) => check && columns.length > 1)) refuse(`column ${name} is in use by a CHECK`);
  for (const constraint of its) remove(state, table, constraint, false);
}

/** A check is the one expression that follows the rename of a column. */
export function renameInChecks(table, from, to) {
  const renamed = (token, index, tokens) => (namesColumn(tokens, index, from) ? { kind: 'quoted', text: to } : token);
  for (const constraint of table.constraints ?? []) constraint.check = constraint.check?.map(renamed);
}

/** Runs the rest of an ALTER TABLE if it is about a constraint, and says whether it did. */
export function alterConstraints(session, cursor, table) {
  const about = (verb) => ['CONSTRAINT', ...SORTS].some((word) => cursor.sees(`${verb} ${word}`));
  const verb = ['ADD', 'DROP', 'RENAME', 'ALTER', 'MODIFY'].find(about);
  if (!verb) return false;
  cursor.expect(verb);
  if (verb === 'ADD') addConstraint(session, table, readConstraint(cursor), false);
  else if (verb === 'DROP') dropConstraint(session.state, cursor, table);
  else if (verb === 'RENAME') {
    if (!cursor.sees('CONSTRAINT')) cursor.fail('CONSTRAINT');
    const constraint = readExisting(session.state, cursor, table);
    cursor.expect('TO');
    const name = readIdentifier(cursor);
    checkNameFree(table, name);
    constraint.name = name;
  } else {
    const constraint = readExisting(session.state, cursor, table);
    for (const option of readOptions(cursor)) if (option.endsWith('RELY')) constraint.rely = option === 'RELY';
  }
  return true;
}
