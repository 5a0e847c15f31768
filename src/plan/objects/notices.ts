// What a script does not do to an object although the rules changed, or does in a way that the user may not expect.

import { adminNeeds } from '../../kinds/common/admin-needs.js';
import { cloneClause } from '../../kinds/common/containers.js';
import { adminFor } from '../../kinds/common/ownership.js';
import {
  applies,
  changesToMake,
  effective,
  fixedChanges,
  missedChanges,
  withheldChanges,
} from '../../kinds/common/property-changes.js';
import { propertySpec } from '../../kinds/index.js';
import type { AccountObject } from '../../model/account.js';
import type { Findings, Position } from '../../model/diagnostic.js';
import type { Keys } from '../../model/ref.js';
import { describe, enclosing, type Ref } from '../../model/ref.js';
import type { Context } from '../context.js';
import type { Pair } from './drop-rules.js';
import { boundTo, stillInUse } from './drop-rules.js';

export function warnOfUnmadeChanges({ findings, settings, changes }: Context, { before, after }: Pair): void {
  if (before.properties.size + after.properties.size === 0) return;
  const placeOf = (name: string): Position | undefined => after.properties.get(name)?.at ?? after.at;
  const withheld = withheldChanges(before, after).filter((name) => !propertySpec(after.kind, name)?.fleeting);
  const missed = settings.rollback ? [] : missedChanges(before, after);
  for (const name of new Set([...withheld, ...missed])) {
    const message = `${name.toLowerCase()} of ${describe(after.ref)} is set at creation only, so this change is not made`;
    findings.add('create-only', placeOf(name), message, 'Change it by hand.');
  }
  // What is made here is replaced or held instead, and is reported there.
  if (after.control === 'built-in' || changes.heldBack.has(after.ref.key)) return;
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
    const former = before.properties.get(name);
    const isUnset = former !== undefined && applies(after, name) && effective(after, name) === undefined;
    if (!isUnset || !propertySpec(after.kind, name)?.defaultVaries?.(former.canonical)) continue;
    const message = `${name.toLowerCase()} of ${describe(after.ref)} goes to today's default, which may not be what it once had`;
    findings.add('varying-default', after.at, message, 'Write the value that you want in both versions.');
  }
}

type Link = [named: Ref, at: Position | undefined];

function* linksOf({ kind, properties, tags }: AccountObject): Generator<Link> {
  for (const [name, { ref, refs, at }] of properties) {
    // A clone outlives its source.
    if (propertySpec(kind, name)?.only === 'create') continue;
    for (const named of ref ? [ref] : (refs ?? [])) yield [named, at];
  }
  for (const { tag, at } of tags.values()) yield [tag, at];
}

/** Every object that the properties and tags of the rules lastingly name, with its place. */
export function* linksIn(objects: Iterable<AccountObject>): Generator<Link> {
  for (const object of objects) if (object.control !== 'none') yield* linksOf(object);
}

/** A warehouse that still names a removed monitor would lose its cap with no statement of its own. */
export function warnOfRemovedMentions({ after, changes, findings }: Context): void {
  if (changes.removed.size === 0) return;
  for (const [ref, at] of linksIn(after.objects.values())) {
    const gone = enclosing(ref, changes.dropped) ?? enclosing(ref, changes.removed);
    if (!gone) continue;
    const fix = 'Remove this mention too. To keep the object, declare it with "create: false".';
    findings.add('dropped-but-named', at, `${describe(gone)} is removed by this change, and is still named here`, fix);
  }
}

/** Nobody can have granted anything on what this very script makes, so a need that the rules leave out is unmet. */
export function warnOfUnmetNeeds({ after, changes, admins, findings }: Context): void {
  if (after.options.adminGrants !== false) return;
  for (const { object, grant } of adminNeeds(after, admins)) {
    const { target, grantee, privilege } = grant;
    const used = after.objects.get(target.key);
    // What a role makes is its own until ownership moves, which is after everything is made.
    const isOwnWork = target.key === object.ref.key || (used && adminFor(used, admins).key === grantee.key);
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

export function warnIfShared(before: AccountObject, after: AccountObject, verb: string, findings: Findings): void {
  if (!before.shared) return;
  const message = `this ${verb} ${describe(before.ref)}, which every environment shares`;
  findings.add('shared-object', after.at, message, 'Make sure that the other environments are ready for it.');
}

/** For a clone, gives the note for its CREATE too. */
export function noteClone({ findings }: Context, object: AccountObject): string | undefined {
  const { ref: source, at } = cloneClause(object) ?? {};
  if (!source) return undefined;
  const message = `${describe(object.ref)} is a clone, so what is inside it keeps the grants that it has in ${source.name}`;
  findings.add(
    'clone',
    at,
    message,
    'Whoever gets USAGE on the clone can use those. The rules neither show nor revoke them.',
  );
  return `A clone brings along the grants on everything inside ${source.name}`;
}

export function noteAdoption({ admins, findings }: Context, object: AccountObject): void {
  const message = `${describe(object.ref)} was made elsewhere and is now made here`;
  const fix = `Make sure that ${adminFor(object, admins).name} owns it. What the rules leave out stays as it is.`;
  findings.add('adopted', object.at, message, fix);
}

export function warnIfItComesBackEmpty({ changes, findings }: Context, { ref, at }: AccountObject): void {
  if (!changes.lost.has(ref.key)) return;
  const message = `${describe(ref)} was dropped with no retention, so it comes back empty`;
  findings.add(
    'no-undrop',
    at,
    message,
    'If the account sets MIN_DATA_RETENTION_TIME_IN_DAYS, try UNDROP by hand first.',
  );
}

/** A schema cannot be dropped while a network policy has one of its rules. One that is made anew goes before any ALTER. */
export function warnOfBoundContents(context: Context): void {
  const { before, changes, findings } = context;
  const { replaced, dropped } = changes;
  const warn = (bound: Iterable<Ref>, doomed: Keys): void => {
    for (const ref of bound) {
      const container = enclosing(ref.parent, doomed);
      if (!container) continue;
      const message = `${describe(container)} cannot be dropped while ${describe(ref)} is in use`;
      findings.add(
        'likely-refused',
        before.objects.get(container.key)?.at,
        message,
        'Stop naming it in a commit of its own.',
      );
    }
  };
  if (replaced.size > 0)
    warn(
      [...before.objects.values()].filter(({ control }) => control !== 'none').flatMap((object) => boundTo(object)),
      replaced,
    );
  if (dropped.size > 0) warn(stillInUse(context, ({ ref }) => dropped.has(ref.key)).values(), dropped);
}
