import { AccountBuilder } from '../../model/builder.js';
import type { Grant } from '../../model/grant.js';

/** A faulty line still opens on the old side of a diff, where nobody can tell whether what it says was ever granted. */
export class SpecBuilder extends AccountBuilder {
  readonly doubtfulGrants = new Set<string>();
  /** The keys of the users and roles that are defined twice. Permifrost grants by each definition, and revokes by the other. */
  readonly definedTwice = new Set<string>();

  give(grant: Grant, isDoubtful = false): void {
    this.addGrant(grant);
    if (isDoubtful || this.definedTwice.has(grant.grantee.key)) this.doubtfulGrants.add(grant.key);
  }
}
