// What each change means, in both directions. `elevated-role` is left out, since it only tells who runs a step.
import { expect, test } from 'vitest';
import { KINDS } from '../../src/kinds/registry.ts';
import { folder, sfenv } from '../support/cli.js';
import { accountOf, planFor } from '../support/deploy.js';

async function hazards(before, after, options) {
  const { steps } = planFor(await accountOf(before), await accountOf(after), options);
  const live = steps.filter(({ commented }) => !commented).flatMap((step) => step.hazards);
  return [...new Set(live)]
    .filter((hazard) => hazard !== 'elevated-role')
    .sort()
    .join(' ');
}

const around = (start, end) => (inside) => `${start}${inside}${end}`;
const database = around('databases: {D: {', '}}');
const schema = around('databases: {D: {data_retention_time_in_days: 30, schemas: {S: {', '}}}}');
const stage = around('databases: {D: {schemas: {S: {stages: {X: {', '}}}}}}');
const warehouse = around('resource_monitors: {M: {credit_quota: 1}}\nwarehouses: {W: {', '}}');
const pool = around('compute_pools: {P: {', '}}');
const monitor = around('resource_monitors: {M: {', '}}');
const POLICY = 'network_policies: {N: {allowed_ip_list: [192.0.2.0/24]}}';
const user = around(`${POLICY}\nusers: {U: {`, '}}');
const admin = around(`${POLICY}\nusers: {U: {external_roles: [ACCOUNTADMIN], `, '}}');
const policyOf = (roles) =>
  around(`users: {U: {network_policy: N, external_roles: [${roles}]}}\nnetwork_policies: {N: {`, '}}');
const inSchema = (section, entry) => `databases: {D: {schemas: {S: {${section}: {${entry}}}}}}`;
const bound = (sort, holder) => (inside) =>
  `${inSchema(`${sort}_policies`, `P: {${inside}}`)}\n${holder(`${sort}_policy: D.S.P`)}`;
const account = around('account: {', '}');
const parameter = around('account: {parameters: {', '}}');
const rule = (inside) => inSchema('network_rules', `R: {type: ipv4, ${inside}}`);
const mask = (inside) => inSchema('masking_policies', `M: {arguments: {v: string}, ${inside}}`);
const tag = (inside) => inSchema('tag_definitions', `T: {${inside}}`);
const storage = around('storage_integrations: {I: {storage_provider: gcs, ', '}}');
const saml = around('security_integrations: {I: {type: saml2, metadata_url: "https://example.com", ', '}}');
const share = around('databases: {D: {}}\nshares: {P: {grants: {database D: [usage]}, ', '}}');
const roles = around('databases: {D: {}}\nusers: {U: {roles: [R]}}\nroles: {', '}');

