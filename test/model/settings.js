// Properties and tags: their grammar, and the combinations that Snowflake refuses.
import { PROPERTIES } from './facts.js';
import { refuse } from './lexer.js';
import { find, label } from './state.js';

function parenthesised(cursor, read) {
  cursor.expect('(');
  const items = cursor.sees(')') ? [] : cursor.separated(read);
  cursor.expect(')');
  return items;
}

const FORMS = {
  string: (cursor) => cursor.take('string'),
  number: (cursor) => cursor.take('number'),
  int: (cursor) => (/^\d+$/.test(cursor.next?.text) ? cursor.take('number') : cursor.fail('a whole number')),
  bool: (cursor) => cursor.oneOf(['TRUE', 'FALSE']),
  word: (cursor) => cursor.take(cursor.next?.kind === 'string' ? 'string' : 'word'),
  name: (cursor) => (cursor.next?.kind === 'string' ? [cursor.take('string')] : cursor.path()).join('.'),
  strings: (cursor) =>
    parenthesised(cursor, () => cursor.take('string'))
      .sort()
      .join(),
  users: (cursor, state) =>
    parenthesised(cursor, () => find(state, 'USER', cursor.path()).name)
      .sort()
      .join(),
  options(cursor) {
    const options = [];
    for (cursor.expect('('); !cursor.accept(')'); ) {
      const name = cursor.take('word');
      cursor.expect('=');
      options.push(`${name}=${cursor.take(cursor.next?.kind)}`);
    }
    return options.sort().join();
  },
};

function specOf(object, name) {
  return PROPERTIES[object.type]?.[name] ?? refuse(`invalid property ${name} for ${object.type}`);
}

export function setProperty(session, cursor, object, creating) {
  const name = cursor.take('word');
  const spec = specOf(object, name);
  cursor.expect('=');
  if (creating ? spec.alterOnly : spec.createOnly) refuse(`${name} is not allowed in this statement`);
  if (spec.needs) session.need(session.state.root, spec.needs);
  if (spec.link === 'RESOURCE MONITOR') session.require(session.isAccountAdmin, 'assign a resource monitor');
  let value;
  if ((spec.nullable || spec.nullIs) && cursor.accept('NULL')) value = spec.nullIs;
  else value = spec.link ? find(session.state, spec.link, cursor.path()) : FORMS[spec.form](cursor, session.state);
  if (spec.choices && !spec.choices.includes(value)) refuse(`invalid value ${value} for ${name}`);
  if (value === undefined) delete object.props[name];
  else if (!spec.createOnly) object.props[name] = value;
  return name;
}

export function unsetProperty(session, cursor, object) {
  const name = cursor.take('word');
  const spec = specOf(object, name);
  if (spec.noUnset || spec.createOnly) refuse(`${name} cannot be unset`);
  if (spec.link === 'RESOURCE MONITOR') session.require(session.isAccountAdmin, 'take off a resource monitor');
  const value = spec.unset ?? spec.default;
  if (value === undefined) delete object.props[name];
  else object.props[name] = value;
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

/** `given` are the properties that the statement set. */
export function checkSettings(object, given) {
  const { props, type } = object;
  const above = (least, most) => Number(props[least]) > Number(props[most]);
  if (above('MIN_CLUSTER_COUNT', 'MAX_CLUSTER_COUNT') || above('MIN_NODES', 'MAX_NODES'))
    refuse('the minimum is above the maximum');
  if (object.transient && Number(props.DATA_RETENTION_TIME_IN_DAYS) > 1)
    refuse('a transient object keeps one day at most');
  if (given.includes('FREQUENCY') !== given.includes('START_TIMESTAMP'))
    refuse('FREQUENCY and START_TIMESTAMP go together');
  if (props.STORAGE_INTEGRATION && props.URL === undefined) refuse('an internal stage has no integration');
  for (const [name, spec] of Object.entries(PROPERTIES[type] ?? {})) {
    if (spec.required && props[name] === undefined) refuse(`${name} is required`);
    if (spec.personal && /^SERVICE/.test(props.TYPE) && props[name] !== spec.default)
      refuse(`a service user cannot have ${name}`);
  }
}
