import picomatch from 'picomatch';

export interface Glob {
  /** The folders before the first wildcard, and the rest. */
  readonly base: string;
  readonly glob: string;
  /** Takes a path from `base`, with `/` between its parts. */
  readonly matches: (path: string) => boolean;
}

export function parseGlob(text: string): Glob {
  const { base, glob } = picomatch.scan(text);
  return { base, glob, matches: picomatch(glob || '*', { noextglob: true, nonegate: true }) };
}
