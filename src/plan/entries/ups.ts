// Which statements of an entry's `up` may run again. CREATE OR REPLACE TABLE empties the table, so it must not run just
// because its entry was split, or follows a renamed schema, or comes back in a rollback.

import type { RawStatement, SqlEntry } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import type { Ref } from '../../model/ref.js';
import { enclosing } from '../../model/ref.js';
import { keepsState } from '../../snowflake/effects.js';
import type { Versions } from '../context.js';
import type { ObjectChanges } from '../objects/changes.js';
import type { Definition } from './reach.js';
import { createsIn } from './reach.js';

export interface UpStatement extends RawStatement {
  /** What it drops or replaces, and may lose the contents of. */
  readonly empties?: Ref;
  /** In a rollback, for what the script being undone did not drop. */
  readonly isCommented?: boolean;
}

/**
 * Whether the object is sure to start empty. One that is merely new to the rules may have been there all along, and UNDROP
 * brings contents back: running CREATE OR REPLACE TABLE again would then lose rows.
 */
export function startsEmpty({ before }: Versions, { fresh, replaced, restored }: ObjectChanges, ref: Ref): boolean {
  if (enclosing(ref, restored)) return false;
  return enclosing(ref, before.capabilities.showsWhatExists ? fresh : replaced) !== undefined;
}

export function modeAllowsDown({ settings: { drop } }: Versions, { holdsData }: SqlEntry): boolean {
  return drop === 'all' || (drop === 'non-local' && !holdsData);
}

export class Ups {
  /** What the old version's entries made, by key. */
  readonly #older: ReadonlyMap<string, Definition>;
  /** The keys of what an entry replaces with something else. */
  readonly #redefined: ReadonlySet<string>;

  constructor(
    private readonly versions: Versions,
    private readonly changes: ObjectChanges,
  ) {
    const [older, newer] = [versions.before, versions.after].map(({ scripts }) =>
      [...scripts.values()].flatMap(({ up }) => createsIn(up)),
    );
    this.#older = new Map(older?.map((made) => [made.ref.key, made]));
    const redefined = newer?.filter(
      (made) => made.replaces && this.#older.has(made.ref.key) && !this.#isAsBefore(made),
    );
    this.#redefined = new Set(redefined?.map(({ ref }) => ref.key));
  }

  #isAsBefore({ ref, definition }: Definition): boolean {
    return this.#older.get(ref.key)?.definition === definition;
  }

  /** In a rollback, for what only the older version makes: whether the script being undone dropped it for good. */
  wasDropped(entry: SqlEntry, { ref }: Definition): boolean {
    const { settings, before } = this.versions;
    const wasRemoved = settings.rollback && !this.#older.has(ref.key) && !before.scripts.has(entry.name);
    const hadLiveDown = entry.down.length > 0 && modeAllowsDown(this.versions, entry);
    return wasRemoved && hadLiveDown && !enclosing(ref, this.changes.restored);
  }

  #losesContents(entry: SqlEntry, { verb, ref, replaces }: Definition): boolean {
    const isEmptyAnyway = startsEmpty(this.versions, this.changes, ref) || enclosing(ref.parent, this.#redefined);
    return (replaces || verb === 'drop') && entry.holdsData && keepsState(ref.type) && !isEmptyAnyway;
  }

  /** Whether the statement is left out, since it would only empty what is there already. */
  isSpared(entry: SqlEntry, made: Definition): boolean {
    return made.replaces && made.isQualified && this.#isAsBefore(made) && this.#losesContents(entry, made);
  }

  #judge(entry: SqlEntry, statement: RawStatement): UpStatement | [] {
    const { effect } = statement;
    if (!effect || !('replaces' in effect) || !this.#losesContents(entry, effect)) return statement;
    if (this.isSpared(entry, effect)) return [];
    const { before, settings } = this.versions;
    const { ref } = effect;
    if (this.#older.has(ref.key) || isOwn(before.objects.get(ref.key))) return { ...statement, empties: ref };
    const mayBeThere = settings.rollback && !this.wasDropped(entry, effect);
    return mayBeThere ? { ...statement, empties: ref, isCommented: true } : statement;
  }

  /** For an entry that runs: its statements, without those that are spared. */
  of(entry: SqlEntry): UpStatement[] {
    return entry.up.flatMap((statement) => this.#judge(entry, statement));
  }

  /** CREATE OR REPLACE loses an object's grants. What an entry only says that it provides may be made in that way too. */
  remadeBy(entry: SqlEntry): Ref[] {
    const running = this.of(entry).filter(({ isCommented }) => !isCommented);
    const replacing = createsIn(running).filter(({ replaces, isQualified }) => replaces && isQualified);
    const isRead = ({ key }: Ref): boolean => createsIn(entry.up).some(({ ref }) => ref.key === key);
    return [...replacing.map(({ ref }) => ref), ...entry.provides.filter((ref) => !isRead(ref))];
  }
}
