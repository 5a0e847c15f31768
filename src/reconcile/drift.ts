import { alterStatements } from '../kinds/common/alter.js';
import { KINDS } from '../kinds/registry.js';
import { type Account, type AccountObject, isOwn, isSet } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import { type Grant, grantKey, makeGrant, membership, OWNERSHIP, on } from '../model/grant.js';
import { describe, enclosing, lastPart, type Ref } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { type Claims, claimOver, claimsAmong } from '../snowflake/claims.js';
import { adminKeys, DEFAULT_ADMINS } from '../snowflake/roles.js';
import { assumeEmptyAnswers } from './empty-answers.js';
import { addExtraGrants, Remit, type Sides } from './extra-grants.js';
import { heldGrants } from './missing-grants.js';
import { type Comparison, compareObjects, undeclaredObjects } from './object-drift.js';
import { repeatHiddenFutures } from './shadows.js';
import { Holdings } from './shown-grants.js';
import { someOf, Unchecked } from './unchecked.js';

export interface DriftOptions {
  readonly reach: Reach;
  readonly prune: boolean;
  readonly onlyFuture: boolean;
}

/** Without the grants that need something which the account lacks and the rules do not make: they would fail. */
function possibleGrants(
  objects: ReadonlyMap<string, AccountObject>,
  { rules, snapshot, findings }: Comparison,
): Map<string, Grant> {
  const admins = adminKeys(rules.admins);
  const made = ({ key, type, parent, path }: Ref): boolean =>
    isOwn(objects.get(key)) ||
    (type === 'SCHEMA' && path[1] === 'PUBLIC' && parent !== undefined && made(parent) && !snapshot.exists(parent));
  const reported = new Set<string>();
  const lacks = (ref: Ref, grant?: Grant): boolean => {
    if (made(ref) || snapshot.exists(ref) !== false) return false;
    const at = rules.objects.get(ref.key)?.at ?? grant?.at;
    if (admins.has(ref.key)) {
      findings.add(
        'admin-roles-needed',
        undefined,
        `the account has no role ${lastPart(ref)}`,
        'Run the script of --admin-roles first.',
      );
      return false;
    }
    if (!reported.has(ref.key))
      findings.add(
        'not-in-account',
        at,
        `the account has no ${describe(ref)}, so what the rules say of it is left out`,
        'Make it, or take it out of the rules.',
      );
    reported.add(ref.key);
    return true;
  };
  for (const admin of Object.values(rules.admins ?? {})) lacks(admin);
  for (const { ref } of rules.objects.values()) lacks(ref);
  return new Map(
    [...rules.grants].filter(([, grant]) => !lacks(grant.target.ref, grant) && !lacks(grant.grantee, grant)),
  );
}

/**
 * Whoever makes an object owns it, so ownership is drift only when a managed role has one of the rules' own objects, or
 * what a stray future grant gave it. Other owners go on both sides, and tell the plan what dbadm has no say over.
 */
function addOwners(
  { before, after, remit }: Sides,
  claims: Claims,
  objects: Account['objects'],
  { rules, snapshot, findings }: Comparison,
): void {
  const admins = rules.admins ?? DEFAULT_ADMINS;
  if (rules.options.adminGrants === false) return;
  const strays = claimsAmong([...before.values()].filter(({ key }) => !after.has(key)));
  const others: string[] = [];
  for (const ref of snapshot.known()) {
    const owner = snapshot.ownerOf(ref);
    const object = objects.get(ref.key);
    if (!owner || !enclosing(ref, objects) || enclosing(ref, remit.pruned) || !isWritable(ref) || !isWritable(owner))
      continue;
    const claim = claimOver(on(ref), claims);
    if (owner.key === admins[object ? KINDS[object.kind].duty : 'dbadm'].key || owner.key === claim?.grantee.key)
      continue;
    const ownership = makeGrant(OWNERSHIP, on(ref), owner);
    const [given, strayed] = [claims, strays].map(
      (each) => claimOver(on(ref), each, 'future')?.grantee.key === owner.key,
    );
    const drifted = !given && remit.managed(owner) && (isOwn(object) || strayed);
    if (!drifted && !isOwn(object) && before.has(membership(owner, admins.dbadm).key)) continue;
    before.set(ownership.key, ownership);
    if (drifted || (claim && !before.has(claim.key))) continue;
    after.set(ownership.key, ownership);
    if (isOwn(object) && !given) others.push(`${describe(ref)} (${owner.name})`);
  }
  if (others.length > 0)
    findings.add(
      'not-in-rules',
      undefined,
      `owned by another role than their admin role: ${someOf(others)}`,
      'They stay so. Grants on them run as grantadm.',
    );
}

