import { type Account, emptyAccount } from './model/account.js';
import { blocksOldSide, catchRefusal, type Finding, Findings } from './model/diagnostic.js';
import { readRules } from './readers/rules/index.js';
import { type Input, open, readTree } from './source/input.js';
import { isNull } from './source/tree.js';

export interface CompileOptions {
  readonly env: string;
}

/** One version of the rules, for one environment. With an error among its findings, the Account is not to be trusted. */
export interface Compiled {
  readonly account: Account;
  readonly findings: readonly Finding[];
  /** Set when there is no such file: its name. */
  readonly missing?: string;
}

export const DEFAULT_ENV = 'DEV';

export async function compile(input: Input, options: CompileOptions): Promise<Compiled> {
  const env = options.env.trim().toUpperCase();
  const findings = new Findings();
  let missing: string | undefined;
  const account = await catchRefusal(findings, async () => {
    const opened = await open(input);
    const tree = await readTree(input, opened, findings);
    if (!tree) missing = opened.name;
    return !tree || isNull(tree.root) ? undefined : readRules(tree, env, findings);
  });
  return { account: account ?? emptyAccount(env), findings: findings.list, missing };
}

/** The findings, with a missing file as an error. */
export function required({ findings, missing }: Compiled): readonly Finding[] {
  if (missing === undefined) return findings;
  return [
    {
      severity: 'error',
      code: 'unreadable-file',
      at: undefined,
      message: `there is no file ${missing}`,
      fix: 'Check the path.',
    },
  ];
}

/** What to say about two versions: all of the new one's findings, and of the old one's only what hides its meaning. */
export function findingsOfBoth(older: readonly Finding[], newer: readonly Finding[]): Findings {
  const findings = new Findings();
  findings.addAll(newer);
  findings.addAll(older.filter(blocksOldSide));
  return findings;
}
