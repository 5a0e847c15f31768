// Labels, pages and the single block.
import { expect, test } from 'vitest';
import { show } from '../model/show.js';
import { addObject, find } from '../model/state.js';
import { codes, folder, sfenv, statements, write } from '../support/cli.js';
import { accountOf, NOTHING, prepared, scriptFor } from '../support/deploy.js';
import { asCsv, runSingleBlock } from '../support/single-block.js';
import { exportSnapshot } from '../support/snapshots.js';

const RULES = `databases: {D: {schemas: {S: {}, T: {}}}}
roles:
  A: {grants: {all tables in database D: [select]}}
  "o'b. r": {grants: {database D: [usage]}}
`;

async function deployed() {
  const account = await accountOf(RULES);
  return { cwd: folder({ 'rules.yaml': RULES }), model: prepared(account).run(scriptFor(NOTHING, account)) };
}

const byHand = (model, sql) => model.run(`USE ROLE ACCOUNTADMIN; ${sql}`);
const asks = (script) => script.split('\n').filter((line) => line.startsWith('SHOW'));

async function drift(cwd, ...files) {
  const result = await sfenv(cwd, ['rules.yaml', '--snapshot', ...files]);
  return { ...result, sql: statements(result.stdout).filter((line) => !line.startsWith('USE ')) };
}

/** Each label of the second round with its result. */
async function secondRound(cwd, model) {
  write(cwd, { '1.json': JSON.stringify(show(model.state, (await sfenv(cwd, 'snapshot-sql rules.yaml')).stdout)) });
  const { stdout } = await sfenv(cwd, 'snapshot-sql rules.yaml --snapshot 1.json');
  return () => show(model.state, stdout).flatMap((rows, at, all) => (at % 2 === 0 ? [[rows, all[at + 1]]] : []));
}

const LOST = `REVOKE USAGE ON DATABASE D FROM ROLE "O'B. R";`;
const GIVEN_AGAIN = [`GRANT USAGE ON DATABASE D TO ROLE "O'B. R";`];

test('labelled results count in any order, and an empty one speaks for its own role', async () => {
  const { cwd, model } = await deployed();
  const answers = (await secondRound(cwd, byHand(model, LOST)))();
  write(cwd, { '2.json': JSON.stringify(answers.toReversed().flat()) });
  expect((await drift(cwd, '2.json')).sql).toEqual(GIVEN_AGAIN);
});

test('a role that is made between two rounds costs three more questions', async () => {
  const { cwd, model } = await deployed();
  write(cwd, { '1.json': JSON.stringify(show(model.state, (await sfenv(cwd, 'snapshot-sql')).stdout)) });
  const second = await sfenv(cwd, 'snapshot-sql --snapshot 1.json');
  write(cwd, { '2.json': JSON.stringify(show(byHand(model, 'CREATE ROLE NEW;').state, second.stdout)) });
  const third = asks((await sfenv(cwd, 'snapshot-sql --snapshot 1.json 2.json')).stdout);
  expect(third.filter((line) => !line.includes('GOV.AUDITOR'))).toEqual([
    'SHOW FUTURE GRANTS TO ROLE NEW;',
    'SHOW GRANTS OF ROLE NEW;',
    'SHOW GRANTS TO ROLE NEW;',
  ]);
});

test('a label without its result is said and asked once more, and the next result is not taken for it', async () => {
  const { cwd, model } = await deployed();
  const missing = `SHOW GRANTS TO ROLE "O'B. R"`;
  const answers = (await secondRound(cwd, byHand(model, LOST)))();
  const withGap = answers.flatMap(([label, rows]) => (label[0].SFENV_ASKS === missing ? [label] : [label, rows]));
  write(cwd, { '2.json': JSON.stringify(withGap), '3.json': JSON.stringify([{ SFENV_ASKS: missing }]) });
  const { sql, stderr } = await drift(cwd, '2.json');
  expect(sql).toEqual([]);
  expect(stderr).toContain(`no answer to ${missing}`);
  expect(asks((await sfenv(cwd, 'snapshot-sql rules.yaml --snapshot 1.json 2.json')).stdout)).toEqual([`${missing};`]);
  const last = await sfenv(cwd, 'snapshot-sql rules.yaml --snapshot 1.json 2.json 3.json');
  expect(last.stdout).toBe('');
  expect(last.stderr).toContain('has the gaps');
});

