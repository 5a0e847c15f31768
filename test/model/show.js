// SHOW statements, answered in the column layouts and spellings of Snowflake's documentation.
import { isRoutine } from './facts.js';
import { Cursor, refuse, split } from './lexer.js';
import { SIZES } from './properties.js';
import { ACCOUNT_LISTS, accountParameters, SCHEMA_LISTS } from './show-security.js';
import { descendants, find, isRole, pathOf } from './state.js';

const created_on = '2026-01-05T09:00:00.000-08:00';
const SHOWN_SIZES = 'X-Small Small Medium Large X-Large 2X-Large 3X-Large 4X-Large 5X-Large 6X-Large'.split(' ');

const quoted = (part) => (/^[A-Z_][A-Z0-9_$]*$/.test(part) ? part : `"${part.replaceAll('"', '""')}"`);
const qualified = (object) => pathOf(object).map(quoted).join('.');
const underscored = (type) => type.replaceAll(' ', '_');
const flag = (value) => String(value === 'TRUE');

function granteeName(state, grantee) {
  if (grantee.type === 'SHARE') return `ORG.ACCOUNT.${qualified(grantee)}`;
  if (grantee.type === 'USER') return `${state.newerNames ? 'USER$' : ''}${grantee.name}`;
  return grantee.parent.parent && !state.newerNames ? qualified(grantee) : grantee.name;
}

function grantor(object, { grantee, privilege, option, grantor: recorded }) {
  const builtIn = grantee.system && (object.system || object.type === 'ACCOUNT');
  if (builtIn || (grantee.parent === object && privilege === 'USAGE' && !option)) return '';
  return (recorded ?? object.owner)?.name ?? 'ACCOUNTADMIN';
}

