// The properties say nothing of what the generators never write, so every key of the schema must be written and changed.
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rulesSchema } from '../../src/readers/rules/schema.ts';
import { compilePair, DEFAULT_PAIRS, DEFAULT_SEED } from '../support/property.js';
import { ALL_SECURITY } from './focus.js';
import { Pairs } from './pairs.js';

/** Keys that the generators leave alone, each with the reason. */
const EXCEPTIONS = [
  [/\.<<$/, 'YAML merges before the rules are read'],
  [/^\.definitions$/, 'it names files, which definitions/index.js writes'],
  [/^\.\$schema$/, 'it is for editors'],
  [/^(compute_pools|resource_monitors|shares)\.\*\.renamed_from$/, 'it is an error: Snowflake cannot rename these'],
  [/^shares\.\*\.owner$/, 'it is an error: a share cannot change owner'],
  [/(_integrations|_volumes|\.network_rules|\.secrets)\.\*\.renamed_from$/, 'the same'],
  [/(_volumes|\.network_rules|\.secrets|\.authentication_policies)\.\*\.tags$/, 'it is an error: these take no tags'],
  [/^security_integrations\.\*\.auth_type$/, 'it has one value'],
  [/^imports\.\*\.properties$/, 'it is an error: an import has none'],
];

const schema = rulesSchema();
const isMapping = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** The plain schemas that a node stands for, each with its place: a definition is one place, wherever it is used. */
function alternatives(node, place) {
  if (!isMapping(node)) return [];
  if (node.$ref) {
    const name = node.$ref.split('/').at(-1);
    return alternatives(schema.definitions[name], name);
  }
  const parts = node.anyOf ?? node.allOf;
  return parts ? parts.flatMap((part) => alternatives(part, place)) : [{ node, place }];
}

function keysOfSchema(start = schema, from = '', keys = new Set(), seen = new Set()) {
  for (const { node, place } of alternatives(start, from)) {
    if (seen.has(node)) continue;
    seen.add(node);
    for (const [name, child] of Object.entries(node.properties ?? {})) {
      keys.add(`${place}.${name}`);
      keysOfSchema(child, `${place}.${name}`, keys, seen);
    }
    for (const child of [node.additionalProperties, node.items]) keysOfSchema(child, `${place}.*`, keys, seen);
  }
  return keys;
}

/** Walks both versions at once. A key has changed only where the mapping that holds it is in both. */
function visit(start, from, a, b, found) {
  if (!isMapping(a) && !isMapping(b)) return;
  for (const { node, place } of alternatives(start, from)) {
    for (const name of new Set([a, b].filter(isMapping).flatMap(Object.keys))) {
      const described = node.properties?.[name];
      if (described && (a?.[name] ?? b?.[name]) !== undefined) found.written.add(`${place}.${name}`);
      if (described && isMapping(a) && isMapping(b) && !isDeepStrictEqual(a[name], b[name]))
        found.changed.add(`${place}.${name}`);
      const former = a?.[b?.[name]?.renamed_from ?? name];
      visit(described ?? node.additionalProperties, `${place}.${described ? name : '*'}`, former, b?.[name], found);
    }
  }
}

const PAIRS = [];
for (const { without, always, share = 1 } of [{}, ALL_SECURITY]) {
  const drawn = fc.sample(new Pairs(without, always), {
    numRuns: Math.ceil(DEFAULT_PAIRS * share),
    seed: DEFAULT_SEED,
  });
  for (const pair of drawn) if (await compilePair(pair)) PAIRS.push(pair);
}

test('the default run writes every key of rules.schema.json, and changes it between A and B', () => {
  const [written, changed] = [new Set(), new Set()];
  const asJson = ({ rules }) => JSON.parse(JSON.stringify(rules));
  for (const { a, b } of PAIRS) visit(schema, '', asJson(a), asJson(b), { written, changed });
  const keys = [...keysOfSchema()];
  const unreached = keys.filter((key) => !written.has(key) || !changed.has(key));
  const isExcused = (key) => EXCEPTIONS.some(([pattern]) => pattern.test(key));
  expect(keys.length).toBeGreaterThan(500);
  expect(unreached.filter((key) => !isExcused(key))).toEqual([]);
  // An exception that excuses nothing, or a key that is reached after all, is out of date.
  expect(keys.filter((key) => isExcused(key) && !unreached.includes(key))).toEqual([]);
  expect(EXCEPTIONS.filter(([pattern]) => !keys.some((key) => pattern.test(key)))).toEqual([]);
});

function formsOf({ target, privilege, grantOption, grantee }) {
  const what = ['OWNERSHIP', 'ALL PRIVILEGES'].includes(privilege) ? privilege : 'a privilege';
  const where = target.scope === 'object' ? `one ${target.type}` : `${target.scope} in a ${target.ref.type}`;
  const width = target.scope === 'object' ? 'one object' : where;
  return [
    `${what} on ${width}`,
    where,
    `${width} to a ${grantee.type}`,
    ...(grantOption ? [`${width} with its option`] : []),
  ];
}

test('it gives and takes every form of grant', () => {
  const widths = ['one object', 'all in a SCHEMA', 'future in a SCHEMA', 'all in a DATABASE', 'future in a DATABASE'];
  const types =
    `ACCOUNT, DATABASE, SCHEMA, TABLE, ICEBERG TABLE, VIEW, FUNCTION, PROCEDURE, STAGE, TAG, WAREHOUSE, COMPUTE POOL,
    RESOURCE MONITOR, NETWORK POLICY, INTEGRATION, USER, ROLE, DATABASE ROLE, APPLICATION ROLE, EXTERNAL VOLUME, SECRET,
    MASKING POLICY, ROW ACCESS POLICY`.split(/,\s+/);
  const forms = [
    ...widths.flatMap((width) => ['a privilege', 'ALL PRIVILEGES', 'OWNERSHIP'].map((what) => `${what} on ${width}`)),
    ...widths.flatMap((width) => [`${width} with its option`, `${width} to a ROLE`]),
    ...types.map((type) => `one ${type}`),
    ...['USER', 'SHARE', 'DATABASE ROLE'].map((grantee) => `one object to a ${grantee}`),
    ...['SHARE', 'DATABASE ROLE'].map((grantee) => `all in a SCHEMA to a ${grantee}`),
    'future in a SCHEMA to a DATABASE ROLE',
    ...['SCHEMA', 'DATABASE', 'ACCOUNT'].map((container) => `inherited in a ${container} to a ROLE`),
    'inherited in a SCHEMA to a DATABASE ROLE',
  ];
  const onlyIn = (one, other) => [...one.account.grants.values()].filter(({ key }) => !other.account.grants.has(key));
  const given = new Set(PAIRS.flatMap(({ a, b }) => onlyIn(b, a).flatMap(formsOf)));
  const taken = new Set(PAIRS.flatMap(({ a, b }) => onlyIn(a, b).flatMap(formsOf)));
  expect(forms.filter((form) => !given.has(form) || !taken.has(form))).toEqual([]);
});
