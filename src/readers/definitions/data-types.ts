import type { DataType } from '../../kinds/definitions/contents.js';
import { Refusal } from '../../model/diagnostic.js';
import { nearest } from '../../model/nearest.js';
import { usualDataType } from '../../snowflake/identity.js';
import { onOneLine } from '../../snowflake/tokens.js';
import type { Cursor } from './cursor.js';

const SECOND_WORDS = ['PRECISION', 'VARYING'];
const ZONES = ['WITH LOCAL TIME ZONE', 'WITH TIME ZONE', 'WITHOUT TIME ZONE'];
const ONE_CHARACTER = ['CHAR', 'CHARACTER', 'NCHAR'];
const LONGEST_TYPE = 2000;

/** By family: the size when none is written, the least and the most. */
const SIZES: Readonly<Record<string, readonly [usual: number, least: number, most: number]>> = {
  NUMBER: [38, 1, 38],
  VARCHAR: [16_777_216, 1, 134_217_728],
  BINARY: [8_388_608, 1, 67_108_864],
  TIME: [9, 0, 9],
  TIMESTAMP_NTZ: [9, 0, 9],
  TIMESTAMP_LTZ: [9, 0, 9],
  TIMESTAMP_TZ: [9, 0, 9],
};

const FAMILIES = [
  ...Object.keys(SIZES),
  ...'FLOAT DECFLOAT BOOLEAN DATE VARIANT OBJECT ARRAY MAP VECTOR GEOGRAPHY GEOMETRY FILE UUID INTERVAL'.split(' '),
];
const NO_TYPES = new Set('NOT NULL DEFAULT COMMENT PRIMARY UNIQUE AS WITH REFERENCES CONSTRAINT'.split(' '));
const INTERVAL_UNITS = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND', 'TO'];

function intervalUnits(cursor: Cursor): string {
  const units = cursor.until(() => !INTERVAL_UNITS.includes(cursor.word()) && cursor.word() !== '(');
  return ` ${onOneLine(units).toUpperCase()}`;
}

/** `INT` and `NUMBER(38, 0)` differ in their `sql` alone. A type that is not known is its own family. */
export function readDataType(cursor: Cursor): DataType {
  const at = cursor.here;
  if (cursor.peek()?.kind !== 'word' || NO_TYPES.has(cursor.word())) cursor.expected('a data type');
  const words = [cursor.next().text.toUpperCase(), cursor.takeOneOf(SECOND_WORDS)].filter(Boolean).join(' ');
  const list = cursor.word() === '(' ? cursor.group() : [];
  const ending = words === 'INTERVAL' ? intervalUnits(cursor) : ` ${cursor.takeOneOf(ZONES) ?? ''}`.trimEnd();
  const sql = words + onOneLine(list) + ending;
  const family = usualDataType(words + ending);
  if (sql.length > LONGEST_TYPE) throw new Refusal('bad-value', at, 'this is too long to be a type', 'Shorten it.');
  const sizes = Object.hasOwn(SIZES, family) ? SIZES[family] : undefined;
  if (!sizes) {
    const meant = FAMILIES.includes(family)
      ? undefined
      : nearest(words, [...FAMILIES, 'TIMESTAMP', 'STRING', 'INTEGER']);
    if (meant) throw new Refusal('bad-value', at, `${words} is not a data type`, `Did you mean ${meant}?`);
    return { sql, family: usualDataType(sql.toUpperCase()) };
  }
  const [usual, least, most] = sizes;
  const written = /^(?:\((\d+)(?:,(\d+))?\))?$/.exec(list.map(({ text }) => text).join(''));
  const size = Number(written?.[1] ?? (ONE_CHARACTER.includes(words) ? 1 : usual));
  const scale = family === 'NUMBER' ? Number(written?.[2] ?? 0) : undefined;
  const isScaleWrong = scale === undefined ? written?.[2] !== undefined : scale > Math.min(size, 37);
  if (written && size >= least && size <= most && !isScaleWrong) return { sql, family, size, scale };
  throw new Refusal('bad-value', at, `${sql} is not a data type`, `The size of a ${family} is ${least} to ${most}.`);
}

export function canonicalType({ family, size, scale }: DataType): string {
  return [family, size, scale].filter((part) => part !== undefined).join(' ');
}
