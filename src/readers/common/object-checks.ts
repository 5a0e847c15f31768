import { sourceOf } from '../../kinds/common/containers.js';
import { uniqueValue } from '../../kinds/common/ddl.js';
import { checkProperties, missingProperties } from '../../kinds/common/property-checks.js';
import type { Faults } from '../../kinds/common/spec.js';
import { propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { type Account, type AccountObject, isOwn, isSet, type TagValue } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import { containersOf, describe, isWithin, outermost } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';

function faultsOf(object: AccountObject, findings: Findings): Faults {
  const reporter = (code: 'impossible-property' | 'likely-refused') => (name: string, message: string, fix: string) => {
    const value = object.properties.get(name);
    if (!value?.unchecked) findings.add(code, value?.at ?? object.at, message, fix);
  };
  return { refused: reporter('impossible-property'), doubtful: reporter('likely-refused') };
}

function isTransient(account: Account, object: AccountObject): boolean {
  const contents = object.definition?.contents;
  if (isSet(object, 'TRANSIENT') || (contents?.form === 'table' && contents.isTransient)) return true;
  return containersOf(object.ref).some(({ key }) => isSet(account.objects.get(key), 'TRANSIENT'));
}

function checkRetention(account: Account, object: AccountObject, findings: Findings): void {
  const retention = object.properties.get('DATA_RETENTION_TIME_IN_DAYS');
  if (object.control === 'none' || !(Number(retention?.sql) > 1 && isTransient(account, object))) return;
  const message = `${describe(object.ref)} is transient, so Snowflake allows it one day of retention at most`;
  findings.add('transient-retention', retention?.at, message, 'Set data_retention_time_in_days to 0 or 1.');
}

function isCloneOfItself(account: Account, clone: AccountObject): boolean {
  const seen = new Set<AccountObject>();
  for (let source = sourceOf(account, clone); source && !seen.has(source); source = sourceOf(account, source))
    seen.add(source);
  return seen.has(clone);
}

function checkClone(account: Account, clone: AccountObject, findings: Findings): void {
  const { ref: from, at } = clone.properties.get('CLONE') ?? {};
  if (!from) return;
  const source = sourceOf(account, clone);
  const refuse = (message: string, fix: string): undefined => findings.add('impossible-property', at, message, fix);
  if (clone.control !== 'full')
    findings.add('no-effect', at, `${describe(clone.ref)} is not made here, so it is not cloned`, 'Remove clone.');
  else if (from.path.length !== clone.ref.path.length)
    refuse(
      `${from.name} is not the full name of a ${clone.kind}`,
      `Write ${clone.ref.parent ? 'DATABASE.SCHEMA' : 'DATABASE'}.`,
    );
  else if (account.objects.get(outermost(from).key)?.kind === 'import')
    refuse(`${outermost(from).name} is imported, and cannot be cloned`, 'Copy its tables instead.');
  else if (isWithin(from, clone.ref) || isCloneOfItself(account, clone))
    refuse(`${describe(clone.ref)} would be a clone of itself`, 'Name another source.');
  else if (source && isTransient(account, source) && !isTransient(account, clone))
    findings.add(
      'likely-refused',
      at,
      `${from.name} is transient, and its tables cannot become permanent`,
      'Make the clone transient too.',
    );
}

function checkImport({ properties }: AccountObject, findings: Findings): void {
  for (const [name, { at }] of properties)
    if (!propertySpec('import', name))
      findings.add('impossible-property', at, 'an imported database has no properties', 'Remove it.');
}

export function checkTagValue(objects: Account['objects'], { tag, value, at }: TagValue, findings: Findings): void {
  const allowed = objects.get(tag.key)?.properties.get('ALLOWED_VALUES')?.items;
  if (!allowed || allowed.includes(literal(value))) return;
  findings.add(
    'impossible-property',
    at,
    `the tag ${tag.name} does not allow the value ${literal(value)}`,
    suggest(literal(value), allowed, `It allows: ${allowed.slice(0, 20).join(', ')}.`),
  );
}

/** What Snowflake would refuse of the objects' properties and tags. */
export function checkObjects(account: Account, findings: Findings): void {
  const taken = new Map<string, AccountObject>();
  for (const object of account.objects.values()) {
    for (const tag of object.tags.values()) checkTagValue(account.objects, tag, findings);
    for (const name of missingProperties(object))
      findings.add('impossible-property', object.at, `${describe(object.ref)} needs ${name.toLowerCase()}`, 'Add it.');
    if (object.control === 'none' || object.properties.size === 0) continue;
    const faults = faultsOf(object, findings);
    checkProperties(object, faults);
    KINDS[object.kind].checkAmong?.(object, ({ key }) => account.objects.get(key), faults);
    checkClone(account, object, findings);
    if (object.kind === 'import') checkImport(object, findings);
    if (isOwn(object)) checkRetention(account, object, findings);
    const value = object.definition ? undefined : uniqueValue(object);
    const first = value && taken.get(value);
    if (first) {
      const fix = `In one account, no two have the same ${KINDS[object.kind].unique?.toLowerCase()}.`;
      findings.add('impossible-property', object.at, `${first.ref.name} has ${value} already`, fix);
    } else if (value) taken.set(value, object);
  }
}
