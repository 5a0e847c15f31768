// A question that is put to every version of the rules. A name counts if any version has it: someone who has left is in
// the old versions alone, and a renamed schema is there under its old name.

import type { Access } from '../access/catalogue.js';
import { Holdings } from '../access/holdings.js';
import { Lookup } from '../access/lookup.js';
import { opens } from '../access/means.js';
import { askedAbout, looksThrough, windowsAskedFor } from '../access/question.js';
import type { Account } from '../model/account.js';
import { Refusal } from '../model/diagnostic.js';
import type { Ref } from '../model/ref.js';
import type { Renamed } from '../plan/objects/new-names.js';
import { follow } from '../plan/objects/new-names.js';
import { managesGrants } from '../snowflake/powers.js';
import { DEFAULT_ADMINS } from '../snowflake/roles.js';
import type { Flags } from './flags.js';
import { namedPrivileges } from './question.js';

interface Name {
  readonly side: 'holders' | 'on';
  readonly find: (lookup: Lookup) => Ref[];
  /** By key, all that it has meant in the versions so far. */
  readonly meant: Map<string, Ref>;
  /** From the newest version that lacks it. */
  refusal?: Refusal;
}

export class PastQuestion {
  readonly #names: Name[];
  readonly #privileges: string[];
  /** Set when a rename shows that the newer versions, which are done, had what was asked for under another name. */
  missedNewerNames = false;

  constructor(flags: Flags, newest: Account) {
    const named = (flag: string, side: Name['side'], find: (lookup: Lookup, text: string) => Ref[]): Name[] =>
      flags.all(flag).map((text) => ({ side, find: (lookup) => find(lookup, text), meant: new Map() }));
    this.#names = [
      ...named('user', 'holders', (lookup, text) => lookup.principals('user', [text])),
      ...named('role', 'holders', (lookup, text) => lookup.principals('role', [text])),
      ...named('on', 'on', (lookup, text) => lookup.objects(text)),
    ];
    this.#privileges = namedPrivileges(flags, new Lookup([newest]));
    this.learnFrom(newest);
  }

  learnFrom(version: Account): void {
    const lookup = this.#names.length > 0 ? new Lookup([version]) : undefined;
    for (const name of this.#names) {
      try {
        for (const ref of lookup ? name.find(lookup) : []) name.meant.set(ref.key, ref);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        name.refusal ??= error;
      }
    }
  }

  /** Across a rename, each of the two names stands for the other. */
  learnRenames(older: Account, renamed: Renamed): void {
    const formerNames = new Map(
      [...renamed].flatMap(([key, ref]) => {
        const former = older.objects.get(key)?.ref;
        return former ? [[ref.key, former] as const] : [];
      }),
    );
    for (const { meant } of this.#names) {
      for (const ref of [...meant.values()]) {
        const [newer, former] = [follow(ref, renamed), follow(ref, formerNames)];
        this.missedNewerNames ||= !meant.has(newer.key);
        meant.set(newer.key, newer).set(former.key, former);
      }
    }
  }

  #meant(side: Name['side']): Ref[] {
    return this.#names.filter((name) => name.side === side).flatMap(({ meant }) => [...meant.values()]);
  }

  get holders(): Ref[] {
    return this.#meant('holders');
  }

  /** Whether the versions so far have nothing of what one side of the question names. */
  get isIdle(): boolean {
    return (['holders', 'on'] as const).some(
      (side) => this.#names.some((name) => name.side === side) && this.#meant(side).length === 0,
    );
  }

  /** Tells the access that is asked about in either version, and the means to it. Undefined where all access is. */
  filterFor(versions: readonly Holdings[]): ((access: Access) => boolean) | undefined {
    const on = this.#meant('on');
    if (on.length + this.#privileges.length === 0) return undefined;
    const question = { holders: [], on, privileges: this.#privileges };
    const tests = versions.flatMap((version) => [
      askedAbout(version, question),
      looksThrough(version, windowsAskedFor(version, question)),
    ]);
    const granters = [DEFAULT_ADMINS.grantadm.key, DEFAULT_ADMINS.acctadm.key];
    const isMeans = (access: Access): boolean =>
      granters.includes(access.target.key) ||
      (managesGrants(access) && (on.length === 0 || on.some((object) => opens(access.target.ref, object))));
    return (access) => isMeans(access) || tests.some((test) => test(access));
  }

  /**
   * The version without its grants on the views that show what is asked about only in the `other` one. So when a view is
   * pointed at the table, those who could read it all along gain access.
   */
  narrowed(version: Holdings, other: Holdings): Holdings {
    const question = { holders: [], on: this.#meant('on'), privileges: this.#privileges };
    const own = windowsAskedFor(version, question);
    const foreign = windowsAskedFor(other, question).filter(({ key }) => !own.some((ref) => ref.key === key));
    if (foreign.length === 0) return version;
    const [isForeign, isOwn, isDirect] = [
      looksThrough(version, foreign),
      looksThrough(version, own),
      askedAbout(version, question),
    ];
    const kept = [...version.account.grants].filter(
      ([, grant]) => !isForeign(grant) || isOwn(grant) || isDirect(grant),
    );
    return new Holdings({ ...version.account, grants: new Map(kept) });
  }

  /** Throws for a name that no version had. */
  refuseUnknownNames(): void {
    const refusal = this.#names.find(({ meant }) => meant.size === 0)?.refusal;
    if (refusal) throw refusal;
  }
}
