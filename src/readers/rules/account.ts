// The `account` section.

import { ACCOUNT_LINKS } from '../../kinds/account.js';
import { propertySpec } from '../../kinds/index.js';
import { type AccountObject, NOTHING } from '../../model/account.js';
import { ACCOUNT } from '../../snowflake/names.js';
import type { Fields } from '../../source/shapes.js';
import { keyword, type Node } from '../../source/tree.js';
import { addUncheckedProperties, readProperties } from '../common/properties.js';
import { onlyProperties } from './objects.js';
import type { Scope } from './scope.js';

const LINKS = Object.keys(ACCOUNT_LINKS).map(keyword);

export const ACCOUNT_KEYS: readonly string[] = ['parameters', ...LINKS];

function refuseStrayParameters({ findings }: Scope, fields: Fields): void {
  for (const [name, { key }] of [...fields.rest]) {
    if (!propertySpec('account', name.toUpperCase())) continue;
    fields.take(name);
    findings.add('unknown-key', key, `the account has no key ${key.text}`, 'Move it under "parameters".');
  }
}

/** An account has one policy of each sort, so each environment that is deployed there would put its own in place. */
function warnOfRivalEnvironments({ builder, findings }: Scope, { properties }: AccountObject): void {
  for (const [name, { ref, at }] of properties) {
    if (builder.objects.get(ref?.key ?? '')?.shared !== false) continue;
    const message = `every environment sets the account's ${name.toLowerCase()} to one of its own`;
    findings.add(
      'shared-object',
      at,
      message,
      'Give the account only_envs. Ignore this if each has an account of its own.',
    );
  }
}

export function readAccount(scope: Scope, node: Node | undefined): void {
  if (!node) return;
  const { shapes, findings, environments, values } = scope;
  const fields = shapes.fields(environments.overridden(node), 'account');
  const presence = environments.presence(fields.take('only_envs'));
  const parameters = shapes.fields(fields.take('parameters'), 'parameters').rest.values();
  const unchecked = fields.take('properties');
  const links = onlyProperties(fields, ...LINKS);
  refuseStrayParameters(scope, fields);
  fields.refuseRest('the account');
  if (presence === 'absent') return;
  scope.afterwards(() => {
    const properties = readProperties('account', [...links, ...parameters], values, findings, ['properties']);
    if (unchecked) addUncheckedProperties('account', unchecked, properties, values, shapes);
    const shared = scope.config.perEnv && presence !== 'alone';
    const account = {
      kind: 'account',
      ref: ACCOUNT,
      control: 'built-in',
      properties,
      tags: NOTHING,
      shared,
      at: node,
    } as const;
    scope.builder.addObject(account);
    if (shared) warnOfRivalEnvironments(scope, account);
  });
}
