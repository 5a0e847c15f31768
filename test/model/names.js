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

export function readName(cursor, type) {
  const path = cursor.path();
  return isRoutine(type) ? [...path.slice(0, -1), path.at(-1) + readArguments(cursor)] : path;
}
