import { isSet } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import { ALL_PRIVILEGES, accessOrder, type Grant, IMPORTED_PRIVILEGES, OWNERSHIP } from '../model/grant.js';
import { describe, isRole, isWithin, outermost, type Ref } from '../model/ref.js';
import { bulkTarget, includesPrivilege, OBJECT_TYPES } from '../snowflake/privileges.js';
import { chainOf, type Holdings } from './holdings.js';

/** An empty list leaves that side open. */
export interface Question {
  /** Users and roles. With none, every user. */
  readonly holders: readonly Ref[];
  readonly on: readonly Ref[];
  readonly privileges: readonly string[];
}

export interface Answer {
  readonly holder: Ref;
  readonly grant: Grant;
  readonly via: readonly Ref[];
  /** Why it is of no use. */
  readonly useless?: string;
}

export function gives({ privilege, target }: Grant, wanted: string): boolean {
  if (privilege === wanted) return true;
  if (privilege === IMPORTED_PRIVILEGES) return wanted === 'SELECT' || wanted === 'USAGE';
  const exists = OBJECT_TYPES.get(target.type)?.privileges.has(wanted) ?? true;
  return (
    exists && (privilege === OWNERSHIP || privilege === ALL_PRIVILEGES) && includesPrivilege(ALL_PRIVILEGES, wanted)
  );
}

/** Whether the grant is on the object or on something in it. `hidden` are the targets of schemas' own future grants, and of claims of ownership. */
function touches({ privilege, target }: Grant, object: Ref, hidden: ReadonlySet<string>): boolean {
  if (isWithin(target.ref, object)) return true;
  if (!isWithin(object, target.ref)) return false;
  if (target.scope === 'object') return privilege === IMPORTED_PRIVILEGES;
  const schema = object.type === 'SCHEMA' ? object : object.parent;
  if (object !== schema && object.type !== target.type) return false;
  if (target.scope === 'all' && privilege !== OWNERSHIP) return true;
  if (target.scope === 'all' && object.type === target.type && hidden.has(object.key)) return false;
  return !(schema && target.ref.type === 'DATABASE' && hidden.has(bulkTarget(target.scope, target.type, schema).key));
}

/** By grantee, the grants that the question is about. */
export function grantsAskedFor(holdings: Holdings, { on, privileges }: Question): Map<string, Grant[]> {
  const hidden = new Set<string>();
  for (const { target, privilege } of on.length > 0 ? holdings.account.grants.values() : [])
    if (target.scope === 'future' || privilege === OWNERSHIP) hidden.add(target.key);
  const asked = new Map<string, Grant[]>();
  for (const [grantee, grants] of holdings.given) {
    const matching = grants.filter(
      (grant) =>
        (on.length === 0 || on.some((object) => touches(grant, object, hidden))) &&
        (privileges.length === 0 || privileges.some((wanted) => gives(grant, wanted))),
    );
    if (matching.length > 0) asked.set(grantee, matching);
  }
  return asked;
}

/** Tells which database or schema a holder lacks USAGE on, for a grant to be of use. */
class Entrances {
  /** By database or schema, the roles that may enter it. A database followed by `*` is all its schemas, by `?` some. */
  readonly #roles = new Map<string, Set<string>>();

  constructor(private readonly holdings: Holdings) {
    for (const role of holdings.principals.values()) if (role.parent) this.#add(role.parent.key, role);
    for (const grant of [...holdings.given.values()].flat()) {
      const { type, scope, ref } = grant.target;
      if ((type !== 'DATABASE' && type !== 'SCHEMA') || !gives(grant, 'USAGE')) continue;
      this.#add(scope === 'object' ? ref.key : `${ref.key}*`, grant.grantee);
      if (type === 'SCHEMA') this.#add(`${outermost(ref).key}?`, grant.grantee);
    }
  }

  #add(place: string, role: Ref): void {
    this.#roles.set(place, (this.#roles.get(place) ?? new Set<string>()).add(role.key));
  }

  /** For one holder. `asked` are the objects that the question names. */
  checker(holder: Ref, asked: readonly Ref[]): (grant: Grant) => string | undefined {
    const held = this.holdings.rolesOf(holder);
    const known = new Map<string, boolean>();
    const enters = (place: string): boolean => {
      const roles = this.#roles.get(place);
      if (roles && !known.has(place)) {
        const [few, many] = roles.size < held.size ? [roles, held] : [held, roles];
        known.set(
          place,
          [...few.keys()].some((key) => many.has(key)),
        );
      }
      return known.get(place) ?? false;
    };
    return ({ target, privilege }) => {
      const database = outermost(target.ref);
      if (database.type !== 'DATABASE' || isRole(target.ref) || privilege === IMPORTED_PRIVILEGES) return undefined;
      if (!enters(database.key)) return `no USAGE on ${describe(database)}`;
      if (target.type === 'DATABASE') return undefined;
      const place = target.ref.parent
        ? target.ref
        : asked.find((object) => object.parent && isWithin(object, database));
      const schema = place?.type === 'SCHEMA' ? place : place?.parent;
      if (!schema) return enters(`${database.key}?`) ? undefined : `no USAGE on any schema of ${describe(database)}`;
      return enters(schema.key) || enters(`${database.key}*`) ? undefined : `no USAGE on ${describe(schema)}`;
    };
  }
}

/** One answer per holder, privilege and target, with the shortest chain of roles that gives it. */
export function* answer(holdings: Holdings, question: Question): Generator<Answer> {
  const asked = grantsAskedFor(holdings, question);
  const relevant = holdings.holdersOf(asked.keys());
  const entrances = new Entrances(holdings);
  const holders =
    question.holders.length > 0
      ? sortBy(new Map(question.holders.map((ref) => [ref.key, ref])).values(), ({ key }) => key)
      : holdings.users;
  const order = new Map<Grant, number>();
  const same = (a: Grant | undefined, b: Grant): boolean =>
    a?.target.key === b.target.key && a.privilege === b.privilege;
  let previous: Grant | undefined;
  for (const grant of sortBy([...asked.values()].flat(), accessOrder)) {
    order.set(grant, same(previous, grant) && previous ? (order.get(previous) ?? 0) : order.size);
    previous = grant;
  }

  for (const holder of holders.filter(({ key }) => relevant.has(key))) {
    const found = new Map<number, { grant: Grant; via: readonly Ref[] }>();
    const take = (grantee: string, via: readonly Ref[]): void => {
      for (const grant of asked.get(grantee) ?? [])
        if (!found.has(order.get(grant) ?? 0)) found.set(order.get(grant) ?? 0, { grant, via });
    };
    if (holder.type === 'USER') take(holder.key, []);
    for (const [key, link] of holdings.rolesOf(holder, relevant)) if (asked.has(key)) take(key, chainOf(link));
    const lacking = entrances.checker(holder, question.on);
    const disabled = isSet(holdings.account.objects.get(holder.key), 'DISABLED') ? 'the user is disabled' : undefined;
    for (const [, { grant, via }] of [...found].sort(([a], [b]) => a - b))
      yield { holder, grant, via, useless: lacking(grant) ?? disabled };
  }
}
