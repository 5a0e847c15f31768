// Roles, users and apps, and the policies and shares that let them and others in.
import { generateKeyPairSync } from 'node:crypto';
import { USER_PARAMETERS } from '../model/properties.js';
import { directGrants } from './grants.js';
import { parameters } from './parameters.js';
import { TEXTS, unlessEmpty } from './world.js';

const PEM = generateKeyPairSync('rsa', { modulusLength: 2048 }).publicKey.export({ type: 'spki', format: 'pem' });
const PUBLIC_KEYS = [PEM, PEM.replace(/-----.*-----|\n/g, '')];

const keysOf = (slots) => (slots.length > 0 ? slots.map(({ key }) => key) : undefined);

function heldAccessRoles(world, id) {
  const chosen = world.some(id, world.declared.accessRoles).map(({ id: container, path, slots }) => {
    const level = world.pick(`${id} level of ${container}`, [0, 1, 2]);
    return [path, slots[level % slots.length].key];
  });
  return Object.fromEntries(chosen);
}

function externalRoles(world, id) {
  return world.maybe('external roles', `${id} external roles`, [['GOV.AUDITOR'], ['readers']]);
}

/** Each role may inherit those before it, in an order that can be reversed. */
export function role(world, slot) {
  const { id } = slot;
  const ranked = world.pick('ranks', [false, false, true]) ? world.roles.toReversed() : world.roles;
  const inherited = ranked
    .slice(0, ranked.indexOf(slot))
    .filter((other) => world.pick(`${[id, other.id].sort()} linked`, [false, true]));
  const listsHolders = world.has('holders on roles');
  return {
    ...world.common(slot),
    acc_roles: unlessEmpty(heldAccessRoles(world, id)),
    env_acc_roles: world.maybe('environments', `${id} by env`, [true]) && {
      dev: heldAccessRoles(world, `${id} in dev`),
      prod: {},
    },
    roles: keysOf(inherited),
    external_roles: externalRoles(world, id),
    grants: directGrants(world, slot),
    incomplete: world.maybe('incomplete', `${id} incomplete`, [['privileges'], ['future grants', 'holders']]),
    users: listsHolders ? keysOf(world.some(`${id} held by`, world.users)) : undefined,
    apps: listsHolders ? keysOf(world.some(`${id} held by`, world.apps)) : undefined,
  };
}

function credentials(world, id, type) {
  const more = (label, options) => world.maybe('credentials', `${id} ${label}`, options);
  const keys = { rsa_public_key: more('key', PUBLIC_KEYS), rsa_public_key_2: more('second key', PUBLIC_KEYS) };
  if (type?.startsWith('service')) {
    const identities = [
      { type: 'aws', arn: 'arn:a' },
      { type: 'oidc', issuer: 'i', subject: 's', oidc_audience_list: ['a'] },
    ];
    return { ...keys, workload_identity: more('identity', identities), has_password: more('no password', [false]) };
  }
  const password = type && more('password', ['one', "t'wo"]);
  return {
    ...keys,
    password,
    has_password: password ? undefined : more('no password', [false]),
    must_change_password: more('must change', [true, false]),
    mins_to_bypass_mfa: more('bypass', [5]),
    disable_mfa: more('mfa', [true, false]),
  };
}

export function user(world, slot) {
  const { id } = slot;
  const type = world.pick(`${id} type`, [undefined, 'person', 'person', 'service', 'service_agent']);
  const more = (label, options) => world.maybe('properties', `${id} ${label}`, options);
  const personal = (label) => (type?.startsWith('service') ? undefined : more(label, TEXTS));
  return {
    ...world.common(slot, { fixable: world.steady(`${id} fixable`, ['email', 'network_policy', 'disabled']) }),
    roles: keysOf(world.some(`${id} holds`, world.roles)),
    external_roles: externalRoles(world, id),
    type,
    first_name: personal('first name'),
    middle_name: personal('middle name'),
    last_name: personal('last name'),
    // Two of someone else's users cannot be told to share one.
    login_name: slot.alwaysHere ? more('login', [`login${id}`, `Other${id}`]) : undefined,
    display_name: more('display', TEXTS),
    email: more('email', ['a@example.com', 'b@example.com']),
    days_to_expiry: more('expiry', [30]),
    mins_to_unlock: more('unlock', [5]),
    allowed_interfaces: more('interfaces', [['all'], ['streamlit', 'snowflake_intelligence']]),
    disabled: world.pick(`${id} disabled`, [undefined, undefined, false, true]),
    default_role: world.one(`${id} default role`, world.roles)?.key,
    default_warehouse: world.one(`${id} default warehouse`, world.warehouses)?.key,
    default_namespace: world.one(`${id} default namespace`, world.declared.schemas)?.path,
    default_secondary_roles: world.pick(`${id} secondary`, [undefined, ['all'], [], 'none']),
    network_policy: world.one(`${id} policy`, world.policies)?.key,
    ...credentials(world, id, type),
    ...(slot.index === 0 && parameters(world, id, USER_PARAMETERS)),
  };
}

export function networkPolicy(world, slot) {
  const { id } = slot;
  const rules = (label) => world.maybe('properties', `${id} ${label}`, [['GOV.T.RULE'], ['gov.t.rule', 'GOV.T.OTHER']]);
  const usesMadeRule = world.links.rule && world.pick(`${id} made rule`, [false, true, true]);
  return {
    ...world.common(slot),
    allowed_ip_list: world.pick(`${id} allowed`, [['192.0.2.0/24'], ['192.0.2.1', '192.0.2.0/24']]),
    blocked_ip_list: world.pick(`${id} blocked`, [undefined, ['192.0.2.9']]),
    allowed_network_rule_list: usesMadeRule ? ['tools.net.office'] : rules('allowed rules'),
    blocked_network_rule_list: rules('blocked rules'),
  };
}

function sharedObjects(world, id, allowsAll) {
  const schema = world.one(`${id} schema`, world.declared.schemas);
  if (!schema) {
    const word = world.pick(`${id} word`, ['table', 'iceberg table']);
    return world.maybe('single objects', `${id} outside`, [
      { [`${word} GOV.OBJ.ICE`]: ['select'], 'view GOV.OBJ.SEEN': ['select'] },
    ]);
  }
  return unlessEmpty({
    [`schema ${schema.path}`]: ['usage'],
    [`all tables in schema ${schema.path}`]: world.pick(`${id} tables`, [undefined, ['select']]),
    [`all views in schema ${schema.path}`]: allowsAll ? world.pick(`${id} views`, [undefined, ['select']]) : undefined,
    'database GOV': world.pick(`${id} references`, [undefined, undefined, ['reference_usage']]),
  });
}

export function share(world, slot) {
  const { id, alwaysHere } = slot;
  const secureOnly = alwaysHere ? world.maybe('recreates', `${id} secure`, [true, false]) : undefined;
  const grants = sharedObjects(world, id, secureOnly === false);
  // sfenv cannot tell that someone else's share has no database, when the rules' is in another environment.
  const hasDatabase = grants && (alwaysHere || !world.has('environments'));
  return {
    ...world.common(slot),
    grants,
    secure_objects_only: secureOnly,
    share_restrictions: world.maybe('properties', `${id} restrictions`, [false]),
    accounts: hasDatabase ? world.pick(`${id} accounts`, [undefined, ['org.a'], ['org.b', 'org.a']]) : undefined,
  };
}
