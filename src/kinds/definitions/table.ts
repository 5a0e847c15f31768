// A table is made once, and then only altered, column by column. It is never rebuilt.

import type { AccountObject } from '../../model/account.js';
import { Findings } from '../../model/diagnostic.js';
import { describe } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';
import { alterHead } from '../common/alter.js';
import { RETENTION } from '../common/containers.js';
import type { Circumstances } from '../common/definition.js';
import type { Statement } from '../common/property-spec.js';
import { type ColumnPairs, pairColumns, warnOfRenames } from './column-pairs.js';
import { ColumnEdit, columnSql } from './columns.js';
import { addConstraint, changeConstraints, constraintSql } from './constraints.js';
import type { Column, Table } from './contents.js';
import { changedClauses, clauseStatements, hasWord, isSame, leftUndone } from './sql-text.js';

/** All that follows CREATE or DEFINE. */
export function tableSql({ ref }: AccountObject, table: Table, guard = ''): string {
  const { isTransient, columns, constraints, clustering, clauses } = table;
  const lines = [...columns.map(columnSql), ...constraints.map(constraintSql)];
  return [
    `${isTransient ? 'TRANSIENT ' : ''}TABLE ${guard}${ref.name} (\n  ${lines.join(',\n  ')}\n)`,
    ...(clustering ? [`CLUSTER BY ${clustering.sql}`] : []),
    ...Array.from(clauses.values(), ({ sql }) => sql),
  ].join(' ');
}

export function createTable(object: AccountObject, table: Table, { isStillThere }: Circumstances): Statement[] {
  const inline = { ...table, constraints: table.constraints.filter(({ isDeferred }) => !isDeferred) };
  const deferred = isStillThere ? [] : table.constraints.filter(({ isDeferred }) => isDeferred);
  return [
    { sql: `CREATE ${tableSql(object, inline, 'IF NOT EXISTS ')}`, creates: true },
    ...deferred.map((constraint) => addConstraint(object, constraint)),
  ];
}

function dropColumn(object: AccountObject, column: Column, { dropsData }: Circumstances): Statement {
  const blocksInserts = column.notNull && !column.default && !column.identity;
  const whileItStays = blocksInserts ? 'While it stays, an INSERT must still give it a value. ' : '';
  return {
    sql: `${alterHead(object)} DROP COLUMN IF EXISTS ${quote(column.name)}`,
    drops: true,
    commented: !dropsData,
    hazards: ['data-loss', 'irreversible'],
    note: dropsData
      ? undefined
      : `${whileItStays}To drop it and mend the views that show it, plan again with --drop all`,
    column: { name: column.name, change: 'is dropped' },
  };
}

/** Snowflake neither renames nor drops a column of the clustering key, so the key goes first and comes back last. */
function changeClustering(
  object: AccountObject,
  [before, after]: readonly [Table, Table],
  { renamed, removed }: ColumnPairs,
): [first: Statement[], last: Statement[]] {
  const leaving = [...renamed.keys(), ...removed.map(({ name }) => name)];
  const isInTheWay = leaving.some((name) => hasWord(before.clustering, name));
  if (!isInTheWay && isSame(before.clustering, after.clustering)) return [[], []];
  return [
    isInTheWay || !after.clustering ? [{ sql: `${alterHead(object)} DROP CLUSTERING KEY` }] : [],
    after.clustering ? [{ sql: `${alterHead(object)} CLUSTER BY ${after.clustering.sql}`, hazards: ['cost'] }] : [],
  ];
}

const KNOWN_CLAUSES =
  `COMMENT CHANGE_TRACKING MAX_DATA_EXTENSION_TIME_IN_DAYS DEFAULT_DDL_COLLATION ENABLE_SCHEMA_EVOLUTION
  ERROR_LOGGING ROW_TIMESTAMP`.split(/\s+/);

/** Turning one of these off throws away what it has recorded: the changes that streams read, errors, or times. */
const RECORDING = ['CHANGE_TRACKING', 'ERROR_LOGGING', 'ROW_TIMESTAMP'];

