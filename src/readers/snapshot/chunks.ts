// The result of `snapshot-sql --single`. Each of its rows holds some of one statement's rows as JSON, or its error.

import { groupBy, partition } from '../../model/collections.js';
import { type Position, Refusal } from '../../model/diagnostic.js';
import { cutShort } from '../../source/json-rows.js';
import { isGrantTopic, type Row } from './layouts.js';
import type { ObjectRows } from './object-rows.js';
import { CHUNK_COLUMNS, parseQuestion, type Question } from './question.js';
import type { Results } from './results.js';

function cell(chunk: Row, column: keyof typeof CHUNK_COLUMNS): string {
  const text = chunk.get(CHUNK_COLUMNS[column]) ?? '';
  return /^(null|none)$/i.test(text) ? '' : text;
}

/** A spreadsheet may have written 1,234 or 1234.0. */
function numberIn(chunk: Row, column: 'part' | 'parts'): number {
  const whole = cell(chunk, column).replace(/[.,]0{1,2}$/, '');
  return Number(whole.replace(/\D/g, '') || Number.NaN);
}

function refuseIfIncomplete(chunks: readonly Row[], last: Position): void {
  const parts = new Set(chunks.map((chunk) => numberIn(chunk, 'part')));
  if (parts.size < chunks.length && !parts.has(Number.NaN))
    throw new Refusal('conflict', last, 'the export has some rows twice', 'Give each download a file of its own.');
  const isWhole = chunks.every((chunk) => numberIn(chunk, 'parts') === parts.size);
  if (!isWhole || parts.has(Number.NaN)) throw cutShort(last.file, last.offset);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parsedOrUndefined(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

function rowsIn(chunk: Row): Record<string, unknown>[] {
  const rows = parsedOrUndefined(cell(chunk, 'rows'));
  if (Array.isArray(rows) && rows.every(isObject)) return rows;
  throw new Refusal(
    'truncated-export',
    chunk,
    `${CHUNK_COLUMNS.rows} is not a whole JSON array of rows here`,
    'Download the result again, and do not save it from a spreadsheet, which cuts long cells.',
  );
}

function isAboutGrants(question: Question | undefined): boolean {
  return question !== undefined && isGrantTopic(question.topic);
}

/** The chunks may come in any order. */
export function readChunks(chunks: readonly Row[], results: Results, rows: ObjectRows): void {
  const last = chunks.at(-1);
  if (!last) return;
  refuseIfIncomplete(chunks, last);
  const unlabelled = chunks.find((chunk) => cell(chunk, 'label') === '');
  if (unlabelled)
    throw new Refusal(
      'missing-field',
      unlabelled,
      `this row has no ${CHUNK_COLUMNS.label}`,
      'Download the result again, with all its columns.',
    );
  const byLabel = groupBy(chunks, (chunk) => cell(chunk, 'label'));
  const answers = Array.from(byLabel, ([label, own]) => ({ question: parseQuestion(label), own }));
  // The lists go first, since they tell a role whose name has a dot from a database role.
  const [grants, lists] = partition(answers, ({ question }) => isAboutGrants(question));
  for (const { question, own } of [...lists, ...grants]) {
    results.label(question);
    const error = own.map((chunk) => cell(chunk, 'error')).find(Boolean);
    if (error) {
      results.fail(error);
      continue;
    }
    for (const chunk of own) for (const row of rowsIn(chunk)) rows.add(row, chunk.offset, true);
    rows.end(own[0]?.offset ?? 0);
  }
}
