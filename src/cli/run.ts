import yargs, { type Argv } from 'yargs';
import manifest from '../../package.json' with { type: 'json' };
import { catchRefusal, Findings } from '../model/diagnostic.js';
import { nearest } from '../model/nearest.js';
import { COMMANDS, type Command, MAIN } from './command-table.js';
import { Flags } from './flags.js';
import { EXIT, type Io, refuse, say, UsageError } from './io.js';

const HELP_WIDTH = 100;

function parserFor(command: Command, args: readonly string[]): Argv {
  return yargs(args)
    .scriptName('sfenv')
    .detectLocale(false)
    .exitProcess(false)
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    })
    .help(false)
    .version(false)
    .options({
      ...command.flags,
      help: { type: 'boolean', alias: 'h', describe: 'Show this help' },
      version: { type: 'boolean', describe: 'Show the version' },
    })
    .strictOptions()
    .fail((message) => {
      const unknown = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
      if (!unknown) throw new UsageError(message.replace('Not enough arguments following: ', 'a value must follow --'));
      const match = unknown.length > 1 && nearest(unknown, Object.keys(command.flags));
      throw new UsageError(
        `there is no option ${unknown.length > 1 ? '--' : '-'}${unknown}${match ? `. Did you mean --${match}?` : ''}`,
      );
    });
}

async function helpFor(name: string, command: Command): Promise<string> {
  const usage = ['sfenv', name, '[options]', command.operands].filter(Boolean).join(' ');
  const parser = parserFor(command, []).usage(`${usage}\n\n${command.summary}`).wrap(HELP_WIDTH);
  for (const [other, { operands, summary }] of command === MAIN ? COMMANDS : [])
    parser.command(`${other} ${operands}`, summary);
  for (const [example, meaning] of command.examples) parser.example(example, meaning);
  if (command === MAIN)
    parser.epilogue('Exit status: 0 done, 1 bad input, 2 bad command line, 3 a guard tripped, 4 changes exist.');
  return `${(await parser.getHelp()).replace(/ *\[(string|boolean|array)\]$/gm, '').replace(/\n\n(?= {2})/g, '\n')}\n`;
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
  const parsed = parserFor(command, args).parseSync();
  if (parsed.version) await io.out(`${manifest.version}\n`);
  else if (parsed.help || (command === MAIN && args.length === 0 && !io.stdin()))
    await io.out(await helpFor(name, command));
  else return (await command.load()).run(io, new Flags(parsed, parsed._.map(String), io));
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
    if (!(error instanceof UsageError)) throw error;
    say(io, error.message);
    io.err(`See sfenv ${name ? `${name} ` : ''}--help\n`);
    return EXIT.badUsage;
  }
}
