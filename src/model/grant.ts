import type { Position } from './diagnostic.js';
import { isRole, type Ref, typeAndName } from './ref.js';

export type Scope = 'object' | 'all' | 'future';

export interface Target {
  readonly scope: Scope;
  /** The singular type of what is granted on. For one object it may be narrower than the word in `ref.type`. */
  readonly type: string;
  /** The object, or for `all` and `future` the container. */
  readonly ref: Ref;
  /** Equal for all the spellings of one target. `onClause` gives its SQL. */
  readonly key: string;
}

/** One privilege, one target, one grantee. Holding a role is USAGE on it, as Snowflake itself reports it. */
export interface Grant {
  readonly key: string;
  readonly privilege: string;
  readonly target: Target;
  readonly grantee: Ref;
  readonly grantOption: boolean;
  /** Lets an admin role do its work, so it is given before that work and taken after it. */
  readonly enabling: boolean;
  /** A snapshot shows a grantor that is no admin role, so only MANAGE GRANTS is sure to take it back. */
  readonly byOthers?: boolean;
  readonly at: Position | undefined;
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
  return `${privilege}\0${target.key}\0${grantee.key}`;
}

export function makeGrant(privilege: string, target: Target, grantee: Ref, at?: Position, grantOption = false): Grant {
  return { key: grantKey(privilege, target, grantee), privilege, target, grantee, grantOption, enabling: false, at };
}

export function membership(role: Ref, grantee: Ref, at?: Position): Grant {
  return makeGrant('USAGE', on(role), grantee, at);
}

export function withChanges(grant: Grant, changes: Partial<Omit<Grant, 'key'>>): Grant {
  const changed = { ...grant, ...changes };
  return { ...changed, key: grantKey(changed.privilege, changed.target, changed.grantee) };
}

export function isMembership({ privilege, target }: Grant): boolean {
  return privilege === 'USAGE' && target.scope === 'object' && isRole(target.ref);
}

/** Sorts by object, with a type's ALL and FUTURE side by side, then by privilege. */
export function accessOrder({ target, privilege }: Pick<Grant, 'target' | 'privilege'>): string {
  return `${target.ref.name}\0${target.scope === 'object' ? '' : target.type}\0${target.key}\0${privilege}`;
}
