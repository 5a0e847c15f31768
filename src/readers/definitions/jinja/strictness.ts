// The library takes an undefined value for empty text in a filter, a `~` or a list, so a slip in `{{ sufix | upper }}` would
// give another object's name. Each variable there is wrapped in a test, which also lets the error name it.

import { UNWRAP } from './callbacks.js';
import { type Edit, endOf, isIdentifier, type Lexeme, type Piece } from './tags.js';

export const MISSING = '_sfenv_missing';

const KEYWORDS = new Set('and or not in is if elif else true false none True False None recursive'.split(' '));

/** The index after `team.roles[0]`. A method's name is no part of it. */
function endOfVariable(lexemes: readonly Lexeme[], start: number): number {
  for (let at = start + 1; ; ) {
    const [one, two, three] = lexemes.slice(at, at + 3).map(({ text }) => text);
    if (one === '.' && two && three !== '(') at += 2;
    else if (one === '[' && three === ']') at += 3;
    else return at;
  }
}

export function strictnessEdits({ sort, lexemes }: Piece): Edit[] {
  const textAt = (index: number): string | undefined => lexemes[index]?.text;
  const keyword = sort === 'statement' ? textAt(0) : undefined;
  if (keyword === 'filter' || keyword === 'macro') return [];
  const edits: Edit[] = [];
  const open: string[] = [];
  for (const [index, lexeme] of lexemes.entries()) {
    if ('([{'.includes(lexeme.text)) open.push(lexeme.text);
    if (')]}'.includes(lexeme.text)) open.pop();
    const previous = textAt(index - 1);
    const isName = (keyword !== undefined && index === 0) || ['.', '|', 'is', 'set'].includes(previous ?? '');
    if (isName || !isIdentifier(lexeme.text) || KEYWORDS.has(lexeme.text)) continue;
    const end = endOfVariable(lexemes, index);
    const next = textAt(end);
    const isGuarded = next === 'is' || (next === '|' && ['default', 'd'].includes(textAt(end + 1) ?? ''));
    if (isGuarded || ['(', '[', '.', '='].includes(next ?? '')) continue;
    const isWhole = next === undefined && (index === 0 || ['if', 'elif', 'in'].includes(previous ?? ''));
    const isListed = open.at(-1) === '[' && /^[[,]$/.test(previous ?? '') && /^[\],]$/.test(next ?? '');
    const isIndex = previous === '[' && isIdentifier(textAt(index - 2)) && !KEYWORDS.has(textAt(index - 2) ?? '');
    if (!(isWhole || (isListed && !isIndex) || next === '|' || next === '~' || previous === '~')) continue;
    const variable = lexemes
      .slice(index, end)
      .map(({ text }) => text)
      .join('');
    edits.push(
      { start: lexeme.start, text: '(' },
      {
        start: endOf(lexemes[end - 1] ?? lexeme),
        text: ` if ${variable} is defined else ${MISSING}(${JSON.stringify(variable)})${UNWRAP})`,
      },
    );
  }
  return edits;
}
