import { CODES, type Code } from './codes.js';

export interface SourceFile {
  readonly name: string;
  readonly text: string;
  /** Absolute. What the file names is relative to this. */
  readonly path?: string;
  /** An export, any line of which may hold a secret. */
  readonly confidential?: boolean;
  /** Set on a template's copy of the file: the member that it was rendered for. */
  readonly context?: string;
  /** Set on what a template gave: the place in the user's own file that an offset comes from. */
  readonly origin?: (offset: number) => Position;
}

export interface Position {
  readonly file: SourceFile;
  readonly offset: number;
}

function asWritten(at: Position): Position {
  return at.file.origin?.(at.offset) ?? at;
}

export type Severity = 'error' | 'warning' | 'note';

export interface Finding {
  readonly severity: Severity;
  readonly code: Code;
  readonly at: Position | undefined;
  readonly message: string;
  readonly fix: string;
  /** An error that leaves the file's meaning clear, so it does not block the old side of a diff. */
  readonly tolerable?: boolean;
}

const MOST_OF_A_LEVEL = 5000;

/** Gathers every finding of a run. One that is reached through many aliases or members is kept once. */
export class Findings {
  readonly list: Finding[] = [];
  #errors = 0;
  /** How many errors hide what the file means. After one of those, reading on would mislead. */
  blockingErrors = 0;
  readonly #counts = { error: 0, undeployable: 0, warning: 0, note: 0 };
  readonly #seen = new Set<string>();

  add(code: Code, at: Position | undefined, message: string, fix: string): undefined {
    return this.#add(CODES[code], code, at, message, fix);
  }

  /**
   * An error about something that an earlier release accepted. Users diff against old commits, so the caller must go on
   * reading as that release did, and the error stops only the new side.
   */
  addTolerable(code: Code, at: Position | undefined, message: string, fix: string): undefined {
    return this.#add('undeployable', code, at, message, fix);
  }

  #add(level: (typeof CODES)[Code], code: Code, place: Position | undefined, message: string, fix: string): undefined {
    const at = place && asWritten(place);
    const key = `${code}\0${at?.file.name}\0${at?.offset}\0${message}`;
    if (this.#seen.has(key)) return;
    const tolerable = level === 'undeployable';
    if (level === 'error') this.blockingErrors++;
    if (level === 'error' || tolerable) this.#errors++;
    if (++this.#counts[level] > MOST_OF_A_LEVEL && code !== 'not-shown' && code !== 'limit-exceeded')
      return this.add(
        'not-shown',
        undefined,
        `more than ${MOST_OF_A_LEVEL} diagnostics are alike, and the rest are left out`,
        'Mend these first.',
      );
    this.#seen.add(key);
    this.list.push({ severity: tolerable ? 'error' : level, code, at, message, fix, tolerable });
  }

  addAll(findings: Iterable<Finding>): void {
    for (const { code, at, message, fix, tolerable } of findings)
      this.#add(tolerable ? 'undeployable' : CODES[code], code, at, message, fix);
  }

  get failed(): boolean {
    return this.#errors > 0;
  }
}

/** Thrown for a fault after which nothing more can be read. */
export class Refusal extends Error {
  constructor(
    readonly code: Code,
    readonly at: Position | undefined,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

/** Runs `read`, and turns a Refusal into a finding. */
export async function catchRefusal<T>(findings: Findings, read: () => Promise<T> | T): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return findings.add(error.code, error.at, error.message, error.fix);
  }
}

/** On the old side of a diff, only a fault that hides what the file meant is worth stopping for. */
export function blocksOldSide(finding: Finding): boolean {
  return finding.severity === 'error' && !finding.tolerable;
}

const lineStarts = new WeakMap<SourceFile, number[]>();

export function locate({ file, offset }: Position): { line: number; column: number; text: string } {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [0];
    for (let at = file.text.indexOf('\n'); at >= 0; at = file.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStarts.set(file, starts);
  }
  let low = 0;
  for (let high = starts.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  const start = starts[low] ?? 0;
  const end = (starts[low + 1] ?? file.text.length + 1) - 1;
  return { line: low + 1, column: offset - start + 1, text: file.text.slice(start, end) };
}

export function placeOf(place: Position): string {
  const at = asWritten(place);
  const { line, column } = locate(at);
  return `${at.file.name}:${line}:${column}${at.file.context ? ` (${at.file.context})` : ''}`;
}
