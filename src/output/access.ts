import type { Access } from '../access/catalogue.js';
import { type AccessChange, CHANGE_LISTS, type ChangeList } from '../access/changes.js';
import { sortOf } from '../access/holdings.js';
import type { Answers, Holding } from '../access/query.js';
import type { Scope } from '../model/grant.js';
import { plainName } from '../model/ref.js';
import { oncePerList } from './access-table.js';
import { printable } from './diagnostics.js';

export interface AccessFields {
  readonly privilege: string;
  readonly objectType: string;
  readonly scope: Scope;
  readonly object: string;
  readonly grantOption?: true;
}

function accessFields({ privilege, target, grantOption }: Access): AccessFields {
  const fields = { privilege, objectType: target.type, scope: target.scope, object: plainName(target.ref) };
  return grantOption ? { ...fields, grantOption } : fields;
}

export type ChangeFields = Record<'gained' | 'lost', AccessFields[]> &
  Partial<Record<ChangeList, AccessFields[]>> &
  Pick<AccessChange, 'signIn' | 'accounts'>;

/** `gained` and `lost` are always there, and the rest only where it has something to say. */
export function changeFields(change: AccessChange): ChangeFields {
  const { signIn, accounts } = change;
  const fields: ChangeFields = { gained: [], lost: [], signIn, accounts };
  for (const name of CHANGE_LISTS) if (change[name].length > 0) fields[name] = Array.from(change[name], accessFields);
  return fields;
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

/** A role that `--role` names is under the key `role`. Every holder that the answer finds itself is under `user`. */
function* json(answers: () => Iterable<Answers>, asksForRoles: boolean): Generator<string> {
  const membersOf = oncePerList((list) =>
    list.map(({ grant, via, useless, means, accounts, through }) => {
      const rest = { via: via.map(plainName), useless, means, accounts, through: through && plainName(through) };
      return JSON.stringify({ ...accessFields(grant), ...rest }).slice(1);
    }),
  );
  let separator = '[\n';
  for (const [holder, list] of answers()) {
    const key = asksForRoles && sortOf(holder) === 'role' ? 'role' : 'user';
    const start = `  ${JSON.stringify({ [key]: plainName(holder), holder: sortOf(holder) }).slice(0, -1)},`;
    yield separator + start + membersOf(list, holder).join(`,\n${start}`);
    separator = ',\n';
  }
  yield separator === '[\n' ? '[]\n' : '\n]\n';
}

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
export function csvCell(written: string): string {
  if (/^(\w[\w .>]*)?$/.test(written)) return written;
  const text = printable(written);
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** All the cells after the holder's name. */
function csvCells({ grant, via, useless = '', means = '', accounts = [], through }: Holding, sort: string): string {
  const { privilege, objectType, scope, object, grantOption } = accessFields(grant);
  const chain = via.map(plainName).join(' > ');
  const remarks = [
    useless,
    sort,
    grantOption ? 'true' : '',
    means,
    accounts.join(' '),
    through ? plainName(through) : '',
  ];
  return [privilege, objectType, scope, object, chain, ...remarks].map(csvCell).join(',');
}

function* csv(answers: () => Iterable<Answers>, _: boolean, firstColumn: string): Generator<string> {
  yield `${firstColumn},privilege,objectType,scope,object,via,useless,holder,grantOption,means,accounts,through\n`;
  const rowsOf = oncePerList((list, holder) => list.map((holding) => csvCells(holding, sortOf(holder))));
  for (const [holder, list] of answers()) {
    const start = `${csvCell(plainName(holder))},`;
    yield `${start}${rowsOf(list, holder).join(`\n${start}`)}\n`;
  }
}

export const ACCESS_FORMATS = { csv, json } as const;
