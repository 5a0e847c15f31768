import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { KINDS } from '../src/kinds/registry.ts';
import { components } from '../src/model/graph.ts';
import { ROOT } from './support/cli.js';

const BASE = ['model', 'snowflake', 'kinds'];
const INPUT = [...BASE, 'source'];
const ALL = [...INPUT, 'readers', 'reconcile', 'plan', 'access', 'output', 'compile.ts'];

/** What each part of src may import besides itself. */
const MAY_IMPORT = {
  model: [],
  snowflake: ['model'],
  kinds: ['model', 'snowflake'],
  source: ['model'],
  readers: INPUT,
  reconcile: [...BASE, 'readers'],
  plan: BASE,
  access: BASE,
  output: [...BASE, 'plan', 'access'],
  'compile.ts': [...INPUT, 'readers'],
  'index.ts': ALL,
  cli: [...ALL, '..'],
};

const SOURCE = join(ROOT, 'src');
const FILES = readdirSync(SOURCE, { recursive: true })
  .filter((name) => name.endsWith('.ts') && !name.endsWith('.d.ts'))
  .map((name) => {
    const text = readFileSync(join(SOURCE, name), 'utf8');
    const imports = [...text.matchAll(/(?:^import |^(?:import|export|\}) .*from |\bimport\()'([^']+)'/gm)].map(
      ([, path]) => path,
    );
    return { name: name.replaceAll(sep, '/'), text, imports };
  });

const partOf = (name) => name.split('/')[0];
const offenders = (test) => FILES.filter(test).map(({ name }) => name);

const sourceOf = (name, path) =>
  relative(SOURCE, join(SOURCE, dirname(name), path))
    .replaceAll(sep, '/')
    .replace(/\.js$/, '.ts');
const IMPORTS = FILES.flatMap(({ name, imports }) =>
  imports.filter((path) => path.startsWith('.')).map((path) => [name, sourceOf(name, path)]),
);

test('imports go one way', () => {
  expect(IMPORTS.length).toBeGreaterThan(FILES.length);
  expect(IMPORTS.filter(([from, to]) => ![partOf(from), ...MAY_IMPORT[partOf(from)]].includes(partOf(to)))).toEqual([]);
});

test('no file runs code from one that runs code from it', () => {
  const withoutTypes = (text) => text.replace(/^import type [^;]*;/gm, '');
  const edges = new Map(
    FILES.map(({ name, text }) => [
      name,
      [...withoutTypes(text).matchAll(/(?: from |\bimport\()'(\.[^']+)'/g)].map(([, path]) => sourceOf(name, path)),
    ]),
  );
  const component = components(edges);
  const inCircles = [...edges].filter(([from, all]) => all.some((to) => component.get(to) === component.get(from)));
  expect(inCircles.map(([name]) => name)).toEqual([]);
});

test('the planner names no kind, and no property of one', () => {
  const names = Object.entries(KINDS).flatMap(([kind, { type, properties }]) => [
    kind,
    type,
    ...Object.keys(properties),
  ]);
  const naming = new RegExp(`['"\`](${names.join('|')})['"\`]|KINDS(\\.|\\[['"])`);
  const withoutComments = (text) => text.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, '');
  expect(naming.test("if (target.type === 'STAGE') return KINDS.stage;")).toBe(true);
  expect(offenders(({ name, text }) => partOf(name) === 'plan' && naming.test(withoutComments(text)))).toEqual([]);

  const isOneKind = (name) => /^kinds\/(?!common\/|index\.ts|registry\.ts)/.test(name);
  expect(IMPORTS.filter(([from, to]) => partOf(from) === 'plan' && isOneKind(to))).toEqual([]);
});

test('only the command line knows of arguments, standard streams and exit codes', () => {
  const knows = ({ text, imports }) =>
    /process\.(argv|std|exit)|console\./.test(text) || imports.some((path) => path.startsWith('yargs'));
  expect(offenders((file) => partOf(file.name) !== 'cli' && knows(file))).toEqual([]);
});

test('nothing uses the network, a clock, chance, the locale or eval', () => {
  const forbidden =
    /node:(https?|http2|dgram|dns|tls|vm)\b|\bfetch\(|\b(createConnection|connect)\(|Date\.now|new Date\b|Math\.random|localeCompare|\beval\(|new Function/;
  // The report's page sorts in its reader's locale.
  const excused = ({ name, text }) => {
    if (name.includes('/page/')) return text.replaceAll('localeCompare', '');
    // Jinja gets its time limit from a script that is one fixed call.
    const isFixedCall = text.match(/runInNewContext\(.{7}/g)?.join() === "runInNewContext('run()'";
    return isFixedCall ? text.replace("import { runInNewContext } from 'node:vm'", '') : text;
  };
  expect(offenders((file) => forbidden.test(excused(file)))).toEqual([]);
});

test('every export is used', () => {
  const tests = readdirSync(join(ROOT, 'test'), { recursive: true }).filter(
    (name) => name.endsWith('.js') && !name.includes('node_modules'),
  );
  const testText = tests.map((name) => readFileSync(join(ROOT, 'test', name), 'utf8')).join('\n');
  const unused = FILES.flatMap(({ name, text }) =>
    [...text.matchAll(/^export (?:async )?(?:function\*?|const|class) (\w+)/gm)]
      .filter(([, word]) => {
        const mention = new RegExp(`\\b${word}\\b`);
        return !mention.test(testText) && !FILES.some((other) => other.name !== name && mention.test(other.text));
      })
      .map(([, word]) => `${name}: ${word}`),
  );
  expect(unused).toEqual([]);
});
