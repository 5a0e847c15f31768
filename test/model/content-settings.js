// Reads the properties of what lives in a schema.
import { CONTENT_PROPERTIES } from './content-properties.js';
import { readBracketed, textOf } from './expressions.js';
import { refuse } from './lexer.js';
import { checkSettings } from './rules.js';
import { setProperty, unsetProperty } from './settings.js';
import { checkOnce } from './structures.js';

function readAnyValue(cursor) {
  if (cursor.sees('(')) return cursor.accept('( )') ? '()' : `(${textOf(readBracketed(cursor))})`;
  return cursor.next?.kind === 'string' || cursor.next?.kind === 'number'
    ? cursor.take(cursor.next.kind)
    : cursor.path().join('.');
}

/** Reads `NAME = value`, and gives the name. */
export function readProperty(session, cursor, object, creating = true) {
  const { type, props } = object;
  const name = cursor.next?.text;
  const spec = CONTENT_PROPERTIES[type][name];
  if (!cursor.sees(`${name} =`)) refuse(`syntax error: unexpected ${name ?? 'end'}`);
  if (spec ? spec.form === 'any' : type === 'FILE FORMAT') {
    cursor.expect(`${name} =`);
    props[name] = readAnyValue(cursor);
    return name;
  }
  // A warehouse in a string is a name like any other.
  const value = cursor.tokens[cursor.at + 2];
  if (spec?.mustName && value?.kind === 'string') value.text = value.text.toUpperCase();
  setProperty(session, cursor, object, creating);
  if (name === 'TARGET_LAG' || name === 'DATA_METRIC_SCHEDULE') props[name] = props[name].toUpperCase();
  if (props[name] === spec.usual) delete props[name];
  return name;
}

/** Reads properties until `stops` holds. `clause` takes anything else that may stand among them, and says if it did. */
export function readProperties(session, cursor, object, { stops, clause } = {}) {
  const given = [];
  while (cursor.next && !stops?.()) {
    if (!clause?.()) given.push(readProperty(session, cursor, object));
    cursor.accept(',');
  }
  checkOnce(given);
  return given;
}

/** Reads a SET or an UNSET, and gives the names of the properties. */
export function changeProperties(session, cursor, object) {
  const given = [];
  if (cursor.oneOf(['SET', 'UNSET']) === 'UNSET')
    given.push(...cursor.separated(() => unsetProperty(session, cursor, object)));
  else {
    do given.push(readProperty(session, cursor, object, false));
    while (cursor.accept(',') || cursor.next);
  }
  checkOnce(given);
  if (given.length > 1 && (object.type === 'VIEW' || given.includes('DATA_METRIC_SCHEDULE')))
    refuse('syntax error: those properties need statements of their own');
  return given;
}

export function checkContentSettings(state, object) {
  if (object.transient && Number(object.props.DATA_RETENTION_TIME_IN_DAYS) > 1)
    refuse('a transient object keeps one day at most');
  checkSettings(state, object, []);
}

/** For CREATE OR ALTER, which can do only what an ALTER can. */
export function checkFixed(present, wanted, names) {
  for (const name of names)
    if (present.props[name] !== wanted.props[name]) refuse(`CREATE OR ALTER cannot change ${name}`);
}
