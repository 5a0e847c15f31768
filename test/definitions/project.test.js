// The manifest and Jinja.
import { describe, expect, test } from 'vitest';
import { codes, folder, PROGRAM, sfenv, spawn } from '../support/cli.js';
import { MANIFEST, onProject, project } from '../support/projects.js';

const WAREHOUSE = 'DEFINE WAREHOUSE W{{suffix}} WAREHOUSE_SIZE = {{size}};';

describe('the manifest', () => {
  test.each([
    ['', 'SYSADMIN', 'W_DEV', 'XSMALL'],
    ['--env prod', 'DEPLOYER', 'W', 'LARGE'],
    ['--env BIG', 'DEPLOYER', 'W', 'LARGE'],
    ['--env PROD --var size=SMALL', 'DEPLOYER', 'W', 'SMALL'],
  ])('with %j, %s makes %s as %s', async (flags, owner, name, size) => {
    const { stdout } = await onProject(WAREHOUSE, `. ${flags}`);
    expect(stdout.match(/^USE ROLE .*/gm)).toEqual([`USE ROLE ${owner};`]);
    expect(stdout).toMatch(new RegExp(`CREATE WAREHOUSE IF NOT EXISTS ${name} .*WAREHOUSE_SIZE = ${size}`));
  });

  test.each([
    ['--env PRDO', MANIFEST, 'unknown-environment'],
    ['', MANIFEST.replace(/default_target.*\n/, ''), 'no-default-target'],
    ['', MANIFEST.replace('version: 2', 'version: 1'), 'bad-value'],
    ['', MANIFEST.replace('config: SMALL', 'config: SMAL'), 'bad-value'],
    ['', MANIFEST.replace('defaults:', 'default:'), 'unknown-key'],
  ])('refuses what it would have to guess: %#', async (flags, manifest, code) => {
    const { stdout, stderr } = await onProject(WAREHOUSE, `. ${flags}`, { 'manifest.yml': manifest });
    expect([stdout, codes(stderr)]).toEqual(['', [code]]);
  });

  test.each([
    ['manifest.yml', 'unreadable-file'],
    ['sources/definitions/main.sql', 'empty-input'],
  ])('an empty %s does not pass unnoticed', async (file, code) => {
    expect(codes((await onProject(WAREHOUSE, '.', { [file]: '' })).stderr)).toEqual([code]);
  });

  test('a project whose definitions are missing does not read as empty', async () => {
    const cwd = folder({ ...project('', 'old'), 'new/manifest.yml': MANIFEST });
    expect(await sfenv(cwd, 'new --diff old --drop all')).toMatchObject({ status: 1, stdout: '' });
  });
});

