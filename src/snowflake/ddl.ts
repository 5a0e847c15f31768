import { type AccountObject, isSet, type Kind, NOTHING, type TagValue } from '../model/account.js';
import { compareText, remember, sortBy } from '../model/collections.js';
import type { Hazard } from '../model/hazard.js';
import type { Ref } from '../model/ref.js';
import type { KindSpec, Statement } from './kind-spec.js';
import { KINDS, propertySpec } from './kinds.js';
import { literal } from './literals.js';

const documentedOrder = new Map<Kind, Map<string, number>>();

/** Known properties in their documented order, with unknown ones by name just before the comment or the last. */
function inOrder(kind: Kind, names: Iterable<string>): string[] {
  const order = remember(
    documentedOrder,
    kind,
    () => new Map(Object.keys(KINDS[kind].properties).map((n, i) => [n, i])),
  );
  const unknown = (order.get('COMMENT') ?? order.size - 1) - 0.5;
  return [...names].sort((a, b) => (order.get(a) ?? unknown) - (order.get(b) ?? unknown) || compareText(a, b));
}

/** The canonical value that applies, whether set or by default. */
export function effective(object: AccountObject, name: string): string | undefined {
  const set = object.properties.get(name);
  if (set) return set.canonical;
  const fallback = propertySpec(object.kind, name)?.default;
  return typeof fallback === 'function' ? fallback(object) : fallback;
}

function changedProperties(before: AccountObject, after: AccountObject): string[] {
  const names = new Set([...before.properties.keys(), ...after.properties.keys()]);
  const changed = [...names].filter((name) => effective(before, name) !== effective(after, name));
  if (changed.length === 0) return changed;
  // One property can move another's default, as a warehouse's type does its size.
  for (const name of Object.keys(KINDS[after.kind].properties)) {
    if (!names.has(name) && effective(before, name) !== effective(after, name)) changed.push(name);
  }
  return changed;
}

/** The properties that differ and can change only by dropping the object. */
export function fixedChanges(before: AccountObject, after: AccountObject): string[] {
  return changedProperties(before, after).filter((name) =>
    propertySpec(after.kind, name)?.recreates?.(before.properties.get(name), after.properties.get(name), after),
  );
}

function alterHead({ kind, ref }: AccountObject, form?: NonNullable<KindSpec['withoutIfExists']>[number]): string {
  const guard = form && KINDS[kind].withoutIfExists?.includes(form) ? '' : ' IF EXISTS';
  return `ALTER ${ref.type}${guard} ${ref.name}`;
}

function assignments(tags: Iterable<TagValue>): string {
  return sortBy(tags, ({ tag }) => tag.name)
    .map(({ tag, value }) => `${tag.name} = ${literal(value)}`)
    .join(', ');
}

export function tagStatements(object: AccountObject, before: AccountObject['tags']): Statement[] {
  const removed = [...before].filter(([key]) => !object.tags.has(key)).map(([, { tag }]) => tag.name);
  const set = [...object.tags].filter(([key, { value }]) => before.get(key)?.value !== value).map(([, tag]) => tag);
  const statements: Statement[] = [];
  if (removed.length > 0) {
    statements.push({ sql: `${alterHead(object, 'UNSET TAG')} UNSET TAG ${removed.sort().join(', ')}`, when: 'tags' });
  }
  if (set.length > 0)
    statements.push({ sql: `${alterHead(object, 'SET TAG')} SET TAG ${assignments(set)}`, when: 'tags' });
  return statements;
}

function propertyStatements(before: AccountObject, after: AccountObject, names: string[]): Statement[] {
  const alter = alterHead(after);
  const own: Statement[] = [];
  const unset: string[] = [];
  const set: string[] = [];
  const hazards: Hazard[] = [];
  const partners = names.flatMap((name) => propertySpec(after.kind, name)?.partner ?? []);
  for (const name of inOrder(after.kind, new Set([...names, ...partners]))) {
    const spec = propertySpec(after.kind, name);
    const value = after.properties.get(name);
    if (spec?.only === 'create' || spec?.recreates?.(before.properties.get(name), value, after)) continue;
    const special = spec?.change?.({ alter, before: before.properties.get(name), after: value });
    if (special) {
      own.push(...special);
      continue;
    }
    const sql = value?.sql ?? (spec?.reset === 'default' ? effective(after, name) : spec?.reset);
    if (sql === undefined) unset.push(name);
    else set.push(`${name} = ${sql}`);
    const hazard = spec?.hazard?.(effective(before, name), effective(after, name), before.properties.get(name), value);
    if (hazard) hazards.push(hazard);
  }
  // UNSET goes first: a user cannot become a service while it still has a password.
  return [
    ...own,
    ...(unset.length > 0 ? [{ sql: `${alter} UNSET ${unset.join(', ')}` }] : []),
    ...(set.length > 0 ? [{ sql: `${alter} SET ${set.join(' ')}`, hazards }] : []),
  ];
}

