import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';

const INPUT = ['model', 'snowflake', 'source'];
const ALL = [...INPUT, 'readers', 'plan', 'access', 'output', 'compile.ts'];

/** What each part of src may import besides itself. */
const MAY_IMPORT = {
  model: [],
  snowflake: ['model'],
  source: ['model'],
  readers: INPUT,
  plan: ['model', 'snowflake'],
  access: ['model', 'snowflake'],
  output: ['model', 'snowflake', 'plan', 'access'],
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

test('imports go one way', () => {
  const edges = FILES.flatMap(({ name, imports }) =>
    imports
      .filter((path) => path.startsWith('.'))
      .map((path) => [
        name,
        relative(SOURCE, join(SOURCE, dirname(name), path))
          .replaceAll(sep, '/')
          .replace(/\.js$/, '.ts'),
      ]),
  );
  expect(edges.length).toBeGreaterThan(FILES.length);
  expect(edges.filter(([from, to]) => ![partOf(from), ...MAY_IMPORT[partOf(from)]].includes(partOf(to)))).toEqual([]);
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
  expect(
    offenders(({ name, text }) =>
      forbidden.test(name.includes('/page/') ? text.replaceAll('localeCompare', '') : text),
    ),
  ).toEqual([]);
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
