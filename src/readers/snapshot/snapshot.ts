import type { Kind, Value } from '../../model/account.js';
import { append, remember } from '../../model/collections.js';
import type { Position } from '../../model/diagnostic.js';
import { OWNERSHIP, type Target } from '../../model/grant.js';
import { isApplicationRole, isRole, lastPart, outermost, type Ref } from '../../model/ref.js';
import { isRelation } from '../../snowflake/identity.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Inventory } from '../common/reading.js';
import { Coverage } from './coverage.js';
import type { Topic } from './layouts.js';
import { Names } from './names.js';

/** A row of a list. */
export interface Listed {
  readonly ref: Ref;
  /** Undefined for tables and views. */
  readonly kind: Kind | undefined;
  readonly owner: Ref | undefined;
  /** Those that the row shows. Null stands for one that is not set. */
  readonly properties: ReadonlyMap<string, Value | null>;
  readonly hasPassword: boolean;
  /** The role that asked may see no more than its name. */
  readonly isMasked: boolean;
  /** An application, a person's own database, or a pool that an application has to itself. */
  readonly special: boolean;
  /** SHOW DATABASES lists installed applications too. */
  readonly isApplication: boolean;
}

/** A row of grants. */
export interface GrantRow {
  readonly privilege: string;
  readonly target: Target;
  readonly grantee: Ref;
  readonly grantOption: boolean;
  readonly grantor: Ref | undefined;
  /** Given by the system, and so not to be revoked. */
  readonly fixed: boolean;
  /** A date, for a time-limited grant. */
  readonly expires: string | undefined;
}

interface SetAside {
  readonly at: Position;
  /** Goes on from "a row". */
  readonly reason: string;
  /** Whom or what the row names, as far as that can be read. */
  readonly about: string;
}

