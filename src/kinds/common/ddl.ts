import { type AccountObject, isSet, NOTHING } from '../../model/account.js';
import { NONE } from '../../model/collections.js';
import type { Ref } from '../../model/ref.js';
import { familyOf, isRoutine } from '../../snowflake/identity.js';
import { propertySpec } from '../index.js';
import { KINDS } from '../registry.js';
import { alterHead, inOrder, propertyStatements, tagAssignments, tagStatements } from './alter.js';
import { propertyMentions, tagMentions } from './mentions.js';
import { changesToMake, effective } from './property-changes.js';
import type { Statement } from './property-spec.js';
import { booleanValue } from './values.js';

function typeWordsOf({ kind, ref }: AccountObject): string {
  return KINDS[kind].typeWords ?? ref.type;
}

/** An object's type, name and clauses, as they follow CREATE or DEFINE. */
export function definition(object: AccountObject, guard = '', withTags = false): string {
  const { kind, ref, properties, tags } = object;
  const clauses: string[] = [];
  const afterTags: string[] = [];
  for (const name of inOrder(kind, properties.keys())) {
    const spec = propertySpec(kind, name);
    const value = properties.get(name);
    if (value && spec?.only !== 'alter')
      (spec?.afterTags ? afterTags : clauses).push(spec?.clause?.(value) ?? `${name} = ${value.sql}`);
  }
  if (withTags && tags.size > 0) clauses.push(`WITH TAG (${tagAssignments(tags.values())})`);
  const head = [
    isSet(object, 'TRANSIENT') && 'TRANSIENT',
    typeWordsOf(object),
    guard,
    ref.name,
    clauses.length > 0 && KINDS[kind].beforeProperties,
  ];
  return [...head, ...clauses, ...afterTags].filter(Boolean).join(' ');
}

function without(object: AccountObject, names: readonly string[]): AccountObject {
  if (names.length === 0) return object;
  return { ...object, properties: new Map([...object.properties].filter(([name]) => !names.includes(name))) };
}

/**
 * CREATE, then an ALTER for whatever CREATE cannot carry. `tagsExist` is false while a tag is yet to be made, and
 * `deferred` are further properties to leave to ALTER.
 */
export function createStatements(
  object: AccountObject,
  tagsExist: boolean,
  deferred: readonly string[] = [],
): [create: Statement, ...alters: Statement[]] {
  const isBare = object.properties.size + object.tags.size === 0 && !object.definition;
  if (isBare)
    return [{ sql: ['CREATE', typeWordsOf(object), 'IF NOT EXISTS', object.ref.name].join(' '), mentions: NONE }];
  const inline = tagsExist && KINDS[object.kind].tags === 'create';
  const later = [...object.properties.keys()].filter(
    (name) => propertySpec(object.kind, name)?.only === 'alter' || deferred.includes(name),
  );
  const created = without(object, later);
  const mentions = [...propertyMentions(created), ...tagMentions(inline ? object.tags.values() : [])];
  const statements: [Statement, ...Statement[]] = [
    { sql: `CREATE ${definition(created, 'IF NOT EXISTS', inline)}`, mentions },
  ];
  const toSet = later.filter((name) => effective(object, name) !== effective(created, name));
  if (toSet.length > 0) statements.push(...propertyStatements(created, object, toSet));
  if (!inline) statements.push(...tagStatements(object, NOTHING));
  return statements;
}

/** The object with these properties as `source` has them, or lacks them. */
export function withValuesOf(
  source: AccountObject | undefined,
  names: readonly string[],
  object: AccountObject,
): AccountObject {
  const properties = new Map(object.properties);
  for (const name of names) {
    const value = source?.properties.get(name);
    if (value) properties.set(name, value);
    else properties.delete(name);
  }
  return { ...object, properties };
}

/** As much of `wanted` as Snowflake takes while `obstacle`, the object or its container, stays as it was. */
export function whileHeld(
  obstacle: { before: AccountObject; after: AccountObject },
  present: AccountObject | undefined,
  wanted: AccountObject,
): AccountObject {
  return withValuesOf(present, KINDS[wanted.kind].frozenBy?.(obstacle, wanted) ?? [], wanted);
}

/** What no other object can have while this one exists: the share of an import, a login name, or a definition's slot. */
export function uniqueValue(object: AccountObject): string | undefined {
  if (object.definition?.slot) return `${object.definition.slot} in ${object.ref.parent?.name}`;
  const name = KINDS[object.kind].unique;
  return name && object.control === 'full' ? object.properties.get(name)?.canonical : undefined;
}

export function isDisabled(user: AccountObject | undefined): boolean {
  return isSet(user, 'DISABLED');
}

/** Whether the rules keep it disabled. They set nothing on someone else's user, and a create-only value may have changed. */
export function isShutOut(user: AccountObject | undefined): boolean {
  return isDisabled(user) && user?.control !== 'none' && !user?.createOnly?.includes('DISABLED');
}

export function withSignIn(user: AccountObject, allowed: boolean): AccountObject {
  const control = user.control === 'none' ? 'alter' : user.control;
  return {
    ...user,
    control,
    createOnly: undefined,
    properties: new Map(user.properties).set('DISABLED', booleanValue(!allowed)),
  };
}

/** Whether a script from one version of a user to the other enables or disables it. */
export function changesSignIn(before: AccountObject, after: AccountObject): boolean {
  return changesToMake(before, after).includes('DISABLED');
}

export function signInSql(user: AccountObject, allowed: boolean): string {
  return `${alterHead(user)} SET DISABLED = ${allowed ? 'FALSE' : 'TRUE'}`;
}

export function dropSql(ref: Ref): string {
  // A data metric function is dropped as a function.
  return `DROP ${isRoutine(ref.type) ? familyOf(ref.type) : ref.type} IF EXISTS ${ref.name}`;
}

export function renameSql(object: AccountObject, to: Ref): string {
  return `${alterHead(object, 'RENAME')} RENAME TO ${to.name}`;
}

/** The account privileges that the kind's admin role needs for this object. */
export function privilegesNeeded(object: AccountObject): string[] {
  if (object.control === 'none') return [];
  const needs = object.control === 'full' ? [...KINDS[object.kind].accountPrivileges] : [];
  if (object.tags.size > 0) needs.push('APPLY TAG');
  needs.push(...(object.definition?.accountPrivileges ?? []));
  for (const name of object.properties.keys()) {
    const privilege = propertySpec(object.kind, name)?.accountPrivilege;
    if (privilege) needs.push(privilege);
  }
  return needs;
}
