import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { permifrost } from '../scripts/benchmark/accounts.js';
import { COMMANDS, MAIN } from '../src/cli/command-table.ts';
import { CODES } from '../src/model/codes.ts';
import { HAZARD_NAMES } from '../src/model/hazard.ts';
import { LIMITS } from '../src/model/limits.ts';
import { ModelAccount } from './model/account.js';
import { folder, ROOT, repository, sfenv, spawn } from './support/cli.js';
import { project } from './support/projects.js';
import { exportSnapshot } from './support/snapshots.js';
import { readerEnvironment } from './support/walkthrough.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'RULES.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(/^```(.*)\n([\s\S]*?)^```/gm)]
    .filter(([, fence]) => fence === language)
    .map(([, , text]) => text);
const inAllPages = (language) =>
  PAGES.flatMap((page) => blocks(page, language).map((text) => [page, text.split('\n')[0], text]));
const SAMPLE = read('sample.yaml');

test.each(inAllPages('yaml'))('%s: the rules that start "%s" compile without a warning', async (_, __, stdin) => {
  const { status, stdout, stderr } = await sfenv(folder(), '--strict', { stdin, env: { LOADER_PW: 'x' } });
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('USE ROLE');
});

const MEMBER_FILES = {
  'requests.json': JSON.stringify({
    issues: [
      { fields: { reporter: { emailAddress: 'jo' }, customfield_10054: { value: 'a' }, status: { name: 'Approved' } } },
    ],
  }),
  'requested-items.json': JSON.stringify({
    result: [{ requested_for: { display_value: 'jo' }, u_snowflake_team: 'a', approval: 'approved' }],
  }),
  'people.ldif':
    'dn: CN=Jo\nsAMAccountName: jo\nmail: jo@example.com\nmemberOf: CN=Snowflake Analysts,OU=Groups,DC=example,DC=com\n',
};

test.each(blocks('docs/members.md', 'yaml fragment'))('a members example finds its person: %#', async (members) => {
  const rules = `templates: {t: {users: {"{{login}}": {}}}}\ngroups:\n  g:\n    template: t\n${members.replace(/^/gm, '    ')}`;
  expect((await sfenv(folder({ ...MEMBER_FILES, 'r.yaml': rules }), 'r.yaml --strict')).stdout).toContain(
    'CREATE USER IF NOT EXISTS JO;',
  );
});

test('the includes example reads its files', async () => {
  const cwd = folder({
    'r.yaml': blocks('RULES.md', 'yaml fragment')[0],
    'teams/a.yaml': 'roles: {A: }',
    'users.yaml': 'JO: {roles: [A]}',
  });
  expect((await sfenv(cwd, 'r.yaml --strict')).stdout).toContain('GRANT ROLE A TO USER JO;');
});

test("the README's edit gives the README's SQL", async () => {
  const [diff] = blocks('README.md', 'diff');
  const [before, after] = [/^\+.*\n/m, /^-.*\n/m].map((other) => diff.replace(other, '').replace(/^./gm, ''));
  const cwd = folder({ old: SAMPLE, new: SAMPLE.replace(before, after) });
  expect((await sfenv(cwd, 'new --diff old')).stdout).toBe(blocks('README.md', 'sql')[0]);
});

test("the definitions page's edit gives its SQL, and its attachments are read", async () => {
  const [diff] = blocks('docs/definitions.md', 'diff');
  const [before, after] = [/^\+.*\n/m, /^-.*\n/m].map((other) => diff.replace(other, '').replace(/^./gm, ''));
  const [rename, attachments] = blocks('docs/definitions.md', 'sql');
  const cwd = folder({ ...project(before, 'old'), ...project(after, 'new'), ...project(attachments, 'attached') });
  expect((await sfenv(cwd, 'new --diff old')).stdout).toContain(rename);
  expect((await sfenv(cwd, 'attached')).stdout).toContain('EXPECTATION NONE_MISSING (VALUE = 0)');
});

