// What follows the name of a view, a materialized view or a dynamic table.

import { RETENTION } from '../../kinds/common/containers.js';
import { booleanValue, listValue, plainValue } from '../../kinds/common/values.js';
import type { Issued } from '../../kinds/definitions/contents.js';
import type { Value } from '../../model/account.js';
import { quote } from '../../snowflake/names.js';
import type { Token } from '../../snowflake/tokens.js';
import { plainBody } from './bodies.js';
import { ClauseList, exposeClause, readClustering, readUsualClause, takeProtection } from './clauses.js';
import { type Cursor, valueOfTokens } from './cursor.js';
import { canonicalType, readDataType } from './data-types.js';
import type { Gathering } from './draft.js';
import { selectListOf } from './select-list.js';

const AFTER_A_COLUMN = ['WITH', 'MASKING', 'PROJECTION', 'TAG', 'COMMENT'];

/** Without its tags and policies, which are attached by statements of their own. */
function readColumnList(cursor: Cursor, gathering: Gathering): Value {
  const types: string[] = [];
  const columns = cursor
    .inside()
    .members()
    .map((member) => {
      const name = member.name("a column's name");
      const hasType =
        gathering.ref.type === 'DYNAMIC TABLE' && !member.isAtEnd && !AFTER_A_COLUMN.includes(member.word());
      if (hasType) types.push(`${quote(name)}\0${canonicalType(readDataType(member.over(member.tokens.slice(1))))}`);
      const rest: Token[] = [];
      while (!member.isAtEnd)
        if (!takeProtection(member, gathering, name)) rest.push(...member.until((taken) => taken > 0));
      return { name, ...valueOfTokens(rest) };
    });
  if (types.length > 0) gathering.properties.set('COLUMN TYPES', listValue(types, true));
  gathering.listed = columns.map(({ name }) => name);
  const joined = (form: 'sql' | 'canonical'): string =>
    `(${columns.map((column) => `${quote(column.name)} ${column[form]}`.trim()).join(', ')})`;
  return { sql: joined('sql'), canonical: joined('canonical') };
}

function readClause(cursor: Cursor, clauses: ClauseList, gathering: Gathering): void {
  const at = cursor.here;
  const add = (name: string, { sql, canonical }: Value): void =>
    clauses.add(name, { sql: `${name} ${sql}`.trim(), canonical }, at);
  if (cursor.isAt('REFRESH USING'))
    cursor.unsupported(
      'sfenv does not plan a dynamic table with its own refresh',
      'Make it in an sql entry of a rules file.',
    );
  const region = cursor.takeOneOf(['IMMUTABLE WHERE', 'FROZEN WHERE']);
  if (region) add(region, valueOfTokens(cursor.group()));
  else if (cursor.take('CLUSTER BY')) add('CLUSTER BY', readClustering(cursor));
  else if (cursor.take('REQUIRE USER')) add('REQUIRE USER', plainValue(''));
  else if (cursor.take('BACKFILL FROM')) {
    const { name, path } = cursor.ref('TABLE', gathering.ref.parent);
    gathering.sightings.push({ type: 'TABLE', path, isInHead: true });
    gathering.properties.set('BACKFILL', plainValue(name));
    add('BACKFILL FROM', plainValue(name));
  } else readUsualClause(cursor, clauses, gathering);
}

function exposeDynamicTable(modifiers: readonly string[], clauses: ClauseList, gathering: Gathering): void {
  exposeClause(RETENTION, clauses, gathering);
  exposeClause('INITIALIZE', clauses, gathering, 'ON_CREATE');
  gathering.properties.set('TRANSIENT', booleanValue(modifiers.includes('TRANSIENT')));
}

export function readView(cursor: Cursor, modifiers: readonly string[], gathering: Gathering): Issued {
  const list = cursor.word() === '(' ? readColumnList(cursor, gathering) : undefined;
  const written = new ClauseList();
  while (!cursor.isAtEnd && cursor.word() !== 'AS') readClause(cursor, written, gathering);
  cursor.expect('AS');
  if (!['SELECT', 'WITH', '('].includes(cursor.word())) cursor.expected('a query');
  const tokens = cursor.rest();
  const query = plainBody(cursor, tokens, gathering);
  gathering.selected = selectListOf(cursor.over(tokens));
  if (gathering.ref.type === 'DYNAMIC TABLE') exposeDynamicTable(modifiers, written, gathering);
  // COPY GRANTS has its place right after change tracking.
  const clauses = new Map([...[...written].filter(([name]) => name === 'CHANGE_TRACKING'), ...written]);
  return { form: 'issued', modifiers, list, clauses, body: { ...query, sql: `AS\n${query.sql}` } };
}
