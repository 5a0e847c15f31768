// One small, valid input for each reader: the file under test, the files around it, and the command line.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { project } from './projects.js';

const SAMPLE = readFileSync(new URL('../../sample.yaml', import.meta.url), 'utf8');

const WIDE = `vars: {size: small, teams: [a, b]}
environments: {DEV: {}, PROD: {size: large}}
options: {drop: none, max_drops: 3}
resource_monitors:
  M: {credit_quota: 100, triggers: {80: notify}}
warehouses:
  W: {warehouse_size: "{{size}}", resource_monitor: M, env_overrides: {PROD: {auto_suspend: 9}}}
databases:
  D:
    comment: "Café {{#each teams}}{{upper this}}{{/each}}"
    database_roles: {B: {grants: {schemas in database D: [usage]}}}
    schemas:
      S:
        renamed_from: OLD
        tags: {D.S.T: low}
        tag_definitions: {T: {allowed_values: [low]}}
        stages: {G: {directory: true, file_format: json}}
imports: {I: {provider: O.A, share: X, roles: [A]}}
shares: {H: {accounts: [O.B], grants: {all tables in schema D.S: [select]}}}
network_policies: {N: {allowed_ip_list: [192.0.2.0/24]}}
roles:
  A: {grants: {"function D.S.F(NUMBER)": [usage with grant option]}, external_roles: [SNOWFLAKE.X]}
  B: {only_envs: [DEV], roles: [A]}
templates:
  t: {users: {"{{login}}": {roles: ["{{default team 'a'}}"], network_policy: N}}}
groups:
  g: {template: t, members: [{login: u}]}
sql:
  one: {as: dbadm, up: "SELECT {{literal size}}; SELECT 2", down: SELECT 3}
`;

const SPEC = `version: "1.0"
databases:
  - d: {shared: no}
warehouses:
  - w: {size: x-small}
roles:
  - a:
      warehouses: [w]
      member_of: {include: ["*"], exclude: [sysadmin]}
      owns: {schemas: [d.s]}
      privileges:
        databases: {read: [d]}
        schemas: {write: [d.*]}
        tables: {read: [d.s.*, d.s.t]}
  - b: {}
users:
  - u: {can_login: yes, member_of: [a], display_name: Café}
`;

const grouped = (members) => ({
  'rules.yaml': `templates: {t: {users: {"{{login}}": {display_name: "{{name}}"}}}}\ngroups: {g: {template: t, members: {${members}}}}`,
});

const TRAM = {
  'stack/models/p.yml':
    'users:\n  - name: {{login}}\n    parameters:\n      - {name: COMMENT, value: "\'{{upper login}}\'"}\n{{#roles}}\nroles: [{{.}}]\n{{/roles}}\n',
  'stack/groups/g.yml': 'model:\n  name: p\n  defaults: {roles: [r]}\nmembers:\n  - login: jo\n',
  'stack/objects/o.yml': `resourceMonitors:
  - {name: m, creditQuota: 5, triggers: [{threshold: 50, action: SUSPEND}]}
databases:
  - name: d
    schemas:
      - {name: s, transient: true, tagObjects: [{name: t, allowedValues: [a]}]}
privileges:
  - {privilege: select, objectType: VIEW, future: true, objectName: d, roleName: r}
roleGrants: [{name: r, roles: [SYSADMIN]}]
`,
};

const DRIFT = {
  'rules.yaml':
    'warehouses: {W: {comment: Café, auto_suspend: 5}}\nroles: {R: {grants: {tables in schema D.S: [select]}}}\nusers: {U: {default_role: R}}',
};
const GRANT = {
  created_on: '2026-01-01',
  privilege: 'INSERT',
  granted_on: 'TABLE',
  name: 'D.S.CAFÉ',
  granted_to: 'ROLE',
  grantee_name: 'R',
  grant_option: 'false',
  granted_by: 'SYSADMIN',
};
const RESULTS = JSON.stringify(
  [
    [{ name: 'W', size: 'X-Small', auto_suspend: 600, comment: 'Café', owner: 'SYSADMIN' }],
    [{ name: 'U', login_name: 'U', default_role: 'X', default_secondary_roles: '["ALL"]' }],
    [{ name: 'S', database_name: 'D', options: 'TRANSIENT' }],
    [GRANT, { ...GRANT, privilege: 'USAGE', granted_on: 'FUNCTION', name: 'D.S."F(A NUMBER):NUMBER"' }],
    [{ privilege: 'DELETE', grant_on: 'TABLE', name: 'D.S.<TABLE>', grant_to: 'ROLE', grantee_name: 'R' }],
    [{ role: 'R', granted_to: 'USER', grantee_name: 'U', expires_on: null }],
  ],
  null,
  1,
);

