// What a DROP would take from a share's consumers, or from an application.

import { servesOtherAccounts } from '../kinds/index.js';
import { someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { containersOf, describe, isContainer, outermost, type Ref } from '../model/ref.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { isApplication } from './others.js';

/** Whether a holder could have a privilege on the object. */
function couldHold(holder: Ref, ref: Ref): boolean {
  if (holder.type === 'DATABASE ROLE') return outermost(holder).key === outermost(ref).key;
  return !servesOtherAccounts(holder) || isContainer(outermost(ref));
}

export class Reliance {
  readonly #keys = new Set<string>();
  /** The shares, the applications and their roles whose privileges the snapshot lacks. */
  readonly #unseen: Ref[];
  readonly #inTheWay = new Set<Ref>();

  constructor(private readonly snapshot: Snapshot) {
    const holders = snapshot.outsideHolders();
    for (const holder of holders) for (const { target } of snapshot.rowsOf(holder)) this.#add(target.ref);
    for (const ref of snapshot.known()) {
      const owner = snapshot.ownerOf(ref);
      if (isApplication(owner)) this.#add(ref);
      if (owner && (isApplication(ref) || snapshot.listing(ref)?.special)) this.#add(owner);
    }
    this.#unseen = holders.filter((holder) => !this.#isSeen(holder));
  }

  #add(ref: Ref): void {
    for (const each of [ref, ...containersOf(ref)]) this.#keys.add(each.key);
  }

  /** The ACCOUNT_USAGE view leaves shares out. What Snowflake's own roles hold is in its own database. */
  #isSeen(holder: Ref): boolean {
    const { snapshot } = this;
    if (servesOtherAccounts(holder)) return snapshot.coverage.hasWhole('privileges', holder);
    return snapshot.covers('privileges', holder) || (holder.parent !== undefined && snapshot.isSystem(holder));
  }

  /** Whether others hold the object or something in it, or may for all that the snapshot shows. */
  includes(ref: Ref): boolean {
    if (this.#keys.has(ref.key)) return true;
    const { snapshot } = this;
    if (ref.type === 'DATABASE ROLE' && !snapshot.covers('holders', ref) && !snapshot.covers('SHARE')) return true;
    const holders = this.#unseen.filter((holder) => couldHold(holder, ref));
    for (const holder of holders) this.#inTheWay.add(holder);
    // The first release never asked about applications, and with one installed its exports could prune nothing.
    return holders.some((holder) => snapshot.hasLabels || !isApplication(holder));
  }

  /** Says which missing answers bear on a DROP. */
  report(findings: Findings): void {
    if (this.#inTheWay.size === 0) return;
    const message = `--prune cannot tell what these rely on, since the snapshot lacks their privileges: ${someOf([...this.#inTheWay].map(describe))}`;
    findings.add(
      'incomplete-snapshot',
      undefined,
      message,
      'Export what "sfenv snapshot-sql" asks for when given these files.',
    );
  }
}
