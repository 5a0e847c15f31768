// What a script does not do to an object although the rules changed, or does in a way that the user may not expect.

import { adminNeeds } from '../kinds/common/admin-needs.js';
import {
  applies,
  changesToMake,
  effective,
  fixedChanges,
  missedChanges,
  withheldChanges,
} from '../kinds/common/property-changes.js';
import { propertySpec } from '../kinds/index.js';
import type { AccountObject } from '../model/account.js';
import { describe, enclosing, type Ref } from '../model/ref.js';
import type { Context } from './context.js';
import type { Pair } from './object-changes.js';

export function warnOfUnmadeChanges({ findings, settings, changes }: Context, { before, after }: Pair): void {
  if (before.properties.size + after.properties.size === 0) return;
  const placeOf = (name: string) => after.properties.get(name)?.at ?? after.at;
  const withheld = withheldChanges(before, after).filter((name) => !propertySpec(after.kind, name)?.fleeting);
  for (const name of new Set([...withheld, ...(settings.rollback ? [] : missedChanges(before, after))])) {
    const message = `${name.toLowerCase()} of ${describe(after.ref)} is set at creation only, so this change is not made`;
    findings.add('create-only', placeOf(name), message, 'Change it by hand.');
  }
  // What is made here is replaced or held instead, and is reported there.
  if (after.control === 'built-in' || changes.held.has(after.ref.key)) return;
  for (const name of fixedChanges(before, after)) {
    const message = `${describe(after.ref)} stays as it was: its ${name.toLowerCase()} cannot change in place`;
    findings.add(
      'needs-recreate',
      placeOf(name),
      message,
      'It is not made here in both versions, so make it anew by hand.',
    );
  }
}

/** UNSET gives today's default, which an older warehouse never had: query acceleration on, and generation 2. */
export function warnOfVaryingDefaults({ findings }: Context, { before, after }: Pair): void {
  for (const name of changesToMake(before, after)) {
    const isUnset = before.properties.has(name) && applies(after, name) && effective(after, name) === undefined;
    if (!isUnset || !propertySpec(after.kind, name)?.defaultVaries) continue;
    if (before.properties.get(name)?.canonical.startsWith('MEMORY')) continue;
    const message = `${name.toLowerCase()} of ${describe(after.ref)} goes to today's default, which may not be what it once had`;
    findings.add('varying-default', after.at, message, 'Write the value that you want in both versions.');
  }
}

function* mentionsOf({ kind, properties, tags }: AccountObject): Generator<[Ref, AccountObject['at']]> {
  for (const [name, { ref, refs, at }] of properties)
    if (propertySpec(kind, name)?.only !== 'create') for (const named of refs ?? (ref ? [ref] : [])) yield [named, at];
  for (const { tag, at } of tags.values()) yield [tag, at];
}

/** Every object that the properties and tags of the rules name, with its place. */
export function* mentionsIn(objects: Iterable<AccountObject>): Generator<[Ref, AccountObject['at']]> {
  for (const object of objects) if (object.control !== 'none') yield* mentionsOf(object);
}

/** A warehouse that still names a removed monitor would lose its cap with no statement of its own. */
export function warnOfRemovedMentions({ after, changes, findings }: Context): void {
  for (const [ref, at] of changes.removed.size > 0 ? mentionsIn(after.objects.values()) : []) {
    const gone = enclosing(ref, changes.dropped) ?? enclosing(ref, changes.removed);
    if (!gone) continue;
    const fix = 'Remove this mention too. To keep the object, declare it with "create: false".';
    findings.add('dropped-but-named', at, `${describe(gone)} is removed by this change, and is still named here`, fix);
  }
}

/** Nobody can have granted anything on what this very script makes, so a need that the rules leave out is unmet. */
export function warnOfUnmetNeeds({ after, changes, script, findings }: Context): void {
  if (after.options.adminGrants !== false) return;
  for (const { object, grant } of adminNeeds(after, script.admins)) {
    const { target, grantee, privilege } = grant;
    // What dbadm makes is its own until ownership moves, which is after everything is made.
    const isOwnWork = grantee.key === script.admins.dbadm.key || target.key === object.ref.key;
    if (isOwnWork || !changes.fresh.has(target.key) || after.grants.has(grant.key)) continue;
    const message = `${grantee.name} needs ${privilege} on the new ${describe(target.ref)}, and admin_grants is off`;
    findings.add(
      'likely-refused',
      grant.at,
      message,
      `Declare the role ${grantee.name}, and give it that under its grants.`,
    );
  }
}
