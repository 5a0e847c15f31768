import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rules as generated } from '../../scripts/benchmark/accounts.js';
import { codes, folder, ROOT, sfenv, statements } from '../support/cli.js';

const OLD = `
config: {database: "{db}_{env}", fn_role: "{role}_{env}"}
databases:
  D:
    schemas:
      S: {managed: true, acc_roles: {R: {table: [select]}, RW: {role: [R], table: [insert]}, O: {view: [ownership]}}}
      T: {managed: true, acc_roles: {A: {table: [all]}}}
warehouses: {W: {acc_roles: {U: {warehouse: [usage]}}}}
roles:
  ANALYST: {acc_roles: {D.S: R, W: U}}
  LEAD: {roles: [ANALYST], acc_roles: {D.T: A}}
  STRAY: {grants: {table D.S.X: [select]}}
users:
  A: {roles: [ANALYST]}
  B: {roles: [LEAD]}
  C: {roles: [STRAY]}
`;
const NEW = OLD.replace('{D.S: R, W: U}', '{D.S: RW}');
const run = (args, files) => sfenv(folder({ 'old.yaml': OLD, 'new.yaml': NEW, ...files }), args);
const json = async (args, files) => JSON.parse((await run(`${args} --format json`, files)).stdout);

describe('--format json', () => {
  test('has the steps, and groups people with the same change through inheritance', async () => {
    const result = await json('new.yaml --diff old.yaml');
    const insert = (scope) => ({ privilege: 'INSERT', objectType: 'TABLE', scope, object: 'D_DEV.S' });
    expect(result).toMatchObject({
      formatVersion: 1,
      env: 'DEV',
      diagnostics: [],
      summary: { statements: 3, hazards: { 'access-removed': 2 } },
    });
    expect(result.steps[0]).toEqual({
      action: 'grant',
      kind: 'membership',
      name: 'ANALYST_DEV',
      role: 'USERADMIN',
      commented: false,
      hazards: [],
      sql: 'GRANT DATABASE ROLE D_DEV.S_RW TO ROLE ANALYST_DEV',
      wave: 1,
    });
    expect(result.accessChanges).toEqual([
      {
        users: ['A', 'B'],
        holder: 'user',
        gained: [insert('all'), insert('future')],
        lost: [{ privilege: 'USAGE', objectType: 'WAREHOUSE', scope: 'object', object: 'W' }],
      },
    ]);
  });

  test.each([
    ['a rename', OLD.replace('{db}_{env}', 'X_{db}')],
    ['a role that is held twice', OLD.replace('B: {roles: [LEAD]}', 'B: {roles: [LEAD, ANALYST]}')],
  ])('%s changes no access', async (_, text) => {
    const result = await json('new.yaml --diff old.yaml', { 'new.yaml': text });
    expect([result.steps.length > 0, result.accessChanges]).toEqual([true, []]);
  });

  test('widening to ALL loses nothing', async () => {
    const [change] = (
      await json('new.yaml --diff old.yaml', { 'new.yaml': OLD.replace('R: {table: [select]}', 'R: {table: [all]}') })
    ).accessChanges;
    expect([change.gained.map(({ privilege }) => privilege), change.lost]).toEqual([
      ['ALL PRIVILEGES', 'ALL PRIVILEGES'],
      [],
    ]);
  });

  test('is still a document when nothing changes', async () => {
    expect(await json('old.yaml --diff old.yaml')).toMatchObject({ steps: [], accessChanges: [] });
  });
});

