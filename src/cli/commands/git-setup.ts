import { delimiter, join } from 'node:path';
import { setGitConfig } from '../../source/git.js';
import { realPath } from '../../source/repository.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, say, UsageError } from '../io.js';
import { shellWord } from '../shell.js';

/** Plain `sfenv` outlives an upgrade, but npm and npx put a project's programs on PATH only while they run. */
function invocation({ env, program }: Io): string {
  const lasting = (env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return lasting.some((folder) => realPath(join(folder, 'sfenv')) === realPath(program))
    ? 'sfenv'
    : `node ${shellWord(program)}`;
}

export async function run(io: Io, flags: Flags): Promise<number> {
  if (flags.operands.length > 0) throw new UsageError('git-setup takes no file');
  const global = flags.toggle('global') ?? false;
  const command = `SFENV_DIFF_PATH="$MERGED" ${invocation(io)} --diff="$LOCAL" -- "$REMOTE"`;
  await setGitConfig(io.cwd, 'difftool.sfenv.cmd', command, global);
  say(
    io,
    `registered for ${global ? 'all your repositories' : 'this repository'}. Use it as: git difftool -yt sfenv rules.yaml`,
  );
  return EXIT.done;
}
