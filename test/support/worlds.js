const TEXTS = [
  undefined,
  'plain',
  "it's",
  'C:\\new\\',
  'R&D &name',
  '<% x %> {# y',
  'two\nlines; --',
  'deVries é 😀',
  '007',
  '$$',
];
const CONTENT_PRIVILEGES = {
  table: [undefined, ['select'], ['select', 'insert'], ['all'], ['update', 'all']],
  view: [undefined, ['select'], ['all privileges']],
  stage: [undefined, ['read'], ['read', 'write'], ['all'], ['usage']],
  pipe: [undefined, undefined, ['monitor']],
  schema: [undefined, ['create table'], ['usage', 'monitor'], ['all']],
  database: [undefined, undefined, ['monitor'], ['all']],
};

/** What other people have made before any script runs. Names cover both variants of each template. */
export const OUTSIDE = `USE ROLE OUTSIDER; CREATE DATABASE GOV; CREATE SCHEMA GOV.T; CREATE TAG GOV.T.OWNER; CREATE TAG GOV.T.COST;
  CREATE DATABASE EXT; CREATE DATABASE EXT_DEV; CREATE WAREHOUSE EXT; CREATE WAREHOUSE WH_EXT; CREATE ROLE EXT; CREATE ROLE EXT_DEV;
  CREATE USER EXT; CREATE INTEGRATION LAKE; CREATE DATABASE ROLE GOV.AUDITOR;`;

export const defined = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

/** One version of the rules, in the base language. */
export class World {
  constructor(choose, side, steadyAdmins) {
    this.choose = choose;
    this.side = side;
    this.steadyAdmins = steadyAdmins;
    /** Keys of what has been declared so far. */
    this.containers = [];
    this.schemas = [];
    this.keys = { databases: [], warehouses: [], roles: [], users: [], apps: [] };
  }

  pick(label, options, side = this.side) {
    return options[this.choose(label, options.length)[side]];
  }

  some(label, options) {
    return options.filter(({ id }) => this.pick(`${label} ${id}`, [false, true]));
  }

  /** Members of a section. Each has two possible keys; a change of key comes with `renamed_from`. */
  members(label, keys, body) {
    const entries = keys.flatMap((variants, index) => {
      const id = `${label}${index}`;
      if (!this.pick(id, [false, true, true, true])) return [];
      const choices = variants.length > 1 ? [variants[0], variants[0], ...variants] : variants;
      const key = this.pick(`${id} key`, choices);
      const first = this.pick(`${id} key`, choices, 0);
      const value = body(id, key, index);
      if (key !== first) value.renamed_from = first;
      return [[key, defined(value)]];
    });
    return Object.fromEntries(entries);
  }

  common(id) {
    const tags = defined({
      'GOV.T.OWNER': this.pick(`${id} owner tag`, [undefined, undefined, ...TEXTS.slice(0, 5)]),
      'gov.t.cost': this.pick(`${id} cost tag`, [undefined, undefined, '1']),
    });
    return { comment: this.pick(`${id} comment`, TEXTS), tags };
  }

  storage(id, inTransient) {
    const transient = this.pick(`${id} transient`, [undefined, undefined, undefined, false, true]);
    const days = this.pick(`${id} days`, [undefined, 0, 7]);
    return { transient, data_retention_time_in_days: days && (transient || inTransient) ? 1 : days };
  }

  /** Each role may include those before it, in an order that can be reversed. */
  accessRoles(id, container, names, body) {
    const present = (this.pick(`${id} reversed`, [false, false, true]) ? names.toReversed() : names).filter((name) =>
      this.pick(`${id} ${name}`, [false, true, true, true]),
    );
    if (present.length > 0) this.containers.push({ id, key: container, names: present });
    const entries = present.map((name, index) => {
      const role = present.slice(0, index).filter((other) => this.pick(`${id} ${[name, other].sort()}`, [false, true]));
      return [
        name,
        defined({
          role,
          comment: this.pick(`${id} ${name} comment`, [undefined, undefined, 'c']),
          ...body(`${id} ${name}`),
        }),
      ];
    });
    return Object.fromEntries(entries);
  }

