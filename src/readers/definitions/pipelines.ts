// What follows the name of a task, an alert, a pipe, a stream, a sequence or a file format.

import { plainValue, refValue } from '../../kinds/common/values.js';
import type { Issued } from '../../kinds/definitions/contents.js';
import type { Value } from '../../model/account.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { actionBody, plainBody } from './bodies.js';
import { ClauseList, exposeClause, readUsualClause } from './clauses.js';
import { type Cursor, valueOfTokens } from './cursor.js';
import type { Gathering } from './draft.js';

const STATES = ['STARTED', 'SUSPENDED'] as const;
const SOURCES = ['DYNAMIC TABLE', 'EXTERNAL TABLE', 'EVENT TABLE', 'TABLE', 'VIEW', 'STAGE'];

function issued(clauses: ClauseList, body?: Value, state?: Issued['state']): Issued {
  return { form: 'issued', modifiers: [], clauses, body, state };
}

function after(words: string, { sql, canonical }: Value): Value {
  return { sql: words + sql, canonical };
}

/** A graph has one schema, so a task is known in it by its last name. */
function readOtherTasks(cursor: Cursor, words: string, { ref, sightings, findings }: Gathering): Value {
  const at = cursor.here;
  const refs: Ref[] = [];
  do refs.push(cursor.ref('TASK', ref.parent));
  while (cursor.word(2) !== '=' && cursor.take(','));
  for (const { path } of refs) sightings.push({ type: 'TASK', path, flow: 'from', isInHead: true });
  if (refs.some(({ parent }) => parent?.key !== ref.parent?.key))
    findings.add('impossible-property', at, 'the tasks of a graph must be in one schema', 'Move them together.');
  return {
    sql: `${words} ${refs.map(({ name }) => name).join(', ')}`,
    canonical: refs.map(lastPart).sort().join('\0'),
    refs,
  };
}

export function readTask(cursor: Cursor, gathering: Gathering): Issued {
  const clauses = new ClauseList();
  const isAtBody = (): boolean => cursor.word() === 'AS' || STATES.some((state) => cursor.isAt(`${state} AS`));
  while (!cursor.isAtEnd && !isAtBody()) {
    const at = cursor.here;
    if (cursor.take('AFTER')) clauses.add('AFTER', readOtherTasks(cursor, 'AFTER', gathering), at);
    else if (cursor.take('FINALIZE =')) clauses.add('FINALIZE', readOtherTasks(cursor, 'FINALIZE =', gathering), at);
    else if (cursor.take('WHEN'))
      clauses.add('WHEN', after('WHEN ', plainBody(cursor, cursor.until(isAtBody), gathering)), at);
    else if (cursor.take('EXECUTE AS USER'))
      clauses.add('EXECUTE AS', plainValue(`EXECUTE AS USER ${cursor.ref('USER').name}`), at);
    else readUsualClause(cursor, clauses, gathering);
  }
  const state = cursor.takeOneOf(STATES);
  cursor.expect('AS');
  const schedule = clauses.get('SCHEDULE');
  if (schedule && (clauses.has('AFTER') || clauses.has('FINALIZE')))
    gathering.findings.add('impossible-property', schedule.at, 'only the root of a graph has a schedule', 'Remove it.');
  return issued(clauses, after('AS\n', actionBody(cursor, gathering)), state);
}

export function readAlert(cursor: Cursor, gathering: Gathering): Issued {
  const clauses = new ClauseList();
  while (!cursor.isAtEnd && !['IF', ...STATES].includes(cursor.word())) readUsualClause(cursor, clauses, gathering);
  const state = cursor.takeOneOf(STATES);
  cursor.expect('IF');
  const condition = plainBody(cursor, cursor.group(), gathering);
  cursor.expect('THEN');
  const action = actionBody(cursor, gathering);
  gathering.properties.set('TRIGGER', plainValue(clauses.has('SCHEDULE') ? 'SCHEDULE' : 'NEW DATA'));
  const canonical = `${condition.canonical} THEN ${action.canonical}`;
  return issued(clauses, { sql: `IF ${condition.sql} THEN\n${action.sql}`, canonical }, state);
}

