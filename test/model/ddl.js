import { alterAccount, alterPolicies } from './attachments.js';
import { cloneInto } from './clone.js';
import { NAMED_TYPES, TYPES } from './facts.js';
import { refuse } from './lexer.js';
import { readName } from './names.js';
import { PROPERTIES } from './properties.js';
import { checkSettings } from './rules.js';
import { checkAlterForm, readChange, readDefinition, readSort, SECURITY_TYPES } from './security-ddl.js';
import { readTriggers, setProperty, setTags, unsetProperty, unsetTags } from './settings.js';
import { addObject, descendants, find, fits, futuresFor, homeOf, label, lookUp, slot } from './state.js';

const WITHOUT_TAG_CLAUSE = ['DATABASE ROLE', 'SHARE', 'NETWORK POLICY'];
const WITHOUT_IF_EXISTS = {
  'SET TAG': ['DATABASE', 'NETWORK POLICY'],
  'UNSET TAG': ['DATABASE', 'NETWORK POLICY', 'SHARE', 'STAGE'],
  RENAME: ['NETWORK POLICY', 'AUTHENTICATION POLICY'],
};

export function needToCreate(session, type, home) {
  if (type === 'RESOURCE MONITOR') session.require(session.isAccountAdmin, 'create a resource monitor');
  else if (TYPES[type].create) session.need(home, TYPES[type].create);
  if (type === 'DATABASE ROLE') session.need(home, 'USAGE');
  session.needContainers(home);
  if (home.share) refuse('an imported database is read-only');
}

function readClauses(session, cursor, object) {
  const { type } = object;
  if (SECURITY_TYPES.includes(type)) return readDefinition(session, cursor, object);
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
  const transient = cursor.accept('TRANSIENT');
  const sort = readSort(cursor);
  const type = cursor.oneOf(transient ? ['DATABASE', 'SCHEMA'] : NAMED_TYPES);
  const lenient = cursor.accept('IF NOT EXISTS');
  const path = readName(cursor, type);
  const home = homeOf(state, type, path) ?? refuse(`the container of ${path.join('.')} does not exist`);
  needToCreate(session, type, home);
  const object = Object.assign(addObject(state, type, path.at(-1), undefined, session.role), { parent: home, sort });
  object.transient = transient || (type === 'SCHEMA' && home.transient);
  const given = readClauses(session, cursor, object);
  cursor.end();
  checkSettings(state, object, given);
  const present = lookUp(state, type, path);
  if (!present) place(state, object);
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
  if (cursor.accept('ACCOUNT')) alterAccount(session, cursor);
  else alterObject(session, cursor);
}

function alterObject(session, cursor) {
  const sort = readSort(cursor);
  const type = cursor.oneOf(NAMED_TYPES);
  const lenient = cursor.accept('IF EXISTS');
  const path = cursor.path();
  for (const [form, types] of Object.entries(WITHOUT_IF_EXISTS)) {
    if (lenient && types.includes(type) && cursor.sees(form)) refuse(`syntax error: ${form} has no IF EXISTS`);
  }
  if (lenient && homeOf(session.state, type, path) && !lookUp(session.state, type, path)) return;
  const object = find(session.state, type, path);
  if (alterPolicies(session, cursor, object)) return;
  if (SECURITY_TYPES.includes(type)) checkAlterForm(cursor, object, { lenient, sort });
  if (type === 'SECRET' && session.holds(object, 'MODIFY')) session.needContainers(object);
  else session.needOwnership(object);
  const before = { ...object.props };
  try {
    const given = change(session, cursor, object);
    cursor.end();
    checkSettings(session.state, object, given, before);
  } catch (error) {
    // A refused statement changes nothing.
    object.props = before;
    throw error;
  }
}

/** Reads what follows the name in an ALTER, and gives the names of the properties. */
function change(session, cursor, object) {
  const { type } = object;
  let given = [];
  if (cursor.accept('RENAME TO')) rename(session, cursor, object);
  else if (cursor.accept('SET TAG')) setTags(session, cursor, object);
  else if (cursor.accept('UNSET TAG')) unsetTags(session, cursor, object);
  else if (SECURITY_TYPES.includes(type)) given = readChange(session, cursor, object);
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
  return given;
}
