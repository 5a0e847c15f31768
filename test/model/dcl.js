import { NAMED_TYPES, PLURALS, SHAREABLE, TYPES } from './facts.js';
import { checkMember, checkReceiver, isForUsers } from './grantees.js';
import { grantInherited, needFeature, revokeInherited } from './inherited.js';
import { refuse } from './lexer.js';
import { readName } from './names.js';
import { databaseOf, descendants, find, fits, hierarchy, isRole, label } from './state.js';
import { cutLinks } from './tasks.js';

const ROLES = ['ROLE', 'DATABASE ROLE', 'APPLICATION ROLE'];
const GRANTEES = ['ROLE', 'DATABASE ROLE', 'SHARE', 'USER'];
const PLURAL_WORDS = Object.keys(PLURALS);
const ON_OWN_DATABASE = ['CREATE SCHEMA', 'MANAGE GRANTS', 'MODIFY', 'MONITOR', 'USAGE'];

function readGrantee(state, cursor, types) {
  return find(state, cursor.oneOf(types), cursor.path());
}

function readPrivileges(cursor) {
  return cursor.separated(() => {
    const words = [cursor.take('word')];
    while (!cursor.sees('ON') && !cursor.sees(',')) words.push(cursor.take('word'));
    return words.join(' ').replace(/^ALL$/, 'ALL PRIVILEGES');
  });
}

/** `objects` are those that exist now; for a future grant, none. */
function readTarget(state, cursor) {
  cursor.expect('ON');
  if (cursor.accept('ACCOUNT')) return { type: 'ACCOUNT', objects: [state.root], anchor: state.root, single: true };
  if (!cursor.sees('ALL') && !cursor.sees('FUTURE')) {
    const word = cursor.oneOf(NAMED_TYPES);
    const object = find(state, word, readName(cursor, word));
    return { type: object.type, word, objects: [object], anchor: object, single: true };
  }
  const future = cursor.oneOf(['ALL', 'FUTURE']) === 'FUTURE';
  const type = PLURALS[cursor.oneOf(PLURAL_WORDS)];
  if (TYPES[type][future ? 'noFuture' : 'noAll']) refuse(`there is no such bulk grant on ${type}`);
  cursor.expect('IN');
  const anchor = find(state, cursor.oneOf(type === 'SCHEMA' ? ['DATABASE'] : ['DATABASE', 'SCHEMA']), cursor.path());
  return { type, future, anchor, objects: future ? [] : descendants(anchor).filter((object) => object.type === type) };
}

const isContainer = (type) => type === 'DATABASE' || type === 'SCHEMA';

function expand(written, { type, anchor, single, future }, grantee) {
  const imported = type === 'DATABASE' && anchor.share;
  if (databaseOf(anchor)?.share && !imported) refuse('nothing can be granted inside an imported database');
  if (grantee.type === 'SHARE') {
    for (const name of written) if (!SHAREABLE[type]?.includes(name)) refuse(`a share cannot hold ${name} on ${type}`);
    return written;
  }
  const known = imported ? ['IMPORTED PRIVILEGES'] : TYPES[type].privileges;
  if (written.length > 1 && written.some((name) => /^(ALL PRIVILEGES|OWNERSHIP)$/.test(name)))
    refuse('syntax error: that privilege stands alone');
  if (grantee.type === 'DATABASE ROLE') {
    if (databaseOf(anchor) !== grantee.parent) refuse('a database role holds privileges only in its own database');
    if (type === 'DATABASE' && written.some((name) => !ON_OWN_DATABASE.includes(name)))
      refuse('a database role cannot hold that on its database');
  }
  const isUser = grantee.type === 'USER';
  if (isUser && future) refuse('a user takes no future grants');
  if (written[0] === 'ALL PRIVILEGES' && type !== 'TAG' && !imported) return isUser ? known.filter(isForUsers) : known;
  for (const name of written) {
    if (isUser && !isForUsers(name)) refuse(`a user cannot hold ${name}`);
    if (name === 'MANAGE GRANTS' && single && isContainer(type) && !imported && !isUser) continue;
    if (name !== 'OWNERSHIP' && (!known.includes(name) || (single && !fits(anchor, name))))
      refuse(`invalid privilege ${name} on ${type}`);
  }
  return written;
}

function needPowerToDelegate(session, { type }, privileges) {
  if (!isContainer(type) || !privileges.includes('MANAGE GRANTS')) return;
  needFeature(session.state);
  session.require(session.managesGrants, 'change who manages the grants in a container');
}

function needFuturePower(session, container, grantee) {
  session.require(
    session.managesGrants || (container.managed && session.owns(container)),
    `make future grants in ${label(container)}`,
  );
  if (grantee.type === 'DATABASE ROLE') session.need(grantee.parent, 'USAGE');
}

