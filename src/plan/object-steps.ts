import { alterStatements, assertStatements, tagStatements } from '../kinds/common/alter.js';
import { sourceOf } from '../kinds/common/containers.js';
import { createStatements, signInSql, whileHeld } from '../kinds/common/ddl.js';
import { fixedChanges } from '../kinds/common/property-changes.js';
import type { Statement } from '../kinds/common/spec.js';
import { KIND_ORDER, KINDS, propertySpec } from '../kinds/index.js';
import { type AccountObject, isOwn, isSet, NOTHING, type Value } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import { describe, enclosing, outermost, type Ref, typeAndName } from '../model/ref.js';
import type { Context } from './context.js';
import { warnIfShared } from './notices.js';
import { mayDrop, needsRecreate, type Pair } from './object-changes.js';
import { warnOfUnmadeChanges, warnOfVaryingDefaults } from './object-notices.js';
import type { Runner } from './owners.js';
import type { Action } from './plan.js';
import { reclaimSteps, wasHandedOver } from './reclaim.js';
import type { Phase } from './script.js';

/** A database or a schema can hold the very tags that it carries, so they are applied once all such exist. */
function canHoldTags({ ref }: AccountObject): boolean {
  return ref.type === 'DATABASE' || ref.type === 'SCHEMA';
}

function phaseOf(
  { neededByAdmins }: Context,
  object: AccountObject,
  { duty = KINDS[object.kind].duty, when }: Pick<Statement, 'duty' | 'when'>,
): Phase {
  if (when === 'last') return 'after grants';
  if (duty === 'acctadm') return 'account settings';
  if (duty !== 'dbadm') return neededByAdmins.has(object.ref.key) ? 'needed principals' : 'principals';
  return when === 'tags' && canHoldTags(object) ? 'container tags' : 'containers';
}

/** Whether the script makes it or undrops it, as against finding it left behind. */
function isMadeNow({ changes, stayed }: Context, ref: Ref | undefined): boolean {
  return ref !== undefined && changes.fresh.has(ref.key) && !stayed.has(ref.key);
}

/** A new object is its maker's until ownership moves, which is before the last statements only. */
function runnerOf(context: Context, object: AccountObject, action: Action, statement: Statement): Runner {
  const { changes, owners } = context;
  const duty = statement.duty ?? KINDS[object.kind].duty;
  if (statement.when === 'last') return owners.afterGrants.runnerFor(object, duty, statement.needs);
  // PUBLIC comes with its database.
  const made = enclosing(object.ref, changes.fresh);
  const startsWithAdmin = isMadeNow(context, made) || (made !== undefined && wasHandedOver(context, object));
  const isNew = startsWithAdmin && !enclosing(object.ref, changes.restored);
  if (action !== 'alter') return { duty };
  return isNew
    ? owners.afterGrants.runnerForNew(object, duty)
    : owners.atStart.runnerFor(object, duty, statement.needs);
}

function add(context: Context, object: AccountObject, action: Action, statements: readonly Statement[]): void {
  for (const statement of statements) {
    const phase = action === 'undrop' ? 'containers' : phaseOf(context, object, statement);
    const { sql, hazards, note } = statement;
    const heading = phase === 'container tags' ? 'Tags' : KINDS[object.kind].label;
    const runner = runnerOf(context, object, action, statement);
    context.script.add(phase, {
      action,
      kind: object.kind,
      subject: object.ref,
      ...runner,
      sql,
      hazards,
      note,
      heading,
    });
  }
}

/** Whether the script being undone made the tag anew, for a change that the rollback can take back in place. */
function wasReplaced({ changes, settings }: Context, tag: Ref): boolean {
  const pair = changes.kept.get(tag.key);
  return settings.rollback && pair !== undefined && needsRecreate({ before: pair.after, after: pair.before });
}

/** Tags that are themselves new were taken off before the drop. */
function reapplyTags(context: Context, object: AccountObject): void {
  const isNew = (tag: Ref): boolean =>
    isMadeNow(context, enclosing(tag, context.changes.fresh)) || wasReplaced(context, tag);
  const tags = new Map([...object.tags].filter(([, { tag }]) => isNew(tag)));
  add(context, object, 'alter', tagStatements({ ...object, tags }, NOTHING));
}

