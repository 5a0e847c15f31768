import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codes, folder, repository, sfenv, statements, write } from '../support/cli.js';

const users = (...names) =>
  `roles:\n  A: {}\nusers:\n${['ann', 'cy', 'di', 'ed'].map((name) => `  ${name}: {roles: [A]}\n`).join('')}${names.join('')}`;
const [BEFORE, AFTER] = [users('  bob: {roles: [A]}\n'), users('  bob: {}\n')];

/** The only difference between the two versions is that BOB loses A. */
async function expectRevoke(cwd, args, notes = ['moved-file']) {
  const { status, stdout, stderr } = await sfenv(cwd, `${args} --strict`);
  expect([status, statements(stdout).slice(1), codes(stderr)]).toEqual([0, ['REVOKE ROLE A FROM USER BOB;'], notes]);
}

async function expectRefusal(cwd, args, text) {
  expect(await sfenv(cwd, args)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(text) });
}

function relink(cwd, link, target) {
  rmSync(join(cwd, link), { force: true, recursive: true });
  symlinkSync(target, join(cwd, link));
}

describe('--from follows a move', () => {
  test('that is staged, under either name', async () => {
    const { cwd, git } = repository({ 'old.yaml': BEFORE });
    git('mv', 'old.yaml', 'new.yaml');
    write(cwd, { 'new.yaml': AFTER });
    await expectRevoke(cwd, 'new.yaml --from HEAD');
    await expectRevoke(cwd, 'old.yaml --from HEAD');
  });

  test('through several commits, with --to and backwards', async () => {
    const { cwd, git, commit } = repository({ 'a.yaml': BEFORE });
    git('mv', 'a.yaml', 'b.yaml');
    commit({ 'b.yaml': AFTER });
    git('mv', 'b.yaml', 'c.yaml');
    commit({});
    await expectRevoke(cwd, 'c.yaml --from HEAD~2');
    await expectRevoke(cwd, 'a.yaml --from HEAD~2 --to HEAD');
    await expectRevoke(cwd, 'c.yaml --from HEAD~2 --to HEAD~1', ['moved-file', 'moved-file']);
    await expectRevoke(cwd, 'c.yaml --from HEAD --to HEAD~2 --rollback');
  });

  test('on the other branch', async () => {
    const { cwd, git, commit } = repository({ 'a.yaml': BEFORE });
    git('branch', 'next');
    git('mv', 'a.yaml', 'b.yaml');
    commit({});
    git('switch', 'next');
    commit({ 'a.yaml': AFTER });
    await expectRevoke(cwd, 'a.yaml --from main');
  });

  test('of a folder, whose includes are read from where they were', async () => {
    const { cwd, git, commit } = repository({ 'old/r.yaml': '<<: !include u.yaml', 'old/u.yaml': BEFORE });
    git('mv', 'old', 'new');
    commit({ 'new/u.yaml': AFTER });
    await expectRevoke(join(cwd, 'new'), 'r.yaml --from HEAD~1');
  });

  test('of a Tram stack', async () => {
    const { cwd, git } = repository({ 'old/objects/o.yaml': 'roles:\n  - name: A\n' });
    git('mv', 'old', 'new');
    for (const name of ['old', 'new'])
      expect(await sfenv(cwd, `${name} --from HEAD`)).toMatchObject({ status: 0, stdout: '' });
  });
});

