import { append } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { ALL_PRIVILEGES, IMPORTED_PRIVILEGES, OWNERSHIP } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { containersOf, isDatabase, isSchema, isWithin } from '../model/ref.js';
import { MANAGE_GRANTS, managesGrants } from '../snowflake/powers.js';
import { bulkTarget, includesPrivilege, OBJECT_TYPES } from '../snowflake/privileges.js';
import type { Access } from './catalogue.js';
import type { Holdings } from './holdings.js';
import { windowsOn } from './lineage.js';
import type { Means } from './means.js';
import { meansIn, meansLeadingTo, opens } from './means.js';

/** An empty list leaves that side open. */
export interface Question {
  /** Users and roles. With none, every holder. */
  readonly holders: readonly Ref[];
  readonly on: readonly Ref[];
  readonly privileges: readonly string[];
}

/** Whether the grant gives the privilege: by name, by ALL PRIVILEGES, by ownership or by an import. */
export function gives({ privilege, target }: Access, wanted: string): boolean {
  if (privilege === wanted) return true;
  if (wanted === MANAGE_GRANTS) return managesGrants({ privilege, target });
  if (privilege === IMPORTED_PRIVILEGES) return wanted === 'SELECT' || wanted === 'USAGE';
  const givesAll = privilege === OWNERSHIP || privilege === ALL_PRIVILEGES;
  const typeHasIt = OBJECT_TYPES.get(target.type)?.privileges.has(wanted) ?? true;
  return givesAll && typeHasIt && includesPrivilege(ALL_PRIVILEGES, wanted);
}

/**
 * Whether a grant ON ALL or ON FUTURE in a container reaches `object` there, or something in it. One on future tables in
 * database D does not reach schema D.S if that has future grants on tables of its own.
 */
export function reachesInto(
  { key = '', privilege, target }: Access,
  object: Ref,
  { overriding, inherited }: Holdings,
): boolean {
  const { scope, type } = target;
  if (scope === 'object') return privilege === IMPORTED_PRIVILEGES;
  if (!isSchema(object) && object.type !== type) return false;
  if ((scope === 'all' && privilege !== OWNERSHIP) || inherited.has(key)) return true;
  const hasOwnerOfItsOwn = scope === 'all' && object.type === type && overriding.has(object.key);
  const schema = isSchema(object) ? object : object.parent;
  const schemaOverrides =
    schema !== undefined && isDatabase(target.ref) && overriding.has(bulkTarget(scope, type, schema).key);
  return !hasOwnerOfItsOwn && !schemaOverrides;
}

/** Tells whether a grant is one that the question is about. */
export function askedAbout(holdings: Holdings, { on, privileges }: Question): (grant: Access) => boolean {
  function touches(grant: Access, object: Ref): boolean {
    if (isWithin(grant.target.ref, object)) return true;
    return isWithin(object, grant.target.ref) && reachesInto(grant, object, holdings);
  }
  return (grant) => {
    if (on.length > 0 && !on.some((object) => touches(grant, object))) return false;
    return privileges.length === 0 || privileges.some((wanted) => gives(grant, wanted));
  };
}

/** Where the question is about reading: the views, dynamic tables and functions that show what it names. */
export function windowsAskedFor({ account }: Holdings, { on, privileges }: Question): Ref[] {
  const isAboutReading = privileges.length === 0 || privileges.includes('SELECT');
  return on.length > 0 && isAboutReading ? windowsOn(account, on) : [];
}

/** Tells whether a grant lets its holder see what one of `windows` shows. */
export function looksThrough(holdings: Holdings, windows: readonly Ref[]): (grant: Access) => boolean {
  const isInWindow = askedAbout(holdings, { holders: [], on: windows, privileges: [] });
  // A function or a search service is used, and not selected from.
  const toRead = (type: string): string => (OBJECT_TYPES.get(type)?.privileges.has('SELECT') ? 'SELECT' : 'USAGE');
  const opensIt = (grant: Access): boolean => grant.privilege === 'SELECT' || gives(grant, toRead(grant.target.type));
  return (grant) => windows.length > 0 && opensIt(grant) && isInWindow(grant);
}

/** The grants that give what the question is about by way of another object, each with those objects. */
export function grantsThrough(holdings: Holdings, question: Question): Map<Grant, Ref[]> {
  const through = new Map<Grant, Ref[]>();
  for (const window of windowsAskedFor(holdings, question)) {
    const around = [window, ...containersOf(window)].flatMap((place) => holdings.byObject.naming(place));
    for (const grant of around.filter(looksThrough(holdings, [window]))) append(through, grant, window);
  }
  return through;
}

/** By grantee, the grants that the question is about. */
export function grantsAskedFor(holdings: Holdings, question: Question): Map<string, Grant[]> {
  const isAskedFor = askedAbout(holdings, question);
  const through = grantsThrough(holdings, question);
  const asked = new Map<string, Grant[]>();
  for (const [grantee, grants] of holdings.given) {
    const matching = grants.filter((grant) => through.has(grant) || isAskedFor(grant));
    if (matching.length > 0) asked.set(grantee, matching);
  }
  return asked;
}

export function isNarrowed({ on, privileges }: Question): boolean {
  return on.length + privileges.length > 0;
}

/** The means by which someone could get what the question is about. `asked` is what `grantsAskedFor` gave. */
export function meansAskedFor(holdings: Holdings, question: Question, asked: ReadonlyMap<string, unknown>): Means[] {
  const all = meansIn(holdings);
  if (!isNarrowed(question)) return all;
  const on = [...question.on, ...windowsAskedFor(holdings, question)];
  const isWanted = (place: Ref): boolean => on.length === 0 || on.some((object) => opens(place, object));
  return [...meansLeadingTo(holdings, all, asked.keys(), isWanted)];
}
