import { createHash } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { addOthers } from '../generators/others.js';
import { rulesText } from '../generators/pairs.js';
import { Refused } from '../model/lexer.js';
import { settle } from '../support/arrival.js';
import { codes, folder, sfenv, write } from '../support/cli.js';
import { EXPORTS, followWarnings, NOTHING, planFor, prepared } from '../support/deploy.js';
import { expectSame } from '../support/invariants.js';
import { forAllPairs } from '../support/property.js';
import { asCsv, runSingleBlock } from '../support/single-block.js';
import { declaredIn, exportSnapshot, repair, tampering } from '../support/snapshots.js';

// No SHOW statement tells whether an sql entry has run, or what a clone brought along. Under only_future, a repair
// leaves the existing tables alone, as it always does for a lone future grant, and takes nothing from an incomplete role.
const VISIBLE = { without: ['sql', 'clones', 'only future', 'lone grants', 'incomplete'], share: 0.2 };

/** Writes the rules, and gives choices that follow from them, so that a failure can be shrunk and replayed. */
function start(cwd, { rules }) {
  const text = rulesText(rules, stringify);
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
      without: [
        ...VISIBLE.without,
        'changing makers',
        'create options',
        'external roles',
        'overlapping singles',
        'unseen on the account',
      ],
    },
  );
});

/** A deployment that a share, an application and an identity provider have come to rely on. */
function inUse(model, { account }, pick) {
  const own = model.objects().filter((object) => declaredIn(account, object)?.control === 'full');
  return addOthers(model, own, pick);
}

const PRUNING = ['--prune', '--drop', 'all', '--max-drops', '1000'];

test('a repair takes nothing from a share, an application or a SCIM provisioner, even with --prune', () => {
  const cwd = folder();
  return forAllPairs(
    async ({ a, deploy }) => {
      const pick = start(cwd, a);
      const model = settle(deploy(a), a);
      const strays = new Set((await repair(cwd, model, ...PRUNING)).split('\n'));
      expect(await repair(cwd, inUse(model, a, pick))).toBe('');
      const pruning = (await repair(cwd, model, ...PRUNING)).split('\n');
      expect(pruning.filter((line) => !strays.has(line) && !/^(--|USE ROLE|$)/.test(line))).toEqual([]);
    },
    { ...VISIBLE, without: [...VISIBLE.without, 'owners'] },
  );
});

async function driftOfImport(cwd, imported, whole) {
  const { stdout: rules, stderr: warnings, status } = await sfenv(cwd, ['import', ...imported]);
  expect(status, warnings).toBe(0);
  write(cwd, { 'rules.yaml': rules });
  return { ...(await sfenv(cwd, ['rules.yaml', '--exit-code', '--snapshot', ...whole])), rules, warnings };
}

test('imported rules give no SQL against their own snapshot, from rounds or from the single block', () => {
  const cwd = folder();
  return forAllPairs(async ({ a, deploy }) => {
    const pick = start(cwd, a);
    const model = inUse(settle(deploy(a), a), a, pick);
    const block = (await sfenv(cwd, 'snapshot-sql --single')).stdout;
    write(cwd, { 'single.csv': asCsv(runSingleBlock(model.state, block)) });
    const rounds = await exportSnapshot(cwd, model, []);
    const sources = [rounds, ['single.csv']];
    const { stdout, stderr, status, rules, warnings } = await driftOfImport(cwd, pick(sources), pick(sources));
    expect({ stdout, status }, `${stderr}\n${rules}`).toEqual({ stdout: '', status: 0 });
    expect(codes(warnings), warnings).not.toContain('incomplete-snapshot');
  }, VISIBLE);
});

test('rules imported from a part of a snapshot take nothing from the whole account, and the import warns', () => {
  const cwd = folder();
  return forAllPairs(async ({ a, deploy }) => {
    const pick = start(cwd, a);
    const whole = await exportSnapshot(cwd, inUse(settle(deploy(a), a), a, pick), []);
    const results = whole.slice(1).flatMap((file) => JSON.parse(readFileSync(join(cwd, file), 'utf8')));
    const answers = results.flatMap((label, at) => (at % 2 === 0 ? [[label, results[at + 1]]] : []));
    const odds = pick([
      [true, false],
      [true, true, true, true, false],
    ]);
    const isLost = ([[{ SFENV_ASKS }]]) => SFENV_ASKS === 'SHOW GRANTS TO ROLE READERS' || !pick(odds);
    const hasLabels = pick([true, false]);
    // Nothing but its label tells whose parameters a result has.
    const isTold = ([[{ SFENV_ASKS }]]) => hasLabels || !SFENV_ASKS.startsWith('SHOW PARAMETERS');
    const kept = answers.filter((answer) => !isLost(answer) && isTold(answer));
    const part = kept.flatMap((answer) => (hasLabels ? answer : [answer[1]]));
    write(cwd, { 'part.json': JSON.stringify(part) });
    const { stdout, status, stderr, rules, warnings } = await driftOfImport(cwd, ['part.json'], whole);
    expect([0, 4], stderr).toContain(status);
    expect(stdout.match(/^(REVOKE|DROP|GRANT OWNERSHIP|ALTER) .*/gm), rules).toBeNull();
    expect(codes(warnings)).toContain('incomplete-snapshot');
  }, VISIBLE);
});
