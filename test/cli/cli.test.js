import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codes, folder, HAS_PKL, PKL_PATH, PROGRAM, ROOT, sfenv, spawn, statements } from '../support/cli.js';

const ROLE = 'roles: {R: }';
const MAKES_ROLE = ['USE ROLE USERADMIN;', 'CREATE ROLE IF NOT EXISTS R;', 'GRANT ROLE R TO ROLE SYSADMIN;'];

describe('input', () => {
  test.each(['', '-', '--diff /dev/null'])('standard input, given "%s"', async (args) => {
    expect(statements((await sfenv(folder(), args, { stdin: ROLE })).stdout)).toEqual(MAKES_ROLE);
  });

  test('the old side can be standard input', async () => {
    const result = await sfenv(folder({ 'r.yaml': ROLE }), 'r.yaml --diff -', { stdin: ROLE });
    expect(result).toEqual({ status: 0, stdout: '', stderr: 'sfenv: DEV: no changes\n' });
  });

  test.each(['none.yaml', 'r.yaml --diff none.yaml'])(
    'a missing file is an error, not an empty account: %s',
    async (args) => {
      const result = await sfenv(folder({ 'r.yaml': ROLE }), args);
      expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('no file none.yaml') });
    },
  );

  test('an anchor can be used any number of times', async () => {
    const users = Array.from({ length: 500 }, (_, index) => `  U${index}: *u`).join('\n');
    const { stdout } = await sfenv(folder(), '', { stdin: `x-u: &u {comment: c}\nusers:\n${users}` });
    expect(statements(stdout)).toHaveLength(501);
  });

  test('--env beats SFENV', async () => {
    const stdin = 'config: {fn_role: "{role}_{env}"}\nroles: {R: }';
    expect((await sfenv(folder(), '-e 007', { stdin, env: { SFENV: 'qa' } })).stdout).toContain('EXISTS R_007;');
  });
});

describe('a bad command line exits 2', () => {
  test.each([
    ['r.yaml --dif x', 'Did you mean --diff?'],
    ['r.yaml --drop some', 'all, non-local, none'],
    ['r.yaml --env', 'a value must follow --env'],
    ['r.yaml -e A -e B', 'given twice'],
    ['r.yaml other.yaml', 'one file too many'],
    ['r.yaml --diff r.yaml --from HEAD', 'cannot be used with'],
    ['r.yaml --to HEAD', '--to needs --from'],
    ['r.yaml --admin-roles --diff r.yaml', 'cannot be used with'],
    ['r.yaml --allow-drops --drop none', 'contradicts'],
    ['r.yaml -o r.yaml', 'would overwrite'],
    ['--env PROD', 'name a rules file'],
  ])('%s', async (args, message) => {
    const result = await sfenv(folder({ 'r.yaml': ROLE }), args);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('--output', () => {
  test('takes the script in place of standard output', async () => {
    const cwd = folder({ 'r.yaml': ROLE, 'out.sql': 'old' });
    expect(await sfenv(cwd, 'r.yaml -o out.sql')).toMatchObject({ status: 0, stdout: '' });
    expect(statements(readFileSync(join(cwd, 'out.sql'), 'utf8'))).toEqual(MAKES_ROLE);
    expect(readdirSync(cwd).sort()).toEqual(['out.sql', 'r.yaml']);
  });

  test('is left alone when the rules are bad', async () => {
    const cwd = folder({ 'r.yaml': 'rols: {}', 'out.sql': 'old' });
    expect((await sfenv(cwd, 'r.yaml -o out.sql')).status).toBe(1);
    expect(readFileSync(join(cwd, 'out.sql'), 'utf8')).toBe('old');
  });

  test('says why it cannot be written', async () => {
    const result = await sfenv(folder({ 'r.yaml': ROLE }), 'r.yaml -o no/such/out.sql');
    expect([result.status, codes(result.stderr)]).toEqual([1, ['unwritable-file']]);
  });
});

describe('help', () => {
  test.each(['', '--help', 'r.yaml -h'])('is printed for "%s" on a terminal', async (args) => {
    expect(await sfenv(folder(), args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('git difftool -yt sfenv'),
    });
  });

  test('--version is the package version', () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(spawn(folder(), PROGRAM, ['--version']).stdout).toBe(`${version}\n`);
  });
});

test('init writes rules without warnings, and never overwrites', async () => {
  const cwd = folder({ 'mine.yaml': 'mine' });
  expect((await sfenv(cwd, 'init')).status).toBe(0);
  expect(await sfenv(cwd, 'rules.yaml --strict')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('CREATE DATABASE'),
  });
  expect((await sfenv(cwd, 'init mine.yaml')).status).toBe(1);
  expect(readFileSync(join(cwd, 'mine.yaml'), 'utf8')).toBe('mine');
});

test.each(['DEV', 'PROD'])('sample.yaml has no warnings in %s, and needs only secadm, dbadm and useradm', (env) => {
  const { status, stdout, stderr } = spawn(ROOT, PROGRAM, ['--env', env, '--strict', 'sample.yaml']);
  expect([status, codes(stderr)]).toEqual([0, []]);
  expect(new Set(stdout.match(/^USE ROLE .*/gm))).toEqual(
    new Set([`USE ROLE ${env}_SYSADMIN;`, `USE ROLE ${env}_SECADMIN;`, 'USE ROLE USERADMIN;']),
  );
});

describe.runIf(HAS_PKL)('Pkl', () => {
  const PATH = PKL_PATH;

  test('is evaluated by the pkl on PATH, imports included', () => {
    const cwd = folder({ 'r.pkl': 'import "names.pkl"\nroles { [names.role] {} }', 'names.pkl': 'role = "r"' });
    expect(statements(spawn(cwd, PROGRAM, ['r.pkl'], { env: { PATH } }).stdout)).toEqual(MAKES_ROLE);
  });

  test('reports its own errors', () => {
    const result = spawn(folder({ 'r.pkl': 'roles = missing' }), PROGRAM, ['r.pkl'], { env: { PATH } });
    expect(result).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('Cannot find property `missing`'),
    });
  });

  test('cannot read the environment', () => {
    const cwd = folder({ 'r.pkl': 'roles { r { comment = read("env:HIDDEN") } }' });
    expect(spawn(cwd, PROGRAM, ['r.pkl'], { env: { PATH, HIDDEN: 'x' } })).toMatchObject({ status: 1, stdout: '' });
  });

  test('says when there is no pkl', () => {
    const cwd = folder({ 'r.pkl': 'roles {}' });
    expect(existsSync(join(cwd, 'pkl'))).toBe(false);
    expect(spawn(cwd, process.execPath, [PROGRAM, 'r.pkl'], { env: { PATH: cwd } }).stderr).toContain('not on PATH');
  });
});
