import type { Access } from '../access/catalogue.js';
import { describeMeans } from '../access/means.js';
import { append, compositeKey, groupBy, partition } from '../model/collections.js';
import type { Target } from '../model/grant.js';
import { isRole, outermost } from '../model/ref.js';
import { controlsGrantee, managesGrants } from '../snowflake/powers.js';
import { plural } from '../snowflake/privileges.js';

/** `SELECT, INSERT on all and future tables in schema`, and the name that ends it. */
export interface Phrase {
  readonly words: string;
  readonly name: string;
  /** What follows from it, where that is more than it says. */
  readonly remark?: string;
}

/** `SELECT`, or `SELECT (with grant option)`. */
export function privilegeWords({ privilege, grantOption }: Access): string {
  return grantOption ? `${privilege} (with grant option)` : privilege;
}

function whatItIsOn({ scope, type, ref }: Target, scopes: string): string {
  if (scope !== 'object') return `${scopes} ${plural(type).toLowerCase()} in ${ref.type.toLowerCase()}`;
  return type === 'ACCOUNT' ? 'the account' : type.toLowerCase();
}

function phrasesAbout(accesses: readonly Access[]): Phrase[] {
  const [first] = accesses;
  if (!first) return [];
  const { target } = first;
  const { name } = target.ref;
  const [held, privileges] = partition(
    accesses,
    ({ privilege }) => privilege === 'USAGE' && target.scope === 'object' && isRole(target.ref),
  );
  const byScopes = new Map<string, Access[]>();
  for (const same of groupBy(privileges, privilegeWords).values()) {
    const scopes = same.map((access) => access.target.scope).sort();
    append(byScopes, scopes.join(' and '), same[0] as Access);
  }
  const phrases = [...byScopes].map(([scopes, some]): Phrase => {
    const means = some.find((access) => managesGrants(access) || controlsGrantee(access));
    return {
      words: `${some.map(privilegeWords).join(', ')} on ${whatItIsOn(target, scopes)}`.trim(),
      name,
      remark: means && describeMeans(means),
    };
  });
  return held.length > 0 ? [{ words: `the ${target.type.toLowerCase()}`, name }, ...phrases] : phrases;
}

/** Without a schema's future grant that only repeats its database's, which comes earlier in reading order. */
function* withoutRepeatedFutures(accesses: Iterable<Access>): Generator<Access> {
  const databaseWide = new Set<string>();
  for (const access of accesses) {
    const { scope, type, ref } = access.target;
    const id = scope === 'future' && compositeKey(privilegeWords(access), type, outermost(ref).key);
    if (id && !ref.parent) databaseWide.add(id);
    if (!id || !ref.parent || !databaseWide.has(id)) yield access;
  }
}

/** Access, which is in reading order, in as few phrases as say it all. */
export function* accessPhrases(accesses: Iterable<Access>): Generator<Phrase> {
  let run: Access[] = [];
  for (const access of withoutRepeatedFutures(accesses)) {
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
