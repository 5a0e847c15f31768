// What is particular to the CREATE and ALTER of policies, network rules, secrets, integrations and external volumes.
import { readBody, readSignatureAndBody } from './bodies.js';
import { refuse } from './lexer.js';
import { POLICY_PROPERTIES } from './policy-properties.js';
import { readValue, setProperty, setTags, unsetProperty } from './settings.js';
import { defaultsOf } from './specs.js';
import { label } from './state.js';
import { checkOnce, checkRequired, lookAhead } from './structures.js';
import { chooseVariant, SORTS, specsOf } from './variants.js';
import { CREDENTIALS, LOCATION } from './volume-properties.js';

export const SECURITY_TYPES = [...Object.keys(POLICY_PROPERTIES), 'SECRET', 'INTEGRATION', 'EXTERNAL VOLUME'];
const WITH_BODY = ['MASKING POLICY', 'ROW ACCESS POLICY'];
const WITHOUT_TAGS = ['AUTHENTICATION POLICY', 'NETWORK RULE', 'SECRET', 'EXTERNAL VOLUME', 'NOTIFICATION WEBHOOK'];

/** Takes the words before INTEGRATION, if there are any. */
export function readSort(cursor) {
  const sort = SORTS.find((each) => cursor.sees(`${each} INTEGRATION`));
  if (sort) cursor.expect(sort);
  return sort;
}

export function checkSort(object, sort) {
  if (sort && object.sort && sort !== object.sort) refuse(`${label(object)} is no ${sort} INTEGRATION`);
}

/** Tests make stand-ins for what other people own: with no properties, or with just this one. */
function isStandIn({ type }, cursor) {
  const only = { INTEGRATION: 'ENABLED =', 'NETWORK RULE': 'TYPE =' }[type];
  return !cursor.next || (only !== undefined && cursor.sees(only) && cursor.tokens.length === cursor.at + 3);
}

function needAccountPrivilege(session, { type, sort, variant }) {
  const { root } = session.state;
  if (type === 'EXTERNAL VOLUME') session.need(root, 'CREATE EXTERNAL VOLUME');
  if (type !== 'INTEGRATION') return;
  const hasNarrower = sort === 'SECURITY' ? variant === 'API_AUTHENTICATION' : sort !== 'API';
  if (!hasNarrower || !session.holds(root, `CREATE ${sort} INTEGRATION`)) session.need(root, 'CREATE INTEGRATION');
}

/** Reads what follows the name in a CREATE, and gives the names of the properties. */
export function readDefinition(session, cursor, object) {
  const { type } = object;
  if (isStandIn(object, cursor)) return cursor.next ? [setProperty(session, cursor, object, true)] : [];
  if (type === 'INTEGRATION' || type === 'SECRET') {
    const ahead = lookAhead(cursor);
    object.variant = chooseVariant(object, (name) => ahead.get(name));
    object.props = defaultsOf(specsOf(object));
  }
  if (type === 'INTEGRATION') object.guarded = session.isAccountAdmin;
  needAccountPrivilege(session, object);
  if (WITH_BODY.includes(type)) {
    if (session.state.standardEdition) refuse('that takes Enterprise Edition');
    readSignatureAndBody(cursor, object);
  }
  const given = [];
  while (cursor.next && !cursor.sees('WITH TAG')) given.push(setProperty(session, cursor, object, true));
  if (type === 'SECRET' && cursor.accept('WITH TAG (')) {
    setTags(session, cursor, object);
    cursor.expect(')');
  }
  checkOnce(given);
  checkRequired(specsOf(object), given);
  return given;
}

/** Refuses an ALTER that the grammar of this object lacks. `lenient` is IF EXISTS, and `sort` the words before INTEGRATION. */
export function checkAlterForm(cursor, object, { lenient, sort }) {
  const { type, variant } = object;
  checkSort(object, sort);
  const tagging = ['SET TAG', 'UNSET TAG'].find((form) => cursor.sees(form));
  if (tagging && WITHOUT_TAGS.some((each) => each === type || each === variant))
    refuse(`syntax error: ${label(object)} has no ${tagging}`);
  if (type === 'SECRET' && cursor.sees('UNSET')) refuse('the properties of a secret cannot be unset');
  if (type !== 'INTEGRATION') return;
  const isExternal = object.sort === 'EXTERNAL ACCESS';
  const setsAuthentication = variant === 'API_AUTHENTICATION' && !tagging && cursor.sees('SET');
  if (!sort && (isExternal || setsAuthentication)) refuse(`syntax error: expected ${object.sort} INTEGRATION`);
  const tagsLeniently = isExternal || (object.sort === 'STORAGE' && tagging === 'SET TAG');
  if (lenient && (setsAuthentication || (tagging && !tagsLeniently)))
    refuse('syntax error: this form has no IF EXISTS');
}

function changeLocations(session, cursor, { props }) {
  const locations = props.STORAGE_LOCATIONS ?? [];
  const named = () => {
    const name = cursor.take('string');
    return locations.find(({ NAME }) => NAME === name) ?? refuse(`the volume has no location ${name}`);
  };
  const form = cursor.oneOf(['ADD STORAGE_LOCATION =', 'REMOVE STORAGE_LOCATION', 'UPDATE STORAGE_LOCATION =']);
  if (form.startsWith('ADD')) return [...locations, readValue(session, cursor, 'STORAGE_LOCATION', LOCATION)];
  const location = named();
  if (form.startsWith('REMOVE'))
    return locations.length > 1 ? locations.filter((each) => each !== location) : refuse('a volume keeps one location');
  if (!location.CREDENTIALS) refuse('only an S3-compatible location can be updated');
  cursor.expect('CREDENTIALS =');
  const updated = { ...location, CREDENTIALS: readValue(session, cursor, 'CREDENTIALS', CREDENTIALS) };
  return locations.map((each) => (each === location ? updated : each));
}

/** Reads a SET, whose properties may have commas between them, or an UNSET. Gives the names of the properties. */
export function setOrUnset(session, cursor, object) {
  const given = [];
  if (cursor.oneOf(['SET', 'UNSET']) === 'UNSET')
    given.push(...cursor.separated(() => unsetProperty(session, cursor, object)));
  else {
    do given.push(setProperty(session, cursor, object, false));
    while (cursor.accept(',') || cursor.next);
  }
  checkOnce(given);
  return given;
}

/** Reads what follows the name in an ALTER that neither renames nor tags. */
export function readChange(session, cursor, object) {
  const { type, props } = object;
  const sets = cursor.sees('SET');
  if (WITH_BODY.includes(type) && cursor.accept('SET BODY')) {
    props.BODY = readBody(cursor);
    return [];
  }
  if (type === 'EXTERNAL VOLUME' && !sets && !cursor.sees('UNSET')) {
    props.STORAGE_LOCATIONS = changeLocations(session, cursor, object);
    return [];
  }
  const given = setOrUnset(session, cursor, object);
  if (type === 'NETWORK RULE' && sets && given.includes('COMMENT') && !given.includes('VALUE_LIST'))
    refuse('syntax error: COMMENT follows VALUE_LIST');
  if (type === 'NETWORK RULE' && !sets && given.length > 1)
    refuse('syntax error: a rule unsets one property at a time');
  return given;
}