describe('--format markdown', () => {
  test('has hazards, then access, then the SQL folded away', async () => {
    const { stdout } = await run('new.yaml --diff old.yaml --format markdown');
    expect(stdout).toMatch(/### Hazards[\s\S]*### Access[\s\S]*<details>[\s\S]*REVOKE ROLE _W_U[\s\S]*<\/details>/);
    expect(stdout).toContain(
      '**2 users**: `A`, `B`\n\n- **gains** INSERT on all and future tables in schema `D_DEV.S`\n- loses USAGE on warehouse `W`',
    );
  });

  test("stays under GitHub's limit, and says what it left out", async () => {
    const { stdout } = await run('big.yaml --format markdown', { 'big.yaml': generated(1) });
    expect(Buffer.byteLength(stdout)).toBeLessThan(65_536);
    expect(stdout).toMatch(/Left out for length: \d+ groups of users[\s\S]*;\n```\n\n_The rest of the SQL is left out/);
  });

  test('keeps names and text out of the markup', async () => {
    const text =
      'roles: {R: {grants: {account: execute task}, comment: "```\\n</details>"}}\nusers: {"`@team` <b>": {roles: [R]}}';
    const { stdout } = await run('x.yaml --format markdown', { 'x.yaml': text });
    expect(stdout).toContain('**1 user**: `` `@TEAM` <B> ``');
    expect(stdout).toMatch(/\n````sql\n[\s\S]*\n````\n/);
  });
});

test.each(['--format json', '--format markdown', 'access', 'check', 'report', 'graph'])(
  '%s shows no secret',
  async (args) => {
    const files = { 's.yaml': 'users: {A: {password: !secret PW}, B: {password: hunter2}}' };
    const { status, stdout, stderr } = await sfenv(folder(files), `${args} s.yaml`, { env: { PW: 'hunter3' } });
    expect([status, /hunter/.test(stdout + stderr)]).toEqual([0, false]);
  },
);

describe('narrowing the script', () => {
  test.each([
    ['--user a', ['CREATE USER IF NOT EXISTS A;', 'GRANT ROLE ANALYST_DEV TO USER A;']],
    ['--user a --user C --ignore-memberships', ['CREATE USER IF NOT EXISTS A;', 'CREATE USER IF NOT EXISTS C;']],
    [
      '--role stray_dev --ignore-memberships',
      ['CREATE ROLE IF NOT EXISTS STRAY_DEV;', 'GRANT SELECT ON TABLE D_DEV.S.X TO ROLE STRAY_DEV;'],
    ],
  ])('%s', async (args, expected) => {
    expect(statements((await run(`old.yaml ${args}`)).stdout).filter((line) => !line.startsWith('USE'))).toEqual(
      expected,
    );
  });

  test('--role keeps the grants of that role to others, but for a Permifrost spec', async () => {
    const files = {
      'rules.yaml':
        'options: {admin_grants: false}\nroles: {R: {create: false}}\nusers: {U: {create: false, roles: [R]}}',
      'spec.yml': 'roles:\n- r: {}\nusers:\n- u: {can_login: true, member_of: [r]}',
    };
    expect((await run('rules.yaml --role R', files)).stdout).toContain('GRANT ROLE R TO USER U;');
    expect(await run('spec.yml --role R', files)).toMatchObject({ status: 0, stdout: '' });
  });

  test('a name that the rules lack is an error, not an empty script', async () => {
    expect(await run('old.yaml --role analist')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Did you mean ANALYST?'),
    });
  });
});

describe('access', () => {
  const rows = async (args, files) =>
    (await json(`access old.yaml ${args}`, files)).map(
      (row) => `${row.user ?? row.role} ${row.privilege} ${row.scope} ${row.object}`,
    );

  test('dbadm does not own a stage that a database-wide claim gives away', async () => {
    const rules = `databases: {D: {schemas: {S: {stages: {FILES: {}}}}}}
roles: {OPS: {create: false, grants: {all stages in database D: [ownership]}}}`;
    const ownerships = (role) => rows(`--role ${role} --on D.S.FILES --privilege ownership`, { 'old.yaml': rules });
    expect([await ownerships('SYSADMIN'), await ownerships('OPS')]).toEqual([[], ['OPS OWNERSHIP all D']]);
  });

  test('explains an answer by its chain of roles', async () => {
    expect(await json('access old.yaml --user b --on W')).toEqual([
      {
        user: 'B',
        holder: 'user',
        privilege: 'USAGE',
        objectType: 'WAREHOUSE',
        scope: 'object',
        object: 'W',
        via: ['LEAD_DEV', 'ANALYST_DEV', '_W_U'],
      },
    ]);
  });

  test.each(['D.S.ANY', 'd_dev.s.any', 'table D.S.ANY'])('finds who can read the table %s', async (name) => {
    const { stdout } = await run(['access', 'old.yaml', '--on', name, '--privilege', 'select', '--format', 'json']);
    expect([...new Set(JSON.parse(stdout).map(({ user }) => user))]).toEqual(['A', 'B']);
  });

  test('counts ALL PRIVILEGES and ownership, where the type has the privilege', async () => {
    expect(await rows('--on D.T --privilege delete')).toEqual([
      'B ALL PRIVILEGES all D_DEV.T',
      'B ALL PRIVILEGES future D_DEV.T',
    ]);
    expect(await rows('--role D.S.O --privilege select')).toEqual([
      'D_DEV.S_O OWNERSHIP all D_DEV.S',
      'D_DEV.S_O OWNERSHIP future D_DEV.S',
    ]);
    expect(await rows('--role D.S.O --privilege delete')).toEqual([]);
  });

  test('says when a privilege is useless', async () => {
    expect(await json('access old.yaml --user c')).toMatchObject([
      { privilege: 'SELECT', useless: 'no USAGE on database D_DEV' },
    ]);
    expect((await run('access old.yaml --user c')).stdout).toMatch(
      /C +SELECT +TABLE D_DEV.S.X +STRAY_DEV +\(useless: no USAGE/,
    );
  });

  test('CSV is safe in a spreadsheet', async () => {
    const files = { 'old.yaml': `${OLD}  '=cmd|"x",1': {roles: [ANALYST]}` };
    expect((await run('access old.yaml --on W --format csv', files)).stdout.split('\n')[1]).toBe(
      `"'=CMD|""X"",1",USAGE,WAREHOUSE,object,W,ANALYST_DEV > _W_U,,user,,,,`,
    );
  });

  test('refuses what it does not know', async () => {
    expect((await run('access old.yaml --on D.SS')).stderr).toContain('Did you mean D.S?');
    expect((await run('access old.yaml --privilege selcet')).status).toBe(2);
  });
});

describe('graph', () => {
  test('is narrowed to the paths that answer the question', async () => {
    expect((await run('graph old.yaml --user b --on W')).stdout).toBe(
      'flowchart LR\n  n0["ANALYST_DEV"]\n  n1["LEAD_DEV"]\n  n2["#95;W_U"]\n  n3(["B"])\n  n0 --> n2\n  n1 --> n0\n  n3 --> n1\n',
    );
  });

  test('keeps names inside their labels', async () => {
    const files = { 'x.yaml': `users: {'a"] --> <b>': }` };
    expect((await run('graph x.yaml', files)).stdout).toContain('n0(["A#34;#93; --#62; #60;B#62;"])');
    expect((await run('graph x.yaml --format dot', files)).stdout).toContain(
      'n0 [label="A\\"] --> <B>", shape=ellipse];',
    );
  });
});

describe('check', () => {
  test('compiles every environment, and says where a fault is', async () => {
    const text =
      '{environments: [DEV, PROD], warehouses: {W: {only_envs: [PROD], env_overrides: {PROD: {warehouse_size: huge}}}}}';
    const result = await run('check x.yaml old.yaml', { 'x.yaml': text });
    expect(result).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('in PROD: huge is not a warehouse size'),
    });
  });

  test('also compiles what env_acc_roles hides in DEV', async () => {
    const text = '{warehouses: {W: {acc_roles: {U: }}}, roles: {R: {acc_roles: {W: X}, env_acc_roles: {DEV: {W: U}}}}}';
    expect(codes((await run('check x.yaml', { 'x.yaml': text })).stderr)).toEqual(['unknown-access-role']);
  });

  test('notes unheld roles, unusable defaults and collisions, which fail nothing', async () => {
    const text = `config: {fn_role: "{role}_{env}", wacc_role: "{wh}_{env}_{acc}"}
warehouses: {W: {acc_roles: {U: {warehouse: usage}}}}
roles: {HELD: , IDLE: {acc_roles: {W: U}}}
users: {A: {roles: [HELD], default_role: IDLE, default_warehouse: W}}`;
    const result = await run('check x.yaml --strict --format json', { 'x.yaml': text });
    expect([
      result.status,
      ...JSON.parse(result.stdout).diagnostics.map(({ code, line }) => `${line} ${code}`),
    ]).toEqual([0, '2 name-collision', '3 unheld-role', '4 unusable-default', '4 unusable-default']);
  });

  test('writes GitHub annotations', async () => {
    const { stdout } = await run(['check', 'a,b.yaml', '--format', 'github'], { 'a,b.yaml': '"100%": 1' });
    expect(stdout).toMatch(
      /^::error file=a%2Cb.yaml,line=1,col=1,title=unknown-section::100%25 is not a section%0A.*\n$/,
    );
  });

  test('has nothing to say about sample.yaml', async () => {
    const stdin = readFileSync(join(ROOT, 'sample.yaml'), 'utf8');
    const { status, stderr } = await sfenv(ROOT, 'check --strict', { stdin });
    expect([status, codes(stderr)]).toEqual([0, []]);
  });
});

