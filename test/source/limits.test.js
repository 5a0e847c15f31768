import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rules } from '../../scripts/benchmark/accounts.js';
import { codes, folder, PROGRAM, repository, sfenv, spawn } from '../support/cli.js';

const lines = (length, line) => Array.from({ length }, (_, index) => `${line(index)}\n`).join('');
const everyDatabase = (count, schema) =>
  `x-s: &s\n${lines(count, (index) => ` s${index}: ${schema}`)}databases:\n${lines(count, (index) => ` d${index}: {schemas: *s}`)}`;

test.each([
  ['bytes in one file', () => '# x\n'.repeat(3e6)],
  ['levels of nesting', () => `roles: ${'['.repeat(3e6)}`],
  ['levels of nesting', () => `x-a:\n${'- '.repeat(2e6)}a`],
  ['tokens in one YAML file', () => `x-a: |\n a\nx-b: [${'[],'.repeat(2e6)}]`],
  [
    'values after aliases',
    () => `x-0: &a0 a\n${lines(12, (index) => `x-${index + 1}: &a${index + 1} [${`*a${index},`.repeat(9)}]`)}`,
  ],
  [
    'values after aliases',
    () => `x-s: &s ${'a'.repeat(4e6)}\nroles:\n${lines(5000, (index) => ` r${index}: {comment: *s}`)}`,
  ],
  [
    'steps of template',
    () =>
      `vars:\n v0: a\n${lines(12, (index) => ` v${index + 1}: "${`{{v${index}}}`.repeat(9)}"`)}roles: {a: {comment: "{{v12}}"}}`,
  ],
  ['objects', () => everyDatabase(900, '')],
  [
    'grants',
    () =>
      everyDatabase(
        200,
        '{acc_roles: {r: {table: [select, insert, update, delete, truncate, references], view: [select]}}}',
      ),
  ],
])('past the limit of %s, a file is refused under a 512 MiB heap', (limit, text) => {
  const { status, stdout, stderr } = spawn(folder({ 'big.yaml': text() }), process.execPath, [
    '--max-old-space-size=512',
    PROGRAM,
    'big.yaml',
  ]);
  expect([status, stdout], stderr).toEqual([1, '']);
  expect(stderr).toMatch(new RegExp(`^big\\.yaml:\\d+:\\d+: error\\[limit-exceeded\\]: .* [\\d,]+ ${limit}`));
});

test('a long chain of includes is refused', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 40 }, (_, index) => [`${index}.yaml`, `!include ${index + 1}.yaml`]),
  );
  expect((await sfenv(folder(files), '0.yaml')).stderr).toContain('32 levels of includes');
});

test('errors past the first 5,000 are counted out', async () => {
  const found = codes(
    (await sfenv(folder(), '', { stdin: `roles:\n${lines(6000, (index) => ` r${index}: {x: 1}`)}` })).stderr,
  );
  expect([found.length, found.at(-1)]).toEqual([5001, 'not-shown']);
});

describe.each([
  ['an include', (path) => `roles: !include ${path}`],
  [
    'a member file',
    (path) =>
      `templates: {t: {roles: {"{{name}}": {}}}}\ngroups: {g: {template: t, members: {file: ${path}, select: $.*}}}`,
  ],
])('%s', (_, naming) => {
  test.each(['../secret.yaml', 'link.yaml'])('cannot leave its folder by %s without the flag', async (path) => {
    const cwd = folder({ 'secret.yaml': 'R: {}', 'in/r.yaml': naming(path) });
    symlinkSync('../secret.yaml', join(cwd, 'in/link.yaml'));
    expect(codes((await sfenv(cwd, 'in/r.yaml')).stderr)).toEqual(['outside-file']);
    expect(codes((await sfenv(cwd, 'in/r.yaml --allow-outside')).stderr)).not.toContain('outside-file');
  });
});

test('in a repository an include may be anywhere but in .git', async () => {
  const { cwd } = repository({
    'roles.yaml': 'R:',
    'in/a.yaml': 'roles: !include ../roles.yaml',
    'in/b.yaml': 'roles: !include ../.git/config',
  });
  expect((await sfenv(cwd, 'in/a.yaml')).status).toBe(0);
  expect(codes((await sfenv(cwd, 'in/b.yaml')).stderr)).toEqual(['outside-file']);
});

test('a revision that looks like an option is refused', async () => {
  const { cwd } = repository({ 'r.yaml': 'roles: {R: }' });
  expect(await sfenv(cwd, ['r.yaml', '--from=--output=made'])).toMatchObject({ status: 1, stdout: '' });
  expect(existsSync(join(cwd, 'made'))).toBe(false);
});

describe.runIf(process.platform === 'linux')('output', () => {
  const shell = (cwd, script) => spawn(cwd, 'bash', ['-o', 'pipefail', '-c', script, process.execPath, PROGRAM]);

  test('a closed pipe ends quietly', () => {
    const { status, stderr } = shell(folder({ 'r.yaml': rules(1) }), '"$0" "$1" r.yaml | head -1');
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^sfenv: DEV: [^\n]*\n$/)]);
  });

  test.each(['r.yaml', 'help', '--version', 'init -'])('a full device is an error for "%s"', (args) => {
    const { status, stderr } = shell(folder({ 'r.yaml': 'roles: {R: }' }), `"$0" "$1" ${args} > /dev/full`);
    expect([status, codes(stderr)]).toEqual([1, ['unwritable-file']]);
  });

  test('a write that fails part way leaves the old file whole', () => {
    const cwd = folder({ 'r.yaml': rules(1), 'out.sql': 'old' });
    const { status, stderr } = shell(cwd, 'ulimit -f 8; "$0" "$1" r.yaml -o out.sql');
    expect([status, codes(stderr)]).toEqual([1, ['unwritable-file']]);
    expect([readFileSync(join(cwd, 'out.sql'), 'utf8'), readdirSync(cwd).sort()]).toEqual([
      'old',
      ['out.sql', 'r.yaml'],
    ]);
  });
});
