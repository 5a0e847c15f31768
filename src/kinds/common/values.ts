// Makers of property values, for readers and for the planner when it follows a rename.

import type { Value } from '../../model/account.js';
import type { Ref } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';
import type { PropertySpec } from './property-spec.js';

export function plainValue(sql: string): Value {
  return { sql, canonical: sql };
}

export function booleanValue(flag: boolean): Value {
  return plainValue(flag ? 'TRUE' : 'FALSE');
}

export function textValue(text: string, spec: PropertySpec): Value {
  const word = text.trim().toUpperCase();
  if (spec.keywords?.includes(word)) return plainValue(word);
  return { sql: literal(text), canonical: literal(spec.ignoresCase ? text.toUpperCase() : text) };
}

export function refValue(ref: Ref): Value {
  return { sql: ref.name, canonical: ref.name, ref };
}

/** Its members are SQL, or objects. Unless it is `ordered`, two lists with the same members are equal. */
export function listValue(members: readonly (string | Ref)[], ordered = false): Value {
  const items = [...new Set(members.map((member) => (typeof member === 'string' ? member : member.name)))];
  const refs = members.filter((member) => typeof member !== 'string');
  return {
    sql: `(${items.join(', ')})`,
    canonical: `(${(ordered ? items : items.toSorted()).join(', ')})`,
    items,
    refs,
  };
}

/** One name, in a string where the property wants that. */
export function linkValue(ref: Ref, spec: PropertySpec | undefined): Value {
  if (!spec?.asString) return refValue(ref);
  return { ...plainValue(literal(spec.isExact ? ref.path.join('.') : ref.name)), ref };
}

/** The same for a list. A member that is no name is SQL. */
export function linksValue(members: readonly (string | Ref)[], spec: PropertySpec | undefined): Value {
  const written = members.map((member) => (typeof member === 'string' ? member : linkValue(member, spec).sql));
  return { ...listValue(written, spec?.ordered), refs: members.filter((member) => typeof member !== 'string') };
}
