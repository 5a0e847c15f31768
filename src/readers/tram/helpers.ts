import { HELPERS, type Helper, type Helpers, unary } from '../templates/helpers.js';

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** Of the string helpers that Tram offers, those that can have a use in a name or a property. */
export const TRAM_HELPERS: Helpers = new Map<string, Helper>([
  ...[...HELPERS].filter(([name]) => name !== 'literal'),
  // Unlike sfenv's own, this drops an accented letter whole, and the names in the account came from it.
  [
    'identifier',
    unary((text) =>
      text
        .replace(/[^\w$ ]/g, '')
        .replace(/^\$+/, '')
        .replaceAll(' ', '_'),
    ),
  ],
  ['capitalize', unary((text) => text.replace(/\S+/g, capitalized))],
  ['capitalizeFirst', unary(capitalized)],
  [
    'slugify',
    unary((text) =>
      text
        .replace(/[^\p{L}\s]/gu, '')
        .replace(/\s/g, '-')
        .toLowerCase(),
    ),
  ],
  ['stripTags', unary((text) => text.replace(/<[^<>]*>/g, ''))],
  ['cut', { takes: [1, 2], run: (text, part = ' ') => text.split(part).join('') }],
  ['defaultIfEmpty', { takes: [1, 2], run: (text, fallback = '') => text || fallback }],
  [
    'substring',
    {
      takes: [2, 3],
      run: (text, start, end) => text.slice(Number(start), end === undefined ? undefined : Number(end)),
    },
  ],
  [
    'abbreviate',
    {
      takes: [2, 2],
      run: (text, width) => (text.length > Number(width) ? `${text.slice(0, Number(width) - 3)}...` : text),
    },
  ],
  ['join', { takes: [2, Infinity], spreadsLists: true, run: (...texts) => texts.slice(0, -1).join(texts.at(-1)) }],
]);
