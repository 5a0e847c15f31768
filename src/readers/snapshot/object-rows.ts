import { type Position, Refusal, type SourceFile } from '../../model/diagnostic.js';
import { keyword } from '../../source/tree.js';
import { type Row, type Topic, topicOf } from './layouts.js';
import { CHUNK_COLUMNS, LABEL_COLUMN, parseQuestion } from './question.js';
import type { Results } from './results.js';

export function unknownResult(at: Position, columns: Iterable<string>): Refusal {
  return new Refusal(
    'unknown-result',
    at,
    `no known result has the columns ${[...columns].slice(0, 12).join(', ')}`,
    'Export the statements that "sfenv snapshot-sql" prints, each with its header and after its label.',
  );
}

function cellText(value: unknown): string {
  return value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** Rows that come as JSON objects. Each carries its own columns, and a change in those starts another result. */
export class ObjectRows {
  /** The rows of a single block's result, which hold further rows. */
  readonly chunks: Row[] = [];
  #keys: readonly string[] = [];
  /** From a column's name to its key in the row. */
  #columns = new Map<string, string>();
  #sort: 'data' | 'label' | 'chunk' | 'status' = 'data';
  #topic: Topic | 'unknown' | undefined;
  #count = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly results: Results,
  ) {}

  #takeColumns(keys: readonly string[], at: Position, isInChunk: boolean): void {
    const columns = new Map(keys.map((key) => [keyword(key), key]));
    [this.#keys, this.#columns] = [keys, columns];
    if (!isInChunk && columns.has(LABEL_COLUMN)) {
      this.#sort = columns.has(CHUNK_COLUMNS.rows) ? 'chunk' : 'label';
      this.#topic = undefined;
      return;
    }
    // USE ROLE and its like answer with a status.
    this.#sort = columns.size === 1 && columns.has('status') ? 'status' : 'data';
    if (this.#sort === 'status') return;
    const topic = topicOf(columns) ?? 'unknown';
    if (topic === this.#topic) return;
    // After a label it is an answer in a layout that is new, and no file that was given by mistake.
    if (topic === 'unknown' && !this.results.hasLabels) throw unknownResult(at, keys);
    this.results.begin(columns, at);
    this.#topic = topic;
  }

  add(object: Readonly<Record<string, unknown>>, offset: number, isInChunk = false): void {
    const { file } = this;
    const keys = Object.keys(object);
    const hasSameKeys = keys.length === this.#keys.length && keys.every((key, index) => key === this.#keys[index]);
    if (this.#count++ === 0 || !hasSameKeys) this.#takeColumns(keys, { file, offset }, isInChunk);
    const columns = this.#columns;
    const get = (column: string): string | undefined => {
      const key = columns.get(column);
      return key === undefined ? undefined : cellText(object[key]);
    };
    if (this.#sort === 'data') this.results.add({ file, offset, get });
    else if (this.#sort === 'chunk') this.chunks.push({ file, offset, get });
    else if (this.#sort === 'label') this.results.label(parseQuestion(get(LABEL_COLUMN) ?? ''));
  }

  /** An array of rows has ended. */
  end(offset: number): void {
    if (this.#count === 0) this.results.begin(undefined, { file: this.file, offset });
    this.results.end();
    this.#count = 0;
    this.#topic = undefined;
  }
}
