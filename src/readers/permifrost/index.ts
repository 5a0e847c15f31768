import { isBuiltInSchema } from '../../kinds/common/containers.js';
import { plainValue } from '../../kinds/common/values.js';
import { KINDS } from '../../kinds/registry.js';
import { isServiceType, NO_PASSWORD } from '../../kinds/user/index.js';
import type { Account, AccountObject, Capabilities, Control, Kind, Value } from '../../model/account.js';
import { AS_WRITTEN, NOTHING } from '../../model/account.js';
import { isMembership } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { makeRef, roleRef } from '../../snowflake/names.js';
import { DEFAULT_ADMINS, SYSTEM_ROLES } from '../../snowflake/roles.js';
import { sizeNamed } from '../../snowflake/sizes.js';
import { Shapes } from '../../source/shapes.js';
import type { Tree } from '../../source/tree.js';
import { finishAccount } from '../common/finish.js';
import { readProperties } from '../common/properties.js';
import type { Reading } from '../common/reading.js';
import { checked } from '../common/refs.js';
import { repeatShadowedFutures } from '../common/shadows.js';
import { ValueReader } from '../common/values.js';
import { SpecBuilder } from './builder.js';
import { definitionsOf, type Entity, readSpec } from './entities.js';
import { readMemberships, type SpecScope } from './memberships.js';
import type { Mention } from './mentions.js';
import { Patterns } from './patterns.js';
import { References } from './references.js';
import { RoleReader } from './roles.js';
import { defaultsIn, RESET_ON_A_USER, userSettings } from './users.js';

export interface Dialect {
  /** tundra's further table kinds, and its defaults for users. */
  readonly wide: boolean;
  /** tundri's: the spec makes its objects too. */
  readonly createObjects: boolean;
}

const ADMINS = { ...DEFAULT_ADMINS, secadm: DEFAULT_ADMINS.grantadm, useradm: DEFAULT_ADMINS.grantadm };
const AT_CREATION = ['PASSWORD', 'MUST_CHANGE_PASSWORD', 'INITIALLY_SUSPENDED'];
/** tundri leaves every other property as it is when its key is removed. */
const RESET_BY_TUNDRI = ['RSA_PUBLIC_KEY', 'RSA_PUBLIC_KEY_2'];

const OF_A_SPEC: Capabilities = {
  ...AS_WRITTEN,
  filtersByHolderAlone: true,
  membershipsIncludeUserSettings: true,
  namesKeepCase: true,
  mayHaveFuturesInEverySchema: true,
};

/** A spec makes no role, but lists who holds each. One that only system roles hold must get its members elsewhere. */
function rolesWithMembers({ grants }: Account): Set<string> {
  const known = new Set<string>();
  for (const grant of grants.values())
    if (isMembership(grant) && !SYSTEM_ROLES.has(grant.grantee.key)) known.add(grant.target.key);
  return known;
}

function stateOf(
  kind: Kind,
  control: Control,
  settings: ReadonlyMap<string, Value>,
  meta: ReadonlyMap<string, Value>,
): Pick<AccountObject, 'properties' | 'createOnly' | 'resetsOnly'> {
  if (control === 'none') return { properties: NOTHING };
  // tundri applies `meta` and then runs Permifrost, which has the last word on a user and none on a warehouse's size.
  const properties = new Map(kind === 'user' ? [...meta, ...settings] : [...settings, ...meta]);
  // A service has no password to take away.
  if (isServiceType(properties.get('TYPE')?.canonical) && properties.get('PASSWORD') === NO_PASSWORD)
    properties.delete('PASSWORD');
  return {
    properties,
    createOnly: AT_CREATION.filter((name) => meta.has(name) && !settings.has(name)),
    resetsOnly: control === 'full' ? RESET_BY_TUNDRI : RESET_ON_A_USER,
  };
}

/** tundri makes the schemas that a spec names, and never drops one. */
function addNamedSchemas(mentions: readonly Mention[], shared: ReadonlySet<string>, builder: SpecBuilder): void {
  for (const { path, at } of mentions) {
    const [database = '', schema = '*'] = path;
    if (path.length !== 2 || schema.includes('*') || isBuiltInSchema(schema) || shared.has(database)) continue;
    const ref = makeRef('SCHEMA', path);
    if (builder.objects.has(ref.key)) continue;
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
}

export function readPermifrost(tree: Tree, dialect: Dialect, { env, findings, inventory, reach }: Reading): Account {
  const shapes = new Shapes(findings);
  const spec = readSpec(tree, shapes);
  const values = new ValueReader(shapes, defaultsIn(spec));
  const builder = new SpecBuilder(findings);
  const scope: SpecScope = { spec, shapes, builder, references: new References(spec, findings) };
  const isTundra = dialect.wide || spec.external_volumes.size > 0;
  const made = (otherwise: Control): Control => (dialect.createObjects ? 'full' : otherwise);

  function declare(
    kind: Kind,
    name: string,
    entity: Entity,
    control: Control,
    settings = new Map<string, Value>(),
  ): Ref {
    const ref = checked(makeRef(KINDS[kind].type, [name]), entity.name, findings);
    const written = control === 'full' ? shapes.fields(entity.fields.take('meta'), 'meta').rest.values() : [];
    const meta = readProperties(kind, written, values, findings);
    builder.addObject({
      kind,
      ref,
      control,
      ...stateOf(kind, control, settings, meta),
      tags: NOTHING,
      at: entity.name,
    });
    if (entity.repeats.length > 0) builder.definedTwice.add(ref.key);
    return ref;
  }

  const shared = new Set<string>();
  for (const [name, database] of spec.databases) {
    if (definitionsOf(database).some(({ fields }) => shapes.boolean(fields.take('shared'), 'shared'))) shared.add(name);
    declare(shared.has(name) ? 'import' : 'database', name, database, shared.has(name) ? 'none' : made('none'));
  }
  for (const [name, warehouse] of spec.warehouses) {
    const size = sizeNamed(shapes.scalar(warehouse.fields.take('size'), 'size')?.text ?? '');
    declare('warehouse', name, warehouse, made('none'), new Map(size ? [['WAREHOUSE_SIZE', plainValue(size)]] : []));
  }
  const roles = new RoleReader(scope, isTundra);
  for (const [name, role] of spec.roles) {
    const ref = declare('role', name, role, SYSTEM_ROLES.has(roleRef(name).key) ? 'none' : made('none'));
    for (const { fields } of definitionsOf(role)) roles.read(ref, fields);
  }
  // The defaults would overrule what `meta` says of a user that the spec makes.
  const hasUserDefaults = isTundra && !dialect.createObjects;
  for (const [name, user] of spec.users) {
    const definitions = definitionsOf(user);
    const settings = definitions.flatMap(({ fields }) => [...userSettings(fields, hasUserDefaults, shapes, values)]);
    const ref = declare('user', name, user, made('alter'), new Map(settings));
    for (const { fields } of definitions) readMemberships(scope, ref, fields.take('member_of'));
  }
  reach.repeatsFutures = true;
  reach.states = (privilege, type) => roles.states(privilege, type);
  roles.grant(shared, new Patterns(inventory, findings));
  if (dialect.createObjects) addNamedSchemas(roles.mentions, shared, builder);
  repeatShadowedFutures(builder);

  const account = finishAccount(builder, env, ADMINS, { adminGrants: false, keepOwnership: true }, OF_A_SPEC);
  return {
    ...account,
    knownMembers: rolesWithMembers(account),
    doubtfulGrants: builder.doubtfulGrants,
    openPatterns: roles.openPatterns(shared),
  };
}
