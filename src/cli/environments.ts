import { type Compiled, prepare } from '../compile.js';
import { enforce } from '../model/limits.js';
import { refuseEmptyPipe } from './empty-pipe.js';
import type { Flags } from './flags.js';
import type { Io } from './io.js';
import { compileOptions, inputFor } from './versions.js';

export interface EveryEnvironment {
  /** For the one that `--env` gives, else for all that the file names, else for the default. */
  readonly named: Compiled[];
  /** Where the file lists no environments: for one that it does not mention, which is what its defaults are for. */
  readonly other?: Compiled;
}

export async function compileEveryEnvironment(io: Io, flags: Flags, file: string): Promise<EveryEnvironment> {
  const options = compileOptions(flags);
  const compileFor = await prepare(await inputFor(io, flags, file), options);
  const first = await compileFor();
  refuseEmptyPipe(io, file, first);
  if (flags.one('env') !== undefined) return { named: [first] };
  const { names, listed } = first.environments;
  const envs = new Set(listed ? names : [first.account.env, ...names]);
  enforce('environments', envs.size, undefined);
  const named: Compiled[] = [];
  for (const env of [...envs].sort()) named.push(env === first.account.env ? first : await compileFor(env));
  const unmentioned =
    listed || first.account.objects.size === 0 ? undefined : ['PROD', 'OTHER', 'ELSE'].find((env) => !envs.has(env));
  return { named, other: unmentioned === undefined ? undefined : await compileFor(unmentioned) };
}
