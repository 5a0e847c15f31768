import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { split } from '../model/lexer.js';
import { codes, folder, PROGRAM, sfenv, spawn, write } from '../support/cli.js';
import { INPUTS } from '../support/inputs.js';
import { mutated } from '../support/mutations.js';
import { RUNS, SEED } from '../support/property.js';

const GENERATED = /^(USE|CREATE|ALTER|DROP|GRANT|REVOKE) .*/gm;

const SAVED_AS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'blank lines at the end': (text) => `${text}\n\n`,
};

describe.each(INPUTS)('$name', ({ file, text, others, args }) => {
  function runner() {
    const cwd = folder(others);
    return (content) => {
      write(cwd, { [file]: content });
      return sfenv(cwd, args);
    };
  }

  test('gives the same however it is saved', async () => {
    const run = runner();
    const { status, stdout, stderr } = await run(text);
    expect([status, stdout !== ''], stderr).toEqual([0, true]);
    for (const [how, save] of Object.entries(SAVED_AS)) expect((await run(save(text))).stdout, how).toBe(stdout);
  });

  test('gives the same from the built program', async () => {
    const cwd = folder({ ...others, [file]: text });
    const { status, stdout, stderr } = spawn(cwd, process.execPath, [PROGRAM, ...args.split(' ')]);
    expect({ status, stdout, stderr }).toEqual(await sfenv(cwd, args));
  });

  test('when damaged, gives a result or a diagnostic', async () => {
    const run = runner();
    for (const damaged of fc.sample(mutated(text), { numRuns: RUNS * 3, seed: SEED })) {
      const { status, stdout, stderr } = await run(damaged).catch((error) =>
        expect.unreachable(`${error.stack}\n${damaged}`),
      );
      if (status !== 0) expect([status, stdout, / error\[/.test(stderr)], damaged).toEqual([1, '', true]);
      // The model's own reader of SQL refuses an open quote, and text that a client would substitute.
      else expect(() => [...split(stdout.match(GENERATED)?.join('\n') ?? '')], damaged).not.toThrow();
    }
  });
});

test('key case, stray spaces, quoted values, empty bodies and document markers change nothing', async () => {
  const clean = 'databases: {D: {transient: true, data_retention_time_in_days: 1, schemas: {S: {}}}}\nroles: {R: {}}';
  const typed =
    '---\nDatabases :  \n  " d ":\n    Transient: "Yes"\n    DATA_RETENTION_TIME_IN_DAYS: " 1 "\n    schemas:\n      s:\nROLES:\n  r: ~\nusers:\n...\n';
  const [expected, actual] = await Promise.all([clean, typed].map((stdin) => sfenv(folder(), '', { stdin })));
  expect(actual).toEqual(expected);
});

test.each([
  ['roles:\n\tR: {}', 'tab-indent'],
  ['roles:\n<<<<<<< HEAD\n  A:\n=======\n  B:\n>>>>>>> other\n', 'merge-conflict'],
])('%j has a message of its own', async (stdin, code) => {
  expect(codes((await sfenv(folder(), '', { stdin })).stderr)).toEqual([code]);
});

test.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty'])('%s is just a name', async (name) => {
  const rules = `vars: {${name}: a}
databases: {${name}: {schemas: {${name}: {acc_roles: {${name}: {table: [select]}}}}}}
templates: {${name}: {users: {"{{${name}}}": {${name}: 1}}}}
groups: {${name}: {template: ${name}, members: {file: m.csv}}}`;
  const { stdout, stderr } = await sfenv(folder({ 'r.yaml': rules, 'm.csv': `${name}\njo\n` }), 'r.yaml');
  const upper = name.toUpperCase();
  expect(stdout, stderr).toContain(`CREATE DATABASE ROLE IF NOT EXISTS ${upper}.${upper}_${upper};`);
  expect(stdout).toContain(`CREATE USER IF NOT EXISTS JO ${upper} = 1;`);
});

test.each([
  '{{a.constructor}}',
  '{{a.trim}}',
  '{{__proto__}}',
  '{{lookup a "constructor"}}',
  '{{#with a}}{{toString}}{{/with}}',
  '{{> a}}',
  '{{log a}}',
])('the template %s reaches no JavaScript', async (template) => {
  const result = await sfenv(folder(), '', { stdin: `vars: {a: text}\nroles: {R: {comment: '${template}'}}` });
  expect(result).toMatchObject({ status: 1, stdout: '' });
});
