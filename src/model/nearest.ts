import { distance } from 'fastest-levenshtein';

/** `evn` for `env`: two neighbours change places, which is two edits and one slip. */
function isSwapped(word: string, other: string): boolean {
  const first = [...word].findIndex((_, index) => word[index] !== other[index]);
  return (
    word.length > 2 &&
    word.slice(0, first) + word.charAt(first + 1) + word.charAt(first) + word.slice(first + 2) === other
  );
}

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const upper = word.toUpperCase();
  let best: string | undefined;
  let least = word.length < 4 ? 1 : word.length < 12 ? 2 : 3;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > least) continue;
    const apart = distance(upper, candidate.toUpperCase());
    const edits = apart === 2 && isSwapped(upper, candidate.toUpperCase()) ? 1 : apart;
    if (edits < least || (edits === least && (best === undefined || candidate < best))) {
      best = candidate;
      least = edits;
    }
  }
  return best;
}

/** A diagnostic's fix: the nearest name first, when there is one. */
export function suggest(word: string, candidates: Iterable<string>, otherwise: string): string {
  const match = nearest(word, candidates);
  return match === undefined ? otherwise : `Did you mean ${match}? ${otherwise}`;
}
