// DROP and UNDROP.
import { checkContentDrop, releaseContent } from './content-drop.js';
import { needToCreate } from './ddl.js';
import { checkUnused } from './dependents.js';
import { NAMED_TYPES } from './facts.js';
import { refuse } from './lexer.js';
import { readName } from './names.js';
import { checkSort, readSort } from './security-ddl.js';
import { databaseOf, descendants, find, homeOf, isInside, isRole, label, lookUp, retentionOf, slot } from './state.js';

const RETAINED = ['DATABASE', 'SCHEMA', 'TABLE', 'DYNAMIC TABLE'];

/** Live objects and those that UNDROP could bring back. */
function everything(container) {
  return [container, ...[...container.children.values(), ...container.dropped].flatMap(everything)];
}

function forget(session, principals, within) {
  for (const object of within) {
    object.grants = object.grants.filter(
      ({ grantee, grantor }) => !principals.has(grantee) && !principals.has(grantor),
    );
    object.futures = object.futures.filter(({ grantee }) => !principals.has(grantee));
    object.inherited = object.inherited.filter(({ grantee }) => !principals.has(grantee));
    if (principals.has(object.owner)) object.owner = session.role;
  }
}

function isShared({ type, grants }) {
  return type === 'DATABASE' && grants.some(({ grantee }) => grantee.type === 'SHARE');
}

function checkDroppable(session, object, outside) {
  if (object.system || object === session.role) refuse(`${label(object)} cannot be dropped`);
  if (
    object.type === 'DATABASE ROLE' &&
    descendants(object.parent)
      .concat(object.parent)
      .some(({ futures }) => futures.some(({ grantee }) => grantee === object))
  ) {
    session.require(session.managesGrants, 'drop a database role that has future grants');
  }
  if (isShared(object)) refuse('a shared database cannot be dropped');
  checkUnused(object, [session.state.root, ...outside]);
  for (const other of outside) {
    if (other.owner === object && isShared(other)) refuse('the owner of a shared database cannot be dropped');
    if (object.type !== 'TAG' && [...other.tags.keys()].some((tag) => isInside(tag, object)))
      refuse(`a tag in ${label(object)} is in use`);
  }
}

/** Keeps what has just been dropped or replaced for UNDROP, if Time Travel does. */
export function retain({ root }, object) {
  const days = Math.max(retentionOf(object), root.props.MIN_DATA_RETENTION_TIME_IN_DAYS ?? 0);
  if (RETAINED.includes(object.type) && !object.share && days > 0) object.parent.dropped.push(object);
}

export function drop(session, cursor) {
  const { state } = session;
  const sort = readSort(cursor);
  const type = cursor.oneOf(NAMED_TYPES);
  const lenient = cursor.accept('IF EXISTS');
  if (type === 'DATA METRIC FUNCTION') refuse('syntax error: that is dropped as a FUNCTION');
  const path = readName(cursor, type);
  cursor.end();
  if (lenient && !lookUp(state, type, path)) return;
  const object = find(state, type, path);
  checkSort(object, sort);
  if (type === 'TABLE' && /VIEW|DYNAMIC/.test(object.type)) refuse(`${label(object)} is no TABLE`);
  session.needOwnership(object);
  const outside = descendants(state.root).filter((other) => !isInside(other, object));
  checkDroppable(session, object, outside);
  checkContentDrop(object, outside);
  object.parent.children.delete(slot(type, object.name));
  retain(state, object);
  releaseContent(object, outside);
  forget(session, new Set([object]), everything(state.root));
  for (const other of outside) {
    other.tags.delete(object);
    if (other.props.RESOURCE_MONITOR === object) delete other.props.RESOURCE_MONITOR;
    const notified = other.props.NOTIFY_USERS?.filter((user) => user !== object);
    if (notified?.length > 0) other.props.NOTIFY_USERS = notified;
    else if (notified) delete other.props.NOTIFY_USERS;
  }
  session.rolesChanged();
}

export function undrop(session, cursor) {
  const { state } = session;
  const type = cursor.oneOf(RETAINED);
  const path = cursor.path();
  cursor.end();
  const home = homeOf(state, type, path) ?? refuse(`the ${path.length > 2 ? 'schema' : 'database'} does not exist`);
  needToCreate(session, type, home);
  if (lookUp(state, type, path)) refuse(`${path.join('.')} already exists`);
  const object =
    home.dropped.findLast((each) => each.type === type && each.name === path.at(-1)) ??
    refuse('there is nothing to undrop');
  session.require(session.owns(object) || databaseOf(object.owner) === object, 'undrop what it does not own');
  home.dropped.splice(home.dropped.indexOf(object), 1);
  home.children.set(slot(type, object.name), object);
  // The documentation does not say whether roles and grants come back, so scripts must work either way.
  if (state.undropForgets && path.length < 3) {
    const inside = [object, ...descendants(object)];
    forget(session, new Set(inside.filter(isRole)), inside);
    for (const each of inside) {
      Object.assign(each, { grants: [], futures: [], inherited: [] });
      if (isRole(each)) each.parent.children.delete(slot(each.type, each.name));
    }
  }
  session.rolesChanged();
}
