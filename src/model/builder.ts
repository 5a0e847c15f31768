import type { AccountObject, SqlEntry } from './account.js';
import { type Findings, placeOf } from './diagnostic.js';
import { type Grant, type Target, withChanges } from './grant.js';
import { GrantTable } from './grant-table.js';
import { enforce } from './limits.js';
import { describe } from './ref.js';

/** Of two spellings of one target, the same one whichever came first. A sort says more than the general word in the key. */
function preferredSpelling(one: Target, other: Target): Target {
  if (one.ref.type === other.ref.type) return one.ref.name <= other.ref.name ? one : other;
  const rank = ({ key, ref }: Target): number => (key.startsWith(`${ref.type} `) ? 0 : ref.type.length);
  return rank(one) >= rank(other) ? one : other;
}

function addsSomething(grant: Grant, first: Grant): boolean {
  const isStronger = (grant.grantOption && !first.grantOption) || (grant.enabling && !first.enabling);
  return isStronger || preferredSpelling(first.target, grant.target) !== first.target;
}

/** Collects what a reader finds, keeping one object per name and one grant per key. */
export class AccountBuilder {
  readonly objects = new Map<string, AccountObject>();
  readonly grants = new GrantTable();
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
    const message = `${describe(object.ref)} is defined twice${elsewhere}`;
    // An earlier release passed `name` through as a property.
    if (object.origin?.statesName || first.origin?.statesName)
      this.findings.addTolerable('duplicate-name', object.at, message, 'Give one of the two another name.');
    else {
      const fix = 'Rename one of the two, or change the name template so that their names differ.';
      this.findings.add('duplicate-name', object.at, message, fix);
    }
  }

  addGrant(grant: Grant): void {
    enforce('grants', this.grants.size, grant.at);
    const first = this.grants.find(grant);
    if (!first) this.grants.add(grant);
    else if (addsSomething(grant, first)) {
      const target = preferredSpelling(first.target, grant.target);
      const [grantOption, enabling] = [first.grantOption || grant.grantOption, first.enabling || grant.enabling];
      this.grants.replace(withChanges(first, { target, grantOption, enabling }));
    }
  }
}
