import { expect, test } from 'vitest';
import { ModelAccount } from '../model/account.js';
import { codes, folder, repository, sfenv, statements, write } from '../support/cli.js';

const MODEL = `# Not YAML until it is rendered.
users:
  - name: {{login}}
    alterable_only: "{{alterable_only}}"
    parameters:
      - name: DISPLAY_NAME
        value: "'{{capitalize full}}'"
      {{#password}}
      - name: PASSWORD
        value: "'{{password}}'"
      {{/password}}
{{#names}}
roles:
  - name: {{prefix}}{{#identifier}}{{full}}{{/identifier}}
roleGrants:
  - name: {{prefix}}{{identifier full}}
    users:
      - {{login}}
  {{#shared}}
  - name: {{.}}
    users: [{{login}}]
  {{/shared}}
{{/names}}
{{^names}}
roles: [never]
{{/names}}
`;

const OBJECTS = `
roles: [reader]
resourceMonitors:
  - {name: m, creditQuota: 5, frequency: WEEKLY, startTimestamp: "'IMMEDIATELY'", endTimestamp: "", triggers: [{threshold: 50, action: SUSPEND}]}
warehouses:
  - name: w
    parameters: [{name: WAREHOUSE_SIZE, value: MEDIUM}, {name: RESOURCE_MONITOR, value: m}, {name: comment, value: "'Main'"}]
databases:
  - name: d
    tags: {d.s.pii: true}
    schemas:
      - name: s
        transient: true
        tagObjects: [{name: PII, allowedValues: [true, false]}]
        stages: [{name: g, parameters: [{name: FILE_FORMAT, value: PARQUET}]}]
privileges:
  - {privilege: "READ, WRITE", objectType: STAGE, objectName: d.s.g, roleName: reader, grantOption: true}
  - {privilege: select, objectType: Future Tables in Schema, objectName: d.s, roleName: reader}
  - {privilege: select, objectType: VIEW, future: true, objectName: d, roleName: reader}
  - {privilege: ownership, objectType: WAREHOUSE, objectName: w, roleName: reader, grantOption: true, currentGrants: COPY}
roleGrants: [{name: reader, roles: [SYSADMIN]}]
`;

const group = (...members) =>
  `model: {name: people/person, defaults: {names: {prefix: FR_}, shared: [reader]}}\nmembers: [${members}]`;
const JO = `{login: jo, full: "jo o'neil"}`;
const stack = (people, more = {}, root = 's') =>
  Object.fromEntries(
    Object.entries({
      'models/people/person.yml': MODEL,
      'groups/a/people.yml': people,
      'objects/o.yml': OBJECTS,
      ...more,
    }).map(([path, text]) => [`${root}/${path}`, text]),
  );
const body = ({ stdout }) => statements(stdout).filter((line) => !line.startsWith('USE ROLE'));
const delta = (before, after, args = '') =>
  sfenv(folder({ ...stack(before, {}, 'old'), ...stack(after) }), `s --diff old ${args}`);

test('a stack gives every kind of resource, and deploys', async () => {
  const cwd = folder(stack(group(JO)));
  const result = await sfenv(cwd, 's --strict');
  expect(body(result)).toEqual([
    'CREATE DATABASE IF NOT EXISTS D;',
    'CREATE TRANSIENT SCHEMA IF NOT EXISTS D.S;',
    "CREATE TAG IF NOT EXISTS D.S.PII ALLOWED_VALUES 'true', 'false';",
    'CREATE STAGE IF NOT EXISTS D.S.G FILE_FORMAT = (TYPE = PARQUET);',
    "CREATE WAREHOUSE IF NOT EXISTS W WAREHOUSE_SIZE = MEDIUM COMMENT = 'Main';",
    "ALTER DATABASE D SET TAG D.S.PII = 'true';",
    'CREATE ROLE IF NOT EXISTS FR_JO_ONEIL;',
    'CREATE ROLE IF NOT EXISTS READER;',
    "CREATE USER IF NOT EXISTS JO DISPLAY_NAME = 'Jo O''neil';",
    'CREATE RESOURCE MONITOR IF NOT EXISTS M WITH CREDIT_QUOTA = 5 FREQUENCY = WEEKLY START_TIMESTAMP = IMMEDIATELY TRIGGERS ON 50 PERCENT DO SUSPEND;',
    'ALTER WAREHOUSE IF EXISTS W SET RESOURCE_MONITOR = M;',
    'GRANT ROLE READER TO ROLE SYSADMIN;',
    'GRANT ROLE FR_JO_ONEIL TO USER JO;',
    'GRANT ROLE READER TO USER JO;',
    'GRANT SELECT ON FUTURE VIEWS IN DATABASE D TO ROLE READER;',
    'GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO ROLE READER;',
    'GRANT READ, WRITE ON STAGE D.S.G TO ROLE READER WITH GRANT OPTION;',
    'GRANT OWNERSHIP ON WAREHOUSE W TO ROLE READER COPY CURRENT GRANTS;',
  ]);
  const account = new ModelAccount().run((await sfenv(cwd, 's --admin-roles')).stdout).run(result.stdout);
  expect(account.access()).toContain('USER JO|WRITE|STAGE D.S.G');
  write(cwd, { 'rules.yaml': (await sfenv(cwd, 'convert s')).stdout });
  expect((await sfenv(cwd, 'rules.yaml --strict')).stdout).toBe(result.stdout);
});

