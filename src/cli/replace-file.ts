import { open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { realPath } from '../source/repository.js';

/** Writes the file whole or not at all. One with a `secret` is readable by its owner alone. */
export async function replaceFile(path: string, text: Iterable<string>, secret: boolean): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) return writeFile(path, text);
  const target = realPath(path);
  const draft = `${target}.${process.pid}.tmp`;
  const handle = await open(draft, 'wx', secret ? 0o600 : 0o666);
  try {
    try {
      if (existing && !secret) await handle.chmod(existing.mode);
      await writeFile(handle, text);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}
