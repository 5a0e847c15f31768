// Masking policies, row access policies and tags on a table, view or dynamic table.
import { baseType } from './bodies.js';
import { acceptAny } from './expressions.js';
import { refuse } from './lexer.js';
import { columnsOf, columnWith, findColumn, idsOf, readNames } from './relations.js';
import { setTags, unsetTags } from './settings.js';
import { find, label } from './state.js';

/** The privilege on the account is enough. Without it, the object's owner needs APPLY on the policy. */
function needToApply(session, object, type, policy) {
  if (session.holds(session.state.root, `APPLY ${type}`)) return;
  session.needOwnership(object);
  if (!policy) return;
  session.need(policy, 'APPLY');
  session.needContainers(policy);
}

/** `types` are those of the arguments of `taker`, if they are known. */
export function checkArguments(object, ids, taker, types) {
  const isWrong = (id, index) => baseType(columnWith(object, id).type ?? types[index]) !== types[index];
  if (types && (types.length !== ids.length || ids.some(isWrong)))
    refuse(`those columns do not match the arguments of ${label(taker)}`);
}

const argumentsOf = ({ props }) =>
  props.ARGUMENTS?.replace(/\(.*?\)/g, '')
    .split(', ')
    .map((each) => each.split(' ').at(-1));

function checkApart(object) {
  const masked = columnsOf(object).flatMap((each) =>
    each.maskingPolicy ? [each.id, ...(each.maskingUsing ?? [])] : [],
  );
  if (object.rowAccessColumns?.some((id) => masked.includes(id)))
    refuse('a column cannot be an argument of both a masking and a row access policy');
}

function readMask(session, cursor, object, name) {
  const { state } = session;
  const policy = find(state, 'MASKING POLICY', cursor.path());
  const using = cursor.accept('USING') ? readNames(cursor) : undefined;
  needToApply(session, object, 'MASKING POLICY', policy);
  if (using && using[0] !== name) refuse('USING starts with the masked column');
  return (forced) => {
    const column = findColumn(state, object, name);
    if (column.maskingPolicy && !forced) refuse(`${label(column.maskingPolicy)} is already attached`);
    const ids = idsOf(state, object, using ?? [name]);
    checkArguments(object, ids, policy, argumentsOf(policy)?.slice(0, using ? undefined : 1));
    Object.assign(column, { maskingPolicy: policy, maskingUsing: ids.length > 1 ? ids : undefined });
    checkApart(object);
  };
}

function readRowAccess(session, cursor, object) {
  const policy = find(session.state, 'ROW ACCESS POLICY', cursor.path());
  cursor.expect('ON');
  const names = readNames(cursor);
  needToApply(session, object, 'ROW ACCESS POLICY', policy);
  return () => {
    if (object.rowAccessPolicy) refuse(`${label(object.rowAccessPolicy)} is already attached`);
    const ids = idsOf(session.state, object, names);
    checkArguments(object, ids, policy, argumentsOf(policy));
    Object.assign(object, { rowAccessPolicy: policy, rowAccessColumns: ids });
    checkApart(object);
  };
}

/** Reads a policy or tags in a definition, of the column `name` or else of the object. Gives the step that attaches them. */
export function readInlineProtection(session, cursor, object, name) {
  const accept = (phrase) => acceptAny(cursor, [`WITH ${phrase}`, phrase]);
  if (name && accept('MASKING POLICY')) return readMask(session, cursor, object, name);
  if (!name && accept('ROW ACCESS POLICY')) return readRowAccess(session, cursor, object);
  if (!accept('TAG (')) return undefined;
  const tags = new Map();
  setTags(session, cursor, { tags });
  cursor.expect(')');
  return () => Object.assign(name ? findColumn(session.state, object, name) : object, { tags });
}

/** Reads one change to a column's policy or tags, if one comes next, and says whether it did. */
export function protectColumn(session, cursor, object, column) {
  if (cursor.accept('SET TAG')) setTags(session, cursor, column);
  else if (cursor.accept('UNSET TAG')) unsetTags(session, cursor, column);
  else if (cursor.accept('SET MASKING POLICY')) readMask(session, cursor, object, column.name)(cursor.accept('FORCE'));
  else if (cursor.accept('UNSET MASKING POLICY')) {
    needToApply(session, object, 'MASKING POLICY', column.maskingPolicy);
    Object.assign(column, { maskingPolicy: undefined, maskingUsing: undefined });
  } else return false;
  return true;
}

/** Runs the rest of an ALTER if it is about the row access policy, and says whether it did. */
export function alterRowAccess(session, cursor, object) {
  const drops = acceptAny(cursor, ['DROP ROW ACCESS POLICY', 'DROP ALL ROW ACCESS POLICIES']);
  if (drops) {
    const named = drops.includes('ALL')
      ? object.rowAccessPolicy
      : find(session.state, 'ROW ACCESS POLICY', cursor.path());
    if (named !== object.rowAccessPolicy) refuse(`${label(named)} is not attached`);
    needToApply(session, object, 'ROW ACCESS POLICY', named);
    Object.assign(object, { rowAccessPolicy: undefined, rowAccessColumns: undefined });
  }
  const adds = cursor.accept(`${drops ? ', ' : ''}ADD ROW ACCESS POLICY`);
  if (adds) readRowAccess(session, cursor, object)();
  return Boolean(drops) || adds;
}
