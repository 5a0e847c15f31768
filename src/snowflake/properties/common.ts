import type { Value } from '../../model/account.js';
import type { PropertySpec, ValueType } from '../kind-spec.js';

export type Properties = Readonly<Record<string, PropertySpec>>;

export function allOf(type: ValueType, names: string): Properties {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, { type }]));
}

export const COMMENT: PropertySpec = { type: 'text', default: "''" };

export function removed(_: Value | undefined, after: Value | undefined): boolean {
  return after === undefined;
}
