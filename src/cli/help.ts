import yargs from 'yargs';
import type { Command } from './command.js';
import { COMMANDS, MAIN } from './command-table.js';
import { ALWAYS } from './flags.js';

const HELP_WIDTH = 100;

export async function helpFor(name: string, command: Command): Promise<string> {
  const usage = ['sfenv', name, '[options]', command.operands].filter(Boolean).join(' ');
  const parser = yargs([])
    .scriptName('sfenv')
    .detectLocale(false)
    .help(false)
    .version(false)
    .options({ ...command.flags, ...ALWAYS })
    .usage(`${usage}\n\n${command.summary}`)
    .wrap(HELP_WIDTH);
  for (const [other, { operands, summary }] of command === MAIN ? COMMANDS : [])
    parser.command(`${other} ${operands}`, summary);
  for (const [example, meaning] of command.examples) parser.example(example, meaning);
  if (command === MAIN)
    parser.epilogue('Exit status: 0 done, 1 bad input, 2 bad command line, 3 a guard tripped, 4 changes exist.');
  return `${(await parser.getHelp()).replace(/ *\[(string|boolean|array)\]$/gm, '').replace(/\n\n(?= {2})/g, '\n')}\n`;
}
