// The statements that take an object's properties and tags from one state to another.

import { type AccountObject, isOwn, type Kind, NOTHING, type TagValue } from '../../model/account.js';
import { compareText, remember, sortBy } from '../../model/collections.js';
import { typeAndName } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';
import { propertySpec } from '../index.js';
import { KINDS } from '../registry.js';
import { mentionsIn, needsAdminGrant, tagMentions } from './mentions.js';
import { applies, bare, changesToMake, effective } from './property-changes.js';
import type { Mention, PropertyChange, PropertySpec, Statement } from './property-spec.js';
import type { KindSpec } from './spec.js';

const documentedOrder = new Map<Kind, Map<string, number>>();

/** Known properties in their documented order, with unknown ones by name just before the comment or the last. */
export function inOrder(kind: Kind, names: Iterable<string>): string[] {
  const order = remember(
    documentedOrder,
    kind,
    () => new Map(Object.keys(KINDS[kind].properties).map((n, i) => [n, i])),
  );
  const unknown = (order.get('COMMENT') ?? order.size - 1) - 0.5;
  return [...names].sort((a, b) => (order.get(a) ?? unknown) - (order.get(b) ?? unknown) || compareText(a, b));
}

export function alterHead(
  { kind, ref }: AccountObject,
  form?: NonNullable<KindSpec['withoutIfExists']>[number],
): string {
  if (KINDS[kind].isSingle) return `ALTER ${ref.type}`;
  const guard = form && KINDS[kind].withoutIfExists?.includes(form) ? '' : ' IF EXISTS';
  return `ALTER ${KINDS[kind].typeWords ?? ref.type}${guard} ${ref.name}`;
}

export function tagAssignments(tags: Iterable<TagValue>): string {
  return sortBy(tags, ({ tag }) => tag.name)
    .map(({ tag, value }) => `${tag.name} = ${literal(value)}`)
    .join(', ');
}

export function tagStatements(object: AccountObject, before: AccountObject['tags']): Statement[] {
  if (before.size + object.tags.size === 0) return [];
  const removed = [...before].filter(([key]) => !object.tags.has(key)).map(([, { tag }]) => tag.name);
  const set = [...object.tags].filter(([key, { value }]) => before.get(key)?.value !== value).map(([, tag]) => tag);
  const traits = { when: 'tags', privileges: ['APPLY TAG'] } as const;
  const statements: Statement[] = [];
  if (removed.length > 0)
    statements.push({
      ...traits,
      sql: `${alterHead(object, 'UNSET TAG')} UNSET TAG ${removed.sort().join(', ')}`,
      hazards: ['exposure'],
    });
  if (set.length > 0)
    statements.push({
      ...traits,
      sql: `${alterHead(object, 'SET TAG')} SET TAG ${tagAssignments(set)}`,
      mentions: tagMentions(set),
      // A masking policy may go by the tag's value.
      hazards: set.some(({ tag }) => before.has(tag.key)) ? ['exposure'] : undefined,
    });
  return statements;
}

/** One property's part in a SET or an UNSET. */
interface Assignment {
  readonly name: string;
  readonly spec: PropertySpec | undefined;
  /** Undefined for an UNSET. */
  readonly sql: string | undefined;
  readonly change: PropertyChange;
  readonly mentions: readonly Mention[];
}

function assignmentOf(name: string, spec: PropertySpec | undefined, change: PropertyChange): Assignment {
  const { after, to } = change;
  const reset = spec?.reset === 'default' ? effective(to, name) : spec?.reset;
  return { name, spec, sql: after?.sql ?? reset, change, mentions: mentionsIn(after, spec) };
}

/** What a statement inherits from the properties in it. */
function traitsOf(assignments: readonly Assignment[]): Omit<Statement, 'sql'> {
  const privileges = assignments.flatMap(({ spec, sql }) => {
    if (needsAdminGrant(spec) && sql !== undefined) return `USAGE on ${spec?.names?.toLowerCase()} ${sql}`;
    return spec?.accountPrivilege ?? [];
  });
  return {
    ...assignments[0]?.spec?.apart,
    privileges,
    mentions: assignments.flatMap(({ mentions }) => mentions),
    changes: assignments.map(({ change }) => change),
    note: assignments.find(({ spec }) => spec?.note)?.spec?.note,
  };
}

/** With IF EXISTS, a slip in the name of someone else's user would leave a way in, and report success. */
function headFor(
  object: AccountObject,
  changes: readonly Pick<PropertyChange, 'name' | 'before' | 'after'>[] = [],
  form?: 'SET',
): string {
  const mustFindObject =
    !isOwn(object) &&
    changes.some(({ name, before, after }) =>
      propertySpec(object.kind, name)?.endsSignIn?.({ before: before?.canonical, after: after?.canonical }),
    );
  return mustFindObject ? `ALTER ${typeAndName(object.ref)}` : alterHead(object, form);
}

