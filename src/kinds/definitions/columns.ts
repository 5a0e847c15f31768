// A column's text, and what ALTER TABLE can and cannot do to one.

import type { AccountObject } from '../../model/account.js';
import { quote } from '../../snowflake/names.js';
import { alterHead } from '../common/alter.js';
import type { Circumstances } from '../common/definition.js';
import type { Statement } from '../common/property-spec.js';
import type { Column, DataType } from './contents.js';
import { isSame, leftUndone } from './sql-text.js';

export function columnSql({ name, type, collation, expression, identity, notNull, comment, ...rest }: Column): string {
  return [
    quote(name),
    type.sql,
    expression && `AS ${expression.sql}`,
    collation && `COLLATE ${collation}`,
    rest.default && `DEFAULT ${rest.default.sql}`,
    identity?.sql,
    notNull && 'NOT NULL',
    comment && `COMMENT ${comment}`,
  ]
    .filter(Boolean)
    .join(' ');
}

const BY_A_NEW_COLUMN = 'Add a new column, copy the values, and then remove this one';

/** Why ALTER cannot go from one type to the other. */
function obstacleToRetyping(before: DataType, after: DataType): string | undefined {
  if (before.family !== after.family) return 'Snowflake cannot change a column to another sort of type';
  if (before.scale !== after.scale) return "Snowflake cannot change a number's scale";
  if (after.family === 'NUMBER') return undefined;
  if (after.family !== 'VARCHAR') return `Snowflake cannot change the size of a ${after.family}`;
  return Number(after.size) < Number(before.size) ? 'Snowflake cannot shorten text' : undefined;
}

/** The statements about one column, and the column as they leave it. */
export class ColumnEdit {
  readonly statements: Statement[] = [];
  readonly #alter: string;

  constructor(
    private readonly table: AccountObject,
    public reached: Column,
    private readonly wanted: Column,
    private readonly how: Circumstances,
  ) {
    this.#alter = `${alterHead(table)} ALTER COLUMN ${quote(wanted.name)}`;
  }

  #make(sql: string, change: string, result: Partial<Column>, more: Omit<Statement, 'sql'> = {}): void {
    this.statements.push({ sql, column: { name: this.wanted.name, change }, ...more });
    this.reached = { ...this.reached, ...result };
  }

  #refuse(action: string, change: string, reason: string, fix = BY_A_NEW_COLUMN): void {
    const { name, at } = this.wanted;
    const impossible = {
      sql: `${this.#alter} ${action}`,
      reason: `column ${quote(name)} ${change}, and ${reason}`,
      fix,
      at,
    };
    this.statements.push({ ...leftUndone(this.table, impossible, this.how), column: { name, change } });
  }

  #type(): void {
    const [{ type: had, collation }, { type }] = [this.reached, this.wanted];
    if (had.family === type.family && had.size === type.size && had.scale === type.scale) return;
    const action = `SET DATA TYPE ${type.sql}${collation ? ` COLLATE ${collation}` : ''}`;
    const change = `goes from ${had.sql} to ${type.sql}`;
    const obstacle = obstacleToRetyping(had, type);
    if (obstacle) this.#refuse(action, change, obstacle);
    else if (Number(type.size) > Number(had.size))
      this.#make(`${this.#alter} ${action}`, change, { type }, { hazards: ['irreversible'] });
    else {
      const note = 'Snowflake refuses this if a value does not fit. Time Travel to larger values may stop working';
      this.#make(`${this.#alter} ${action}`, change, { type }, { note, hazards: ['data-loss'] });
    }
  }

  #default(): void {
    const [had, has] = [this.reached.default, this.wanted.default];
    if (had?.ref ? had.ref.key === has?.ref?.key : isSame(had, has)) return;
    if (!has) {
      const note = 'Snowflake refuses this if the column was added to the table with its default';
      this.#make(
        `${this.#alter} DROP DEFAULT`,
        'loses its default',
        { default: undefined },
        { note, hazards: ['irreversible'] },
      );
      return;
    }
    const [action, change] = [`SET DEFAULT ${has.sql}`, `gets the default ${has.sql}`];
    if (had?.ref && has.ref) this.#make(`${this.#alter} ${action}`, change, { default: has });
    else this.#refuse(action, change, 'Snowflake sets a default only in place of another sequence');
  }

  #fixedParts(): void {
    const { reached, wanted } = this;
    if (reached.collation?.toLowerCase() !== wanted.collation?.toLowerCase())
      this.#refuse(`COLLATE ${wanted.collation ?? "''"}`, 'changes its collation', 'Snowflake cannot change one');
    if (!isSame(reached.expression, wanted.expression))
      this.#refuse(`AS ${wanted.expression?.sql ?? '(NULL)'}`, 'changes its expression', 'Snowflake cannot change one');
    if (!isSame(reached.identity, wanted.identity))
      this.#refuse(
        `SET ${wanted.identity?.sql ?? 'NO IDENTITY'}`,
        'changes how it is numbered',
        'Snowflake numbers a column only while the table is empty',
      );
  }

  #nullability(isNew: boolean): void {
    const { notNull } = this.wanted;
    if (this.reached.notNull === notNull) return;
    if (!notNull) this.#make(`${this.#alter} DROP NOT NULL`, 'may be NULL', { notNull });
    else if (isNew)
      this.#refuse(
        'SET NOT NULL',
        'may not be NULL',
        'the rows that exist have no value',
        'Fill it, and then run this statement',
      );
    else {
      const note = 'Snowflake refuses this if a row has NULL there';
      this.#make(`${this.#alter} SET NOT NULL`, 'may not be NULL', { notNull }, { note });
    }
  }

  #comment(): void {
    const { comment } = this.wanted;
    if (this.reached.comment === comment) return;
    this.statements.push({ sql: `${this.#alter} ${comment ? `COMMENT ${comment}` : 'UNSET COMMENT'}` });
    this.reached = { ...this.reached, comment };
  }

  #rest(isNew: boolean): this {
    this.#type();
    this.#default();
    this.#fixedParts();
    this.#nullability(isNew);
    this.#comment();
    return this;
  }

  change(): this {
    const [from, { name, renamedFrom }] = [this.reached.name, this.wanted];
    if (from !== name) {
      const sql = `${alterHead(this.table)} RENAME COLUMN ${quote(from)} TO ${quote(name)}`;
      this.#make(sql, `is renamed from ${quote(from)}`, { name, renamedFrom: renamedFrom ?? from });
    }
    return this.#rest(false);
  }

  /** A table with rows takes only a literal default, and NOT NULL only beside one. The column is added without the rest. */
  add(): this {
    const { wanted } = this;
    const literal = wanted.default?.isLiteral ? wanted.default : undefined;
    const added = {
      ...wanted,
      default: literal,
      identity: undefined,
      notNull: wanted.notNull && literal !== undefined,
    };
    const sql = `${alterHead(this.table)} ADD COLUMN ${literal ? '' : 'IF NOT EXISTS '}${columnSql(added)}`;
    const change = `is added, as ${wanted.type.sql}`;
    this.#make(sql, change, added, { column: { name: wanted.name, change, isAdded: true } });
    return this.#rest(true);
  }
}