  schema(id, database, key, inTransient) {
    const accessRoles = this.accessRoles(id, `${database}.${key}`, ['R', 'RW', 'own-er'], (role) =>
      Object.fromEntries(
        Object.entries(CONTENT_PRIVILEGES).map(([type, options]) => [type, this.pick(`${role} ${type}`, options)]),
      ),
    );
    const names = Object.keys(accessRoles);
    const give = (name, type) => {
      if (accessRoles[name]) accessRoles[name][type] = [...(accessRoles[name][type] ?? []), 'ownership'];
    };
    give(this.pick(`${id} table owner`, [undefined, undefined, 'R', 'own-er']), 'table');
    if (names.length > 0 && this.pick(`${id} schema owner`, [false, false, false, true])) {
      give(names.at(-1), 'schema');
      accessRoles[names.at(-1)].role = names.slice(0, -1);
    }
    this.schemas.push({ id, key: `${database}.${key}` });
    const storage = key === 'public' ? {} : this.storage(id, inTransient);
    return {
      ...this.common(id),
      ...storage,
      managed: this.pick(`${id} managed`, [undefined, true]),
      acc_roles: accessRoles,
    };
  }

  database(id, key, external) {
    const settings = external
      ? { create: false }
      : { ...this.common(id), ...this.storage(id), log_level: this.pick(`${id} log`, [undefined, undefined, 'WARN']) };
    // A template that changes PUBLIC's name makes it another schema, so PUBLIC is used only where none does.
    const plain =
      !external && [0, 1].every((side) => this.pick('schema template', SCHEMA_TEMPLATES, side) === undefined);
    const keys = [['s', 'select'], ['"Mixed.Case"', '2nd'], ...(plain ? [['public']] : [])];
    this.keys.databases.push({ id, key, external });
    return {
      ...settings,
      schemas: this.members(`${id} schema`, keys, (schemaId, schemaKey) =>
        this.schema(schemaId, key, schemaKey, settings.transient),
      ),
    };
  }

  compute(id, key, type) {
    const accessRoles = this.accessRoles(id, key, ['U', 'O'], (role) => ({
      [type]: this.pick(`${role} privileges`, [undefined, ['usage'], ['operate', 'usage'], ['all']]),
    }));
    return {
      ...this.common(id),
      acc_roles: accessRoles,
      initially_suspended: this.pick(`${id} suspended`, [undefined, true]),
    };
  }

  warehouse(id, key) {
    this.keys.warehouses.push({ id, key });
    const [least, most] = this.pick(`${id} clusters`, [[], [undefined, 2], [3, 4]]);
    const body = this.compute(id, key, 'warehouse');
    const owner = body.acc_roles[this.pick(`${id} owner`, [undefined, undefined, undefined, 'U', 'O'])];
    if (key === 'ext') return { create: false, acc_roles: body.acc_roles };
    if (owner) owner.warehouse = [...(owner.warehouse ?? []), 'ownership'];
    return {
      ...body,
      warehouse_size: this.pick(`${id} size`, [undefined, 'medium', 'large', '2X-LARGE']),
      warehouse_type: this.pick(`${id} type`, [undefined, undefined, 'snowpark-optimized']),
      auto_suspend: this.pick(`${id} auto`, [undefined, 600, 60, 0]),
      statement_timeout_in_seconds: this.pick(`${id} timeout`, [undefined, 30]),
      min_cluster_count: least,
      max_cluster_count: most,
    };
  }

  pool(id, key) {
    return {
      ...this.compute(id, key, 'compute pool'),
      min_nodes: this.pick(`${id} nodes`, [undefined, 2]),
      instance_family: this.pick(`${id} family`, [undefined, 'gpu_nv_s']),
    };
  }

  heldAccessRoles(id) {
    const chosen = this.some(id, this.containers).map((container) => {
      const name = this.pick(`${id} level of ${container.id}`, [0, 1, 2]);
      return [container.key, container.names[name % container.names.length]];
    });
    return Object.fromEntries(chosen);
  }

