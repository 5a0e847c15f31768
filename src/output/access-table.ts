// The answer for a terminal: one line for each holder and object.

import { sortOf } from '../access/holdings.js';
import type { Answers, Holding } from '../access/query.js';
import { append, groupBy, someOf } from '../model/collections.js';
import { plainName, type Ref, typeAndName } from '../model/ref.js';
import { plural } from '../snowflake/privileges.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import { privilegeWords } from './access-phrases.js';
import { printable } from './diagnostics.js';

const ROWS_MEASURED = 5000;
const WIDEST_COLUMN = 70;

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];

/** `USAGE; SELECT on all and future tables, views`. */
function privilegesCell(answers: readonly Holding[]): string {
  const privilegesOn = new Map<string, string[]>();
  const onOne = answers.filter(({ grant }) => grant.target.scope === 'object');
  const onMany = answers.filter(({ grant }) => grant.target.scope !== 'object');
  for (const [type, ofType] of groupBy(onMany, ({ grant }) => grant.target.type)) {
    const byScopes = new Map<string, string[]>();
    for (const [privilege, same] of groupBy(ofType, ({ grant }) => privilegeWords(grant)))
      append(
        byScopes,
        distinct(same.map(({ grant }) => grant.target.scope))
          .sort()
          .join(' and '),
        privilege,
      );
    for (const [scopes, privileges] of byScopes)
      append(privilegesOn, `${privileges.join(', ')} on ${scopes}`, plural(type).toLowerCase());
  }
  const phrases = Array.from(privilegesOn, ([start, types]) => `${start} ${types.join(', ')}`);
  return [distinct(onOne.map(({ grant }) => privilegeWords(grant))).join(', '), ...phrases].filter(Boolean).join('; ');
}

function remarks(answers: readonly Holding[]): string[] {
  const useless = answers.flatMap((each) => each.useless ?? []);
  const extent = useless.length === answers.length ? 'useless' : 'partly useless';
  const windows = distinct(answers.flatMap(({ through }) => (through ? plainName(through) : [])));
  return distinct([
    ...answers.flatMap(({ means }) => means ?? []),
    ...(windows.length > 0 ? [`through ${someOf(windows)}`] : []),
    ...useless.map((why) => `${extent}: ${why}`),
  ]);
}

/** A chain that only starts another adds nothing to it. */
function viaCell(answers: readonly Holding[]): string {
  const chains = distinct(answers.map(({ via }) => via.map(plainName).join(' > ')));
  const longest = chains.filter((chain) => !chains.some((other) => other.startsWith(`${chain} > `)));
  const accounts = answers[0]?.accounts;
  const via = accounts ? [`to ${accounts.join(', ') || 'no account'}`, ...longest] : longest;
  return [via.filter(Boolean).join('; '), ...remarks(answers).map((remark) => `(${remark})`)]
    .filter(Boolean)
    .join('  ');
}

function holderCell(holder: Ref, isAskedByName: boolean): string {
  const sort = sortOf(holder);
  if (sort === 'user' || isAskedByName) return plainName(holder);
  if (sort === 'share') return `share ${plainName(holder)}`;
  return `role ${plainName(holder)} (${holder.key === PUBLIC_ROLE.key ? 'everyone' : 'members unknown'})`;
}

/** Holders that are alike share their list of holdings, so its text is made once. */
export function oncePerList<T>(
  render: (list: readonly Holding[], holder: Ref) => T,
): (list: readonly Holding[], holder: Ref) => T {
  const rendered = new WeakMap<readonly Holding[], T>();
  return (list, holder) => {
    if (!rendered.has(list)) rendered.set(list, render(list, holder));
    return rendered.get(list) as T;
  };
}

/** For each object, all the cells but the holder's. */
function cellsOf(list: readonly Holding[]): string[][] {
  const byObject = groupBy(list, ({ grant }) => grant.target.ref.key);
  return Array.from(byObject.values(), (some) => [
    privilegesCell(some),
    typeAndName((some[0] as Holding).grant.target.ref),
    viaCell(some),
  ]);
}

/** How many columns of a terminal a text takes: two for a Chinese character, and none for an accent. */
type Measure = (text: string) => number;

const HEADER = ['HOLDER', 'PRIVILEGE', 'ON', 'VIA'];

/** Columns are as wide as the first rows need. */
function columnWidths(answers: Iterable<Answers>, asksForRoles: boolean, widthOf: Measure): number[] | undefined {
  const rows: string[][] = [];
  for (const [holder, list] of answers) {
    for (const cells of cellsOf(list)) rows.push([holderCell(holder, asksForRoles), ...cells]);
    if (rows.length >= ROWS_MEASURED) break;
  }
  const measured = rows.slice(0, ROWS_MEASURED);
  const widest = (index: number): number => Math.max(...measured.map((row) => widthOf(row[index] ?? '')));
  return rows.length > 0
    ? HEADER.map(({ length }, index) => Math.max(length, Math.min(widest(index), WIDEST_COLUMN)))
    : undefined;
}

/** `answers` is called twice, so that a long table is never held whole. */
export function* accessTable(
  answers: () => Iterable<Answers>,
  asksForRoles: boolean,
  measure: Measure,
): Generator<string> {
  const widthOf = (cell: string): number => (/^[ -~]*$/.test(cell) ? cell.length : measure(printable(cell)));
  const widths = columnWidths(answers(), asksForRoles, widthOf);
  if (!widths) return;
  const padded = (cell: string, column: number): string =>
    `${printable(cell)}${' '.repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)))}  `;
  const linesOf = oncePerList((list) =>
    cellsOf(list).map((cells) =>
      cells
        .map((cell, index) => padded(cell, index + 1))
        .join('')
        .trimEnd(),
    ),
  );
  yield `${HEADER.map(padded).join('').trimEnd()}\n`;
  for (const [holder, list] of answers()) {
    const start = padded(holderCell(holder, asksForRoles), 0);
    yield `${start}${linesOf(list, holder).join(`\n${start}`)}\n`;
  }
}
