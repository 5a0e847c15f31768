import type { Account } from '../../model/account.js';
import { type Findings, type Position, Refusal, type SourceFile } from '../../model/diagnostic.js';
import { readCsv } from '../../source/csv.js';
import { cutShort, readJsonRows } from '../../source/json-rows.js';
import { keyword, startOf } from '../../source/tree.js';
import { isView, TELLING_COLUMNS, type Topic, topicOf } from './layouts.js';
import { Results } from './results.js';
import type { Snapshot } from './snapshot.js';

/** Told how far into the file the reading is, now and then. */
export type Progress = (fraction: number) => void;

const ROWS_PER_REPORT = 20_000;

function unknownResult(at: Position, columns: Iterable<string>): Refusal {
  const message = `no known result has the columns ${[...columns].slice(0, 12).join(', ')}`;
  return new Refusal(
    'unknown-result',
    at,
    message,
    'Export the statements that "sfenv snapshot-sql" prints, with their header.',
  );
}

function cellText(value: unknown): string {
  return value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function readJson(file: SourceFile, results: Results, tick: (offset: number) => void): void {
  let keys: readonly string[] = [];
  let columns = new Map<string, string>();
  let topic: Topic | undefined;
  let rows = 0;
  readJsonRows(file, {
    row(row, offset) {
      const own = Object.keys(row);
      if (rows++ === 0 || own.length !== keys.length || own.some((key, index) => key !== keys[index])) {
        keys = own;
        columns = new Map(own.map((key) => [keyword(key), key]));
        const found = topicOf(columns);
        // USE ROLE and its like answer with a status.
        if (!found && !(columns.size === 1 && columns.has('status'))) throw unknownResult({ file, offset }, own);
        if (found && found !== topic) results.begin(found, { file, offset }, isView(columns));
        topic = found;
      }
      const get = (column: string): string | undefined => {
        const key = columns.get(column);
        return key === undefined ? undefined : cellText(row[key]);
      };
      if (topic) results.add({ file, offset, get });
      tick(offset);
    },
    end(offset) {
      if (rows === 0) results.begin(undefined, { file, offset });
      results.end();
      rows = 0;
      topic = undefined;
    },
  });
}

function readTable(file: SourceFile, results: Results, tick: (offset: number) => void): void {
  const { names, rows } = readCsv(file, TELLING_COLUMNS);
  const columns = new Map(names.map((name, index) => [keyword(name), index]));
  const topic = topicOf(columns);
  if (!topic) throw unknownResult(startOf(file), names);
  const width = names.findLastIndex(Boolean) + 1;
  results.begin(topic, startOf(file), isView(columns));
  rows(({ cells, offset }) => {
    if (cells.length < width) throw cutShort(file, offset);
    results.add({ file, offset, get: (column) => cells[columns.get(column) ?? -1] });
    tick(offset);
  });
}

/** Adds one exported file to the snapshot. `rules` tell which script of `snapshot-sql` it may be the answer to. */
export function readExport(
  file: SourceFile,
  snapshot: Snapshot,
  rules: Account | undefined,
  findings: Findings,
  progress?: Progress,
): void {
  let rows = 0;
  const tick = (offset: number): void => {
    if (++rows % ROWS_PER_REPORT === 0) progress?.(offset / file.text.length);
  };
  const results = new Results(snapshot, rules, findings);
  if (file.text.trim() !== '') (/^\s*[[{]/.test(file.text) ? readJson : readTable)(file, results, tick);
  if (results.finish() === 0)
    throw new Refusal('empty-export', startOf(file), 'the file holds no result', 'Export it again.');
}