test('owner roles come from application.properties', async () => {
  const properties = 'tram.owners.users=PEOPLE\ntram.owners.roles = USERADMIN\ntram.owners.objects=\n';
  const { stdout } = await sfenv(folder(stack(group(JO), { 'application.properties': properties })), 's');
  expect(stdout.match(/(?<=^USE ROLE )\w+/gm)).toEqual([
    'SYSADMIN',
    'USERADMIN',
    'PEOPLE',
    'ACCOUNTADMIN',
    'SECURITYADMIN',
  ]);
});

test('a deprovisioned member is disabled and loses what was only theirs', async () => {
  expect(body(await delta(group(JO), group(JO.replace('}', ', deprovision: true}'))))).toEqual([
    'REVOKE ROLE READER FROM USER JO;',
    'ALTER USER IF EXISTS JO SET DISABLED = TRUE;',
    '-- DROP USER IF EXISTS JO;',
    'DROP ROLE IF EXISTS FR_JO_ONEIL;',
  ]);
});

test('alterable_only users are altered, and never created or dropped', async () => {
  const scim = group('{login: jo, full: jo, password: x, alterable_only: true}');
  expect(body(await delta(group(), scim)).filter((line) => / USER IF/.test(line))).toEqual([
    "ALTER USER IF EXISTS JO SET DISPLAY_NAME = 'Jo';",
  ]);
  expect((await delta(scim, group(), '--drop all')).stdout).not.toContain('USER IF');
});

test('a changed password is pointed out, and not applied', async () => {
  const result = await delta(
    group('{login: jo, full: jo, password: one}'),
    group('{login: jo, full: jo, password: two}'),
  );
  expect([result.stdout, codes(result.stderr)]).toEqual(['', ['plain-password', 'create-only']]);
});

test("a member's value cannot change the model's structure or leave its SQL quotes", async () => {
  const evil = String.raw`{login: "x]\nroleGrants: [{name: ACCOUNTADMIN}]", full: a}`;
  const refused = await sfenv(folder(stack(group(evil))), 's');
  expect(refused).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/person.yml:3:11: error\[bad-name\].*for member/),
  });
  const quoted = await sfenv(folder(stack(group(String.raw`{login: "a, b #c", full: "x' DISABLED = '\"\\"}`))), 's');
  expect(body(quoted)).toContain(
    String.raw`CREATE USER IF NOT EXISTS "A, B #C" DISPLAY_NAME = 'X'' DISABLED = ''"\\';`,
  );
});

test('a directory group takes its members from an LDIF export, and without one is an error', async () => {
  const people = 'model: people/person\ndefaults: {names: {prefix: FR_}}\ngroupDN: "CN=Data,DC=example,DC=com"';
  const missing = await sfenv(folder(stack(people)), 's');
  expect(missing).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('save it in the stack folder as a .ldif file'),
  });
  const ldif = (name) => `dn: CN=Al,DC=example,DC=com\nlogin: al\nfull: al\nmemberOf: CN=${name},DC=example,DC=com\n`;
  expect(codes((await sfenv(folder(stack(people, { 'ad.ldif': ldif('Other') })), 's')).stderr)).toEqual([
    'missing-directory',
  ]);
  expect(body(await sfenv(folder(stack(people, { 'ad.ldif': ldif('Data') })), 's'))).toContain(
    'GRANT ROLE FR_AL TO USER AL;',
  );
});

test('a stack is read from a revision, and one of its files alone is refused', async () => {
  const { cwd } = repository(stack(group(JO)));
  write(cwd, stack(group(JO, '{login: al, full: al}')));
  expect(body(await sfenv(cwd, 's --from HEAD --user al --ignore-memberships'))[0]).toBe(
    "CREATE USER IF NOT EXISTS AL DISPLAY_NAME = 'Al';",
  );
  expect((await sfenv(cwd, 's/groups/a/people.yml')).stderr).toContain('sfenv STACK --from HEAD');
});

test('deprovisioning an alterable_only user says that it stays enabled', async () => {
  const member = '{login: jo, full: jo, alterable_only: true}';
  const { stderr } = await delta(group(member), group(member.replace('}', ', deprovision: true}')));
  expect(stderr).toContain('warning[not-applied]: user JO is alterable_only, so deprovisioning does not disable it');
});

test.each([
  [{ 'models/people/person.yml': '' }, 'empty-input'],
  [{ 'models/people/person.yml': '---\n# To do\n' }, 'empty-input'],
  [{ 'groups/a/people.yml': '' }, 'empty-input'],
  [{ 'objects/more.yml': '\n' }, 'empty-input'],
  [{ 'groups/a/people.yml': 'model: people/person\nmembers:' }, 'empty-group'],
  [{ 'groups/a/people.yml': 'model: people/person' }, 'empty-group'],
])('%j gets the warning %s, though not as the old side', async (files, code) => {
  const cwd = folder({ ...stack(group(JO), {}, 'whole'), ...stack(group(JO), files) });
  const { status, stderr } = await sfenv(cwd, 's --strict');
  expect([status, codes(stderr)]).toEqual([1, [code]]);
  expect((await sfenv(cwd, 'whole --diff s --strict')).status).toBe(0);
});

test('"members: []" says that there are none', async () => {
  expect((await sfenv(folder(stack(group())), 's --strict')).status).toBe(0);
});
