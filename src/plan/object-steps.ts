import { type AccountObject, isOwn, isSet, NOTHING, type Value } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import { describe, enclosing, type Ref } from '../model/ref.js';
import { alterStatements, assertStatements, tagStatements } from '../snowflake/alter.js';
import { createStatements, signInSql, whileHeld } from '../snowflake/ddl.js';
import type { Statement } from '../snowflake/kind-spec.js';
import { KINDS, propertySpec } from '../snowflake/kinds.js';
import { withheldChanges } from '../snowflake/property-changes.js';
import type { Context } from './context.js';
import { warnIfShared } from './notices.js';
import { creationOrder, mayDrop, type ObjectChanges, type Pair } from './object-changes.js';
import type { Action } from './plan.js';
import type { Phase } from './script.js';

/** A database or a schema can hold the very tags that it carries, so they are applied once all such exist. */
function canHoldTags({ ref }: AccountObject): boolean {
  return ref.type === 'DATABASE' || ref.type === 'SCHEMA';
}

function phaseOf(object: AccountObject, { duty = KINDS[object.kind].duty, when }: Statement): Phase {
  if (when === 'last') return 'after grants';
  if (duty === 'acctadm') return 'account settings';
  if (duty !== 'dbadm') return 'principals';
  return when === 'tags' && canHoldTags(object) ? 'container tags' : 'containers';
}

function add({ script }: Context, object: AccountObject, action: Action, statements: readonly Statement[]): void {
  const { label, duty } = KINDS[object.kind];
  for (const statement of statements) {
    const phase = phaseOf(object, statement);
    const { sql, hazards, note } = statement;
    const heading = phase === 'container tags' ? 'Tags' : label;
    script.add(phase, {
      action,
      kind: object.kind,
      subject: object.ref,
      duty: statement.duty ?? duty,
      sql,
      hazards,
      note,
      heading,
    });
  }
}

/** Whether the script that this one undoes dropped the object, in a way that Snowflake can take back. */
export function isRestored({ settings }: Context, object: AccountObject | undefined): boolean {
  return (
    object !== undefined &&
    settings.rollback &&
    KINDS[object.kind].undrops === true &&
    !object.neverDropped &&
    mayDrop(object, settings.drop)
  );
}

function insideRestored(context: Context, { parent }: Ref): boolean {
  return (
    parent !== undefined &&
    (isRestored(context, context.changes.fresh.get(parent.key)) || insideRestored(context, parent))
  );
}

/** Tags that are themselves new were taken off before the drop. */
function reapplyTags(context: Context, object: AccountObject): void {
  const tags = new Map([...object.tags].filter(([, { tag }]) => enclosing(tag, context.changes.fresh)));
  add(context, object, 'alter', tagStatements({ ...object, tags }, NOTHING));
}

function create(context: Context, object: AccountObject): void {
  const { settings } = context;
  // Whether a database's roles come back with it is not documented, so those are created in any case.
  if (KINDS[object.kind].holdsData && insideRestored(context, object.ref)) reapplyTags(context, object);
  else if (isRestored(context, object)) {
    add(context, object, 'undrop', [
      { sql: `UNDROP ${object.ref.key}`, note: 'Works once, within the retention period' },
    ]);
    reapplyTags(context, object);
  } else {
    const tagsExist =
      !canHoldTags(object) || [...object.tags.keys()].every((key) => !isOwn(context.after.objects.get(key)));
    const statements = createStatements(object, tagsExist);
    add(context, object, 'create', statements.slice(0, 1));
    add(context, object, 'alter', statements.slice(1));
    const mayBeDisabled = settings.enableAddedUsers && !(settings.rollback && mayDrop(object, settings.drop));
    if (KINDS[object.kind].signsIn && mayBeDisabled && !isSet(object, 'DISABLED'))
      add(context, object, 'alter', [{ sql: signInSql(object, true) }]);
  }
}

function adopt(context: Context, object: AccountObject): void {
  if (object.control === 'full') {
    add(context, object, 'create', createStatements({ ...object, tags: NOTHING }, true).slice(0, 1));
    const admin = context.script.admins[KINDS[object.kind].duty].name;
    context.findings.add(
      'adopted',
      object.at,
      `${describe(object.ref)} was made elsewhere and is now made here`,
      `Make sure that ${admin} owns it.`,
    );
  }
  add(context, object, 'alter', assertStatements(object));
}

function alter(context: Context, { before, after }: Pair): void {
  if (after.control === 'built-in' && insideRestored(context, after.ref)) {
    reapplyTags(context, after);
    return;
  }
  const statements = alterStatements(before, after);
  add(context, after, 'alter', statements);
  if (statements.length > 0 && context.before.objects.has(after.ref.key))
    warnIfShared(before, after, 'alters', context.findings);
}

/** A link cannot outlive what it leads to, so one to an object that is only now made must be made too. */
function withoutLinksTo({ fresh, replaced }: ObjectChanges, object: AccountObject): AccountObject {
  const broken = ([name, { ref, refs }]: [string, Value]): boolean =>
    !propertySpec(object.kind, name)?.byName && [ref, ...(refs ?? [])].some((each) => each && fresh.has(each.key));
  if (fresh.size === 0 || (object.tags.size === 0 && ![...object.properties].some(broken))) return object;
  return {
    ...object,
    properties: new Map([...object.properties].filter((entry) => !broken(entry))),
    tags: new Map([...object.tags].filter(([key, { tag }]) => !fresh.has(key) && !enclosing(tag, replaced))),
  };
}

/** Creates and alters, containers first. */
export function planObjects(context: Context): void {
  const { fresh, adopted, kept, held } = context.changes;
  const changed = new Map<string, Pair>();
  for (const [key, { before, after }] of kept) {
    for (const name of withheldChanges(before, after).filter(
      (each) => propertySpec(after.kind, each)?.only !== 'create',
    )) {
      const message = `${name.toLowerCase()} of ${describe(after.ref)} is set at creation only, so this change is not made`;
      context.findings.add('create-only', after.properties.get(name)?.at ?? after.at, message, 'Change it by hand.');
    }
    const pair = { before: withoutLinksTo(context.changes, before), after };
    if (alterStatements(pair.before, after).length > 0) changed.set(key, pair);
  }
  for (const wanted of sortBy(
    [...fresh.values(), ...adopted.values(), ...Array.from(changed.values(), ({ after }) => after)],
    creationOrder,
  )) {
    const before = changed.get(wanted.ref.key)?.before;
    const obstacle = held.get(enclosing(wanted.ref, held)?.key ?? '');
    const object = obstacle ? whileHeld(obstacle.before, before, wanted) : wanted;
    if (before) alter(context, { before, after: object });
    else if (fresh.has(object.ref.key)) create(context, object);
    else adopt(context, object);
  }
}