test.each(
  [
    // The wrapper, the two versions, the hazards of going from the first to the second, and those of going back.
    [database, 'data_retention_time_in_days: 30', 'data_retention_time_in_days: 7', 'data-loss', ''],
    [database, 'data_retention_time_in_days: 30', '', 'data-loss', ''],
    [schema, '', 'data_retention_time_in_days: 7', 'data-loss', ''],
    [database, 'tags: {G.T.PII: high}', '', 'exposure', ''],
    [database, 'tags: {G.T.PII: high}', 'tags: {G.T.PII: low}', 'exposure', 'exposure'],
    [database, 'comment: a', 'comment: b', '', ''],
    [database, '', 'serverless_task_min_statement_size: large', 'cost', ''],
    [schema, 'managed: true', '', 'exposure', ''],
    [schema, '', 'pipe_execution_paused: true', 'interruption', ''],
    [stage, 'url: "s3://a"', 'url: "s3://b"', 'exposure interruption', 'exposure interruption'],
    [warehouse, 'resource_monitor: M', '', 'cost', ''],
    [warehouse, 'auto_suspend: 60', '', 'cost', ''],
    [warehouse, 'statement_timeout_in_seconds: 60', 'statement_timeout_in_seconds: 0', 'cost', ''],
    [warehouse, 'enable_query_acceleration: false', 'enable_query_acceleration: true', 'cost', ''],
    [warehouse, 'scaling_policy: economy', '', 'cost', ''],
    [warehouse, '', 'auto_resume: false', 'interruption', 'cost'],
    [warehouse, '', 'properties: {novel: 1}', 'unanalysed', 'unanalysed'],
    [pool, '', 'max_nodes: 3', 'cost', ''],
    [pool, '', 'instance_family: GPU_NV_S', 'cost interruption', 'cost interruption'],
    [monitor, 'credit_quota: 10', 'credit_quota: 20', 'cost', 'interruption'],
    [
      monitor,
      'credit_quota: 1, triggers: {90: suspend}',
      'credit_quota: 1, triggers: {90: notify}',
      'cost',
      'interruption',
    ],
    [user, 'network_policy: N', '', 'exposure', ''],
    [user, 'session_policy: G.T.P', '', 'exposure', ''],
    [admin, 'authentication_policy: G.T.P', '', 'exposure', 'lock-out'],
    [account, 'password_policy: G.T.P', '', 'exposure', 'lock-out'],
    [account, 'network_policy: A', 'network_policy: B', 'exposure lock-out', 'exposure lock-out'],
    [account, 'resource_monitor: M', '', 'cost', 'interruption'],
    [bound('authentication', user), 'mfa_enrollment: required', 'mfa_enrollment: optional', 'exposure', ''],
    [bound('authentication', admin), 'mfa_enrollment: required', 'mfa_enrollment: optional', 'exposure', 'lock-out'],
    [bound('authentication', account), 'authentication_methods: [saml]', '', 'exposure', 'access-removed lock-out'],
    [bound('password', account), 'password_min_length: 20', '', 'exposure', 'lock-out'],
    [bound('session', user), 'session_idle_timeout_mins: 30', '', 'exposure', ''],
    [parameter, 'require_storage_integration_for_stage_creation: true', '', 'exposure', 'interruption'],
    [parameter, 'min_data_retention_time_in_days: 7', '', 'data-loss', ''],
    [rule, 'value_list: [192.0.2.1]', 'value_list: [192.0.2.2]', 'access-removed exposure', 'access-removed exposure'],
    [mask, 'body: v', 'body: upper(v)', 'exposure unanalysed', 'exposure unanalysed'],
    [tag, 'masking_policies: [G.T.M]', '', 'exposure', 'access-removed'],
    [
      storage,
      'storage_allowed_locations: ["gcs://a"]',
      'storage_allowed_locations: ["gcs://a", "gcs://b"]',
      'exposure',
      'interruption',
    ],
    [saml, 'enabled: false', '', 'exposure', 'interruption lock-out'],
    [admin, 'network_policy: N', '', 'exposure', 'lock-out'],
    [user, '', 'password: !secret PW', 'exposure', 'access-removed'],
    [admin, '', 'password: !secret PW', 'admin-access exposure', 'access-removed lock-out'],
    [user, 'disabled: true', '', '', 'access-removed'],
    [admin, 'disabled: true', '', 'admin-access', 'access-removed lock-out'],
    [user, '', 'mins_to_bypass_mfa: 10', 'exposure', ''],
    [user, 'email: a@example.com', 'email: b@example.com', '', ''],
    [admin, 'email: a@example.com', 'email: b@example.com', 'admin-access', 'admin-access'],
    [policyOf(''), 'allowed_ip_list: [192.0.2.0/24]', 'allowed_ip_list: [192.0.0.0/16]', 'exposure', 'access-removed'],
    [
      policyOf('SYSADMIN'),
      'allowed_ip_list: [192.0.2.0/24]',
      'allowed_ip_list: [0.0.0.0/0]',
      'exposure',
      'access-removed lock-out',
    ],
    [policyOf(''), 'allowed_ip_list: [192.0.2.0/24]', 'allowed_ip_list: [192.0.2.0/24, 192.0.2.7]', '', ''],
    [share, '', 'accounts: [A.B]', 'exposure', 'access-removed'],
    [roles, 'R: {}', 'R: {external_roles: [USERADMIN]}', 'admin-access', 'access-removed lock-out'],
    [roles, 'R: {}', 'R: {grants: {database D: [manage grants]}}', 'admin-access', 'access-removed'],
    [roles, 'R: {}, X: {}', 'R: {}, X: {owner: R}', 'admin-access ownership-change', 'ownership-change'],
    [roles, 'R: {}, PUBLIC: {}', 'R: {}, PUBLIC: {roles: [R]}', 'exposure', 'access-removed'],
    [
      roles,
      'R: {}, PUBLIC: {roles: [R]}',
      'R: {grants: {database D: [usage]}}, PUBLIC: {roles: [R]}',
      'exposure',
      'access-removed',
    ],
    [roles, 'R: {}', 'R: {grants: {database D: [levitate]}}', 'unanalysed', 'access-removed unanalysed'],
    [
      roles,
      'R: {}, SYSADMIN: {}',
      'R: {}, SYSADMIN: {grants: {account: [execute task]}}',
      'admin-access',
      'access-removed lock-out',
    ],
  ].map(([wrap, one, other, forth, back]) => [wrap(one), wrap(other), forth, back]),
)('%j to %j', async (one, other, forth, back) => {
  expect([await hazards(one, other), await hazards(other, one)]).toEqual([forth, back]);
});

