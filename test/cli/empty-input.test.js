import { describe, expect, test } from 'vitest';
import { codes, folder, PROGRAM, sfenv, spawn } from '../support/cli.js';

const FILES = {
  'rules.yaml': 'roles: {A: }',
  'empty.yaml': '',
  'comments.yaml': '# To do\n',
  'tests.yaml': 'assertions: {few: {privilege: select, at_most: 1}}',
};

describe('an empty pipe', () => {
  test.each([
    '--snapshot f.json --exit-code',
    '--assertions tests.yaml',
    '--diff rules.yaml --assertions tests.yaml',
    'access',
    'graph',
    'report',
    'convert',
    'convert --to-dcm out',
    'snapshot-sql -',
  ])('is refused by "%s"', async (args) => {
    const result = await sfenv(folder(FILES), args, { stdin: '' });
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('standard input is empty') });
  });

  test.each(['true | "$0" check /dev/stdin', '"$0" check <(true)'])('is refused under another name: %s', (line) => {
    expect(spawn(folder(), 'bash', ['-c', line, PROGRAM]).status).toBe(2);
  });

  test.each([
    ['', '/dev/null'],
    ['--diff rules.yaml', '/dev/null --diff rules.yaml'],
    ['rules.yaml --diff -', 'rules.yaml --diff /dev/null'],
  ])('in "%s" gives the script of "%s", and a warning', async (args, explicit) => {
    const cwd = folder(FILES);
    const meant = await sfenv(cwd, `${explicit} --strict`);
    const { status, stdout, stderr } = await sfenv(cwd, args, { stdin: '' });
    expect([meant.status, status, stdout, codes(stderr)]).toEqual([0, 0, meant.stdout, ['empty-input']]);
    expect((await sfenv(cwd, `${args} --strict`, { stdin: '' })).status).toBe(1);
  });
});

describe.each(['empty.yaml', 'comments.yaml'])('the file %s', (file) => {
  test.each(['check', 'access', '--diff rules.yaml'])('gets a warning from "%s"', async (args) => {
    const cwd = folder(FILES);
    const { status, stderr } = await sfenv(cwd, `${args} ${file}`);
    expect([status, codes(stderr)]).toEqual([0, ['empty-input']]);
    expect((await sfenv(cwd, `${args} ${file} --strict`)).status).toBe(1);
  });

  test('opens as the old side', async () => {
    expect((await sfenv(folder(FILES), `rules.yaml --diff ${file} --strict`)).status).toBe(0);
  });
});
