// The account as plain objects, so that structuredClone copies it. Grants hold the objects themselves, and so follow a rename.
import { contentLines } from './content-lines.js';
import { canName, namespaceOf, TYPES } from './facts.js';
import { refuse } from './lexer.js';
import { PROPERTIES } from './properties.js';
import { defaultsOf } from './specs.js';

const DEFAULTS = Object.fromEntries(Object.entries(PROPERTIES).map(([type, specs]) => [type, defaultsOf(specs)]));

export function slot(type, name) {
  return `${namespaceOf(type)} ${name}`;
}

export function addObject(state, type, name, parent, owner) {
  const object = {
    id: state.nextId++,
    type,
    name,
    parent,
    owner,
    children: new Map(),
    dropped: [],
    props: { ...DEFAULTS[type] },
    tags: new Map(),
    grants: [],
    futures: [],
    inherited: [],
  };
  parent?.children.set(slot(type, name), object);
  return object;
}

export function newState() {
  const state = { nextId: 0 };
  state.root = addObject(state, 'ACCOUNT', '');
  const role = (name, ...privileges) => {
    const made = Object.assign(addObject(state, 'ROLE', name, state.root), { system: true });
    for (const privilege of privileges) state.root.grants.push({ privilege, grantee: made, option: false });
    return made;
  };
  const top = role('ACCOUNTADMIN', ...TYPES.ACCOUNT.privileges);
  const security = role('SECURITYADMIN', 'MANAGE GRANTS', 'CREATE NETWORK POLICY');
  const holds = (grantee, held) => held.grants.push({ privilege: 'USAGE', grantee, option: false });
  holds(top, security);
  holds(top, role('SYSADMIN', 'CREATE DATABASE', 'CREATE WAREHOUSE'));
  holds(security, role('USERADMIN', 'CREATE ROLE', 'CREATE USER'));
  role('PUBLIC');
  // Stands for whoever makes the things that the rules say are made elsewhere.
  role('OUTSIDER', ...TYPES.ACCOUNT.privileges);
  return state;
}

export function descendants(object, all = []) {
  for (const child of object.children.values()) {
    all.push(child);
    descendants(child, all);
  }
  return all;
}

export function pathOf(object) {
  return object.parent ? [...pathOf(object.parent), object.name] : [];
}

export function label(object) {
  return `${object.type} ${pathOf(object).join('.')}`.trim();
}

export function databaseOf(object) {
  return object.type === 'DATABASE' ? object : object.parent && databaseOf(object.parent);
}

export function isInside(object, container) {
  return object === container || (object.parent !== undefined && isInside(object.parent, container));
}

/** Whether neither it nor a container of it has been dropped or replaced. */
export function isLive(object) {
  const { parent, type, name } = object;
  return !parent || (parent.children.get(slot(type, name)) === object && isLive(parent));
}

/** Whether the value of a property is an object of the account. */
export function isObject(value) {
  return value.children instanceof Map;
}

export function isRole(object) {
  return object.type === 'ROLE' || object.type === 'DATABASE ROLE' || object.type === 'APPLICATION ROLE';
}

/** The container that a name of this type would live in, if it exists. */
export function homeOf(state, type, path) {
  if (path.length !== TYPES[type].depth) refuse(`${type} ${path.join('.')} is not fully qualified`);
  if (path.length === 1) return state.root;
  if (type === 'APPLICATION ROLE') return lookUp(state, 'APPLICATION', path.slice(0, -1));
  return lookUp(state, path.length === 2 ? 'DATABASE' : 'SCHEMA', path.slice(0, -1));
}

export function lookUp(state, type, path) {
  return homeOf(state, type, path)?.children.get(slot(type, path.at(-1)));
}

export function find(state, type, path) {
  const object = lookUp(state, type, path) ?? refuse(`${type} ${path.join('.')} does not exist`);
  return canName(type, object.type) ? object : refuse(`${label(object)} is no ${type}`);
}

/** From each grantee to the roles that it holds directly. */
export function memberships(state) {
  const held = new Map();
  for (const top of state.root.children.values()) {
    for (const role of top.type === 'DATABASE' || top.type === 'APPLICATION' ? top.children.values() : [top]) {
      for (const { grantee } of isRole(role) ? role.grants : []) {
        if (held.has(grantee)) held.get(grantee).push(role);
        else held.set(grantee, [role]);
      }
    }
  }
  return held;
}

/** The grantee and every role that it holds. */
export function hierarchy(state, grantee, held = memberships(state)) {
  const all = new Set([grantee]);
  for (const each of all) for (const role of held.get(each) ?? []) all.add(role);
  return all;
}

/** Of a stage's privileges, USAGE is for external ones and READ and WRITE for internal ones. */
export function fits(object, privilege) {
  return (
    object.type !== 'STAGE' || privilege === 'OWNERSHIP' || (privilege === 'USAGE') === (object.props.URL !== undefined)
  );
}

