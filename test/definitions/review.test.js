// The other commands, on definitions.
import { describe, expect, test } from 'vitest';
import { codes, folder, PROGRAM, repository, sfenv, spawn, write } from '../support/cli.js';
import { onProject, project } from '../support/projects.js';

const SALES = `DEFINE TABLE D.S.ORDERS (ID INT, CARD TEXT);
DEFINE VIEW D.S.EVERYTHING AS SELECT * FROM ORDERS;
DEFINE VIEW D.S.IDS AS SELECT ID FROM ORDERS;
DEFINE VIEW D.S.TOP AS SELECT ID FROM D.S.EVERYTHING;
DEFINE TABLE D.S.APART (ID INT);
DEFINE ROLE ANALYST;
GRANT USAGE ON DATABASE D TO ROLE ANALYST;
GRANT USAGE ON SCHEMA D.S TO ROLE ANALYST;
GRANT SELECT ON VIEW D.S.TOP TO ROLE ANALYST;
`;

test('lineage has an arrow from each source to its reader', async () => {
  const { stdout } = await onProject(SALES, 'graph . --lineage --format dot');
  const labels = new Map([...stdout.matchAll(/(\w+) \[label="[^"]*?D\.S\.(\w+)/g)].map(([, id, name]) => [id, name]));
  const arrows = [...stdout.matchAll(/(\w+) -> (\w+)/g)].map(([, from, to]) => `${labels.get(from)} ${labels.get(to)}`);
  expect(arrows.toSorted(), stdout).toEqual(['EVERYTHING TOP', 'ORDERS EVERYTHING', 'ORDERS IDS']);
});

describe('reading through a view', () => {
  const readers = async (table) => {
    const { stdout } = await onProject(SALES, `access . --on ${table} --format json`);
    return JSON.parse(stdout).filter(({ user }) => user === 'ANALYST');
  };

  test('is a row of access to the table, and to no other', async () => {
    expect(await readers('D.S.ORDERS')).toContainEqual(
      expect.objectContaining({ privilege: 'SELECT', through: expect.stringContaining('D.S.TOP') }),
    );
    expect((await readers('D.S.APART')).filter(({ privilege }) => privilege === 'SELECT')).toEqual([]);
  });

  test('names a wide grant once, however many views it opens', async () => {
    const { stdout } = await onProject(
      `${SALES}GRANT SELECT ON ALL VIEWS IN SCHEMA D.S TO ROLE ANALYST;`,
      'access . --on D.S.ORDERS',
    );
    expect(stdout).toContain(' SELECT on all views ');
  });

  test('breaks an assertion that the table is never read', async () => {
    const assertions = {
      'a.yaml': 'assertions: {cards: {on: D.S.ORDERS, privilege: select, never: [role ANALYST]}}',
    };
    const { status, stderr } = await onProject(SALES, 'check . --assertions a.yaml', assertions);
    expect([status, stderr]).toEqual([3, expect.stringContaining('D.S.TOP')]);
  });
});

test('a role that a project gives to nobody is held elsewhere, so its gain is shown', async () => {
  const cwd = folder({
    ...project(SALES, 'old'),
    ...project(`${SALES}GRANT SELECT ON TABLE D.S.APART TO ROLE ANALYST;`, 'new'),
  });
  expect((await sfenv(cwd, 'new --diff old --format markdown')).stdout).toMatch(/ANALYST.*gains.*D\.S\.APART/s);
});

test('the Markdown lists a column change with what lies downstream', async () => {
  const cwd = folder({ ...project(SALES, 'old'), ...project(SALES.replace('CARD TEXT', 'CARD TEXT NOT NULL'), 'new') });
  const { stdout } = await sfenv(cwd, 'new --diff old --format markdown');
  expect(stdout).toContain('- `D.S.ORDERS.CARD may not be NULL`\n  - downstream: `D.S.EVERYTHING`, `D.S.TOP`\n');
});

describe('beside a rules file', () => {
  const FILES = {
    'rules.yaml': 'vars: {kind: DATE}\ndatabases: {"D_{{env}}": {schemas: {S: }}}\ndefinitions: [sql/**/*.sql]\n',
    'sql/a/t.sql': 'DEFINE TABLE D_{{env}}.S.T (A {{kind}});\n',
  };
  const ADDED = 'ALTER TABLE IF EXISTS D_DEV.S.T ADD COLUMN IF NOT EXISTS B INT;';
  const withColumn = { 'sql/a/t.sql': FILES['sql/a/t.sql'].replace(')', ', B INT)') };

  test("definitions have the rules' variables, and run as dbadm after their schema", async () => {
    const { stdout } = await sfenv(folder(FILES), 'rules.yaml --env PROD');
    expect(stdout).toMatch(/USE ROLE SYSADMIN;.*CREATE SCHEMA.*CREATE TABLE IF NOT EXISTS D_PROD\.S\.T \(\s+A DATE/s);
  });

  test('--from reads the old definitions from git', async () => {
    const { cwd } = repository(FILES);
    write(cwd, withColumn);
    expect((await sfenv(cwd, 'rules.yaml --from HEAD')).stdout).toContain(ADDED);
  });

  test('the difftool names the rules that a definition belongs to', async () => {
    const { cwd, git } = repository(FILES);
    spawn(cwd, process.execPath, [PROGRAM, 'git-setup']);
    write(cwd, withColumn);
    const { stdout, stderr } = git('difftool', '-yt', 'sfenv', 'sql/a/t.sql');
    expect(stdout + stderr).toContain('sfenv rules.yaml --from');
  });

  test('convert says that it leaves them out', async () => {
    expect(codes((await sfenv(folder(FILES), 'convert rules.yaml')).stderr)).toContain('left-alone');
  });
});

test('a run without definitions loads no Jinja', () => {
  const cwd = folder({
    ...project('DEFINE ROLE R{{suffix}};', 'p'),
    'r.yaml': 'roles: {R: }',
    'spy.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  });
  const loaded = (input) => spawn(cwd, process.execPath, ['-r', './spy.cjs', PROGRAM, input]).stderr;
  expect(loaded('p')).toMatch(/minijinja/);
  expect(loaded('r.yaml')).not.toMatch(/minijinja/);
});
