// A whole rules file: its settings, its sections, and the templates and groups that some of them come through.

import { account } from './account.js';
import { assertions } from './assertions.js';
import { monitor, pool, warehouse } from './compute.js';
import { addNewerGrants } from './newer-grants.js';
import { networkPolicy, role, share, user } from './people.js';
import { addSecurity } from './security.js';
import { linksOf, sqlEntries, toolsAdmin, toolsDatabase } from './sql.js';
import { databases, imports } from './storage.js';
import { CREATE_OPTIONS, defined, unlessEmpty } from './world.js';

/** Either spelling of a key, as a mapping of one. */
function spelt(world, key, alias, value) {
  return { [world.maybe('aliases', `spelling of ${key}`, [alias]) ?? key]: value };
}

function adminRoles(world) {
  const side = world.has('changing admins') ? world.side : 0;
  const prefix = world.pick('admins', ['', 'ONE_', 'TWO_'], side);
  const useradm = world.maybe('own useradm', 'useradm', ['USERADMIN', 'USERS_ADMIN'], side);
  // A monitor, an integration and the table of an sql entry stay with the acctadm that made them.
  const acctadmOwns = world.steady('section monitors', [false, true]) || world.has('sql') || world.has('security');
  world.admins = { dbadm: prefix ? `${prefix}DEV_SYS` : 'SYSADMIN', secadm: prefix ? `${prefix}DEV_SEC` : 'USERADMIN' };
  world.admins.useradm = useradm ?? world.admins.secadm;
  return {
    ...spelt(world, 'dbadm', 'sysadm', prefix ? `${prefix}{env}_SYS` : undefined),
    secadm: prefix ? `${prefix}{env}_SEC` : undefined,
    useradm,
    grantadm: world.maybe('own grantadm', 'grantadm', ['GRANTER']),
    acctadm: world.maybe('own grantadm', 'acctadm', ['TOP'], acctadmOwns ? 0 : world.side),
  };
}

function config(world) {
  const template = (key, text) => ({ [key]: world.maybe('name templates', `${key} template`, [text]) });
  return unlessEmpty({
    ...adminRoles(world),
    ...template('database', '{db}_{env}'),
    ...template('schema', '{sch}_X'),
    ...template('warehouse', 'WH_{wh}'),
    ...template('cpool', 'CP_{cp}'),
    ...template('acc_role', '{db}_{acc}_{sch}'),
    ...template('wacc_role', '{acc}-{wh}'),
    ...template('fn_role', '{role}_{env}'),
    ...template('app_id', 'APP_{app}'),
  });
}

function options(world) {
  const flag = (feature, key) => world.maybe(feature, key, [true, false]);
  return unlessEmpty({
    ...spelt(world, 'drop', 'drops', world.maybe('drop options', 'drop', ['all', 'none', 'non-local'])),
    max_drops: world.maybe('drop options', 'max_drops', [0, 50]),
    disable_removed_users: flag('drop options', 'disable_removed_users'),
    ...spelt(world, 'only_future', 'only_futures', flag('only future', 'only_future')),
    admin_grants: world.sharesWork ? flag('admin grants', 'admin_grants') : undefined,
    keep_ownership: flag('keep ownership', 'keep_ownership'),
    // A schema that starts to hide a lone future grant has tables from before and from after, which no rules can say.
    repeat_future_grants: world.has('lone grants') ? undefined : flag('unrepeated futures', 'repeat_future_grants'),
    bulk_grants: world.maybe('inherited grants', 'bulk_grants', ['inherited', 'inherited', 'future']),
    [CREATE_OPTIONS.role]: world.createOption('role'),
    [CREATE_OPTIONS.user]: world.createOption('user'),
    ...spelt(world, CREATE_OPTIONS.warehouse, 'create_warehouse', world.createOption('warehouse')),
  });
}

/** With `admin_grants: false`, the user writes what the admin roles need. */
function adminGrantsByHand(world) {
  const { databases, schemas } = world.declared;
  const on = (type, slots, privileges) => Object.fromEntries(slots.map(({ path }) => [`${type} ${path}`, privileges]));
  const { dbadm, secadm, useradm } = world.admins;
  const policies = on('network policy', world.policies, ['usage']);
  const grants = {
    [useradm]: policies,
    [secadm]: { ...on('database', databases, ['usage', 'create database role']), ...policies },
    [dbadm]: {
      ...on('database', databases, ['usage', 'create schema']),
      ...on('schema', schemas, ['usage', 'create tag', 'create stage']),
    },
  };
  return Object.fromEntries(Object.entries(grants).map(([name, held]) => [`admin ${name}`, { name, grants: held }]));
}

