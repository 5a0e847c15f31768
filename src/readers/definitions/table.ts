// What follows the name of a table.

import { RETENTION } from '../../kinds/common/containers.js';
import type { Column, Constraint, Table } from '../../kinds/definitions/contents.js';
import type { Value } from '../../model/account.js';
import { Refusal } from '../../model/diagnostic.js';
import { enforce } from '../../model/limits.js';
import { suggest } from '../../model/nearest.js';
import { describe } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';
import { ClauseList, exposeClause, readClustering, readUsualClause, takeProtection } from './clauses.js';
import { isAtConstraint, readConstraint } from './constraints.js';
import { type Cursor, keywordOf, valueOfTokens } from './cursor.js';
import { readDataType } from './data-types.js';
import type { Gathering } from './draft.js';
import { takeFormerColumnNames } from './markers.js';
import { sightingsIn } from './sightings.js';

const AFTER_A_DEFAULT = new Set(
  'NOT NULL COMMENT COLLATE CONSTRAINT PRIMARY UNIQUE FOREIGN REFERENCES CHECK WITH MASKING TAG PROJECTION'.split(' '),
);
const FROM_ELSEWHERE = ['AS', 'LIKE', 'CLONE', 'USING TEMPLATE'];
const LITERAL = /^('.*'|(- )?(\. )?\d[\d.E+-]*|TRUE|FALSE)$/s;

function readDefault(cursor: Cursor, { ref: table, sightings }: Gathering): Column['default'] {
  const isInCase = (): boolean => ['THEN', 'ELSE', 'IS', 'NOT'].includes(cursor.word(-1));
  const tokens = cursor.until((taken) => taken > 0 && AFTER_A_DEFAULT.has(cursor.word()) && !isInCase());
  if (tokens.length === 0) cursor.expected('a default');
  const value = valueOfTokens(tokens);
  if (value.canonical === 'NULL') return undefined;
  for (const sighting of sightingsIn(tokens)) sightings.push(sighting);
  if (keywordOf(tokens.at(-1)) !== 'NEXTVAL') return { ...value, isLiteral: LITERAL.test(value.canonical) };
  const name = cursor.over(tokens.slice(0, -2));
  const ref = name.ref('SEQUENCE', table.parent);
  name.expectEnd('.NEXTVAL');
  return { sql: `${ref.name}.NEXTVAL`, canonical: `${ref.name}.NEXTVAL`, ref, isLiteral: false };
}

function readIdentity(cursor: Cursor): Value {
  let [start, step] = ['1', '1'];
  if (cursor.word() === '(') {
    const inside = cursor.inside();
    start = inside.integer();
    inside.expect(',');
    step = inside.integer();
    inside.expectEnd('")"');
  }
  if (cursor.takeOneOf(['START WITH', 'START'])) start = cursor.integer();
  if (cursor.takeOneOf(['INCREMENT BY', 'INCREMENT'])) step = cursor.integer();
  const order = cursor.takeOneOf(['ORDER', 'NOORDER']);
  const sql = `AUTOINCREMENT START ${start} INCREMENT ${step}`;
  return { sql: order ? `${sql} ${order}` : sql, canonical: `${sql} ${order ?? 'NOORDER'}` };
}

function readColumn(cursor: Cursor, constraints: Constraint[], gathering: Gathering): Column {
  const at = cursor.here;
  const name = cursor.name("a column's name");
  let column: Column = { name, type: readDataType(cursor), notNull: false, at };
  while (!cursor.isAtEnd) {
    if (cursor.take('NOT NULL')) column = { ...column, notNull: true };
    else if (cursor.take('COLLATE')) column = { ...column, collation: cursor.literal() };
    else if (cursor.takeOneOf(['COMMENT =', 'COMMENT'])) column = { ...column, comment: cursor.literal() };
    else if (cursor.take('DEFAULT')) column = { ...column, default: readDefault(cursor, gathering) };
    else if (cursor.takeOneOf(['AUTOINCREMENT', 'IDENTITY'])) column = { ...column, identity: readIdentity(cursor) };
    else if (cursor.take('AS')) column = { ...column, expression: valueOfTokens(cursor.group()) };
    else if (isAtConstraint(cursor) || cursor.word() === 'REFERENCES')
      constraints.push(readConstraint(cursor, gathering, name));
    else if (!cursor.take('NULL') && !takeProtection(cursor, gathering, name))
      cursor.expected(`"," or a part of column ${quote(name)}`);
  }
  return column;
}

function checkColumns(
  columns: readonly Column[],
  constraints: readonly Constraint[],
  { ref, findings }: Gathering,
): void {
  const names = new Set<string>();
  for (const { name, at } of columns) {
    if (names.has(name))
      throw new Refusal('duplicate-name', at, `column ${quote(name)} is defined twice`, 'Rename one of the two.');
    names.add(name);
  }
  for (const { columns: used, at } of constraints)
    for (const name of used.filter((each) => !names.has(each)))
      findings.add(
        'impossible-property',
        at,
        `${describe(ref)} has no column ${quote(name)}`,
        suggest(name, names, 'Define it.'),
      );
  const [, second] = constraints.filter(({ sort }) => sort === 'PRIMARY KEY');
  if (second)
    findings.add('impossible-property', second.at, 'a table has one primary key', 'Write PRIMARY KEY (A, B).');
}

function readColumns(cursor: Cursor, gathering: Gathering): Pick<Table, 'columns' | 'constraints'> {
  const at = cursor.here;
  const members = cursor.inside().members();
  enforce('columns in one table', members.length, at);
  const ofColumns = new Set(members.filter((member) => !isAtConstraint(member)));
  if (ofColumns.size === 0) throw new Refusal('syntax', at, 'a table needs a column', 'Define one.');
  const formerNames = takeFormerColumnNames(gathering.markers, [...ofColumns]);
  const [columns, constraints]: [Column[], Constraint[]] = [[], []];
  for (const member of members) {
    if (!ofColumns.has(member)) constraints.push(readConstraint(member, gathering));
    else columns.push({ ...readColumn(member, constraints, gathering), renamedFrom: formerNames.get(member) });
    member.expectEnd('"," or ")"');
  }
  checkColumns(columns, constraints, gathering);
  // CREATE makes a primary key's columns NOT NULL, and ALTER does not, so sfenv says it in both.
  const inKey = constraints.find(({ sort }) => sort === 'PRIMARY KEY')?.columns ?? [];
  return {
    columns: columns.map((each) => (inKey.includes(each.name) ? { ...each, notNull: true } : each)),
    constraints,
  };
}

export function readTable(cursor: Cursor, isTransient: boolean, gathering: Gathering): Table {
  const clauses = new ClauseList();
  let lists: Pick<Table, 'columns' | 'constraints'> | undefined;
  let clustering: Value | undefined;
  while (!cursor.isAtEnd) {
    const words = FROM_ELSEWHERE.find((phrase) => cursor.isAt(phrase));
    if (words)
      cursor.unsupported(`a table's columns cannot come from ${words}`, 'List them. A task can load the rows.');
    if (cursor.word() === '(' && !lists) lists = readColumns(cursor, gathering);
    else if (cursor.take('CLUSTER BY')) clustering = readClustering(cursor);
    else readUsualClause(cursor, clauses, gathering);
  }
  exposeClause(RETENTION, clauses, gathering);
  return { form: 'table', isTransient, ...(lists ?? cursor.expected('a list of columns')), clustering, clauses };
}
