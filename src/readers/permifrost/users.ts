// What a spec sets on a user.

import { booleanValue, listValue, plainValue } from '../../kinds/common/values.js';
import { NO_PASSWORD } from '../../kinds/user/index.js';
import type { Value } from '../../model/account.js';
import { objectName, principalName } from '../../snowflake/kept-case.js';
import { makeRef, splitName } from '../../snowflake/names.js';
import type { Fields, Shapes } from '../../source/shapes.js';
import { type Entry, isNull, scalar } from '../../source/tree.js';
import { readProperties } from '../common/properties.js';
import type { Resolver, ValueReader } from '../common/values.js';
import type { Spec } from './entities.js';
import { USER_SETTINGS } from './keys.js';

/** A user that stopped being a service would get its password back, so a removed `type` changes nothing. */
export const RESET_ON_A_USER = [...USER_SETTINGS.filter((name) => name !== 'type'), 'disabled', 'password'].map(
  (name) => name.toUpperCase(),
);

/** A default role, warehouse or namespace means the entry of that spelling. Any other plain word has no case. */
export function defaultsIn({ warehouses, databases }: Spec): Resolver {
  const nameAmong = (defined: ReadonlyMap<string, unknown>, text: string): string =>
    defined.has(objectName(text)) ? objectName(text) : principalName(text);
  return {
    resolve(type, { text }) {
      if (type === 'ROLE') return makeRef(type, [principalName(text)]);
      if (type === 'WAREHOUSE') return makeRef(type, [nameAmong(warehouses, text)]);
      if (type !== 'SCHEMA') return undefined;
      const [database = '', ...rest] = splitName(text);
      return makeRef(type, [nameAmong(databases, database), ...rest.map(principalName)]);
    },
    declaredName: () => undefined,
  };
}

/** `default_role: ""` names no role. It is the empty string, which Permifrost sets to clear one. */
function withEmptyAsText({ key, value }: Entry): Entry {
  const isEmpty = value.type === 'scalar' && value.text === '' && !isNull(value) && !value.tag;
  return isEmpty && /^default.(role|warehouse|namespace)$/i.test(key.text)
    ? { key, value: scalar("''", value) }
    : { key, value };
}

/** tundra states a type and the secondary roles for every user, and lets a service keep signing in with its password. */
function addTundraDefaults(settings: Map<string, Value>, hasPassword: boolean | undefined): void {
  const type = settings.get('TYPE');
  if (!type) settings.set('TYPE', plainValue('PERSON'));
  else if (type.canonical === 'SERVICE' && hasPassword)
    settings.set('TYPE', { ...plainValue('LEGACY_SERVICE'), at: type.at });
  if (!settings.has('DEFAULT_SECONDARY_ROLES')) settings.set('DEFAULT_SECONDARY_ROLES', listValue([]));
}

export function userSettings(
  fields: Fields,
  asTundra: boolean,
  shapes: Shapes,
  values: ValueReader,
): Map<string, Value> {
  const entries = USER_SETTINGS.flatMap((name) => fields.entry(name) ?? []).map(withEmptyAsText);
  const settings = readProperties('user', entries, values, shapes.findings);
  const canLogin = shapes.boolean(fields.take('can_login'), 'can_login');
  if (canLogin !== undefined) settings.set('DISABLED', booleanValue(!canLogin));
  const hasPassword = shapes.boolean(fields.take('has_password'), 'has_password');
  if (hasPassword === false) settings.set('PASSWORD', NO_PASSWORD);
  if (asTundra) addTundraDefaults(settings, hasPassword);
  return settings;
}
