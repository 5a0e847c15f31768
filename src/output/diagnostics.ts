import { sortBy } from '../model/collections.js';
import { type Finding, locate, type Severity } from '../model/diagnostic.js';

/** A problem with the input, or something to know about the plan. */
export interface Diagnostic {
  readonly severity: Severity;
  /** Stable across releases. */
  readonly code: string;
  readonly message: string;
  /** How to mend it. */
  readonly fix: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export type Paint = (colour: 'red' | 'yellow' | 'cyan' | 'dim' | 'bold', text: string) => string;

const COLOURS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
const EXCERPT_WIDTH = 120;
const SECRET_KEY = /pas+w|\bpwd?\b|secret|token|credential|master_key|aws_key|api_?key/i;

/** Users' text must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === '\t' ? ' ' : '\ufffd',
  );
}

export function inFileOrder(findings: readonly Finding[]): Finding[] {
  return sortBy(findings, ({ at }) => (at ? `0${at.file.name}\0${String(at.offset).padStart(12, '0')}` : '1'));
}

export function toDiagnostic({ severity, code, message, fix, at }: Finding): Diagnostic {
  if (!at) return { severity, code, message, fix };
  const { line, column } = locate(at);
  return {
    severity,
    code,
    message: at.file.context ? `${message} (${at.file.context})` : message,
    fix,
    file: at.file.name,
    line,
    column,
  };
}

function excerpt({ at, code }: Finding, paint: Paint): string[] {
  if (!at || at.file.text === '' || at.file.confidential) return [];
  const { line, column, text } = locate(at);
  // A line that may hold a secret is shown only as far as its key.
  const key = SECRET_KEY.exec(text);
  const above =
    at.file.text
      .slice(Math.max(0, at.offset - column - EXCERPT_WIDTH), Math.max(0, at.offset - column))
      .split('\n')
      .at(-1) ?? '';
  const continues = SECRET_KEY.test(above) && /:\s*[|>]?[+-]?\s*$/.test(above);
  const safe = key
    ? `${text.slice(0, key.index + key[0].length)} ...`
    : continues || code === 'plain-password'
      ? '...'
      : text;
  const caret = Math.min(column - 1, safe.length - 1);
  const start = Math.max(0, caret - EXCERPT_WIDTH / 2);
  const gutter = ' '.repeat(String(line).length);
  return [
    `  ${paint('dim', `${line} |`)} ${printable(safe.slice(start, start + EXCERPT_WIDTH))}`,
    `  ${paint('dim', `${gutter} |`)} ${' '.repeat(Math.max(0, caret - start))}^`,
  ];
}

export function renderFindings(findings: readonly Finding[], paint: Paint = (_, text) => text): string {
  return inFileOrder(findings)
    .map((finding) => {
      const { severity, code, message, fix, file, line, column } = toDiagnostic(finding);
      const place = file === undefined ? 'sfenv' : printable(`${file}:${line}:${column}`);
      const head = `${paint('bold', `${place}:`)} ${paint(COLOURS[severity], `${severity}[${code}]:`)} ${printable(message)}`;
      return `${[head, ...excerpt(finding, paint), `  ${printable(fix)}`].join('\n')}\n`;
    })
    .join('');
}
