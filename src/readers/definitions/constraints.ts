// Keys and checks, after a column or on their own.

import type { Constraint } from '../../kinds/definitions/contents.js';
import { type Cursor, valueOfTokens } from './cursor.js';
import type { Gathering } from './draft.js';

const SORTS = ['PRIMARY KEY', 'UNIQUE', 'FOREIGN KEY', 'CHECK'] as const;
const ACTIONS = ['CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT', 'NO ACTION'];
const OPTIONS = [
  ...['NOT ENFORCED', 'ENFORCED', 'NOT DEFERRABLE', 'DEFERRABLE', 'INITIALLY DEFERRED', 'INITIALLY IMMEDIATE'],
  ...['ENABLE', 'DISABLE', 'VALIDATE', 'NOVALIDATE', 'RELY', 'NORELY', 'MATCH FULL', 'MATCH SIMPLE', 'MATCH PARTIAL'],
  ...['ON UPDATE', 'ON DELETE'].flatMap((event) => ACTIONS.map((action) => `${event} ${action}`)),
];
/** Saying these changes nothing. */
const USUAL_OF_A_KEY = ['NOT ENFORCED', 'NORELY', 'DISABLE', 'NOVALIDATE'];
/** sfenv says how a check is to be added, which depends on whether the table is new. */
const USUAL_OF_A_CHECK = ['ENABLE', 'VALIDATE', 'NOVALIDATE'];

export function isAtConstraint(cursor: Cursor): boolean {
  return cursor.word() === 'CONSTRAINT' || SORTS.some((sort) => cursor.isAt(sort));
}

function readOptions(cursor: Cursor, sort: Constraint['sort'], { findings }: Gathering): string[] {
  const options: string[] = [];
  for (let option = cursor.takeOneOf(OPTIONS); option; option = cursor.takeOneOf(OPTIONS)) {
    if (sort !== 'CHECK' && (option === 'ENABLE' || option === 'VALIDATE'))
      findings.add(
        'impossible-property',
        cursor.here,
        `Snowflake makes no key that says ${option}`,
        'Remove the word.',
      );
    if (!(sort === 'CHECK' ? USUAL_OF_A_CHECK : USUAL_OF_A_KEY).includes(option)) options.push(option);
  }
  return options;
}

/** With `column`, it is written as a part of that column. */
export function readConstraint(cursor: Cursor, gathering: Gathering, column?: string): Constraint {
  const at = cursor.here;
  const name = cursor.take('CONSTRAINT') ? cursor.name() : undefined;
  const isBareReference = column !== undefined && cursor.word() === 'REFERENCES';
  const sort = isBareReference ? 'FOREIGN KEY' : (cursor.takeOneOf(SORTS) ?? cursor.expected(SORTS.join(', ')));
  const condition = sort === 'CHECK' ? valueOfTokens(cursor.group()) : undefined;
  const columns = condition ? [] : column === undefined ? cursor.names() : [column];
  if (sort === 'FOREIGN KEY') cursor.expect('REFERENCES');
  const parent = sort === 'FOREIGN KEY' ? cursor.ref('TABLE', gathering.ref.parent) : undefined;
  const parentColumns = parent && cursor.word() === '(' ? cursor.names() : [];
  return { sort, name, columns, parent, parentColumns, condition, options: readOptions(cursor, sort, gathering), at };
}
