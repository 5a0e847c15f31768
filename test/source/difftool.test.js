import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { codes, folder, PROGRAM, repository, spawn, statements, write } from '../support/cli.js';

/** What the first release's git-setup wrote into users' settings. */
const RELEASED_LINE = 'SFENV_DIFF_PATH="$MERGED" sfenv --diff="$LOCAL" -- "$REMOTE"';
const NAMES = 'config: {fn_role: "{role}_{env}"}\n';
const role = (comment) => `roles: {A: {comment: ${comment}}}\n`;
const SETS_TWO = ['USE ROLE USERADMIN;', "ALTER ROLE IF EXISTS A SET COMMENT = 'two';"];
const SPLIT = { 'rules.yaml': `${NAMES}<<: !include teams/*.yaml`, 'teams/a.yaml': role('one'), 'teams/z.yaml': '{}' };

function registered(files) {
  const repo = repository(files);
  const bin = folder();
  symlinkSync(PROGRAM, join(bin, 'sfenv'));
  const env = { PATH: bin + delimiter + process.env.PATH };
  repo.git('config', 'difftool.sfenv.cmd', RELEASED_LINE);
  const difftool = (args = [], from = '.') =>
    spawn(join(repo.cwd, from), 'git', ['difftool', '--trust-exit-code', '-yt', 'sfenv', ...args], { env });
  const runAdvice = ({ stderr }, from = '.') =>
    spawn(join(repo.cwd, from), 'sh', ['-c', /Run this instead: (.*)/.exec(stderr)[1]], { env });
  return { ...repo, difftool, runAdvice, env };
}

function expectRefusal({ stdout, stderr }, command) {
  expect([stdout, codes(stderr)]).toEqual(['', ['difftool-includes']]);
  expect(stderr).toContain(`Run this instead: ${command}`);
}

test('the released line prints a delta', () => {
  const { cwd, difftool } = registered({ 'my rules.yaml': role('one') });
  write(cwd, { 'my rules.yaml': role('two') });
  expect(statements(difftool().stdout)).toEqual(SETS_TWO);
});

describe('a file that rules include or read', () => {
  const groups = (file) => `templates: {t: {users: {"{{login}}": }}}\ngroups: {g: {template: t, members: ${file}}}`;
  const STACK = { 's/groups/g.yaml': 'model: m\nmembers: []', 's/models/m.yaml': 'roles: [{name: A}]' };

  test.each([
    ['by a glob', SPLIT, 'teams/a.yaml'],
    ['through another', { 'rules.yaml': '<<: !include a/b.yaml', 'a/b.yaml': '<<: !include ../c.yaml' }, 'c.yaml'],
    ['as members', { 'rules.yaml': groups('{file: m.csv}') }, 'm.csv'],
    ['as included members', { 'rules.yaml': groups('!include m.yaml'), 'm.yaml': 'file: m.ldif' }, 'm.ldif'],
    ['by a templated name', { 'rules.yaml': groups('{file: "{{env}}.json"}') }, 'DEV.json'],
    ['as assertions', { 'rules.yaml': 'assertions: !include tests.yaml' }, 'tests.yaml'],
    ['by a root that does not parse', { 'rules.yaml': 'roles: [\n<<: !include a.yaml # all' }, 'a.yaml'],
    ['by a root in UTF-16', { 'rules.yaml': Buffer.from('\ufeff<<: !include a.yaml', 'utf16le') }, 'a.yaml'],
    ['by a root of any name', { 'prod.conf': '<<: !include a.yaml' }, 'a.yaml', 'prod.conf'],
    ['by a Permifrost spec', { 'spec.yml': 'version: "1.0"\nroles: !include r.yml' }, 'r.yml', 'spec.yml'],
    ['by a Pkl module', { 'prod.pkl': 'amends "lib/base.pkl"' }, 'lib/base.pkl', 'prod.pkl'],
    ['by a Tram stack, as a model', STACK, 's/models/m.yaml', 's'],
    ['by a Tram stack, as objects', { 's/objects/o.yaml': 'roles:\n  - name: B' }, 's/objects/o.yaml', 's'],
  ])('%s names its root', (_, files, changed, root = 'rules.yaml') => {
    const { cwd, difftool } = registered({ [changed]: role('one'), ...files });
    write(cwd, { [changed]: role('two') });
    expectRefusal(difftool(), `sfenv ${root} --from HEAD --env DEV\n`);
  });

  test('gets a command that works from the folder that the user is in', () => {
    const { cwd, difftool, runAdvice } = registered({
      'the root/r.yaml': `${NAMES}<<: !include ../my teams/*.yaml`,
      'my teams/a b.yaml': role('one'),
    });
    write(cwd, { 'my teams/a b.yaml': role('two') });
    const sets = (comment) => ['USE ROLE USERADMIN;', `ALTER ROLE IF EXISTS A_DEV SET COMMENT = '${comment}';`];
    expect(statements(runAdvice(difftool([], 'my teams'), 'my teams').stdout)).toEqual(sets('two'));
    expect(statements(runAdvice(difftool(['-R'])).stdout)).toEqual(sets('one'));
  });

  test('is known when deleted, added or staged', () => {
    const { cwd, git, difftool } = registered(SPLIT);
    rmSync(join(cwd, 'teams/a.yaml'));
    expectRefusal(difftool(), 'sfenv rules.yaml --from HEAD');
    write(cwd, { 'teams/b.yaml': 'warehouses: {W: }' });
    git('add', 'teams/b.yaml');
    expectRefusal(difftool(['--cached']), 'sfenv rules.yaml --from HEAD');
  });

  test('is known between commits that are not checked out, where --from HEAD would show nothing', () => {
    const { git, commit, difftool } = registered({});
    git('switch', '-c', 'next');
    commit(SPLIT);
    commit({ 'teams/a.yaml': role('two') });
    git('switch', 'main');
    expectRefusal(difftool(['next~1', 'next']), 'sfenv rules.yaml --from OLD --to NEW');
  });

  test('is known when a move makes it one', () => {
    const { git, commit, difftool } = registered({ ...SPLIT, 'b.yaml': 'warehouses: {W: }' });
    git('mv', 'b.yaml', 'teams/b.yaml');
    commit({});
    expectRefusal(difftool(['HEAD~1', 'HEAD']), 'sfenv rules.yaml');
  });

  test('is known behind a linked folder', () => {
    const { cwd, commit, difftool } = registered({ 'rules.yaml': SPLIT['rules.yaml'], 'real/a.yaml': role('one') });
    symlinkSync('real', join(cwd, 'teams'));
    commit({});
    write(cwd, { 'real/a.yaml': role('two') });
    expectRefusal(difftool(), 'sfenv rules.yaml --from HEAD');
  });

  test('is known to a command line that git-setup did not write', () => {
    const { cwd, git, commit, difftool } = registered(SPLIT);
    git('config', 'difftool.sfenv.cmd', 'sfenv "$REMOTE" --diff "$LOCAL"');
    commit({ 'teams/a.yaml': role('two') });
    write(cwd, { 'teams/a.yaml': role('three') });
    expectRefusal(difftool(['HEAD~1', 'HEAD']), 'sfenv rules.yaml');
  });

  test("is not one that a comment, a README or another tool's file names", () => {
    const { cwd, difftool } = registered({
      'a.yaml': role('one'),
      'rules.yaml': 'roles: {B: } # !include a.yaml',
      'README.md': 'roles: !include a.yaml',
      'ci.yml': 'on: push\njobs: {j: {with: {file: a.yaml}}}',
    });
    write(cwd, { 'a.yaml': role('two') });
    expect(statements(difftool().stdout)).toEqual(SETS_TWO);
  });
});

