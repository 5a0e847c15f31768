// A kind is one description and one line in the registry. Here two are swapped for made-up ones, and nothing else is told.
import Ajv from 'ajv';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { renderDcm } from '../../src/output/dcm.ts';
import { rulesSchema } from '../../src/readers/rules/schema.ts';
import { folder, sfenv, statements } from '../support/cli.js';
import { accountOf } from '../support/deploy.js';

vi.mock('../../src/kinds/registry.ts', async (original) => {
  const usual = { duty: 'dbadm', accountPrivileges: [], dropHazards: [], tags: 'none' };
  const risk = () => [];
  const rule = {
    ...usual,
    type: 'NETWORK RULE',
    within: 'SCHEMA',
    label: 'Network rules',
    renames: true,
    properties: { VALUE_LIST: { type: 'texts', risk }, COMMENT: { type: 'text', risk } },
    section: { key: 'network_rules' },
    dcm: 'without tags',
  };
  const volume = {
    ...usual,
    type: 'EXTERNAL VOLUME',
    label: 'External volumes',
    properties: { ALLOW_WRITES: { type: 'bool', default: 'TRUE', risk } },
    section: { key: 'external_volumes' },
    shown: {
      list: { telling: ['allow_writes'], asked: { when: 'if named', position: 100 } },
      columns: { ALLOW_WRITES: 'allow_writes' },
    },
    dcm: 'none',
  };
  // They come last, so only their dependencies can put them before the database and the policy that name them.
  return { KINDS: { ...(await original()).KINDS, 'network rule': rule, 'external volume': volume } };
});

const RULES = `
external_volumes: {COLD: {allow_writes: false}}
databases: {D: {external_volume: COLD, schemas: {S: {network_rules: {OFFICE: {value_list: [192.0.2.0/24]}}}}}}
network_policies: {INSIDE: {allowed_network_rule_list: [D.S.OFFICE]}}
`;

const run = (args, files = {}) => sfenv(folder({ 'r.yaml': RULES, 'none.yaml': '', ...files }), args);
const withoutRoles = ({ stdout }) => statements(stdout).filter((line) => !line.startsWith('USE ROLE'));

test('a full script makes each object after what it names', async () => {
  expect(withoutRoles(await run('r.yaml'))).toEqual([
    'CREATE EXTERNAL VOLUME IF NOT EXISTS COLD ALLOW_WRITES = FALSE;',
    'CREATE DATABASE IF NOT EXISTS D EXTERNAL_VOLUME = COLD;',
    'CREATE SCHEMA IF NOT EXISTS D.S;',
    "CREATE NETWORK RULE IF NOT EXISTS D.S.OFFICE VALUE_LIST = ('192.0.2.0/24');",
    'GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D TO ROLE USERADMIN;',
    'GRANT USAGE ON SCHEMA D.S TO ROLE USERADMIN;',
    "CREATE NETWORK POLICY IF NOT EXISTS INSIDE ALLOWED_NETWORK_RULE_LIST = ('D.S.OFFICE');",
  ]);
});

test('a removal goes the other way', async () => {
  expect(withoutRoles(await run('none.yaml --diff r.yaml --drop all'))).toEqual([
    'DROP NETWORK POLICY IF EXISTS INSIDE;',
    'DROP DATABASE IF EXISTS D;',
    'DROP EXTERNAL VOLUME IF EXISTS COLD;',
  ]);
});

test('the JSON Schema has its section and its properties', () => {
  const validate = new Ajv({ strict: false }).compile(rulesSchema());
  expect(validate(parse(RULES))).toBe(true);
  expect(validate(parse('external_volumes: {COLD: {allow_writes: maybe}}'))).toBe(false);
});

test('convert writes it back', async () => {
  const converted = (await run('convert r.yaml')).stdout;
  expect(parse(converted).external_volumes).toEqual({ COLD: { allow_writes: false } });
  expect(await run('c.yaml --diff r.yaml', { 'c.yaml': converted })).toMatchObject({ status: 0, stdout: '' });
});

test('a DCM project defines it, or leaves it to the companion script', async () => {
  // A database on the volume would have to wait for the companion too.
  const files = renderDcm([await accountOf(RULES.replace('external_volume: COLD, ', ''))]);
  expect(files.get('sources/definitions/dev.sql')).toContain('DEFINE NETWORK RULE D.S.OFFICE');
  expect(files.get('companion/dev.sql')).toContain('CREATE EXTERNAL VOLUME IF NOT EXISTS COLD');
});

test('snapshot-sql asks for its list, and drift reads the answer', async () => {
  expect(statements((await run('snapshot-sql r.yaml')).stdout).at(-1)).toBe('SHOW EXTERNAL VOLUMES;');
  const { stdout } = await run('r.yaml --snapshot v.csv', { 'v.csv': 'name,allow_writes,comment\nCOLD,true,\n' });
  expect(withoutRoles({ stdout })).toEqual(['ALTER EXTERNAL VOLUME IF EXISTS COLD SET ALLOW_WRITES = FALSE;']);
});
