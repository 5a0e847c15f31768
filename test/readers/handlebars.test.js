import fc from 'fast-check';
import Handlebars from 'handlebars';
import { describe, expect, test } from 'vitest';
import { Findings, Refusal } from '../../src/model/diagnostic.ts';
import { loadEngine } from '../../src/readers/templates/engine.ts';
import { HELPERS } from '../../src/readers/templates/helpers.ts';
import { Variables } from '../../src/readers/templates/variables.ts';
import { parseYaml } from '../../src/source/yaml.ts';
import { codes, folder, sfenv } from '../support/cli.js';
import { RUNS, SEED } from '../support/property.js';

/** Undefined if sfenv refuses the template. */
async function bySfenv(template, data) {
  const findings = new Findings();
  const { root } = parseYaml({ name: 'data', text: JSON.stringify(data) }, findings);
  const engine = await loadEngine();
  const run = { at: root, helpers: HELPERS, findings, dialect: 'javascript' };
  try {
    const pieces = engine.pieces(engine.parse(template, root), new Variables().define(root.entries), run);
    return findings.failed ? undefined : pieces.map(({ text }) => text).join('');
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const isSingle = (value) => Boolean(value) && typeof value !== 'object';

/** With `compat`, the library looks around a block for a name. Its own search stops at an item that is 0 or empty. */
class OutwardCompiler extends Handlebars.JavaScriptCompiler {
  compiler = OutwardCompiler;

  depthedLookup(name) {
    // A length is no field, so it never comes from around the block.
    if (name === 'length') return ['depths[0]?.length'];
    const key = JSON.stringify(name);
    return [`depths.find((item) => Object.hasOwn(item ?? {}, ${key}))?.[${key}]`];
  }
}

/** What the library gives, and whether the template met another of the differences that RULES.md lists. */
function byLibrary(template, data) {
  const library = Handlebars.create();
  library.JavaScriptCompiler = OutwardCompiler;
  let differs = false;
  const watch = (name, isListed) => {
    const helper = library.helpers[name];
    library.registerHelper(name, function (...args) {
      const [value] = args;
      const items = name !== 'with' && typeof value === 'object' ? Object.values(value ?? {}) : [];
      // The library compares with `==` to see whether `this` changes, so ['a'] is 'a' to it.
      // biome-ignore lint/suspicious/noDoubleEquals: it is the coercion that is looked for
      differs ||= isListed(value) || [value, ...items].some((item) => item == this && item !== this);
      return helper.apply(this, args);
    });
  };
  watch('each', (value) => isSingle(value) || value === 0);
  watch('with', () => false);
  watch('blockHelperMissing', (value) => value === '');
  library.registerHelper('upper', (value) => String(value ?? '').toUpperCase());
  try {
    const text = library.compile(template, { compat: true })(data);
    return { text, differs };
  } catch (error) {
    return { text: `(${error.message})`, differs };
  }
}

const pick = (...values) => fc.constantFrom(...values);
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));

const single = pick('a', 'bc', '', '0', 0, 0, 1, 2.5, true, false);
const singles = fc.array(single, { maxLength: 3 });
const record = (fields, requiredKeys) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const inner = record({ s: single, t: single, l: singles }, ['s']);
const outer = record({ s: single, t: single, l: singles, m: inner }, ['t']);
const DATA = record({
  s: single,
  t: single,
  nil: fc.constant(null),
  l: singles,
  m: outer,
  rows: fc.array(outer, { maxLength: 3 }),
});

const SOMETIMES_DEFINED = pick(
  'this.s',
  './t',
  '../s',
  '../../t',
  '../this',
  'this',
  '@../index',
  '@../key',
  'm.s',
  'l.[0]',
);
const printable = (inLoop, params) =>
  weighted(
    [inLoop ? 6 : 40, pick('s', 't', 'nil', '@root.s', '@root.l.length', '@root.m.t', 'rows.length', '[t]')],
    [inLoop ? 6 : 0, pick('@index', '@key', '@first', '@last', ...params.slice(1))],
    [2, fc.oneof(SOMETIMES_DEFINED, pick('s.length', 's.[0]', 'length', ...params))],
  );
