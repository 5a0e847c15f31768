// Inherited grants, and what is given to users, to shares and by applications. They are added to sections that are complete.
import { isInDev } from './security.js';
import { unlessEmpty } from './world.js';

function give(entry, grants) {
  entry.grants = unlessEmpty({ ...entry.grants, ...grants });
}

/** The entries of the declared containers, for those that DEV has. */
function containers(world, sections) {
  const databases = world.declared.databases
    .map((slot) => ({ ...slot, entry: sections.databases[slot.key] }))
    .filter(({ entry }) => isInDev(entry));
  const schemas = databases.flatMap((database) =>
    world.declared.schemas
      .filter(({ within }) => within.id === database.id)
      .map((slot) => ({ ...slot, database, entry: database.entry.schemas[slot.key] }))
      .filter(({ entry }) => isInDev(entry)),
  );
  return { databases, schemas };
}

function inheritedIn(world, id, slots) {
  return slots.flatMap(({ id: container, kind, path }) => [
    [
      `inherited tables in ${kind} ${path}`,
      world.pick(`${id} inherits tables of ${container}`, [undefined, undefined, ['select'], ['select', 'insert']]),
    ],
    [
      `inherited views in ${kind} ${path}`,
      world.pick(`${id} inherits views of ${container}`, [undefined, undefined, ['select']]),
    ],
    [`${kind} ${path}`, world.pick(`${id} manages ${container}`, [...Array(5), ['usage', 'manage grants']])],
  ]);
}

function addInherited(world, sections, { databases, schemas }) {
  const stated = (entries) => Object.fromEntries(entries.filter(([, privileges]) => privileges));
  for (const { id, key } of world.roles)
    give(
      sections.roles[key],
      stated([
        ...inheritedIn(world, id, [...databases, ...schemas]),
        ['inherited warehouses in account', world.pick(`${id} inherits warehouses`, [undefined, undefined, ['usage']])],
        [
          'inherited tables in account',
          world.pick(`${id} inherits all tables`, [undefined, undefined, ['references']]),
        ],
      ]),
    );
  for (const database of databases)
    for (const [key, role] of Object.entries(database.entry.database_roles ?? {}).slice(0, 1)) {
      const own = schemas.filter((schema) => schema.database === database);
      give(role, stated(inheritedIn(world, `${database.id} ${key}`, own)));
    }
}

const APPLICATION_ROLES = [undefined, ['VENDOR.VIEWER'], ['vendor.viewer', 'VENDOR.ADMIN']];

function addToUser(world, entry, id, sections, { schemas }) {
  const schema = world.one(`${id} own schema`, schemas);
  const warehouse = world.one(`${id} own warehouse`, world.warehouses);
  const isUsable = warehouse && isInDev(sections.warehouses[warehouse.key]);
  give(entry, {
    ...(schema && { [`schema ${schema.path}`]: world.pick(`${id} in own schema`, [['usage'], ['usage', 'monitor']]) }),
    ...(isUsable && { [`warehouse ${warehouse.key}`]: ['usage'] }),
    'table GOV.OBJ.PLAIN': world.pick(`${id} own table`, [undefined, ['select'], ['select with grant option']]),
  });
  entry.application_roles = world.pick(`${id} application roles`, APPLICATION_ROLES);
  if (entry.grants) world.grantsToUsers = true;
}

/** A role that a share holds may have no future grant, so it has one only while it is not shared. */
function addSharedRole(world, share, id, { schemas }) {
  const granted = Object.keys(share.grants ?? {});
  const schema = schemas.find(({ path }) => granted.length === 0 || granted.includes(`schema ${path}`));
  if (!schema?.database.alwaysHere || !schema.alwaysHere) return;
  const isShared = world.pickAfresh(`${id} holds a role`, [false, true]);
  const where = `tables in schema ${schema.path}`;
  const grants = { [`schema ${schema.path}`]: ['usage'], [isShared ? `all ${where}` : where]: ['select'] };
  const { entry, path } = schema.database;
  entry.database_roles = { ...entry.database_roles, partners: { grants } };
  if (isShared) share.database_roles = [`${path}.partners`];
}

function addOtherGrantees(world, sections, declared) {
  for (const { id, key } of world.roles)
    sections.roles[key].application_roles = world.pick(`${id} application roles`, APPLICATION_ROLES);
  for (const { id, key } of world.users) addToUser(world, sections.users[key], id, sections, declared);
  for (const { id, key } of world.apps) addToUser(world, sections.apps[key], id, sections, declared);
  for (const [key, share] of Object.entries(sections.shares ?? {})) addSharedRole(world, share, key, declared);
}

export function addNewerGrants(world, sections) {
  const declared = containers(world, sections);
  if (world.has('inherited grants')) addInherited(world, sections, declared);
  if (world.has('other grantees')) addOtherGrantees(world, sections, declared);
}