export function bare(object: AccountObject): AccountObject {
  return { ...object, properties: NOTHING, tags: NOTHING };
}

/** The properties that differ, but that the input asks to set at creation only. */
export function withheldChanges(before: AccountObject, after: AccountObject): string[] {
  if (!before.createOnly?.length && !after.createOnly?.length) return [];
  return changedProperties(before, after).filter((name) =>
    (after.properties.has(name) ? after : before).createOnly?.includes(name),
  );
}

function changesToMake(before: AccountObject, after: AccountObject): string[] {
  const changed = changedProperties(before, after);
  if (after.control === 'alter') {
    // Someone else's object may be in any state, so even a default is worth setting, and some things are not ours to undo.
    for (const name of after.properties.keys())
      if (!before.properties.has(name) && !changed.includes(name)) changed.push(name);
  }
  const withheld = withheldChanges(before, after);
  const left = (name: string): boolean =>
    !after.properties.has(name) &&
    (before.properties.get(name)?.sql === 'NULL'
      ? propertySpec(after.kind, name)?.secret === true
      : after.control === 'alter' && name === 'DISABLED');
  return changed.filter((name) => !withheld.includes(name) && !left(name) && !after.createOnly?.includes(name));
}

export function alterStatements(before: AccountObject, after: AccountObject): Statement[] {
  const changed = changesToMake(before, after);
  const properties = changed.length > 0 ? propertyStatements(before, after, changed) : [];
  return before.tags.size + after.tags.size > 0 ? [...properties, ...tagStatements(after, before.tags)] : properties;
}

/** For an object whose present state is unknown: sets all that the rules name, defaults included. */
export function assertStatements(object: AccountObject): Statement[] {
  const blank = bare(object);
  const names = [...object.properties.keys()].filter(
    (name) =>
      !object.createOnly?.includes(name) &&
      (!propertySpec(object.kind, name)?.clause || effective(blank, name) !== effective(object, name)),
  );
  return [...propertyStatements(blank, object, names), ...tagStatements(object, NOTHING)];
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
  if (withTags && tags.size > 0) clauses.push(`WITH TAG (${assignments(tags.values())})`);
  const head = [
    isSet(object, 'TRANSIENT') && 'TRANSIENT',
    ref.type,
    guard,
    ref.name,
    clauses.length > 0 && KINDS[kind].beforeProperties,
  ];
  return [...head, ...clauses, ...afterTags].filter(Boolean).join(' ');
}

/** CREATE, then an ALTER for whatever CREATE cannot carry. `tagsExist` is false while a tag is yet to be made. */
export function createStatements(object: AccountObject, tagsExist: boolean): Statement[] {
  const inline = tagsExist && KINDS[object.kind].tags === 'create';
  const statements: Statement[] = [{ sql: `CREATE ${definition(object, 'IF NOT EXISTS', inline)}` }];
  const later = [...object.properties.keys()].filter(
    (name) =>
      propertySpec(object.kind, name)?.only === 'alter' &&
      effective(object, name) !== propertySpec(object.kind, name)?.default,
  );
  if (later.length > 0) statements.push(...propertyStatements(bare(object), object, later));
  if (!inline) statements.push(...tagStatements(object, NOTHING));
  return statements;
}

/** As much of `wanted` as Snowflake takes while `obstacle`, the object or its container, stays transient. */
export function whileHeld(
  obstacle: AccountObject,
  present: AccountObject | undefined,
  wanted: AccountObject,
): AccountObject {
  const name = 'DATA_RETENTION_TIME_IN_DAYS';
  if (!isSet(obstacle, 'TRANSIENT') || !(Number(effective(wanted, name)) > 1)) return wanted;
  const properties = new Map(wanted.properties);
  const retention = present?.properties.get(name);
  if (retention) properties.set(name, retention);
  else properties.delete(name);
  return { ...wanted, properties };
}

/** What no other object can have while this one exists: an account imports a share only once. */
export function uniqueValue(object: AccountObject): string | undefined {
  const name = KINDS[object.kind].unique;
  return name && object.control === 'full' ? effective(object, name) : undefined;
}

export function signInSql(user: AccountObject, allowed: boolean): string {
  return `${alterHead(user)} SET DISABLED = ${allowed ? 'FALSE' : 'TRUE'}`;
}

export function dropSql(ref: Ref): string {
  return `DROP ${ref.type} IF EXISTS ${ref.name}`;
}

export function renameSql(object: AccountObject, to: Ref): string {
  return `${alterHead(object, 'RENAME')} RENAME TO ${to.name}`;
}

/** The account privileges that the kind's admin role needs for this object. */
export function privilegesNeeded(object: AccountObject): string[] {
  if (object.control === 'none') return [];
  const needs = object.control === 'full' ? [...KINDS[object.kind].needs] : [];
  if (object.tags.size > 0) needs.push('APPLY TAG');
  for (const name of object.properties.keys()) {
    const privilege = propertySpec(object.kind, name)?.needs;
    if (privilege) needs.push(privilege);
  }
  return needs;
}
