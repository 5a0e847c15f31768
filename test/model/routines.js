// Functions, data metric functions and procedures.
import { baseType, nameText } from './bodies.js';
import { checkFixed, readProperties } from './content-settings.js';
import { acceptAny, readIdentifier, readUntil, textOf, tidied } from './expressions.js';
import { namespaceOf } from './facts.js';
import { Refused, refuse } from './lexer.js';
import { readFullType, readName } from './names.js';
import { homeOf } from './state.js';
import { parenthesised } from './structures.js';

const FIXED = ['LANGUAGE', 'HANDLER', 'VOLATILITY', 'NULL_HANDLING', 'TARGET_PATH', 'ARGUMENTS'];

/** Each clause, with the property that it sets and its value. */
const CLAUSES = {
  ...Object.fromEntries(
    ['SQL', 'JAVASCRIPT', 'PYTHON', 'JAVA', 'SCALA'].map((name) => [`LANGUAGE ${name}`, ['LANGUAGE', name]]),
  ),
  'CALLED ON NULL INPUT': ['NULL_HANDLING', 'CALLED'],
  'RETURNS NULL ON NULL INPUT': ['NULL_HANDLING', 'STRICT'],
  STRICT: ['NULL_HANDLING', 'STRICT'],
  VOLATILE: ['VOLATILITY', 'VOLATILE'],
  IMMUTABLE: ['VOLATILITY', 'IMMUTABLE'],
  MEMOIZABLE: ['MEMOIZABLE', 'TRUE'],
  ...Object.fromEntries(
    ['OWNER', 'CALLER', 'RESTRICTED CALLER'].map((who) => [`EXECUTE AS ${who}`, ['EXECUTE_AS', who]]),
  ),
};

/** The functions of a name, whatever their arguments. */
export function overloadsOf(state, path) {
  const all = homeOf(state, 'FUNCTION', path)?.children.values() ?? [];
  return [...all].filter(({ type, name }) => namespaceOf(type) === 'FUNCTION' && name.startsWith(`${path.at(-1)}(`));
}

const listOf = (parameters, field) => `(${parameters.map((each) => each[field]).join(', ')})`;

/** A type as `text`, and as the `identity` that tells one routine from another. */
function readType(cursor) {
  if (!cursor.accept('TABLE')) {
    const text = readFullType(cursor);
    return { text, identity: baseType(text) };
  }
  const columns = readParameters(cursor);
  return { text: `TABLE${listOf(columns, 'text')}`, identity: `TABLE${listOf(columns, 'identity')}` };
}

function readParameters(cursor) {
  return parenthesised(cursor, () => {
    const name = nameText(readIdentifier(cursor));
    const out = /^OUT/.test(acceptAny(cursor, ['IN', 'INPUT', 'OUT', 'OUTPUT'])) ? ' OUT' : '';
    const { text, identity } = readType(cursor);
    const usual = cursor.accept('DEFAULT') ? ` DEFAULT ${textOf(readUntil(cursor, () => cursor.sees(',')))}` : '';
    return { text: `${name}${out} ${text}${usual}`, identity, optional: usual !== '' };
  });
}

/** Gives the path, which ends in the types of the arguments, and the parameters. A stand-in has only the types. */
export function readSignature(cursor, type) {
  const start = cursor.at;
  try {
    const path = readName(cursor, type);
    if (!cursor.next) return { path };
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
  }
  cursor.at = start;
  const path = cursor.path();
  const parameters = readParameters(cursor);
  if (!cursor.next) cursor.fail('RETURNS');
  return { path: [...path.slice(0, -1), path.at(-1) + listOf(parameters, 'identity')], parameters };
}

export function defineRoutine(session, cursor, routine, statement) {
  const { type, props } = routine;
  const { mode, present, parameters } = statement;
  const isMetric = type === 'DATA METRIC FUNCTION';
  statement.copiesGrants = mode !== 'OR ALTER' && !isMetric && cursor.accept('COPY GRANTS');
  cursor.expect('RETURNS');
  props.ARGUMENTS = listOf(parameters, 'text');
  props.RETURNS = readType(cursor).text + (acceptAny(cursor, ['NOT NULL', 'NULL']) === 'NOT NULL' ? ' NOT NULL' : '');
  Object.assign(props, { LANGUAGE: 'SQL', NULL_HANDLING: 'CALLED', VOLATILITY: 'VOLATILE' });
  if (type === 'PROCEDURE') props.EXECUTE_AS = 'OWNER';
  const clause = () => {
    const [name, value] = CLAUSES[acceptAny(cursor, Object.keys(CLAUSES))] ?? [];
    if (name === 'EXECUTE_AS' && type !== 'PROCEDURE') refuse('syntax error: only a procedure has EXECUTE AS');
    if (name) props[name] = value;
    return name;
  };
  readProperties(session, cursor, routine, { stops: () => cursor.sees('AS'), clause });
  // The code may be on a stage instead.
  if (cursor.next || !props.IMPORTS) {
    cursor.expect('AS');
    routine.body = cursor.take('string');
    // In the other languages, case and indentation are meaning.
    props.BODY = props.LANGUAGE === 'SQL' ? tidied(routine.body) : routine.body.trim();
  }
  const takesTables = parameters.length > 0 && parameters.every(({ identity }) => identity.startsWith('TABLE'));
  if (isMetric && !(takesTables && props.RETURNS.startsWith('NUMBER')))
    refuse('a data metric function takes tables and returns a NUMBER');
  routine.arity = [parameters.filter(({ optional }) => !optional).length, parameters.length];
  if (present?.arity && mode === 'OR ALTER') checkFixed(present, routine, FIXED);
}
