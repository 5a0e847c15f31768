// One ATTACH.

import type { Metric } from '../../kinds/definitions/contents.js';
import type { TagValue, Value } from '../../model/account.js';
import type { Position } from '../../model/diagnostic.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { argumentTypes, isRelation, isRoutine } from '../../snowflake/identity.js';
import { childRef } from '../../snowflake/names.js';
import { OBJECT_TYPES } from '../../snowflake/privileges.js';
import { onOneLine } from '../../snowflake/tokens.js';
import { readColumnsAfterOn, readMaskedColumns, readTag } from './clauses.js';
import { type Cursor, isName, valueOfTokens } from './cursor.js';
import type { Attached } from './draft.js';

export interface Attachment {
  readonly to: Ref;
  readonly what: Attached;
  readonly at: Position;
}

const TYPES = [...OBJECT_TYPES.keys(), 'SHARE'].sort((one, other) => other.length - one.length);
const LONGEST_SIGNATURE = 200;

function readTarget(cursor: Cursor, needsColumns: boolean): Ref {
  const type = TYPES.find((each) => (!needsColumns || isRelation(each)) && cursor.take(each));
  const ref = cursor.ref(type ?? cursor.expected(needsColumns ? 'TABLE, VIEW or DYNAMIC TABLE' : 'a type of object'));
  if (!isRoutine(ref.type)) return ref;
  const types = argumentTypes(onOneLine(cursor.inside().tokens.slice(0, LONGEST_SIGNATURE)));
  return childRef(ref.type, ref.parent, lastPart(ref), `(${types.join(', ')})`);
}

/** `TO TABLE A …, VIEW B …`. `readRest` reads what follows each name. */
function forEachTarget(cursor: Cursor, needsColumns: boolean, readRest: (to: Ref) => Attached[]): Attachment[] {
  const attachments: Attachment[] = [];
  cursor.expect('TO');
  do {
    const at = cursor.here;
    const to = readTarget(cursor, needsColumns);
    for (const what of readRest(to)) attachments.push({ to, what, at });
  } while (cursor.take(','));
  cursor.expectEnd();
  return attachments;
}

function readExpectation(cursor: Cursor, expectations: Map<string, Value>): void {
  const name = cursor.name();
  if (expectations.has(name)) cursor.unsupported(`the expectation ${name} is given twice`, 'Rename one of the two.');
  expectations.set(name, valueOfTokens(cursor.group()));
}

function readMetric(cursor: Cursor, metric: Ref): Metric {
  const at = cursor.here;
  cursor.expect('ON');
  const columns: string[] = [];
  let other: Value | undefined;
  for (const member of cursor.inside().members()) {
    if (member.isAt('TABLE (')) other = valueOfTokens(member.rest());
    else columns.push(member.name("a column's name"));
    member.expectEnd('"," or ")"');
  }
  const expectations = new Map<string, Value>();
  let role: Ref | undefined;
  for (;;) {
    const isOneMore = expectations.size > 0 && isName(cursor.peek(1)) && cursor.word(2) === '(' && cursor.take(',');
    if (isOneMore || cursor.takeOneOf(['EXPECTATION', ', EXPECTATION'])) readExpectation(cursor, expectations);
    else if (cursor.take('EXECUTE AS ROLE')) role = cursor.ref('ROLE');
    else return { function: metric, columns, other, expectations, role, at };
  }
}

function attachTags(cursor: Cursor): Attachment[] {
  const tags: TagValue[] = [readTag(cursor)];
  while (cursor.take(',')) tags.push(readTag(cursor));
  return forEachTarget(cursor, false, (to) => {
    const column = isRelation(to.type) && cursor.take('COLUMN') ? cursor.name() : undefined;
    return tags.map((tag) => ({ tag, column }));
  });
}

const SORTS = ['TAG', 'MASKING POLICY', 'ROW ACCESS POLICY', 'DATA METRIC FUNCTION'] as const;

export function readAttach(cursor: Cursor): Attachment[] {
  cursor.expect('ATTACH');
  const sort = cursor.takeOneOf(SORTS) ?? cursor.expected(SORTS.join(', '));
  if (sort === 'TAG') return attachTags(cursor);
  const ref = cursor.ref(sort);
  return forEachTarget(cursor, true, () => {
    const at = cursor.here;
    if (sort === 'DATA METRIC FUNCTION') return [{ metric: readMetric(cursor, ref) }];
    if (sort === 'ROW ACCESS POLICY') return [{ rowAccess: { policy: ref, columns: readColumnsAfterOn(cursor), at } }];
    cursor.expect('COLUMN');
    return [{ mask: { policy: ref, columns: readMaskedColumns(cursor, cursor.name()), at } }];
  });
}