const container = (params) =>
  weighted(
    [14, pick('l', 'm', 'rows', '@root.rows')],
    [2, pick('this', '../l', 'this.l', '../m', 'm.m', '@root', 's', 't', 'nil', ...params)],
  );
const TEXT = pick('x', ' ', '\n', ' \n  ', ', ', '{ ', '} ', '\\{{s}} ', '\\\\{{s}}', '{{! c }}', '{{~!-- }} --~}}');
const TILDE = weighted([5, pick('')], [1, pick('~')]);
const tag = (...parts) => joined('{{', TILDE, ...parts, TILDE, '}}');

/** `params` are the block parameters in sight. */
function templates(depth, inLoop = false, params = []) {
  const value = printable(inLoop, params);
  const leaves = [
    [10, TEXT],
    [14, tag(value)],
    [2, tag('upper ', value)],
    // The library adds two unescaped numbers that stand side by side, so text keeps them apart.
    [2, fc.oneof(joined('-{{{', value, '}}}'), joined('-{{&', value, '}}'))],
    [1, pick('{{"s"}}', '{{{{s}}}} {{t}} {{{{/s}}}}', '{{{{raw}}}}{{t}}{{{{/raw}}}}')],
  ];
  const all = depth === 0 ? leaves : [...leaves, [24, blocks(depth, inLoop, params)]];
  return fc.array(weighted(...all), { minLength: 1, maxLength: 3 }).map((parts) => parts.join(''));
}

function blocks(depth, inLoop, params) {
  const body = templates(depth - 1, inLoop, params);
  const subject = container(params);
  const path = fc.oneof(printable(inLoop, params), subject, SOMETIMES_DEFINED, pick('absent', 'l.length', 'this.t'));
  const condition = joined(
    weighted([6, path], [1, pick('0', '1', '""', '"0"', 'null', 'undefined', 'true', '(upper rows.length)')]),
    weighted([4, pick('')], [1, pick(' includeZero=true', ' includeZero=t', ' other=1')]),
  );
  const otherwise = weighted(
    [2, pick('')],
    [2, joined(tag(pick('else', '^')), body)],
    [1, joined(tag('else ', pick('if ', 'unless '), condition), body, tag('else'), body)],
    [1, joined(tag('else with ', subject), body)],
  );
  const block = (name, head, inside) => joined(tag(`#${name} `, head), inside, otherwise, tag(`/${name}`));
  const section = fc
    .tuple(pick('#', '^'), path, body, pick('', '{{else}}-'))
    .map(([sign, name, inside, rest]) => `{{${sign}${name}}}${inside}${rest}{{/${name}}}`);
  // `s` and `t` are fields too, so a parameter must hide them.
  return fc.oneof(
    block('if', condition, body),
    block('unless', condition, body),
    block('each', subject, templates(depth - 1, true, params)),
    block('each', joined(subject, ' as |v s|'), templates(depth - 1, true, ['v', 's'])),
    block('with', joined(subject, pick('', '', ' as |t|')), body),
    section,
  );
}

test('a random template gives what the library gives, or is refused', async () => {
  const tally = { equal: 0, refused: 0, listed: 0 };
  const numRuns = RUNS * 60;
  const property = fc.asyncProperty(templates(3), DATA, async (template, data) => {
    const text = await bySfenv(template, data);
    const library = byLibrary(template, data);
    if (text === undefined) tally.refused++;
    else if (library.differs) tally.listed++;
    else {
      expect(text).toBe(library.text);
      tally.equal++;
    }
  });
  await fc.assert(property, { numRuns, seed: SEED });
  expect(tally.equal / numRuns, JSON.stringify(tally)).toBeGreaterThan(0.6);
});

const VARS = {
  s: 'top',
  zero: 0,
  yes: true,
  l: ['p', 'q'],
  m: { a: 1, b: 0 },
  rows: [{ s: 'own', l: ['x', 'y'] }, {}],
};