function exportedMembers(world) {
  const isCsv = world.pick('export format', [false, false, true]);
  const key = world.pick('export key', [undefined, 'who', 'who']);
  return defined({
    file: isCsv ? 'staff.csv' : 'staff.json',
    select: isCsv ? undefined : world.pick('export select', ['$.current[*]', '$.former[*]']),
    map: { full: key ? world.pick('export column', ['who', 'alias']) : 'who' },
    where: world.pick('export filter', [undefined, { status: 'active' }]),
    key,
    latest: key && world.pick('export latest', ['matching', 'overall']),
  });
}

function staff(world) {
  const names = world.some('staff', [{ id: 'Ann Lee' }, { id: "D'Arcy" }]).map(({ id }) => ({ full: id }));
  const team = world.one('staff team', world.roles);
  return defined({
    template: world.pick('staff template', ['person', 'guest']),
    defaults: { teams: team ? [team.key] : [] },
    members: world.has('exported members') ? exportedMembers(world) : names,
    only_envs: world.maybe('environments', 'staff envs', [['DEV'], ['PROD']]),
    env_overrides: world.maybe('environments', 'staff overrides', [{ dev: { template: 'guest' } }]),
  });
}

/** People from a group, and whole sections that come through a group of one. */
function throughGroups(world, sections) {
  if (!world.has('groups')) return sections;
  const moved = Object.keys(sections).filter((name) =>
    world.maybe('sections in templates', `${name} in a template`, [true]),
  );
  const part = (inTemplate) =>
    defined(Object.fromEntries(Object.entries(sections).filter(([name]) => moved.includes(name) === inTemplate)));
  return {
    ...part(false),
    templates: {
      person: { users: { '{{identifier full}}': { display_name: '{{full}}', roles: ['{{teams}}'] } } },
      guest: { users: { '{{identifier full}}': { disabled: true } } },
      whole: part(true),
    },
    groups: { staff: staff(world), once: { template: 'whole', members: [{}] } },
  };
}

function environments(world) {
  if (!world.has('environments')) return {};
  return {
    vars: { seconds: world.pick('variable', [10, 20]) },
    environments: {
      DEV: defined({ seconds: world.pick('variable in dev', [undefined, 40]) }),
      PROD: { only_there: 'x' },
    },
  };
}

export function rulesOf(world) {
  const settings = { config: config(world), options: options(world) };
  // These are named before they are written, since any object may mention them.
  const large = (keys) => (world.has('large') ? [keys] : []);
  world.roles = world.slots('roles', 'role', [['analyst', 'group'], ['"Dev ""Ops"""', 'ops$$'], ...large(['third'])]);
  world.warehouses = world.slots('warehouses', 'warehouse', [['w', 'big wh'], ...large(['w2'])]);
  world.pools = world.slots('pools', 'compute pool', [['p']]);
  world.monitors = world.slots('monitors', 'resource monitor', [['budget']]);
  world.policies = world.slots('policies', 'network policy', [['office', 'head office']]);
  world.users = world.slots('users', 'user', [['jo@example.com', "o'neil"], ...large(['u2'])]);
  world.apps = world.slots('apps', 'user', [['etl', '1load']]);
  world.hasLog = world.maybe('sql', 'sql log', [true]);
  world.links = linksOf(world);

  const section = (slots, body) => world.section(slots, (slot) => body(world, slot));
  const sections = {
    databases: unlessEmpty({ ...databases(world), ...toolsDatabase(world) }),
    imports: imports(world),
    resource_monitors: section(world.monitors, monitor),
    warehouses: section(world.warehouses, warehouse),
    ...spelt(world, 'compute_pools', 'computepools', section(world.pools, pool)),
    network_policies: section(world.policies, networkPolicy),
    // A share cannot be handed to another owner.
    shares: section(world.sharesWork ? world.slots('shares', 'share', [['out']]) : [], share),
    roles: unlessEmpty({ ...section(world.roles, role), ...toolsAdmin(world) }),
    users: section(world.users, user),
    apps: section(world.apps, user),
    sql: sqlEntries(world),
  };
  addSecurity(world, sections);
  addNewerGrants(world, sections);
  if (settings.options?.admin_grants === false) sections.roles = { ...sections.roles, ...adminGrantsByHand(world) };
  // A file with nothing in it would have no admin roles.
  return defined({
    config: {},
    ...defined(settings),
    ...environments(world),
    ...throughGroups(world, sections),
    account: account(world, settings, sections),
    assertions: assertions(world),
  });
}
