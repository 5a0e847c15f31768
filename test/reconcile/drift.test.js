import { createHash } from 'node:crypto';
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { Refused } from '../model/lexer.js';
import { settle } from '../support/arrival.js';
import { folder, sfenv, write } from '../support/cli.js';
import { EXPORTS, followWarnings, NOTHING, planFor, prepared } from '../support/deploy.js';
import { expectSame } from '../support/invariants.js';
import { forAllPairs } from '../support/property.js';
import { exportSnapshot, repair, tampering } from '../support/snapshots.js';

// No SHOW statement tells whether an sql entry has run, or what a clone brought along. Under only_future, a repair
// leaves the existing tables alone, as it always does for a lone future grant.
const VISIBLE = { without: ['sql', 'clones', 'only future', 'lone grants'], share: 0.2 };

/** Writes the rules, and gives choices that follow from them, so that a failure can be shrunk and replayed. */
function start(cwd, { rules }) {
  const text = stringify(rules);
  write(cwd, { 'rules.yaml': text });
  cpSync(EXPORTS, cwd, { recursive: true });
  let digest = Buffer.from(text);
  return (options) => {
    digest = createHash('sha256').update(digest).digest();
    return options[digest.readUInt32BE() % options.length];
  };
}

test('an account that matches its rules gives no SQL', () => {
  const cwd = folder();
  return forAllPairs(async ({ a, deploy }) => {
    const pick = start(cwd, a);
    const model = settle(deploy(a), a);
    model.state.newerNames = pick([false, true]);
    expect(await repair(cwd, model)).toBe('');
  }, VISIBLE);
});

test('deploy, tamper, export, repair: the account equals the rules again', () => {
  const cwd = folder();
  return forAllPairs(async ({ a, deploy }) => {
    const pick = start(cwd, a);
    const model = settle(deploy(a), a);
    const intact = model.describe();
    const log = [];
    for (let round = 0; round < 6; round++) {
      const sql = tampering(model, a.account, pick);
      if (!sql) continue;
      try {
        model.state = model.clone().run(`USE ROLE ACCOUNTADMIN; ${sql};`).state;
        log.push(sql);
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
      }
    }
    try {
      log.push(await repair(cwd, model));
      expectSame(model.run(log.at(-1)).describe(), intact);
      expect(await repair(cwd, model)).toBe('');
    } catch (error) {
      error.message += `\n${log.join(';\n')}`;
      throw error;
    }
  }, VISIBLE);
});

test('from an account with nothing in it, the repair is a whole deployment', () => {
  const cwd = folder();
  return forAllPairs(
    async ({ a, b, deploy }) => {
      start(cwd, a);
      const model = followWarnings(prepared(a.account, b.account), planFor(NOTHING, a.account));
      expectSame(model.run(await repair(cwd, model)).describe(), deploy(a).describe());
    }, // Of someone else's objects, a repair sets only what SHOW lists, and says that the rest is not checked.
    {
      ...VISIBLE,
      without: [...VISIBLE.without, 'changing makers', 'create options', 'external roles', 'overlapping singles'],
    },
  );
});

test('imported rules give no SQL against their own snapshot', () => {
  const cwd = folder();
  return forAllPairs(async ({ a, deploy }) => {
    const files = await exportSnapshot(cwd, settle(deploy(a), a), []);
    const imported = await sfenv(cwd, ['import', ...files]);
    expect(imported.status, imported.stderr).toBe(0);
    write(cwd, { 'rules.yaml': imported.stdout });
    const { stdout, stderr, status } = await sfenv(cwd, ['rules.yaml', '--exit-code', '--snapshot', ...files]);
    expect({ stdout, status }, `${stderr}\n${imported.stdout}`).toEqual({ stdout: '', status: 0 });
  }, VISIBLE);
});
