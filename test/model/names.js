// Reads the name of an object, which for a routine ends in the types of its arguments.
import { DATA_TYPES, isRoutine } from './facts.js';

const USUAL = Object.fromEntries(
  Object.entries(DATA_TYPES).flatMap(([usual, all]) => all.map((each) => [each, usual])),
);

function readArguments(cursor) {
  cursor.expect('(');
  const types = cursor.sees(')') ? [] : cursor.separated(() => readDataType(cursor));
  cursor.expect(')');
  return `(${types.join(', ')})`;
}

function readDataType(cursor) {
  if (cursor.accept('TABLE')) return `TABLE${readArguments(cursor)}`;
  return readSizedType(cursor).replace(/\(.*/, '');
}

/** The usual name of a data type, with the length or precision that is written. */
export function readSizedType(cursor) {
  const type = USUAL[cursor.oneOf(Object.keys(USUAL))];
  if (!cursor.accept('(')) return type;
  const sizes = cursor.separated(() => cursor.take('number'));
  cursor.expect(')');
  return `${type}(${sizes.join(', ')})`;
}

const USUAL_SIZES = { NUMBER: 38, VARCHAR: 16777216, BINARY: 8388608 };

/** A data type with all its sizes, so that each type has one spelling. */
export function readFullType(cursor) {
  const isChar = ['CHAR', 'CHARACTER', 'NCHAR'].some((word) => cursor.sees(word) && !cursor.sees(`${word} VARYING`));
  const [type, ...written] = readSizedType(cursor).match(/\w+/g);
  const usual = isChar ? 1 : type.startsWith('TIME') ? 9 : USUAL_SIZES[type];
  if (usual === undefined) return type;
  const [size = usual, scale = 0] = written;
  return type === 'NUMBER' ? `NUMBER(${size}, ${scale})` : `${type}(${size})`;
}

export function readName(cursor, type) {
  const path = cursor.path();
  return isRoutine(type) ? [...path.slice(0, -1), path.at(-1) + readArguments(cursor)] : path;
}
