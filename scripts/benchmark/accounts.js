// Generated inputs. Scale 1 is 500 schemas in 20 databases, 200 roles with 20 schemas each, and 2,000 users.

const range = (length) => Array.from({ length }, (_, index) => index);
const SCHEMAS_PER_DATABASE = 25;

function shape(scale) {
  const [databases, roles, users] = [20 * scale, 200 * scale, 2000 * scale];
  const schemaOf = (role, index) => {
    const schema = (role * 7 + index * 23) % (databases * SCHEMAS_PER_DATABASE);
    return `DB${Math.floor(schema / SCHEMAS_PER_DATABASE)}.SCHEMA${schema % SCHEMAS_PER_DATABASE}`;
  };
  return {
    databases,
    roles,
    users,
    schemaOf,
    rolesOf: (user) => [`ROLE${user % roles}`, `ROLE${(user * 3 + 1) % roles}`],
  };
}

function withoutUsers(scale, changed) {
  const { databases, roles, schemaOf } = shape(scale);
  return [
    'config: {database: "{db}_{env}", fn_role: "{role}_{env}"}',
    'x-schema: &schema\n  managed: true\n  acc_roles:\n    R: {table: [select], view: [select]}\n    RW: {role: [R], table: [insert, update, delete]}',
    'databases:',
    ...range(databases).flatMap((database) => [
      `  DB${database}:\n    schemas:`,
      ...range(SCHEMAS_PER_DATABASE).map((schema) => `      SCHEMA${schema}:\n        <<: *schema`),
    ]),
    'roles:',
    ...range(roles).flatMap((role) => [
      `  ROLE${role}:\n    acc_roles:`,
      ...range(20).map(
        (index) => `      ${schemaOf(role, index)}: ${index % 4 === 3 || (changed && role + index === 0) ? 'RW' : 'R'}`,
      ),
    ]),
  ].join('\n');
}

/** With `changed`, one line differs: one role goes from R to RW on one schema. */
export function rules(scale, changed = false) {
  const { users, rolesOf } = shape(scale);
  const lines = range(users).map(
    (user) => `  USER${user}:\n    email: user${user}@example.com\n    roles: [${rolesOf(user).join(', ')}]`,
  );
  return `${withoutUsers(scale, changed)}\nusers:\n${lines.join('\n')}\n`;
}

/** The same account, with its users in a CSV file. */
export function grouped(scale, file) {
  const { users, rolesOf } = shape(scale);
  const template = 'templates: {person: {users: {"{{login}}": {email: "{{mail}}", roles: ["{{one}}", "{{two}}"]}}}}';
  return {
    rules: `${withoutUsers(scale)}\n${template}\ngroups: {staff: {template: person, members: {file: ${file}}}}\n`,
    members: `login,mail,one,two\n${range(users)
      .map((user) => `USER${user},user${user}@example.com,${rolesOf(user)}\n`)
      .join('')}`,
  };
}

/** An account of the same shape as a Permifrost spec. */
export function permifrost(scale) {
  const { databases, roles, users, schemaOf, rolesOf } = shape(scale);
  const role = (index) => {
    const schemas = range(20).map((each) => schemaOf(index, each));
    const read = (names) => `\n        read:${[...new Set(names)].map((name) => `\n        - ${name}`).join('')}`;
    return `- role${index}:\n    privileges:\n      databases:${read(schemas.map((name) => name.split('.')[0]))}\n      schemas:${read(schemas)}\n      tables:${read(schemas.map((name) => `${name}.*`))}`;
  };
  return [
    'databases:',
    ...range(databases).map((database) => `- db${database}:\n    shared: false`),
    'roles:',
    ...range(roles).map(role),
    'users:',
    ...range(users).map((user) => `- user${user}:\n    can_login: true\n    member_of: [${rolesOf(user).join(', ')}]`),
  ]
    .join('\n')
    .toLowerCase();
}

