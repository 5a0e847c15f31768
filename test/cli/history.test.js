import { describe, expect, test } from 'vitest';
import { codes, repository, sfenv } from '../support/cli.js';

const rules = (
  schema = 'PII: {acc_roles: {R: {table: [select]}}}',
  key = 'PII',
) => `databases: {D: {schemas: {${schema}}}}
roles: {READER: {acc_roles: {D.${key}: R}}}
users: !include users.yaml
`;

/** JO is let in, SAM is let in by a commit that does not compile, the files move, the schema is renamed, and JO leaves. */
function story() {
  const { cwd, git, commit } = repository({ 'rules.yaml': rules(), 'users.yaml': 'JO: {}' });
  const step = (subject, files) => {
    commit(files);
    git('commit', '--amend', '--allow-empty', '-m', subject);
    git('tag', subject);
  };
  step('admit', { 'users.yaml': 'JO: {roles: [READER]}' });
  step('unrelated', { 'README.md': 'Hello' });
  step('broken', { 'users.yaml': 'JO: {roles: [READER]}\nSAM: {roles: [READER]' });
  step('mended', { 'users.yaml': 'JO: {roles: [READER]}\nSAM: {roles: [READER]}' });
  git('mv', 'rules.yaml', 'access.yaml');
  step('moved', {});
  step('renamed', { 'access.yaml': rules('HR: {renamed_from: PII, acc_roles: {R: {table: [select]}}}', 'HR') });
  step('left', { 'users.yaml': 'SAM: {roles: [READER]}' });
  return { cwd, git, step };
}

const brief = ({ stdout }) =>
  JSON.parse(stdout).map(
    ({ subject, holder, name, gained, lost }) => `${subject}: ${holder} ${name} +${gained.length} -${lost.length}`,
  );

describe('history', () => {
  test('lists each gain and loss, oldest first, through includes, a move and a rename', async () => {
    const { cwd, git } = story();
    const result = await sfenv(cwd, 'history access.yaml --on D.HR --privilege select --format json');
    expect(brief(result)).toEqual(['admit: user JO +2 -0', 'mended: user SAM +2 -0', 'left: user JO +0 -2']);
    expect(JSON.parse(result.stdout)[0]).toEqual({
      commit: git('rev-parse', 'admit').stdout.trim(),
      date: git('log', '-1', '--format=%cI', 'admit').stdout.trim(),
      author: 'Test',
      subject: 'admit',
      holder: 'user',
      name: 'JO',
      gained: ['all', 'future'].map((scope) => ({ privilege: 'SELECT', objectType: 'TABLE', scope, object: 'D.PII' })),
      lost: [],
    });
    expect(codes(result.stderr)).toEqual(['skipped-commit']);
    expect(result.stderr).toContain(
      `commit ${git('rev-parse', '--short=10', 'broken').stdout.trim()} does not compile`,
    );
  });

  test('knows someone who has left, starts after --since, and refuses a name that no version had', async () => {
    const { cwd } = story();
    expect(brief(await sfenv(cwd, 'history access.yaml --user jo --since mended --format json'))).toEqual([
      'left: user JO +0 -4',
    ]);
    expect(await sfenv(cwd, 'history access.yaml --user nobody')).toMatchObject({ status: 1, stdout: '' });
    expect(await sfenv(cwd, 'history other.yaml')).toMatchObject({ status: 1, stdout: '' });
    expect(await sfenv(cwd, ['history', 'access.yaml', '--since=--all'])).toMatchObject({ status: 1, stdout: '' });
  });

  test('an old name finds what came after the rename', async () => {
    const result = await sfenv(story().cwd, 'history access.yaml --on D.PII --privilege select --format json');
    expect(brief(result)).toEqual(['admit: user JO +2 -0', 'mended: user SAM +2 -0', 'left: user JO +0 -2']);
  });

  test('a move that git cannot see is warned of', async () => {
    const { cwd, git, commit } = repository({ 'a.yaml': 'users: {JO: {}}' });
    git('rm', 'a.yaml');
    commit({ 'b.yaml': `${'# Much that is new.\n'.repeat(30)}users: {JO: {}}` });
    expect((await sfenv(cwd, 'history b.yaml')).stderr).toContain('adds the rules and deletes a.yaml');
  });

  test('a merge counts as one commit', async () => {
    const { cwd, git, step } = story();
    git('checkout', '-b', 'side');
    step('proposal', { 'users.yaml': 'SAM: {roles: [READER]}\nAL: {roles: [READER]}' });
    git('checkout', 'main');
    git('merge', '--no-ff', '-m', 'merge', 'side');
    expect(brief(await sfenv(cwd, 'history access.yaml --user al --format json'))).toEqual(['merge: user AL +4 -0']);
  });

  test('the table is in words, the CSV is safe in a spreadsheet, and a terminal sees progress', async () => {
    const { cwd, git } = story();
    git('commit', '--amend', '-m', '=left()');
    const args = 'history access.yaml --since renamed --privilege select';
    const { stdout, stderr } = await sfenv(cwd, args, { interactive: true });
    expect(stdout).toMatch(
      /^\w{10} {2}\d{4}-\d\d-\d\d {2}Test {2}=left\(\)\n {2}user JO\n {4}loses SELECT on all and future tables in schema D.HR\n$/,
    );
    expect(stderr).toContain('\rsfenv: commit 1 of 1');
    expect((await sfenv(cwd, `${args} --format csv`)).stdout).toContain(
      ",Test,'=left(),user,JO,lost,SELECT,TABLE,all,D.HR,\n",
    );
  });
});

describe('--at', () => {
  test('answers from that commit, wherever the file was then', async () => {
    const { cwd } = story();
    const { stdout } = await sfenv(cwd, 'access access.yaml --at admit --on D.PII --privilege select --format json');
    expect([...new Set(JSON.parse(stdout).map(({ user }) => user))]).toEqual(['JO']);
    expect((await sfenv(cwd, 'graph access.yaml --at mended')).stdout).toContain('"SAM"');
    expect((await sfenv(cwd, 'report access.yaml --at admit')).stdout).not.toContain('"SAM"');
  });

  test.each([
    ['access other.yaml --at admit', 1],
    ['access access.yaml --at broken', 1],
    ['access access.yaml --at nowhere', 1],
    ['report access.yaml --at admit --from left', 2],
  ])('%s exits with %i', async (args, status) => {
    expect(await sfenv(story().cwd, args)).toMatchObject({ status, stdout: '' });
  });
});
