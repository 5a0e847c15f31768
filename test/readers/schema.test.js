import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { KINDS } from '../../src/kinds/registry.ts';
import { rulesSchema } from '../../src/readers/rules/schema.ts';
import { Fields } from '../../src/source/shapes.ts';
import { folder, ROOT, sfenv } from '../support/cli.js';

const schema = rulesSchema();
const validate = new Ajv({ strict: false }).compile(schema);
const read = (text) => parse(text, { merge: true, logLevel: 'error' });

const RULES_FILES = readdirSync(join(ROOT, 'test/cases')).filter((file) => file !== 'permifrost.yaml');
const CASES = RULES_FILES.flatMap((file) => Object.entries(read(readFileSync(join(ROOT, 'test/cases', file), 'utf8'))));
const RULES = CASES.filter(
  ([, spec]) => !spec.error && !/^(\w+:\n- |version:)/m.test(spec.after) && !/^defaults:|<<: !include/.test(spec.after),
);

test('the shipped schema is the one that the tables give (to write it anew: npx vitest run schema --update)', async () => {
  await expect(`${JSON.stringify(schema, undefined, 1)}\n`).toMatchFileSnapshot('../../rules.schema.json');
});

test('it accepts sample.yaml and the rules of every case that compiles', () => {
  const texts = [['sample.yaml', { after: readFileSync(join(ROOT, 'sample.yaml'), 'utf8') }], ...RULES];
  expect(texts.filter(([, { after }]) => !validate(read(after))).map(([name]) => name)).toEqual([]);
});

test.each([
  'databses: {}',
  'roles: {R: {acc_role: {}}}',
  'warehouses: {W: {auto_resume: maybe}}',
  'databases: {D: {schema: {S: {}}}}',
  'users: [A]',
])('it refuses %s', (text) => {
  expect(validate(read(text))).toBe(false);
});

/** The keys of each object that the schema describes. */
function keySets(node, sets = []) {
  if (node?.patternProperties) sets.push(Object.keys(node.properties));
  if (typeof node === 'object' && node !== null) for (const child of Object.values(node)) keySets(child, sets);
  return sets;
}

test('each mapping that the reader takes apart has all its keys in one object of the schema, and the reverse', async () => {
  const spy = vi.spyOn(Fields.prototype, 'entry');
  for (const [, { after, files, args = '' }] of RULES)
    await sfenv(folder({ ...files, 'r.yaml': after }), `r.yaml ${args}`);
  const members = 'templates: {t: {}}\ngroups: {g: {template: t, members: {file: m.csv}}}';
  await sfenv(folder({ 'r.yaml': members, 'm.csv': 'a\n1' }), 'r.yaml');
  await sfenv(folder({ 'r.yaml': 'roles: {R: {grants: {account: {privileges: audit}}}}' }), 'r.yaml');
  await sfenv(folder({ 'r.yaml': 'assertions: {few: {role: SYSADMIN, at_most: 1}}' }), 'r.yaml');
  const asked = new Map();
  for (const [index, names] of spy.mock.calls.entries())
    asked.set(spy.mock.contexts[index], [...(asked.get(spy.mock.contexts[index]) ?? []), ...names]);
  spy.mockRestore();
  const described = keySets(schema);
  const readers = [...new Set([...asked.values()].map((names) => [...new Set(names)].join()))].map((names) =>
    names.split(','),
  );
  expect(readers.filter((names) => !described.some((keys) => names.every((name) => keys.includes(name))))).toEqual([]);

  const closed = (node) =>
    typeof node !== 'object' || node === null
      ? []
      : [
          ...(node.additionalProperties === false ? Object.keys(node.properties) : []),
          ...Object.values(node).flatMap(closed),
        ];
  // These two are taken off before the reader sees the mapping.
  const known = new Set([...readers.flat(), 'env_overrides', '$schema']);
  // A secret takes no key but its properties, which come from the same table for both.
  for (const name of Object.keys(KINDS.secret.properties)) known.add(name.toLowerCase());
  expect(closed(schema).filter((key) => !known.has(key))).toEqual([]);
});

test('init points editors at it in a project that has sfenv, and otherwise names no path', async () => {
  const [project, bare] = [folder({ 'node_modules/sfenv/rules.schema.json': '{}', 'access/.keep': '' }), folder()];
  await sfenv(project, 'init access/rules.yaml');
  const [, path] = /^# yaml-language-server: \$schema=(.*)/.exec(
    readFileSync(join(project, 'access/rules.yaml'), 'utf8'),
  );
  expect([path.startsWith('.'), existsSync(join(project, 'access', path))]).toEqual([true, true]);
  expect((await sfenv(bare, 'init -')).stdout).not.toMatch(/schema=|file:/);
});
