import { styleText } from 'node:util';
import { errorCode } from '../source/workspace.js';
import { run } from './run.js';

function out(text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    // A reader that has seen enough, such as `head`, is no fault.
    process.stdout.write(text, (error) => (error && errorCode(error) !== 'EPIPE' ? reject(error) : resolve(!error)));
  });
}

/** Runs sfenv as this process. `program` is the path that it was started by. */
export async function main(program: string): Promise<void> {
  // The write's own callback deals with a failure, which would otherwise also be thrown.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const interactive = process.stderr.isTTY === true;
  const coloured = interactive && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  process.exitCode = await run(process.argv.slice(2), {
    cwd: process.cwd(),
    env: process.env,
    stdin: () => (process.stdin.isTTY ? undefined : process.stdin),
    out,
    err: (text) => void process.stderr.write(text),
    interactive,
    paint: coloured ? (colour, text) => styleText(colour, text, { validateStream: false }) : undefined,
    program,
  });
}
