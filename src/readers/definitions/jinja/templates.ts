// The files of a project as the library is given them. No edit adds a line, so its errors keep their line numbers.

import { type Findings, type Position, placeOf, Refusal, type SourceFile } from '../../../model/diagnostic.js';
import type { Marks } from './origins.js';
import { strictnessEdits } from './strictness.js';
import { type Edit, edited, isIdentifier, type Piece, piecesOf } from './tags.js';
import { orderEdits } from './written-order.js';

export interface Template {
  /** What the library calls it. With no extension, nothing is escaped. */
  readonly id: string;
  readonly file: SourceFile;
  readonly pieces: readonly Piece[];
  readonly holdsMacros: boolean;
}

const keywordOf = ({ sort, lexemes }: Piece): string | undefined =>
  sort === 'statement' ? lexemes[0]?.text : undefined;

export function templateOf(file: SourceFile, index: number, holdsMacros: boolean): Template {
  const pieces = piecesOf(file.text);
  const reaching = pieces.find((piece) => ['import', 'from', 'include', 'extends'].includes(keywordOf(piece) ?? ''));
  if (!reaching) return { id: `template${index}`, file, pieces, holdsMacros };
  const message = `a template cannot use "${keywordOf(reaching)}"`;
  throw new Refusal(
    'template',
    { file, offset: reaching.start },
    message,
    'Put shared macros in a folder named macros.',
  );
}

export function namesIn({ pieces }: Template): Set<string> {
  const names = new Set<string>();
  for (const { lexemes } of pieces)
    for (const [index, { text }] of lexemes.entries())
      if (isIdentifier(text) && lexemes[index - 1]?.text !== '.') names.add(text);
  return names;
}

export type SharedMacros = ReadonlyMap<string, { readonly home: Template; readonly at: Position }>;

/** A macro whose name starts with `_` stays in its file. */
export function sharedMacros(templates: readonly Template[], findings: Findings): SharedMacros {
  const shared = new Map<string, { home: Template; at: Position }>();
  for (const home of templates.filter(({ holdsMacros }) => holdsMacros))
    for (const { lexemes } of home.pieces.filter((piece) => keywordOf(piece) === 'macro')) {
      const { text: name = '_', start: offset = 0 } = lexemes[1] ?? {};
      const [first, at] = [shared.get(name), { file: home.file, offset }];
      if (first)
        findings.add(
          'duplicate-name',
          at,
          `the macro ${name} is defined twice, first at ${placeOf(first.at)}`,
          'Rename one of the two.',
        );
      else if (!name.startsWith('_')) shared.set(name, { home, at });
    }
  return shared;
}

/** Two files of macros may use each other's, so there the import is inside each macro, and happens only when that is called. */
function importEdits(template: Template, shared: SharedMacros): Edit[] {
  const { file, pieces, holdsMacros } = template;
  const imports = [...namesIn(template)].flatMap((name) => {
    const home = shared.get(name)?.home;
    return home && home !== template ? `{% from "${home.id}" import ${name} %}` : [];
  });
  if (!holdsMacros) return [{ start: 0, text: imports.join('') }];
  return pieces
    .filter((piece) => keywordOf(piece) === 'macro')
    .map(({ end }) => ({
      start: end,
      text: imports.join('').replace(/%}$/, file.text[end - 3] === '-' ? '-%}' : '%}'),
    }));
}

export function sourceOf(template: Template, shared: SharedMacros, marks?: Marks): string {
  const { file, pieces } = template;
  const inTags = pieces.flatMap((piece) => {
    const [opening, closing] = orderEdits(piece);
    return [...opening, ...strictnessEdits(piece), ...closing];
  });
  return edited(file.text, [...importEdits(template, shared), ...(marks?.editsFor(file, pieces) ?? []), ...inTags]);
}
