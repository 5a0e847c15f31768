import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  codes,
  folder,
  HAS_PKL,
  PKL_PATH,
  PROGRAM,
  repository,
  sfenv,
  spawn,
  statements,
  write,
} from '../support/cli.js';

const FILE = 'access rules/my rules.yaml';
const rules = (comment) => `config: {fn_role: "{role}_{env}"}\nroles: {R: {comment: ${comment}}}\n`;
const setsComment = (comment, env = 'DEV') => [
  'USE ROLE USERADMIN;',
  `ALTER ROLE IF EXISTS R_${env} SET COMMENT = '${comment}';`,
];

describe('git difftool', () => {
  function registered() {
    const repo = repository({ [FILE]: rules('one') });
    expect(spawn(repo.cwd, PROGRAM, ['git-setup']).status).toBe(0);
    const difftool = (args, env) => spawn(repo.cwd, 'git', ['difftool', '-yt', 'sfenv', ...args], { env });
    return { ...repo, difftool, delta: (args, env) => statements(difftool(args, env).stdout) };
  }

  test('shows what is not committed, in either direction and any environment', () => {
    const { cwd, delta } = registered();
    write(cwd, { [FILE]: rules('two') });
    expect(delta([FILE])).toEqual(setsComment('two'));
    expect(delta(['-R', FILE])).toEqual(setsComment('one'));
    expect(delta([FILE], { SFENV: 'PROD' })).toEqual(setsComment('two', 'PROD'));
  });

  test('compares branches', () => {
    const { git, commit, delta } = registered();
    git('switch', '-c', 'next');
    commit({ [FILE]: rules('two') });
    expect(delta(['main', 'next', '--', FILE])).toEqual(setsComment('two'));
  });

  test('takes an added file as a full script, and a deleted one as drops', () => {
    const { commit, delta } = registered();
    commit({ '-new.yaml': 'warehouses: {W: }' });
    expect(delta(['HEAD~1', 'HEAD'])).toEqual(['USE ROLE SYSADMIN;', 'CREATE WAREHOUSE IF NOT EXISTS W;']);
    expect(delta(['HEAD', 'HEAD~1'])).toEqual(['USE ROLE SYSADMIN;', 'DROP WAREHOUSE IF EXISTS W;']);
  });

  test("names the file, not git's temporary copy", () => {
    const { commit, difftool } = registered();
    commit({ [FILE]: 'rolls: {}' });
    const result = difftool(['--trust-exit-code', 'HEAD', 'HEAD~1']);
    expect(result.stderr).toContain(`${FILE} (old):1:1: error`);
    expect(result.status).not.toBe(0);
  });

  test('git-setup needs a repository, unless it is global', () => {
    const cwd = folder();
    expect(spawn(cwd, PROGRAM, ['git-setup'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--global'),
    });
    expect(spawn(cwd, PROGRAM, ['git-setup', '--global'], { env: { HOME: cwd } }).status).toBe(0);
    expect(readFileSync(join(cwd, '.gitconfig'), 'utf8')).toContain('[difftool "sfenv"]');
  });
});

describe('--from and --to', () => {
  test('read revisions, with the work tree as the default end', async () => {
    const { cwd, commit } = repository({ [FILE]: rules('one') });
    commit({ [FILE]: rules('two') });
    write(cwd, { [FILE]: rules('three') });
    const delta = async (from, ...args) => statements((await sfenv(from, args)).stdout);
    expect(await delta(cwd, FILE, '--from', 'HEAD~1')).toEqual(setsComment('three'));
    expect(await delta(cwd, FILE, '--from', 'HEAD~1', '--to', 'HEAD')).toEqual(setsComment('two'));
    expect(await delta(join(cwd, 'access rules'), 'my rules.yaml', '--from', 'HEAD', '--rollback')).toEqual(
      setsComment('two'),
    );
    expect(await delta(folder(), join(cwd, FILE), '--from', 'main')).toEqual(setsComment('three'));
  });

  test('take a file that one side lacks as empty, and say so', async () => {
    const { cwd, commit } = repository({});
    commit({ 'r.yaml': 'warehouses: {W: }' });
    const added = await sfenv(cwd, 'r.yaml --from HEAD~1');
    expect([statements(added.stdout)[1], codes(added.stderr)]).toEqual([
      'CREATE WAREHOUSE IF NOT EXISTS W;',
      ['absent-file'],
    ]);
    rmSync(join(cwd, 'r.yaml'));
    expect((await sfenv(cwd, 'r.yaml --from HEAD')).stdout).toContain('DROP WAREHOUSE');
    expect(await sfenv(cwd, 'typo.yaml --from HEAD')).toMatchObject({ status: 1, stdout: '' });
  });

  test.each(['nope', '--output=stolen', 'HEAD:r.yaml', 'HEAD..main', 'HEAD~9'])('refuse %s', async (revision) => {
    const result = await sfenv(repository({ 'r.yaml': rules('one') }).cwd, ['r.yaml', `--from=${revision}`]);
    expect([result.status, result.stdout, codes(result.stderr)]).toEqual([1, '', ['git-failed']]);
  });

  test('need a repository', async () => {
    expect((await sfenv(folder({ 'r.yaml': '' }), 'r.yaml --from HEAD')).stderr).toContain('not in a git repository');
  });

  test.runIf(HAS_PKL)("read a Pkl module's imports from its own revision", () => {
    const main = 'import "c.pkl"\nroles { R_DEV { comment = c.text } }';
    const { cwd } = repository({ 'r.pkl': main, 'c.pkl': 'text = "one"' });
    write(cwd, { 'c.pkl': 'text = "two"' });
    const PATH = PKL_PATH;
    expect(statements(spawn(cwd, PROGRAM, ['r.pkl', '--from', 'HEAD'], { env: { PATH } }).stdout)).toEqual(
      setsComment('two'),
    );
  });
});

describe('rules that name other files', () => {
  const RULES =
    'roles: !include roles/*.yaml\ntemplates: {t: {users: {"{{login}}": }}}\ngroups: {g: {template: t, members: {file: m.csv}}}';
  const FILES = { 'r.yaml': RULES, 'roles/a.yaml': 'A:', 'm.csv': 'login\nu1\n' };

  test('have each file read from its own revision', async () => {
    const { cwd, commit } = repository(FILES);
    commit({ 'roles/b.yaml': 'B:', 'm.csv': 'login\nu1\nu2\n' });
    write(cwd, { 'roles/uncommitted.yaml': 'C:', 'm.csv': 'login\nu3\n' });
    expect(statements((await sfenv(cwd, 'r.yaml --from HEAD~1 --to HEAD')).stdout)).toEqual([
      'USE ROLE USERADMIN;',
      'CREATE ROLE IF NOT EXISTS B;',
      'CREATE USER IF NOT EXISTS U2;',
      'GRANT ROLE B TO ROLE SYSADMIN;',
    ]);
  });

  test('are refused by the difftool, which prints the command that works', () => {
    const { cwd } = repository(FILES);
    spawn(cwd, PROGRAM, ['git-setup']);
    write(cwd, { 'r.yaml': `${RULES}\nwarehouses: {W: }` });
    const { stdout, stderr } = spawn(cwd, 'git', ['difftool', '-yt', 'sfenv', 'r.yaml']);
    expect([stdout, stderr]).toEqual(['', expect.stringContaining('sfenv r.yaml --from HEAD')]);
  });
});
