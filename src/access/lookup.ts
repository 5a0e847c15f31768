import { servesOtherAccounts, signsIn } from '../kinds/index.js';
import type { Account, AccountObject } from '../model/account.js';
import type { HolderSort } from '../model/assertion.js';
import { compositeKey } from '../model/collections.js';
import { Refusal } from '../model/diagnostic.js';
import { ALL_PRIVILEGES, IMPORTED_PRIVILEGES } from '../model/grant.js';
import { suggest } from '../model/nearest.js';
import { isDatabase, isRole, isSchema, lastPart, type Ref } from '../model/ref.js';
import { grantsOfEntries } from '../snowflake/effects.js';
import { objectPath, principalName } from '../snowflake/kept-case.js';
import { ACCOUNT, childRef, fold, foldPath, inQuotes, roleRef } from '../snowflake/names.js';
import { OBJECT_TYPES, typeNamed, words } from '../snowflake/privileges.js';
import { SYSTEM_ROLES } from '../snowflake/roles.js';

/** Finds what a name on the command line means: by its key in the rules, or by its deployed name. */
export class Lookup {
  readonly #known = new Map<string, { ref: Ref; paths: (readonly string[])[] }>();

  /** The databases that have database-wide grants, or are imported. */
  readonly #open = new Set<string>();

  readonly #privileges = new Set([ALL_PRIVILEGES]);

  readonly #namesKeepCase: boolean;

  constructor(accounts: readonly Account[]) {
    this.#namesKeepCase = accounts.some(({ capabilities }) => capabilities.namesKeepCase);
    for (const key of SYSTEM_ROLES) this.#add(roleRef(key.slice('ROLE '.length)));
    for (const account of accounts) {
      for (const object of account.objects.values()) this.#add(object.ref, keysOf(account, object));
      for (const ref of Object.values(account.admins ?? {})) this.#add(ref);
      for (const { grantee, target, privilege } of [...account.grants.values(), ...grantsOfEntries(account)]) {
        const reachesEverySchema = target.scope !== 'object' || privilege === IMPORTED_PRIVILEGES;
        if (isDatabase(target.ref) && reachesEverySchema) this.#open.add(target.ref.key);
        this.#privileges.add(privilege);
        this.#add(grantee);
        this.#add(target.ref);
      }
    }
  }

  #add(ref: Ref, keys?: readonly string[]): void {
    if (!this.#known.has(ref.key)) {
      this.#known.set(ref.key, { ref, paths: [ref.path] });
      if (ref.parent) this.#add(ref.parent);
    }
    if (keys) this.#known.get(ref.key)?.paths.push(keys);
  }

  #matching(written: string, fits: (ref: Ref) => boolean): Ref[] {
    // A user's name may hold dots.
    const inOwnCase = this.#namesKeepCase ? this.#withPath([[principalName(written)], objectPath(written)], fits) : [];
    return inOwnCase.length > 0 ? inOwnCase : this.#withPath([[fold(written)], foldPath(written)], fits);
  }

  #withPath(candidates: readonly string[][], fits: (ref: Ref) => boolean): Ref[] {
    const wanted = candidates.map((path) => compositeKey(...path));
    return [...this.#known.values()]
      .filter(({ ref, paths }) => fits(ref) && paths.some((path) => wanted.includes(compositeKey(...path))))
      .map(({ ref }) => ref);
  }

  #refuse(what: string, written: string, fits: (ref: Ref) => boolean): never {
    const names = [...this.#known.values()]
      .filter(({ ref }) => fits(ref))
      .flatMap(({ paths }) => paths.map((path) => path.join('.')));
    throw new Refusal(
      'unknown-name',
      undefined,
      `the rules have no ${what} ${written}`,
      suggest(written, names, 'Give its key in the rules or its deployed name, and check --env.'),
    );
  }

  principals(what: HolderSort, names: readonly string[]): Ref[] {
    const fits = { user: signsIn, share: servesOtherAccounts, role: isRole }[what];
    return names.flatMap((written) => {
      const found = this.#matching(written, fits);
      return found.length > 0 ? found : this.#refuse(what, written, fits);
    });
  }

  /** Every privilege that Snowflake documents or the rules name. */
  get privileges(): Set<string> {
    return new Set([...this.#privileges, ...[...OBJECT_TYPES.values()].flatMap(({ privileges }) => [...privileges])]);
  }

  privilege(text: string): string | undefined {
    const known = this.privileges;
    return [text.trim().toUpperCase(), words(text), `${words(text)} PRIVILEGES`].find((spelling) =>
      known.has(spelling),
    );
  }

  /** Only a database-wide grant, or an import, can reach a schema that the rules never name. */
  #schemas(database: string, schema: string): Ref[] {
    const named = this.#matching([database, schema].map(inQuotes).join('.'), isSchema);
    if (named.length > 0) return named;
    const open = this.#matching(inQuotes(database), (ref) => this.#open.has(ref.key));
    return open.map((parent) => childRef('SCHEMA', parent, schema));
  }

  /** The object in a schema that was found by its key: one that a grant names, or else a table. */
  #inSchema(schema: Ref, name: string, type: string | undefined): Ref {
    const isIt = (ref: Ref): boolean =>
      ref.parent?.key === schema.key && lastPart(ref) === name && (type ?? ref.type) === ref.type;
    return [...this.#known.values()].find(({ ref }) => isIt(ref))?.ref ?? childRef(type ?? 'TABLE', schema, name);
  }

  /** A type may come first, as in `view SALES.ORDERS.DAILY`. */
  objects(text: string): Ref[] {
    if (/^account$/i.test(text.trim())) return [ACCOUNT];
    const { type, written } = splitOffType(text);
    const fits = (ref: Ref): boolean => (type ? ref.type === type : !isRole(ref) && !signsIn(ref));
    const found = this.#matching(written, fits);
    if (found.length > 0) return found;
    for (const path of this.#namesKeepCase ? [objectPath(written), foldPath(written)] : [foldPath(written)]) {
      const [database = '', schema, name, extra] = path;
      const schemas = schema !== undefined && extra === undefined ? this.#schemas(database, schema) : [];
      if (schemas.length > 0)
        return name === undefined ? schemas : schemas.map((parent) => this.#inSchema(parent, name, type));
    }
    return this.#refuse('object', written, fits);
  }
}

function splitOffType(text: string): { type: string | undefined; written: string } {
  // A name has spaces only inside double quotes.
  const [, first = '', rest = ''] = /^([a-z_ ]+?)\s+((?:[^\s"]|"[^"]*")+)$/i.exec(text.trim()) ?? [];
  const type = typeNamed(first);
  return OBJECT_TYPES.has(type) ? { type, written: rest } : { type: undefined, written: text };
}

/** An object's name in the rules: `SALES.ORDERS`, or for an access role `SALES.ORDERS.R`. */
function keysOf(account: Account, { origin }: AccountObject): string[] | undefined {
  const owner = account.objects.get(origin?.under ?? '');
  return origin && [...((owner && keysOf(account, owner)) ?? []), origin.key];
}
