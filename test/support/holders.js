// What each holder can do on the account model, worked out with nothing from src/.
import { TYPES } from '../model/facts.js';
import {
  descendants,
  fits,
  grantsOn,
  grantsOnNext,
  hierarchy,
  isRole,
  label,
  lookUp,
  memberships,
  pathOf,
} from '../model/state.js';

const ADMIN = /^(ACCOUNTADMIN|SECURITYADMIN|SYSADMIN|USERADMIN|USERS_ADMIN|OUTSIDER|(ONE|TWO)_DEV_\w+)$/;
const UNKNOWN_TO_THE_RULES = /^(ROLE READERS|DATABASE ROLE GOV\.AUDITOR|APPLICATION ROLE .*)$/;
const FUTURE_TYPES = ['TABLE', 'VIEW'];

function rolesOf(state, holder, held) {
  const roles = hierarchy(state, holder, held);
  if (holder.type === 'USER' || holder.type === 'ROLE')
    for (const role of hierarchy(state, lookUp(state, 'ROLE', ['PUBLIC']), held)) roles.add(role);
  return roles;
}

/** An ability is `{privilege, option, object, future}`. With `future`, it is about the next object of that type in a schema. */
function abilitiesThrough(roles, objects) {
  const abilities = [];
  function give({ privilege, option, grantee }, object, future) {
    // The review names such a role, and cannot know what it gives.
    if (grantee && UNKNOWN_TO_THE_RULES.test(label(grantee))) return;
    const owns = privilege === 'OWNERSHIP';
    const privileges = owns ? [privilege, ...TYPES[future ?? object.type].privileges] : [privilege];
    for (const each of privileges.filter((name) => future || fits(object, name))) {
      if (owns && (each === 'MANAGE GRANTS' || (isRole(object) && each !== privilege))) continue;
      abilities.push({ privilege: each, option: false, object, future });
      if (each !== 'OWNERSHIP' && (option || owns)) abilities.push({ privilege: each, option: true, object, future });
    }
  }
  for (const object of objects) {
    if (roles.has(object.owner)) give({ privilege: 'OWNERSHIP' }, object);
    for (const grant of isRole(object) ? [] : grantsOn(object)) if (roles.has(grant.grantee)) give(grant, object);
    for (const type of object.type === 'SCHEMA' ? FUTURE_TYPES : [])
      for (const grant of grantsOnNext(object, type)) if (roles.has(grant.grantee)) give(grant, object, type);
  }
  return abilities;
}

/** From each user, share and role to `{abilities, isAdmin, isDisabled}`. An admin owns tables that no rules know of. */
export function holdersIn({ state }) {
  const objects = [state.root, ...descendants(state.root)];
  const held = memberships(state);
  const holders = new Map();
  for (const holder of objects.filter((each) => isRole(each) || each.type === 'USER' || each.type === 'SHARE')) {
    const roles = rolesOf(state, holder, held);
    holders.set(holder, {
      abilities: abilitiesThrough(roles, objects),
      isAdmin: [...roles].some((role) => role.type === 'ROLE' && ADMIN.test(role.name)),
      isDisabled: String(holder.props.DISABLED).toUpperCase() === 'TRUE',
    });
  }
  return holders;
}

export function abilityText({ privilege, option, object, future }) {
  return `${privilege}${option ? ' with option' : ''} on ${future ? `future ${future} in ` : ''}${label(object)}`;
}

const isAt = (object, path) => object !== undefined && JSON.stringify(pathOf(object)) === JSON.stringify(path);
const withoutArguments = (path) => path.map((part, index) => (index === 2 ? part.replace(/\(.*/, '') : part));
const familyOf = (type) => (/TABLE$|VIEW$/.test(type) ? 'TABLE' : type.replace('DATA METRIC ', ''));

function isOnIt({ scope, type, ref }, { object, future }) {
  if (scope === 'object') {
    const isOfType = familyOf(object.type) === familyOf(ref.type);
    return !future && isOfType && JSON.stringify(withoutArguments(pathOf(object))) === JSON.stringify(ref.path);
  }
  if (scope === 'inherited') {
    const isAbove = (each) =>
      each !== undefined && ((isAt(each, ref.path) && each.type === ref.type) || isAbove(each.parent));
    return (future ?? object.type) === type && isAbove(future ? object : object.parent);
  }
  const containers = future ? [object, object.parent] : [object.parent, object.parent?.parent];
  // The review gives a grant that is inherited in the account as one on all and one on future objects.
  if (ref.type === 'ACCOUNT') return (future ?? object.type) === type && (scope === 'future' || !future);
  const isInside = containers.some((each) => isAt(each, ref.path) && each.type === ref.type);
  return isInside && (future ?? object.type) === type && (scope === 'future' || !future);
}

/** Whether a reported privilege on a target speaks of this ability. */
export function speaksOf({ privilege, grantOption, target }, ability) {
  // MANAGE GRANTS on a database or a schema is given only by name.
  const isApart = ability.privilege === 'MANAGE GRANTS' && ability.object.type !== 'ACCOUNT';
  const givesAll =
    !isApart && (privilege === 'OWNERSHIP' || (privilege === 'ALL PRIVILEGES' && ability.privilege !== 'OWNERSHIP'));
  const givesOption = !ability.option || grantOption || privilege === 'OWNERSHIP';
  return (givesAll || privilege === ability.privilege) && givesOption && isOnIt(target, ability);
}
