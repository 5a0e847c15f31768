import { statSync } from 'node:fs';
import { styleText } from 'node:util';
import { run } from './run.js';
import { StandardStream } from './standard-stream.js';

const LARGE_FILE = 500_000;

/** V8 lets its heap grow fourfold before it collects again, so most of a large run's memory would be garbage. */
function holdHeapDown(args: readonly string[]): void {
  function isLarge(path: string): boolean {
    try {
      return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > LARGE_FILE;
    } catch {
      return false;
    }
  }
  if (args.some(isLarge)) process.getBuiltinModule('node:v8').setFlagsFromString('--heap-growing-percent=220');
}

/** Runs sfenv as this process. `program` is the path that it was started by. */
export async function main(program: string): Promise<void> {
  // With either of these set, the yaml package prints its tokens to standard output, into the script.
  for (const name of ['LOG_TOKENS', 'LOG_STREAM']) delete process.env[name];
  const [output, errors] = [new StandardStream(1), new StandardStream(2)];
  const interactive = errors.isTerminal;
  const coloured = interactive && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const args = process.argv.slice(2);
  holdHeapDown(args);
  process.exitCode = await run(args, {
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