/** Only the last of the tables lacks what the rules give, so only the last page shows that. */
async function withManyTables() {
  const { cwd, model } = await deployed();
  const [schema, owner, grantee] = [
    find(model.state, 'SCHEMA', ['D', 'S']),
    find(model.state, 'ROLE', ['SYSADMIN']),
    find(model.state, 'ROLE', ['A']),
  ];
  for (let index = 0; index < 10_002; index++) {
    const table = addObject(model.state, 'TABLE', `T'${String(index).padStart(5, '0')}`, schema, owner);
    if (index < 10_001) table.grants.push({ privilege: 'SELECT', grantee, option: false });
  }
  return { cwd, model };
}

const ON_ALL = ['GRANT SELECT ON ALL TABLES IN DATABASE D TO ROLE A;'];

test('a list that fills its page is asked for each schema, and then page by page', async () => {
  const { cwd, model } = await withManyTables();
  const scripts = [];
  const files = await exportSnapshot(cwd, model, ['rules.yaml'], scripts);
  expect(scripts.flatMap(asks).filter((line) => line.includes('TABLES'))).toEqual([
    'SHOW TABLES IN DATABASE D LIMIT 10000;',
    'SHOW TABLES IN SCHEMA D.PUBLIC LIMIT 10000;',
    'SHOW TABLES IN SCHEMA D.S LIMIT 10000;',
    'SHOW TABLES IN SCHEMA D.T LIMIT 10000;',
    "SHOW TABLES IN SCHEMA D.S LIMIT 10000 FROM 'T''09999';",
  ]);
  const whole = await drift(cwd, ...files);
  expect([whole.sql, whole.stderr.includes('grants ON ALL')]).toEqual([ON_ALL, false]);
  const withoutFirstPage = await drift(cwd, ...files.filter((file) => file !== '3.json'));
  expect(codes(withoutFirstPage.stderr)).toContain('incomplete-snapshot');
});

async function single(cwd, model, fails) {
  return runSingleBlock(model.state, (await sfenv(cwd, 'snapshot-sql --single')).stdout, fails);
}

test('the single block is a whole snapshot, as JSON or as CSV, in any order', async () => {
  const { cwd, model } = await withManyTables();
  const rows = await single(cwd, byHand(model, LOST));
  write(cwd, { 'a.json': JSON.stringify(rows), 'a.csv': asCsv(rows.toReversed()) });
  for (const file of ['a.json', 'a.csv']) {
    expect((await drift(cwd, file)).sql.toSorted()).toEqual([...ON_ALL, ...GIVEN_AGAIN]);
    expect((await sfenv(cwd, ['snapshot-sql', '--snapshot', file])).stderr).toContain('the snapshot is complete');
  }
});

test("a statement's error is reported, and the rest is used", async () => {
  const { cwd, model } = await deployed();
  const fails = (sql) => sql === 'SHOW GRANTS TO ROLE "A"';
  write(cwd, { 'a.csv': asCsv(await single(cwd, byHand(model, LOST), fails)) });
  const { sql, stderr } = await drift(cwd, 'a.csv');
  expect(sql).toEqual(GIVEN_AGAIN);
  expect(stderr).toContain('no answer to SHOW GRANTS TO ROLE A: error 3001: Insufficient privileges');
  expect((await sfenv(cwd, 'import --strict a.csv')).status).toBe(1);
});

test('a download that lost a row, or part of a cell, is an error', async () => {
  const { cwd, model } = await deployed();
  const rows = await single(cwd, model);
  const cut = rows.with(0, { ...rows[0], SFENV_ROWS: rows[0].SFENV_ROWS.slice(0, -5) });
  for (const damaged of [rows.slice(0, -1), rows.slice(1), cut]) {
    write(cwd, { 'a.csv': asCsv(damaged) });
    expect(codes((await drift(cwd, 'a.csv')).stderr)).toEqual(['truncated-export']);
  }
});

test('the block is one statement that only reads, and that no client alters', async () => {
  const { stdout } = await sfenv(folder(), 'snapshot-sql --single');
  expect(stdout.split('$$')).toHaveLength(3);
  expect(stdout).not.toMatch(/\b(CREATE|INSERT|UPDATE|MERGE|ALTER|DROP|GRANT|REVOKE|CALL|USE)\b|&\S|<%|\{[{%#]|\\/);
  expect(stdout).toContain('has not been run on an account');
  expect((await sfenv(folder({ a: '[]' }), 'snapshot-sql --single --snapshot a')).status).toBe(2);
});
