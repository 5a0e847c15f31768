// Questions that the registry answers.

import type { AccountObject, Kind } from '../model/account.js';
import { concatenated, groupBy, sortBy } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import type { Property } from './common/property-spec.js';
import type { KindSpec } from './common/spec.js';
import { KINDS } from './registry.js';

export const KIND_ORDER = Object.keys(KINDS) as Kind[];

/** Those that a rules file can declare. */
const RULES_KINDS = KIND_ORDER.filter((kind) => !KINDS[kind].isDefined);

const KINDS_BY_TYPE = groupBy(RULES_KINDS, (kind): string => KINDS[kind].type);

/** The usual kind of an SQL type: a DATABASE is a database, unless something says that it is an import. */
export function kindOfType(type: string): Kind | undefined {
  return KINDS_BY_TYPE.get(type)?.[0];
}

function typesWhere(trait: 'signsIn' | 'servesOtherAccounts' | 'canGive'): string[] {
  return RULES_KINDS.filter((kind) => KINDS[kind][trait]).map((kind) => KINDS[kind].type);
}

const [SIGNING_IN, SERVING_OTHERS] = [typesWhere('signsIn'), typesWhere('servesOtherAccounts')];
const GIVING_UNEVENLY = typesWhere('canGive');

/** The kinds that a database or a schema holds, or without a type those at the top of the account. */
export function kindsWithin(container?: KindSpec['within']): Kind[] {
  return RULES_KINDS.filter((kind) => KINDS[kind].within === container && !KINDS[kind].isSingle);
}

/** Property names are upper case, so none can be mistaken for a member of Object.prototype. */
export function propertySpec(kind: Kind, name: string): Property | undefined {
  return KINDS[kind].properties[name];
}

/** By kind and then by name, which puts a container before its contents. */
export function inKindOrder<T>(items: Iterable<T>, objectOf: (item: T) => AccountObject): T[] {
  const byKind = groupBy(items, (item) => objectOf(item).kind);
  return concatenated(KIND_ORDER.map((kind) => sortBy(byKind.get(kind) ?? [], (item) => objectOf(item).ref.name)));
}

export function objectsInKindOrder(objects: Iterable<AccountObject>): AccountObject[] {
  return inKindOrder(objects, (object) => object);
}

/** Whether the grantee is a user, as against something that users hold. */
export function signsIn(grantee: Ref): boolean {
  return SIGNING_IN.includes(grantee.type);
}

/** Whether the grantee is a share. */
export function servesOtherAccounts(grantee: Ref): boolean {
  return SERVING_OTHERS.includes(grantee.type);
}

/** Whether some objects of the type cannot be granted a privilege that others can. */
export function givesUnevenly(type: string): boolean {
  return GIVING_UNEVENLY.includes(type);
}

/** Whether this very object can be granted a privilege that its type has. An external stage has no READ. */
export function canGive(object: AccountObject, privilege: string): boolean {
  return KINDS[object.kind].canGive?.(object, privilege) !== false;
}

/** The property that a statement's words set: SESSION POLICY is SESSION_POLICY, and a tag's MASKING POLICY is its list. */
export function propertySetBy(kind: Kind, setting: string): string {
  const name = setting.replaceAll(' ', '_');
  return KINDS[kind].synonyms?.[name] ?? name;
}
