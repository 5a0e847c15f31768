import type { Access } from '../access/catalogue.js';
import { type AccessChange, CHANGE_LISTS, type ChangeList } from '../access/changes.js';
import { sortOf } from '../access/holdings.js';
import type { Answer } from '../access/query.js';
import type { Scope } from '../model/grant.js';
import { plainName } from '../model/ref.js';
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
function* json(answers: () => Iterable<Answer>, asksForRoles: boolean): Generator<string> {
  yield* jsonArray(answers(), ({ holder, grant, via, useless, means, accounts, through }) => ({
    [asksForRoles && sortOf(holder) === 'role' ? 'role' : 'user']: plainName(holder),
    holder: sortOf(holder),
    ...accessFields(grant),
    via: via.map(plainName),
    useless,
    means,
    accounts,
    through: through && plainName(through),
  }));
  yield '\n';
}

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
export function csvCell(written: string): string {
  const text = printable(written);
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function* csv(answers: () => Iterable<Answer>, _: boolean, firstColumn: string): Generator<string> {
  yield `${firstColumn},privilege,objectType,scope,object,via,useless,holder,grantOption,means,accounts,through\n`;
  for (const { holder, grant, via, useless = '', means = '', accounts = [], through } of answers()) {
    const { privilege, objectType, scope, object, grantOption } = accessFields(grant);
    const chain = via.map(plainName).join(' > ');
    const cells = [
      plainName(holder),
      privilege,
      objectType,
      scope,
      object,
      chain,
      useless,
      sortOf(holder),
      grantOption ? 'true' : '',
      means,
      accounts.join(' '),
      through ? plainName(through) : '',
    ];
    yield `${cells.map(csvCell).join(',')}\n`;
  }
}

export const ACCESS_FORMATS = { csv, json } as const;