/** One spec of about 7,000 lines, as `count` commits leave it. */
export function* specVersions(count) {
  const scale = 0.4;
  const { roles, users, databases } = shape(scale);
  let text = permifrost(scale);
  for (const index of range(count)) {
    yield text;
    const user = new RegExp(`(- user${index % users}:\\n.*\\n +member_of: \\[)`);
    text = text.replace(user, `$1role${(index * 11 + 5) % roles}, `);
    const role = new RegExp(`(- role${index % roles}:\\n[^]*?schemas:\\n +read:)`);
    if (index % 10 === 0) text = text.replace(role, `$1\n        - db${index % databases}.added${index}`);
  }
}

/** The pieces of a JSON export with `rows` grants: ten roles that each read every table of one database. */
export function* snapshot(rows) {
  yield '[';
  for (const index of range(rows)) {
    const row = {
      created_on: '2026-01-05T09:00:00.000-08:00',
      privilege: 'SELECT',
      granted_on: 'TABLE',
      name: `DB.SCHEMA${Math.floor(index / 1000)}.TABLE${Math.floor(index / 10) % 100}`,
      granted_to: 'ROLE',
      grantee_name: `ROLE${index % 10}`,
      grant_option: 'false',
      granted_by: 'SYSADMIN',
    };
    yield `${index > 0 ? ',\n' : ''}${JSON.stringify(row)}`;
  }
  yield ']';
}

export const SNAPSHOT_RULES = `options: {admin_grants: false}
databases: {DB: {}}
roles:\n${range(10)
  .map((role) => `  ROLE${role}: {grants: {all tables in database DB: [select]}}\n`)
  .join('')}`;

/** A DCM project of `count` definitions, a hundred to a file. With `changed`, one table has another column. */
export function project(count, changed = false) {
  const columns = range(12).map((column) => `  COLUMN${column} VARCHAR({{width}})`);
  const pair = (index) => `DEFINE TABLE DB{{suffix}}.S.TABLE${index} (
${[...columns, ...(changed && index === 0 ? ['  ADDED DATE'] : [])].join(',\n')}
);
DEFINE VIEW DB{{suffix}}.S.VIEW${index} AS
SELECT COLUMN0, COUNT(*) AS AMOUNT FROM DB{{suffix}}.S.TABLE${index} WHERE COLUMN1 IS NOT NULL GROUP BY COLUMN0;
`;
  const files = range(count / 100).map((file) => [
    `sources/definitions/${file}.sql`,
    range(50)
      .map((index) => pair(file * 50 + index))
      .join(''),
  ]);
  const manifest = `manifest_version: 2
targets: {DEV: {project_owner: DEPLOYER}}
templating: {defaults: {suffix: _DEV, width: 100}}
`;
  return { 'manifest.yml': manifest, ...Object.fromEntries(files) };
}

/** As much account as `rules`, in half the text: a user has one role and nothing else, and RW has more privileges. */
export function terse(scale, changed = false) {
  const { databases, roles, users } = shape(scale);
  const schema = `&schema
        managed: true
        acc_roles:
          R: {table: [select], view: [select]}
          RW: {role: [R], table: [insert, update, delete, truncate], schema: [create table]}`;
  const access = (role, index) => {
    const number = (role * 20 + index) % (databases * SCHEMAS_PER_DATABASE);
    const writes = index >= 10 || (changed && role + index === 0);
    return `      DB${Math.floor(number / SCHEMAS_PER_DATABASE)}.SC${number % SCHEMAS_PER_DATABASE}: ${writes ? 'RW' : 'R'}`;
  };
  return [
    'config: {secadm: "RL_{env}_SEC", dbadm: "RL_{env}_DBA", database: "{db}_{env}", fn_role: "RL_{env}_{role}"}',
    'databases:',
    ...range(databases).flatMap((database) => [
      `  DB${database}:\n    schemas:`,
      ...range(SCHEMAS_PER_DATABASE).map(
        (each) => `      SC${each}: ${database + each > 0 ? '\n        <<: *schema' : schema}`,
      ),
    ]),
    'roles:',
    ...range(roles).flatMap((role) => [
      `  RL${role}:\n    acc_roles:`,
      ...range(20).map((index) => access(role, index)),
    ]),
    'users:',
    ...range(users).map((user) => `  US${user}:\n    roles: [RL${user % roles}]`),
  ].join('\n');
}
