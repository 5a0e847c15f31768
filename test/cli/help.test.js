import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { COMMANDS, MAIN } from '../../src/cli/command-table.ts';
import { folder, pathWithSfenv, sfenv, spawn } from '../support/cli.js';

const RULES = { 'r.yaml': 'roles: {R: }' };

test.each([['', MAIN], ...COMMANDS])(
  '"sfenv help %s" is its --help, with each example whole on a line',
  async (name, { examples }) => {
    const { status, stdout } = await sfenv(folder(), `help ${name}`);
    expect([status, stdout]).toEqual([0, (await sfenv(folder(), `${name} --help`)).stdout]);
    const lines = stdout.split('\n');
    expect(lines.filter(({ length }) => length > 80)).toEqual([]);
    for (const [example] of examples) expect(lines).toContain(`  ${example}`);
  },
);

test('rules in a file called help are still compiled', async () => {
  expect((await sfenv(folder({ help: RULES['r.yaml'] }), 'help')).stdout).toContain('CREATE ROLE IF NOT EXISTS R;');
});

test.each([
  ['chek', 1, 'Did you mean check?'],
  ['chek r.yaml', 2, 'Did you mean check?'],
  ['acess r.yaml --on X', 2, 'Did you mean access?'],
  ['plan r.yaml', 2, 'there is no command plan'],
  ['r.yaml -env PROD', 2, 'Did you mean --env?'],
  ['help chek', 2, 'Did you mean check?'],
  ['r.yaml --evn PROD', 2, 'Did you mean --env?'],
  ['check --stirct r.yaml', 2, 'Did you mean --strict?'],
])('"sfenv %s" exits %i with a suggestion', async (args, status, suggestion) => {
  expect(await sfenv(folder(RULES), args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(suggestion) });
});

test.each([
  [['r.yaml'], 'DEV, drop mode non-local'],
  [['r.yaml', '--env', 'prod', '--drop', 'all'], 'PROD, drop mode all'],
  [['r.yaml', '--env', 'a&b'], String.raw`'A\x26B', drop mode non-local`],
])('the script of %j opens with its environment and drop mode', async (args, rest) => {
  expect((await sfenv(folder(RULES), args)).stdout.split('\n')[0]).toBe(`-- sfenv: environment ${rest}`);
});

test('a table lines up when a name has wide characters', async () => {
  const stdin =
    'roles: {R: {grants: {warehouse W: [usage]}}}\nusers: {山田太郎: {roles: [R]}, ABCDEFGHIJ: {roles: [R]}}';
  const [, wide, narrow] = (await sfenv(folder(), 'access', { stdin })).stdout.split('\n');
  // Four characters of two columns each, and two spaces to make up the ten.
  expect(wide).toBe(narrow.replace('ABCDEFGHIJ', '山田太郎  '));
});

const ASKING = {
  bash: (line) =>
    `source <(sfenv completion bash); COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _sfenv; echo "\${COMPREPLY[*]}"`,
  zsh: (line) =>
    `compdef() {}; _files() {}; compadd() { shift; echo $@ }; source <(sfenv completion zsh); words=(${line}); CURRENT=$#words; _sfenv`,
  fish: (line) => `sfenv completion fish | source; complete -C '${line}'`,
};

for (const [shell, script] of Object.entries(ASKING))
  describe.runIf(spawnSync(shell, ['--version']).status === 0)(shell, () => {
    test.each([
      ['sfenv ac', 'access'],
      ['sfenv rules.yaml --dr', '--drop'],
      ['sfenv rules.yaml --drop non-', 'non-local'],
      ['sfenv access --format cs', 'csv'],
      ['sfenv access --priv', '--privilege'],
    ])('completes "%s"', (line, word) => {
      const env = { PATH: pathWithSfenv(), SHELL: '/bin/zsh' };
      expect(spawn(folder(), shell, ['-c', script(line)], { env }).stdout).toBe(`${word}\n`);
    });
  });
