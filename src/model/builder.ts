import type { AccountObject, SqlEntry } from './account.js';
import { type Findings, placeOf } from './diagnostic.js';
import type { Grant } from './grant.js';
import { enforce } from './limits.js';
import { describe } from './ref.js';

/** Collects what a reader finds, keeping one object per name and one grant per key. */
export class AccountBuilder {
  readonly objects = new Map<string, AccountObject>();
  readonly grants = new Map<string, Grant>();
  readonly scripts = new Map<string, SqlEntry>();

  constructor(readonly findings: Findings) {}

  addObject(object: AccountObject): void {
    const first = this.objects.get(object.ref.key);
    if (!first) {
      this.objects.set(object.ref.key, object);
      enforce('objects', this.objects.size, object.at);
      return;
    }
    const elsewhere = first.at ? `, first at ${placeOf(first.at)}` : '';
    this.findings.add(
      'duplicate-name',
      object.at,
      `${describe(object.ref)} is defined twice${elsewhere}`,
      'Rename one of the two, or change the name template so that their names differ.',
    );
  }

  addGrant(grant: Grant): void {
    enforce('grants', this.grants.size, grant.at);
    const first = this.grants.get(grant.key);
    if (!first) this.grants.set(grant.key, grant);
    else if (grant.grantOption || grant.enabling) {
      this.grants.set(grant.key, {
        ...first,
        grantOption: first.grantOption || grant.grantOption,
        enabling: first.enabling || grant.enabling,
      });
    }
  }
}