describe('other files', () => {
  test('are passed over in one line each, and the rules after them are compiled', () => {
    const foreign = {
      '.github/workflows/ci.yml': 'name: CI\non: push\nenv: {A: b}\njobs: {}',
      '.yamllint.yml': 'extends: default\nrules: {line-length: disable}',
      'README.md': '# Access\n\n```yaml\nroles:\n  A: {}\n```',
      'big.json': `{"metadata": "${'x'.repeat(9 << 20)}"}`,
      'chart.yaml': 'apiVersion: v1\nkind: {{ .Values.kind }\n',
      'dbt_project.yml': 'name: shop\nversion: "1.0"\nprofile: shop\nvars: {a: 1}\nmodels: {}',
      'logo 2.png': Buffer.from([0x89, 0x50, 0, 0, 0xff]),
      'models/schema.yml': 'version: 2\ngroups: [{name: finance}]',
      'package.json': '{"name": "x", "version": "1.0.0", "config": {}}',
      'seed.json': '{"rows": [{"a": 1, "b": 2}]}',
      'tests.yaml': 'assertions: {few: {role: A, at_most: 1}}',
    };
    const { commit, difftool } = registered({ 'z.yaml': role('one') });
    commit({ ...foreign, 'z.yaml': role('two') });
    const { status, stdout, stderr } = difftool(['HEAD~1', 'HEAD']);
    expect([status, statements(stdout)]).toEqual([0, SETS_TWO]);
    const lines = stderr.trimEnd().split('\n').slice(0, -1);
    expect(lines.map((line) => /^sfenv: passed over ([^:]+):/.exec(line)?.[1])).toEqual(Object.keys(foreign));
  });

  test.each([
    ['a.yaml', 'rolez: {A: }', 'unknown-section'],
    ['a.yaml', 'rolez: [', 'syntax'],
    ['a.yaml', 'Rollen: {A: {acc_roles: {}}}', 'unknown-section'],
    ['a.yaml', '<<<<<<< HEAD\nroles: {A: }\n=======\n>>>>>>> next', 'merge-conflict'],
    ['a.json', '{\n  "roles": {,\n}', 'syntax'],
    ['a.conf', '# Ours\nroles:\n\tA: {}', 'tab-indent'],
    ['rules.yaml', 'nonsense: 1', 'unknown-section'],
  ])('do not include a new %s with %j', (name, text, code) => {
    const { commit, difftool } = registered({});
    commit({ [name]: text });
    const { stdout, stderr } = difftool(['HEAD~1', 'HEAD']);
    expect([stdout, codes(stderr)]).toEqual(['', [code]]);
  });

  test('do not include rules that were overwritten', () => {
    const { cwd, difftool } = registered({ 'a.yaml': role('one') });
    write(cwd, { 'a.yaml': 'name: shop' });
    expect(codes(difftool().stderr)).toEqual(['unknown-section']);
  });
});

