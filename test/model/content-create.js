// CREATE, CREATE OR REPLACE and CREATE OR ALTER of what lives in a schema. A name alone makes a bare stand-in.
import { checkContentDrop, releaseContent } from './content-drop.js';
import { CONTENT_TYPES } from './content-properties.js';
import { checkContentSettings } from './content-settings.js';
import { needToCreate, place } from './ddl.js';
import { retain } from './drop.js';
import { acceptAny } from './expressions.js';
import { isRoutine } from './facts.js';
import { Cursor, refuse } from './lexer.js';
import { defineFileFormat, definePipe, defineSequence, defineStream } from './loading.js';
import { copyContent } from './relations.js';
import { defineRoutine, readSignature } from './routines.js';
import { addObject, descendants, homeOf, label, lookUp, slot } from './state.js';
import { defineTable } from './tables.js';
import { defineAlert, defineTask } from './tasks.js';
import { defineView } from './views.js';

/** Each reads what follows the name into a new object, and refuses what cannot be made of the one that is `present`. */
const DEFINERS = {
  TABLE: defineTable,
  VIEW: defineView,
  'DYNAMIC TABLE': defineView,
  FUNCTION: defineRoutine,
  'DATA METRIC FUNCTION': defineRoutine,
  PROCEDURE: defineRoutine,
  'FILE FORMAT': defineFileFormat,
  SEQUENCE: defineSequence,
  STREAM: defineStream,
  PIPE: definePipe,
  TASK: defineTask,
  ALERT: defineAlert,
};
const WITHOUT_OR_ALTER = ['SEQUENCE', 'STREAM', 'PIPE'];

function readHead(cursor) {
  const mode = acceptAny(cursor, ['OR REPLACE', 'OR ALTER']);
  const modifier = acceptAny(cursor, ['SECURE', 'TRANSIENT']);
  return { mode, modifier, type: acceptAny(cursor, CONTENT_TYPES) };
}

export const makesContent = ({ tokens, at }) => readHead(new Cursor(tokens.slice(at))).type !== undefined;

function checkHead({ mode, modifier, type }, lenient) {
  const suits = modifier === 'SECURE' ? type === 'VIEW' || isRoutine(type) : !modifier || type.endsWith('TABLE');
  if (!suits) refuse(`syntax error: a ${type} cannot be ${modifier}`);
  if (mode && lenient) refuse(`syntax error: ${mode} cannot go with IF NOT EXISTS`);
  if (mode === 'OR ALTER' && WITHOUT_OR_ALTER.includes(type)) refuse(`the model has no CREATE OR ALTER ${type}`);
}

/** Snowflake would allow it, and lose the rows. Only a table that hand-written SQL made by OR REPLACE is meant to. */
function checkRowsSafe(present, mode) {
  if (present.type === 'TABLE' && present.columns && !(present.replaceable && mode === 'OR REPLACE'))
    refuse(`CREATE ${mode} would put the rows of ${label(present)} at risk`);
}

function alterInto(present, wanted) {
  if (Boolean(present.transient) !== Boolean(wanted.transient)) refuse('CREATE OR ALTER cannot change TRANSIENT');
  Object.assign(present, copyContent(wanted), { props: wanted.props });
  if (present.type === 'TASK') present.running = wanted.running ?? present.running;
}

function replace(state, present, object, copiesGrants) {
  const outside = descendants(state.root).filter((other) => other !== present);
  checkContentDrop(present, outside);
  retain(state, present);
  releaseContent(present, outside);
  if (!copiesGrants) return place(state, object);
  object.grants = present.grants.map((grant) => ({ ...grant, grantor: object.owner }));
  return object.parent.children.set(slot(object.type, object.name), object);
}

export function createContent(session, cursor) {
  const { state } = session;
  const head = readHead(cursor);
  const { mode, modifier, type } = head;
  const lenient = cursor.accept('IF NOT EXISTS');
  checkHead(head, lenient);
  const { path, parameters } = isRoutine(type) ? readSignature(cursor, type) : { path: cursor.path() };
  const home = homeOf(state, type, path) ?? refuse(`the container of ${path.join('.')} does not exist`);
  const present = lookUp(state, type, path);
  if (!present || mode !== 'OR ALTER') needToCreate(session, type, home);
  if (present && (present.type !== type || !(mode || lenient))) refuse(`${label(present)} already exists`);
  if (present && mode) {
    session.needOwnership(present);
    checkRowsSafe(present, mode);
  }
  const object = Object.assign(addObject(state, type, path.at(-1), undefined, session.role), { parent: home });
  object.transient = modifier === 'TRANSIENT' || (type.endsWith('TABLE') && Boolean(cursor.next) && home.transient);
  object.replaceable = mode === 'OR REPLACE';
  if (modifier === 'SECURE') object.props.SECURE = 'TRUE';
  const statement = { mode, present, parameters };
  if (cursor.next || type === 'FILE FORMAT') DEFINERS[type](session, cursor, object, statement);
  cursor.end();
  checkContentSettings(state, object);
  if (!present) place(state, object);
  else if (mode === 'OR ALTER') alterInto(present, object);
  else if (mode) replace(state, present, object, statement.copiesGrants);
}