/** A routine is shown with names for its arguments, and with what it returns. */
function shownName(object) {
  if (!isRoutine(object.type)) return qualified(object) || 'AB12345';
  const named = object.name.replace(/(?<=[( ])(?=[A-Z])/g, 'ARG ');
  return `${qualified(object.parent)}."${named}:NUMBER(38,0)"`;
}

const shownType = (type) =>
  underscored({ 'EXTERNAL VOLUME': 'VOLUME', 'DATA METRIC FUNCTION': 'FUNCTION' }[type] ?? type);

function asOwner({ owner: grantee, managed }) {
  return ['OWNERSHIP', ...(managed ? ['MANAGE GRANTS'] : [])].map((privilege) => ({
    privilege,
    grantee,
    option: true,
  }));
}

/** An inherited grant has a type, and `object` is then its container. */
function origin(object, { type }) {
  const [database = '', schema = ''] = type ? pathOf(object) : [];
  return {
    is_inherited: String(Boolean(type)),
    inherited_from: type ? object.type : '',
    inherited_from_database: database,
    inherited_from_schema: schema,
  };
}

const roleName = (role) => (role.parent.parent ? qualified(role) : role.name);

function grantsTo(state, grantee) {
  return [state.root, ...descendants(state.root)].flatMap((object) =>
    [...(object.owner === grantee ? asOwner(object) : []), ...object.grants, ...object.inherited]
      .filter((grant) => grant.grantee === grantee)
      .map((grant) => ({
        created_on,
        privilege: grant.privilege.replace('IMPORTED PRIVILEGES', 'USAGE'),
        granted_on: grant.type ? underscored(grant.type) : shownType(object.type),
        name: grant.type ? '' : shownName(object),
        ...(grantee.type === 'USER' && { role: isRole(object) ? roleName(object) : null }),
        granted_to: underscored(grantee.type),
        grantee_name: granteeName(state, grantee),
        grant_option: String(Boolean(grant.option)),
        granted_by: grant.type ? 'SECURITYADMIN' : grantor(object, grant),
        ...origin(object, grant),
      })),
  );
}

function grantsOf(state, role) {
  return role.grants.map((grant) => ({
    created_on,
    role: roleName(role),
    granted_to: underscored(grant.grantee.type),
    grantee_name: granteeName(state, grant.grantee),
    granted_by: grantor(role, grant),
  }));
}

function futureGrants(state, subject) {
  return descendants(state.root).flatMap((container) =>
    container.futures
      .filter((future) => future.grantee === subject || container === subject)
      .map(({ privilege, type, option, grantee }) => ({
        created_on,
        privilege,
        grant_on: underscored(type),
        name: `${qualified(container)}.<${underscored(type)}>`,
        grant_to: underscored(grantee.type),
        grantee_name: granteeName(state, grantee),
        grant_option: option,
      })),
  );
}

function container({ transient, managed, props, parent }) {
  const inherited = transient
    ? Math.min(1, parent.props.DATA_RETENTION_TIME_IN_DAYS ?? 1)
    : parent.props.DATA_RETENTION_TIME_IN_DAYS;
  return {
    options: [transient && 'TRANSIENT', managed && 'MANAGED ACCESS'].filter(Boolean).join(', '),
    retention_time: String(props.DATA_RETENTION_TIME_IN_DAYS ?? inherited ?? 1),
  };
}

const inSchema = ({ parent }) => ({ database_name: parent.parent.name, schema_name: parent.name });

/** By what follows SHOW: the types that it lists, and its own columns. */
const LISTS = {
  ...SCHEMA_LISTS,
  'DATABASE ROLES': [['DATABASE ROLE'], () => ({ granted_to_roles: 1, granted_to_database_roles: 0 })],
  DATABASES: [
    ['DATABASE', 'APPLICATION'],
    (object) => ({
      origin: object.share ?? '',
      kind: object.share ? 'IMPORTED DATABASE' : object.type.replace('DATABASE', 'STANDARD'),
      ...container(object),
    }),
  ],
  SCHEMAS: [['SCHEMA'], (object) => ({ database_name: object.parent.name, ...container(object) })],
  WAREHOUSES: [
    ['WAREHOUSE'],
    ({ props }) => ({
      type: props.WAREHOUSE_TYPE,
      size: SHOWN_SIZES[SIZES.indexOf(props.WAREHOUSE_SIZE)] ?? null,
      min_cluster_count: Number(props.MIN_CLUSTER_COUNT) || null,
      max_cluster_count: Number(props.MAX_CLUSTER_COUNT) || null,
      auto_suspend: Number(props.AUTO_SUSPEND) || null,
      auto_resume: flag(props.AUTO_RESUME),
      resource_monitor: props.RESOURCE_MONITOR?.name ?? 'null',
      scaling_policy: props.SCALING_POLICY ?? null,
      resource_constraint: props.RESOURCE_CONSTRAINT ?? null,
      generation: /^STANDARD_GEN_(\d)$/.exec(props.RESOURCE_CONSTRAINT)?.[1] ?? null,
    }),
  ],
  ROLES: [['ROLE'], ({ grants }) => ({ assigned_to_users: grants.filter(({ grantee }) => !isRole(grantee)).length })],
  USERS: [
    ['USER'],
    ({ name, props }) => ({
      login_name: (props.LOGIN_NAME ?? name).toUpperCase(),
      display_name: props.DISPLAY_NAME ?? name,
      first_name: props.FIRST_NAME ?? '',
      last_name: props.LAST_NAME ?? '',
      email: props.EMAIL ?? '',
      disabled: flag(props.DISABLED),
      default_warehouse: props.DEFAULT_WAREHOUSE ?? null,
      default_namespace: props.DEFAULT_NAMESPACE ?? null,
      default_role: props.DEFAULT_ROLE ?? null,
      default_secondary_roles: JSON.stringify(props.DEFAULT_SECONDARY_ROLES ? [props.DEFAULT_SECONDARY_ROLES] : []),
      has_password: String(props.PASSWORD !== undefined),
      type: props.TYPE === 'PERSON' ? null : props.TYPE,
    }),
  ],
  'COMPUTE POOLS': [
    ['COMPUTE POOL'],
    ({ props }) => ({
      min_nodes: Number(props.MIN_NODES),
      max_nodes: Number(props.MAX_NODES),
      instance_family: props.INSTANCE_FAMILY,
    }),
  ],
  'RESOURCE MONITORS': [
    ['RESOURCE MONITOR'],
    ({ props }) => ({ credit_quota: props.CREDIT_QUOTA === undefined ? null : Number(props.CREDIT_QUOTA).toFixed(2) }),
  ],
  SHARES: [['SHARE'], ({ accounts = [] }) => ({ kind: 'OUTBOUND', to: accounts.join(', ') })],
  'NETWORK POLICIES': [['NETWORK POLICY'], () => ({ entries_in_allowed_ip_list: 1 })],
  TAGS: [
    ['TAG'],
    (object) => ({ ...inSchema(object), allowed_values: object.allowed ? JSON.stringify(object.allowed) : null }),
  ],
  STAGES: [['STAGE'], (object) => ({ ...inSchema(object), url: object.props.URL ?? '', has_credentials: 'N' })],
  TABLES: [
    ['TABLE', 'ICEBERG TABLE', 'DYNAMIC TABLE', 'EVENT TABLE'],
    (object) => ({
      ...inSchema(object),
      kind: 'TABLE',
      is_iceberg: object.type === 'ICEBERG TABLE' ? 'Y' : 'N',
      is_event: object.type === 'EVENT TABLE' ? 'Y' : 'N',
      is_dynamic: object.type === 'DYNAMIC TABLE' ? 'Y' : 'N',
    }),
  ],
  VIEWS: [
    ['VIEW', 'MATERIALIZED VIEW'],
    (object) => ({ ...inSchema(object), is_materialized: String(object.type !== 'VIEW') }),
  ],
};

const MOST_ROWS = 10_000;
const PAGED = ['DATABASES', 'SCHEMAS', 'ROLES', 'DATABASE ROLES', 'USERS', 'TABLES', 'VIEWS'];

/** A list comes in the order of its qualified names, and fails past 10,000 rows unless it is paged. */
function page(objects, list, cursor) {
  const keyed = objects.map((object) => [pathOf(object).join('\0'), object]);
  const sorted = keyed.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, object]) => object);
  if (!PAGED.includes(list) || !cursor.accept('LIMIT'))
    return sorted.length > MOST_ROWS ? refuse('the result has more than 10,000 rows') : sorted;
  const limit = Number(cursor.take('number'));
  const from = cursor.accept('FROM') ? cursor.take('string') : undefined;
  const start = from === undefined ? 0 : sorted.findIndex(({ name }) => name.startsWith(from)) + 1;
  return sorted.slice(start, start + limit);
}