/** The future grants that a new object in `container` gets. A schema's own hide the database's, for all roles. */
export function futuresFor(container, type) {
  const own = container.futures.filter((future) => future.type === type);
  if (own.length > 0 || container.type !== 'SCHEMA') return own;
  return futuresFor(container.parent, type).filter(
    ({ privilege }) => !(container.managed && privilege === 'OWNERSHIP'),
  );
}

/** The inherited grants that reach an object of `type` in `container`. Nothing hides them. */
export function inheritedFor(container, type) {
  if (!container || container.share || container.type === 'APPLICATION') return [];
  const above = inheritedFor(container.parent, type);
  return container.inherited.length > 0
    ? [...container.inherited.filter((each) => each.type === type), ...above]
    : above;
}

/** The grants on an object: its own, and those that it inherits. */
export function grantsOn(object) {
  const inherited = object.share ? [] : inheritedFor(object.parent, object.type);
  return inherited.length > 0 ? [...object.grants, ...inherited] : object.grants;
}

/** The grants that the next object of `type` in a schema will have. */
export function grantsOnNext(schema, type) {
  return [...futuresFor(schema, type), ...inheritedFor(schema, type)];
}

/** How long a dropped object can be brought back, in days. */
export function retentionOf(object) {
  return Number(object.props.DATA_RETENTION_TIME_IN_DAYS ?? (object.parent ? retentionOf(object.parent) : 1));
}

function shown(value) {
  if (Array.isArray(value) && value.every(isObject)) return value.map(label).sort().join();
  return isObject(value) ? label(value) : JSON.stringify(value);
}

const FLAGS = ['transient', 'managed', 'share', 'accounts', 'allowed', 'triggers', 'sort'];

/** Each fact of one object: its `line`, and what it is `about`. A grant option is a fact of its own. */
export function factsOf(object) {
  const name = label(object);
  const facts = [];
  const add = (about, text, more) => facts.push({ object, about, line: `${name} ${text}`, ...more });
  add('owner', `is owned by ${object.owner ? label(object.owner) : 'nobody'}`, { grantee: object.owner });
  for (const flag of FLAGS.filter((each) => object[each])) {
    // The order of a tag's values is meaning.
    const values = flag === 'allowed' ? object.allowed : [object[flag]].flat().toSorted();
    add('setting', `has ${flag} = ${values}`, { setting: flag.toUpperCase() });
  }
  for (const [setting, value] of Object.entries(object.props))
    add('setting', `has ${setting} = ${shown(value)}`, { setting });
  for (const [tag, value] of object.tags)
    add('setting', `has ${label(tag)} = ${JSON.stringify(value)}`, { setting: 'TAG' });
  for (const [setting, text] of contentLines(object)) add('setting', `has ${setting} ${text}`, { setting });
  for (const { privilege, type, grantee, option } of [...object.grants, ...object.futures]) {
    const text = `gives ${privilege}${type ? ` on future ${type}` : ''} to ${label(grantee)}`;
    add(type ? 'future' : 'grant', text, { grantee, privilege, futureType: type });
    if (option)
      add(type ? 'future' : 'grant', `${text} with grant option`, { grantee, privilege, option, futureType: type });
  }
  for (const { privilege, type, grantee } of object.inherited)
    add('inherited', `gives inherited ${privilege} on all ${type} to ${label(grantee)}`, {
      grantee,
      privilege,
      inheritedType: type,
    });
  return facts;
}

export function allFacts(state) {
  return [state.root, ...descendants(state.root)].flatMap(factsOf);
}

/** Every fact about the account as a sorted line, so that two accounts can be compared. */
export function describeState(state) {
  return [...new Set(allFacts(state).map(({ line }) => line))].sort();
}

/** What each user can do: `user|privilege|object`, with both named by `nameOf`. An owner can do everything. */
export function accessOf(state, nameOf) {
  const objects = [state.root, ...descendants(state.root)];
  const held = memberships(state);
  const access = new Set();
  const targets = objects
    .filter((each) => !isRole(each))
    .map((object) => ({
      object,
      grants: grantsOn(object),
      next: (object.type === 'SCHEMA' ? ['TABLE', 'VIEW'] : []).map((type) => [type, grantsOnNext(object, type)]),
    }));
  for (const user of objects.filter(({ type }) => type === 'USER')) {
    const roles = hierarchy(state, user, held);
    for (const { object, grants, next } of targets) {
      const give = (privilege, type = object.type, what = '') => {
        for (const each of privilege === 'OWNERSHIP' ? [privilege, ...TYPES[type].privileges] : [privilege]) {
          if (what || fits(object, each)) access.add(`${nameOf(user)}|${each}|${nameOf(object)}${what}`);
        }
      };
      if (roles.has(object.owner)) give('OWNERSHIP');
      for (const { privilege, grantee } of grants) if (roles.has(grantee)) give(privilege);
      for (const [type, promised] of next) {
        for (const { privilege, grantee } of promised) if (roles.has(grantee)) give(privilege, type, `|future ${type}`);
      }
    }
  }
  return access;
}
