// Holds the result of a command to the rules' own assertions, and to those of `--assertions`.

import { breachesOf, reportBreaches } from '../access/assertions.js';
import { noteBlindSpots } from '../access/blind-spots.js';
import type { Account } from '../model/account.js';
import type { Assertion } from '../model/assertion.js';
import { catchRefusal, Findings, Refusal } from '../model/diagnostic.js';
import { readAssertions } from '../readers/assertions.js';
import { Files } from '../source/files.js';
import { parseWithIncludes } from '../source/includes.js';
import { open, readInput } from '../source/input.js';
import { Shapes } from '../source/shapes.js';
import type { Node } from '../source/tree.js';
import { keyword, valueAt } from '../source/tree.js';
import type { Flags } from './flags.js';
import type { Io } from './io.js';

/** The file has an `assertions` section, or is one. */
async function readFile(io: Io, flags: Flags, file: string, env: string, findings: Findings): Promise<Assertion[]> {
  const input = { cwd: io.cwd, file, allowOutside: flags.toggle('allow-outside') };
  const opened = await open(input);
  const source = await readInput(input, opened, findings);
  if (!source) throw new Refusal('unreadable-file', undefined, `there is no file ${file}`, 'Check the path.');
  const { root } = await parseWithIncludes(source, new Files(opened, findings), findings);
  if (findings.failed) return [];
  const shapes = new Shapes(findings);
  const fields = valueAt(root, 'assertions') && shapes.fields(root, 'a file of assertions');
  const section = fields ? fields.take('assertions') : root;
  for (const [name, { key }] of fields?.rest ?? [])
    if (!/^x-/i.test(key.text) && name !== '$schema')
      findings.add(
        'unknown-section',
        key,
        `${key.text} is not a section of a file of assertions`,
        'It has only assertions.',
      );
  if (shapes.entries(section, 'assertions').length === 0 && !findings.failed)
    findings.add('missing-key', root, `${file} has no assertions`, 'Write some under "assertions:".');
  const applies = (envs: Node | undefined): boolean =>
    !envs || shapes.scalars(envs, 'only_envs').some(({ text }) => keyword(text) === keyword(env));
  return readAssertions(section, shapes, applies);
}

export async function assertionsFor(io: Io, flags: Flags, account: Account, findings: Findings): Promise<Assertion[]> {
  const assertions = [...(account.assertions ?? [])];
  for (const file of flags.all('assertions')) {
    const faults = new Findings();
    assertions.push(...((await catchRefusal(faults, () => readFile(io, flags, file, account.env, faults))) ?? []));
    findings.addAll(faults.list);
  }
  return assertions;
}

export interface Testing {
  /** The account that is tested. */
  readonly account: Account;
  /** Further Accounts whose names an assertion may use. */
  readonly knownFrom?: readonly Account[];
  /** Why a breach is only a warning, where it is. */
  readonly waivedSince?: string;
}

/**
 * Adds the names that match nothing to `findings`, as bad input. The breaches are given apart, since they stop a script
 * as a guard does and leave the review to be written.
 */
export function testAssertions(
  assertions: readonly Assertion[],
  { account, knownFrom, waivedSince }: Testing,
  findings: Findings,
): Findings {
  const breaches = new Findings();
  if (assertions.length === 0) return breaches;
  const unknown = new Findings();
  reportBreaches(breachesOf(account, assertions, unknown, knownFrom), breaches, waivedSince);
  for (const { code, at, message, fix } of unknown.list)
    findings.add(waivedSince ? 'waived-assertion' : code, at, message, fix);
  noteBlindSpots(account, findings);
  return breaches;
}