const DEFINITIONS = `DEFINE ROLE R COMMENT = 'Café';
DEFINE MASKING POLICY D.S.M AS (V TEXT) RETURNS TEXT -> CASE WHEN IS_ROLE_IN_SESSION('R') THEN V END;
DEFINE TAG D.S.G ALLOWED_VALUES 'a';
DEFINE SEQUENCE D.S.N START = 1;
CREATE OR REPLACE TABLE D.S.T (
  ID NUMBER(9, 0) DEFAULT D.S.N.NEXTVAL PRIMARY KEY,
  "a b" TEXT NOT NULL WITH MASKING POLICY D.S.M, -- renamed_from: A
  UP INT REFERENCES D.S.T (ID)
) CLUSTER BY (ID) CHANGE_TRACKING = TRUE;
DEFINE SECURE VIEW D.S.V (I COMMENT 'x') AS SELECT * EXCLUDE ("a b", UP) FROM T /* all */;
DEFINE STREAM D.S.C ON TABLE D.S.T APPEND_ONLY = TRUE;
DEFINE FUNCTION D.S.F(X INT) RETURNS INT AS $$ X + 1 $$;
DEFINE TASK D.S.K SCHEDULE = '5 MINUTES' STARTED AS BEGIN IF (TRUE) THEN SELECT 1; END IF; END;
DEFINE TASK D.S.L AFTER D.S.K AS CALL P();
GRANT SELECT ON ALL VIEWS IN SCHEMA D.S TO ROLE R;
ATTACH TAG D.S.G = 'a' TO TABLE D.S.T COLUMN ID;
ATTACH DATA METRIC FUNCTION SNOWFLAKE.CORE.NULL_COUNT TO TABLE D.S.T ON (ID) EXPECTATION E (VALUE = 0);
`;

const PROJECT = {
  ...project('{% for team in teams %}\n{{ make(team.name ~ suffix) }}\n{% endfor %}\n'),
  './sources/definitions/plain.sql': DEFINITIONS,
  './sources/macros/make.sql': `{% macro make(name) %}
DEFINE TABLE D.S.{{ name | upper }} ({% for a, b in columns.items() %}{{a}} {{b}}{{ ',' if not loop.last }}{% endfor %});
{% endmacro %}
`,
};
const PROJECT_INPUTS = Object.entries(PROJECT)
  .filter(([file]) => !file.endsWith('home.sql'))
  .map(([file, text]) => ({ name: `a project's ${file}`, file, text, others: PROJECT, args: '.' }));

export const INPUTS = [
  { name: 'YAML rules', file: 'rules.yaml', text: SAMPLE },
  { name: 'rules with every section', file: 'rules.yaml', text: WIDE },
  { name: 'JSON rules', file: 'rules.json', text: JSON.stringify(parse(WIDE), null, 1), args: 'rules.json' },
  {
    name: 'an included file',
    file: 'roles.yaml',
    text: 'A: &a {comment: Café}\nB:\n  <<: *a\n  roles: [A]\n',
    others: { 'rules.yaml': 'roles: !include "r*s.yaml"' },
  },
  { name: 'a Permifrost spec', file: 'rules.yaml', text: SPEC },
  {
    name: 'members as CSV',
    file: 'm.csv',
    text: 'login,name\njo,"Café, Jo"\nal,Al\n',
    others: grouped('file: m.csv, key: login'),
  },
  {
    name: 'members as JSON',
    file: 'm.json',
    text: '{"rows": [{"login": "jo", "who": {"name": "Café"}}]}',
    others: grouped('file: m.json, select: "$.rows[*]", map: {name: $.who.name}'),
  },
  {
    name: 'members as LDIF',
    file: 'm.ldif',
    text: 'version: 1\ndn: CN=Jo\nlogin: jo\nname:: Sm8=\nmemberOf: CN=A,\n DC=b\n\ndn: CN=A,DC=b\nmember: CN=Jo\n',
    others: grouped('file: m.ldif, where: {memberOf: "CN=A,DC=b"}'),
  },
  ...Object.entries(TRAM).map(([file, text]) => ({ name: `Tram's ${file}`, file, text, others: TRAM, args: 'stack' })),
  ...PROJECT_INPUTS,
  { name: 'a snapshot as JSON', file: 's', text: RESULTS, others: DRIFT, args: 'rules.yaml --prune --snapshot s' },
  {
    name: 'a snapshot as CSV',
    file: 's',
    text: `${Object.keys(GRANT)}\n${Object.values(GRANT)}\n`,
    others: DRIFT,
    args: 'rules.yaml --snapshot s',
  },
  { name: 'a snapshot to import', file: 's', text: RESULTS, args: 'import s' },
].map((input) => ({ args: 'rules.yaml', others: {}, ...input }));