test.each([
  ['a database, which UNDROP brings back', 'databases: {D: {}}', 'access-removed data-loss'],
  ['one with no retention', database('data_retention_time_in_days: 0'), 'access-removed data-loss irreversible'],
  ['an administrator', 'users: {U: {external_roles: [SYSADMIN]}}', 'access-removed data-loss irreversible lock-out'],
  ['a warehouse', 'warehouses: {W: {}}', 'access-removed interruption'],
  ['a monitor', monitor('credit_quota: 1'), 'access-removed cost'],
])('dropping %s', async (_, rules, expected) => {
  expect(await hazards(rules, '{}', { drop: 'all' })).toBe(expected);
});

test('what cannot be set back is irreversible, and a clone is unanalysed', async () => {
  expect(await hazards(share(''), share('secure_objects_only: false'))).toBe('exposure irreversible');
  expect(await hazards('databases: {D: {}}', 'databases: {D: {}, E: {clone: D}}')).toBe('unanalysed');
});

test('power can come by a new dbadm, or by leave to give a user a key', async () => {
  expect(await hazards('warehouses: {W: {}}', 'config: {dbadm: C}\nwarehouses: {W: {}}')).toContain('admin-access');
  expect(
    await hazards(roles('R: {}'), roles('R: {grants: {user U: [modify programmatic authentication methods]}}')),
  ).toBe('admin-access');
});

test('a range that is only split changes nothing', async () => {
  const policy = (list) => policyOf('SYSADMIN')(`allowed_ip_list: [${list}]`);
  expect(await hazards(policy('10.0.0.0/24'), policy('10.0.0.0/25, 10.0.0.128/25'))).toBe('');
});

test('an admin role that is still held in another way is no lock-out', async () => {
  const rules = (own) => `roles: {R: {external_roles: [SYSADMIN]}}\nusers: {U: {roles: [R], external_roles: [${own}]}}`;
  expect(await hazards(rules('SYSADMIN'), rules(''))).toBe('access-removed');
});

test('MANAGE GRANTS on a database is given by grantadm, and the rest by its owner', async () => {
  const { steps } = planFor(
    await accountOf(roles('R: {}')),
    await accountOf(roles('R: {grants: {database D: [manage grants, usage]}}')),
  );
  expect(steps.map(({ role, sql }) => `${role}: ${sql}`)).toEqual([
    'SECURITYADMIN: GRANT MANAGE GRANTS ON DATABASE D TO ROLE R',
    'SYSADMIN: GRANT USAGE ON DATABASE D TO ROLE R',
  ]);
});

test('every property of every kind says what its change means', () => {
  const undecided = Object.entries(KINDS).flatMap(([kind, { properties }]) =>
    Object.entries(properties).flatMap(([name, { risk }]) => (typeof risk === 'function' ? [] : `${kind} ${name}`)),
  );
  expect(undecided).toEqual([]);
});

test.each([
  ['--fail-on admin-access', 'GRANT ROLE SYSADMIN TO ROLE PUBLIC'],
  ['--fail-on exposure', 'GRANT SELECT ON TABLE D.S.T TO SHARE P'],
  ['--fail-on data-loss', 'DROP DATABASE RAW'],
  ['--max-drops 0', 'DROP VIEW D.S.V'],
  ['--fail-on unanalysed', 'CALL D.S.P()'],
])('%s stops the entry %s', async (guard, up) => {
  expect(await sfenv(folder({ 'r.yaml': `sql: {x: {up: ${up}}}` }), `r.yaml ${guard}`)).toMatchObject({
    status: 3,
    stdout: '',
  });
});

test('a guard that passes says which steps it cannot vouch for, and a terminal gets colours', async () => {
  const paint = (colour, text) => `<${colour}>${text}`;
  const { status, stderr } = await sfenv(
    folder({ 'r.yaml': 'sql: {x: {up: CALL D.S.P()}}' }),
    'r.yaml --fail-on data-loss',
    { paint },
  );
  expect(status).toBe(0);
  expect(stderr).toContain('<red>hazard unanalysed');
  expect(stderr).toContain('the guards cannot vouch for 1 unanalysed step');
});
