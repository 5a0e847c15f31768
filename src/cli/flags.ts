import { resolve } from 'node:path';
import type { Options } from 'yargs';
import { DEFAULT_ENV } from '../compile.js';
import { DROP_MODES, parseDropMode } from '../model/account.js';
import { HAZARD_NAMES, type Hazard } from '../model/hazard.js';
import { suggest } from '../model/nearest.js';
import type { Overrides } from '../plan/settings.js';
import { INPUT_FORMATS } from '../readers/formats.js';
import { realPath } from '../source/repository.js';
import { type Io, UsageError } from './io.js';

/** `values` are offered by shell completion. */
type Flag = Options & { readonly values?: readonly string[] };

export type FlagSet = Readonly<Record<string, Flag>>;

export const ASKS_FOR_COMPLETIONS = '--get-yargs-completions';

export const PLAN_FORMATS = ['sql', 'json', 'markdown'] as const;

export function text(describe: string, more: Flag = {}): Flag {
  return { type: 'string', requiresArg: true, describe, ...more };
}

export function toggle(describe: string, more: Options = {}): Options {
  return { type: 'boolean', describe, ...more };
}

export function under(group: string, flags: FlagSet): FlagSet {
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, { ...flag, group }]));
}

export const ALWAYS: FlagSet = { help: toggle('Show this help', { alias: 'h' }), version: toggle('Show the version') };

export const READING = under('Reading the rules:', {
  env: text("The environment; default $SFENV, else DEV or a project's default target", { alias: 'e' }),
  var: text('NAME=VALUE: set a variable (repeatable)'),
  'input-format': text(`${INPUT_FORMATS.join(', ')}; default: by its shape`, { values: INPUT_FORMATS }),
  'create-objects': toggle('A Permifrost spec also makes its objects, as with tundri'),
  'allow-outside': toggle('Let includes and member files leave the repository'),
  strict: toggle('Fail on warnings'),
});

export const COMPARING = under('Comparing two versions:', {
  diff: text('Only what changed since this file', { alias: 'd' }),
  from: text('Only what changed since this git revision'),
  to: text('With --from: up to this revision, not the work tree'),
});

export const SNAPSHOT = {
  snapshot: text('Results exported from the account, as JSON or CSV: one or more files', {
    array: true,
    requiresArg: false,
  }),
};

export const AT = { at: text('As the rules were at this git revision') };

export const ASSERTING = { assertions: text('Exit 3 unless the tests of access in this file hold (repeatable)') };

export const ASKING = under('The question (each repeatable):', {
  user: text('What this user can do'),
  role: text('What this role can do'),
  on: text('Who can reach this database, schema, table or warehouse'),
  privilege: text('Only this privilege, and what includes it'),
});

export function formats(...values: string[]): FlagSet {
  return { format: text(`${values[0]} (default), ${values.slice(1).join(', ')}`, { values }) };
}

export const OUTPUT = { output: text('Write this file, whole or not at all', { alias: 'o' }) };

/** The parsed command line, read with its types checked. */
export class Flags {
  constructor(
    private readonly parsed: Readonly<Record<string, unknown>>,
    /** The arguments that are not options. */
    readonly operands: readonly string[],
    private readonly io: Io,
  ) {}

  all(name: string): string[] {
    const values = [this.parsed[name] ?? []].flat();
    if (
      (values.length === 0 && name in this.parsed) ||
      values.some((value) => typeof value !== 'string' || value.trim() === '')
    )
      throw new UsageError(`--${name} needs a value`);
    return values.map(String);
  }

  one(name: string): string | undefined {
    const [value, other] = new Set(this.all(name));
    if (other !== undefined) throw new UsageError(`--${name} is given twice, as ${value} and as ${other}`);
    return value;
  }

  toggle(name: string): boolean | undefined {
    const value = this.parsed[name];
    return typeof value === 'boolean' ? value : undefined;
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = this.one(name);
    return value === undefined ? undefined : oneOf(name, value, choices);
  }

  /** Refuses `name` together with any of `others`. */
  exclusive(name: string, ...others: string[]): void {
    const other = others.find((each) => this.parsed[each]);
    if (this.parsed[name] && other) throw new UsageError(`--${name} cannot be used with --${other}`);
  }

  /** The one file operand, or `-`. */
  get file(): string {
    const [file = '-', extra] = this.operands;
    if (extra !== undefined)
      throw new UsageError(`there is one file too many: ${extra}. To compare two, write NEW --diff OLD`);
    return file;
  }

  get statedEnv(): string | undefined {
    return this.one('env') ?? (this.io.env.SFENV?.trim() || undefined);
  }

  get env(): string {
    return this.statedEnv ?? DEFAULT_ENV;
  }

  get output(): string | undefined {
    const output = this.one('output');
    const place = (file: string): string => realPath(resolve(this.io.cwd, file));
    if (
      output &&
      output !== '-' &&
      [...this.operands, ...this.all('diff'), ...this.all('snapshot'), ...this.all('assertions')].some(
        (input) => place(input) === place(output),
      )
    ) {
      throw new UsageError(`--output would overwrite the input ${output}`);
    }
    return output;
  }

  get failOn(): Hazard[] {
    return this.all('fail-on').flatMap((list) => list.split(',').map((name) => oneOf('fail-on', name, HAZARD_NAMES)));
  }

  get overrides(): Overrides {
    const written = this.one('drop');
    const drop = written === undefined ? undefined : (parseDropMode(written) ?? oneOf('drop', written, DROP_MODES));
    if (this.toggle('allow-drops') && drop && drop !== 'all')
      throw new UsageError(`--allow-drops contradicts --drop ${drop}`);
    const most = this.one('max-drops');
    if (most !== undefined && !/^\d+$/.test(most))
      throw new UsageError(`--max-drops takes a whole number, not ${most}`);
    return {
      drop: this.toggle('allow-drops') ? 'all' : drop,
      onlyFuture: this.toggle('only-future'),
      maxDrops: most === undefined ? undefined : Number(most),
      rollback: this.toggle('rollback'),
    };
  }
}

function oneOf<T extends string>(flag: string, written: string, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === written.trim().toLowerCase());
  if (found) return found;
  throw new UsageError(
    `--${flag} cannot be ${written}. ${suggest(written, choices, `It takes: ${choices.join(', ')}`)}`,
  );
}
