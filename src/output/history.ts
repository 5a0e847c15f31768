import type { AccessChange } from '../access/changes.js';
import type { HolderSort } from '../model/assertion.js';
import { groupBy } from '../model/collections.js';
import { plainName } from '../model/ref.js';
import type { ChangeFields } from './access.js';
import { changeFields, csvCell, jsonArray } from './access.js';
import { accessPhrases } from './access-phrases.js';
import { printable } from './diagnostics.js';
import { linesOf } from './review.js';

export interface CommitFields {
  readonly commit: string;
  readonly date: string;
  readonly author: string;
  readonly subject: string;
}

/** What one commit did to holders that change alike. It is plain text, so that no version of the rules is kept for its sake. */
export interface HistoryEntry {
  readonly commit: CommitFields;
  readonly holder: HolderSort;
  readonly names: readonly string[];
  readonly fields: ChangeFields;
  /** In words, for the table. */
  readonly lines: readonly string[];
}

export function toHistoryEntry(
  commit: CommitFields,
  change: AccessChange,
  format: 'table' | 'csv' | 'json',
): HistoryEntry {
  const inWords = (): string[] =>
    linesOf(change).flatMap(({ verb, accesses, names = [] }) => {
      if (!accesses) return `${verb} ${names.join(', ')}`.trim();
      return Array.from(accessPhrases(accesses), ({ words, name }) => `${verb} ${words} ${name}`.trim());
    });
  return {
    commit,
    holder: change.sort,
    names: change.holders.map(plainName),
    fields: format === 'table' ? { gained: [], lost: [] } : changeFields(change),
    lines: format === 'table' ? inWords() : [],
  };
}

function* json(entries: readonly HistoryEntry[]): Generator<string> {
  const rows = entries.flatMap(({ commit, holder, names, fields }) =>
    names.map((name) => ({ ...commit, holder, name, ...fields })),
  );
  yield* jsonArray(rows, (row) => row);
  yield '\n';
}

/** For CSV: the change, and then the cells that say what it is of. */
function changeCells({ signIn, accounts, ...lists }: ChangeFields): string[][] {
  const ofAccounts = (change: string, names: readonly string[] = []): string[][] =>
    names.map((name) => [change, '', 'ACCOUNT', 'object', name, '']);
  return [
    ...(signIn ? [[signIn, '', '', '', '', '']] : []),
    ...ofAccounts('opened', accounts?.added),
    ...ofAccounts('closed', accounts?.removed),
    ...Object.entries(lists).flatMap(([change, accesses]) =>
      accesses.map(({ privilege, objectType, scope, object, grantOption }) => [
        change,
        privilege,
        objectType,
        scope,
        object,
        grantOption ? 'true' : '',
      ]),
    ),
  ];
}

function* csv(entries: readonly HistoryEntry[]): Generator<string> {
  yield 'commit,date,author,subject,holder,name,change,privilege,objectType,scope,object,grantOption\n';
  for (const { commit, holder, names, fields } of entries) {
    const changes = changeCells(fields).map((cells) => cells.map(csvCell).join(','));
    for (const name of names) {
      const start = [...Object.values(commit), holder, name].map(csvCell).join(',');
      for (const change of changes) yield `${start},${change}\n`;
    }
  }
}

/** Each commit has a line of its own, and under it the holders that change alike share their lines. */
function* table(entries: readonly HistoryEntry[]): Generator<string> {
  for (const [{ commit, date, author, subject }, ofCommit] of groupBy(entries, (entry) => entry.commit)) {
    yield `${printable(`${commit.slice(0, 10)}  ${date.slice(0, 10)}  ${author}  ${subject}`)}\n`;
    for (const { holder, names, lines } of ofCommit) {
      yield `  ${holder}${names.length > 1 ? 's' : ''} ${printable(names.join(', '))}\n`;
      for (const line of lines) yield `    ${printable(line)}\n`;
    }
  }
}

export const HISTORY_FORMATS = { table, csv, json } as const;
