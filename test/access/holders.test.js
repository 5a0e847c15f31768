import { describe, expect, test } from 'vitest';
import { folder, sfenv } from '../support/cli.js';

const DATA = 'databases: {D: {schemas: {PUB: {}, PII: {acc_roles: {R: {table: [select]}}}}}}';
const run = (args, before, after = before) => sfenv(folder({ 'old.yaml': before, 'new.yaml': after }), args);
const rows = async (rules, question) =>
  JSON.parse((await run(`access new.yaml ${question} --format json`, rules)).stdout);
const readers = async (rules) => [
  ...new Set(
    (await rows(rules, '--on D.PII --privilege select')).map(
      ({ holder, user, means }) => `${holder} ${user}${means ? ' can' : ''}`,
    ),
  ),
];

/** The Access section of the Markdown, as lines. */
async function review(before, after, args = '') {
  const { stdout } = await run(`new.yaml --diff old.yaml --format markdown ${args}`, before, after);
  return /### Access\n([\s\S]*?)(###|<details>|_The script)/.exec(stdout)[1].split('\n').filter(Boolean);
}

describe('access', () => {
  test('names shares, roles with unknown members and PUBLIC', async () => {
    const rules = `${DATA}
shares: {P: {accounts: [A.B], grants: {all tables in schema D.PII: [select]}}}
roles: {OKTA: {create: false, acc_roles: {D.PII: R}}, IDLE: {acc_roles: {D.PII: R}}, PUBLIC: {grants: {table D.PII.T: [select]}}}`;
    expect(await readers(rules)).toEqual(['share P', 'role OKTA', 'role PUBLIC']);
    expect((await rows(rules, '--on D.PII --privilege select'))[0]).toMatchObject({ accounts: ['A.B'], via: [] });
    const { stdout } = await run('graph new.yaml --on D.PII', rules);
    expect(stdout).toContain('{{"P #40;share to A.B#41;"}}');
    expect(stdout).toContain('OKTA #40;members unknown#41;');
  });

  test.each([
    ['owns the role that reads', 'OPS: {}, READER: {owner: OPS, acc_roles: {D.PII: R}}', ''],
    [
      'owns a user who reads',
      'OPS: {}, READER: {acc_roles: {D.PII: R}}',
      ', V: {owner: OPS, roles: [READER], disabled: true}',
    ],
    ['owns a role that owns it', 'OPS: {}, MID: {owner: OPS}, READER: {owner: MID, acc_roles: {D.PII: R}}', ''],
    ['manages grants on the database', 'OPS: {grants: {database D: [manage grants]}}', ''],
    ['has everything on the account', 'OPS: {grants: {account: [all]}}', ''],
    ['holds SECURITYADMIN', 'OPS: {external_roles: [SECURITYADMIN]}', ''],
    ['holds USERADMIN, which owns the access role', 'OPS: {external_roles: [USERADMIN]}', ''],
  ])('shows the means of someone who %s', async (_, roles, users) => {
    expect(await readers(`${DATA}\nroles: {${roles}}\nusers: {U: {roles: [OPS]}${users}}`)).toContain('user U can');
  });

  test('shows no means that leads elsewhere', async () => {
    const roles = 'roles: {OPS: {grants: {schema D.PUB: [manage grants]}}, OTHER: {owner: OPS}}';
    expect(await readers(`${DATA}\n${roles}\nusers: {U: {roles: [OPS]}}`)).toEqual([]);
  });

  test('counts what an entry grants, and says what it cannot read', async () => {
    const rules = `${DATA}\nsql: {a: {up: [GRANT SELECT ON TABLE D.PII.T TO ROLE PUBLIC, CALL D.PUB.P()]}}`;
    expect(await readers(rules)).toEqual(['role PUBLIC']);
    expect((await run('access new.yaml', rules)).stderr).toContain('note[unchecked]: the sql entry A may give access');
  });

  test.each([
    'GRANT ROLE IDENTIFIER($$PRIV$$) TO USER SAM',
    'GRANT SELECT ON D.PII.T TO ROLE C',
    'GRANT DATABASE ROLE PII_R TO ROLE C',
    'GRANT SELECT ON ALL TABLES IN SCHEMA PII TO ROLE C',
  ])('says that it cannot place %s', async (up) => {
    expect((await run('access new.yaml', `${DATA}\nsql: {a: {up: '${up}'}}`)).stderr).toContain('note[unchecked]');
  });

  test.each([
    ['GRANT OWNERSHIP ON ALL TABLES IN SCHEMA D.PII TO ROLE C COPY CURRENT GRANTS', 'role C'],
    ['GRANT DATABASE ROLE D.PII_R TO APPLICATION APP', 'role APP'],
  ])('counts %s', async (up, holder) => {
    expect(await readers(`${DATA}\nsql: {a: {up: ${up}}}`)).toEqual([holder]);
  });

  test('a role has PUBLIC, and a quoted name may hold a space', async () => {
    const rules = `${DATA}
roles: {PUBLIC: {grants: {database D: [usage], schema D.PUB: [usage]}}, R: {grants: {'view D.PUB."my view"': [select]}}}`;
    const { stdout } = await run(
      ['access', 'new.yaml', '--role', 'R', '--on', 'view D.PUB."my view"', '--format', 'json'],
      rules,
    );
    expect(JSON.parse(stdout)).toEqual([
      {
        role: 'R',
        holder: 'role',
        privilege: 'SELECT',
        objectType: 'VIEW',
        scope: 'object',
        object: 'D.PUB."my view"',
        via: ['R'],
      },
    ]);
  });

  test('the table has one line for each holder and object', async () => {
    const rules = `databases: {D: {schemas: {S: {acc_roles: {R: {table: [select], view: [select]}, W: {role: [R], table: [insert]}}}}}}
roles: {A: {acc_roles: {D.S: W}}}\nusers: {U: {roles: [A]}}`;
    expect(
      (await run('access new.yaml --on D.S', rules)).stdout.split('\n').map((line) => line.split(/ {2,}/)),
    ).toEqual([
      ['HOLDER', 'PRIVILEGE', 'ON', 'VIA'],
      [
        'U',
        'USAGE; INSERT, SELECT on all and future tables; SELECT on all and future views',
        'SCHEMA D.S',
        'A > D.S_W > D.S_R',
      ],
      [''],
    ]);
  });
});