const SYSTEM_NAMES =
  /^(DATABASE (SNOWFLAKE(_SAMPLE_DATA|_LEARNING_DB)?|"?USER\$.*)|USER SNOWFLAKE|WAREHOUSE "?SYSTEM\$.*|COMPUTE POOL SYSTEM_.*)$/;

/** What exported results say about an account, and which questions they answer. */
export class Snapshot implements Inventory {
  readonly names = new Names();
  /** By key. */
  readonly listed = new Map<string, Listed>();
  /** Rows of SHOW DATABASE ROLES whose database is not known, by role name. */
  readonly unplacedRoles = new Map<string, Listed[]>();
  /** By grantee, then by the target's key. */
  readonly #grantRows = new Map<string, Map<string, GrantRow[]>>();
  /** Every object that any row names, by key. */
  readonly #known = new Map<string, Ref>();
  readonly #owners = new Map<string, Ref>();
  readonly #contents = new Map<string, Ref[]>();
  readonly #relations = new Map<string, Ref[]>();
  readonly coverage = new Coverage((container) => this.#partsOf(container));
  /** The rows that could not be read. */
  readonly setAside: SetAside[] = [];
  /** The latest date in any row, which stands in for a clock. */
  latest = '';
  /** Set when privileges come from a view, which leaves out some types: those that it has. */
  viewTypes: Set<string> | undefined;
  /** Of results: all of them, and those that do not say what they answer. */
  readonly tally = { results: 0, empty: 0, databaseRoleLists: 0, topics: new Set<Topic>(), fromScript: false };
  /** Some result says which statement it answers. */
  hasLabels = false;
  /** By grantee: the file that gave its privileges. */
  readonly sources = new Map<string, string>();
  /** The keys of the roles that the rules' SCIM integrations run as. No row says which those are. */
  readonly provisioners = new Set<string>();
  /** A reader has asked what exists. */
  consulted = false;

  #see(ref: Ref | undefined): void {
    if (!ref || ref === ACCOUNT) return;
    const id = ref.key;
    if (this.#known.has(id)) return;
    this.#known.set(id, ref);
    this.#see(ref.parent);
    if (ref.path[1] === 'INFORMATION_SCHEMA') return;
    if (ref.parent && isRelation(ref.type)) append(this.#relations, ref.parent.key, ref);
    for (let container = ref.parent; container; container = container.parent)
      append(this.#contents, bulkTarget('all', ref.type, container).key, ref);
  }

  addListed(listed: Listed): void {
    const id = listed.ref.key;
    this.#see(listed.ref);
    this.listed.set(id, listed);
    if (listed.owner) this.#owners.set(id, listed.owner);
  }

  addGrantRow(grantRow: GrantRow): void {
    const { privilege, target, grantee } = grantRow;
    const id = target.key;
    const byTarget = remember(this.#grantRows, grantee.key, () => {
      this.#see(grantee);
      return new Map<string, GrantRow[]>();
    });
    if (!byTarget.has(id)) this.#see(target.ref);
    append(byTarget, id, grantRow);
    if (privilege === OWNERSHIP && target.scope === 'object') this.#owners.set(id, grantee);
  }

  #partsOf(container: Ref): Ref[] | undefined {
    if (this.listing(container)?.kind === 'import' || this.isSystem(container)) return undefined;
    const parts =
      container === ACCOUNT
        ? [...this.listed.values()].filter(({ kind }) => kind === 'database').map(({ ref }) => ref)
        : this.reachedBy(bulkTarget('all', 'SCHEMA', container));
    return parts.filter((part) => !this.isSystem(part));
  }

  /** Whether the lack of a row about `subject` means anything. */
  covers(topic: Topic, subject?: Ref): boolean {
    return this.coverage.covers(topic, subject);
  }

  *rows(): Generator<GrantRow> {
    for (const byTarget of this.#grantRows.values()) for (const rows of byTarget.values()) yield* rows;
  }

  rowsOf(grantee: Ref): GrantRow[] {
    return [...(this.#grantRows.get(grantee.key)?.values() ?? [])].flat();
  }

  /** The shares and the installed applications, and every role that one of them holds, however indirectly. */
  outsideHolders(): Ref[] {
    const holders = new Map<string, Ref>();
    for (const ref of this.known()) {
      const holder = this.listing(ref)?.isApplication ? this.names.ref('APPLICATION', ref.path) : ref;
      const isOutside = holder.type === 'SHARE' || holder.type === 'APPLICATION';
      if (isOutside && holder.name !== 'SNOWFLAKE') holders.set(holder.key, holder);
    }
    // A Map's iterator goes on to what is added meanwhile.
    for (const holder of holders.values())
      for (const { target } of this.rowsOf(holder))
        if (isRole(target.ref) && !isApplicationRole(target.ref) && !holders.has(target.key))
          holders.set(target.key, target.ref);
    return [...holders.values()];
  }

  rowsOn(target: Target, grantee: Ref): readonly GrantRow[] {
    return this.#grantRows.get(grantee.key)?.get(target.key) ?? [];
  }

  known(): Iterable<Ref> {
    return this.#known.values();
  }

  listing(ref: Ref): Listed | undefined {
    return this.listed.get(ref.key);
  }

  ownerOf(ref: Ref): Ref | undefined {
    return this.#owners.get(ref.key);
  }

  /** The known objects that a grant ON ALL reaches. */
  reachedBy({ type, ref }: Target): readonly Ref[] {
    return this.#contents.get(bulkTarget('all', type, ref).key) ?? [];
  }

  isSystem(ref: Ref): boolean {
    const root = outermost(ref);
    return (
      SYSTEM_ROLES.has(ref.key) ||
      SYSTEM_NAMES.test(root.key) ||
      ref.path[1] === 'INFORMATION_SCHEMA' ||
      this.listing(root)?.special === true
    );
  }

  /** Undefined when the snapshot cannot tell. */
  exists(ref: Ref): boolean | undefined {
    if (ref === ACCOUNT || SYSTEM_ROLES.has(ref.key) || this.#known.has(ref.key)) return true;
    if (this.isSystem(ref)) return undefined;
    if (ref.parent && this.exists(ref.parent) === false) return false;
    if (ref.type === 'DATABASE ROLE' && this.unplacedRoles.has(lastPart(ref))) return undefined;
    const lists = isRelation(ref.type) ? ['TABLE', 'VIEW'] : [ref.type];
    return lists.every((list) => this.covers(list as Topic, ref.parent)) ? false : undefined;
  }

  contentsOf(container: Ref): readonly Ref[] | undefined {
    this.consulted = true;
    if (container.type === 'DATABASE') {
      const schemas = this.reachedBy(bulkTarget('all', 'SCHEMA', container));
      return this.covers('SCHEMA', container) ? schemas : undefined;
    }
    return this.#relations.get(container.key) ?? (this.covers('TABLE', container) ? [] : undefined);
  }

  typeOf(relation: Ref): string | undefined {
    this.consulted = true;
    return (this.listed.get(relation.key)?.ref ?? this.#known.get(relation.key))?.type;
  }
}
