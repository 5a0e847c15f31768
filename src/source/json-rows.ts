import { Refusal, type SourceFile } from '../model/diagnostic.js';

export interface RowSink {
  row(row: Readonly<Record<string, unknown>>, offset: number): void;
  /** An array that held rows, or nothing at all, has ended. */
  end(offset: number): void;
}

const [QUOTE, BACKSLASH, OPEN, CLOSE] = ['"', '\\', '{', '}'].map((character) => character.charCodeAt(0));

/** Just past the brace that closes the one at `start`, or -1. */
function endOfObject(text: string, start: number): number {
  let depth = 0;
  let inString = false;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) inString = !inString;
    else if (inString) at += code === BACKSLASH ? 1 : 0;
    else if (code === OPEN) depth++;
    else if (code === CLOSE && --depth === 0) return at + 1;
  }
  return -1;
}

export function cutShort(file: SourceFile, offset: number): Refusal {
  const fix = 'Export it again, and check that the client ended without an error.';
  return new Refusal('truncated-export', { file, offset }, 'the export is cut short', fix);
}

/** Reads arrays of row objects, and arrays of those, one row at a time: an export may be too large to parse whole. */
export function readJsonRows(file: SourceFile, sink: RowSink): void {
  const { text } = file;
  const malformed = (offset: number): Refusal =>
    new Refusal(
      'syntax',
      { file, offset },
      'this is not a JSON array of rows',
      'Export with "snow sql --format json".',
    );
  let depth = 0;
  let last = '';
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (character <= ' ') continue;
    const afterValue = depth > 0 && (last === ']' || last === '{');
    if (character === '[' && !afterValue && depth < 2) depth++;
    else if (character === ']' && depth > 0 && last !== ',') {
      if (last !== ']') sink.end(at);
      depth--;
    } else if (character === '{' && depth > 0 && !afterValue) {
      const end = endOfObject(text, at);
      if (end < 0) throw cutShort(file, at);
      let row: Record<string, unknown>;
      try {
        row = JSON.parse(text.slice(at, end));
      } catch {
        throw malformed(at);
      }
      sink.row(row, at);
      at = end - 1;
    } else if (character !== ',' || !afterValue)
      throw depth > 0 && /[^[\]{},]/.test(character) ? cutShort(file, at) : malformed(at);
    last = character;
  }
  if (depth > 0) throw cutShort(file, text.length);
}
