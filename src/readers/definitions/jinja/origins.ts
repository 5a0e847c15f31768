// The library does not tell where a piece of its output comes from. So when a diagnostic needs that, the file is rendered once
// more, with a numbered mark before each line of its text and before each `{{`.

import type { Position, SourceFile } from '../../../model/diagnostic.js';
import type { Edit, Piece } from './tags.js';

const MARK = /\uE000(\d+)\uE001/g;

interface Place extends Position {
  /** How far the text from there on is the user's own. */
  readonly length: number;
}

export class Marks {
  readonly #places: Place[] = [];

  #mark(file: SourceFile, offset: number, length: number): Edit {
    return { start: offset, text: `\uE000${this.#places.push({ file, offset, length }) - 1}\uE001` };
  }

  /** A mark always touches what is not white space, so that `{%-` and `trim` take away what they did before. */
  editsFor(file: SourceFile, pieces: readonly Piece[]): Edit[] {
    return pieces.flatMap(({ sort, start, end }) => {
      if (sort === 'output') return file.text[start + 2] === '-' ? [] : this.#mark(file, start, 0);
      const lines = sort === 'text' ? file.text.slice(start, end).matchAll(/\S.*/g) : [];
      return Array.from(lines, ({ 0: line, index }) => this.#mark(file, start + index, line.length));
    });
  }

  /** From the output with marks, what finds the origin of an offset in the output without. */
  originsIn(marked: string, fallback: Position): (offset: number) => Position {
    const starts: number[] = [];
    const places: (Place | undefined)[] = [];
    let taken = 0;
    for (const { 0: mark, 1: number, index } of marked.matchAll(MARK)) {
      starts.push(index - taken);
      places.push(this.#places[Number(number)]);
      taken += mark.length;
    }
    return (offset) => {
      let [low, high] = [0, starts.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if ((starts[middle] ?? 0) <= offset) low = middle;
        else high = middle - 1;
      }
      const place = places[low];
      const within = Math.max(0, Math.min(offset - (starts[low] ?? 0), place?.length ?? 0));
      return place ? { file: place.file, offset: place.offset + within } : fallback;
    };
  }
}
