import type { CompositeKey } from './collections.js';
import { compositeKey } from './collections.js';
import type { Position } from './diagnostic.js';
import type { Keys } from './ref.js';
import { enclosing, isRole, type Ref, typeAndName } from './ref.js';

/** An `inherited` grant is one record on a container. It reaches all that is or will be there, and meets no other grant. */
export type Scope = 'object' | 'all' | 'future' | 'inherited';

export interface Target {
  readonly scope: Scope;
  /** The singular type of what is granted on. For one object it may be narrower than the word in `ref.type`. */
  readonly type: string;
  /** The object, or for any other scope the container. */
  readonly ref: Ref;
  /** Equal for all the spellings of one target. `onClause` gives its SQL. */
  readonly key: string;
}

/** One privilege, one target, one grantee. Holding a role is USAGE on it, as Snowflake itself reports it. */
export class Grant {
  #key: string | undefined;

  constructor(
    readonly privilege: string,
    readonly target: Target,
    readonly grantee: Ref,
    readonly at: Position | undefined,
    readonly grantOption: boolean,
    /** Lets an admin role do its work, so it is given before that work and taken after it. */
    readonly enabling: boolean,
    /** A snapshot shows a grantor that is no admin role, so only MANAGE GRANTS is sure to take it back. */
    readonly byOthers: boolean,
  ) {}

  /** Made on first use, since most grants of a large account are never asked for theirs. */
  get key(): string {
    this.#key ??= grantKey(this.privilege, this.target, this.grantee);
    return this.#key;
  }
}

export const OWNERSHIP = 'OWNERSHIP';
export const ALL_PRIVILEGES = 'ALL PRIVILEGES';
export const IMPORTED_PRIVILEGES = 'IMPORTED PRIVILEGES';

export function on(ref: Ref): Target {
  return { scope: 'object', type: ref.type, ref, key: ref.key };
}

export function onClause({ scope, ref, key }: Target): string {
  return scope === 'object' ? typeAndName(ref) : key;
}

export function grantKey(privilege: string, target: Target, grantee: Ref): string {
  return [privilege, target.key, grantee.key].join('\0');
}

/** Equal for the grants that differ in their privilege alone. */
export function targetAndGrantee({
  target,
  grantee,
}: Pick<Grant, 'target' | 'grantee'>): CompositeKey<'target, grantee'> {
  return compositeKey(target.key, grantee.key);
}

/** Equal for the grants that differ in their grantee alone. */
export function accessKey({
  privilege,
  target,
}: Pick<Grant, 'privilege' | 'target'>): CompositeKey<'privilege, target'> {
  return compositeKey(privilege, target.key);
}

export function byKey(grants: Iterable<Grant>): Map<string, Grant> {
  const keyed = new Map<string, Grant>();
  for (const grant of grants) keyed.set(grant.key, grant);
  return keyed;
}

export function makeGrant(
  privilege: string,
  target: Target,
  grantee: Ref,
  at?: Position,
  grantOption = false,
  enabling = false,
): Grant {
  return new Grant(privilege, target, grantee, at, grantOption, enabling, false);
}

export function membership(role: Ref, grantee: Ref, at?: Position): Grant {
  return makeGrant('USAGE', on(role), grantee, at);
}

export function withChanges(grant: Grant, changes: Partial<Omit<Grant, 'key'>>): Grant {
  const { privilege = grant.privilege, target = grant.target, grantee = grant.grantee, at = grant.at } = changes;
  const { grantOption = grant.grantOption, enabling = grant.enabling, byOthers = grant.byOthers } = changes;
  return new Grant(privilege, target, grantee, at, grantOption, enabling, byOthers);
}

export function isMembership({ privilege, target }: Grant): boolean {
  return privilege === 'USAGE' && target.scope === 'object' && isRole(target.ref);
}

/** The object among `keys` that the grant cannot exist without: its target, its grantee, or what holds one of them. */
export function reliesOn({ target, grantee }: Grant, keys: Keys): Ref | undefined {
  return enclosing(target.ref, keys) ?? enclosing(grantee, keys);
}

/** Whether `other`, which gives the same privilege, is there and has the grant option if `grant` does. */
export function givesAsMuch(other: Grant | undefined, grant: Grant): boolean {
  return other !== undefined && (other.grantOption || !grant.grantOption);
}

export function isOnAll({ target }: Grant): boolean {
  return target.scope === 'all';
}

export function isOnFuture({ target }: Grant): boolean {
  return target.scope === 'future';
}

export function isInherited({ target }: Pick<Grant, 'target'>): boolean {
  return target.scope === 'inherited';
}

/** What holds the objects of a target: the schema of a table, or the container after IN. */
export function placeOfTarget({ scope, ref }: Target): Ref | undefined {
  return scope === 'object' ? ref.parent : ref;
}

/** How many parts the names of the target's objects have at least: 1 for a database, 3 for all tables in a schema. */
export function depthOf({ scope, ref }: Target): number {
  return ref.path.length + (scope === 'object' ? 0 : 1);
}

/** Sorts by object, with a type's ALL and FUTURE side by side, then by privilege. */
export function accessOrder({ target, privilege }: Pick<Grant, 'target' | 'privilege'>): string {
  return compositeKey(target.ref.name, target.scope === 'object' ? '' : target.type, target.key, privilege);
}
