// The answer for a terminal: one line for each holder and object.

import { sortOf } from '../access/holdings.js';
import type { Answer } from '../access/query.js';
import { append, groupBy, someOf } from '../model/collections.js';
import { plainName, typeAndName } from '../model/ref.js';
import { plural } from '../snowflake/privileges.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import { privilegeWords } from './access-phrases.js';
import { printable } from './diagnostics.js';

const ROWS_MEASURED = 5000;
const WIDEST_COLUMN = 70;

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];

/** `USAGE; SELECT on all and future tables, views`. */
function privilegesCell(answers: readonly Answer[]): string {
  const privilegesOn = new Map<string, string[]>();
  const onOne = answers.filter(({ grant }) => grant.target.scope === 'object');
  const onMany = answers.filter(({ grant }) => grant.target.scope !== 'object');
  for (const [type, ofType] of groupBy(onMany, ({ grant }) => grant.target.type)) {
    const byScopes = new Map<string, string[]>();
    for (const [privilege, same] of groupBy(ofType, ({ grant }) => privilegeWords(grant)))
      append(
        byScopes,
        same
          .map(({ grant }) => grant.target.scope)
          .sort()
          .join(' and '),
        privilege,
      );
    for (const [scopes, privileges] of byScopes)
      append(privilegesOn, `${privileges.join(', ')} on ${scopes}`, plural(type).toLowerCase());
  }
  const phrases = Array.from(privilegesOn, ([start, types]) => `${start} ${types.join(', ')}`);
  return [onOne.map(({ grant }) => privilegeWords(grant)).join(', '), ...phrases].filter(Boolean).join('; ');
}

function remarks(answers: readonly Answer[]): string[] {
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
function viaCell(answers: readonly Answer[]): string {
  const chains = distinct(answers.map(({ via }) => via.map(plainName).join(' > ')));
  const longest = chains.filter((chain) => !chains.some((other) => other.startsWith(`${chain} > `)));
  const accounts = answers[0]?.accounts;
  const via = accounts ? [`to ${accounts.join(', ') || 'no account'}`, ...longest] : longest;
  return [via.filter(Boolean).join('; '), ...remarks(answers).map((remark) => `(${remark})`)]
    .filter(Boolean)
    .join('  ');
}

function holderCell({ holder }: Answer, isAskedByName: boolean): string {
  const sort = sortOf(holder);
  if (sort === 'user' || isAskedByName) return plainName(holder);
  if (sort === 'share') return `share ${plainName(holder)}`;
  return `role ${plainName(holder)} (${holder.key === PUBLIC_ROLE.key ? 'everyone' : 'members unknown'})`;
}

function* byHolder(answers: Iterable<Answer>): Generator<Answer[]> {
  let run: Answer[] = [];
  for (const answer of answers) {
    if (run[0] && run[0].holder !== answer.holder) {
      yield run;
      run = [];
    }
    run.push(answer);
  }
  if (run.length > 0) yield run;
}

function* rowsOf(answers: Iterable<Answer>, isAskedByName: boolean): Generator<string[]> {
  for (const ofHolder of byHolder(answers)) {
    for (const some of groupBy(ofHolder, ({ grant }) => grant.target.ref.key).values()) {
      const [first] = some;
      if (first)
        yield [
          holderCell(first, isAskedByName),
          privilegesCell(some),
          typeAndName(first.grant.target.ref),
          viaCell(some),
        ];
    }
  }
}

/** How many columns of a terminal a text takes: two for a Chinese character, and none for an accent. */
type Measure = (text: string) => number;

/** Columns are as wide as the first rows need. `rows` is called twice, so that a long table is never held whole. */
function* alignedTable(
  header: readonly string[],
  rows: () => Iterable<readonly string[]>,
  measure: Measure,
): Generator<string> {
  const widthOf = (cell = ''): number => (/^[ -~]*$/.test(cell) ? cell.length : measure(printable(cell)));
  let widths = header.map(({ length }) => length);
  let measured = 0;
  for (const row of rows()) {
    widths = widths.map((width, index) => Math.max(width, Math.min(widthOf(row[index]), WIDEST_COLUMN)));
    if (++measured === ROWS_MEASURED) break;
  }
  if (measured === 0) return;
  const padded = (cell: string, index: number): string =>
    cell + ' '.repeat(Math.max(0, (widths[index] ?? 0) - widthOf(cell)));
  const line = (row: readonly string[]): string => `${printable(row.map(padded).join('  ')).trimEnd()}\n`;
  yield line(header);
  for (const row of rows()) yield line(row);
}

export function accessTable(
  answers: () => Iterable<Answer>,
  asksForRoles: boolean,
  measure: Measure,
): Generator<string> {
  const header = ['HOLDER', 'PRIVILEGE', 'ON', 'VIA'];
  return alignedTable(header, () => rowsOf(answers(), asksForRoles), measure);
}
