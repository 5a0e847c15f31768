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

/** The nearest of `ref` and its containers whose key is in `keys`. */
export function enclosing(ref: Ref | undefined, keys: { has(key: string): boolean }): Ref | undefined {
  let current = ref;
  while (current && !keys.has(current.key)) current = current.parent;
  return current;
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
  return ref.type === 'ROLE' || ref.type === 'DATABASE ROLE';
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
  return `${ref.type} ${ref.name}`.trim();
}
