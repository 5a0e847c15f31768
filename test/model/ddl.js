import { cloneInto } from './clone.js';
import { TYPES } from './facts.js';
import { refuse } from './lexer.js';
import { readName } from './names.js';
import { PROPERTIES } from './properties.js';
import { checkSettings } from './rules.js';
import { readTriggers, setProperty, setTags, unsetProperty, unsetTags } from './settings.js';
import {
  addObject,
  databaseOf,
  descendants,
  find,
  fits,
  futuresFor,
  homeOf,
  isInside,
  isRole,
  label,
  lookUp,
  retentionOf,
  slot,
} from './state.js';

const KINDS = Object.keys(TYPES).filter((type) => type !== 'ACCOUNT');
const WITHOUT_TAG_CLAUSE = ['DATABASE ROLE', 'SHARE', 'NETWORK POLICY'];
const WITHOUT_IF_EXISTS = {
  'SET TAG': ['DATABASE', 'NETWORK POLICY'],
  'UNSET TAG': ['DATABASE', 'NETWORK POLICY', 'SHARE', 'STAGE'],
  RENAME: ['NETWORK POLICY'],
};

function needToCreate(session, type, home) {
  if (type === 'RESOURCE MONITOR') session.require(session.isAccountAdmin, 'create a resource monitor');
  else if (TYPES[type].create) session.need(home, TYPES[type].create);
  if (type === 'DATABASE ROLE') session.need(home, 'USAGE');
  session.needContainers(home);
  if (home.share) refuse('an imported database is read-only');
}

function readClauses(session, cursor, object) {
  const { type } = object;
  const given = [];
  if (type === 'DATABASE' && cursor.accept('FROM SHARE')) {
    session.need(session.state.root, 'IMPORT SHARE');
    object.share = cursor.path().join('.');
    return given;
  }
  if ((type === 'DATABASE' || type === 'SCHEMA') && cursor.accept('CLONE')) cloneInto(session, cursor, object);
  if (type === 'SCHEMA') object.managed = cursor.accept('WITH MANAGED ACCESS');
  if (type === 'TAG' && cursor.accept('ALLOWED_VALUES')) object.allowed = cursor.separated(() => cursor.take('string'));
  if (type === 'RESOURCE MONITOR' && cursor.next) cursor.expect('WITH');
  if (type === 'TABLE' && cursor.accept('(')) while (!cursor.accept(')')) cursor.take(cursor.next?.kind ?? 'word');
  while (cursor.next) {
    if (!WITHOUT_TAG_CLAUSE.includes(type) && cursor.accept('WITH TAG (')) {
      setTags(session, cursor, object);
      cursor.expect(')');
    } else if (type === 'RESOURCE MONITOR' && given.length > 0 && cursor.accept('TRIGGERS'))
      object.triggers = readTriggers(cursor);
    else given.push(setProperty(session, cursor, object, true));
  }
  return given;
}

/** Puts a new object in its container, where the future grants fire on it. */
export function place(state, object) {
  const { type, parent, owner } = object;
  if (object.share && descendants(state.root).some(({ share }) => share === object.share))
    refuse('that share is imported already');
  parent.children.set(slot(type, object.name), object);
  if (type === 'DATABASE' && !object.share && !object.cloned)
    addObject(state, 'SCHEMA', 'PUBLIC', object, owner).transient = object.transient;
  if (type === 'DATABASE ROLE') parent.grants.push({ privilege: 'USAGE', grantee: object, option: false });
  const futures = futuresFor(parent, type);
  object.owner = futures.find(({ privilege }) => privilege === 'OWNERSHIP')?.grantee ?? owner;
  // The grantor of what a future grant produces is not documented. The owner is the one that a DROP ROLE would hurt.
  for (const { privilege, grantee, option } of futures)
    if (privilege !== 'OWNERSHIP' && fits(object, privilege))
      object.grants.push({ privilege, grantee, option, grantor: object.owner });
}

