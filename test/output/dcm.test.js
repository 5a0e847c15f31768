import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { renderDcm } from '../../src/output/dcm.ts';
import { folder, sfenv, statements } from '../support/cli.js';
import { prepared } from '../support/deploy.js';
import { expectSame } from '../support/invariants.js';
import { forAllPairs } from '../support/property.js';

const RULES = `
environments: [DEV, PROD]
config: {database: "{db}_{env}"}
databases:
  D: {comment: "a {% b", tags: {G.T.X: v}, schemas: {S: {managed: true, acc_roles: {O: {table: [ownership]}}}}}
resource_monitors: {M: {credit_quota: 1, only_envs: [PROD]}}
roles: {R: }
users: {U: {roles: [R], password: !secret PW}}`;

test('a project has a target per environment, definitions, and a companion for the rest', async () => {
  const cwd = folder({ 'r.yaml': RULES });
  expect((await sfenv(cwd, 'convert r.yaml --to-dcm p', { env: { PW: 'hunter2' } })).status).toBe(0);
  const read = (path) => readFileSync(join(cwd, 'p', path), 'utf8');
  expect(parse(read('manifest.yml'))).toMatchObject({
    manifest_version: 2,
    type: 'DCM_PROJECT',
    targets: { DEV: { project_owner: 'SYSADMIN' }, PROD: { templating_config: 'PROD' } },
    templating: { configurations: { PROD: { env: 'PROD' } } },
  });
  const lines = statements(read('sources/definitions/prod.sql'));
  expect([lines[0], lines.at(-1)]).toEqual(["{% if env == 'PROD' %}", '{% endif %}']);
  expect(lines.slice(1, -1).filter((line) => !/^(DEFINE|GRANT|ATTACH) /.test(line))).toEqual([]);
  expect(lines).toContain("DEFINE DATABASE D_PROD COMMENT = 'a \\x7b% b';");
  expect(lines).toContain("ATTACH TAG G.T.X = 'v' TO DATABASE D_PROD;");
  expect(lines).toContain('GRANT OWNERSHIP ON ALL TABLES IN SCHEMA D_PROD.S TO DATABASE ROLE D_PROD.S_O;');
  expect(statements(read('companion/prod.sql'))).toEqual([
    'USE ROLE USERADMIN;',
    "CREATE USER IF NOT EXISTS U PASSWORD = '<% PW %>';",
    'USE ROLE ACCOUNTADMIN;',
    'CREATE RESOURCE MONITOR IF NOT EXISTS M WITH CREDIT_QUOTA = 1;',
    'USE ROLE SECURITYADMIN;',
    'GRANT ROLE R TO USER U;',
  ]);
});

test('an edited project is never overwritten', async () => {
  const cwd = folder({ 'r.yaml': RULES, 'p/manifest.yml': 'mine' });
  expect((await sfenv(cwd, 'convert r.yaml --to-dcm p')).status).toBe(1);
  expect(readFileSync(join(cwd, 'p/manifest.yml'), 'utf8')).toBe('mine');
});

/** DCM orders statements itself, so this does too, and writes them as the SQL that they stand for. */
function asSql(definitions) {
  const rank = (line) =>
    [
      'DEFINE',
      'ATTACH',
      'GRANT ROLE',
      'GRANT DATABASE ROLE',
      'GRANT USAGE ON DATABASE',
      'GRANT USAGE ON SCHEMA',
      'GRANT',
    ].findIndex((start) => line.startsWith(start));
  const isSharedRole = (line) => /^GRANT DATABASE ROLE .* TO SHARE /.test(line);
  const lines = statements(definitions).sort((a, b) => isSharedRole(a) - isSharedRole(b) || rank(a) - rank(b));
  return lines
    .map((line) => line.replace(/^DEFINE/, 'CREATE').replace(/^ATTACH TAG (.*') TO (.*);$/, 'ALTER $2 SET TAG $1;'))
    .filter((line) => !line.startsWith('GRANT OWNERSHIP'))
    .join('\n');
}

test('the project and its companion together deploy what the script does, owners aside', () =>
  forAllPairs(
    ({ a, b, deploy }) => {
      const files = renderDcm([a.account]);
      const companion = files
        .get('companion/dev.sql')
        .replace(/^USE ROLE .*/gm, '')
        .replace(/<% (\w+) %>/g, 'value of $1');
      const account = prepared(a.account, b.account);
      // The project's owner must be able to do all that the project does.
      account.run(
        'USE ROLE ACCOUNTADMIN; CREATE ROLE HELPER; GRANT ROLE OUTSIDER TO ROLE HELPER; GRANT ROLE HELPER TO ROLE ACCOUNTADMIN;',
      );
      account.run(
        `USE ROLE ${a.account.admins.acctadm.name}; ${asSql(files.get('sources/definitions/dev.sql'))} ${companion}`,
      );
      // DCM's ON ALL would reach a stage by itself, and its ownership is not modelled.
      const comparable = (model) =>
        model
          .describe()
          .filter((line) => !/ is owned by | gives OWNERSHIP |^STAGE .* gives |^ACCOUNT |ROLE HELPER/.test(line));
      expectSame(comparable(account), comparable(deploy(a)));
    },
    // A project cannot grant on what an sql entry makes, since the companion runs after it.
    { without: ['sql'], share: 0.5 },
  ));
