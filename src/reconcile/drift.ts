// Drift: a snapshot is restated in the rules' own terms, and so becomes an ordinary old side for the planner. Whatever it
// cannot check is copied from the rules, so that it gives no statement, and is listed as not checked.

import { isManaged } from '../kinds/common/containers.js';
import { provisionerOf } from '../kinds/security-integration.js';
import type { Account, AccountObject } from '../model/account.js';
import { ROLE_TOPICS } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import type { Grant } from '../model/grant.js';
import { grantKey, makeGrant } from '../model/grant.js';
import { describe } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { claimsAmong } from '../snowflake/claims.js';
import { DEFAULT_ADMINS } from '../snowflake/roles.js';
import { possibleGrants } from './absent.js';
import type { Comparison, Sides } from './comparison.js';
import { assumeEmptyAnswers } from './empty-answers.js';
import { addExtraGrants } from './extra-grants.js';
import { presentGrants } from './missing-grants.js';
import { compareObjects } from './objects.js';
import { addOwners, warnOfOtherOwners, withdrawClaimsOnOthers } from './owners.js';
import { Remit } from './remit.js';
import { repeatHiddenFutures } from './shadows.js';
import { ShownGrants } from './shown-grants.js';
import { undeclaredObjects } from './strays.js';
import { Unchecked } from './unchecked.js';

export interface DriftOptions {
  readonly reach: Reach;
  readonly prune: boolean;
  readonly onlyFuture: boolean;
}

/** Managed access cannot be enabled past a future grant, and one that is not the rules' to lift would stop the script. */
function holdBackManaged(
  objects: Sides<AccountObject>,
  grants: Sides<Grant>,
  remit: Remit,
  { snapshot, findings }: Comparison,
): void {
  for (const { privilege, target, grantee } of snapshot.rows()) {
    const schema = target.scope === 'future' ? objects.wanted.get(target.ref.key) : undefined;
    if (!schema || !isManaged(schema)) continue;
    const managed = objects.present.get(schema.ref.key)?.properties.get('MANAGED');
    const canBeLifted =
      remit.includes(makeGrant(privilege, target, grantee)) || grants.present.has(grantKey(privilege, target, grantee));
    if (managed?.sql !== 'FALSE' || canBeLifted) continue;
    objects.wanted.set(schema.ref.key, { ...schema, properties: new Map(schema.properties).set('MANAGED', managed) });
    const message = `${describe(schema.ref)} stays without managed access, since ${grantee.name} has a future grant in it`;
    findings.add('left-alone', schema.at, message, 'Revoke that by hand, or declare the role.');
  }
}

/** A role about which the snapshot has no result may hold anything, and be held by anyone. */
function noteUnaskedRoles(remit: Remit, { rules, snapshot, unchecked }: Comparison): void {
  // Every holder is a user or a role, so between them these two name all.
  const knowsAllHolders = snapshot.covers('roles of a user') && snapshot.covers('privileges');
  for (const { ref } of rules.objects.values()) {
    if (!remit.managedRole(ref) || snapshot.exists(ref) === false) continue;
    for (const topic of ROLE_TOPICS) {
      const isKnown = snapshot.covers(topic, ref) || (topic === 'holders' && knowsAllHolders);
      if (!isKnown) unchecked.add(`${topic} of`, ref.name);
    }
  }
}

function compareGrants(
  objects: Sides<AccountObject>,
  remit: Remit,
  options: DriftOptions,
  comparison: Comparison,
): Sides<Grant> {
  const { rules, snapshot } = comparison;
  const shown = new ShownGrants(snapshot, rules);
  const wanted = possibleGrants(objects.wanted, comparison);
  withdrawClaimsOnOthers(wanted, comparison);
  repeatHiddenFutures(wanted, snapshot, remit, options.reach);
  const claims = claimsAmong(wanted.values());
  const present = presentGrants(
    { grants: wanted, claims, pruned: remit.pruned, onlyFuture: options.onlyFuture },
    shown,
    comparison,
  );
  const grants = { present, wanted };
  addExtraGrants(grants, remit, shown, comparison);
  holdBackManaged(objects, grants, remit, comparison);
  addOwners(grants, claims, objects.wanted, remit, comparison);
  return grants;
}

/** The account as the snapshot shows it, and the rules as far as they can be applied to it. */
export function compareWithSnapshot(
  rules: Account,
  snapshot: Snapshot,
  options: DriftOptions,
  findings: Findings,
): [Account, Account] {
  const unchecked = new Unchecked();
  const comparison: Comparison = { rules, admins: rules.admins ?? DEFAULT_ADMINS, snapshot, findings, unchecked };
  for (const role of [...rules.objects.values()].flatMap((object) => provisionerOf(object) ?? []))
    snapshot.provisioners.add(role.key);
  assumeEmptyAnswers(rules, snapshot, findings);
  const objects = compareObjects(comparison);
  const pruned = undeclaredObjects(comparison, options.prune ? options.reach : undefined);
  for (const [key, object] of pruned) objects.present.set(key, object);
  const remit = new Remit(rules, snapshot, pruned, options.reach);
  const grants = compareGrants(objects, remit, options, comparison);

  for (const name of rules.scripts.keys()) unchecked.add('sql entries', name);
  noteUnaskedRoles(remit, comparison);
  unchecked.report(findings);
  const capabilities = { ...rules.capabilities, wasScripted: false, showsWhatExists: true };
  const before = { ...rules, capabilities, objects: objects.present, grants: grants.present };
  const after = { ...rules, objects: objects.wanted, grants: grants.wanted };
  warnOfOtherOwners(before, after, comparison);
  return [before, after];
}