/** What the object names may have been dropped or renamed since it was, so those properties are set again. */
function relink(context: Context, object: AccountObject): void {
  reapplyTags(context, object);
  add(context, object, 'alter', alterStatements({ ...withoutLinksTo(context, object), tags: object.tags }, object));
}

function noteClone({ findings }: Context, clone: AccountObject, [first, ...rest]: readonly Statement[]): Statement[] {
  const { ref, at } = clone.properties.get('CLONE') ?? {};
  if (!ref || !first) return first ? [first, ...rest] : [];
  const message = `${describe(clone.ref)} is a clone, so what is inside it keeps the grants that it has in ${ref.name}`;
  findings.add(
    'clone',
    at,
    message,
    'Whoever gets USAGE on the clone can use those. The rules neither show nor revoke them.',
  );
  return [{ ...first, note: `A clone brings along the grants on everything inside ${ref.name}` }, ...rest];
}

function reclaim(context: Context, object: AccountObject): void {
  for (const step of reclaimSteps(context, object)) context.script.add(phaseOf(context, object, {}), step);
}

function createAnew(context: Context, object: AccountObject): void {
  const { settings, after, changes, findings } = context;
  const tagsExist = !canHoldTags(object) || [...object.tags.keys()].every((key) => !isOwn(after.objects.get(key)));
  // A managed clone of an ordinary schema takes MANAGE GRANTS, which the role that is to own it lacks.
  const source = sourceOf(after, object);
  const clonesUnmanaged = object.properties.has('CLONE') && !(isOwn(source) && isSet(source, 'MANAGED'));
  const statements = noteClone(
    context,
    object,
    createStatements(object, tagsExist, clonesUnmanaged ? ['MANAGED'] : []),
  );
  add(context, object, 'create', statements.slice(0, 1));
  reclaim(context, object);
  // The clone of its database may have brought it along, and then the CREATE does nothing.
  const cameWithClone = object.ref.parent && changes.fresh.get(outermost(object.ref).key)?.properties.has('CLONE');
  add(context, object, 'alter', cameWithClone ? assertStatements(object) : statements.slice(1));

  const mayBeDisabled = settings.enableAddedUsers && !(settings.rollback && mayDrop(object, settings.drop));
  if (KINDS[object.kind].signsIn && mayBeDisabled && !isSet(object, 'DISABLED'))
    add(context, object, 'alter', [{ sql: signInSql(object, true) }]);
  if (changes.lost.has(object.ref.key)) {
    const message = `${describe(object.ref)} was dropped with no retention, so it comes back empty`;
    findings.add(
      'no-undrop',
      object.at,
      message,
      'If the account sets MIN_DATA_RETENTION_TIME_IN_DAYS, try UNDROP by hand first.',
    );
  }
}

/** What CREATE refuses has an ALTER of its own already. */
function withoutLaterProperties(object: AccountObject): AccountObject {
  const inCreate = [...object.properties].filter(([name]) => propertySpec(object.kind, name)?.only !== 'alter');
  return { ...object, properties: new Map(inCreate) };
}

function create(context: Context, object: AccountObject): void {
  const { restored } = context.changes;
  if (restored.has(object.ref.key)) {
    const sql = `UNDROP ${typeAndName(object.ref)}`;
    // Only its last owner can undrop it, and acctadm holds both admin roles.
    const duty = wasHandedOver(context, object) ? 'acctadm' : undefined;
    add(context, object, 'undrop', [{ sql, duty, note: 'Works once, within the retention period' }]);
  }
  // Whether a database's roles come back with it is not documented, so those are created in any case.
  const isBack = KINDS[object.kind].holdsData && enclosing(object.ref, restored) !== undefined;
  if (isBack) reclaim(context, object);
  else createAnew(context, object);
  if (isBack) relink(context, object);
  else if (context.stayed.has(object.ref.key)) relink(context, withoutLaterProperties(object));
}

