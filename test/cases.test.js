import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { codes, folder, ROOT, sfenv, statements } from './support/cli.js';

// A case has `after`, and for a delta `before`: the rules, as text. `files` are other files beside them.
// It expects `sql` (every statement) or `has` (some of them), `rollback`, `hazards`, and `diagnostics` (codes, in order).
// With `error`, it expects exit status 1, no SQL, and that text on standard error.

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
}

const CASES = join(ROOT, 'test/cases');
for (const file of readdirSync(CASES)) {
  describe(file, () => {
    for (const [name, spec] of Object.entries(parse(readFileSync(join(CASES, file), 'utf8'), { merge: true }))) {
      test(name, () => check(spec));
    }
  });
}
