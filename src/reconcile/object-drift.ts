import { isBuiltInSchema } from '../kinds/common/containers.js';
import { effective } from '../kinds/common/property-changes.js';
import { listValue, plainValue } from '../kinds/common/values.js';
import { KIND_ORDER, propertySpec } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import { NO_PASSWORD } from '../kinds/user/index.js';
import { type Account, type AccountObject, isOwn, isSet, NOTHING, type Value } from '../model/account.js';
import { count, groupBy, sortBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { describe, enclosing, lastPart, type Ref } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { Listed, Snapshot } from '../readers/snapshot/snapshot.js';
import { parseLiteral } from '../snowflake/literals.js';
import { childRef, splitName } from '../snowflake/names.js';
import { warnOfClashes } from './clashes.js';
import type { Unchecked } from './unchecked.js';

export interface Comparison {
  readonly rules: Account;
  readonly snapshot: Snapshot;
  readonly findings: Findings;
  readonly unchecked: Unchecked;
}

/** Spreadsheets trim text, and Snowflake may name a share's provider in another way than the rules. */
function agree(name: string, wanted: Value, seen: Value, object: AccountObject): boolean {
  // SHOW TAGS does not promise the order of the values, so it is held against them only where it decides conflicts.
  if (name === 'ALLOWED_VALUES' && object.properties.get('ON_CONFLICT')?.sql !== 'ALLOWED_VALUES_SEQUENCE')
    return listValue(wanted.items ?? []).canonical === listValue(seen.items ?? []).canonical;
  if (name === 'SHARE') return splitName(wanted.sql).at(-1) === splitName(seen.sql).at(-1);
  if (wanted.ref && seen.ref)
    return [seen.ref.path.join('.'), seen.ref.path.join('.').toUpperCase()].includes(wanted.ref.path.join('.'));
  const text = ({ canonical }: Value): string => (parseLiteral(canonical) ?? canonical).replace(/\r\n?/g, '\n').trim();
  return text(wanted) === text(seen);
}

/** The object as the account has it, in the properties that the rules set and the list shows. */
function asListed(
  object: AccountObject,
  listed: Listed | undefined,
  { rules, snapshot, unchecked }: Comparison,
): AccountObject {
  const { kind, ref, createOnly } = object;
  const properties = new Map(object.properties);
  const parent =
    ref.parent &&
    (snapshot.listing(ref.parent)?.properties.get('TRANSIENT')?.sql === 'TRUE' ||
      isSet(rules.objects.get(ref.parent.key), 'TRANSIENT'));
  for (const [name, wanted] of object.properties) {
    const spec = propertySpec(kind, name);
    // Everything in a transient database is transient.
    if (createOnly?.includes(name) || (spec?.only === 'create' && !spec.recreates) || (name === 'TRANSIENT' && parent))
      continue;
    const seen = listed?.properties.get(name);
    if (wanted.sql === NO_PASSWORD.sql && name === 'PASSWORD' && listed?.properties.size) {
      if (listed.hasPassword) properties.set(name, plainValue('a password'));
    } else if (seen === undefined) {
      if (listed) unchecked.add('properties that no result shows', `${kind} ${name.toLowerCase()}`);
    } else if (seen === null) {
      if (
        effective({ ...object, properties: NOTHING }, name) !== wanted.canonical &&
        wanted.sql !== "''" &&
        wanted.sql !== 'NULL'
      )
        properties.delete(name);
    } else if (!agree(name, wanted, seen, object)) properties.set(name, seen);
    else if (wanted.canonical !== seen.canonical && name === 'ALLOWED_VALUES')
      unchecked.add('properties that no result shows', "the order of a tag's allowed_values");
  }
  if (object.tags.size > 0) unchecked.add('properties that no result shows', `${kind} tags`);
  return { ...object, properties, origin: undefined };
}

/** To make it anew would leave its data, or its holders, under the old name. */
function refusePendingRename({ ref, origin }: AccountObject, { snapshot, findings }: Comparison): void {
  if (!origin?.renamedFrom || origin.renamedFrom.key === origin.key) return;
  const pieces = lastPart(ref).split(origin.key);
  const candidates = pieces.slice(1).map((_, index) => {
    const [head, tail] = [pieces.slice(0, index + 1), pieces.slice(index + 1)].map((part) => part.join(origin.key));
    return childRef(ref.type, ref.parent, `${head}${origin.renamedFrom?.key}${tail}`);
  });
  const former = candidates.find((each) => snapshot.exists(each));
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
  const [only, other] = ref.type === 'DATABASE ROLE' ? (snapshot.unplacedRoles.get(lastPart(ref)) ?? []) : [];
  return snapshot.listing(ref) ?? (other ? undefined : only);
}

/** The declared objects as the account has them, and as they should be. What cannot be checked is taken to match. */
export function compareObjects(comparison: Comparison): [Map<string, AccountObject>, Map<string, AccountObject>] {
  const { rules, snapshot, findings, unchecked } = comparison;
  const [before, after] = [new Map<string, AccountObject>(), new Map(rules.objects)];
  for (const object of rules.objects.values()) {
    const { kind, ref, control } = object;
    const exists = snapshot.exists(ref);
    const listed = listingOf(object, comparison);
    if (control === 'none') before.set(ref.key, { ...object, origin: undefined });
    else if (exists === false) {
      refusePendingRename(object, comparison);
      if (control === 'built-in' && ref.parent && snapshot.exists(ref.parent))
        after.set(ref.key, { ...object, control: 'full' });
      if (control === 'alter') after.delete(ref.key);
    } else {
      if (!listed && (!exists || object.properties.size > 0))
        unchecked.add('objects that no result lists', KINDS[kind].label.toLowerCase());
      if (listed && listed.kind !== kind) {
        const message = `${describe(ref)} is ${kind === 'import' ? 'not ' : ''}imported from a share in the account, and is left as it is`;
        findings.add('left-alone', object.at, message, 'Move it to the other section, or replace it by hand.');
      }
      before.set(ref.key, asListed(object, listed?.kind === kind ? listed : undefined, comparison));
      if (listed?.kind === kind) warnOfClashes(object, listed, findings);
    }
  }
  return [before, after];
}

function namedKeys({ objects, grants, admins }: Account): Set<string> {
  const keys = new Set<string>();
  const name = (ref: Ref | undefined): void => {
    for (let each = ref; each && !keys.has(each.key); each = each.parent) keys.add(each.key);
  };
  for (const admin of Object.values(admins ?? {})) name(admin);
  for (const { target, grantee } of grants.values()) for (const ref of [target.ref, grantee]) name(ref);
  for (const { ref, properties, tags } of objects.values()) {
    name(ref);
    for (const value of properties.values()) for (const each of value.refs ?? [value.ref]) name(each);
    for (const { tag } of tags.values()) name(tag);
  }
  return keys;
}

/** Lists what the account has and the rules do not mention. Gives those of them that `reach` claims, to be dropped. */
export function undeclaredObjects(
  { rules, snapshot, findings }: Comparison,
  reach: Reach | undefined,
): Map<string, AccountObject> {
  const named = namedKeys(rules);
  const strays = [...snapshot.listed.values()].filter(
    ({ ref, kind, special }) =>
      kind &&
      !special &&
      !named.has(ref.key) &&
      !snapshot.isSystem(ref) &&
      !(ref.type === 'SCHEMA' && isBuiltInSchema(lastPart(ref))) &&
      (!ref.parent || rules.objects.get(ref.parent.key)?.kind === (ref.path.length > 2 ? 'schema' : 'database')),
  );
  const pruned = new Map<string, AccountObject>();
  for (const { ref, kind, properties } of strays) {
    if (!kind || !reach?.claims?.(ref) || !isWritable(ref) || (ref.parent && !isOwn(rules.objects.get(ref.parent.key))))
      continue;
    const set = [...properties].flatMap(([name, value]) => (value ? [[name, value] as const] : []));
    pruned.set(ref.key, { kind, ref, control: 'full', properties: new Map(set), tags: NOTHING });
  }
  const left = groupBy(
    strays.filter(({ ref }) => !enclosing(ref, pruned)),
    ({ kind }) => kind,
  );
  for (const kind of KIND_ORDER) {
    const names = sortBy(left.get(kind) ?? [], ({ ref }) => ref.name).map(({ ref }) => ref.name);
    if (names.length === 0) continue;
    const amount = count(names.length, kind, KINDS[kind].label.toLowerCase());
    const fix = reach
      ? "--prune drops only what this environment's name templates give."
      : 'They are neither altered nor dropped. Declare them, or see --prune.';
    findings.add(
      'not-in-rules',
      undefined,
      `the account has ${amount} that the rules do not: ${names.join(', ')}`,
      fix,
    );
  }
  return pruned;
}