describe('Jinja', () => {
  test('a shared macro needs no import', async () => {
    const macros = { 'sources/macros/m.sql': '{% macro team(name) %}DEFINE ROLE {{name | upper}};{% endmacro %}' };
    const { stdout } = await onProject('{% for each in teams %}{{ team(each.name) }}{% endfor %}', '.', macros);
    expect(stdout.match(/(?<=CREATE ROLE IF NOT EXISTS )\w+/g)).toEqual(['BLUE', 'RED']);
  });

  test.each([
    '{% for name, type in columns.items() %}{{name}} {{type}}, {% endfor %}',
    '{% for name in columns %}{{name}} {{columns[name]}}, {% endfor %}',
    "{% for name, type in {'Z': 'INT', 'A': 'DATE'} | items %}{{name}} {{type}}, {% endfor %}",
  ])('a mapping is gone through as it is written: %s', async (loop) => {
    expect((await onProject(`DEFINE TABLE D.S.T (${loop} L INT);`)).stdout).toContain('  Z INT,\n  A DATE,\n  L INT');
  });

  test.each(['{{sufix}}', '{{ sufix | upper }}', "{{ 'A' ~ sufix }}", '{% if sufix %}A{% endif %}'])(
    'a misspelt variable is never empty text: %s',
    async (use) => {
      const { stdout, stderr } = await onProject(`\n\nDEFINE ROLE R${use};`);
      expect(stdout).toBe('');
      expect(stderr).toMatch(/main\.sql:3:1: error\[unknown-variable\][\s\S]*Did you mean suffix\?/);
    },
  );

  test.each([
    ['{{ _snow.env_var("REGION") | upper }}', 'Pass --var REGION=VALUE'],
    ['{% for a in size.items() %}{% endfor %}', 'this is not a mapping'],
    ["{% for a in {'A': 1, 'Z': 2} %}{{a}}{% endfor %}{{columns.A}}", 'cannot tell in which order'],
  ])('%s is refused at its line', async (use, reason) => {
    const { stdout, stderr } = await onProject(`\n\nDEFINE ROLE R${use};`);
    expect([stdout, stderr]).toEqual(['', expect.stringMatching(new RegExp(`main\\.sql:3:[^]*${reason}`))]);
  });

  test('an error in rendered text names the line that was written', async () => {
    const sql = '{% for n in range(40) %}\nDEFINE ROLE R{{n}};\n{% endfor %}\nDEFINE TABEL D.S.T (A INT);';
    expect((await onProject(sql)).stderr).toMatch(/^sources\/definitions\/main\.sql:4:8: error.*[\s\S]*mean TABLE\?/);
  });

  test('an error in the text of a macro names the macro', async () => {
    const macros = { 'sources/macros/m.sql': '{% macro m() %}\nDEFINE TABEL D.S.T (A INT);\n{% endmacro %}' };
    expect((await onProject('{{ m() }}', '.', macros)).stderr).toMatch(/^sources\/macros\/m\.sql:2:8: error/);
  });

  test.each([
    '{% include "../../manifest.yml" %}',
    '{% import "home.sql" as home %}',
    '{{ size.constructor.constructor("return 1")() }}',
    '{{ _snow.env_var.constructor("return 1")() }}',
    '{{ _snow.env_var("PATH") }}',
    '{{ debug() }}',
  ])('%s reaches no file, code or environment', async (template) => {
    const { status, stdout, stderr } = await onProject(`DEFINE ROLE R COMMENT = '${template}';`);
    expect([status, stdout, codes(stderr).length]).toEqual([1, '', 1]);
  });
});

describe('limits', () => {
  const underSmallHeap = (files) =>
    spawn(folder(files), process.execPath, ['--max-old-space-size=512', PROGRAM, 'check', '.', '--env', 'DEV']);
  const repeated = (length, text) => Array.from({ length }, (_, index) => text(index)).join('');

  test.each([
    ['Jinja', '{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}'],
    ['memory for Jinja', "{% set n = namespace(s='x') %}{% for a in range(60) %}{% set n.s = n.s ~ n.s %}{% endfor %}"],
    ['recursion', '{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}'],
    ['columns in one table', `DEFINE TABLE D.S.T (${repeated(5001, (index) => `C${index} INT, `)} L INT);`],
  ])('a file that asks too much is refused: %s', (limit, sql) => {
    const { status, stdout, stderr } = underSmallHeap(project(sql));
    expect([status, stdout], stderr).toEqual([1, '']);
    expect(stderr).toMatch(new RegExp(`^sources/definitions/main\\.sql:\\d+:\\d+: error.*${limit}`));
  });

  test('more than DCM takes is read: 12,000 objects in 54 MB', () => {
    const view = (name) => `DEFINE VIEW D.S.${name} AS SELECT '${'x'.repeat(4460)}' AS X;\n`;
    const files = Array.from({ length: 12 }, (_, file) => [
      `sources/definitions/${file}.sql`,
      repeated(1000, (index) => view(`V${file}_${index}`)),
    ]);
    const { status, stderr } = underSmallHeap({ ...project(''), ...Object.fromEntries(files) });
    expect(status, stderr).toBe(0);
  });
});