function unsetStatements(object: AccountObject, unset: readonly Assignment[]): Statement[] {
  if (unset.length === 0) return [];
  // One by one they go backwards, since a later property may be part of an earlier one.
  const groups = KINDS[object.kind].unsetsOneByOne ? unset.toReversed().map((one) => [one]) : [unset];
  return groups.map((group) => {
    const traits = traitsOf(group);
    return { sql: `${headFor(object, traits.changes)} UNSET ${group.map(({ name }) => name).join(', ')}`, ...traits };
  });
}

function setStatements(object: AccountObject, set: readonly Assignment[]): Statement[] {
  if (set.length === 0) return [];
  const listed = set.filter(({ spec }) => !spec?.followsSet).map(({ name, sql }) => `${name} = ${sql}`);
  const following = set.filter(({ spec }) => spec?.followsSet).map(({ name, sql }) => `${name} ${sql}`);
  const traits = traitsOf(set);
  const words = [
    headFor(object, traits.changes, 'SET'),
    ...(listed.length > 0 ? ['SET', ...listed] : []),
    ...following,
  ];
  return [{ sql: words.join(' '), ...traits }];
}

/** UNSET goes first: a user cannot become a service while it still has a password. */
function assignmentStatements(object: AccountObject, assignments: readonly Assignment[]): Statement[] {
  const unset = assignments.filter(({ sql }) => sql === undefined);
  return [
    ...unsetStatements(
      object,
      unset.filter(({ spec }) => !spec?.unsetsLast),
    ),
    ...setStatements(
      object,
      assignments.filter(({ sql }) => sql !== undefined),
    ),
    ...unsetStatements(
      object,
      unset.filter(({ spec }) => spec?.unsetsLast),
    ),
  ];
}

function whileSuspended(
  object: AccountObject,
  assignments: readonly Assignment[],
  statements: Statement[],
): Statement[] {
  const names = assignments.filter(({ spec }) => spec?.needsSuspension).map(({ name }) => name.toLowerCase());
  if (names.length === 0) return statements;
  const note = `Its ${names.join(' and ')} can change only while it is fully suspended`;
  return [
    { sql: `${alterHead(object)} SUSPEND`, note, hazards: ['interruption'] },
    ...statements,
    { sql: `${alterHead(object)} RESUME` },
  ];
}

function canBeAltered(name: string, from: AccountObject, to: AccountObject): boolean {
  const spec = propertySpec(to.kind, name);
  const [before, after] = [from.properties.get(name), to.properties.get(name)];
  if (spec?.only === 'create' || (!after && !applies(to, name))) return false;
  return !spec?.recreates?.(before, after, to);
}

/** The statements that bring the properties in `names` from one state of an object to the other. */
export function propertyStatements(from: AccountObject, to: AccountObject, names: readonly string[]): Statement[] {
  const alterable = names.filter((name) => canBeAltered(name, from, to));
  const partners = alterable
    .filter((name) => to.properties.has(name) || propertySpec(to.kind, name)?.reset)
    .flatMap((name) => propertySpec(to.kind, name)?.partner ?? [])
    .filter((name) => to.properties.has(name) && canBeAltered(name, from, to));
  const first: Statement[] = [];
  const own: Statement[] = [];
  const together: Assignment[] = [];
  for (const name of inOrder(to.kind, new Set([...alterable, ...partners]))) {
    const spec = propertySpec(to.kind, name);
    const values = { name, before: from.properties.get(name), after: to.properties.get(name) };
    const change = { ...values, alter: headFor(to, [values]), from, to };
    for (const each of spec?.prepare?.(change) ?? []) first.push({ ...each, changes: [change] });
    const special = spec?.change?.(change);
    if (special)
      own.push(...special.map((each) => ({ ...each, changes: [change], mentions: mentionsIn(change.after, spec) })));
    else if (spec?.apart) own.push(...assignmentStatements(to, [assignmentOf(name, spec, change)]));
    else together.push(assignmentOf(name, spec, change));
  }
  return [...first, ...own, ...whileSuspended(to, together, assignmentStatements(to, together))];
}

export function alterStatements(before: AccountObject, after: AccountObject): Statement[] {
  const changed = changesToMake(before, after);
  const properties = changed.length > 0 ? propertyStatements(before, after, changed) : [];
  return before.tags.size + after.tags.size > 0 ? [...properties, ...tagStatements(after, before.tags)] : properties;
}

/** For an object whose present state is unknown: sets all that the rules name, defaults included. */
export function assertStatements(object: AccountObject): Statement[] {
  const blank = bare(object);
  // What no ALTER could add, such as a stage's url, is taken to be there in some form.
  const given = [...object.properties].filter(([name, value]) =>
    propertySpec(object.kind, name)?.recreates?.(undefined, value, object),
  );
  const names = [...object.properties.keys()].filter(
    (name) =>
      !object.createOnly?.includes(name) &&
      (!propertySpec(object.kind, name)?.clause || effective(blank, name) !== effective(object, name)),
  );
  return [
    ...propertyStatements({ ...blank, properties: new Map(given) }, object, names),
    ...tagStatements(object, NOTHING),
  ];
}
