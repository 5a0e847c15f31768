import { expect, test } from 'vitest';
import * as api from '../src/index.ts';
import { statements } from './support/cli.js';

const { load, plan, render, RulesError } = api;

test('the public API is these names and no more', () => {
  expect(Object.keys(api).sort()).toEqual(['RulesError', 'load', 'plan', 'render']);
});

test('load, plan and render make a delta', async () => {
  const from = await load({ text: 'warehouses: {W: }' }, { env: 'prod' });
  const planned = plan(await load({ text: 'warehouses: {W: {warehouse_size: large}}' }, { env: 'PROD' }), { from });
  const sql = 'ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_SIZE = LARGE';
  expect(planned).toEqual({
    env: 'PROD',
    steps: [
      {
        action: 'alter',
        kind: 'warehouse',
        name: 'W',
        role: 'SYSADMIN',
        sql,
        commented: false,
        hazards: ['cost'],
        wave: 1,
      },
    ],
    diagnostics: [],
  });
  expect(statements(render(planned))).toEqual(['USE ROLE SYSADMIN;', `${sql};`]);
});

test('bad rules load with diagnostics, and cannot be planned', async () => {
  const rules = await load({ text: '\nrolls: {}', name: 'mine.yaml' });
  expect(rules.diagnostics).toMatchObject([
    { severity: 'error', code: 'unknown-section', file: 'mine.yaml', line: 2, column: 1 },
  ]);
  expect(() => plan(rules)).toThrow(RulesError);
});

test('a missing file cannot be planned, on either side', async () => {
  const [missing, empty] = [await load('no-such-file.yaml'), await load({ text: '' })];
  expect(() => plan(missing)).toThrow('no file no-such-file.yaml');
  expect(() => plan(empty, { from: missing })).toThrow(RulesError);
});

test('two environments cannot be compared', async () => {
  const [dev, prod] = [await load({ text: '' }), await load({ text: '' }, { env: 'PROD' })];
  expect(() => plan(prod, { from: dev })).toThrow('different environments');
});
