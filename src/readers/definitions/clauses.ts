// The clauses that many definitions share: `NAME = value`, and the tags and policies that may be written inline.

import { plainValue } from '../../kinds/common/values.js';
import type { Guard } from '../../kinds/definitions/contents.js';
import { MAX_TAG_LENGTH } from '../../kinds/tag.js';
import type { TagValue, Value } from '../../model/account.js';
import { type Position, Refusal } from '../../model/diagnostic.js';
import { foldPath, makeRef, nameFault } from '../../snowflake/names.js';
import { type Token, textInString } from '../../snowflake/tokens.js';
import { type Cursor, isName, isText, valueOfTokens } from './cursor.js';
import type { Gathering } from './draft.js';
import { sightingsIn } from './sightings.js';

/** With or without quotes, and in any case, their values mean the same. */
const KEYWORD_VALUES = new Set(
  `TARGET_LAG INITIALIZE REFRESH_MODE TYPE COMPRESSION BINARY_FORMAT ENCODING USER_TASK_MANAGED_INITIAL_WAREHOUSE_SIZE
  LOG_LEVEL TRACE_LEVEL INTEGRATION`.split(/\s+/),
);

const TYPES_NAMED: Readonly<Record<string, string>> = {
  WAREHOUSE: 'WAREHOUSE',
  INITIALIZATION_WAREHOUSE: 'WAREHOUSE',
  INTEGRATION: 'INTEGRATION',
  ERROR_INTEGRATION: 'INTEGRATION',
  SUCCESS_INTEGRATION: 'INTEGRATION',
  EXTERNAL_ACCESS_INTEGRATIONS: 'INTEGRATION',
};

const OTHER_POLICIES = ['PROJECTION', 'AGGREGATION', 'JOIN', 'PRIVACY', 'STORAGE LIFECYCLE'];

/** A definition's clauses, by name and in their order. */
export class ClauseList extends Map<string, Value> {
  add(name: string, value: Value, at: Position): void {
    if (this.has(name)) throw new Refusal('duplicate-key', at, `${name} is given twice`, 'Keep one of the two.');
    this.set(name, { ...value, at });
  }
}

export function readTag(cursor: Cursor, home?: Gathering): TagValue {
  const tag = cursor.ref('TAG', home?.ref.parent);
  cursor.expect('=');
  const at = cursor.here;
  const value = cursor.text();
  if ([...value].length <= MAX_TAG_LENGTH) return { tag, value, at };
  throw new Refusal('bad-value', at, `a tag's value holds at most ${MAX_TAG_LENGTH} characters`, 'Shorten it.');
}

/** A mask's columns: the masked one, and after USING any others that the policy looks at. */
export function readMaskedColumns(cursor: Cursor, column: string): string[] {
  const at = cursor.here;
  const columns = cursor.take('USING') ? cursor.names() : [column];
  if (columns[0] === column) return columns;
  throw new Refusal('bad-value', at, `USING must start with the masked column, ${column}`, 'Name that one first.');
}

function takeWith(cursor: Cursor, phrase: string): boolean {
  return cursor.take(`WITH ${phrase}`) || cursor.take(phrase);
}

/** Reads a tag or a policy if one stands here, for the object or for `column`. */
export function takeProtection(cursor: Cursor, gathering: Gathering, column?: string): boolean {
  const [at, { attached, ref }] = [cursor.here, gathering];
  const guard = (type: string, columns: () => string[]): Guard => ({
    policy: cursor.ref(type, ref.parent),
    columns: columns(),
    at,
  });
  if (takeWith(cursor, 'TAG')) {
    for (const member of cursor.inside().members()) {
      attached.push({ tag: readTag(member, gathering), column });
      member.expectEnd('"," or ")"');
    }
  } else if (column !== undefined && takeWith(cursor, 'MASKING POLICY'))
    attached.push({ mask: guard('MASKING POLICY', () => readMaskedColumns(cursor, column)) });
  else if (column === undefined && takeWith(cursor, 'ROW ACCESS POLICY'))
    attached.push({ rowAccess: guard('ROW ACCESS POLICY', () => readColumnsAfterOn(cursor)) });
  else {
    const sort = OTHER_POLICIES.find((each) => takeWith(cursor, `${each} POLICY`));
    if (!sort) return false;
    cursor.unsupported(`sfenv does not attach a ${sort.toLowerCase()} policy`, 'Set it in an sql entry.', at);
  }
  return true;
}

export function readColumnsAfterOn(cursor: Cursor): string[] {
  cursor.expect('ON');
  return cursor.names();
}

/** A list in parentheses, a dotted name, a number or a string. */
export function valueTokens(cursor: Cursor): Token[] {
  if (cursor.word() === '(') return cursor.group();
  if (cursor.isAtEnd || (cursor.peek()?.kind === 'mark' && cursor.word() !== '-')) cursor.expected('a value');
  if (cursor.word(1) === '=') cursor.expected('a value');
  return cursor.until((taken) => taken > 0 && !['.', '-'].includes(cursor.word(-1)) && cursor.word() !== '.');
}

function withNames(name: string, tokens: readonly Token[], value: Value, { sightings }: Gathering): Value {
  const type = TYPES_NAMED[name];
  if (!type) {
    const stages = sightingsIn(tokens).filter((sighting) => sighting.type === 'STAGE' && name !== 'COMMENT');
    for (const stage of stages) sightings.push({ ...stage, isInHead: true });
    return value;
  }
  const written = tokens.flatMap((token) => (isName(token) ? token.text : isText(token) ? textInString(token) : []));
  const paths = written.map(foldPath).filter((path) => path.length === 1 && !path.some(nameFault));
  for (const path of paths) sightings.push({ type, path, isInHead: true });
  return paths.length > 0 ? { ...value, canonical: paths.map((path) => makeRef(type, path).name).join() } : value;
}

/** Reads one of the clauses that any definition may have, and refuses what is none. */
export function readUsualClause(cursor: Cursor, clauses: ClauseList, gathering: Gathering): void {
  const at = cursor.here;
  // Only a replacement needs the COPY clauses, and sfenv writes those itself.
  if (takeProtection(cursor, gathering) || cursor.takeOneOf(['COPY GRANTS', 'COPY TAGS', ',', 'WITH'])) return;
  const isComment = cursor.word() === 'COMMENT' && isText(cursor.peek(1));
  if (cursor.peek()?.kind !== 'word' || (cursor.word(1) !== '=' && !isComment))
    cursor.expected('a property, as NAME = value');
  const name = cursor.name();
  cursor.take('=');
  const tokens = valueTokens(cursor);
  const [first] = tokens;
  const written = valueOfTokens(tokens);
  const isKeyword = KEYWORD_VALUES.has(name) && isText(first);
  const { sql, canonical } = isKeyword ? { ...written, canonical: textInString(first).toUpperCase() } : written;
  const value = withNames(name, tokens, { sql: `${name} = ${sql}`, canonical }, gathering);
  if (name === 'DATA_METRIC_SCHEDULE') gathering.attached.push({ schedule: { ...value, at } });
  else clauses.add(name, value, at);
}

/** Repeats a clause as a property, for the planner, which knows nothing of clauses. */
export function exposeClause(name: string, clauses: ClauseList, { properties }: Gathering, usual?: string): void {
  const clause = clauses.get(name);
  const canonical = clause?.canonical ?? usual;
  if (canonical !== undefined) properties.set(name, { ...plainValue(canonical), at: clause?.at });
}

export function readClustering(cursor: Cursor): Value {
  cursor.take('LINEAR');
  return valueOfTokens(cursor.group());
}
