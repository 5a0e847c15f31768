// The declared objects, as a snapshot shows them.

import { bare, effective } from '../kinds/common/property-changes.js';
import type { PropertySpec } from '../kinds/common/property-spec.js';
import { plainValue } from '../kinds/common/values.js';
import { propertySpec } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import { NO_PASSWORD } from '../kinds/user/index.js';
import type { AccountObject, Value } from '../model/account.js';
import { isSet } from '../model/account.js';
import { someOf } from '../model/collections.js';
import type { Ref } from '../model/ref.js';
import { describe, isDatabase, lastPart } from '../model/ref.js';
import type { Listed } from '../readers/snapshot/snapshot.js';
import { parseLiteral } from '../snowflake/literals.js';
import { childRef } from '../snowflake/names.js';
import { warnOfClashes } from './clashes.js';
import type { Comparison, Sides } from './comparison.js';
import { mayBeProvisioned } from './others.js';

/** Spreadsheets trim text, and a user's default role may be stored in another letter case. */
function agree(spec: PropertySpec | undefined, wanted: Value, shown: Value, object: AccountObject): boolean {
  if (spec?.agrees) return spec.agrees(wanted, shown, object);
  if (wanted.ref && shown.ref) {
    const shownName = shown.ref.path.join('.');
    return [shownName, shownName.toUpperCase()].includes(wanted.ref.path.join('.'));
  }
  const text = ({ canonical }: Value): string => (parseLiteral(canonical) ?? canonical).replace(/\r\n?/g, '\n').trim();
  return text(wanted) === text(shown);
}

function isInTransientDatabase({ parent }: Ref, { rules, snapshot }: Comparison): boolean {
  if (!parent) return false;
  return (
    snapshot.listing(parent)?.properties.get('TRANSIENT')?.sql === 'TRUE' ||
    isSet(rules.objects.get(parent.key), 'TRANSIENT')
  );
}

/** Whether no script would change the property, so that a difference in it is no drift. */
function isBeyondRepair(object: AccountObject, name: string, comparison: Comparison): boolean {
  const spec = propertySpec(object.kind, name);
  const countsOnlyAtCreation = object.createOnly?.includes(name) || (spec?.only === 'create' && !spec.recreates);
  // Everything in a transient database is transient.
  return countsOnlyAtCreation || (name === 'TRANSIENT' && isInTransientDatabase(object.ref, comparison));
}

/** Whether the rules ask for what an object has when nothing is set. */
function asksForNothing(object: AccountObject, name: string, { sql, canonical }: Value): boolean {
  return sql === "''" || sql === 'NULL' || effective(bare(object), name) === canonical;
}

/** The value that the account has where the rules want `wanted`. That very value, if the list cannot tell otherwise. */
function presentValue(
  object: AccountObject,
  [name, wanted]: [string, Value],
  listed: Listed,
  { unchecked }: Comparison,
): Value | undefined {
  const spec = propertySpec(object.kind, name);
  const shown = listed.properties.get(name);
  const wantsNoPassword = name === 'PASSWORD' && wanted.sql === NO_PASSWORD.sql;
  if (wantsNoPassword && listed.properties.size > 0) return listed.hasPassword ? plainValue('a password') : wanted;
  if (shown === undefined) {
    unchecked.add('properties that no result shows', `${object.kind} ${name.toLowerCase()}`);
    return wanted;
  }
  if (shown === null) return asksForNothing(object, name, wanted) ? wanted : undefined;
  if (!agree(spec, wanted, shown, object)) return shown;
  if (spec?.agreesApartFrom && wanted.canonical !== shown.canonical)
    unchecked.add('properties that no result shows', spec.agreesApartFrom);
  return wanted;
}

/** An identity provider disables those who leave. To enable one again would let a leaver in, so that is only reported. */
function wouldUndoDeactivation(
  { ref, at }: AccountObject,
  [name, wanted]: [string, Value],
  comparison: Comparison,
): boolean {
  if (name !== 'DISABLED' || wanted.sql !== 'FALSE' || !mayBeProvisioned(ref, comparison)) return false;
  const message = `${describe(ref)} stays disabled, since a SCIM provisioner may own it`;
  comparison.findings.add(
    'left-alone',
    at,
    message,
    'Enable it in the identity provider, or take it out of the rules.',
  );
  return true;
}

