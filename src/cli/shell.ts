/** `text` as one word of a POSIX shell, which is what git runs a difftool with on every system. */
export function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
