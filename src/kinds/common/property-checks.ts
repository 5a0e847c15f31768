// Holds an object's properties to what Snowflake documents, each alone and then together.

import type { AccountObject, Kind, Value } from '../../model/account.js';
import { remember } from '../../model/collections.js';
import { suggest } from '../../model/nearest.js';
import { parseLiteral } from '../../snowflake/literals.js';
import { isSealed } from '../../snowflake/secrets.js';
import { propertySpec } from '../index.js';
import { KINDS } from '../registry.js';
import type { PropertySpec } from './property-spec.js';
import type { Faults } from './spec.js';

export interface ValueFault {
  readonly message: string;
  readonly fix: string;
  /** Snowflake may have added it since. */
  readonly doubtful?: boolean;
}

const ESCAPE = 'For a value that is newer than sfenv, write it under "properties".';

function choiceFault(what: string, value: Value, choices: readonly string[]): ValueFault | undefined {
  const texts = (value.items ?? [value.canonical]).map((sql) => parseLiteral(sql) ?? sql);
  const wrong = texts.find((text) => !choices.includes(text));
  if (wrong === undefined) return undefined;
  return {
    message: `${what} cannot be ${wrong}`,
    fix: suggest(wrong, choices, `It takes: ${choices.join(', ')}. ${ESCAPE}`),
  };
}

function optionFault(what: string, options: ReadonlyMap<string, Value>, spec: PropertySpec): ValueFault | undefined {
  const known = [...Object.keys(spec.options ?? {}), ...(spec.plainOptions ?? [])];
  for (const [name, value] of options) {
    if (!known.includes(name)) {
      const fix = suggest(
        name,
        known,
        `It passes through as written. If it is meant, write ${what} under "properties".`,
      );
      return { message: `${name.toLowerCase()} is not a known option of ${what}`, fix, doubtful: true };
    }
    const fault = valueFault(`${name} of ${what}`, value, spec.options?.[name]);
    if (fault) return fault;
  }
  return undefined;
}

/** Why the property cannot have this value, whatever the object's other properties are. */
export function valueFault(name: string, value: Value, spec: PropertySpec | undefined): ValueFault | undefined {
  const what = name.toLowerCase();
  if (spec && value.options) return optionFault(what, value.options, spec);
  if (spec?.type === 'option lists')
    return value.members?.map((member) => valueFault(name, member, spec)).find((fault) => fault !== undefined);
  if (!spec || isSealed(value.sql)) return undefined;
  if (spec.choices) return choiceFault(what, value, spec.choices);
  if (spec.type !== 'int' && spec.type !== 'number') return undefined;
  const [least, most] = spec.range ?? [0, Infinity];
  if (!(Number(value.canonical) < least || Number(value.canonical) > most)) return undefined;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  return { message: `${what} must be ${range}`, fix: ESCAPE };
}

const requiredByKind = new Map<Kind, string[]>();

/** The properties that its CREATE would be refused without. */
export function missingProperties({ kind, control, properties }: AccountObject): string[] {
  const required = remember(requiredByKind, kind, () =>
    Object.keys(KINDS[kind].properties).filter((name) => propertySpec(kind, name)?.required),
  );
  return control === 'full' && required.length > 0 ? required.filter((name) => !properties.has(name)) : [];
}

export function checkProperties(object: AccountObject, faults: Faults): void {
  let allFit = true;
  for (const [name, value] of object.properties) {
    const spec = propertySpec(object.kind, name);
    const fault = valueFault(name, value, spec);
    if (fault?.doubtful) faults.doubtful(name, fault.message, fault.fix);
    else if (fault) faults.refused(name, fault.message, fault.fix);
    if (spec && fault && !fault.doubtful) allFit = false;
  }
  // The rules between properties say nothing of a value that they do not know.
  if (allFit) KINDS[object.kind].check?.(object, faults);
}
