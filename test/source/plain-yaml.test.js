import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { permifrost, rules } from '../../scripts/benchmark/accounts.js';
import { Findings } from '../../src/model/diagnostic.ts';
import { parsePlainYaml } from '../../src/source/plain-yaml.ts';
import { parseFullYaml } from '../../src/source/yaml.ts';
import { mutated } from '../support/mutations.js';
import { RUNS, SEED } from '../support/property.js';

const SAMPLE = readFileSync(new URL('../../sample.yaml', import.meta.url), 'utf8');
const shown = ({ root, anchored }) =>
  JSON.stringify([root, [...anchored]], (key, value) => (key === 'file' ? undefined : value));

/** Whether the plain reader took the text. If so, the full parser agrees on every node and position. */
function agrees(text) {
  const file = { name: 'f', text };
  const [found, findings] = [new Findings(), new Findings()];
  const plain = parsePlainYaml(file, found);
  if (!plain) return false;
  expect(shown(plain), text).toBe(shown(parseFullYaml(file, findings)));
  expect(found.list).toEqual(findings.list);
  return true;
}

function takenAmong(texts, numRuns) {
  return fc.sample(texts, { numRuns, seed: SEED }).filter(agrees).length / numRuns;
}

test('the usual files take the plain reader', () => {
  expect([SAMPLE, rules(0.1), permifrost(0.1)].map(agrees)).toEqual([true, true, true]);
});

test('it agrees with the full parser on lines of awkward pieces', () => {
  const often = (weight, ...values) => ({ weight, arbitrary: fc.constantFrom(...values) });
  const indent = fc.oneof(often(5, ''), often(4, '  '), often(1, ' ', '   ', '    '));
  const head = fc.oneof(
    often(8, 'a:', 'b:', 'c d:', '"e":', "'f''':", 'g.h:', '-', '- i:', '-  j:', '<<:'),
    often(1, '', '#', '---', '...', '- -', 'k :', '? l', 'm:n:', '~:', '...:'),
  );
  const tail = fc.oneof(
    often(6, ''),
    often(
      8,
      ' x',
      ' ',
      ' # c',
      ' x # c',
      ' x#y',
      ' a:b',
      ' é 😀',
      ' &p',
      ' &p x',
      ' &p {z: 1}',
      ' *p',
      ' [x, y z]',
      ' [x,]',
      ' { k: [*p] }',
      ' []',
      ' "q" ',
      " 'it''s'",
      ' ~',
      ' x, y]',
    ),
    often(
      1,
      'x',
      ' x: y',
      ' x:',
      ' |',
      ' !secret X',
      ' "a\\n"',
      ' [x: y]',
      ' {x}',
      ' [x #]',
      ' [,]',
      ' &p *p',
      ' &p # c',
      ' *p x',
      ' "q"#',
      ' - x',
      ' [x]y',
      ' &p,',
      " 'x''",
      ' {a: }',
      ' [',
      ' <<',
      ' [x,\n   y]',
      ' {\n  "k":x,\n l:\n  [] }',
      ' [x\n]',
      ' [x\n  y]',
      ' !include "f"',
      ' &p !secret X',
      ' [!secret X]',
      ' !secret',
      ' "\\/\\u00e9\\ud83d\\ude00\\"\\\\"',
      ' "\\x41"',
    ),
  );
  const texts = fc.tuple(
    fc.array(fc.tuple(indent, head, tail), { minLength: 1, maxLength: 6 }),
    fc.constantFrom('', '\n'),
  );
  expect(
    takenAmong(
      texts.map(([lines, end]) => lines.map((line) => line.join('')).join('\n') + end),
      RUNS * 500,
    ),
  ).toBeGreaterThan(0.1);
});

test('and on random values, and on damaged rules', () => {
  const values = fc.dictionary(fc.stringMatching(/^[a-z][ -~]{0,4}$/), fc.jsonValue({ maxDepth: 3 }), { maxKeys: 3 });
  expect(
    takenAmong(
      values.map((value) => stringify(value, { indentSeq: false })),
      RUNS * 20,
    ),
  ).toBeGreaterThan(0.1);
  expect(
    takenAmong(
      values.map((value) => JSON.stringify(value, null, 1)),
      RUNS * 20,
    ),
  ).toBeGreaterThan(0.1);
  expect(
    takenAmong(mutated(JSON.stringify({ a: [1, 'b c', { d: null }], e: {} }, null, 1)), RUNS * 50),
  ).toBeGreaterThan(0.1);
  expect(takenAmong(mutated(SAMPLE), RUNS * 10)).toBeGreaterThan(0.1);
});