test('a new schema is a gain for a user who moves between two roles that have all schemas', async () => {
  const rules = (schemas, role) => `
databases: {D: {schemas: {${schemas}}}}
roles: {ONE: &all {grants: {schemas in database D: [usage]}}, TWO: *all}
users: {JO: {roles: [${role}]}}`;
  const files = { 'old.yaml': rules('S: {}', 'ONE'), 'new.yaml': rules('S: {}, T: {}', 'TWO') };
  const { accessChanges } = await json('new.yaml --diff old.yaml', files);
  expect(accessChanges).toMatchObject([
    { users: ['JO'], gained: [{ privilege: 'USAGE', objectType: 'SCHEMA', scope: 'object', object: 'D.T' }], lost: [] },
  ]);
});

test('enabling a user that was only made disabled is a gain of all that it holds', async () => {
  const rules = (keys) => `warehouses: {W: {}}\nusers: {JO: {${keys}, grants: {warehouse W: [usage]}}}`;
  const files = { 'old.yaml': rules('disabled: true, create_only: [disabled]'), 'new.yaml': rules('disabled: false') };
  const { accessChanges } = await json('new.yaml --diff old.yaml', files);
  expect(accessChanges).toMatchObject([{ users: ['JO'], gained: [{ privilege: 'USAGE', object: 'W' }] }]);
});
