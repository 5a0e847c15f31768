import { type Position, Refusal } from './diagnostic.js';

/** Each is far above real use, and low enough that a hostile file is refused within seconds. */
export const LIMITS = {
  'bytes in one file': 8 * 1024 * 1024,
  'bytes in one snapshot file': 500 * 1024 * 1024,
  'tokens in one YAML file': 1_500_000,
  'levels of nesting': 64,
  'values after aliases and includes are expanded': 2_000_000,
  'levels of includes': 32,
  environments: 100,
  objects: 150_000,
  grants: 600_000,
  files: 5_000,
  'bytes in included and member files': 32 * 1024 * 1024,
  'wildcards in one glob': 8,
  'members in one group': 100_000,
  'definition files': 20_000,
  'bytes of definitions': 64 * 1024 * 1024,
  'columns in one table': 5_000,
  'steps of one Jinja template': 50_000_000,
  'bytes of memory for Jinja': 512 * 1024 * 1024,
  'seconds of Jinja': 15,
  'steps of template expansion': 3_000_000,
} as const;

export function enforce(limit: keyof typeof LIMITS, amount: number, at: Position | undefined): void {
  if (amount <= LIMITS[limit]) return;
  throw new Refusal(
    'limit-exceeded',
    at,
    `the input passes the limit of ${LIMITS[limit].toLocaleString('en-US')} ${limit}`,
    'Look for something that repeats itself by mistake, or split the rules.',
  );
}

/** As how many values a text counts. Aliases can multiply a long one as well as many short ones. */
export function weightOf(text: string): number {
  return 1 + (text.length >> 6);
}
