import { isBuiltInSchema } from '../../kinds/common/containers.js';
import { booleanValue, plainValue } from '../../kinds/common/values.js';
import { KINDS } from '../../kinds/registry.js';
import { isServiceType, NO_PASSWORD } from '../../kinds/user/index.js';
import { type Account, AS_WRITTEN, type Control, type Kind, NOTHING, type Value } from '../../model/account.js';
import { AccountBuilder } from '../../model/builder.js';
import { isMembership } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { makeRef } from '../../snowflake/names.js';
import { DEFAULT_ADMINS, SYSTEM_ROLES } from '../../snowflake/roles.js';
import { sizeNamed } from '../../snowflake/sizes.js';
import { Shapes } from '../../source/shapes.js';
import type { Tree } from '../../source/tree.js';
import { finishAccount } from '../common/finish.js';
import { readProperties } from '../common/properties.js';
import type { Reading } from '../common/reading.js';
import { simpleRef } from '../common/refs.js';
import { repeatShadowedFutures } from '../common/shadows.js';
import { ValueReader } from '../common/values.js';
import { type Entity, readSpec, USER_SETTINGS } from './entities.js';
import { Patterns } from './patterns.js';
import { RoleReader } from './roles.js';

export interface Dialect {
  /** tundra's further table kinds. */
  readonly wide: boolean;
  /** tundri's: the spec makes its objects too. */
  readonly createObjects: boolean;
}

const ADMINS = { ...DEFAULT_ADMINS, secadm: DEFAULT_ADMINS.grantadm, useradm: DEFAULT_ADMINS.grantadm };
const AT_CREATION = ['PASSWORD', 'MUST_CHANGE_PASSWORD', 'INITIALLY_SUSPENDED'];

function userSettings({ fields }: Entity, shapes: Shapes, values: ValueReader): Map<string, Value> {
  const settings = readProperties(
    'user',
    USER_SETTINGS.flatMap((name) => fields.entry(name) ?? []),
    values,
    shapes.findings,
  );
  const canLogin = shapes.boolean(fields.take('can_login'), 'can_login');
  if (canLogin !== undefined) settings.set('DISABLED', booleanValue(!canLogin));
  const hasPassword = shapes.boolean(fields.take('has_password'), 'has_password');
  if (hasPassword === false) settings.set('PASSWORD', NO_PASSWORD);
  return settings;
}

/** A spec makes no role, but lists who holds each. One that only system roles hold must get its members elsewhere. */
function rolesWithMembers({ grants }: Account): Set<string> {
  const known = new Set<string>();
  for (const grant of grants.values())
    if (isMembership(grant) && !SYSTEM_ROLES.has(grant.grantee.key)) known.add(grant.target.key);
  return known;
}

export function readPermifrost(tree: Tree, dialect: Dialect, { env, findings, inventory, reach }: Reading): Account {
  const shapes = new Shapes(findings);
  const values = new ValueReader(shapes);
  const builder = new AccountBuilder(findings);
  const spec = readSpec(tree, shapes);
  const made = (otherwise: Control): Control => (dialect.createObjects ? 'full' : otherwise);

  function declare(kind: Kind, { name, fields }: Entity, control: Control, settings = new Map<string, Value>()): Ref {
    const ref = simpleRef(KINDS[kind].type, name, findings);
    const meta =
      control === 'full'
        ? readProperties(kind, shapes.fields(fields.take('meta'), 'meta').rest.values(), values, findings)
        : NOTHING;
    const properties = new Map(control === 'none' ? [] : [...settings, ...meta]);
    // A service has no password to take away.
    if (isServiceType(properties.get('TYPE')?.canonical) && !meta.has('PASSWORD')) properties.delete('PASSWORD');
    builder.addObject({
      kind,
      ref,
      control,
      properties,
      tags: NOTHING,
      createOnly: AT_CREATION.filter((each) => meta.has(each)),
      at: name,
    });
    return ref;
  }

  const shared = new Set<string>();
  for (const [name, database] of spec.databases) {
    if (shapes.boolean(database.fields.take('shared'), 'shared')) shared.add(name);
    declare(shared.has(name) ? 'import' : 'database', database, shared.has(name) ? 'none' : made('none'));
  }
  for (const warehouse of spec.warehouses.values()) {
    const size = sizeNamed(shapes.scalar(warehouse.fields.take('size'), 'size')?.text ?? '');
    declare('warehouse', warehouse, made('none'), new Map(size ? [['WAREHOUSE_SIZE', plainValue(size)]] : []));
  }
  const roles = new RoleReader(spec, dialect.wide || spec.external_volumes.size > 0, builder, shapes);
  for (const [name, role] of spec.roles)
    roles.read(declare('role', role, SYSTEM_ROLES.has(`ROLE ${name}`) ? 'none' : made('none')), role);
  for (const user of spec.users.values())
    roles.memberOf(
      declare('user', user, made('alter'), userSettings(user, shapes, values)),
      user.fields.take('member_of'),
    );
  reach.repeatsFutures = true;
  reach.states = (privilege, type) => roles.states(privilege, type);
  roles.grant(shared, new Patterns(inventory, findings));

  for (const { path, at } of dialect.createObjects ? roles.mentions : []) {
    const [database = '', schema = '*'] = path;
    const ref = makeRef('SCHEMA', [database, schema]);
    if (
      path.length !== 2 ||
      schema.includes('*') ||
      isBuiltInSchema(schema) ||
      shared.has(database) ||
      builder.objects.has(ref.key)
    )
      continue;
    builder.addObject({
      kind: 'schema',
      ref,
      control: 'full',
      neverDropped: true,
      properties: NOTHING,
      tags: NOTHING,
      at,
    });
  }
  repeatShadowedFutures(builder);
  const capabilities = { ...AS_WRITTEN, filtersByHolderAlone: true };
  const account = finishAccount(builder, env, ADMINS, { adminGrants: false, keepOwnership: true }, capabilities);
  return { ...account, knownMembers: rolesWithMembers(account) };
}
