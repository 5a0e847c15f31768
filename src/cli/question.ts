import { noteBlindSpots } from '../access/blind-spots.js';
import { Holdings } from '../access/holdings.js';
import { Lookup } from '../access/lookup.js';
import type { Question } from '../access/question.js';
import { suggest } from '../model/nearest.js';
import type { Ref } from '../model/ref.js';
import type { Flags } from './flags.js';
import { type Io, reportFindings, UsageError } from './io.js';
import { loadVersions } from './versions.js';

/** What `--user` and `--role` name. */
export function namedHolders(flags: Flags, lookup: Lookup): Ref[] {
  return [...lookup.principals('user', flags.all('user')), ...lookup.principals('role', flags.all('role'))];
}

export function namedPrivileges(flags: Flags, lookup: Lookup): string[] {
  return flags
    .all('privilege')
    .flatMap((list) => list.split(','))
    .map((text) => {
      const privilege = lookup.privilege(text);
      if (privilege) return privilege;
      throw new UsageError(
        `there is no privilege ${text}. ${suggest(text, lookup.privileges, 'Name one such as select')}`,
      );
    });
}

/** Undefined when the rules have errors, which it has printed. */
export async function loadQuestion(
  io: Io,
  flags: Flags,
): Promise<{ holdings: Holdings; question: Question } | undefined> {
  const { newer: account, findings } = await loadVersions(io, flags);
  noteBlindSpots(account, findings);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return undefined;
  const lookup = new Lookup([account]);
  const question = {
    holders: namedHolders(flags, lookup),
    on: flags.all('on').flatMap((text) => lookup.objects(text)),
    privileges: namedPrivileges(flags, lookup),
  };
  return { holdings: new Holdings(account), question };
}