describe('the review', () => {
  const held = (grants, user = '') => `${DATA}\nroles: {R: {grants: {${grants}}}}\nusers: {U: {roles: [R]${user}}}`;

  test('says what a new consumer of a share gets', async () => {
    const share = (accounts) => `${DATA}\nshares: {P: {accounts: [${accounts}], grants: {table D.PUB.T: [select]}}}`;
    expect(await review(share('A.B'), share('C.D'))).toEqual([
      '**1 share**: `P`, to `C.D`',
      '- **is opened to** `C.D`',
      '- **goes on giving** USAGE on database `D`',
      '- **goes on giving** USAGE on schema `D.PUB`',
      '- **goes on giving** SELECT on table `D.PUB.T`',
      '- is closed to `A.B`',
    ]);
  });

  test('an enabled user regains its roles, and the review is written although a guard stops the script', async () => {
    const user = (disabled) => `users: {BG: {disabled: ${disabled}, external_roles: [ACCOUNTADMIN]}}`;
    const lines = await review(user(true), user(false), '--fail-on admin-access');
    expect(lines.slice(0, 3)).toEqual([
      '**1 user**: `BG`',
      '- **can sign in again**',
      '- **regains** the role `ACCOUNTADMIN`',
    ]);
    const result = await run(
      'new.yaml --diff old.yaml --format markdown --fail-on admin-access',
      user(true),
      user(false),
    );
    expect([result.status, result.stdout.includes('```sql')]).toEqual([3, false]);
  });

  test('a grant option is a gain', async () => {
    expect(await review(held('table D.PII.T: [select]'), held('table D.PII.T: [select with grant option]'))).toEqual([
      '**1 user**: `U`',
      '- **gains** SELECT (with grant option) on table `D.PII.T`',
    ]);
  });

  test('narrowing says what stays', async () => {
    expect(await review(held('tables in database D: [select]'), held('tables in schema D.PUB: [select]'))).toEqual([
      '**1 user**: `U`',
      '- loses SELECT on all and future tables in database `D`',
      '- keeps SELECT on all and future tables in schema `D.PUB`',
    ]);
  });

  test('a new schema is a gain for whoever reads its whole database', async () => {
    const before = held('tables in database D: [select]');
    expect(await review(before, before.replace('PUB: {}', 'PUB: {}, HR: {}'))).toEqual([
      '**1 user**: `U`',
      '- **gains** SELECT on all and future tables in schema `D.HR`',
    ]);
  });

  test('the owner of a role can get what that role gains', async () => {
    const rules = (grants) =>
      `${DATA}\nroles: {OPS: {}, X: {owner: OPS, grants: {${grants}}}}\nusers: {U: {roles: [OPS]}}`;
    expect(await review(rules(''), rules('table D.PII.T: [select]'))).toEqual([
      '**1 user**: `U`',
      '- **can now get** SELECT on table `D.PII.T`',
    ]);
  });

  test('a new user gains what PUBLIC has, and one whose DROP is a comment keeps it', async () => {
    const open = 'warehouses: {W: {}}\nroles: {PUBLIC: {grants: {warehouse W: [usage]}}}';
    expect(await review(open, `${open}\nusers: {U: {}}`)).toEqual([
      '**1 user**: `U`',
      '- **gains** USAGE on warehouse `W`',
    ]);
    expect(await review(`${open}\nusers: {U: {}}`, open)).toEqual(['Nobody gains or loses access.']);
    expect(await review(`${open}\nusers: {U: {}}`, open, '--drop all')).toEqual([
      '**1 user**: `U`',
      '- loses USAGE on warehouse `W`',
    ]);
  });

  test('--only-future does not hide what a new role has on the tables that exist', async () => {
    const after = held('all tables in schema D.PII: [select]');
    expect(await review(after.replace('roles: [R]', 'roles: []'), after, '--only-future')).toContain(
      '- **gains** SELECT on all tables in schema `D.PII`',
    );
  });

  test.each([
    ['an sql entry', '{}', 'sql: {x: {up: CALL D.S.P()}}', '- `CALL D.S.P()`'],
    [
      'an unknown property',
      'warehouses: {W: {}}',
      'warehouses: {W: {properties: {novel: 1}}}',
      '- `ALTER WAREHOUSE IF EXISTS W SET NOVEL = 1`',
    ],
  ])('%s gives no all-clear', async (_, before, after, step) => {
    expect(await review(before, after)).toEqual([
      '**sfenv cannot tell all that 1 step will do to access.**',
      step,
      'Where sfenv can tell, no holder gains or loses a privilege.',
    ]);
    expect(JSON.parse((await run('new.yaml --diff old.yaml --format json', before, after)).stdout).fullyAnalysed).toBe(
      false,
    );
  });

  test.each([
    ['users: {U: {}}', 'users: {U: {disable_mfa: true}}', 'SET DISABLE_MFA'],
    ['users: {U: {}}', 'users: {U: {email: other@example.com}}', 'SET EMAIL'],
    ['users: {U: {}}', 'users: {U: {days_to_expiry: 1}}', 'SET DAYS_TO_EXPIRY'],
    [DATA, DATA.replace('PUB: {}', 'PUB: {managed: true}'), 'ENABLE MANAGED ACCESS'],
    ['imports: {I: {provider: A.B, share: S1}}', 'imports: {I: {provider: A.B, share: S2}}', 'DROP DATABASE'],
    [
      'roles: {R: {}}\nusers: {U: {disabled: true}}',
      'roles: {R: {}}\nusers: {U: {disabled: true, roles: [R]}}',
      'GRANT ROLE R',
    ],
  ])('nor does %j to %j', async (before, after, step) => {
    expect(await review(before, after)).toEqual([
      "No holder's privileges change, but 1 step may let someone in or shut them out.",
      expect.stringContaining(step),
    ]);
  });

  test('nor does a grant to an admin role', async () => {
    expect(await review(DATA, `${DATA}\nroles: {USERADMIN: {grants: {table D.PII.T: [select]}}}`)).toEqual([
      'An admin role gains or loses something, and so does whoever holds it outside these rules.',
    ]);
  });

  test('those who gain come before those who lose', async () => {
    const rules = (a, b) =>
      `${DATA}\nroles: {R: {acc_roles: {D.PII: R}}}\nusers: {A: {roles: [${a}]}, B: {roles: [${a}]}, Z: {roles: [${b}]}}`;
    expect((await review(rules('R', ''), rules('', 'R'))).filter((line) => line.startsWith('**'))).toEqual([
      '**1 user**: `Z`',
      '**2 users**: `A`, `B`',
    ]);
  });

  test('a hazard that marks nearly every step is said once', async () => {
    const spec = `databases:\n- d: {shared: false}\nroles:\n${[1, 2, 3, 4, 5].map((n) => `- r${n}: {privileges: {databases: {read: [d]}}}`).join('\n')}`;
    expect((await run('new.yaml', spec)).stdout.match(/elevated-role/g)).toHaveLength(1);
    expect((await run('new.yaml --format markdown', spec)).stdout).toMatch(
      /\*\*elevated-role\*\* \(5 of 5 steps\): [^\n]*\n\n###/,
    );
  });
});
