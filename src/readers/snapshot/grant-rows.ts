import { on, type Target } from '../../model/grant.js';
import { lastPart, outermost, type Ref } from '../../model/ref.js';
import { ACCOUNT, splitName, unquoted } from '../../snowflake/names.js';
import { bulkTarget, OBJECT_TYPES } from '../../snowflake/privileges.js';
import { flagIn, type GrantTopic, needed, type Row, UnreadableRow } from './layouts.js';
import type { Names } from './names.js';
import type { GrantRow, Snapshot } from './snapshot.js';

const ON_ACCOUNT = on(ACCOUNT);

function isSet(row: Row, column: string): boolean {
  return /^(?!null$)./i.test(row.get(column) ?? '');
}

/** The role column does not say which kind of role it names, and an account role's name may hold a dot. */
function heldRole(text: string, snapshot: Snapshot, asked: Ref | undefined): Target {
  const account = snapshot.names.target('ROLE', text);
  if (asked?.parent && lastPart(asked) === unquoted(text)) return on(asked);
  if (splitName(text).length !== 2 || snapshot.listing(account.ref)) return account;
  return snapshot.names.target('DATABASE ROLE', text);
}

function futureTarget(row: Row, names: Names): Target {
  const type = names.type(needed(row, 'grant_on'));
  const path = splitName(needed(row, 'name')).slice(0, -1).map(unquoted);
  return bulkTarget('future', type, names.ref(path.length > 1 ? 'SCHEMA' : 'DATABASE', path));
}

/** Such a row has no name. Three other columns give its container. */
function inheritedTarget(row: Row, names: Names): Target {
  const level = row.get('inherited_from')?.toUpperCase() ?? '';
  const columns = { ACCOUNT: [], DATABASE: ['database'], SCHEMA: ['database', 'schema'] }[level];
  const path = columns?.map((column) => unquoted(row.get(`inherited_from_${column}`) ?? ''));
  if (!path || path.includes('')) throw new UnreadableRow('of an inherited grant that does not name its container');
  return bulkTarget(
    'inherited',
    names.type(needed(row, 'granted_on')),
    path.length > 0 ? names.ref(level, path) : ACCOUNT,
  );
}

function objectTarget(row: Row, names: Names): Target {
  const type = names.type(needed(row, 'granted_on'));
  if (type === 'ACCOUNT') return ON_ACCOUNT;
  const name = needed(row, 'name');
  // IMPORTED PRIVILEGES on Snowflake's own database reads back as USAGE on an application.
  if (type === 'APPLICATION' && name === 'SNOWFLAKE') return names.target('DATABASE', name);
  const catalog = row.get('table_catalog');
  const level = catalog ? OBJECT_TYPES.get(type)?.level : undefined;
  if (!catalog || level === 'account' || name.startsWith(`${catalog}.`)) return names.target(type, name);
  return names.target(type, name, level === 'database' ? [catalog] : [catalog, row.get('table_schema') ?? '']);
}

function granteeOf(row: Row, target: Target, names: Names): Ref {
  const type = names.type(row.get('granted_to') || row.get('grant_to') || (row.get('role') ? 'USER' : 'ROLE'));
  const name = needed(row, 'grantee_name');
  if (type === 'USER') return names.target(type, name.replace(/^USER\$/, '')).ref;
  if (type === 'SHARE') return names.ref(type, [unquoted(splitName(name).at(-1) ?? '')]);
  const { ref } = names.target(type, name);
  if (type !== 'DATABASE ROLE') return ref;
  // A database role holds nothing outside its database, so the target gives the part that is left out.
  const database = lastPart(outermost(target.ref));
  return ref.path.length === 2 && ref.path[0] === database ? ref : names.target(type, name, [database]).ref;
}

/** Undefined for a grant that a view keeps although it was revoked. `asked` is whom the statement was about. */
export function readGrantRow(topic: GrantTopic, row: Row, snapshot: Snapshot, asked?: Ref): GrantRow | undefined {
  if (isSet(row, 'deleted_on')) return undefined;
  const { names } = snapshot;
  const role = topic === 'holders' ? needed(row, 'role') : row.get('role');
  function targetOf(): Target {
    if (flagIn(row, 'is_inherited') || isSet(row, 'inherited_from')) return inheritedTarget(row, names);
    const isOfApplication = role && names.type(row.get('granted_on') ?? '') === 'APPLICATION ROLE';
    if (role)
      return isOfApplication
        ? names.target('APPLICATION ROLE', row.get('name') || role)
        : heldRole(role, snapshot, asked);
    return topic === 'future grants' ? futureTarget(row, names) : objectTarget(row, names);
  }
  const target = targetOf();
  const grantor = row.get('granted_by');
  return {
    privilege: role ? 'USAGE' : names.privilege(needed(row, 'privilege')),
    target,
    grantee: granteeOf(row, target, names),
    grantOption: flagIn(row, 'grant_option'),
    grantor: grantor ? names.target('ROLE', grantor).ref : undefined,
    fixed: grantor === '',
    expires: /^\d{4}-\d\d-\d\d/.exec(row.get('expires_on') ?? '')?.[0],
  };
}
