// A template as pieces of text and tags. The library parses it; this is only enough to add to what the user wrote.

export interface Lexeme {
  readonly text: string;
  readonly start: number;
}

export interface Piece {
  /** `{{ … }}` is an output, and `{% … %}` a statement. Comments and raw blocks are left alone, and so are no pieces. */
  readonly sort: 'text' | 'output' | 'statement';
  readonly start: number;
  readonly end: number;
  /** Without the marks that open and close a tag. */
  readonly lexemes: readonly Lexeme[];
}

export interface Edit {
  readonly start: number;
  /** How many characters it replaces. */
  readonly length?: number;
  readonly text: string;
}

const OPENING = /\{[{%#]/g;
const LEXEME = /\s*(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[\p{L}\d_]+|[=!<>]=|\S)/suy;
const CLOSING = /\s*[-+]?[%}]\}/y;
const END_OF_RAW = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;

export function hasTags(text: string): boolean {
  return /\{[{%#]/.test(text);
}

function from(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

/** A tag that is not closed runs to the end, and the library says what is wrong with it. */
function tagAt(text: string, start: number): Piece {
  const lexemes: Lexeme[] = [];
  const sort = text[start + 1] === '{' ? 'output' : 'statement';
  let braces = 0;
  for (let at = start + (/[-+]/.test(text.charAt(start + 2)) ? 3 : 2); ; ) {
    if (braces <= 0 && from(CLOSING, text, at)) return { sort, start, end: CLOSING.lastIndex, lexemes };
    const lexeme = from(LEXEME, text, at)?.[0].trimStart();
    if (!lexeme) return { sort, start, end: text.length, lexemes: [] };
    at = LEXEME.lastIndex;
    lexemes.push({ text: lexeme, start: at - lexeme.length });
    braces += Number(lexeme === '{') - Number(lexeme === '}');
  }
}

export function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < text.length; ) {
    const start = from(OPENING, text, at)?.index ?? text.length;
    if (start > at) pieces.push({ sort: 'text', start: at, end: start, lexemes: [] });
    if (start === text.length) break;
    if (text[start + 1] === '#') {
      const end = text.indexOf('#}', start + 2);
      at = end < 0 ? text.length : end + 2;
      continue;
    }
    const tag = tagAt(text, start);
    at = tag.end;
    if (tag.sort === 'output' || tag.lexemes[0]?.text !== 'raw') pieces.push(tag);
    else at = from(END_OF_RAW, text, at) ? END_OF_RAW.lastIndex : text.length;
  }
  return pieces;
}

/** Edits at one place keep their order. */
export function edited(text: string, edits: readonly Edit[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const { start, length = 0, text: inserted } of edits.toSorted((a, b) => a.start - b.start)) {
    parts.push(text.slice(done, start), inserted);
    done = Math.max(done, start + length);
  }
  return parts.join('') + text.slice(done);
}

export function isIdentifier(text: string | undefined): boolean {
  return text !== undefined && /^[\p{L}_]/u.test(text);
}

export function endOf({ start, text }: Lexeme): number {
  return start + text.length;
}
