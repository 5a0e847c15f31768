// Adoption: from a snapshot alone to an Account that says the same, for `import` to write out.

import { applies, bare, effective } from '../kinds/common/property-changes.js';
import { refValue } from '../kinds/common/values.js';
import { propertySpec, signsIn } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import type { Account, AccountObject, Kind, Value } from '../model/account.js';
import { AS_WRITTEN, NOTHING } from '../model/account.js';
import { count, someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import type { Grant } from '../model/grant.js';
import { byKey, isMembership, makeGrant, OWNERSHIP, on, withChanges } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { describe, isRole, isSchema, lastPart, outermost } from '../model/ref.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { GrantRow, Listed, Snapshot } from '../readers/snapshot/snapshot.js';
import { isInherent } from '../snowflake/dcl.js';
import { makeRef, nameFault } from '../snowflake/names.js';
import { DEFAULT_ADMINS, PUBLIC_ROLE, SYSTEM_ROLES } from '../snowflake/roles.js';
import { unseenOf, warnOfBlindSpots } from './blind-spots.js';
import { folded } from './folding.js';
import { belongsToOthers, isOthersGrant, isProvisioned, isProvisioner } from './others.js';
import { isStatable, ShownGrants } from './shown-grants.js';

/** Whether the account would have chosen the value by itself. */
function isUnasked(name: string, { canonical }: Value, object: AccountObject, snapshot: Snapshot): boolean {
  const { kind, ref } = object;
  const inherited = ref.parent && snapshot.listing(ref.parent)?.properties.get(name)?.canonical;
  return (
    propertySpec(kind, name)?.isUnasked?.(canonical, object, inherited) ?? canonical === effective(bare(object), name)
  );
}

/** A user's default is only text, which may be in another letter case, or name nothing. */
function asItExists(ref: Ref, snapshot: Snapshot): Value | undefined {
  // A default namespace may be a database alone.
  const type = isSchema(ref) && !ref.parent ? 'DATABASE' : ref.type;
  const spellings = [ref.path, ref.path.map((part) => part.toUpperCase())];
  const found = spellings.find((path) => snapshot.exists(makeRef(type, path)) !== false);
  return found && !found.some(nameFault) ? refValue(makeRef(ref.type, found)) : undefined;
}

function adoptObject({ ref, properties: shown }: Listed, kind: Kind, snapshot: Snapshot): AccountObject {
  const properties = new Map<string, Value>();
  const comesWithDatabase = ref.parent && snapshot.listing(ref.parent) ? 'built-in' : 'alter';
  const usual = KINDS[kind].isSingle ? 'built-in' : 'full';
  const control = isSchema(ref) && lastPart(ref) === 'PUBLIC' ? comesWithDatabase : usual;
  const object: AccountObject = { kind, ref, control, properties, tags: NOTHING };
  for (const [name, written] of shown) {
    const value = written?.ref ? asItExists(written.ref, snapshot) : written;
    if (value && !isUnasked(name, value, object, snapshot)) properties.set(name, value);
  }
  // A list has the same columns for every type of warehouse, and of user.
  const refused = KINDS[kind].shown?.refused?.(object) ?? [];
  for (const name of properties.keys()) if (refused.includes(name) || !applies(object, name)) properties.delete(name);
  return object;
}

/** Whether every account has it: everyone's PUBLIC, the system roles' hierarchy, a database role's way into its database. */
function goesWithoutSaying(grant: Grant): boolean {
  const { target, grantee } = grant;
  if (!isMembership(grant)) return isInherent(grant) && !grant.grantOption;
  return target.key === PUBLIC_ROLE.key || (SYSTEM_ROLES.has(target.key) && SYSTEM_ROLES.has(grantee.key));
}

/** A user's own privileges show only by chance, and rules with some of them would revoke the rest. */
function hasGranteeOfRules(grant: Grant): boolean {
  return isRole(grant.grantee) || (signsIn(grant.grantee) && isMembership(grant));
}

function madeElsewhere(role: Ref): AccountObject {
  return {
    kind: role.parent ? 'database role' : 'role',
    ref: role,
    control: 'none',
    properties: NOTHING,
    tags: NOTHING,
  };
}

class Adoption {
  readonly objects = new Map<string, AccountObject>();
  readonly grants = new Map<string, Grant>();
  /** In words: what the imported rules leave out. */
  readonly leftOut: string[] = [];
  /** In words: what is a share's, an application's or an identity provider's. */
  readonly theirs: string[] = [];
  /** In words: the objects of which SHOW tells too little to make them again. */
  readonly undescribed: string[] = [];
  readonly #shown: ShownGrants;

  constructor(private readonly snapshot: Snapshot) {
    this.#shown = new ShownGrants(snapshot);
    for (const listed of snapshot.listed.values()) this.#addObject(listed);
    for (const [grant, row] of this.#shown.grants()) this.#addRow(grant, row);
    this.#markUnseenRoles();
  }

  /** A role that the rules only name gets declared too, and drift would then take whatever else it has. */
  #markUnseenRoles(): void {
    const objects = [...this.objects.values()];
    const named = [
      ...objects.map(({ ref }) => ref),
      ...objects.flatMap(({ properties }) => [...properties.values()].flatMap(({ ref }) => ref ?? [])),
      // A database role can include only one that is declared.
      ...[...this.grants.values()].flatMap(({ grantee, target }) => (grantee.parent ? [grantee, target.ref] : grantee)),
    ];
    const inDoubt = this.#shown.granteesInDoubt();
    for (const ref of new Map(named.filter(isRole).map((role) => [role.key, role])).values()) {
      if (this.snapshot.isSystem(ref)) continue;
      const declared = this.objects.get(ref.key) ?? madeElsewhere(ref);
      const unseen = unseenOf(ref, this.snapshot);
      if (inDoubt.has(ref.key) && !unseen.includes('privileges')) unseen.unshift('privileges');
      this.objects.set(ref.key, { ...declared, incomplete: unseen });
    }
  }

  /** Of two rows from different grantors, the one with the grant option counts. */
  #addGrant(grant: Grant): void {
    if (!this.grants.get(grant.key)?.grantOption) this.grants.set(grant.key, grant);
  }

  /** A kind whose list shows too little is not adopted. It is declared as made elsewhere, where a grant names it. */
  #addObject(listed: Listed): void {
    const { kind, ref, owner } = listed;
    const adopted = kind && KINDS[kind].shown?.adopted;
    const isInImport = ref.parent !== undefined && this.#shown.isImported(outermost(ref));
    if (!kind || isInImport || this.snapshot.isSystem(ref)) return;
    if (!adopted) {
      this.undescribed.push(describe(ref));
      return;
    }
    if (!isWritable(ref)) {
      this.leftOut.push(describe(ref));
      return;
    }
    if (isProvisioner(ref, this.snapshot) || belongsToOthers(ref, this.snapshot)) {
      this.theirs.push(describe(ref));
      // A pushed group is where an administrator's grants go.
      if (isRole(ref) && isProvisioned(ref, this.snapshot)) this.objects.set(ref.key, madeElsewhere(ref));
      return;
    }
    const object = adoptObject(listed, kind, this.snapshot);
    if (!KINDS[kind].isSingle || object.properties.size > 0) this.objects.set(ref.key, object);
    const hasOwnerToState = owner !== undefined && !SYSTEM_ROLES.has(owner.key) && isWritable(owner);
    if (adopted === 'with owner' && hasOwnerToState) this.#addGrant(makeGrant(OWNERSHIP, on(ref), owner));
  }

  #addRow(grant: Grant, row: GrantRow): void {
    if (goesWithoutSaying(grant)) return;
    const words = `${grant.privilege} on ${describe(grant.target.ref)} to ${describe(grant.grantee)}`;
    if (isOthersGrant(grant, this.snapshot, () => false)) {
      this.theirs.push(words);
      return;
    }
    const canBeStated = isStatable(row) && this.#shown.lasts(row) && hasGranteeOfRules(grant);
    if (canBeStated) this.#addGrant(isMembership(grant) ? withChanges(grant, { grantOption: false }) : grant);
    else this.leftOut.push(words);
  }
}