test("the architecture's change gives the steps and waves of its table", async () => {
  const [older, newer] = blocks('docs/architecture.md', 'yaml');
  const { steps } = JSON.parse((await sfenv(folder({ older, newer }), 'newer --diff older --format json')).stdout);
  const rows = [...read('docs/architecture.md').matchAll(/^\| `([A-Z]+ [^`]*)`.*\| (\d+) +\|$/gm)];
  expect(steps.map(({ sql, wave }) => `${wave} ${sql}`).sort()).toEqual(
    rows.map(([, sql, wave]) => `${wave} ${sql}`).sort(),
  );
});

test('the waves example prints a script for each wave', () => {
  const { stdout, stderr } = spawn(ROOT, process.execPath, ['--input-type=module'], {
    input: blocks('docs/script.md', 'js')[0],
  });
  expect(stdout, stderr).toMatch(/^-- Wave 1\n(.* CREATE .*\n){2}-- Wave 2\n(.* GRANT ROLE ANALYST .*\n){2}$/);
});

test('the library example prints what it says', () => {
  const { stdout, stderr } = spawn(ROOT, process.execPath, ['--input-type=module'], {
    input: blocks('docs/api.md', 'js')[0],
  });
  expect(stdout, stderr).toMatch(/^\[ 'cost' \]\n[\s\S]*SET WAREHOUSE_SIZE = LARGE;/);
});

test.each(inAllPages('sh').filter(([, , text]) => !/^(\S+=\S+ )*np[mx] /.test(text)))(
  '%s: the commands from "%s" run',
  async (_, __, script) => {
    const rules = SAMPLE.replace(/^users:\n/m, '$&  jo@example.com: { roles: [ANALYST] }\n');
    const { cwd, git, commit } = repository({
      'rules.yaml': SAMPLE,
      'security.yaml': 'assertions: {admins: {role: ACCOUNTADMIN, at_most: 3}}',
      'good.yaml': SAMPLE,
      'bad.yaml': rules,
      'roles.yml': permifrost(0.1),
      ...project('DEFINE TABLE D.S.ORDERS (ID INT); DEFINE VIEW D.S.V AS SELECT ID FROM ORDERS;', 'my-project'),
    });
    commit({ 'rules.yaml': rules });
    git('branch', 'next');
    await exportSnapshot(cwd, new ModelAccount(), []);
    if (script.startsWith('sfenv init')) git('rm', 'rules.yaml');
    const env = readerEnvironment();
    const { status, stderr } = spawn(cwd, 'bash', ['-ec', `sfenv git-setup\n${script}`], { env });
    expect(status, stderr).toBe(script.includes('--exit-code') ? 4 : 0);
    expect(stderr).not.toMatch(/error\[|incomplete-snapshot/);
  },
);

test('the docs name every code, hazard, limit, command and flag', () => {
  const missing = (page, words) => words.filter((word) => !read(page).includes(word));
  const ticked = (words) => words.map((word) => `\`${word}\``);
  expect(missing('docs/diagnostics.md', ticked(Object.keys(CODES)))).toEqual([]);
  expect(missing('docs/script.md', ticked(HAZARD_NAMES))).toEqual([]);
  const limits = read('docs/limits.md').toLowerCase().replace(/ +/g, ' ');
  expect(
    Object.entries(LIMITS).filter(
      ([name, most]) => !limits.includes(`| ${name.toLowerCase()} | ${most.toLocaleString('en-US')} |`),
    ),
  ).toEqual([]);
  expect(
    missing('docs/command-line.md', [...COMMANDS.keys(), ...Object.keys(MAIN.flags).map((flag) => `--${flag}`)]),
  ).toEqual([]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchors = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchors(read(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the guarantees' trial SQL runs on the model, which answers as the scripts assume", () => {
  const account = new ModelAccount();
  const grants = () => account.describe().filter((line) => line.endsWith('to ROLE READER'));
  const [setup, ...trials] = blocks('docs/guarantees.md', 'sql').map((sql) => sql.replace(/^SHOW .*/gm, ''));
  account.run(`USE ROLE ACCOUNTADMIN; ${setup}`);
  const given = grants();
  expect([given.length, trials.length]).toEqual([3, 5]);
  for (const trial of trials) {
    account.run(`USE ROLE ACCOUNTADMIN; ${trial}`);
    expect(grants()).toEqual(given);
  }
});
