import parser from 'yargs-parser';
import manifest from '../../package.json' with { type: 'json' };
import { catchRefusal, Findings } from '../model/diagnostic.js';
import { nearest } from '../model/nearest.js';
import type { Command } from './command.js';
import { COMMANDS, MAIN } from './command-table.js';
import { withDefaultRules } from './default-rules.js';
import { ALWAYS, type FlagSet, Flags } from './flags.js';
import { EXIT, type Io, refuse, say, UsageError } from './io.js';
import { PassedOver } from './passed-over.js';

/** With yargs's parser alone: the rest of it takes longer to load than a small file does to compile. */
function parse(command: Command, args: readonly string[]): parser.Arguments {
  const flags = Object.entries({ ...command.flags, ...ALWAYS });
  const named = (test: (flag: FlagSet[string]) => unknown): string[] =>
    flags.filter(([, flag]) => test(flag)).map(([name]) => name);
  const alias = Object.fromEntries(flags.map(([name, flag]) => [name, [flag.alias ?? []].flat()]));
  const { argv, error } = parser.detailed([...args], {
    alias,
    string: named(({ type }) => type === 'string'),
    boolean: named(({ type }) => type === 'boolean'),
    array: named(({ array }) => array),
    narg: Object.fromEntries(named(({ requiresArg }) => requiresArg).map((name) => [name, 1])),
    configuration: {
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    },
  });
  if (error) throw new UsageError(error.message.replace('Not enough arguments following: ', 'a value must follow --'));
  const known = new Set(['_', ...Object.entries(alias).flat(2)]);
  const unknown = Object.keys(argv).find((name) => !known.has(name));
  if (unknown === undefined) return argv;
  const match = unknown.length > 1 && nearest(unknown, Object.keys(command.flags));
  throw new UsageError(
    `there is no option ${unknown.length > 1 ? '--' : '-'}${unknown}${match ? `. Did you mean --${match}?` : ''}`,
  );
}

/** The command is the first operand, so that options may come before it. */
function findCommand(args: readonly string[]): number {
  const takesValue = new Set(
    [MAIN, ...COMMANDS.values()].flatMap(({ flags }) =>
      Object.entries(flags).flatMap(([name, { type, alias = [] }]) => (type === 'boolean' ? [] : [name, alias].flat())),
    ),
  );
  for (let index = 0; index < args.length && args[index] !== '--'; index++) {
    const arg = args[index] ?? '';
    if (!arg.startsWith('-')) return COMMANDS.has(arg) ? index : -1;
    if (takesValue.has(arg.replace(/^--?/, ''))) index++;
  }
  return -1;
}

async function dispatch(io: Io, name: string, args: readonly string[]): Promise<number> {
  const command = COMMANDS.get(name) ?? MAIN;
  const parsed = parse(command, args);
  if (parsed.version) await io.out(`${manifest.version}\n`);
  else if (parsed.help || (command === MAIN && args.length === 0 && !io.stdin()))
    await io.out(await (await import('./help.js')).helpFor(name, command));
  else {
    const given = await withDefaultRules(io, name, new Flags(parsed, parsed._.map(String), io));
    const flags = new Flags(parsed, given.operands, given.io);
    return (await command.load()).run(given.io, flags, { named: COMMANDS, main: MAIN });
  }
  return EXIT.done;
}

/** Runs one command line, and gives its exit status. */
export async function run(args: readonly string[], io: Io): Promise<number> {
  const index = findCommand(args);
  const name = args[index] ?? '';
  const findings = new Findings();
  try {
    return (
      (await catchRefusal(findings, () => dispatch(io, name, index < 0 ? args : args.toSpliced(index, 1)))) ??
      refuse(io, findings.list)
    );
  } catch (error) {
    if (error instanceof PassedOver) {
      say(io, error.message);
      return EXIT.done;
    }
    if (!(error instanceof UsageError)) throw error;
    say(io, error.message);
    io.err(`See sfenv ${name ? `${name} ` : ''}--help\n`);
    return EXIT.badUsage;
  }
}