/** The object as the account has it, in the properties that the rules set and the list shows. */
function asListed(object: AccountObject, listed: Listed | undefined, comparison: Comparison): AccountObject {
  const properties = new Map<string, Value>();
  for (const property of object.properties) {
    const [name, wanted] = property;
    const isCompared = listed !== undefined && !isBeyondRepair(object, name, comparison);
    const value = isCompared ? presentValue(object, property, listed, comparison) : wanted;
    const stays = value !== wanted && wouldUndoDeactivation(object, property, comparison);
    if (value) properties.set(name, stays ? wanted : value);
  }
  if (object.tags.size > 0) comparison.unchecked.add('properties that no result shows', `${object.kind} tags`);
  // Without its origin, no rename is looked for.
  return { ...object, properties, origin: undefined };
}

/** The names that the object may have had: for REVENUE_DEV with `renamed_from: SALES`, that is SALES_DEV. */
function formerNames(ref: Ref, key: string, formerKey: string): Ref[] {
  const pieces = lastPart(ref).split(key);
  return pieces.slice(1).map((_, index) => {
    const head = pieces.slice(0, index + 1).join(key);
    const tail = pieces.slice(index + 1).join(key);
    return childRef(ref.type, ref.parent, `${head}${formerKey}${tail}`);
  });
}

/** To make it anew would leave its data, or its holders, under the old name. */
function refusePendingRename({ ref, origin }: AccountObject, { snapshot, findings }: Comparison): void {
  if (!origin?.renamedFrom || origin.renamedFrom.key === origin.key) return;
  const former = formerNames(ref, origin.key, origin.renamedFrom.key).find((each) => snapshot.exists(each));
  if (!former) return;
  const fix = 'Run the delta that renames it (--from or --diff), and export the snapshot again.';
  findings.add(
    'pending-rename',
    origin.renamedFrom.at,
    `${describe(ref)} is still called ${former.name} in the account`,
    fix,
  );
}

function listingOf({ ref }: AccountObject, { snapshot }: Comparison): Listed | undefined {
  // Of several database roles with one name, nothing tells which row is which.
  const namesakes = ref.type === 'DATABASE ROLE' ? (snapshot.unplacedRoles.get(lastPart(ref)) ?? []) : [];
  return snapshot.listing(ref) ?? (namesakes.length === 1 ? namesakes[0] : undefined);
}

/** For an object that the account has, or may have. */
function presentObject(object: AccountObject, comparison: Comparison): AccountObject {
  const { snapshot, findings, unchecked } = comparison;
  const { kind, ref } = object;
  if (KINDS[kind].isDefined) {
    unchecked.add('definitions', ref.name);
    return { ...object, origin: undefined };
  }
  const listed = listingOf(object, comparison);
  if (listed?.kind === kind) {
    const present = asListed(object, listed, comparison);
    warnOfClashes(object, listed, findings);
    return present;
  }
  if (listed) {
    const imported = `${kind === 'import' ? 'not ' : ''}imported from a share`;
    const message = `${describe(ref)} is ${isDatabase(ref) ? imported : `no ${kind}`} in the account, and is left as it is`;
    findings.add('left-alone', object.at, message, 'Move it to the other section, or replace it by hand.');
  } else if (!snapshot.exists(ref) || object.properties.size > 0) {
    unchecked.add('objects that no result lists', KINDS[kind].label.toLowerCase());
  }
  return asListed(object, undefined, comparison);
}

function warnOfMasked({ rules, snapshot, findings }: Comparison): void {
  const masked = [...rules.objects.values()].filter(
    ({ ref, properties }) => properties.size > 0 && snapshot.listing(ref)?.isMasked,
  );
  if (masked.length === 0) return;
  const message = `the snapshot hides the properties of ${someOf(masked.map(({ ref }) => describe(ref)))}`;
  findings.add(
    'incomplete-snapshot',
    undefined,
    message,
    'Export as a role with MANAGE GRANTS, to which SHOW gives every column.',
  );
}

/** The declared objects as the account has them, and as they should be. What cannot be checked is taken to match. */
export function compareObjects(comparison: Comparison): Sides<AccountObject> {
  const { rules, snapshot } = comparison;
  const present = new Map<string, AccountObject>();
  const wanted = new Map(rules.objects);
  for (const object of rules.objects.values()) {
    const { ref, control } = object;
    if (control === 'none') present.set(ref.key, { ...object, origin: undefined });
    else if (snapshot.exists(ref) !== false) present.set(ref.key, presentObject(object, comparison));
    else {
      refusePendingRename(object, comparison);
      // A PUBLIC that was dropped by hand does not come back with its database.
      const mustBeCreated = control === 'built-in' && ref.parent !== undefined && snapshot.exists(ref.parent);
      if (mustBeCreated) wanted.set(ref.key, { ...object, control: 'full' });
      if (control === 'alter') wanted.delete(ref.key);
    }
  }
  warnOfMasked(comparison);
  return { present, wanted };
}
