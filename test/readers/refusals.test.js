// Rules whose SQL Snowflake is sure to refuse. Each is an error, and yet opens as the old side of a diff, as it once compiled.
import { expect, test } from 'vitest';
import { codes, folder, sfenv } from '../support/cli.js';

const inSchema = (body) => `databases: {D: {schemas: {S: ${body}}}}`;
const shared = (grant) => `{${inSchema('{}')}, shares: {P: {grants: {${grant}}}}}`;

test.each([
  [
    'warehouses: {W: {warehouse_type: adaptive, warehouse_size: large}}',
    'impossible-property',
    'has no warehouse_size',
  ],
  [
    'warehouses: {W: {max_query_performance_level: large}}',
    'impossible-property',
    'has no max_query_performance_level',
  ],
  [
    'warehouses: {W: {warehouse_type: snowpark-optimized, warehouse_size: small}}',
    'impossible-property',
    'MEDIUM to X6LARGE',
  ],
  ['warehouses: {W: {warehouse_type: snowpark-optimized, generation: 2}}', 'impossible-property', 'has no generation'],
  [
    'warehouses: {W: {resource_constraint: memory_16x, warehouse_size: large}}',
    'impossible-property',
    'snowpark-optimized',
  ],
  ['warehouses: {W: {generation: 2, warehouse_size: 5X-Large}}', 'impossible-property', 'XSMALL to X4LARGE'],
  ['warehouses: {W: {generation: 1, resource_constraint: standard_gen_2}}', 'impossible-property', 'disagree'],
  ['warehouses: {W: {warehouse_size: 4X-Large, max_cluster_count: 11}}', 'impossible-property', 'at most 10 clusters'],
  [
    'resource_monitors: {M: {credit_quota: 1, triggers: {80: suspend, 90: suspend}}}',
    'impossible-property',
    'at most one',
  ],
  ['apps: {A: {type: service, disable_mfa: true}}', 'impossible-property', 'cannot have disable_mfa'],
  ['users: {U: {default_secondary_roles: [ANALYST]}}', 'impossible-property', 'names no roles'],
  ['databases: {D: {transient: true, data_retention_time_in_days: 7}}', 'transient-retention', 'one day'],
  [
    'databases: {D: {transient: true, schemas: {S: {data_retention_time_in_days: 2}}}}',
    'transient-retention',
    'one day',
  ],
  [inSchema('{tag_definitions: {T: {on_conflict: x}}}'), 'impossible-property', 'propagate'],
  [inSchema('{stages: {L: {storage_integration: I}}}'), 'impossible-property', 'url'],
  [shared('all views in schema D.S: [select]'), 'impossible-grant', 'one by one'],
  [shared('table D.S.T: [insert]'), 'impossible-grant', 'share'],
  ['warehouses: {W: {owner: R&D}}', 'bad-name', 'R&D'],
  ['databases: {D: {clone: ""}}', 'bad-name', 'empty'],
  ['network_policies: {N: {allowed_ip_list: [192.0.2.1], blocked_network_rule_list: [a&b]}}', 'bad-name', 'A&B'],
  ['databases: {D: {clone: [A, B]}}', 'wrong-type', 'single value'],
  ['compute_pools: {P: {name: my pool}}', 'bad-name', 'needs quotes'],
  ['shares: {P: {share_restrictions: maybe}}', 'bad-value', 'true or false'],
  ['warehouses: {W: {name: V}, V: {}}', 'duplicate-name', 'defined twice'],
  ['roles: {R: {grants: {table D.S.*: [select]}}}', 'bad-name', 'tables in schema D.S'],
  ['roles: {R: {external_roles: ["D.S.MODEL!USER"]}}', 'bad-name', 'class instance'],
])('%s', async (rules, code, words) => {
  const cwd = folder({ 'bad.yaml': rules, 'good.yaml': 'roles: {}' });
  const refused = await sfenv(cwd, 'bad.yaml');
  expect(refused).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(words) });
  expect(codes(refused.stderr)).toEqual([code]);

  const undone = await sfenv(cwd, 'good.yaml --diff bad.yaml --drop all');
  expect(undone, undone.stderr).toMatchObject({ status: 0, stdout: expect.stringMatching(/^DROP /m) });
});

test('a share cannot be given away by a grant either', async () => {
  const { stderr, stdout } = await sfenv(
    folder({ 'r.yaml': 'roles: {R: {grants: {share P: [ownership]}}}' }),
    'r.yaml',
  );
  expect([codes(stderr), stdout]).toEqual([expect.arrayContaining(['impossible-grant']), '']);
});

test('a private key is refused, and never printed', async () => {
  const key = '-----BEGIN PRIVATE KEY-----\\nMIIEvQIBADAN\\n-----END PRIVATE KEY-----';
  const result = await sfenv(folder({ 'r.yaml': `apps: {A: {rsa_public_key: "${key}"}}` }), 'r.yaml');
  expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('private key') });
  expect(result.stderr).not.toContain('MIIEvQIBADAN');
});
