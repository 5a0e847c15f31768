import type { Access } from '../access/catalogue.js';
import { append, groupBy } from '../model/collections.js';
import { isRole } from '../model/ref.js';
import { plural } from '../snowflake/privileges.js';

/** `SELECT, INSERT on all and future tables in schema`, and the name that ends it. */
export interface Phrase {
  readonly words: string;
  readonly name: string;
}

function phrasesAbout(accesses: readonly Access[]): Phrase[] {
  const [first] = accesses;
  if (!first) return [];
  const { type, ref, scope } = first.target;
  if (scope === 'object' && isRole(ref) && first.privilege === 'USAGE')
    return [{ words: `the ${type.toLowerCase()}`, name: ref.name }];
  const byScopes = new Map<string, string[]>();
  for (const [privilege, same] of groupBy(accesses, (access) => access.privilege))
    append(
      byScopes,
      same
        .map(({ target }) => target.scope)
        .sort()
        .join(' and '),
      privilege,
    );
  return [...byScopes].map(([scopes, privileges]) => {
    const what =
      scope === 'object'
        ? type === 'ACCOUNT'
          ? 'the account'
          : type.toLowerCase()
        : `${scopes} ${plural(type).toLowerCase()} in ${ref.type.toLowerCase()}`;
    return { words: `${privileges.join(', ')} on ${what}`, name: ref.name };
  });
}

/** Access, which is in reading order, in as few phrases as say it all. */
export function* accessPhrases(accesses: Iterable<Access>): Generator<Phrase> {
  let run: Access[] = [];
  for (const access of accesses) {
    const last = run[0]?.target;
    const { ref, type, scope } = access.target;
    if (
      last &&
      (last.ref.key !== ref.key || last.type !== type || (last.scope === 'object') !== (scope === 'object'))
    ) {
      yield* phrasesAbout(run);
      run = [];
    }
    run.push(access);
  }
  yield* phrasesAbout(run);
}