test.each([
  ['{{#if zero}}T{{else}}F{{/if}}{{#if zero includeZero=true}}T{{/if}}{{#if "0"}}T{{/if}}', 'FTT'],
  ['{{#with zero}}{{this}}{{/with}}{{#zero}}{{this}}{{/zero}}', '00'],
  ['{{l.length}} {{s.length}} {{#if zero.length}}T{{else}}F{{/if}}', '2 3 F'],
  ['{{#each l}}{{#if @index}},{{/if}}{{this}}{{/each}}', 'p,q'],
  ['{{#each rows}}{{#if yes}}{{../s}}{{/if}}{{#if this.s}}+{{/if}}{{/each}}', 'top+top'],
  ['{{#with rows.[0]}}{{s}} {{@root.s}}{{/with}}', 'own top'],
  ['{{#each l}}{{#with ../m}}{{#each this}}{{@../index}}{{@key}} {{/each}}{{/with}}{{/each}}', '0a 0b 1a 1b '],
  ['{{#each m as |s key|}}{{#with @root.rows.[0]}}{{key}}={{s}} {{/with}}{{/each}}', 'a=1 b=0 '],
  ['{{#each l}}{{#yes}}{{.}}{{/yes}}{{/each}}', 'pq'],
  ['{{"s"}}', 'top'],
])('%s is as in the library', async (template, expected) => {
  expect([await bySfenv(template, VARS), byLibrary(template, VARS).text]).toEqual([expected, expected]);
});

test.each([
  ['nothing is escaped', '{{x}}', { x: '<&>' }, '<&>'],
  ['names ignore case', '{{FIRST_NAME}}', { 'first name': 'Jo' }, 'Jo'],
  ['a variable beats a helper', '{{upper}}', { upper: 'mine' }, 'mine'],
  ['undefined is an error', '{{x}}', {}, undefined],
  ['a list is not text', '-{{x}}', { x: [1] }, undefined],
  ['no is false', '{{#if x}}T{{else}}F{{/if}}', { x: 'no' }, 'F'],
  ['empty is false', '{{#if x}}T{{else}}F{{/if}}{{^y}}F{{/y}}', { x: {}, y: '' }, 'FF'],
  ['one item is a list of one', '{{#each x}}{{@index}}{{this}}{{/each}}', { x: 'a' }, '0a'],
  ['variables are visible in blocks', '{{#each x}}{{y}}{{/each}}', { x: [1, 2], y: 'y' }, 'yy'],
])('unlike the library, %s', async (_, template, data, expected) => {
  expect(await bySfenv(template, data)).toBe(expected);
});

describe('a template that only a loose reading gives a meaning', () => {
  const rules = (comment) => JSON.stringify({ vars: VARS, roles: { R: { comment } } });

  test.each([
    ['{{../s}}', 'unknown-variable', 'top'],
    ['{{#each l}}{{this.s}}{{/each}}', 'unknown-variable', 'toptop'],
    ['{{"text"}}', 'unknown-variable', 'text'],
    ['{{#if s "other"}}T{{else}}F{{/if}}', 'template', 'T'],
    ['{{#each}}T{{else}}F{{/each}}', 'template', 'F'],
    ['{{#s a=1}}T{{/s}}', 'template', 'T'],
    ['{{#with m}}{{#yes}}{{.}}{{/yes}}{{/with}}', 'template', 'true'],
    ['{{#if zero}}T{{else}}{{slip}}{{/if}}', 'unknown-variable', 'T'],
    ['{{#if l.length}}{{slip}}{{else}}F{{/if}}', 'unknown-variable', 'F'],
  ])('%s is an error, except in the old version', async (template, code, loosely) => {
    const cwd = folder({ 'odd.yaml': rules(template), 'plain.yaml': rules(loosely) });
    const refused = await sfenv(cwd, 'odd.yaml');
    expect([refused.status, refused.stdout, codes(refused.stderr)]).toEqual([1, '', [code]]);
    expect(await sfenv(cwd, 'plain.yaml --diff odd.yaml')).toMatchObject({ status: 0, stdout: '' });
  });

  test("is no error in a Tram model, since Handlebars.java's paths look outward", async () => {
    const cwd = folder({
      's/models/m.yml': 'roles:\n{{#each l}}{{#each ../l}}\n  - {{../s}}_{{this}}\n{{/each}}{{/each}}\n',
      's/groups/g.yml': 'model: m\nmembers: [{s: top, l: [p]}]',
    });
    expect((await sfenv(cwd, 's --strict')).stdout).toContain('CREATE ROLE IF NOT EXISTS TOP_P;');
  });
});
