// Each script asks sfenv for the words, and adds the files. yargs's own scripts will not do: the one for fish offers no
// files, the one for bash needs a newer bash than macOS has, and the choice between them goes by $SHELL alone.

import { ASKS_FOR_COMPLETIONS, type Flags } from '../flags.js';
import { EXIT, type Io, UsageError } from '../io.js';
import { writeResult } from '../write.js';

/** With this SHELL, yargs gives bare words. */
const ASK = `env SHELL=sh ZSH_NAME= sfenv ${ASKS_FOR_COMPLETIONS}`;

const BASH = `_sfenv() {
  local IFS=$'\\n'
  COMPREPLY=($(${ASK} "\${COMP_WORDS[@]:1:$COMP_CWORD}"))
  if [[ $COMP_CWORD == 1 ]]; then COMPREPLY+=($(compgen -f -- "\${COMP_WORDS[1]}")); fi
}
complete -o default -o filenames -F _sfenv sfenv
`;

const ZSH = `#compdef sfenv
_sfenv() {
  compadd -- \${(f)"$(${ASK} "\${(@)words[2,CURRENT]}")"}
  _files
}
(( $+functions[compdef] )) || { autoload -U compinit && compinit; }
compdef _sfenv sfenv
`;

const FISH = `function __sfenv_words
  set -l typed (commandline -ct)
  set -l words (commandline -opc)
  set -e words[1]
  ${ASK} $words "$typed"
end
complete -c sfenv -a '(__sfenv_words)'
`;

const SCRIPTS = new Map(Object.entries({ bash: BASH, zsh: ZSH, fish: FISH }));

export async function run(io: Io, flags: Flags): Promise<number> {
  const shell = flags.operands.length > 0 ? flags.file : (/(zsh|fish)$/.exec(io.env.SHELL ?? '')?.[0] ?? 'bash');
  const script = SCRIPTS.get(shell);
  if (!script)
    throw new UsageError(`there is no completion for ${shell}. There is for: ${[...SCRIPTS.keys()].join(', ')}`);
  await writeResult(io, undefined, script);
  return EXIT.done;
}