test('-d names the command that works, and passes over a change with no rules', () => {
  const { cwd, difftool, runAdvice } = registered({ ...SPLIT, 'README.md': 'one' });
  write(cwd, { 'README.md': 'two' });
  expect(difftool(['-d'])).toMatchObject({ status: 0, stderr: expect.stringMatching(/^sfenv: passed over .*\n$/) });
  write(cwd, { 'teams/a.yaml': role('two') });
  const result = difftool(['-d']);
  expectRefusal(result, 'sfenv rules.yaml --from HEAD');
  expect(runAdvice(result).stdout).toContain("A_DEV SET COMMENT = 'two'");
});

test('a link that now leads to other rules is not passed over', () => {
  const { cwd, commit, difftool } = registered({ 'v1.yaml': role('one'), 'v2.yaml': role('two') });
  mkdirSync(join(cwd, 'prod'));
  symlinkSync('../v1.yaml', join(cwd, 'prod/a.yaml'));
  commit({});
  rmSync(join(cwd, 'prod/a.yaml'));
  symlinkSync('../v2.yaml', join(cwd, 'prod/a.yaml'));
  for (const args of [[], ['-d']]) expectRefusal(difftool(args), 'sfenv prod/a.yaml --from HEAD');
});

describe('a link to a folder', () => {
  function repointed(files) {
    const repo = registered({ 'v1/notes.txt': 'one', 'v2/notes.txt': 'two', ...files });
    symlinkSync('v1', join(repo.cwd, 'cur'));
    repo.commit({});
    rmSync(join(repo.cwd, 'cur'));
    symlinkSync('v2', join(repo.cwd, 'cur'));
    return repo;
  }
  const ROOT = '<<: !include part.yaml';

  test.each([
    ['rules in the old target', { 'v1/main.yaml': role('one') }, 'cur/main.yaml'],
    ['rules in the new target', { 'v2/main.yaml': role('one') }, 'cur/main.yaml'],
    ['rules with parts', { 'v1/main.yaml': ROOT, 'v1/part.yaml': role('one') }, 'cur/main.yaml'],
    ['a stack', { 'v1/groups/g.yml': 'model: m', 'v1/models/m.yml': 'roles: [a]' }, 'cur'],
    ['what rules read', { 'rules.yaml': '<<: !include cur/*.yaml', 'v2/a.yaml': role('one') }, 'rules.yaml'],
  ])('is refused when it leads to %s', (_, files, root) => {
    const { difftool } = repointed(files);
    for (const args of [['HEAD'], ['-d']]) expectRefusal(difftool(args), `sfenv ${root} --from HEAD --env DEV\n`);
  });

  test('is refused between commits too, and the advice gives the change', () => {
    const { commit, difftool, runAdvice } = repointed({ 'v1/main.yaml': role('one'), 'v2/main.yaml': role('two') });
    expect(statements(runAdvice(difftool()).stdout)).toEqual(SETS_TWO);
    commit({});
    for (const mode of [[], ['-d']])
      expectRefusal(difftool([...mode, 'HEAD~1', 'HEAD']), 'sfenv cur/main.yaml --from OLD --to NEW');
  });

  test('is passed over when no rules are behind it', () => {
    const result = repointed({ 'rules.yaml': role('one') }).difftool();
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('passed over cur') });
  });
});

test('a partial clone gets its delta, and is told what could not be searched', () => {
  const { cwd, git, commit, env } = registered({ 'a.yaml': role('one'), 'README.md': '1' });
  commit({ 'a.yaml': role('two'), 'README.md': '2' });
  commit({ 'README.md': '3' });
  git('config', 'uploadpack.allowFilter', 'true');
  const clone = folder();
  spawn(clone, 'git', ['clone', '--filter=blob:none', pathToFileURL(cwd).href, '.']);
  spawn(clone, 'git', ['config', 'difftool.sfenv.cmd', RELEASED_LINE]);
  const { stdout, stderr } = spawn(clone, 'git', ['difftool', '-yt', 'sfenv', 'HEAD~2', 'HEAD~1', 'a.yaml'], { env });
  expect([statements(stdout), stderr]).toEqual([SETS_TWO, expect.stringContaining('this clone lacks')]);
});