/** An Account with literal names that says what the snapshot does. */
export function adoptSnapshot(snapshot: Snapshot, env: string, findings: Findings): Account {
  const { objects, grants, leftOut, theirs, undescribed } = new Adoption(snapshot);
  warnOfBlindSpots(snapshot, findings);
  if (theirs.length > 0) {
    const message = `the rules leave out what belongs to shares, applications and SCIM provisioners: ${someOf(theirs)}`;
    findings.add('not-in-rules', undefined, message, 'Drift leaves those alone.');
  }
  if (undescribed.length > 0) {
    const message = `the rules do not make what SHOW tells too little of: ${someOf(undescribed)}`;
    findings.add('not-in-rules', undefined, message, 'To manage one, write it from what DESCRIBE gives.');
  }
  if (leftOut.length > 0) {
    const message = `the rules leave out ${count(leftOut.length, 'object or grant', 'objects or grants')}: ${someOf(leftOut)}`;
    findings.add(
      'left-alone',
      undefined,
      message,
      'Rules hold no time-limited grant, unknown type or unsafe name. Add a privilege of a user by hand.',
    );
  }
  return {
    env,
    admins: DEFAULT_ADMINS,
    // The account was not made by sfenv, so its admin roles have only what the rows say.
    options: { adminGrants: false, keepOwnership: true },
    capabilities: AS_WRITTEN,
    objects,
    grants: byKey(folded(grants, snapshot)),
    scripts: NOTHING,
  };
}
