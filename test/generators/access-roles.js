import { TYPES } from '../model/facts.js';
import { defined } from './world.js';

const USUAL = {
  table: [undefined, ['select'], ['select', 'insert'], ['all'], ['update', 'all']],
  view: [undefined, ['select'], ['all privileges']],
  stage: [undefined, ['read'], ['read', 'write'], ['all'], ['usage']],
  schema: [undefined, undefined, ['create table'], ['usage', 'monitor'], ['all']],
  database: [undefined, undefined, ['monitor'], ['all']],
};

const RARE = Object.entries(TYPES).filter(
  ([type, { depth, noAll, noFuture }]) => depth === 3 && !(noAll && noFuture) && !USUAL[type.toLowerCase()],
);

function rarePrivileges(world, id) {
  if (!world.has('rare types')) return {};
  const half = world.steady(`${id} half of the rare types`, [0, 1]);
  return Object.fromEntries(
    RARE.filter((_, index) => index % 2 === half).map(([type, { privileges }]) => [
      type.toLowerCase(),
      // A type with no privilege but ownership can only be mentioned.
      world.pickAfresh(`${id} ${type}`, [undefined, privileges.slice(0, 1).map((each) => each.toLowerCase())]),
    ]),
  );
}

/** Each role may include those before it, in an order that can be reversed. */
function accessRoles(world, container, keys, within, privileges) {
  const kind = within ? 'database role' : 'role';
  const slots = world.slots(
    `access roles of ${container.kind}`,
    kind,
    keys,
    within ?? { ...container, alwaysElsewhere: true },
  );
  const ranked = world.pick(`${container.id} reversed`, [false, false, true]) ? slots.toReversed() : slots;
  if (slots.length > 0) world.declared.accessRoles.push({ id: container.id, path: container.path, slots: ranked });
  return world.section(ranked, (slot) => {
    const included = ranked
      .slice(0, ranked.indexOf(slot))
      .filter((other) => world.pick(`${[slot.id, other.id].sort()} nested`, [false, true]));
    const word = world.maybe('aliases', `${slot.id} word`, ['roles']) ?? 'role';
    return {
      ...world.common(slot),
      [word]: included.length > 0 ? included.map(({ key }) => key) : undefined,
      ...privileges(slot),
    };
  });
}

function giveOwnership(role, type) {
  if (role) role[type] = [...(role[type] ?? []), 'ownership'];
}

export function schemaAccessRoles(world, schema) {
  const keys = [['R', 'read'], ['RW'], ['own-er']];
  const roles = accessRoles(world, schema, keys, schema, ({ id }) => ({
    ...Object.fromEntries(Object.entries(USUAL).map(([type, options]) => [type, world.pick(`${id} ${type}`, options)])),
    ...rarePrivileges(world, id),
  }));
  if (!roles || !schema.alwaysHere || !world.has('access roles own')) return roles;
  const names = Object.keys(roles);
  giveOwnership(roles[names[world.pick(`${schema.id} table owner`, [-1, 0, 2])]], 'table');
  const rareOwner = world.maybe('rare types', `${schema.id} rare owner`, [0, 2]);
  for (const type of ['task', 'interactive table']) giveOwnership(roles[names[rareOwner]], type);
  if (world.pick(`${schema.id} schema owner`, [false, false, true])) {
    const top = defined({ ...roles[names.at(-1)], roles: undefined, role: names.slice(0, -1) });
    giveOwnership(top, 'schema');
    roles[names.at(-1)] = top;
  }
  return roles;
}

export function computeAccessRoles(world, container) {
  const roles = accessRoles(world, container, [['U', 'use'], ['O']], undefined, ({ id }) => ({
    [container.kind]: world.pick(`${id} privileges`, [undefined, ['usage'], ['operate', 'usage'], ['all']]),
  }));
  if (roles && container.alwaysHere)
    giveOwnership(
      Object.values(roles)[world.maybe('access roles own', `${container.id} owning role`, [0, 1])],
      container.kind,
    );
  return roles;
}
