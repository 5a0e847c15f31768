import { resolve } from 'node:path';
import { Refusal } from '../model/diagnostic.js';
import { errorCode, reasonOf } from '../source/workspace.js';
import type { Io } from './io.js';

/** Joins small pieces, so that a long result is neither one string nor a million writes. */
function* chunks(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of typeof pieces === 'string' ? [pieces] : pieces) {
    chunk += piece;
    if (chunk.length < 1 << 16) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}

/** To standard output, or to a file that is written whole or not at all. */
export async function writeResult(
  io: Io,
  file: string | undefined,
  text: Iterable<string>,
  secret = false,
): Promise<void> {
  const toStdout = file === undefined || file === '-' || file === '/dev/stdout';
  try {
    if (!toStdout) await (await import('./replace-file.js')).replaceFile(resolve(io.cwd, file), chunks(text), secret);
    else for (const chunk of chunks(text)) if (!(await io.out(chunk))) break;
  } catch (error) {
    if (!errorCode(error)) throw error;
    const message = `cannot write ${toStdout ? 'to standard output' : file}: ${reasonOf(error)}`;
    throw new Refusal('unwritable-file', undefined, message, 'Check the path, its permissions and the free space.');
  }
}
