import type { Position } from './diagnostic.js';

/** As written. What it means depends on the Account that it is held against. */
export interface Written {
  readonly text: string;
  readonly at: Position;
}

/** Who can have access: a user, a share, or a role whose members are not known. */
export const HOLDER_SORTS = ['user', 'share', 'role'] as const;
export type HolderSort = (typeof HOLDER_SORTS)[number];

export interface NamedHolder extends Written {
  readonly sort: HolderSort;
}

/** A test of access. It is about `on` and `privileges`, or about `roles`, or about `neverTogether`. */
export interface Assertion {
  readonly name: string;
  readonly at: Position;
  readonly on: readonly Written[];
  readonly privileges: readonly Written[];
  readonly roles: readonly Written[];
  readonly neverTogether: readonly Written[];
  /** An empty list allows nobody. */
  readonly only: readonly NamedHolder[] | undefined;
  readonly never: readonly NamedHolder[];
  readonly must: readonly NamedHolder[];
  readonly atMost: number | undefined;
}
