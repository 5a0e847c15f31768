import type { Access } from '../access/catalogue.js';
import type { Answer } from '../access/query.js';
import type { Scope } from '../model/grant.js';
import { onClause } from '../model/grant.js';
import { plainName } from '../model/ref.js';
import { printable } from './diagnostics.js';

export interface AccessFields {
  readonly privilege: string;
  readonly objectType: string;
  readonly scope: Scope;
  readonly object: string;
}

export function accessFields({ privilege, target }: Access): AccessFields {
  return { privilege, objectType: target.type, scope: target.scope, object: plainName(target.ref) };
}

/** One item a line, so that a large array is never one string. */
export function* jsonArray<T>(items: Iterable<T>, toJson: (item: T) => unknown, indent = ''): Generator<string> {
  let separator = '[\n';
  for (const item of items) {
    yield `${separator}${indent}  ${JSON.stringify(toJson(item))}`;
    separator = ',\n';
  }
  yield separator === '[\n' ? '[]' : `\n${indent}]`;
}

function* json(answers: () => Iterable<Answer>): Generator<string> {
  yield* jsonArray(answers(), ({ holder, grant, via, useless }) => ({
    [holder.type === 'USER' ? 'user' : 'role']: plainName(holder),
    ...accessFields(grant),
    via: via.map(plainName),
    useless,
  }));
  yield '\n';
}

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
function csvCell(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function chain({ via }: Answer): string {
  return via.map(plainName).join(' > ');
}

function* csv(answers: () => Iterable<Answer>, holderTitle: string): Generator<string> {
  yield `${holderTitle},privilege,objectType,scope,object,via,useless\n`;
  for (const answer of answers()) {
    const cells = [
      plainName(answer.holder),
      ...Object.values(accessFields(answer.grant)),
      chain(answer),
      answer.useless ?? '',
    ];
    yield `${cells.map(csvCell).join(',')}\n`;
  }
}

const ROWS_MEASURED = 5000;

/** The privileges that come by one chain on one target share a row. */
function* tableRows(answers: Iterable<Answer>): Generator<string[]> {
  let row: string[] | undefined;
  for (const answer of answers) {
    const next = [
      plainName(answer.holder),
      answer.grant.privilege,
      onClause(answer.grant.target),
      `${chain(answer)}${answer.useless ? `  (useless: ${answer.useless})` : ''}`,
    ];
    if (row?.every((cell, index) => index === 1 || cell === next[index])) row[1] += `, ${next[1]}`;
    else {
      if (row) yield row;
      row = next;
    }
  }
  if (row) yield row;
}

function* table(answers: () => Iterable<Answer>, holderTitle: string): Generator<string> {
  const header = [holderTitle.toUpperCase(), 'PRIVILEGE', 'ON', 'VIA'];
  let widths = header.map(({ length }) => length);
  let measured = 0;
  for (const row of tableRows(answers())) {
    widths = widths.map((width, index) => Math.max(width, Math.min(row[index]?.length ?? 0, 70)));
    if (++measured === ROWS_MEASURED) break;
  }
  if (measured === 0) return;
  const line = (row: readonly string[]): string =>
    `${printable(row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join('  ')).trimEnd()}\n`;
  yield line(header);
  for (const row of tableRows(answers())) yield line(row);
}

export const ACCESS_FORMATS = { table, csv, json } as const;
