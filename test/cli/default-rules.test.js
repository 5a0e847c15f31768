import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/cli/run.ts';
import { codes, folder, repository, sfenv, write } from '../support/cli.js';

describe('check with no file', () => {
  test.each([undefined, '', ' \n'])('reads rules.yaml when standard input is %j', async (stdin) => {
    const { status, stderr } = await sfenv(folder({ 'rules.yaml': 'rolez: [' }), 'check', { stdin });
    expect([status, codes(stderr)]).toEqual([1, ['syntax']]);
    expect((await sfenv(folder(), 'check', { stdin })).status).toBe(2);
  });

  test('prefers rules that are piped in', async () => {
    const { status, stdout } = await sfenv(folder({ 'rules.yaml': '[' }), 'check --format json', { stdin: 'roles:' });
    expect([status, JSON.parse(stdout).files[0].file]).toEqual([0, '-']);
  });

  test('never takes an empty "-" for sound rules', async () => {
    expect((await sfenv(folder({ 'rules.yaml': 'roles:' }), 'check -', { stdin: '' })).status).toBe(2);
  });

  test('does not write over the rules', async () => {
    expect((await sfenv(folder({ 'rules.yaml': 'roles:' }), 'check -o rules.yaml')).status).toBe(2);
  });
});

describe('--from with no file', () => {
  function changed() {
    const { cwd } = repository({ 'rules.yaml': 'roles: {A: }' });
    write(cwd, { 'rules.yaml': 'roles: {A: , B: }' });
    return cwd;
  }

  test.each(['--from HEAD', '--from HEAD --to HEAD', 'report --from HEAD', 'graph --at HEAD', 'history'])(
    'is rules.yaml in "%s"',
    async (args) => {
      const cwd = changed();
      const { stdout } = await sfenv(cwd, `${args} rules.yaml`);
      expect(await sfenv(cwd, args, { stdin: '' })).toMatchObject({ status: 0, stdout });
    },
  );

  test('does not wait on a pipe that stays open and silent', async () => {
    const io = { cwd: changed(), env: {}, stdin: () => new PassThrough(), out: async () => true, err() {} };
    expect(await run(['--from', 'HEAD', '--exit-code'], io)).toBe(4);
  });

  test('is a bad command line with piped rules, with "-", or without rules.yaml', async () => {
    const cwd = changed();
    expect((await sfenv(cwd, '--from HEAD', { stdin: 'roles:' })).status).toBe(2);
    expect((await sfenv(cwd, '- --from HEAD', { stdin: '' })).status).toBe(2);
    expect((await sfenv(repository({}).cwd, '--from HEAD')).status).toBe(2);
  });
});
