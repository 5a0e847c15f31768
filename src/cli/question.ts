import { Holdings } from '../access/holdings.js';
import { Lookup } from '../access/lookup.js';
import type { Question } from '../access/question.js';
import type { Account } from '../model/account.js';
import { ALL_PRIVILEGES } from '../model/grant.js';
import { suggest } from '../model/nearest.js';
import type { Ref } from '../model/ref.js';
import { OBJECT_TYPES, words } from '../snowflake/privileges.js';
import type { Flags } from './flags.js';
import { type Io, reportFindings, UsageError } from './io.js';
import { loadVersions } from './versions.js';

/** What `--user` and `--role` name. */
export function namedHolders(flags: Flags, lookup: Lookup): Ref[] {
  return [...lookup.principals('user', flags.all('user')), ...lookup.principals('role', flags.all('role'))];
}

function namedPrivileges(flags: Flags, { grants }: Account): string[] {
  const written = flags.all('privilege').flatMap((list) => list.split(','));
  if (written.length === 0) return [];
  const known = new Set([
    ALL_PRIVILEGES,
    ...[...OBJECT_TYPES.values()].flatMap(({ privileges }) => [...privileges]),
    ...Array.from(grants.values(), ({ privilege }) => privilege),
  ]);
  return written.map((text) => {
    const privilege = [text.trim().toUpperCase(), words(text), `${words(text)} PRIVILEGES`].find((spelling) =>
      known.has(spelling),
    );
    if (privilege) return privilege;
    throw new UsageError(`there is no privilege ${text}. ${suggest(text, known, 'Name one such as select')}`);
  });
}

/** Undefined when the rules have errors, which it has printed. */
export async function loadQuestion(
  io: Io,
  flags: Flags,
): Promise<{ holdings: Holdings; question: Question } | undefined> {
  const { newer: account, findings } = await loadVersions(io, flags);
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return undefined;
  const lookup = new Lookup([account]);
  const question = {
    holders: namedHolders(flags, lookup),
    on: flags.all('on').flatMap((text) => lookup.objects(text)),
    privileges: namedPrivileges(flags, account),
  };
  return { holdings: new Holdings(account), question };
}