  role(id, key) {
    this.keys.roles.push({ id, key });
    return {
      ...(key === 'ext' ? { create: false } : this.common(id)),
      acc_roles: this.heldAccessRoles(id),
      env_acc_roles: this.pick(`${id} by env`, [false, false, true])
        ? { dev: this.heldAccessRoles(`${id} in dev`), prod: {} }
        : undefined,
    };
  }

  one(label, section) {
    return this.keys[section][this.pick(label, [-1, 0, 1])]?.key;
  }

  user(id, key, section) {
    this.keys[section].push({ id, key });
    const roles = this.some(`${id} holds`, this.keys.roles).map((role) => role.key);
    if (key === 'ext') return { create: false, roles };
    const type = this.pick(`${id} type`, [undefined, 'person', 'service']);
    return {
      ...this.common(id),
      roles,
      type,
      last_name: type === 'service' ? undefined : this.pick(`${id} last name`, TEXTS),
      disabled: this.pick(`${id} disabled`, [undefined, undefined, false, true]),
      default_role: this.one(`${id} default role`, 'roles'),
      default_warehouse: this.one(`${id} default warehouse`, 'warehouses'),
      default_namespace: this.schemas[this.pick(`${id} default namespace`, [-1, 0])]?.key,
      default_secondary_roles: this.pick(`${id} secondary`, [undefined, ['all'], []]),
    };
  }

  config() {
    const admins = this.pick('admins', ['', 'ONE_', 'TWO_'], this.steadyAdmins ? 0 : this.side);
    this.dbadm = admins ? `${admins}DEV_SYS` : 'SYSADMIN';
    return defined({
      dbadm: admins ? `${admins}{env}_SYS` : undefined,
      secadm: admins ? `${admins}{env}_SEC` : undefined,
      database: this.pick('database template', [undefined, '{db}_{env}']),
      schema: this.pick('schema template', SCHEMA_TEMPLATES),
      warehouse: this.pick('warehouse template', [undefined, 'WH_{wh}']),
      cpool: this.pick('pool template', [undefined, 'CP_{cp}']),
      acc_role: this.pick('access template', [undefined, '{db}_{acc}_{sch}']),
      wacc_role: this.pick('compute access template', [undefined, '{acc}-{wh}']),
      fn_role: this.pick('role template', [undefined, '{role}_{env}']),
      app_id: this.pick('app template', [undefined, 'APP_{app}']),
    });
  }

  rules() {
    const rules = {
      config: this.config(),
      options: defined({ disable_removed_users: this.pick('disable', [undefined, undefined, true]) }),
    };
    rules.databases = this.members('database', [['d', 'my-db'], ['"lower"', 'table'], ['ext']], (id, key) =>
      this.database(id, key, key === 'ext'),
    );
    rules.warehouses = this.members('warehouse', [['w', 'big wh'], ['ext']], (id, key) => this.warehouse(id, key));
    rules.compute_pools = this.members('pool', [['p']], (id, key) => this.pool(id, key));
    rules.roles = this.members('role', [['analyst', 'group'], ['"Dev ""Ops"""', 'ops$$'], ['ext']], (id, key) =>
      this.role(id, key),
    );
    rules.imports = this.members('import', [['feed', 'feed-2']], (id) => ({
      provider: 'org.acct',
      share: this.pick(`${id} share`, ['prices', 'prices', 'rates']),
      tags: this.common(id).tags,
      roles: this.some(`${id} for`, this.keys.roles).map(({ key }) => key),
    }));
    rules.users = this.members('user', [['jo@example.com', "o'neil"], ['u2'], ['ext']], (id, key) =>
      this.user(id, key, 'users'),
    );
    rules.apps = this.members('app', [['etl', '1load']], (id, key) => this.user(id, key, 'apps'));
    return rules;
  }
}

const SCHEMA_TEMPLATES = [undefined, undefined, undefined, '{sch}_X'];
