import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import parser from 'yargs-parser';
import manifest from '../../package.json' with { type: 'json' };
import { catchRefusal, Findings } from '../model/diagnostic.js';
import { nearest } from '../model/nearest.js';
import type { Command } from './command.js';
import { COMMANDS, MAIN } from './command-table.js';
import { ALWAYS, ASKS_FOR_COMPLETIONS, type FlagSet, Flags } from './flags.js';
import { EXIT, type Io, refuse, say, UsageError } from './io.js';
import { PassedOver } from './passed-over.js';
import { writeResult } from './write.js';

/** With yargs's parser alone. The rest of yargs takes as long to load as a whole small run may, and serves help and completion. */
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
  const oneDash = args.find((arg) => /^-\w./.test(arg) && arg.slice(1) in command.flags);
  if (oneDash) throw new UsageError(`there is no option ${oneDash}. Did you mean -${oneDash}?`);
  const match = unknown.length > 1 && nearest(unknown, Object.keys(command.flags));
  throw new UsageError(
    `there is no option ${unknown.length > 1 ? '--' : '-'}${unknown}${match ? `. Did you mean --${match}?` : ''}`,
  );
}

/** The place of the first argument that is neither an option nor its value, or -1. Options may come before the command. */
function firstOperandIn(args: readonly string[]): number {
  const takesValue = new Set(
    [MAIN, ...COMMANDS.values()].flatMap(({ flags }) =>
      Object.entries(flags).flatMap(([name, { type, alias = [] }]) => (type === 'boolean' ? [] : [name, alias].flat())),
    ),
  );
  for (let index = 0; index < args.length && args[index] !== '--'; index++) {
    const arg = args[index] ?? '';
    if (!arg.startsWith('-')) return index;
    if (takesValue.has(arg.replace(/^--?/, ''))) index++;
  }
  return -1;
}

interface Invocation {
  /** Empty for the main job. */
  readonly name: string;
  readonly args: readonly string[];
  /** Set when the first operand is no file, and looks like a slip for a command. */
  readonly slip?: string;
}

function invocationOf(args: readonly string[], { cwd }: Io): Invocation {
  const index = firstOperandIn(args);
  const word = args[index] ?? '';
  const isNoFile = (): boolean => /^[\w-]+$/.test(word) && !existsSync(resolve(cwd, word));
  // Rules may be in a file called help.
  const isCommand = COMMANDS.has(word) && (word !== 'help' || isNoFile());
  if (isCommand) return { name: word, args: args.toSpliced(index, 1) };
  if (!isNoFile()) return { name: '', args };
  const meant = nearest(word, COMMANDS.keys());
  if (meant) return { name: '', args, slip: `there is no command ${word}. Did you mean ${meant}?` };
  const isBeforeFile = firstOperandIn(args.slice(index + 1)) >= 0;
  return {
    name: '',
    args,
    slip: isBeforeFile ? `there is no command ${word}. For a script, name the rules alone` : undefined,
  };
}

async function dispatch(io: Io, { name, args }: Invocation): Promise<number> {
  const command = COMMANDS.get(name) ?? MAIN;
  const commands = { named: COMMANDS, main: MAIN };
  const parsed = parse(command, args);
  if (parsed.version) {
    await writeResult(io, undefined, `${manifest.version}\n`);
    return EXIT.done;
  }
  if (parsed.help || (command === MAIN && args.length === 0 && !io.stdin())) {
    await writeResult(io, undefined, await (await import('./help.js')).helpFor(name, commands));
    return EXIT.done;
  }
  const flags = new Flags(parsed, parsed._.map(String), io);
  const { run: runCommand } = await command.load();
  if (flags.operands.length > 0 && !flags.operands.includes('-')) return runCommand(io, flags, commands);
  const given = await (await import('./default-rules.js')).withDefaultRules(io, name, flags);
  return runCommand(given.io, new Flags(parsed, given.operands, given.io), commands);
}

/** What a completion script asks: the words so far, of which the last is being typed. */
async function complete(io: Io, words: readonly string[]): Promise<number> {
  const { name } = invocationOf(words.slice(0, -1), io);
  const found = await (await import('./help.js')).completionsFor(name, { named: COMMANDS, main: MAIN }, words);
  await writeResult(io, undefined, found.map((word) => `${word}\n`).join(''));
  return EXIT.done;
}

/** Runs one command line, and gives its exit status. */
export async function run(args: readonly string[], io: Io): Promise<number> {
  const isCompleting = args[0] === ASKS_FOR_COMPLETIONS;
  const invocation = invocationOf(args, io);
  const { name, slip } = invocation;
  if (slip && args.length === 1) {
    say(io, slip);
    return EXIT.badInput;
  }
  const findings = new Findings();
  const work = (): Promise<number> => (isCompleting ? complete(io, args.slice(1)) : dispatch(io, invocation));
  try {
    const status = (await catchRefusal(findings, work)) ?? refuse(io, findings.list);
    if (slip && status === EXIT.badInput && !isCompleting) say(io, slip);
    return status;
  } catch (error) {
    if (error instanceof PassedOver) {
      say(io, error.message);
      return EXIT.done;
    }
    if (!(error instanceof UsageError)) throw error;
    say(io, slip ?? error.message);
    io.err(`See sfenv ${name ? `${name} ` : ''}--help\n`);
    return EXIT.badUsage;
  }
}
