import { canGive } from '../kinds/index.js';
import type { Account } from '../model/account.js';
import { compositeKey, remember } from '../model/collections.js';
import {
  ALL_PRIVILEGES,
  type Grant,
  IMPORTED_PRIVILEGES,
  makeGrant,
  OWNERSHIP,
  on,
  type Target,
} from '../model/grant.js';
import { isSchema, outermost, type Ref } from '../model/ref.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { GrantRow, Snapshot } from '../readers/snapshot/snapshot.js';
import { givesPrivilegeOf } from '../snowflake/powers.js';
import { includesPrivilege, isPlainPhrase, OBJECT_TYPES } from '../snowflake/privileges.js';

// What ALL PRIVILEGES gives varies by edition and release. These are the long-standing ones.
const ALWAYS_IN_ALL =
  /^(SELECT|INSERT|UPDATE|DELETE|TRUNCATE|REFERENCES|USAGE|READ|WRITE|MONITOR|OPERATE|MODIFY|CREATE (DATABASE ROLE|SCHEMA|TABLE|VIEW|STAGE|FILE FORMAT|SEQUENCE|FUNCTION|PIPE))$/;

/** Whether a statement can be written about the row. */
export function isStatable({ privilege, target, grantee }: GrantRow): boolean {
  return isWritable(target.ref) && isWritable(grantee) && OBJECT_TYPES.has(target.type) && isPlainPhrase(privilege);
}

/** Only an external stage has USAGE, and only an internal one READ and WRITE. */
function tellsSortOfStage(type: string, privilege: string): boolean {
  return type === 'STAGE' && /^(USAGE|READ|WRITE)$/.test(privilege);
}

