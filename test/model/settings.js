// The grammar of properties and tags, and who may set them.
import { refuse } from './lexer.js';
import { pathInString, readLink, readLinks } from './links.js';
import { find, label } from './state.js';
import { parenthesised, STRUCTURES } from './structures.js';
import { specsOf } from './variants.js';

const FORMS = {
  string: (cursor) => cursor.take('string'),
  number: (cursor) => cursor.take('number'),
  int: (cursor) => (/^\d+$/.test(cursor.next?.text) ? cursor.take('number') : cursor.fail('a whole number')),
  bool: (cursor) => cursor.oneOf(['TRUE', 'FALSE']),
  bare: (cursor) => cursor.take('word'),
  word: (cursor) => cursor.take(cursor.next?.kind === 'string' ? 'string' : 'word'),
  name: (cursor) => (cursor.next?.kind === 'string' ? [cursor.take('string')] : cursor.path()).join('.'),
  strings: (cursor) =>
    parenthesised(cursor, () => cursor.take('string'))
      .sort()
      .join(),
  sequence: (cursor) => parenthesised(cursor, () => cursor.take('string')).join(),
  users(cursor, state) {
    const users = parenthesised(cursor, () => find(state, 'USER', cursor.path()));
    return users.length > 0 ? users : undefined;
  },
  rules(cursor, state) {
    const rules = parenthesised(cursor, () => find(state, 'NETWORK RULE', pathInString(cursor.take('string'))));
    return rules.length > 0 ? rules : undefined;
  },
  options(cursor) {
    const options = [];
    for (cursor.expect('('); !cursor.accept(')'); ) {
      const name = cursor.take('word');
      cursor.expect('=');
      const value = cursor.sees('(') ? FORMS.strings(cursor) : cursor.take(cursor.next?.kind);
      // It acts once, and is not kept.
      if (name !== 'REFRESH_ON_CREATE') options.push(`${name}=${value}`);
    }
    return options.sort().join();
  },
};

function specOf(object, name) {
  return specsOf(object)?.[name] ?? refuse(`invalid property ${name} for ${object.type}`);
}

function needPower(session, name, spec) {
  if (spec.needs) session.need(session.state.root, spec.needs);
  if (spec.accountAdmin) session.require(session.isAccountAdmin, `change ${name}`);
}

export function readValue(session, cursor, name, spec) {
  if (spec.form === 'link') return readLink(session, cursor, spec);
  if (spec.form === 'links') return readLinks(session, cursor, spec);
  if (spec.form in STRUCTURES)
    return STRUCTURES[spec.form](cursor, name, spec, (key, inner) => readValue(session, cursor, key, inner));
  if ((spec.nullable || spec.nullIs) && cursor.accept('NULL')) return spec.nullIs;
  if (spec.link) {
    const linked = find(session.state, spec.link, cursor.path());
    if (spec.linkNeeds) session.need(linked, spec.linkNeeds);
    return linked;
  }
  const written = FORMS[spec.form](cursor, session.state);
  const value = spec.choices ? written.toUpperCase() : written;
  const outOfRange = spec.range && (Number(value) < spec.range[0] || Number(value) > spec.range[1]);
  if (outOfRange || spec.choices?.includes(value) === false || spec.pattern?.test(value) === false)
    refuse(`invalid value ${value} for ${name}`);
  const named =
    spec.mustName && find(session.state, spec.mustName, spec.form === 'string' ? pathInString(value) : [value]);
  if (named?.sort && named.sort !== 'STORAGE') refuse(`${label(named)} is no STORAGE INTEGRATION`);
  if (named && spec.linkNeeds) session.need(named, spec.linkNeeds);
  return value;
}

export function setProperty(session, cursor, object, creating) {
  const name = cursor.take('word');
  const spec = specOf(object, name);
  cursor.expect('=');
  if (creating ? spec.alterOnly : spec.createOnly) refuse(`${name} is not allowed in this statement`);
  needPower(session, name, spec);
  const value = readValue(session, cursor, name, spec);
  if (spec.staysOnce && !creating && value !== spec.staysOnce) refuse(`${name} can only be set to ${spec.staysOnce}`);
  if (value === undefined) delete object.props[name];
  else if (!spec.createOnly || spec.kept) object.props[name] = value;
  return name;
}

export function unsetProperty(session, cursor, object) {
  const name = cursor.take('word');
  const spec = specOf(object, name);
  if (spec.noUnset || spec.createOnly) refuse(`${name} cannot be unset`);
  if (spec.accountAdmin) needPower(session, name, spec);
  const value = spec.unset ?? spec.default;
  if (value === undefined) delete object.props[name];
  else object.props[name] = value;
  return name;
}

function tagNamed(session, cursor, object) {
  if (object.type === 'RESOURCE MONITOR' || object.type === 'TAG') refuse(`a ${object.type} takes no tags`);
  session.need(session.state.root, 'APPLY TAG');
  return find(session.state, 'TAG', cursor.path());
}

export function setTags(session, cursor, object) {
  cursor.separated(() => {
    const tag = tagNamed(session, cursor, object);
    cursor.expect('=');
    const value = cursor.take('string');
    if (tag.allowed && !tag.allowed.includes(value)) refuse(`${value} is not an allowed value of ${label(tag)}`);
    object.tags.set(tag, value);
  });
}

export function unsetTags(session, cursor, object) {
  cursor.separated(() => object.tags.delete(tagNamed(session, cursor, object)));
}

export function readTriggers(cursor) {
  const triggers = [];
  do {
    cursor.expect('ON');
    const percent = cursor.take('number');
    cursor.expect('PERCENT DO');
    triggers.push(`${percent} ${cursor.oneOf(['NOTIFY', 'SUSPEND', 'SUSPEND_IMMEDIATE'])}`);
  } while (cursor.sees('ON'));
  return triggers;
}
