import { type Account, emptyAccount, NOTHING } from './model/account.js';
import type { Code } from './model/codes.js';
import { blocksOldSide, catchRefusal, type Finding, Findings } from './model/diagnostic.js';
import type { Inventory, NamedEnvironments, Reach } from './readers/common/reading.js';
import { type FormatOptions, readerFor } from './readers/index.js';
import { Files } from './source/files.js';
import { type Input, open } from './source/input.js';

export interface CompileOptions extends FormatOptions {
  readonly env: string;
  /** Nobody chose `env`, so an input with a default of its own takes that. */
  readonly isEnvUnsaid?: boolean;
  readonly vars?: ReadonlyMap<string, string>;
  readonly inventory?: Inventory;
}

/** One version of the rules, for one environment. With an error among its findings, the Account is not to be trusted. */
export interface Compiled {
  readonly account: Account;
  readonly findings: readonly Finding[];
  readonly environments: NamedEnvironments;
  readonly reach: Reach;
  /** Set when there is no such file: its name. */
  readonly missing?: string;
}

export const DEFAULT_ENV = 'DEV';

/** Reads and parses the input once, and gives what compiles it for an environment: by default that of the options. */
export async function prepare(input: Input, options: CompileOptions): Promise<(env?: string) => Promise<Compiled>> {
  const parsing = new Findings();
  const prepared = await catchRefusal(parsing, async () => {
    const opened = await open(input);
    return { opened, reader: await readerFor(input, opened, options, parsing) };
  });
  const missing = prepared?.reader ? undefined : prepared?.opened.name;

  return async (written) => {
    const env = (written ?? options.env).trim().toUpperCase();
    const isEnvUnsaid = written === undefined && options.isEnvUnsaid;
    const findings = new Findings();
    findings.addAll(parsing.list);
    const environments = { names: new Set<string>(), listed: false };
    const reach: Reach = {};
    const reading = {
      env,
      isEnvUnsaid,
      reach,
      vars: options.vars ?? NOTHING,
      inventory: options.inventory,
      findings,
      environments,
    };
    const account = await catchRefusal(findings, () =>
      prepared?.reader?.({ ...reading, files: new Files(prepared.opened, findings) }),
    );
    return { account: account ?? emptyAccount(env), findings: findings.list, environments, reach, missing };
  };
}

export async function compile(input: Input, options: CompileOptions): Promise<Compiled> {
  return (await prepare(input, options))();
}

/** The options for another version of the same input. Its own default environment may be another. */
export function sameEnvironmentAs({ account }: Compiled, options: CompileOptions): CompileOptions {
  return account.admins ? { ...options, env: account.env, isEnvUnsaid: false } : options;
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

const ABOUT_SQL: readonly Code[] = [
  'likely-refused',
  'impossible-property',
  'impossible-grant',
  'transient-retention',
  'bad-value',
  'wrong-type',
  'bad-name',
  'role-cycle',
  'write-without-read',
  'two-owners',
];

/** A rollback deploys the old version, so there its faults matter after all. */
function warnOfRefusedTarget(older: readonly Finding[], newer: readonly Finding[], findings: Findings): void {
  const said = new Set(newer.map(({ message }) => message));
  for (const { code, at, message } of older) {
    if (!ABOUT_SQL.includes(code) || said.has(message)) continue;
    const fix = 'Check the statements that bring it back, or mend a copy of the old version and go to that.';
    findings.add('likely-refused', at, `the rollback returns to this: ${message}`, fix);
  }
}

/** What to say about two versions: all of the new one's findings, and of the old one's only what hides its meaning. */
export function findingsOfBoth(older: readonly Finding[], newer: readonly Finding[], rollback = false): Findings {
  const findings = new Findings();
  findings.addAll(newer);
  findings.addAll(older.filter(blocksOldSide));
  if (rollback && !findings.failed) warnOfRefusedTarget(older, newer, findings);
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
