// SELECT on a table is of no use without USAGE on its database and on its schema.
import { remember } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { IMPORTED_PRIVILEGES } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import {
  describe,
  isApplicationRole,
  isContainer,
  isDatabase,
  isRole,
  isSchema,
  isWithin,
  outermost,
} from '../model/ref.js';
import type { Holdings } from './holdings.js';
import { gives } from './question.js';

/** By the key of a database or a schema, the keys of the roles that may enter. */
type Entrants = Map<string, Set<string>>;

function admit(entrants: Entrants, place: Ref, role: Ref): void {
  remember(entrants, place.key, () => new Set<string>()).add(role.key);
}

/** Tells which database or schema a holder lacks USAGE on, for a grant to be of use. */
export class Entrances {
  readonly #toContainer: Entrants = new Map();
  /** These two are by database. */
  readonly #toEverySchema: Entrants = new Map();
  readonly #toSomeSchema: Entrants = new Map();

  constructor(private readonly holdings: Holdings) {
    // A database role has USAGE on its own database.
    for (const role of holdings.principals.values())
      if (role.parent && !isApplicationRole(role)) admit(this.#toContainer, role.parent, role);
    for (const grant of [...holdings.given.values()].flat()) {
      const { target, grantee } = grant;
      if (!isContainer(target) || !gives(grant, 'USAGE')) continue;
      admit(target.scope === 'object' ? this.#toContainer : this.#toEverySchema, target.ref, grantee);
      if (isSchema(target)) admit(this.#toSomeSchema, outermost(target.ref), grantee);
    }
  }

  /** Tells whether the holder has one of the roles that may enter a place. */
  #entryOf(holder: Ref): (entrants: Entrants, place: Ref) => boolean {
    const held = this.holdings.rolesOf(holder);
    // A share, or a user, is given privileges itself.
    if (!held.has(holder.key)) held.set(holder.key, { role: holder, through: undefined });
    const known = new Map<Set<string>, boolean>();
    return (entrants, place) => {
      const roles = entrants.get(place.key);
      if (!roles) return false;
      const [few, many] = roles.size < held.size ? [roles, held] : [held, roles];
      return remember(known, roles, () => [...few.keys()].some((key) => many.has(key)));
    };
  }

  /** For one holder. `asked` are the objects that the question names, which say where a database-wide grant must work. */
  checker(holder: Ref): (grant: Grant, asked: readonly Ref[]) => string | undefined {
    const enters = this.#entryOf(holder);
    return ({ key, target, privilege }, asked) => {
      // An inherited grant opens the container that it is on, and no other.
      const isOpened = (container: Ref): boolean =>
        container.key === target.ref.key && this.holdings.inherited.has(key);
      const database = outermost(target.ref);
      if (!isDatabase(database) || isRole(target.ref) || privilege === IMPORTED_PRIVILEGES) return undefined;
      if (!isOpened(database) && !enters(this.#toContainer, database)) return `no USAGE on ${describe(database)}`;
      if (isDatabase(target)) return undefined;
      const place = target.ref.parent ? target.ref : asked.find((object) => isWithin(object.parent, database));
      const schema = place && isSchema(place) ? place : place?.parent;
      if (!schema)
        return enters(this.#toSomeSchema, database) ? undefined : `no USAGE on any schema of ${describe(database)}`;
      const mayEnter = isOpened(schema) || enters(this.#toContainer, schema) || enters(this.#toEverySchema, database);
      return mayEnter ? undefined : `no USAGE on ${describe(schema)}`;
    };
  }
}
