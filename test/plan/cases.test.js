import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ModelAccount } from '../model/account.js';
import { codes, folder, ROOT, sfenv, statements, write } from '../support/cli.js';
import { expectRepeatable, expectSame } from '../support/invariants.js';

// A case has `after`, and for a delta `before`: the rules, as text. `files` are other files beside them.
// It expects `sql` (every statement) or `has` (some of them), `rollback`, `hazards`, and `diagnostics` (codes, in order).
// With `error`, it expects exit status 1, no SQL, and that text on standard error.
// Its scripts are then played on the account model, after `given`: SQL for what is made elsewhere. They must arrive at
// what the new rules deploy, unless `leaves` says what differs. A case whose rules are faulty on purpose is `undeployable`.
// `beyond_model` names the SQL of an entry that the model cannot play.

const TAGS = `CREATE DATABASE GOV; CREATE SCHEMA GOV.T; CREATE TAG GOV.T.OWNER; CREATE TAG GOV.T.COST; CREATE DATABASE G;
  CREATE SCHEMA G.T; ${['A', 'B', 'C', 'D', 'X', 'SAME'].map((tag) => `CREATE TAG G.T.${tag};`).join(' ')}`;

function reading({ args = '' }) {
  return args.match(/--(env|var|input-format) \S+|--create-objects/g)?.join(' ') ?? '';
}

/** Whatever the input's format, the rules that `convert` makes of it give the same script, and no delta. */
async function expectConvertible(cwd, cli, flags) {
  write(cwd, { 'converted.yaml': (await cli(`convert new.yaml ${flags}`)).stdout });
  const env = /--env \S+/.exec(flags)?.[0] ?? '';
  expect((await cli(`converted.yaml ${env}`)).stdout).toBe((await cli(`new.yaml ${flags}`)).stdout);
  if (!flags.includes('input-format'))
    expect(await cli(`converted.yaml --diff new.yaml ${flags}`)).toMatchObject({ status: 0, stdout: '' });
}

async function replay(spec, cli, args, script) {
  const sql = async (line) => (await cli(line)).stdout;
  const flags = reading(spec);
  const empty = new ModelAccount().run(`USE ROLE OUTSIDER; ${TAGS} ${spec.given ?? ''}`);
  for (const file of ['old.yaml', 'new.yaml']) empty.run(await sql(`${file} ${flags} --admin-roles`));
  const start = empty.clone().run(await sql(`old.yaml ${flags}`));
  const played = start.clone().run(script);
  if (spec.before === undefined) {
    expectRepeatable(played, script);
    return;
  }
  // Only with every DROP live can nothing be left over.
  const arrived = start.clone().run(await sql(`new.yaml --diff old.yaml ${flags} --drop all`));
  if (!spec.leaves) expectSame(arrived.describe(), empty.run(await sql(`new.yaml ${flags}`)).describe());
  const rollback = await cli(`${args} --rollback`);
  // That warning asks for a user who holds the owner beside the admin roles.
  played.state.withSecondaryRoles = [...rollback.stderr.matchAll(/is owned by (\w+), which no admin role holds/g)].map(
    ([, role]) => role,
  );
  played.run(rollback.stdout);
  if (!spec.leaves) expectSame(played.access(), start.access());
}

function hazardsIn(stderr) {
  return [...stderr.matchAll(/^sfenv: hazard ([a-z-]+)/gm)].map(([, name]) => name);
}

async function check(spec) {
  const cwd = folder({ 'new.yaml': spec.after, 'old.yaml': spec.before ?? '', ...spec.files });
  const args = `new.yaml ${spec.before === undefined ? '' : '--diff old.yaml'} ${spec.args ?? ''}`;
  const cli = (line) => sfenv(cwd, line, { env: spec.env });
  const result = await cli(args);
  expect(codes(result.stderr), result.stderr).toEqual(spec.diagnostics ?? []);
  if (spec.error) {
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(spec.error) });
    return;
  }
  expect(result.status, result.stderr).toBe(0);
  expect(spec.sql ?? spec.has, 'a case must expect something').toBeDefined();
  if (spec.sql !== undefined) expect(statements(result.stdout)).toEqual(statements(spec.sql));
  for (const line of statements(spec.has ?? '')) expect(statements(result.stdout)).toContain(line);
  if (spec.lacks) expect(statements(result.stdout).join('\n')).not.toMatch(new RegExp(spec.lacks));
  if (spec.says) expect(result.stderr).toContain(spec.says);
  if (spec.hazards) expect(hazardsIn(result.stderr)).toEqual(spec.hazards);
  if (spec.rollback !== undefined) {
    expect(statements((await cli(`${args} --rollback`)).stdout)).toEqual(statements(spec.rollback));
  }
  expect(await cli('new.yaml --diff new.yaml')).toMatchObject({ status: 0, stdout: '' });
  await expectConvertible(cwd, cli, reading(spec));
  if (!spec.undeployable && !spec.beyond_model) await replay(spec, cli, args, result.stdout);
}

const CASES = join(ROOT, 'test/cases');
for (const file of readdirSync(CASES)) {
  describe(file, () => {
    for (const [name, spec] of Object.entries(parse(readFileSync(join(CASES, file), 'utf8'), { merge: true }))) {
      test(name, () => check(spec));
    }
  });
}