/** A snapshot's grants in the terms of a rules file, with what Snowflake fans out or respells folded back. */
export class ShownGrants {
  readonly #imported = new Set<string>();
  /** By scope and type: what a holder of ALL PRIVILEGES must have. */
  readonly #inAll = new Map<string, Set<string>>();
  /** The stages that some row shows to be internal (true) or external. */
  readonly #internal = new Map<string, boolean>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly rules?: Account,
  ) {
    for (const { privilege, target } of rules?.grants.values() ?? [])
      if (privilege === IMPORTED_PRIVILEGES) this.#imported.add(target.key);
    for (const { privilege, target } of snapshot.rows()) {
      if (privilege === IMPORTED_PRIVILEGES) this.#imported.add(target.key);
      if (target.scope === 'object' && tellsSortOfStage(target.type, privilege))
        this.#internal.set(target.key, privilege !== 'USAGE');
    }
  }

  isImported({ key, name, type }: Ref): boolean {
    if (type !== 'DATABASE') return false;
    const kind = (this.snapshot.listed.get(key) ?? this.rules?.objects.get(key))?.kind;
    return kind === 'import' || name === 'SNOWFLAKE' || this.#imported.has(key);
  }

  /** Snowflake reports IMPORTED PRIVILEGES as USAGE. */
  #privilegeOf({ privilege, target }: GrantRow): string {
    return privilege === 'USAGE' && target.scope === 'object' && this.isImported(target.ref)
      ? IMPORTED_PRIVILEGES
      : privilege;
  }

  /** The owner of a managed schema has a row of MANAGE GRANTS on it, which nobody granted. */
  #comesWithManagedSchema({ privilege, target, grantee }: GrantRow): boolean {
    if (privilege !== 'MANAGE GRANTS' || target.scope !== 'object' || !isSchema(target)) return false;
    const isUnmanaged = this.snapshot.listing(target.ref)?.properties.get('MANAGED')?.sql === 'FALSE';
    // Where no row names the owner, it may be the grantee.
    return !isUnmanaged && (this.snapshot.ownerOf(target.ref) ?? grantee).key === grantee.key;
  }

  /** The keys of the roles with such a row on a schema of unknown owner. Someone may have granted it after all. */
  granteesInDoubt(): Set<string> {
    const inDoubt = new Set<string>();
    for (const row of this.snapshot.rows())
      if (!row.fixed && this.#comesWithManagedSchema(row) && !this.snapshot.ownerOf(row.target.ref))
        inDoubt.add(row.grantee.key);
    return inDoubt;
  }

  /** Whether the row only follows from something else, or has run out. */
  #isIncidental(row: GrantRow): boolean {
    const { target, fixed, expires } = row;
    const hasRunOut = expires !== undefined && expires <= this.snapshot.latest;
    if (fixed || hasRunOut || this.#comesWithManagedSchema(row)) return true;
    // IMPORTED PRIVILEGES shows as a row for each object that is shared.
    const { parent } = target.ref;
    return parent !== undefined && !target.type.endsWith('ROLE') && this.isImported(outermost(parent));
  }

  /** The rows that a rules file could have asked for, each as its grant. Who owns an object is kept apart. */
  *grants(): Generator<[Grant, GrantRow]> {
    for (const row of this.snapshot.rows()) {
      const owns = row.privilege === OWNERSHIP;
      if ((owns && row.target.scope === 'object') || this.#isIncidental(row)) continue;
      yield [makeGrant(this.#privilegeOf(row), row.target, row.grantee, undefined, row.grantOption && !owns), row];
    }
  }

  /** With no clock, a time-limited grant counts only if it ends well after the snapshot's latest date. */
  lasts({ expires }: GrantRow): boolean {
    return expires === undefined || Number(expires.slice(0, 4)) > Number(this.snapshot.latest.slice(0, 4)) + 1;
  }

  /** Whether this very object can have the privilege. A stage of unknown sort is not held to any of the three. */
  #canGive(ref: Ref, privilege: string): boolean {
    if (!tellsSortOfStage(ref.type, privilege)) return true;
    const url = this.snapshot.listing(ref)?.properties.get('URL');
    const declared = this.rules?.objects.get(ref.key);
    if (url === undefined && declared?.control === 'full') return canGive(declared, privilege);
    const isInternal = url === undefined ? this.#internal.get(ref.key) : url === null;
    return isInternal === (privilege !== 'USAGE');
  }

  #allOn({ scope, type }: Target): Set<string> {
    return remember(
      this.#inAll,
      compositeKey(scope, type),
      () => new Set([...(OBJECT_TYPES.get(type)?.privileges ?? [])].filter((each) => ALWAYS_IN_ALL.test(each))),
    );
  }

  /** Learns from a holder of ALL PRIVILEGES what that means in this account. */
  learnAll(target: Target, grantee: Ref): void {
    for (const row of this.snapshot.rowsOn(target, grantee)) {
      const { privilege } = row;
      const isPartOfAll = privilege !== ALL_PRIVILEGES && givesPrivilegeOf(ALL_PRIVILEGES, row);
      if (isPartOfAll && !row.fixed && !this.#comesWithManagedSchema(row)) this.#allOn(row.target).add(privilege);
    }
  }

  /** Whether the grantee has the grant's privilege on `target`: one object, or the future ones. */
  has({ privilege, grantee, grantOption }: Grant, target: Target): boolean {
    if (target.scope === 'object' && privilege === OWNERSHIP)
      return this.snapshot.ownerOf(target.ref)?.key === grantee.key;
    const rows = this.snapshot
      .rowsOn(target, grantee)
      .filter((row) => this.lasts(row) && (row.grantOption || !grantOption));
    const holds = (wanted: string): boolean =>
      rows.some((row) => row.privilege === wanted || includesPrivilege(this.#privilegeOf(row), wanted)) ||
      (target.scope === 'object' && !this.#canGive(target.ref, wanted));
    if (privilege !== ALL_PRIVILEGES) return holds(privilege);
    // The rules may say TABLE of a view, which has fewer privileges. The rows tell what it is.
    const inAll = this.#allOn(rows[0]?.target ?? target);
    // A stage of unknown sort may need no row at all. Of anything else, no row means no grant.
    return [...inAll].every(holds) && (rows.length > 0 || target.type === 'STAGE');
  }

  /** The targets that a grant comes down to in the rows. */
  fannedOut(target: Target): Target[] {
    return target.scope === 'all' ? this.snapshot.reachedBy(target).map(on) : [target];
  }
}