function adopt(context: Context, object: AccountObject): void {
  if (object.control === 'full') {
    add(context, object, 'create', createStatements({ ...object, tags: NOTHING }, true).slice(0, 1));
    const admin = context.script.admins[KINDS[object.kind].duty].name;
    const message = `${describe(object.ref)} was made elsewhere and is now made here`;
    context.findings.add(
      'adopted',
      object.at,
      message,
      `Make sure that ${admin} owns it. What the rules leave out stays as it is.`,
    );
  }
  const older = context.before.objects.get(object.ref.key);
  if (older?.control !== 'alter') {
    add(context, object, 'alter', assertStatements(object));
    return;
  }
  warnOfUnmadeChanges(context, { before: older, after: object });
  alter(context, { before: withoutLinksTo(context, older), after: object });
}

function alter(context: Context, { before, after }: Pair): void {
  if (after.control === 'built-in' && enclosing(after.ref, context.changes.restored)) {
    relink(context, after);
    return;
  }
  const statements = alterStatements(before, after);
  add(context, after, 'alter', statements);
  warnOfVaryingDefaults(context, { before, after });
  if (statements.length > 0 && context.before.objects.has(after.ref.key))
    warnIfShared(before, after, 'alters', context.findings);
}

/** A link cannot outlive what it leads to, so one to an object that is only now made must be made too. */
function withoutLinksTo(context: Context, object: AccountObject): AccountObject {
  const { fresh, replaced } = context.changes;
  const broken = ([name, { ref, refs }]: [string, Value]): boolean =>
    !propertySpec(object.kind, name)?.byName && [ref, ...(refs ?? [])].some((each) => each && isMadeNow(context, each));
  if (fresh.size === 0 || (object.tags.size === 0 && ![...object.properties].some(broken))) return object;
  return {
    ...object,
    properties: new Map([...object.properties].filter((entry) => !broken(entry))),
    tags: new Map([...object.tags].filter(([, { tag }]) => !isMadeNow(context, tag) && !enclosing(tag, replaced))),
  };
}

/** By kind, and within a kind each clone after its source. */
function workOrder({ after }: Context, object: AccountObject): string {
  const sources = new Set<AccountObject>();
  for (
    let source = sourceOf(after, object);
    source && isOwn(source) && !sources.has(source);
    source = sourceOf(after, source)
  )
    sources.add(source);
  return (
    [KIND_ORDER.indexOf(object.kind), sources.size].map((rank) => String(rank).padStart(6, '0')).join() +
    object.ref.name
  );
}

/** What stays as it was around `object`, and whether the script being undone had to leave it so too. */
function obstacleTo({ changes, settings }: Context, object: AccountObject): (Pair & { isOld: boolean }) | undefined {
  const pair = changes.held.get(enclosing(object.ref, changes.held)?.key ?? '');
  return pair && { ...pair, isOld: settings.rollback && fixedChanges(pair.after, pair.before).length > 0 };
}

/** In a rollback, the object lacks whatever the script being undone could not give it. */
function asItStands(context: Context, { before, after }: Pair): AccountObject {
  const obstacle = obstacleTo(context, after);
  const present = obstacle?.isOld
    ? whileHeld({ before: obstacle.after, after: obstacle.before }, after, before)
    : before;
  return withoutLinksTo(context, present);
}

/** Creates and alters, containers first. */
export function planObjects(context: Context): void {
  const { fresh, adopted, kept } = context.changes;
  const changed = new Map<string, Pair>();
  for (const [key, { before, after }] of kept) {
    if (context.before.objects.has(key)) warnOfUnmadeChanges(context, { before, after });
    const pair = { before: asItStands(context, { before, after }), after };
    if (alterStatements(pair.before, after).length > 0) changed.set(key, pair);
  }
  const objects = [...fresh.values(), ...adopted.values(), ...Array.from(changed.values(), ({ after }) => after)];
  for (const wanted of sortBy(objects, (object) => workOrder(context, object))) {
    const before = changed.get(wanted.ref.key)?.before;
    const obstacle = obstacleTo(context, wanted);
    const object = obstacle && !obstacle.isOld ? whileHeld(obstacle, before, wanted) : wanted;
    if (before) alter(context, { before, after: object });
    else if (fresh.has(object.ref.key)) create(context, object);
    else adopt(context, object);
  }
}
