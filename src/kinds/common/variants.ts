// For the kinds whose TYPE decides which other properties they have, and that can never be made anew.

import type { AccountObject, Value } from '../../model/account.js';
import { removed, wordsOf, written } from './properties.js';
import type { Property, PropertySpec } from './property-spec.js';
import { type Judge, NEVER_ALTERED } from './risks.js';
import type { Faults, KindSpec } from './spec.js';

/** The properties that one sort of object must have, and those that it may have besides. */
export interface Variant {
  readonly needs?: string;
  readonly takes?: string;
}

function namesIn(list: string | undefined): string[] {
  return list ? wordsOf(list) : [];
}

/** Holds the object to the variant that its `selector` names. A property that no variant lists fits them all. */
export function checkVariant(
  object: AccountObject,
  selector: string,
  variants: Readonly<Record<string, Variant>>,
  faults: Faults,
): void {
  const chosen = written(object, selector) ?? '';
  const variant = variants[chosen];
  if (!variant) return;
  const what = `a ${object.kind} with ${selector.toLowerCase()} ${chosen}`;
  const own = [...namesIn(variant.needs), ...namesIn(variant.takes)];
  const ofAny = Object.values(variants).flatMap(({ needs, takes }) => [...namesIn(needs), ...namesIn(takes)]);
  for (const name of object.properties.keys())
    if (ofAny.includes(name) && !own.includes(name))
      faults.refused(name, `${what} has no ${name.toLowerCase()}`, 'Remove it.');
  for (const name of object.control === 'full' ? namesIn(variant.needs) : [])
    if (!object.properties.has(name)) faults.refused(name, `${what} needs ${name.toLowerCase()}`, 'Add it.');
}

/** No ALTER sets it. */
export function fixed(spec: PropertySpec): Property {
  return { ...spec, recreates: () => true, risk: NEVER_ALTERED };
}

/** ALTER sets it, but has no UNSET for it, and there is no default to set. */
export function onceSet(spec: PropertySpec, risk: Judge): Property {
  return { ...spec, recreates: removed, risk };
}

/** While the object keeps its old type, the properties of the new one would be refused, or point it to the wrong place. */
export function frozenByChangeOf(selectors: string): NonNullable<KindSpec['frozenBy']> {
  return ({ before, after }, wanted) => {
    const differs = (name: string): boolean =>
      before.properties.get(name)?.canonical !== after.properties.get(name)?.canonical;
    if (wanted.ref.key !== after.ref.key || !wordsOf(selectors).some(differs)) return [];
    const all = [...before.properties.keys(), ...after.properties.keys()];
    return all.filter((name) => name !== 'COMMENT' && name !== 'ENABLED');
  };
}

/** Gives what is made here the values that CREATE wants although they are the usual ones. */
export function stating(usual: Readonly<Record<string, Value>>): NonNullable<KindSpec['section']['settle']> {
  return (properties, { control }) => {
    for (const [name, value] of control === 'full' ? Object.entries(usual) : [])
      if (!properties.has(name)) properties.set(name, value);
  };
}
