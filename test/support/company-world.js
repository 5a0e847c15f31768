import { defined, World } from './worlds.js';

const TABLE_PRIVILEGES = [undefined, undefined, undefined, ['select'], ['all'], ['select with grant option', 'insert']];

/** Adds the language beyond the base: the remaining kinds, direct grants, environments and groups. */
export class CompanyWorld extends World {
  tags = [];
  stages = [];
  /** Schemas whose tables or whose selves an access role owns. */
  owned = new Set();

  common(id) {
    const common = super.common(id);
    const tag = this.tags[this.pick(`${id} own tag`, [-1, -1, 0])];
    if (tag) common.tags[tag.key] = tag.values?.at(-1) ?? 'any';
    return common;
  }

  schema(id, database, key, inTransient) {
    const schema = super.schema(id, database, key, inTransient);
    if (Object.values(schema.acc_roles).some((role) => role.schema?.includes('ownership'))) this.owned.add(database);
    schema.tag_definitions = this.members(`${id} tag`, [['pii', 'the level']], (tagId, tagKey) => {
      const values = this.pick(`${tagId} values`, [undefined, ['low'], ['low', "o'high"]]);
      this.tags.push({ key: `${database}.${key}.${tagKey}`, values });
      return { allowed_values: values, comment: this.pick(`${tagId} comment`, [undefined, 'c']) };
    });
    schema.stages = this.members(`${id} stage`, [['files', 'in-box']], (stageId, stageKey) => {
      // Internal to external takes a recreate, which has cases of its own.
      const external = this.pick(`${stageId} external`, [false, true], 0);
      this.stages.push({ id: stageId, key: `${database}.${key}.${stageKey}`, external });
      return {
        ...this.common(stageId),
        url: external ? this.pick(`${stageId} url`, ['s3://a', 's3://b?x&y']) : undefined,
        directory: this.pick(`${stageId} directory`, [undefined, true, { enable: false }]),
        file_format: this.pick(`${stageId} format`, [undefined, 'json', { type: 'csv' }]),
      };
    });
    return schema;
  }

  directGrants(id, index) {
    const grants = {
      account: this.pick(`${id} account`, [
        undefined,
        undefined,
        ['execute task'],
        ['monitor usage with grant option'],
      ]),
      'integration lake': this.pick(`${id} integration`, [undefined, undefined, ['usage']]),
    };
    const both = (objects, privileges) =>
      Object.assign(grants, { [`all ${objects}`]: privileges, [`future ${objects}`]: privileges });
    for (const database of this.keys.databases.filter(({ external }) => !external)) {
      const label = `${id} in ${database.id}`;
      const owns =
        index === 0 && !this.owned.has(database.key) && this.pick(`${label} owns`, [false, false, false, true]);
      const tables = this.pick(`${label} tables`, TABLE_PRIVILEGES);
      both(`tables in database ${database.key}`, owns ? [...(tables ?? []), 'ownership'] : tables);
      both(
        `schemas in database ${database.key}`,
        this.pick(`${label} schemas`, [undefined, undefined, undefined, ['usage']]),
      );
      both(
        `stages in database ${database.key}`,
        this.pick(`${label} stages`, [undefined, undefined, undefined, ['read'], ['read', 'write']]),
      );
      grants[`database ${database.key}`] = this.pick(`${label} database`, [undefined, undefined, ['usage'], ['all']]);
    }
    for (const schema of this.schemas) {
      grants[`tables in schema ${schema.key}`] = this.pick(`${id} in ${schema.id}`, TABLE_PRIVILEGES);
      grants[`schema ${schema.key}`] = this.pick(`${id} on ${schema.id}`, [
        undefined,
        undefined,
        undefined,
        ['usage', 'modify'],
      ]);
    }
    for (const stage of this.stages) {
      grants[`stage ${stage.key}`] = this.pick(`${id} on ${stage.id}`, [
        undefined,
        undefined,
        stage.external ? ['usage'] : ['read', 'write'],
      ]);
    }
    return defined(grants);
  }

