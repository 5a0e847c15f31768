import type { Value } from '../../model/account.js';
import { type Grant, makeGrant, membership, on } from '../../model/grant.js';
import { enclosing, outermost, type Ref } from '../../model/ref.js';
import { fold, makeRef } from '../../snowflake/names.js';
import type { Entry, Node } from '../../source/tree.js';
import { settleMonitor, triggersValue } from '../common/monitors.js';
import { readDirectGrants, readDottedNames } from './grants.js';
import { type Declared, declare } from './objects.js';
import type { Scope } from './scope.js';

function readTriggers({ shapes }: Scope, node: Node | undefined): Value | undefined {
  const triggers = shapes
    .entries(node, 'triggers')
    .flatMap(({ key, value }) => shapes.scalars(value, 'a trigger').map((action) => [key, action] as const));
  return triggersValue(triggers, shapes);
}

export function readMonitor(scope: Scope, { key, value }: Entry): void {
  const fields = scope.shapes.fields(value, `the resource monitor ${key.text}`);
  const triggers = fields.take('triggers');
  const settle = (properties: Map<string, Value>): void => settleMonitor(properties, readTriggers(scope, triggers));
  const ref = makeRef('RESOURCE MONITOR', [fold(key.text)]);
  declare(scope, { kind: 'resource monitor', ref, key, fields, section: 'resource_monitors', settle });
}

/** Adds the USAGE that a share needs on what holds its objects, and gives the databases that it then has. */
function completeShare({ builder, findings, absent }: Scope, share: Ref, grants: readonly Grant[]): Set<string> {
  const databases = new Set<string>();
  for (const { privilege, target, at } of grants) {
    // What this environment lacks gives the share nothing, and so no way to its containers either.
    if (enclosing(target.ref, absent)) continue;
    const database = outermost(target.ref);
    if (database.type === 'DATABASE' && privilege !== 'REFERENCE_USAGE') {
      if (databases.add(database.key).size > 1)
        findings.add('impossible-grant', at, 'a share holds one database', 'Make another share for this one.');
      for (let holder = target.scope === 'all' ? target.ref : target.ref.parent; holder; holder = holder.parent)
        builder.addGrant(makeGrant('USAGE', on(holder), share, at));
    }
  }
  return databases;
}

export function readShare(scope: Scope, { key, value }: Entry): void {
  const fields = scope.shapes.fields(value, `the share ${key.text}`);
  const grants = fields.take('grants');
  const roles = readDottedNames(scope, fields.take('database_roles'), 'database_roles', 'DATABASE.ROLE');
  const ref = makeRef('SHARE', [fold(key.text)]);

  function settle(properties: Map<string, Value>, { ref, control }: Declared): void {
    const held = roles.map((written) => membership(scope.databaseRole(written), ref, written));
    for (const grant of held) scope.builder.addGrant(grant);
    const hasDatabase = completeShare(scope, ref, [...readDirectGrants(scope, ref, grants), ...held]).size > 0;
    const accounts = properties.get('ACCOUNTS');
    if (accounts?.items?.length && !hasDatabase && control === 'full')
      scope.findings.add(
        'impossible-property',
        accounts.at,
        'a share cannot have accounts before it has a database',
        'Give it grants. If its database is not in this environment, give it only_envs too.',
      );
  }

  declare(scope, { kind: 'share', ref, key, fields, section: 'shares', settle });
}