export function create(session, cursor) {
  const { state } = session;
  const replaces = cursor.accept('OR REPLACE');
  const transient = cursor.accept('TRANSIENT');
  if (cursor.sees('STORAGE INTEGRATION')) cursor.expect('STORAGE');
  const type = cursor.oneOf(replaces ? ['TABLE'] : transient ? ['DATABASE', 'SCHEMA'] : KINDS);
  const lenient = cursor.accept('IF NOT EXISTS');
  const path = readName(cursor, type);
  const home = homeOf(state, type, path) ?? refuse(`the container of ${path.join('.')} does not exist`);
  needToCreate(session, type, home);
  const object = Object.assign(addObject(state, type, path.at(-1), undefined, session.role), { parent: home });
  object.transient = transient || (type === 'SCHEMA' && home.transient);
  const given = readClauses(session, cursor, object);
  cursor.end();
  checkSettings(state, object, given);
  const present = lookUp(state, type, path);
  if (present && replaces) session.needOwnership(present);
  if (!present || replaces) place(state, object);
  else if (!lenient) refuse(`${label(object)} already exists`);
}

function rename(session, cursor, object) {
  const { type, parent } = object;
  const path = cursor.path();
  if (TYPES[type].fixedName) refuse(`a ${type} cannot be renamed`);
  if (homeOf(session.state, type, path) !== parent) refuse('the new name is in another container');
  if (lookUp(session.state, type, path)) refuse(`${path.join('.')} already exists`);
  if (['DATABASE', 'SCHEMA', 'ROLE'].includes(type)) needToCreate(session, type, parent);
  parent.children.delete(slot(type, object.name));
  object.name = path.at(-1);
  parent.children.set(slot(type, object.name), object);
}

function switchManaged(session, schema, managed) {
  if (Boolean(schema.managed) === managed) return;
  session.require(session.managesGrants || (!managed && schema.futures.length === 0), 'switch managed access');
  if (managed && schema.futures.length > 0) refuse('future grants must be revoked before managed access is enabled');
  schema.managed = managed;
}

function changeAccounts(session, cursor, share, verb) {
  session.need(session.state.root, 'MANAGE SHARE TARGET');
  const named = cursor.separated(() => cursor.path().join('.'));
  if (cursor.accept('SHARE_RESTRICTIONS = FALSE')) session.need(session.state.root, 'OVERRIDE SHARE RESTRICTIONS');
  const shared = [...session.state.root.children.values()].some(({ grants }) =>
    grants.some(({ grantee, privilege }) => grantee === share && privilege === 'USAGE'),
  );
  if (verb === 'ADD' && !shared) refuse('a share needs its database before it gets accounts');
  const accounts = [
    ...(share.accounts ?? []).filter((account) => !named.includes(account)),
    ...(verb === 'ADD' ? named : []),
  ];
  share.accounts = accounts.length > 0 ? accounts : undefined;
}

function setProperties(session, cursor, object) {
  const given = [];
  do given.push(setProperty(session, cursor, object, false));
  while (cursor.next && !cursor.sees('TRIGGERS'));
  if (given.length > 1 && given.some((name) => PROPERTIES[object.type][name].alone))
    refuse('that property needs a statement of its own');
  if (object.share) refuse('an imported database has no settings');
  return given;
}

/** A trigger is held against the credits used so far as soon as it is set. */
function setTriggers(cursor, monitor) {
  monitor.triggers = readTriggers(cursor);
  const percent = (100 * (monitor.creditsUsed ?? 0)) / monitor.props.CREDIT_QUOTA;
  monitor.hasSuspended ||= monitor.triggers.some(
    (trigger) => trigger.includes('SUSPEND') && Number.parseInt(trigger, 10) <= percent,
  );
}

