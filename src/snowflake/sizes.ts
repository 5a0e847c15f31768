/** Warehouse sizes, smallest first, in the spelling that needs no quotes. */
export const SIZES: readonly string[] = [
  'XSMALL',
  'SMALL',
  'MEDIUM',
  'LARGE',
  'XLARGE',
  'XXLARGE',
  'XXXLARGE',
  'X4LARGE',
  'X5LARGE',
  'X6LARGE',
];

export function sizeNamed(written: string): string | undefined {
  const word = written
    .toUpperCase()
    .replace(/[\s_-]/g, '')
    .replace(/^(\d)X/, 'X$1')
    .replace(/^X([23])/, (_, times: string) => 'X'.repeat(Number(times)));
  return SIZES.includes(word) ? word : undefined;
}