function add(grants, entry) {
  const same = grants.find(
    ({ privilege, grantee, type, grantor }) =>
      privilege === entry.privilege && grantee === entry.grantee && type === entry.type && grantor === entry.grantor,
  );
  if (same) same.option ||= entry.option;
  else grants.push(entry);
}

function checkReadWithWrite(grants, grantee, type) {
  const has = (name) =>
    grants.some((grant) => grant.privilege === name && grant.grantee === grantee && grant.type === type);
  if (has('WRITE') && !has('READ')) refuse('WRITE on a stage needs READ');
}

function checkBulkShare(share, { future, single, type, anchor }) {
  if (future) refuse('a share takes no future grants');
  if (single) return;
  if (anchor.type !== 'SCHEMA' || !/TABLE$|^VIEW$/.test(type)) refuse('a share has no such bulk grant');
  if (type === 'VIEW' && share.props.SECURE_OBJECTS_ONLY === 'TRUE') refuse('this share takes views one by one');
}

function checkShare(state, share, object, privileges) {
  if (privileges[0] === 'REFERENCE_USAGE') return;
  const shared = (each) => each.grants.some(({ grantee, privilege }) => grantee === share && privilege === 'USAGE');
  if (object.parent.parent && !shared(object.parent)) refuse(`the share needs ${label(object.parent)} first`);
  if ([...state.root.children.values()].some((other) => other !== databaseOf(object) && shared(other)))
    refuse('a share holds one database');
}

/** A new owner is the grantor of all the copied grants, and stops what runs by itself. */
function changeOwner(object, owner, single) {
  if (object.running && (object.type === 'PIPE' || single)) refuse(`${label(object)} must be paused first`);
  object.running = false;
  object.owner = owner;
  const copied = object.grants;
  object.grants = [];
  for (const grant of copied) add(object.grants, { ...grant, grantor: grant.grantor && owner });
}

function transfer(session, cursor, target, owner) {
  const copy = cursor.accept('COPY CURRENT GRANTS');
  cursor.end();
  if (target.type === 'SHARE') refuse('a share cannot change owner');
  if (target.word === 'MATERIALIZED VIEW') refuse('a materialized view changes owner as a VIEW');
  if (copy)
    session.require(
      session.managesGrants || session.active.has(owner),
      'copy grants to an owner outside its hierarchy',
    );
  const checkBelow = (schema) => {
    if (schema.managed && !hierarchy(session.state, schema.owner).has(owner))
      refuse('in a managed schema the owner must be below the schema owner');
  };
  if (target.future) {
    needFuturePower(session, target.anchor, owner);
    checkBelow(target.anchor);
    if (TYPES[target.type].noFutureOwner) refuse(`there is no future ownership of ${target.type}`);
    const rival = ({ privilege, type, grantee }) =>
      privilege === 'OWNERSHIP' && type === target.type && grantee !== owner;
    if (target.anchor.futures.some(rival)) refuse('there is a future owner already');
    add(target.anchor.futures, { type: target.type, privilege: 'OWNERSHIP', grantee: owner, option: false });
  }
  for (const object of target.objects) {
    session.needGrantPower(object);
    if (object.owner === owner) continue;
    checkBelow(object.parent);
    if (!copy && object.grants.length > 0) refuse('the object has grants');
    if (object.managed && object.futures.some(({ privilege }) => privilege === 'OWNERSHIP'))
      refuse('future ownership must be revoked first');
    changeOwner(object, owner, target.single);
  }
  // A graph has one owner, so it survives only a transfer of all its tasks at once.
  for (const schema of new Set(target.type === 'TASK' ? target.objects.map(({ parent }) => parent) : []))
    for (const task of schema.children.values()) cutLinks(task, (other) => other.owner !== task.owner);
}

function readMembership(session, cursor, preposition) {
  const role = readGrantee(session.state, cursor, ROLES);
  cursor.expect(preposition);
  const grantee = readGrantee(session.state, cursor, [
    'ROLE',
    'USER',
    ...(role.type === 'DATABASE ROLE' ? ['DATABASE ROLE', 'SHARE'] : []),
  ]);
  cursor.end();
  session.needGrantPower(role);
  if (grantee.type === 'DATABASE ROLE' && grantee.parent !== role.parent)
    refuse('database roles nest only within a database');
  if (role.name === 'PUBLIC' || (role.system && grantee.system)) refuse('the built-in hierarchy cannot be changed');
  return [role, grantee];
}