/** Managed access cannot be enabled past a future grant, and one that is not the rules' to lift would stop the script. */
function holdBackManaged(
  present: Account['objects'],
  objects: Map<string, AccountObject>,
  { before, remit }: Sides,
  { snapshot, findings }: Comparison,
): void {
  for (const { privilege, target, grantee } of snapshot.rows()) {
    const wanted = target.scope === 'future' ? objects.get(target.ref.key) : undefined;
    const managed = wanted && present.get(wanted.ref.key)?.properties.get('MANAGED');
    if (!wanted || !isSet(wanted, 'MANAGED') || managed?.sql !== 'FALSE') continue;
    if (remit.managed(grantee) || before.has(grantKey(privilege, target, grantee))) continue;
    objects.set(wanted.ref.key, { ...wanted, properties: new Map(wanted.properties).set('MANAGED', managed) });
    const message = `${describe(wanted.ref)} stays without managed access, since ${grantee.name} has a future grant in it`;
    findings.add('left-alone', wanted.at, message, 'Revoke that by hand, or declare the role.');
  }
}

/** Only its owner can alter or drop an object. */
function warnOfOwners(before: Account, after: Account, { snapshot, findings }: Comparison): void {
  const admins = after.admins ?? DEFAULT_ADMINS;
  for (const object of before.objects.values()) {
    const [owner, wanted] = [snapshot.ownerOf(object.ref), after.objects.get(object.ref.key)];
    const admin = admins[KINDS[object.kind].duty];
    if (!owner || owner.key === admin.key || before.grants.has(membership(owner, admin).key)) continue;
    if (snapshot.heldOn(on(owner), admin).length > 0 || (wanted && alterStatements(object, wanted).length === 0))
      continue;
    const message = `${describe(object.ref)} is owned by ${owner.name}, so ${admin.name} may be refused when it ${wanted ? 'alters' : 'drops'} it`;
    findings.add(
      'other-owner',
      wanted?.at,
      message,
      `Give ${admin.name} the object or its owner first, or run that statement as the owner.`,
    );
  }
}

/** The account as the snapshot shows it, in the rules' own terms, and the rules as far as they can be applied to it. */
export function compareWithSnapshot(
  rules: Account,
  snapshot: Snapshot,
  options: DriftOptions,
  findings: Findings,
): [Account, Account] {
  const comparison: Comparison = { rules, snapshot, findings, unchecked: new Unchecked() };
  assumeEmptyAnswers(rules, snapshot, findings);
  const [present, objects] = compareObjects(comparison);
  const pruned = undeclaredObjects(comparison, options.prune ? options.reach : undefined);
  for (const [key, object] of pruned) present.set(key, object);

  const holdings = new Holdings(snapshot, rules);
  const grants = possibleGrants(objects, comparison);
  const remit = new Remit(rules, pruned, options.reach);
  repeatHiddenFutures(grants, snapshot, remit, options.reach);
  const claims = claimsAmong(grants.values());
  const held = heldGrants({ grants, claims, pruned, onlyFuture: options.onlyFuture }, holdings, comparison);
  const sides = { before: held, after: grants, remit };
  addExtraGrants(sides, holdings, comparison);
  holdBackManaged(present, objects, sides, comparison);
  addOwners(sides, claims, objects, comparison);

  for (const name of rules.scripts.keys()) comparison.unchecked.add('sql entries', name);
  for (const { ref } of rules.objects.values()) {
    if (!remit.managed(ref) || snapshot.exists(ref) === false) continue;
    for (const topic of ['privileges', 'future grants', 'holders'] as const)
      if (
        !snapshot.covers(topic, ref) &&
        !(topic === 'holders' && snapshot.covers('roles of a user') && snapshot.covers('privileges'))
      )
        comparison.unchecked.add(`${topic} of`, ref.name);
  }
  comparison.unchecked.report(findings);
  const before = {
    ...rules,
    objects: present,
    grants: held,
    capabilities: { ...rules.capabilities, wasScripted: false, showsWhatExists: true },
  };
  const after = { ...rules, objects, grants };
  warnOfOwners(before, after, comparison);
  return [before, after];
}
