import { styleText } from 'node:util';
import { run } from './run.js';
import { StandardStream } from './standard-stream.js';

/** Runs sfenv as this process. `program` is the path that it was started by. */
export async function main(program: string): Promise<void> {
  // With either of these set, the yaml package prints its tokens to standard output, into the script.
  for (const name of ['LOG_TOKENS', 'LOG_STREAM']) delete process.env[name];
  const [output, errors] = [new StandardStream(1), new StandardStream(2)];
  const interactive = errors.isTerminal;
  const coloured = interactive && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  process.exitCode = await run(process.argv.slice(2), {
    cwd: process.cwd(),
    env: process.env,
    stdin: () => (process.stdin.isTTY ? undefined : process.stdin),
    out: (text) => output.write(text),
    // There is nowhere to report that a diagnostic could not be written.
    err: (text) => void errors.write(text).catch(() => false),
    interactive,
    paint: coloured ? (colour, text) => styleText(colour, text, { validateStream: false }) : undefined,
    program,
  });
}
