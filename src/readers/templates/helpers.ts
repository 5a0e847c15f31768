import { literal } from '../../snowflake/literals.js';

/** Takes the text of its arguments. */
export interface Helper {
  /** The least and the most arguments. */
  readonly takes: readonly [number, number];
  readonly run: (...texts: string[]) => string;
  /** A list among its arguments stands for its items. */
  readonly spreadsLists?: boolean;
  /** Its result is SQL that cannot leave its place. */
  readonly safeInSql?: boolean;
}

export type Helpers = ReadonlyMap<string, Helper>;

export function unary(run: (text: string) => string): Helper {
  return { takes: [1, 1], run };
}

/** Keeps what a bare name can hold. Accents are dropped from their letters, not with them. */
function identifier(text: string): string {
  return text
    .trim()
    .normalize('NFD')
    .replace(/\s/g, '_')
    .replace(/[^\w$]/g, '')
    .replace(/^\$+/, '');
}

export const HELPERS: Helpers = new Map<string, Helper>([
  ['upper', unary((text) => text.toUpperCase())],
  ['lower', unary((text) => text.toLowerCase())],
  ['replace', { takes: [3, 3], run: (text, from, to) => text.split(from).join(to) }],
  ['identifier', unary(identifier)],
  ['literal', { ...unary(literal), safeInSql: true }],
]);