/** Gives the objects that an ON ALL reached, and otherwise nothing. */
export function grant(session, cursor) {
  const { state } = session;
  if (ROLES.some((type) => cursor.sees(type))) {
    const [role, grantee] = readMembership(session, cursor, 'TO');
    if (isRole(grantee) && hierarchy(state, role).has(grantee)) refuse('that would make a cycle');
    checkMember(role, grantee);
    add(role.grants, { privilege: 'USAGE', grantee, option: false, grantor: role.owner });
    if (session.active.has(grantee)) session.rolesChanged();
    return undefined;
  }
  if (cursor.accept('INHERITED')) return grantInherited(session, cursor, readPrivileges(cursor));
  const written = readPrivileges(cursor);
  const target = readTarget(state, cursor);
  cursor.expect('TO');
  const grantee = readGrantee(state, cursor, GRANTEES);
  const privileges = expand(written, target, grantee);
  checkReceiver(state, grantee, { type: target.type, privileges, form: target.future && 'future' });
  needPowerToDelegate(session, target, privileges);
  if (privileges[0] === 'OWNERSHIP') transfer(session, cursor, target, grantee);
  else {
    const option =
      privileges[0] !== 'IMPORTED PRIVILEGES' && grantee.type !== 'SHARE' && cursor.accept('WITH GRANT OPTION');
    cursor.end();
    if (grantee.type === 'SHARE') checkBulkShare(grantee, target);
    if (target.future) {
      needFuturePower(session, target.anchor, grantee);
      for (const privilege of privileges) add(target.anchor.futures, { type: target.type, privilege, grantee, option });
      checkReadWithWrite(target.anchor.futures, grantee, 'STAGE');
    }
    for (const object of target.objects) {
      const grantor = session.needGrantPower(object, privileges);
      if (grantee.type === 'SHARE') checkShare(state, grantee, object, privileges);
      for (const privilege of privileges)
        if (fits(object, privilege)) add(object.grants, { privilege, grantee, option, grantor });
      checkReadWithWrite(object.grants, grantee);
    }
  }
  return reached(target, privileges);
}

function reached({ single, future, objects }, privileges) {
  return single || future
    ? undefined
    : objects.filter((object) => privileges.some((privilege) => fits(object, privilege)));
}

export function revoke(session, cursor) {
  if (ROLES.some((type) => cursor.sees(type))) {
    const [role, grantee] = readMembership(session, cursor, 'FROM');
    role.grants = role.grants.filter((each) => each.grantee !== grantee);
    session.rolesChanged();
    return undefined;
  }
  if (cursor.accept('INHERITED')) return revokeInherited(session, cursor, readPrivileges(cursor));
  const optionOnly = cursor.accept('GRANT OPTION FOR');
  const written = readPrivileges(cursor);
  const target = readTarget(session.state, cursor);
  cursor.expect('FROM');
  const grantee = readGrantee(session.state, cursor, GRANTEES);
  cursor.end();
  // REVOKE says TABLES for interactive tables too, which have MONITOR.
  const forInteractive = target.type === 'TABLE' && !target.single && written.includes('MONITOR');
  const privileges = forInteractive
    ? written
    : [
        ...expand(written, target, grantee),
        ...(written[0] === 'ALL PRIVILEGES' && target.type === 'TABLE' ? ['MONITOR'] : []),
      ];
  needPowerToDelegate(session, target, privileges);
  if (privileges[0] === 'OWNERSHIP' && !target.future) refuse('ownership cannot be revoked');
  if (target.type === 'INTERACTIVE TABLE' && (target.word ?? target.type) !== 'TABLE')
    refuse('REVOKE says TABLE for those');
  const without = (grants, type, grantor) => {
    // Without MANAGE GRANTS, a role takes back only what it gave.
    const mayTake = (each) => session.managesGrantsOn(target.anchor) || !each.grantor || each.grantor === grantor;
    const hit = (each) =>
      each.grantee === grantee && each.type === type && privileges.includes(each.privilege) && mayTake(each);
    if (
      grants.some(
        (each) =>
          hit(each) &&
          each.option &&
          grants.some(
            (other) => other.grantor === grantee && other.grantor !== grantor && other.privilege === each.privilege,
          ),
      )
    )
      refuse('that privilege has been passed on, so this takes CASCADE');
    const left = optionOnly
      ? grants.map((each) => (hit(each) ? { ...each, option: false } : each))
      : grants.filter((each) => !hit(each));
    checkReadWithWrite(left, grantee, type);
    return left;
  };
  if (target.future) {
    needFuturePower(session, target.anchor, grantee);
    target.anchor.futures = without(target.anchor.futures, target.type);
    if (target.type === 'TABLE') target.anchor.futures = without(target.anchor.futures, 'INTERACTIVE TABLE');
  }
  for (const object of target.objects)
    object.grants = without(object.grants, undefined, session.needGrantPower(object, privileges));
  return reached(target, privileges);
}
