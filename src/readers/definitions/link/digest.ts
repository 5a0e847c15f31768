import { createHash } from 'node:crypto';

/** Short, so that a view over views over views costs no more than one. */
export function digest(parts: readonly string[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64');
}
