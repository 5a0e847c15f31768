// Which properties differ between two versions of an object, and which of those differences a script makes.

import { type AccountObject, isSet, NOTHING } from '../../model/account.js';
import { propertySpec } from '../index.js';
import { KINDS } from '../registry.js';

export function bare(object: AccountObject): AccountObject {
  return { ...object, properties: NOTHING, tags: NOTHING };
}

/** Whether an object of its type has the property at all. */
export function applies(object: AccountObject, name: string): boolean {
  return propertySpec(object.kind, name)?.appliesTo?.(object) ?? true;
}

/** The canonical value that applies, whether set or by default. */
export function effective(object: AccountObject, name: string): string | undefined {
  const set = object.properties.get(name);
  if (set) return set.canonical;
  const fallback = applies(object, name) ? propertySpec(object.kind, name)?.default : undefined;
  return typeof fallback === 'function' ? fallback(object) : fallback;
}

/** Whether the new version leaves the property out, and says the same by its twin or has nothing to take back. */
function isSaidByTwin(name: string, before: AccountObject, after: AccountObject): boolean {
  const twin = propertySpec(after.kind, name)?.twin;
  if (twin === undefined || after.properties.has(name)) return false;
  return after.properties.has(twin) || !before.properties.has(name);
}

function changedProperties(before: AccountObject, after: AccountObject): string[] {
  const names = new Set([...before.properties.keys(), ...after.properties.keys()]);
  const changed = [...names].filter((name) => effective(before, name) !== effective(after, name));
  if (changed.length === 0) return changed;
  // One property can move another's default, as a warehouse's type does its size. Someone else's is theirs to size.
  for (const name of after.control === 'alter' ? [] : Object.keys(KINDS[after.kind].properties)) {
    if (!names.has(name) && effective(before, name) !== effective(after, name)) changed.push(name);
  }
  return changed.filter((name) => !isSaidByTwin(name, before, after));
}

/** The properties that differ, but that the input asks to set at creation only. */
export function withheldChanges(before: AccountObject, after: AccountObject): string[] {
  if (!before.createOnly?.length && !after.createOnly?.length) return [];
  return changedProperties(before, after).filter(
    (name) => after.createOnly?.includes(name) || (!after.properties.has(name) && before.createOnly?.includes(name)),
  );
}

/** The properties that differ and can change only by dropping the object. */
export function fixedChanges(before: AccountObject, after: AccountObject): string[] {
  const fixed = changedProperties(before, after).filter((name) =>
    propertySpec(after.kind, name)?.recreates?.(before.properties.get(name), after.properties.get(name), after),
  );
  return fixed.length === 0 ? fixed : fixed.filter((name) => !withheldChanges(before, after).includes(name));
}

/** The properties that get a new value which Snowflake takes only in CREATE, and for which nothing is made anew. */
export function missedChanges(before: AccountObject, after: AccountObject): string[] {
  return changedProperties(before, after).filter((name) => {
    const spec = propertySpec(after.kind, name);
    return spec?.only === 'create' && !spec.fleeting && !spec.recreates && after.properties.has(name);
  });
}

/**
 * The properties of someone else's object that get a new value and no statement. An entry that is new, or newly someone
 * else's, may only describe what is there; but nobody writes `disabled` to have the user stay in.
 */
export function unappliedChanges(before: AccountObject | undefined, after: AccountObject): string[] {
  if (before?.control === 'none' && after.control === 'none')
    return [...after.properties.keys()].filter((name) => effective(before, name) !== effective(after, name));
  const isNeverSet = after.control === 'none' || (!before && after.createOnly?.includes('DISABLED'));
  return isNeverSet && isSet(after, 'DISABLED') && !isSet(before, 'DISABLED') ? ['DISABLED'] : [];
}

/** Whether a property that leaves the file keeps its value: a password taken away, or someone else's user disabled. */
function outlivesItsLine(name: string, before: AccountObject, after: AccountObject): boolean {
  if (after.properties.has(name)) return false;
  if (before.properties.get(name)?.sql === 'NULL') return propertySpec(after.kind, name)?.secret === true;
  return after.control === 'alter' && name === 'DISABLED';
}

export function changesToMake(before: AccountObject, after: AccountObject): string[] {
  const changed = changedProperties(before, after);
  if (after.control === 'alter' || before.control === 'alter') {
    // Someone else's object may be in any state, so even a default is worth setting.
    for (const name of after.properties.keys())
      if (!before.properties.has(name) && !changed.includes(name)) changed.push(name);
  }
  const withheld = withheldChanges(before, after);
  return changed.filter(
    (name) => !withheld.includes(name) && !after.createOnly?.includes(name) && !outlivesItsLine(name, before, after),
  );
}
