// For looking at files that may be anything.

import { Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { decode, sourceFile } from './decode.js';

/** A file that is refused gives undefined. */
export async function unlessRefused<T>(read: () => Promise<T> | T): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The text, or as much of it as can be made out. */
export async function roughText(path: string, bytes: Uint8Array): Promise<SourceFile> {
  const file = await unlessRefused(() => decode(path, bytes, new Findings()));
  return { ...(file ?? sourceFile(path, Buffer.from(bytes).toString('latin1'))), path };
}
