import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ModelAccount } from '../model/account.js';
import { codes, folder, ROOT, sfenv } from '../support/cli.js';
import { project } from '../support/projects.js';

// A case has `before` and `after`: the SQL of a project that also defines the schema D.S. `both` is in each.
// It expects `sql`, every statement but USE; `hazards` and `diagnostics`, but those about admin roles; and perhaps `rollback`.
// With `error`, it expects exit status 1, no SQL, and that text on standard error.
// The account model must then accept the scripts, unless the case names what is `beyond_model`.

/** Each statement on one line. One that is a comment keeps its first `--`. */
function withoutUse(script) {
  const lines = script.split('\n').filter((line) => !/^(USE |$|-- (?![A-Z]{2}))/.test(line));
  return lines
    .join(' ')
    .replace(/(?<!;) -- /g, ' ')
    .split(/(?<=;) /)
    .map((text) => text.replace(/\s+/g, ' '));
}
const hazardsIn = (stderr) => [...stderr.matchAll(/^sfenv: hazard ([a-z-]+)/gm)].map(([, name]) => name);

async function check({ both = '', before = '', after = '', args = '', ...spec }) {
  const cwd = folder({ ...project(`${before}\n${both}`, 'old'), ...project(`${after}\n${both}`, 'new') });
  const { status, stdout, stderr } = await sfenv(cwd, `new --diff old ${args}`);
  const found = codes(stderr).filter((code) => code !== 'admin-roles-needed');
  expect(found, stderr).toEqual(spec.diagnostics ?? []);
  expect(stderr).toContain(spec.error ?? spec.says ?? '');
  if (spec.error) {
    expect([status, stdout]).toEqual([1, '']);
    return;
  }
  expect(withoutUse(stdout), stderr).toEqual(withoutUse(spec.sql));
  expect(
    hazardsIn(stderr)
      .filter((name) => name !== 'elevated-role')
      .toSorted(),
  ).toEqual((spec.hazards ?? []).toSorted());
  const rollback = (await sfenv(cwd, `new --diff old ${args} --rollback`)).stdout;
  if (spec.rollback !== undefined) expect(withoutUse(rollback)).toEqual(withoutUse(spec.rollback));
  if (spec.beyond_model) return;
  const model = new ModelAccount();
  for (const line of ['old --admin-roles', 'new --admin-roles', 'old']) model.run((await sfenv(cwd, line)).stdout);
  expect(model.run(stdout).broken()).toEqual([]);
  model.run(rollback);
}

const CASES = join(ROOT, 'test/definitions/cases');
for (const file of readdirSync(CASES)) {
  describe(file, () => {
    for (const [name, spec] of Object.entries(parse(readFileSync(join(CASES, file), 'utf8'))))
      test(name, () => check(spec));
  });
}
