// The library goes through a mapping in the order of its keys, and Jinja as it is written. A table's columns may come from
// one, so each loop and each filter that goes through a mapping is given it in the written order.

import { refuse, UNWRAP } from './callbacks.js';
import { type Edit, endOf, type Lexeme, type Piece } from './tags.js';

export type Data = string | number | boolean | null | readonly Data[] | { readonly [key: string]: Data };

const ITERATING = new Set(
  'list join first last map select reject selectattr rejectattr reverse unique batch slice'.split(' '),
);
const BY_METHOD: Readonly<Record<string, string>> = {
  keys: `_sfenv_keys${UNWRAP}`,
  items: `_sfenv_items${UNWRAP}`,
  values: `_sfenv_values${UNWRAP}`,
};

/** `{% for name in COLUMNS if … %}`: the first and the last lexeme of COLUMNS. */
function loopedOver(lexemes: readonly Lexeme[]): [Lexeme | undefined, Lexeme | undefined] {
  const start = lexemes.findIndex(({ text }) => text === 'in') + 1;
  let depth = 0;
  const end = lexemes.findIndex(({ text }, index) => {
    depth += Number('([{'.includes(text)) - Number(')]}'.includes(text));
    return index > start && depth === 0 && (text === 'if' || text === 'recursive');
  });
  return start > 0 ? [lexemes[start], lexemes.at(end < 0 ? -1 : end - 1)] : [undefined, undefined];
}

/** What goes before the other edits of a tag, and what goes after them. */
export function orderEdits({ sort, lexemes }: Piece): [opening: Edit[], closing: Edit[]] {
  const closing: Edit[] = [];
  for (const [index, { text, start }] of lexemes.entries()) {
    const [name, opens, closes] = lexemes.slice(index + 1, index + 4);
    const filter = name && Object.hasOwn(BY_METHOD, name.text) ? BY_METHOD[name.text] : undefined;
    if (text === '.' && filter && opens?.text === '(' && closes?.text === ')')
      closing.push({ start, length: endOf(closes) - start, text: `|${filter}` });
    else if (text === '|' && name?.text === 'items')
      closing.push({ start: name.start, length: name.text.length, text: `${BY_METHOD.items}` });
    else if (text === '|' && ITERATING.has(name?.text ?? '')) closing.push({ start, text: `|${BY_METHOD.keys}` });
  }
  const [first, last] = sort === 'statement' && lexemes[0]?.text === 'for' ? loopedOver(lexemes) : [];
  if (!first || !last) return [[], closing];
  return [[{ start: first.start, text: '(' }], [...closing, { start: endOf(last), text: `)|${BY_METHOD.keys}` }]];
}

/** The library hands over a mapping as a Map and none as undefined, and takes neither back. */
function asData(value: unknown): unknown {
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([key, each]) => [key, asData(each)]));
  return Array.isArray(value) ? value.map(asData) : (value ?? null);
}

/** Knows a mapping by its keys, since that is all that the library keeps of it. */
export class WrittenOrders {
  /** Null where the same keys are written in two orders. */
  readonly #orders = new Map<string, readonly string[] | null>();

  learn(keys: readonly string[]): void {
    const id = keys.toSorted().join('\0');
    const known = this.#orders.get(id);
    this.#orders.set(id, known === undefined || known?.join('\0') === keys.join('\0') ? keys : null);
  }

  /** From each `{'id': …, 'name': …}` in the tag. */
  learnFrom({ lexemes }: Piece): void {
    const open: string[][] = [];
    for (const [index, { text }] of lexemes.entries()) {
      const isKey =
        /^['"]/.test(text) && /^[{,]$/.test(lexemes[index - 1]?.text ?? '') && lexemes[index + 1]?.text === ':';
      if (text === '{') open.push([]);
      else if (text === '}') this.learn(open.pop() ?? []);
      else if (isKey) open.at(-1)?.push(text.slice(1, -1));
    }
  }

  /** The filters that `orderEdits` puts in. */
  filters(): Map<string, (value: unknown) => unknown> {
    const items = (value: unknown): [string, unknown][] => {
      if (!(value instanceof Map))
        return refuse('this is not a mapping', 'Check the name, and its value for this environment.');
      const keys = Array.from(value.keys(), String);
      const order = keys.length < 2 ? keys : this.#orders.get(keys.toSorted().join('\0'));
      if (order) return order.map((key) => [key, asData(value.get(key))]);
      const fix = 'Write its keys out, in the same order wherever they occur. Or sort it with "| dictsort".';
      return refuse(`sfenv cannot tell in which order the mapping of ${keys.slice(0, 5).join(', ')} is written`, fix);
    };
    const keys = (value: unknown): unknown => {
      if (value === undefined) refuse('there is nothing to go through here', 'Check the name, or add "| default([])".');
      return value instanceof Map ? items(value).map(([key]) => key) : asData(value);
    };
    return new Map([
      ['_sfenv_keys', keys],
      ['_sfenv_items', items],
      ['_sfenv_values', (value) => items(value).map(([, each]) => each)],
    ]);
  }
}