describe('--from prints no script', () => {
  test('after a move that git has not been told of', async () => {
    const { cwd } = repository({ 'old.yaml': BEFORE });
    renameSync(join(cwd, 'old.yaml'), join(cwd, 'new.yaml'));
    await expectRefusal(cwd, 'new.yaml --from HEAD', 'HEAD:old.yaml may be the same rules');
    await expectRefusal(cwd, 'old.yaml --from HEAD', 'new.yaml may be the same rules');
  });

  test('after a move with a rewrite', async () => {
    const { cwd, git, commit } = repository({ 'old.yaml': BEFORE });
    git('rm', 'old.yaml');
    commit({ 'new.json': '{"roles": {"A": {}}}' });
    await expectRefusal(cwd, 'new.json --from HEAD~1', 'may be the same rules');
  });

  test('when a new root includes the old one', async () => {
    const { cwd } = repository({ 'old.yaml': BEFORE });
    write(cwd, { 'new.yaml': '<<: !include old.yaml', 'old.yaml': AFTER });
    await expectRefusal(cwd, 'new.yaml --from HEAD', 'may be the same rules');
  });

  test('when the rules were a part of others', async () => {
    const { cwd, git } = repository({ 'r.yaml': '<<: !include u.yaml', 'u.yaml': BEFORE });
    git('mv', 'u.yaml', 'new.yaml');
    await expectRefusal(cwd, 'new.yaml --from HEAD', 'a part of HEAD:r.yaml');
  });
});

test.each([
  ["another tool's file", 'name: shop', ['absent-file']],
  ['rules with no object in common', 'warehouses: {W: }', ['maybe-moved', 'absent-file']],
])('new rules get their full script when %s went at the same time', async (_, text, expected) => {
  const { cwd, git, commit } = repository({ 'old.yaml': text });
  git('rm', 'old.yaml');
  commit({ 'new.yaml': BEFORE });
  const { stdout, stderr } = await sfenv(cwd, 'new.yaml --from HEAD~1');
  expect([stdout, codes(stderr)]).toEqual([(await sfenv(cwd, 'new.yaml')).stdout, expected]);
});

describe('--from follows links', () => {
  test.each(['teams/u.yaml', 'teams/*.yaml', '"t*/u.yaml"', '"**/u.yaml"'])('in !include %s', async (path) => {
    const { cwd, commit } = repository({ 'r.yaml': `<<: !include ${path}`, 'real/u.yaml': BEFORE });
    relink(cwd, 'teams', 'real');
    relink(cwd, 'real/circle', '..');
    commit({});
    commit({ 'real/u.yaml': AFTER });
    await expectRevoke(cwd, 'r.yaml --from HEAD~1', []);
    await expectRevoke(cwd, 'r.yaml --from HEAD~1 --to HEAD', []);
  });

  test('as each revision has them', async () => {
    const { cwd, commit } = repository({ 'v1/r.yaml': BEFORE, 'v2/r.yaml': AFTER });
    relink(cwd, 'live', 'v1');
    relink(cwd, 'r.yaml', 'live/r.yaml');
    commit({});
    relink(cwd, 'live', 'v2');
    await expectRevoke(cwd, 'live/r.yaml --from HEAD', []);
    await expectRevoke(cwd, 'r.yaml --from HEAD', []);
  });

  test('that git does not have, or that lead into the repository', async () => {
    const { cwd } = repository({ 'real/r.yaml': BEFORE });
    write(cwd, { 'real/r.yaml': AFTER });
    const outside = folder();
    relink(cwd, 'live', 'real');
    relink(cwd, 'r.yaml', 'real/r.yaml');
    relink(outside, 'in', join(cwd, 'real'));
    relink(outside, 'r.yaml', join(cwd, 'real/r.yaml'));
    await expectRevoke(cwd, 'live/r.yaml --from HEAD', []);
    await expectRevoke(cwd, 'r.yaml --from HEAD', []);
    await expectRevoke(outside, 'in/r.yaml --from HEAD', []);
    await expectRevoke(outside, 'r.yaml --from HEAD', []);
    await expectRevoke(join(outside, 'in'), 'r.yaml --from HEAD', []);
  });

  test('but not out of the repository', async () => {
    const { cwd, commit } = repository({ 'r.yaml': '<<: !include out/u.yaml' });
    relink(cwd, 'out', folder({ 'u.yaml': BEFORE }));
    commit({});
    await expectRefusal(cwd, 'r.yaml --from HEAD --to HEAD', 'outside-file');
  });
});
