import type { Account } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import type { Admins } from '../snowflake/roles.js';
import type { Unchecked } from './unchecked.js';

/** What every part of a comparison with a snapshot works from. */
export interface Comparison {
  readonly rules: Account;
  readonly admins: Admins;
  readonly snapshot: Snapshot;
  readonly findings: Findings;
  readonly unchecked: Unchecked;
}

/**
 * The two sides that the planner is given, while they are being put together. What is on both gives no statement, what
 * is only `present` is taken away, and what is only `wanted` is given.
 */
export interface Sides<T> {
  readonly present: Map<string, T>;
  readonly wanted: Map<string, T>;
}
