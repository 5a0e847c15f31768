// Policies, network rules, secrets, integrations and volumes, added to sections that are otherwise complete.
import { IN_A_SCHEMA, IN_THE_ACCOUNT } from './security-variants.js';
import { defined, unlessEmpty } from './world.js';

/** What a link may name besides the declared objects. outside.js makes these. */
const OUTSIDE = {
  role: ['PUBLIC'],
  'network policy': ['GATE'],
  egress: ['GOV.T.WAY_OUT'],
  secret: ['GOV.T.TOKEN'],
  saml: ['OTHER'],
  'api sign-in': ['OTHER'],
  'authentication policy': ['GOV.T.SIGN_IN'],
  'password policy': ['GOV.T.PASSWORDS'],
  'session policy': ['GOV.T.SESSIONS'],
};

export function isInDev(...entries) {
  return entries.every((entry) => entry?.only_envs?.join() !== 'PROD');
}

/** The objects that others may name, by the name of their variant. */
class Links {
  #declared = new Map();

  constructor(world) {
    this.world = world;
  }

  offer(name, path) {
    this.#declared.set(name, [...(this.#declared.get(name) ?? []), path]);
  }

  /** A declared object more often than an outside one. Undefined if there is neither. */
  pick(label, name) {
    const paths = [...(this.#declared.get(name) ?? []), ...(OUTSIDE[name] ?? [])];
    return paths[this.world.pick(`${label} link`, [0, 0, 1, 2]) % paths.length];
  }

  /** With `isSteady` it names the same in both versions. */
  resolve(label, value, isSteady) {
    if (Array.isArray(value)) return value.map((each) => this.resolve(label, each, isSteady));
    if (typeof value !== 'string' || !value.startsWith('@')) return value;
    return isSteady ? OUTSIDE[value.slice(1)][0] : this.pick(label, value.slice(1));
  }
}

/** What someone else makes is as deploy.js makes it: the first variant, with the first of each value that it must have. */
function propertiesOf(world, { id, variant, alwaysHere }) {
  const drawn = (group, draw) =>
    Object.fromEntries(Object.entries(group ?? {}).map(([key, values]) => [key, draw(`${id} ${key}`, values)]));
  const first = (_, values) => world.named.resolve(id, values[0], true);
  if (!alwaysHere) return { ...drawn(variant.fixed, first), ...drawn(variant.needed, first) };
  const recreates = world.has('recreates');
  const side = recreates ? world.side : 0;
  const any = (label, values) => world.named.resolve(label, world.pick(label, values));
  return {
    ...drawn(variant.fixed, (label, values) => world.named.resolve(label, world.pick(label, values, side), !recreates)),
    ...drawn(variant.needed, any),
    ...drawn(variant.kept, (label, values) =>
      world.pick(`${label} stated`, [false, true], side) ? any(label, values) : undefined,
    ),
    ...drawn(variant.free, (label, values) => any(label, [undefined, ...values])),
  };
}

/** An object cannot change what others name it as, since it would not be made anew. */
function variantOf(world, { id, index, alwaysHere }, variants) {
  if (!alwaysHere) return variants[0];
  const start = world.has('every variant') ? variants[index % variants.length] : world.steady(`${id} sort`, variants);
  const alike = variants.filter(({ name, takesNoTags }) => name === start.name && takesNoTags === start.takesNoTags);
  const changes = world.has('recreates') && world.pick(`${id} changes sort`, [false, false, true]);
  return changes ? world.pick(`${id} other sort`, alike) : start;
}

function slotsOf(world, section, { kind, variants, renames, takesNoTags, privilege }, home) {
  const stem = kind.replaceAll(' ', '_');
  const count = world.has('every variant') ? Math.max(variants.length, 2) : Math.min(variants.length, 2);
  const keys = Array.from({ length: count }, (_, at) => [`${stem}${at}`, ...(renames ? [`the ${stem}${at}`] : [])]);
  return world.slots(section, kind, keys, home?.slot).map((slot) => {
    const variant = variantOf(world, slot, variants);
    const common = world.common(slot);
    if (takesNoTags || variant.takesNoTags) common.tags = undefined;
    // A secret has no UNSET, and the rules cannot know what to set in place of an unchecked property.
    if (kind === 'secret' && world.has('unchecked')) common.properties ??= { newer_parameter: 5 };
    return { ...slot, section, variant, common, privilege, isInDev: isInDev(common, ...(home?.entries ?? [])) };
  });
}

/** The schema for the objects, with its entry and its database's: one of the rules' own, or one that is someone else's. */
function homeIn(world, sections) {
  if (world.sharesWork && world.has('made elsewhere') && world.steady('their vault', [false, true])) {
    const schema = { create: false };
    sections.databases = { ...sections.databases, vault: { create: false, schemas: { keep: schema } } };
    return { slot: { id: ' vault', kind: 'schema', path: 'vault.keep', alwaysElsewhere: true }, entries: [schema] };
  }
  const slot = world.declared.schemas.find(({ alwaysHere, within }) => alwaysHere && within.alwaysHere);
  const database = sections.databases?.[slot?.within.key];
  return slot && { slot, entries: [database.schemas[slot.key], database] };
}

function offerOlderKinds(world, sections) {
  for (const { key } of world.roles) if (isInDev(sections.roles[key])) world.named.offer('role', key);
  for (const { key } of world.policies)
    if (isInDev(sections.network_policies[key])) world.named.offer('network policy', key);
}

function grantToRoles(world, sections, slots) {
  for (const { id, key } of world.roles) {
    const chosen = slots.filter(
      (slot) => slot.privilege && slot.isInDev && world.pick(`${id} on ${slot.id}`, [false, false, false, true]),
    );
    const grants = Object.fromEntries(chosen.map(({ kind, path, privilege }) => [`${kind} ${path}`, [privilege]]));
    sections.roles[key].grants = unlessEmpty({ ...sections.roles[key].grants, ...grants });
  }
}

/** Lets network policies, databases, stages and tags name the new objects. */
function linkOlderKinds(world, sections) {
  const maybe = (label, name) => (world.pick(label, [false, true]) ? world.named.pick(label, name) : undefined);
  for (const { id, key } of world.policies) {
    const rule = maybe(`${id} declared rule`, 'ingress');
    if (rule) sections.network_policies[key].allowed_network_rule_list = [rule];
  }
  for (const { id, key } of world.declared.databases) {
    const volume = maybe(`${id} declared volume`, 'volume');
    if (volume) sections.databases[key].external_volume = volume;
  }
  const schemaOf = ({ within }) => sections.databases[within.within.key].schemas[within.key];
  for (const slot of world.declared.stages.filter(({ external }) => external)) {
    const stage = schemaOf(slot).stages[slot.key];
    const integration = stage.storage_integration && maybe(`${slot.id} declared integration`, 'storage');
    if (integration) stage.storage_integration = integration;
  }
  for (const slot of world.declared.tags) {
    const policies = ['string', 'number'].flatMap((type) => maybe(`${slot.id} masks ${type}`, `mask of ${type}`) ?? []);
    const key = world.maybe('aliases', `${slot.id} word for masks`, ['masking_policy']) ?? 'masking_policies';
    if (policies.length > 0) schemaOf(slot).tag_definitions[slot.key][key] = policies;
  }
}

function addObjects(world, sections) {
  const home = homeIn(world, sections);
  const slots = [
    ...(home ? Object.entries(IN_A_SCHEMA) : []).flatMap(([section, spec]) => slotsOf(world, section, spec, home)),
    ...Object.entries(IN_THE_ACCOUNT).flatMap(([section, spec]) => slotsOf(world, section, spec)),
  ];
  for (const { variant, path } of slots.filter((slot) => slot.isInDev)) world.named.offer(variant.name, path);
  for (const slot of slots) {
    const holder = slot.within ? home.entries[0] : sections;
    const entry = defined({ ...slot.common, ...propertiesOf(world, slot) });
    holder[slot.section] = { ...holder[slot.section], [slot.key]: entry };
  }
  grantToRoles(world, sections, slots);
  linkOlderKinds(world, sections);
}

export function attachedPolicies(world, id) {
  const attached = ['authentication', 'password', 'session'].map((sort) => [
    `${sort}_policy`,
    world.pick(`${id} has ${sort} policy`, [false, true])
      ? world.named.pick(`${id} ${sort} policy`, `${sort} policy`)
      : undefined,
  ]);
  return defined(Object.fromEntries(attached));
}

export function addSecurity(world, sections) {
  world.named = new Links(world);
  offerOlderKinds(world, sections);
  // Rules that write the admin roles' grants by hand would need more of them.
  if (world.has('admin grants') || !world.has('security')) return;
  addObjects(world, sections);
  for (const { id, key } of world.users) Object.assign(sections.users[key], attachedPolicies(world, id));
  for (const { id, key } of world.apps) Object.assign(sections.apps[key], attachedPolicies(world, id));
}