export function readPipe(cursor: Cursor, gathering: Gathering): Issued {
  const clauses = new ClauseList();
  while (!cursor.isAtEnd && cursor.word() !== 'AS') readUsualClause(cursor, clauses, gathering);
  cursor.expect('AS');
  const statement = cursor.word() === '(' ? cursor.inside() : cursor;
  if (!statement.isAt('COPY INTO')) statement.expected('COPY INTO');
  const copy = plainBody(statement, statement.rest(), gathering);
  cursor.expectEnd();
  gathering.properties.set('COPY_STATEMENT', plainValue(copy.canonical));
  exposeClause('AUTO_INGEST', clauses, gathering, 'FALSE');
  for (const name of ['AWS_SNS_TOPIC', 'INTEGRATION']) exposeClause(name, clauses, gathering);
  return issued(clauses, after('AS\n', copy));
}

export function readStream(cursor: Cursor, gathering: Gathering): Issued {
  const clauses = new ClauseList();
  while (!cursor.isAtEnd) {
    const at = cursor.here;
    const moment = cursor.takeOneOf(['AT', 'BEFORE']);
    if (moment) clauses.add('AT', after(`${moment} `, valueOfTokens(cursor.group())), at);
    else if (cursor.take('ON')) {
      const source = cursor.ref(cursor.takeOneOf(SOURCES) ?? cursor.expected(SOURCES.join(', ')), gathering.ref.parent);
      gathering.sightings.push({ type: source.type === 'STAGE' ? 'STAGE' : 'TABLE', path: source.path, flow: 'from' });
      gathering.properties.set('SOURCE', { ...refValue(source), at });
      clauses.add('SOURCE', plainValue(`ON ${source.type} ${source.name}`), at);
    } else readUsualClause(cursor, clauses, gathering);
  }
  if (!clauses.has('SOURCE')) cursor.expected('ON TABLE');
  for (const name of ['APPEND_ONLY', 'INSERT_ONLY', 'SHOW_INITIAL_ROWS'])
    exposeClause(name, clauses, gathering, 'FALSE');
  return issued(clauses);
}

export function readSequence(cursor: Cursor, gathering: Gathering): Issued {
  const clauses = new ClauseList();
  while (!cursor.isAtEnd) {
    const at = cursor.here;
    const phrase = cursor.takeOneOf(['START WITH', 'START', 'INCREMENT BY', 'INCREMENT', 'ORDER', 'NOORDER']);
    if (!phrase) readUsualClause(cursor, clauses, gathering);
    else if (phrase.endsWith('ORDER')) clauses.add('ORDER', plainValue(phrase), at);
    else {
      cursor.take('=');
      const [name = '', number] = [phrase.split(' ')[0], cursor.integer()];
      if (number !== '1') clauses.add(name, { sql: `${name} = ${number}`, canonical: number }, at);
    }
  }
  exposeClause('START', clauses, gathering, '1');
  exposeClause('ORDER', clauses, gathering, 'NOORDER');
  // Left out, it would depend on a parameter, whose default is this.
  if (!clauses.has('ORDER')) clauses.set('ORDER', plainValue('NOORDER'));
  return issued(clauses);
}

export function readFileFormat(cursor: Cursor, gathering: Gathering): Issued {
  const clauses = new ClauseList();
  clauses.set('TYPE', { sql: 'TYPE = CSV', canonical: 'CSV' });
  const written = new ClauseList();
  while (!cursor.isAtEnd) readUsualClause(cursor, written, gathering);
  for (const [name, value] of written) clauses.set(name, value);
  exposeClause('TYPE', clauses, gathering);
  return issued(clauses);
}
