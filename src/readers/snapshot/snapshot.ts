import type { Kind, Value } from '../../model/account.js';
import type { CompositeKey } from '../../model/collections.js';
import { append, compositeKey, remember } from '../../model/collections.js';
import { OWNERSHIP, type Target } from '../../model/grant.js';
import { lastPart, outermost, type Ref } from '../../model/ref.js';
import { isRelation } from '../../snowflake/identity.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Inventory } from '../common/reading.js';
import { isGrantTopic, type Topic } from './layouts.js';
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
  /** An application's or a person's own. */
  readonly special: boolean;
}

/** A row of grants. */
export interface GrantRow {
  readonly privilege: string;
  readonly target: Target;
  readonly grantee: Ref;
  readonly grantOption: boolean;
  readonly grantor: Ref | undefined;
  /** Given by the system or inherited, and so not to be revoked. */
  readonly fixed: boolean;
  /** A date, for a time-limited grant. */
  readonly expires: string | undefined;
}

export function questionKey(topic: Topic, subject: Ref): CompositeKey<'subject, topic'> {
  return compositeKey(subject.key, topic);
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
  readonly #answered = new Set<string>();
  readonly #capped = new Set<string>();
  /** The latest date in any row, which stands in for a clock. */
  latest = '';
  /** Set when privileges come from a view, which leaves out some types: those that it has. */
  viewTypes: Set<string> | undefined;
  /** Of results: all of them, and those that do not say what they answer. */
  readonly tally = { results: 0, empty: 0, databaseRoleLists: 0, topics: new Set<Topic>(), fromScript: false };
  /** By grantee: the file that gave its privileges. */
  readonly sources = new Map<string, string>();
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

  /** Records that the rows about `subject`, or with ACCOUNT about everything, are all here. */
  answer(topic: Topic, subject: Ref, capped = false): void {
    (capped ? this.#capped : this.#answered).add(questionKey(topic, subject));
  }

  /** Whether that very question was answered. */
  hasWhole(topic: Topic, subject: Ref): boolean {
    return this.#answered.has(questionKey(topic, subject));
  }

  /** The same, in whole or in part. */
  asked(topic: Topic, subject: Ref): boolean {
    return this.hasWhole(topic, subject) || this.#capped.has(questionKey(topic, subject));
  }

  /** Whether the lack of a row about `subject` means anything. */
  covers(topic: Topic, subject: Ref = ACCOUNT): boolean {
    if (this.hasWhole(topic, subject)) return true;
    if (subject === ACCOUNT || this.#capped.has(questionKey(topic, subject))) return false;
    // What is held on a database says nothing of what its roles hold.
    return this.covers(topic, isGrantTopic(topic) ? ACCOUNT : subject.parent);
  }

  *rows(): Generator<GrantRow> {
    for (const byTarget of this.#grantRows.values()) for (const rows of byTarget.values()) yield* rows;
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
