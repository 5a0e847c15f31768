import { sortBy } from './collections.js';

/** A name in Snowflake, with its case settled. */
export interface Ref {
  /** The SQL object type: `SCHEMA`, `DATABASE ROLE`. */
  readonly type: string;
  readonly path: readonly string[];
  /** Qualified and quoted. */
  readonly name: string;
  /** Equal for all the spellings of one object: a view's says TABLE. So it is no SQL; `typeAndName` is. */
  readonly key: string;
  /** The schema or database that holds it. */
  readonly parent: Ref | undefined;
  /** A routine's argument types, in parentheses. */
  readonly signature?: string;
}

/** A set of objects, or a map from them, by `key`. */
export interface Keys {
  has(key: string): boolean;
}

/** The nearest of `ref` and its containers whose key is in `keys`. */
export function enclosing(ref: Ref | undefined, keys: Keys): Ref | undefined {
  let current = ref;
  while (current && !keys.has(current.key)) current = current.parent;
  return current;
}

export function isInSchema({ parent }: Ref): boolean {
  return parent !== undefined && isSchema(parent);
}

export function isWithin(ref: Ref | undefined, container: Ref): boolean {
  return ref !== undefined && (ref.key === container.key || isWithin(ref.parent, container));
}

export function outermost(ref: Ref): Ref {
  return ref.parent ? outermost(ref.parent) : ref;
}

export function lastPart(ref: Ref): string {
  return ref.path[ref.path.length - 1] ?? '';
}

export function isRole(ref: Ref): boolean {
  return ref.type === 'ROLE' || ref.type === 'DATABASE ROLE' || isApplicationRole(ref);
}

/** An application makes it and decides what it gives. Rules only say who holds it. */
export function isApplicationRole({ type }: Ref): boolean {
  return type === 'APPLICATION ROLE';
}

/** For messages: `database role SALES.R`. */
export function describe(ref: Ref): string {
  return `${ref.type.toLowerCase()} ${ref.name}`.trim();
}

/** For data and tables: a name of one part needs no quotes there. */
export function plainName(ref: Ref): string {
  return ref.path.length === 1 ? lastPart(ref) : ref.name;
}

/** As a statement names it: `ICEBERG TABLE D.S.T`. */
export function typeAndName(ref: Ref): string {
  return ref.name === '' ? ref.type : `${ref.type} ${ref.name}`;
}

/** The outer of the two levels that hold objects. */
export function isDatabase({ type }: { readonly type: string }): boolean {
  return type === 'DATABASE';
}

/** The inner of the two. Of a grant's target, it tells what is granted on: ALL SCHEMAS, but not ALL TABLES IN SCHEMA. */
export function isSchema({ type }: { readonly type: string }): boolean {
  return type === 'SCHEMA';
}

export function isContainer(ref: { readonly type: string }): boolean {
  return isDatabase(ref) || isSchema(ref);
}

/** What holds the object, nearest first: for table D.S.T, schema D.S and then database D. */
export function containersOf({ parent }: Ref): Ref[] {
  if (!parent) return [];
  return parent.parent ? [parent, ...containersOf(parent)] : [parent];
}

/** Unlike a database role, it can be a session's primary role. */
export function isAccountRole({ type }: Ref): boolean {
  return type === 'ROLE';
}

/** Each once, by key. */
export function distinctInOrder(refs: readonly Ref[]): Ref[] {
  return sortBy(new Map(refs.map((ref) => [ref.key, ref])).values(), ({ key }) => key);
}