  role(id, key) {
    const index = this.keys.roles.length;
    const role = super.role(id, key);
    role.external_roles = this.pick(`${id} external roles`, [undefined, undefined, ['GOV.AUDITOR']]);
    return key === 'ext' ? role : { ...role, grants: this.directGrants(id, index) };
  }

  warehouse(id, key) {
    const warehouse = super.warehouse(id, key);
    if (key === 'ext') return warehouse;
    const overrides = this.pick(`${id} overrides`, [
      undefined,
      { dev: { warehouse_size: '{{size}}', auto_suspend: null }, prod: { comment: '{{only_there}}' } },
    ]);
    return {
      ...warehouse,
      resource_monitor: this.pick(`${id} monitor`, [undefined, this.monitor]),
      env_overrides: overrides,
    };
  }

  user(id, key, section) {
    const user = super.user(id, key, section);
    return key === 'ext' ? user : { ...user, network_policy: this.pick(`${id} policy`, [undefined, this.policy]) };
  }

  share(id) {
    const schema = this.schemas.filter(({ key }) => !key.startsWith('ext.'))[this.pick(`${id} schema`, [-1, 0, 1, 2])];
    return {
      ...this.common(id),
      grants: schema && { [`schema ${schema.key}`]: ['usage'] },
      accounts: schema && this.pick(`${id} accounts`, [undefined, ['org.a'], ['org.b', 'org.a']]),
    };
  }

  rules() {
    const monitors = this.members('monitor', [['budget']], (id, key) => {
      this.monitor = key;
      return {
        credit_quota: this.pick(`${id} quota`, [100, 2.5]),
        frequency: this.pick(`${id} frequency`, [undefined, 'daily', 'weekly']),
        triggers: this.pick(`${id} triggers`, [
          undefined,
          { 100: 'suspend' },
          { 80: 'notify', 100: 'suspend_immediate' },
        ]),
      };
    });
    const policies = this.members('policy', [['office', 'head office']], (id, key) => {
      this.policy = key;
      return {
        ...this.common(id),
        allowed_ip_list: this.pick(`${id} allowed`, [['192.0.2.0/24'], ['192.0.2.1', '192.0.2.0/24']]),
        blocked_ip_list: this.pick(`${id} blocked`, [undefined, ['192.0.2.9']]),
      };
    });
    const rules = { ...super.rules(), resource_monitors: monitors, network_policies: policies };
    // A share cannot be handed to another owner.
    if (this.steadyAdmins) rules.shares = this.members('share', [['out']], (id) => this.share(id));

    const ranked = this.pick('ranks', [false, false, true]) ? this.keys.roles.toReversed() : this.keys.roles;
    ranked.forEach(({ id, key }, index) => {
      rules.roles[key].roles = ranked
        .slice(0, index)
        .filter((other) => this.pick(`${[id, other.id].sort()} linked`, [false, true]))
        .map((other) => other.key);
    });
    const lastRole = ranked.at(-1)?.key;
    rules.roles.sandbox = {
      only_envs: [this.pick('sandbox env', ['PROD', 'DEV'])],
      acc_roles: this.heldAccessRoles('sandbox'),
    };
    const members = this.some('staff', [{ id: 'Ann Lee' }, { id: "D'Arcy" }]).map(({ id }) => ({ full: id }));
    return {
      ...rules,
      vars: { size: 'xlarge' },
      environments: { DEV: defined({ size: this.pick('size', [undefined, 'medium']) }), PROD: { only_there: 'x' } },
      templates: {
        person: { users: { '{{identifier full}}': { display_name: '{{full}}', roles: ['{{team}}', 'sandbox'] } } },
      },
      groups: { staff: { template: 'person', defaults: { team: lastRole ?? 'sandbox' }, members } },
    };
  }
}
