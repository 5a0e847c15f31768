import { suggest } from '../../model/nearest.js';
import type { Commands } from '../command.js';
import type { Flags } from '../flags.js';
import { helpFor } from '../help.js';
import { EXIT, type Io, UsageError } from '../io.js';
import { writeResult } from '../write.js';

export async function run(io: Io, { operands: [name = ''] }: Flags, commands: Commands): Promise<number> {
  if (name !== '' && !commands.named.has(name))
    throw new UsageError(
      `there is no command ${name}. ${suggest(name, commands.named.keys(), '"sfenv help" lists them')}`,
    );
  await writeResult(io, undefined, await helpFor(name, commands));
  return EXIT.done;
}
