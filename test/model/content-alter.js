// ALTER of what lives in a schema.
import { alterConstraints } from './constraints.js';
import { CONTENT_TYPES } from './content-properties.js';
import { changeProperties, checkContentSettings } from './content-settings.js';
import { needToCreate } from './ddl.js';
import { acceptAny, readIdentifier } from './expressions.js';
import { isRoutine } from './facts.js';
import { refuse } from './lexer.js';
import { alterPipe, alterSequence } from './loading.js';
import { alterMetrics, seesMetrics } from './metrics.js';
import { readName } from './names.js';
import { alterRowAccess, protectColumn } from './protections.js';
import { cluster, copyContent, findColumn, readClustering } from './relations.js';
import { setTags, unsetTags } from './settings.js';
import { find, homeOf, label, lookUp, slot } from './state.js';
import { changeColumn, changeColumns } from './tables.js';
import { alterTask, switchState } from './tasks.js';

const RELATIONS = ['TABLE', 'VIEW', 'DYNAMIC TABLE'];
const FIXED_NAME = ['STREAM', 'PIPE', 'TASK', 'ALERT'];
const ALTERERS = { SEQUENCE: alterSequence, PIPE: alterPipe, TASK: alterTask };
const METRIC_FORMS = [
  ...['ADD', 'DROP', 'MODIFY'].map((verb) => `${verb} DATA METRIC FUNCTION`),
  ...['SET', 'UNSET'].map((verb) => `${verb} DATA_METRIC_SCHEDULE`),
];
const WITHOUT_IF_EXISTS = {
  VIEW: METRIC_FORMS,
  'DYNAMIC TABLE': ['SET COMMENT', 'UNSET COMMENT'],
  PIPE: ['SET TAG', 'UNSET TAG'],
  STREAM: ['UNSET TAG'],
};

export const isAboutContent = (cursor) => CONTENT_TYPES.some((type) => cursor.sees(type));

function rename(session, cursor, object) {
  const { type, parent } = object;
  if (FIXED_NAME.includes(type)) refuse(`a ${type} cannot be renamed`);
  const path = cursor.path();
  cursor.end();
  if (isRoutine(type)) path.push(path.pop() + object.name.slice(object.name.indexOf('(')));
  const home = homeOf(session.state, type, path) ?? refuse(`the container of ${path.join('.')} does not exist`);
  if (lookUp(session.state, type, path)) refuse(`${path.join('.')} already exists`);
  if (type.endsWith('TABLE') || home !== parent) needToCreate(session, type, home);
  if (home !== parent && home.managed && home.owner !== object.owner)
    refuse('only what its owner owns can move into a managed schema');
  parent.children.delete(slot(type, object.name));
  Object.assign(object, { name: path.at(-1), parent: home });
  home.children.set(slot(type, object.name), object);
}

function alterColumns(session, cursor, object) {
  const bracketed = cursor.accept('(');
  cursor.separated(() => {
    cursor.accept('COLUMN');
    const column = findColumn(session.state, object, readIdentifier(cursor));
    if (protectColumn(session, cursor, object, column)) return;
    session.needOwnership(object);
    if (object.type === 'VIEW') cursor.fail('a policy or a tag');
    if (cursor.accept('COMMENT')) column.comment = cursor.take('string') || undefined;
    else if (cursor.accept('UNSET COMMENT')) column.comment = undefined;
    else if (object.type === 'TABLE') changeColumn(session, cursor, object, column);
    else cursor.fail('a comment, a policy or a tag');
  });
  if (bracketed) cursor.expect(')');
}

/** The forms that someone other than the owner may have the right to. Says whether one came next. */
function changeAsAnyone(session, cursor, object) {
  const isRelation = RELATIONS.includes(object.type);
  const isScheduled = object.type === 'TASK' || object.type === 'ALERT';
  const aboutKey = ['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'FOREIGN'].includes(cursor.tokens[cursor.at + 1]?.text);
  if (isScheduled && (cursor.sees('SUSPEND') || cursor.sees('RESUME'))) switchState(session, cursor, object);
  else if (isRelation && seesMetrics(cursor)) alterMetrics(session, cursor, object);
  else if (isRelation && !aboutKey && acceptAny(cursor, ['ALTER', 'MODIFY'])) alterColumns(session, cursor, object);
  else return isRelation && alterRowAccess(session, cursor, object);
  return true;
}

function changeAsOwner(session, cursor, object) {
  const { type, props } = object;
  const [isStored, maySecure] = [type.endsWith('TABLE'), type === 'VIEW' || isRoutine(type)];
  session.needOwnership(object);
  if (cursor.accept('RENAME TO')) rename(session, cursor, object);
  else if (cursor.accept('SET TAG')) setTags(session, cursor, object);
  else if (cursor.accept('UNSET TAG')) unsetTags(session, cursor, object);
  else if (maySecure && cursor.accept('SET SECURE')) props.SECURE = 'TRUE';
  else if (maySecure && cursor.accept('UNSET SECURE')) delete props.SECURE;
  else if (isStored && cursor.accept('CLUSTER BY')) cluster(session.state, object, readClustering(cursor));
  else if (isStored && cursor.accept('DROP CLUSTERING KEY')) object.clustering = undefined;
  else if (type !== 'TABLE' || cursor.sees('SET') || cursor.sees('UNSET'))
    (ALTERERS[type] ?? changeProperties)(session, cursor, object);
  else if (!alterConstraints(session, cursor, object)) changeColumns(session, cursor, object);
}

/** ALTER TABLE reaches the metrics of a dynamic table, and ALTER FUNCTION a data metric function. */
function checkWord(cursor, word, object) {
  const forMetrics = object.type === 'DYNAMIC TABLE' && METRIC_FORMS.some((form) => cursor.sees(form));
  if (word === 'DATA METRIC FUNCTION') refuse('syntax error: that is altered as a FUNCTION');
  if (word !== object.type && word !== 'FUNCTION' && !forMetrics) refuse(`${label(object)} is no ${word}`);
}

export function alterContent(session, cursor) {
  const { state } = session;
  const word = cursor.oneOf(CONTENT_TYPES);
  const lenient = cursor.accept('IF EXISTS');
  const path = readName(cursor, word);
  const strict = WITHOUT_IF_EXISTS[word]?.find((form) => cursor.sees(form));
  if (lenient && strict) refuse(`syntax error: ${strict} has no IF EXISTS`);
  if (lenient && homeOf(state, word, path) && !lookUp(state, word, path)) return;
  const object = find(state, word, path);
  checkWord(cursor, word, object);
  session.needContainers(object);
  const { props, tags, running } = object;
  const before = { ...copyContent(object), props: { ...props }, tags: new Map(tags), running };
  try {
    if (!changeAsAnyone(session, cursor, object)) changeAsOwner(session, cursor, object);
    cursor.end();
    checkContentSettings(state, object);
  } catch (error) {
    // A refused statement changes nothing.
    Object.assign(object, before);
    throw error;
  }
}
