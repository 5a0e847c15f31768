// Changes that show data to someone without a new grant, or through an old text. The guard must stop each.
import { expect, test } from 'vitest';
import { folder, repository, sfenv } from '../support/cli.js';
import { project } from '../support/projects.js';

const BASE = `DEFINE ROLE R; DEFINE TAG D.S.G; DEFINE SHARE H;
DEFINE TABLE D.S.T (ID INT, E TEXT); DEFINE TABLE D.S.U (ID INT, E TEXT);
DEFINE MASKING POLICY D.S.M AS (V TEXT) RETURNS TEXT -> D.S.HIDE(V);
`;
const hide = (body) => `DEFINE FUNCTION D.S.HIDE(V TEXT) RETURNS TEXT AS $$${body}$$;`;
const view = (query) => `DEFINE SECURE VIEW D.S.V AS SELECT ${query};`;
const READS = 'GRANT SELECT ON VIEW D.S.V TO ROLE R;';
const SHARES = 'GRANT USAGE ON DATABASE D TO SHARE H; GRANT SELECT ON VIEW D.S.V TO SHARE H;';
const TAGGED = "ATTACH TAG D.S.G = 'x' TO VIEW D.S.V;";
const procedure = (rights) => `DEFINE PROCEDURE D.S.P() RETURNS INT EXECUTE AS ${rights} AS $$BEGIN RETURN 1; END$$;`;
const NEVER = { 'a.yaml': 'assertions: {pii: {on: D.S.T, privilege: select, never: [role R]}}' };

const versions = (before, after) =>
  folder({ ...project(BASE + before, 'old'), ...project(BASE + after, 'new'), ...NEVER });
const statusUnderGuard = async (...sides) =>
  (await sfenv(versions(...sides), 'new --diff old --fail-on exposure')).status;

test.each([
  [
    'a view shows a column before its mask is on',
    view('ID FROM T'),
    `${view('ID, E FROM T')}ATTACH MASKING POLICY D.S.M TO VIEW D.S.V COLUMN E;`,
  ],
  ['a view shows more before its reader loses it', view('ID FROM T') + READS, view('ID, E FROM T')],
  ['a shared view shows more', view('ID FROM T') + SHARES, view('ID, E FROM T') + SHARES],
  ["a mask's function changes", hide('SHA2(V)'), hide('V')],
  ["a procedure gets its owner's rights", procedure('CALLER'), procedure('OWNER')],
  ['a view that stays as it was gets a reader', view('E, ID FROM T') + TAGGED, view('ID, E FROM U') + TAGGED + READS],
  [
    'a table that keeps a removed column gets a reader',
    'DEFINE TABLE D.S.X (A INT, SSN TEXT);',
    'DEFINE TABLE D.S.X (A INT); GRANT SELECT ON TABLE D.S.X TO ROLE R;',
  ],
])('%s', async (_, before, after) => {
  expect(await statusUnderGuard(before, after)).toBe(3);
});

test('a view that shows more to the same readers passes', async () => {
  expect(await statusUnderGuard(view('ID FROM T') + READS, view('ID, E FROM T') + READS)).toBe(0);
});

test('an assertion sees the old source of a view that stays as it was', async () => {
  const cwd = versions(view('E, ID FROM T') + TAGGED, view('ID, E FROM U') + TAGGED + READS);
  expect((await sfenv(cwd, 'new --diff old --assertions a.yaml')).stderr).toContain('error[broken-assertion]');
});

test('history shows the commit that points a granted view at the table, and the one that points it away', async () => {
  const over = (table) => project(BASE + view(`ID FROM ${table}`) + READS, 'p');
  const { cwd, commit } = repository(over('U'));
  commit(over('T'));
  commit(over('U'));
  const entries = JSON.parse((await sfenv(cwd, 'history p --on D.S.T --role R --format json')).stdout);
  expect(entries.map(({ gained, lost }) => [gained.length, lost.length])).toEqual([
    [1, 0],
    [0, 1],
  ]);
});
