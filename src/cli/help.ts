// Help and completion, which yargs makes from the table of commands.

import type { Argv } from 'yargs';
import type { Command, Commands } from './command.js';
import { ALWAYS, type FlagSet } from './flags.js';

const HELP_WIDTH = 80;
const EXIT_STATUSES = 'Exit status:\n  0 done, 1 bad input, 2 bad command line, 3 a guard tripped, 4 changes exist';

async function parserFor(name: string, { named }: Commands, flags: FlagSet): Promise<Argv> {
  const { default: yargs } = await import('yargs');
  const parser = yargs([]).scriptName('sfenv').detectLocale(false).help(false).version(false).exitProcess(false);
  parser.options({ ...flags, ...ALWAYS });
  for (const [other, { summary }] of name === '' ? named : []) parser.command(other, summary);
  return parser;
}

/** Each command line stands whole on a line of its own, so that it can be copied. */
function examplesOf({ examples }: Command): string[] {
  const lines = examples.map(([example, meaning]) => `  # ${meaning}\n  ${example}`);
  return lines.length > 0 ? [`Examples:\n${lines.join('\n')}`] : [];
}

/** `name` is empty for the main job. */
export async function helpFor(name: string, commands: Commands): Promise<string> {
  const command = commands.named.get(name) ?? commands.main;
  const usage = ['sfenv', name, '[options]', command.operands].filter(Boolean).join(' ');
  const parser = (await parserFor(name, commands, command.flags))
    .usage(`${usage}\n\n${command.summary}`)
    .wrap(HELP_WIDTH);
  const options = (await parser.getHelp()).replace(/\s*\[(string|boolean|array)\]$/gm, '');
  return `${[options, ...examplesOf(command), ...(name === '' ? [EXIT_STATUSES] : [])].join('\n\n')}\n`;
}

/** The commands, flags or values that the last of `words` may become. Files are left to the shell. */
export async function completionsFor(name: string, commands: Commands, words: readonly string[]): Promise<string[]> {
  const typed = words.at(-1) ?? '';
  if (name === 'help') return [...commands.named.keys()].filter((word) => word.startsWith(typed));
  const { flags } = commands.named.get(name) ?? commands.main;
  const withChoices = Object.entries(flags).map(([flag, options]) => [flag, { ...options, choices: options.values }]);
  const parser = await parserFor(name, commands, Object.fromEntries(withChoices));
  const offered = await parser.fail(() => {}).getCompletion(words.filter((word) => word !== name || word === ''));
  // yargs offers a command at any place, flags where a file is more likely, and -e as --e.
  const fits = (word: string): boolean =>
    commands.named.has(word) ? words.length === 1 : !word.startsWith('-') || typed !== '';
  return offered.filter((word) => word.startsWith(typed) && fits(word) && !/^--.$/.test(word));
}
