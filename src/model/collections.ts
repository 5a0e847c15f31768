/** Orders by UTF-16 code unit, so that no locale can change the output. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

export function sortBy<T>(items: Iterable<T>, keyOf: (item: T) => string): T[] {
  const list = [...items];
  const keys = list.map((item) => keyOf(item));
  const order = list.map((_, index) => index).sort((a, b) => compareText(keys[a] as string, keys[b] as string));
  return order.map((index) => list[index] as T);
}

/** An id made of several parts. `Of` says which, so that ids of different sorts cannot be mixed up. */
export type CompositeKey<Of extends string = string> = string & { readonly of: Of };

/**
 * One value for a Map's key, or to sort by. No name or text holds a NUL, so different parts never give the same key, and
 * keys sort as their parts do from left to right.
 */
export function compositeKey<Of extends string>(
  ...parts: readonly (string | number | boolean | undefined)[]
): CompositeKey<Of> {
  return parts.join('\0') as CompositeKey<Of>;
}

export function append<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** For the usual case of nothing to list, which a large account meets a million times. */
export const NONE: readonly never[] = [];

/** As `flat()`, which is many times slower on long lists. */
export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  return ([] as T[]).concat(...lists);
}

/** Those that pass the test, and then the others. */
export function partition<T>(items: Iterable<T>, test: (item: T) => boolean): [passing: T[], others: T[]] {
  const [passing, others]: [T[], T[]] = [[], []];
  for (const item of items) (test(item) ? passing : others).push(item);
  return [passing, others];
}

export function remember<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** Everything that `next` leads to from `starts`, those included, nearest first. */
export function reachable<T>(starts: Iterable<T>, next: (item: T) => Iterable<T> | undefined): Set<T> {
  const seen = new Set(starts);
  for (const item of seen) for (const other of next(item) ?? []) seen.add(other);
  return seen;
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

const MOST_NAMES = 12;

/** For a message: the first few in order, and how many more there are. */
export function someOf(names: Iterable<string>, most = MOST_NAMES): string {
  const all = [...new Set(names)].sort();
  return all.slice(0, most).join(', ') + (all.length > most ? ` and ${all.length - most} more` : '');
}
