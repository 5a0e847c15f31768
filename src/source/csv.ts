import { parse } from 'csv-parse/sync';
import { type Position, Refusal, type SourceFile } from '../model/diagnostic.js';
import { keyword, startOf } from './tree.js';

export interface CsvRow extends Position {
  readonly cells: readonly string[];
}

export interface CsvHeader {
  readonly names: readonly string[];
  /** Calls `take` for each row that holds anything, with its cells trimmed. */
  readonly rows: (take: (row: CsvRow) => void) => void;
}

const DELIMITERS = [',', ';', '\t', '|'];
const MOST_TITLE_ROWS = 30;

function eachRow(file: SourceFile, start: number, delimiter: string, take: (row: CsvRow) => void, most?: number): void {
  let offset = start;
  const on_record = (record: string[]): null => {
    const cells = record.map((cell) => cell.trim());
    if (cells.some(Boolean)) take({ cells, file, offset });
    // The next row starts after as many line ends as this one holds, and its own.
    for (
      let ends = record.reduce((sum, cell) => sum + (cell.includes('\n') ? cell.split('\n').length - 1 : 0), 1);
      ends > 0;
      ends--
    ) {
      offset = file.text.indexOf('\n', offset) + 1 || file.text.length;
    }
    return null;
  };
  try {
    parse(file.text.slice(start), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      to_line: most,
      on_record,
    });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    // A sample may well end inside a quoted cell.
    if (most === undefined)
      throw new Refusal(
        'syntax',
        { file, offset },
        'a quote in this row is not closed',
        'Close it, or export the file again if it was cut short.',
      );
  }
}

/** Reads CSV as spreadsheets save it. The delimiter and the header are those that give the most of the `wanted` names. */
export function readCsv(file: SourceFile, wanted: ReadonlySet<string>): CsvHeader {
  const [hint = '', stated] = /^"?sep=(.)"?.*\n/i.exec(file.text) ?? [];
  let best: { score: number; header: CsvRow; delimiter: string } | undefined;
  for (const delimiter of stated ? [stated] : DELIMITERS) {
    const consider = (header: CsvRow): void => {
      const names = new Set(header.cells.map(keyword));
      const score =
        [...names].filter((name) => wanted.has(name)).length * 1000 +
        (header.offset === hint.length ? Math.min(names.size, 999) : 0);
      if (!best || score > best.score) best = { score, header, delimiter };
    };
    eachRow({ ...file, text: file.text.slice(0, 1 << 16) }, hint.length, delimiter, consider, MOST_TITLE_ROWS);
  }
  if (!best) throw new Refusal('empty-export', startOf(file), 'the file has no header row', 'Export it again.');
  const { header, delimiter } = best;
  const width = header.cells.findLastIndex(Boolean) + 1;

  function check(row: CsvRow): void {
    const lone = row.cells.length === 1 && width > 1;
    if (!lone && row.cells.findLastIndex(Boolean) < header.cells.length) return;
    const message = `this row has ${lone ? 'one cell' : 'more cells than the header'}, and the header has ${width}`;
    throw new Refusal(
      'syntax',
      row,
      message,
      lone
        ? 'Remove it if it is a footer, or fill in its separators.'
        : 'Put quotes around a cell that holds the separator.',
    );
  }

  return {
    names: header.cells,
    rows: (take) =>
      eachRow(file, header.offset, delimiter, (row) => {
        // Exports that were joined together repeat their header.
        if (row.cells.every((cell, index) => cell === (header.cells[index] ?? ''))) return;
        check(row);
        take(row);
      }),
  };
}