function answer(state, cursor) {
  const named = (...types) => find(state, cursor.oneOf(types), cursor.path());
  if (cursor.accept('SELECT')) {
    const text = cursor.take('string');
    cursor.expect('AS');
    return [{ [cursor.take('word')]: text }];
  }
  cursor.expect('SHOW');
  if (cursor.accept('GRANTS TO'))
    return grantsTo(state, named('ROLE', 'DATABASE ROLE', 'APPLICATION ROLE', 'APPLICATION', 'SHARE', 'USER'));
  if (cursor.accept('GRANTS OF')) return grantsOf(state, named('ROLE', 'DATABASE ROLE', 'APPLICATION ROLE'));
  if (cursor.accept('FUTURE GRANTS TO')) return futureGrants(state, named('ROLE', 'DATABASE ROLE'));
  if (cursor.accept('FUTURE GRANTS IN')) return futureGrants(state, named('SCHEMA'));
  if (cursor.accept('PARAMETERS IN ACCOUNT')) return accountParameters(state);
  const list = cursor.oneOf([...Object.keys(LISTS), ...Object.keys(ACCOUNT_LISTS)]);
  if (list in ACCOUNT_LISTS) {
    const [type, columns] = ACCOUNT_LISTS[list];
    const objects = [...state.root.children.values()].filter((object) => object.type === type);
    return page(objects, list, cursor).map((object) => ({
      name: object.name,
      comment: object.props.COMMENT || null,
      ...columns(object, created_on),
    }));
  }
  const [types, columns] = LISTS[list];
  const within = cursor.accept('IN') && !cursor.accept('ACCOUNT') ? named('DATABASE', 'SCHEMA') : state.root;
  const objects = descendants(within).filter(({ type }) => types.includes(type));
  return page(objects, list, cursor).map((object) => ({
    created_on,
    name: object.name,
    owner: object.owner?.name ?? '',
    owner_role_type: underscored(object.owner?.type ?? ''),
    comment: object.props.COMMENT ?? '',
    ...columns(object),
  }));
}

/** One array of rows for each statement. Like Snowflake, it refuses to show what does not exist. */
export function show(state, script) {
  return [...split(script)].map(({ tokens }) => {
    const cursor = new Cursor(tokens);
    const rows = answer(state, cursor);
    cursor.end();
    return rows;
  });
}