/** The retention is a property like a schema's, and the planner sets it. */
function changeClauses(object: AccountObject, before: Table, after: Table): Statement[] {
  const changed = changedClauses(before.clauses, after.clauses).filter((name) => name !== RETENTION);
  return changed.flatMap((name) => {
    const stopsRecording = RECORDING.includes(name) && before.clauses.get(name)?.canonical === 'TRUE';
    const hazards: Statement['hazards'] = KNOWN_CLAUSES.includes(name) ? [] : ['unanalysed'];
    return clauseStatements(alterHead(object), [name], after.clauses).map(
      (statement): Statement => ({ ...statement, hazards: stopsRecording ? ['data-loss', 'irreversible'] : hazards }),
    );
  });
}

function whatStaysUndone(object: AccountObject, reached: Table, after: Table, how: Circumstances): Statement[] {
  const wanted = after.columns.map(({ name }) => name);
  const order = reached.columns.map(({ name }) => name).filter((name) => wanted.includes(name));
  const misplaced = after.columns.find(({ name }, index) => order[index] !== name);
  const statements: Statement[] = [];
  if (misplaced) {
    const { name, at } = misplaced;
    const reason = `Snowflake adds columns at the end and moves none, so ${quote(name)} is in another place`;
    const fix = `List the columns in their real order: ${order.map(quote).join(', ')}`;
    statements.push(
      leftUndone(object, { sql: `${alterHead(object)} MOVE COLUMN ${quote(name)}`, reason, fix, at }, how),
    );
  }
  if (reached.isTransient !== after.isTransient) {
    const reason = 'Snowflake cannot make a permanent table transient, or the reverse';
    const fix = 'Define a new table, copy the rows, and then remove this one';
    const sql = `${alterHead(object)} SET TRANSIENT = ${after.isTransient ? 'TRUE' : 'FALSE'}`;
    statements.push(leftUndone(object, { sql, reason, fix }, how));
  }
  return statements;
}

export interface TableChange {
  /** All but the DROPs of columns, which wait until nothing is attached to those. */
  readonly statements: readonly Statement[];
  readonly drops: readonly Statement[];
  readonly pairs: ColumnPairs;
  /** The table as the statements leave it. */
  readonly reached: Table;
}

export function changeTable(object: AccountObject, before: Table, after: Table, how: Circumstances): TableChange {
  const pairs = pairColumns(before.columns, after.columns, how.findings);
  if (!how.rollback) warnOfRenames(object, [before.columns, after.columns], pairs, how);
  const changes = new Map(pairs.kept.map(([had, has]) => [had, new ColumnEdit(object, had, has, how).change()]));
  const additions = pairs.added.map((column) => new ColumnEdit(object, column, column, how).add());
  const constraints = changeConstraints(object, [before.constraints, after.constraints], pairs.renamed, how);
  const [unclustering, clustering] = changeClustering(object, [before, after], pairs);
  const reached: Table = {
    ...after,
    isTransient: before.isTransient,
    columns: [
      ...before.columns.flatMap((column) => changes.get(column)?.reached ?? (how.dropsData ? [] : column)),
      ...additions.map((edit) => edit.reached),
    ],
    constraints: [...after.constraints, ...constraints.staying],
  };
  const statements = [
    ...constraints.dropping,
    ...unclustering,
    ...[...changes.values(), ...additions].flatMap((edit) => edit.statements),
    ...constraints.adding,
    ...clustering,
    ...changeClauses(object, before, after),
    ...whatStaysUndone(object, reached, after, how),
  ];
  return { statements, drops: pairs.removed.map((column) => dropColumn(object, column, how)), pairs, reached };
}

/**
 * For a rollback from `newer` to `older`: the table as the script being undone left it. That still has a column whose DROP
 * was a comment, and the old type where the new one was refused.
 */
export function asScriptLeftIt(object: AccountObject, older: Table, newer: Table, how: Circumstances): TableChange {
  const forward = changeTable(object, older, newer, { ...how, rollback: false, findings: new Findings() });
  for (const { name, at } of how.dropsData ? forward.pairs.removed : []) {
    const message = `column ${quote(name)} of ${describe(object.ref)} was dropped, and comes back empty`;
    how.findings.add('no-undrop', at, message, 'Within the retention period, Time Travel on a clone has its values.');
  }
  return forward;
}
