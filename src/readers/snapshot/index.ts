import type { Account } from '../../model/account.js';
import { count, groupBy, someOf } from '../../model/collections.js';
import { type Findings, Refusal, type SourceFile } from '../../model/diagnostic.js';
import { readCsv } from '../../source/csv.js';
import { cutShort, readJsonRows } from '../../source/json-rows.js';
import { keyword, startOf } from '../../source/tree.js';
import { readChunks } from './chunks.js';
import { needsLabel, type Row, TELLING_COLUMNS, topicOf } from './layouts.js';
import { ObjectRows, unknownResult } from './object-rows.js';
import { CHUNK_COLUMNS, showSql } from './question.js';
import { openingQuestions } from './questions.js';
import { Results } from './results.js';
import type { Snapshot } from './snapshot.js';

/** Told how far into the file the reading is, now and then. */
export type Progress = (fraction: number) => void;

const ROWS_PER_REPORT = 20_000;

function readJson(file: SourceFile, rows: ObjectRows, tick: (offset: number) => void): void {
  readJsonRows(file, {
    row(row, offset) {
      rows.add(row, offset);
      tick(offset);
    },
    end: (offset) => rows.end(offset),
  });
}

function readTable(file: SourceFile, results: Results, chunks: Row[], tick: (offset: number) => void): void {
  const { names, rows } = readCsv(file, new Set([...TELLING_COLUMNS, ...Object.values(CHUNK_COLUMNS)]));
  const columns = new Map(names.map((name, index) => [keyword(name), index]));
  const holdsChunks = columns.has(CHUNK_COLUMNS.rows);
  if (!holdsChunks && !topicOf(columns)) throw unknownResult(startOf(file), names);
  const width = names.findLastIndex(Boolean) + 1;
  if (!holdsChunks) results.begin(columns, startOf(file));
  rows(({ cells, offset }) => {
    if (cells.length < width) throw cutShort(file, offset);
    const row: Row = { file, offset, get: (column) => cells[columns.get(column) ?? -1] };
    if (holdsChunks) chunks.push(row);
    else results.add(row);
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
  const objectRows = new ObjectRows(file, results);
  if (/^\s*[[{]/.test(file.text)) readJson(file, objectRows, tick);
  else if (file.text.trim() !== '') readTable(file, results, objectRows.chunks, tick);
  readChunks(objectRows.chunks, results, objectRows);
  if (results.finish() === 0)
    throw new Refusal('empty-export', startOf(file), 'the file holds no result', 'Export it again.');
}

/** Once every file is read: says what the snapshot has and sfenv could not use. */
export function warnOfUnread({ setAside, coverage }: Snapshot, rules: Account | undefined, findings: Findings): void {
  for (const [reason, rows] of groupBy(setAside, (row) => row.reason)) {
    const names = someOf(rows.map(({ about }) => about).filter(Boolean));
    findings.add(
      'unread-row',
      rows[0]?.at,
      `sfenv sets aside ${count(rows.length, 'row')} ${reason}${names && `, about ${names}`}`,
      'What such a row gives is neither checked, imported nor revoked.',
    );
  }
  // The single block asks for masking policies whatever the rules, and some editions have none.
  const wanted = new Set(openingQuestions(rules).map(({ topic }) => topic));
  const failures = coverage
    .unmendedFailures()
    .filter(({ question: { topic } }) => !needsLabel(topic) || wanted.has(topic));
  for (const [reason, failed] of groupBy(failures, (failure) => failure.reason.replace(/\s+/g, ' ').slice(0, 200))) {
    findings.add(
      'incomplete-snapshot',
      undefined,
      `no answer to ${someOf(failed.map(({ question }) => showSql(question)))}: ${reason}`,
      'What that would have shown is not checked. Run it as a role that sees it, or export again if the object is gone.',
    );
  }
}