export function alter(session, cursor) {
  const type = cursor.oneOf(KINDS);
  const lenient = cursor.accept('IF EXISTS');
  const path = cursor.path();
  for (const [form, types] of Object.entries(WITHOUT_IF_EXISTS)) {
    if (lenient && types.includes(type) && cursor.sees(form)) refuse(`syntax error: ${form} has no IF EXISTS`);
  }
  if (lenient && homeOf(session.state, type, path) && !lookUp(session.state, type, path)) return;
  const object = find(session.state, type, path);
  session.needOwnership(object);
  const before = { ...object.props };
  let given = [];
  if (cursor.accept('RENAME TO')) rename(session, cursor, object);
  else if (cursor.accept('SET TAG')) setTags(session, cursor, object);
  else if (cursor.accept('UNSET TAG')) unsetTags(session, cursor, object);
  else if (type === 'SCHEMA' && cursor.accept('ENABLE MANAGED ACCESS')) switchManaged(session, object, true);
  else if (type === 'SCHEMA' && cursor.accept('DISABLE MANAGED ACCESS')) switchManaged(session, object, false);
  else if (type === 'COMPUTE POOL' && cursor.accept('SUSPEND')) object.suspended = true;
  else if (type === 'COMPUTE POOL' && cursor.accept('RESUME')) object.suspended = false;
  else if (type === 'SHARE' && cursor.accept('ADD ACCOUNTS =')) changeAccounts(session, cursor, object, 'ADD');
  else if (type === 'SHARE' && cursor.accept('REMOVE ACCOUNTS =')) changeAccounts(session, cursor, object, 'REMOVE');
  else if (type === 'TAG' && cursor.accept('SET ALLOWED_VALUES'))
    object.allowed = cursor.separated(() => cursor.take('string'));
  else if (type === 'TAG' && cursor.accept('UNSET ALLOWED_VALUES')) object.allowed = undefined;
  else if (cursor.accept('UNSET')) {
    given = cursor.separated(() => unsetProperty(session, cursor, object));
    if (type === 'TAG' && given.length > 1) refuse('syntax error: a tag unsets one property at a time');
  } else {
    if (cursor.accept('SET')) given = setProperties(session, cursor, object);
    else if (type !== 'RESOURCE MONITOR') cursor.fail('SET');
    if (type === 'RESOURCE MONITOR' && cursor.accept('TRIGGERS')) setTriggers(cursor, object);
  }
  cursor.end();
  try {
    checkSettings(session.state, object, given, before);
  } catch (error) {
    // A refused statement changes nothing.
    object.props = before;
    throw error;
  }
}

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
  for (const other of outside) {
    if (other.owner === object && isShared(other)) refuse('the owner of a shared database cannot be dropped');
    if (other.props.NETWORK_POLICY === object) refuse('the network policy is in use');
    const rules = [other.props.ALLOWED_NETWORK_RULE_LIST, other.props.BLOCKED_NETWORK_RULE_LIST].flatMap(
      (list) => list ?? [],
    );
    if (rules.some((rule) => isInside(rule, object))) refuse(`a network rule in ${label(object)} is in use`);
    if (object.type !== 'TAG' && [...other.tags.keys()].some((tag) => isInside(tag, object)))
      refuse(`a tag in ${label(object)} is in use`);
  }
}

export function drop(session, cursor) {
  const { state } = session;
  if (cursor.sees('STORAGE INTEGRATION')) cursor.expect('STORAGE');
  const type = cursor.oneOf(KINDS);
  const lenient = cursor.accept('IF EXISTS');
  const path = cursor.path();
  cursor.end();
  if (lenient && !lookUp(state, type, path)) return;
  const object = find(state, type, path);
  session.needOwnership(object);
  const outside = descendants(state.root).filter((other) => !isInside(other, object));
  checkDroppable(session, object, outside);
  object.parent.children.delete(slot(type, object.name));
  if ((type === 'DATABASE' || type === 'SCHEMA') && !object.share && retentionOf(object) > 0)
    object.parent.dropped.push(object);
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
  const type = cursor.oneOf(['DATABASE', 'SCHEMA']);
  const path = cursor.path();
  cursor.end();
  const home = homeOf(state, type, path) ?? refuse('the database does not exist');
  needToCreate(session, type, home);
  if (lookUp(state, type, path)) refuse(`${path.join('.')} already exists`);
  const object =
    home.dropped.findLast((each) => each.type === type && each.name === path.at(-1)) ??
    refuse('there is nothing to undrop');
  session.require(session.owns(object) || databaseOf(object.owner) === object, 'undrop what it does not own');
  home.dropped.splice(home.dropped.indexOf(object), 1);
  home.children.set(slot(type, object.name), object);
  // The documentation does not say whether roles and grants come back, so scripts must work either way.
  if (state.undropForgets) {
    const inside = [object, ...descendants(object)];
    forget(session, new Set(inside.filter(isRole)), inside);
    for (const each of inside) {
      Object.assign(each, { grants: [], futures: [] });
      if (isRole(each)) each.parent.children.delete(slot(each.type, each.name));
    }
  }
  session.rolesChanged();
}
