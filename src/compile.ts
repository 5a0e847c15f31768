import { type Account, emptyAccount, NOTHING } from './model/account.js';
import { CODES, type Code } from './model/codes.js';
import { blocksOldSide, catchRefusal, type Finding, Findings } from './model/diagnostic.js';
import type { NamedEnvironments } from './readers/common/reading.js';
import { readRules } from './readers/rules/index.js';
import { Files } from './source/files.js';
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
  readonly environments: NamedEnvironments;
  /** Set when there is no such file: its name. */
  readonly missing?: string;
}

export const DEFAULT_ENV = 'DEV';

/** Reads and parses the input once, and gives what compiles it for an environment. */
export async function prepare(input: Input, options: CompileOptions): Promise<(env: string) => Promise<Compiled>> {
  const parsing = new Findings();
  let missing: string | undefined;
  const parsed = await catchRefusal(parsing, async () => {
    const opened = await open(input);
    const file = await readInput(input, opened, parsing);
    if (!file) missing = opened.name;
    const tree = file && (await parseWithIncludes(file, new Files(opened, parsing), parsing));
    return !tree || isNull(tree.root) || parsing.list.some(({ code }) => hidesContent(code))
      ? undefined
      : { opened, tree };
  });

  return async (written) => {
    const env = written.trim().toUpperCase();
    const findings = new Findings();
    findings.addAll(parsing.list);
    const environments = { names: new Set<string>(), listed: false };
    const account =
      parsed &&
      (await catchRefusal(findings, () =>
        readRules(parsed.tree, {
          env,
          vars: options.vars ?? NOTHING,
          files: new Files(parsed.opened, findings),
          findings,
          environments,
        }),
      ));
    return { account: account ?? emptyAccount(env), findings: findings.list, environments, missing };
  };
}

export async function compile(input: Input, options: CompileOptions): Promise<Compiled> {
  return (await prepare(input, options))(options.env);
}

/** After these, part of the input is missing, and reading the rest would report what that part declares. */
function hidesContent(code: Code): boolean {
  return CODES[code] === 'error' && code !== 'duplicate-key' && code !== 'conflict';
}

/** The findings, with a missing file as an error. */
export function required({ findings, missing }: Pick<Compiled, 'findings' | 'missing'>): readonly Finding[] {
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
