// A repair sets only the properties that the rules state. The account's values for the others may not go with them.

import { applies } from '../kinds/common/property-changes.js';
import { checkProperties } from '../kinds/common/property-checks.js';
import { propertySpec } from '../kinds/index.js';
import type { AccountObject } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import { describe } from '../model/ref.js';
import type { Listed } from '../readers/snapshot/snapshot.js';

function refusalsOf(object: AccountObject): string[] {
  const messages: string[] = [];
  checkProperties(object, { refused: (_, message) => messages.push(message), doubtful: () => undefined });
  return messages;
}

/** The object once it is repaired: what the rules state, over what the list shows. */
function asRepaired(object: AccountObject, listed: Listed): AccountObject {
  const properties = new Map(object.properties);
  const repaired = { ...object, properties };
  for (const [name, seen] of listed.properties) {
    const twin = propertySpec(object.kind, name)?.twin ?? name;
    if (seen && !object.properties.has(name) && !object.properties.has(twin)) properties.set(name, seen);
  }
  // A list has columns for every type of warehouse.
  for (const name of properties.keys())
    if (!object.properties.has(name) && !applies(repaired, name)) properties.delete(name);
  return repaired;
}

/** For example, rules that say `max_cluster_count: 1` of a warehouse whose minimum was raised to 2 by hand. */
export function warnOfClashes(object: AccountObject, listed: Listed, findings: Findings): void {
  const differing = [...object.properties]
    .filter(
      ([name, wanted]) => listed.properties.has(name) && listed.properties.get(name)?.canonical !== wanted.canonical,
    )
    .map(([name]) => name);
  // A change of type brings its own statements for what the new type lacks.
  if (differing.length === 0 || differing.some((name) => name.endsWith('TYPE'))) return;
  const known = refusalsOf(object);
  for (const message of refusalsOf(asRepaired(object, listed)).filter((each) => !known.includes(each))) {
    const text = `${describe(object.ref)} has other properties in the account that do not go with the rules: ${message}`;
    findings.add('likely-refused', object.at, text, 'State those in the rules too, and the script sets them as well.');
  }
}
