import type { Account, AccountObject } from '../model/account.js';
import { Refusal } from '../model/diagnostic.js';
import { IMPORTED_PRIVILEGES } from '../model/grant.js';
import { suggest } from '../model/nearest.js';
import { isRole, type Ref } from '../model/ref.js';
import { ACCOUNT, childRef, fold, foldPath, inQuotes } from '../snowflake/names.js';
import { OBJECT_TYPES, typeNamed } from '../snowflake/privileges.js';

/** Finds what a name on the command line means: by its key in the rules, or by its deployed name. */
export class Lookup {
  readonly #known = new Map<string, { ref: Ref; paths: (readonly string[])[] }>();

  /** The databases that have database-wide grants, or are imported. */
  readonly #open = new Set<string>();

  constructor(accounts: readonly Account[]) {
    for (const account of accounts) {
      for (const object of account.objects.values()) this.#add(object.ref, keysOf(account, object));
      for (const ref of Object.values(account.admins ?? {})) this.#add(ref);
      for (const { grantee, target, privilege } of account.grants.values()) {
        if (target.ref.type === 'DATABASE' && (target.scope !== 'object' || privilege === IMPORTED_PRIVILEGES))
          this.#open.add(target.ref.key);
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
    const wanted = [[fold(written)], foldPath(written)].map((path) => path.join('\0'));
    return [...this.#known.values()]
      .filter(({ ref, paths }) => fits(ref) && paths.some((path) => wanted.includes(path.join('\0'))))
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

  principals(what: 'user' | 'role', names: readonly string[]): Ref[] {
    const fits = (ref: Ref): boolean => (what === 'user' ? ref.type === 'USER' : isRole(ref));
    return names.flatMap((written) => {
      const found = this.#matching(written, fits);
      return found.length > 0 ? found : this.#refuse(what, written, fits);
    });
  }

  /** A type may come first. A name in a known schema that nothing mentions is a table. */
  objects(text: string): Ref[] {
    const [, first = '', rest = ''] = /^([a-z_ ]+?)\s+(\S+|".*)$/i.exec(text.trim()) ?? [];
    const type = OBJECT_TYPES.has(typeNamed(first)) ? typeNamed(first) : undefined;
    const written = type ? rest : text;
    const fits = (ref: Ref): boolean => (type ? ref.type === type : !isRole(ref) && ref.type !== 'USER');
    if (/^account$/i.test(text.trim())) return [ACCOUNT];
    const found = this.#matching(written, fits);
    if (found.length > 0) return found;
    const [database = '', schema, name, extra] = foldPath(written);
    const exactly = (...path: string[]): string => path.map(inQuotes).join('.');
    let schemas =
      schema === undefined || extra !== undefined
        ? []
        : this.#matching(exactly(database, schema), (ref) => ref.type === 'SCHEMA');
    if (schema !== undefined && schemas.length === 0) {
      // Only a database-wide grant, or an import, can reach a schema that the rules never name.
      schemas = this.#matching(exactly(database), (ref) => this.#open.has(ref.key)).map((parent) =>
        childRef('SCHEMA', parent, schema),
      );
    }
    if (schemas.length === 0) this.#refuse('object', written, fits);
    return schemas.map((parent) => {
      if (name === undefined) return parent;
      const named = [...this.#known.values()].find(
        ({ ref }) => fits(ref) && ref.parent?.key === parent.key && ref.path[2] === name,
      );
      return named?.ref ?? childRef(type ?? 'TABLE', parent, name);
    });
  }
}

/** An object's name in the rules: `SALES.ORDERS`, or for an access role `SALES.ORDERS.R`. */
function keysOf(account: Account, { origin }: AccountObject): string[] | undefined {
  const owner = account.objects.get(origin?.under ?? '');
  return origin && [...((owner && keysOf(account, owner)) ?? []), origin.key];
}
