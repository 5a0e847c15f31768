import type { Command, Commands } from '../command.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, UsageError } from '../io.js';
import { writeResult } from '../write.js';

function flagsOf({ flags }: Command): string[] {
  return [...Object.keys(flags), 'help'];
}

function bash({ named, main }: Commands): string {
  const cases = [...named, ['*', main] as const].map(([name, command]) => {
    const values = Object.entries(command.flags).flatMap(([flag, { values }]) =>
      values ? `        --${flag}) words='${values.join(' ')}' ;;\n` : [],
    );
    return `    ${name})
      case $previous in
${values.join('')}        *) [[ $current == -* ]] && words='${flagsOf(command)
      .map((flag) => `--${flag}`)
      .join(' ')}' ;;
      esac ;;`;
  });
  return `_sfenv() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} words=
  case \${COMP_WORDS[1]} in
${cases.join('\n')}
  esac
  if [[ $COMP_CWORD == 1 && $current != -* ]]; then
    local IFS=$'\\n'
    COMPREPLY=($(IFS=' ' compgen -W '${[...named.keys()].join(' ')}' -- "$current"; compgen -f -- "$current"))
  elif [[ -n $words ]]; then
    COMPREPLY=($(compgen -W "$words" -- "$current"))
  else
    COMPREPLY=()
  fi
}
complete -o default -o filenames -F _sfenv sfenv
`;
}

function fish({ named, main }: Commands): string {
  const names = [...named.keys()].join(' ');
  const lines = [...named, ['', main] as const].flatMap(([name, command]) => {
    const condition = name ? `__fish_seen_subcommand_from ${name}` : `not __fish_seen_subcommand_from ${names}`;
    return flagsOf(command).map((flag) => {
      const { values, requiresArg } = command.flags[flag] ?? {};
      return `complete -c sfenv -n '${condition}' -l ${flag}${values ? ` -x -a '${values.join(' ')}'` : requiresArg ? ' -r' : ''}\n`;
    });
  });
  return `complete -c sfenv -n __fish_use_subcommand -a '${names}'\n${lines.join('')}`;
}

const SHELLS = new Map([
  ['bash', bash],
  [
    'zsh',
    (commands: Commands) =>
      `autoload -U +X compinit bashcompinit && { (( $+functions[compdef] )) || compinit; } && bashcompinit\n${bash(commands)}`,
  ],
  ['fish', fish],
]);

export async function run(io: Io, flags: Flags, commands: Commands): Promise<number> {
  const shell = flags.operands.length > 0 ? flags.file : (/(zsh|fish)$/.exec(io.env.SHELL ?? '')?.[0] ?? 'bash');
  const script = SHELLS.get(shell);
  if (!script)
    throw new UsageError(`there is no completion for ${shell}. There is for: ${[...SHELLS.keys()].join(', ')}`);
  await writeResult(io, undefined, script(commands));
  return EXIT.done;
}
