import { type Account, emptyAccount, NOTHING } from './model/account.js';
import { CODES, type Code } from './model/codes.js';
import { blocksOldSide, catchRefusal, type Finding, Findings } from './model/diagnostic.js';
import { readRules } from './readers/rules/index.js';
import { parseWithIncludes } from './source/includes.js';
import { type Input, open, readInput } from './source/input.js';
import { isNull } from './source/tree.js';

export interface CompileOptions {
  readonly env: string;
  readonly vars?: ReadonlyMap<string, string>;
}

/** One version of the rules, for one environment. With an error among its findings, the Account is not to be trusted. */
export interface Compiled {
  readonly account: Account;
  readonly findings: readonly Finding[];
  /** Those that the input names. */
  readonly environments: readonly string[];
  /** Set when there is no such file: its name. */
  readonly missing?: string;
}

export const DEFAULT_ENV = 'DEV';

export async function compile(input: Input, options: CompileOptions): Promise<Compiled> {
  const env = options.env.trim().toUpperCase();
  const findings = new Findings();
  let missing: string | undefined;
  const environments = new Set<string>();
  const account = await catchRefusal(findings, async () => {
    const opened = await open(input, findings);
    const file = await readInput(input, opened, findings);
    if (!file) missing = opened.name;
    const tree = file && (await parseWithIncludes(file, opened.files, findings));
    if (!tree || isNull(tree.root) || findings.list.some(({ code }) => hidesContent(code))) return undefined;
    return readRules(tree, { env, vars: options.vars ?? NOTHING, files: opened.files, findings, environments });
  });
  return { account: account ?? emptyAccount(env), findings: findings.list, environments: [...environments], missing };
}

/** After these, part of the input is missing, and reading the rest would report what that part declares. */
function hidesContent(code: Code): boolean {
  return CODES[code] === 'error' && code !== 'duplicate-key' && code !== 'conflict';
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
  if (!findings.failed && older.some(({ code }) => code === 'unknown-environment')) {
    findings.add(
      'absent-file',
      undefined,
      'the old version does not have this environment, so it counts as empty',
      'The script is the full one.',
    );
  }
  return findings;
}
