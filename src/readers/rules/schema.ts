// The JSON Schema of a rules file, made from the tables that the reader uses. A test holds its keys to those that the
// reader asks for.

import type { PropertySpec } from '../../kinds/common/property-spec.js';
import { kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { DROP_MODES, DUTIES, type Kind } from '../../model/account.js';
import { OBJECT_TYPES } from '../../snowflake/privileges.js';
import { SIZES } from '../../snowflake/sizes.js';
import { ACCOUNT_KEYS } from './account.js';
import { TEMPLATES } from './config.js';
import { BULK_GRANTS } from './options.js';

type Schema = Readonly<Record<string, unknown>>;

const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const either = (...anyOf: Schema[]): Schema => ({ anyOf });
const about = (description: string, schema: Schema): Schema => ({ description, allOf: [schema] });
const [TEXT, TEXTS, BOOLEAN, NUMBER, ELSEWHERE] = [
  ref('text'),
  ref('texts'),
  ref('boolean'),
  ref('number'),
  ref('elsewhere'),
];

/** Offers these values, and takes others too, since letter case is free. */
function offering(values: readonly string[]): Schema {
  return either({ enum: values }, TEXT);
}

function mappingOf(values: Schema): Schema {
  return either({ type: 'object', properties: { '<<': {} }, additionalProperties: values }, ELSEWHERE);
}

/** `others` is what any other key may hold. A key in another spelling is left to the reader. */
function record(properties: Readonly<Record<string, Schema>>, others: Schema | false = false): Schema {
  return either(
    { type: 'object', properties, patternProperties: { '[A-Z {<-]': {} }, additionalProperties: others },
    ELSEWHERE,
  );
}

function aliases(schema: Schema, ...names: string[]): Record<string, Schema> {
  return Object.fromEntries(names.map((name) => [name, schema]));
}

const VALUES: Readonly<Record<PropertySpec['type'], Schema>> = {
  int: NUMBER,
  number: NUMBER,
  bool: BOOLEAN,
  text: TEXT,
  keyword: TEXT,
  name: TEXT,
  texts: TEXTS,
  names: TEXTS,
  path: TEXT,
  options: either({ type: 'object' }, TEXT),
  'option lists': either({ type: 'array' }, { type: 'object' }, TEXT),
  sql: either({ type: 'object' }, TEXT),
  size: offering(SIZES),
};

const PER_ENVIRONMENT = {
  only_envs: about('The environments that have it.', TEXTS),
  env_overrides: about(
    'From an environment to keys laid over these there. null removes a key.',
    mappingOf(mappingOf({})),
  ),
};

const COMMON = {
  comment: TEXT,
  name: about('The deployed name, past any template.', TEXT),
  owner: about('The role that owns it.', TEXT),
  properties: about('Properties that pass through unchecked.', mappingOf({})),
  tags: about('From DATABASE.SCHEMA.TAG to its value.', mappingOf(TEXT)),
  create: about('false: someone else makes it, and only its grants are managed.', BOOLEAN),
  alter_only: about('Someone else makes it, and its properties are set here.', BOOLEAN),
  never_drop: about('Removing it from the file gives no DROP.', BOOLEAN),
  create_only: about('Properties that are set at creation and never changed.', TEXTS),
  renamed_from: about('Its key in the old version.', TEXT),
  ...PER_ENVIRONMENT,
};

function propertiesOf(kind: Kind): Record<string, Schema> {
  const { properties, synonyms = {} } = KINDS[kind];
  const schemaOf = ({ type, choices }: PropertySpec): Schema =>
    choices && VALUES[type] === TEXT ? offering(choices) : VALUES[type];
  return Object.fromEntries([
    ...Object.entries(properties).map(([name, spec]) => [name.toLowerCase(), schemaOf(spec)]),
    ...Object.keys(synonyms).map((name) => [name.toLowerCase(), TEXTS]),
  ]);
}

/** An object whose other keys pass through as properties. */
function withProperties(kind: Kind, own: Readonly<Record<string, Schema>> = {}): Schema {
  return record({ ...propertiesOf(kind), ...COMMON, ...own }, KINDS[kind].isConfidential ? false : TEXTS);
}

function accountSection(): Schema {
  return record({
    ...aliases(TEXT, ...ACCOUNT_KEYS),
    parameters: record(propertiesOf('account'), TEXTS),
    properties: COMMON.properties,
    ...PER_ENVIRONMENT,
  });
}

function accessRoles(): Schema {
  const types = [...OBJECT_TYPES].filter(
    ([type, { all, future }]) => all || future || /^(DATABASE|WAREHOUSE|COMPUTE POOL)$/.test(type),
  );
  const privileges = types.map(([type, known]) => {
    const one = offering(['all', ...[...known.privileges].map((privilege) => privilege.toLowerCase())]);
    return [type.toLowerCase(), either({ type: 'array', items: one }, TEXT)];
  });
  const included = about('Sibling access roles that this one includes.', TEXTS);
  return mappingOf(
    record(
      {
        ...Object.fromEntries(privileges),
        ...COMMON,
        tags: either(COMMON.tags, TEXTS),
        ...aliases(included, 'role', 'roles'),
      },
      TEXTS,
    ),
  );
}

/** The sections of these kinds, as they are where a kind has no keys but its properties. */
function plainSections(kinds: readonly Kind[]): Record<string, Schema> {
  return Object.fromEntries(kinds.map((kind) => [KINDS[kind].section.key, mappingOf(withProperties(kind))]));
}

function objectSections(): Record<string, Schema> {
  const acc_roles = ref('accessRoles');
  const held = about('From DATABASE.SCHEMA, a warehouse or a pool to one of its access roles.', mappingOf(TEXTS));
  const grants = about(
    "From SQL's ON clause to privileges.",
    mappingOf(either(TEXTS, record({ privileges: TEXTS, ...aliases(BOOLEAN, 'grant_option', 'with_grant_option') }))),
  );
  const incomplete = about('What the file does not list in full, so that drift does not revoke the rest.', TEXTS);
  const memberships = {
    roles: about('Functional roles that it holds.', TEXTS),
    external_roles: about('Roles that it holds, taken literally.', TEXTS),
    application_roles: about('Roles of applications that it holds, as APPLICATION.ROLE.', TEXTS),
  };
  const schema = withProperties('schema', { acc_roles, ...plainSections(kindsWithin('SCHEMA')) });
  const users = mappingOf(withProperties('user', { ...memberships, grants, has_password: BOOLEAN }));
  return {
    ...plainSections(kindsWithin()),
    imports: mappingOf(
      record({ ...COMMON, provider: TEXT, share: TEXT, roles: about('Roles given IMPORTED PRIVILEGES.', TEXTS) }),
    ),
    databases: mappingOf(
      withProperties('database', {
        schemas: mappingOf(schema),
        database_roles: mappingOf(record({ ...COMMON, roles: TEXTS, grants, incomplete })),
      }),
    ),
    warehouses: mappingOf(withProperties('warehouse', { acc_roles })),
    compute_pools: mappingOf(withProperties('compute pool', { acc_roles })),
    resource_monitors: mappingOf(
      withProperties('resource monitor', {
        triggers: about('From a percentage to notify, suspend or suspend_immediate.', mappingOf(TEXTS)),
      }),
    ),
    shares: mappingOf(
      withProperties('share', { grants, database_roles: about('Roles that it holds, as DATABASE.ROLE.', TEXTS) }),
    ),
    roles: mappingOf(
      record({
        ...COMMON,
        ...memberships,
        acc_roles: held,
        env_acc_roles: about('From an environment to the acc_roles that replace these there.', mappingOf(held)),
        grants,
        incomplete,
        users: TEXTS,
        apps: TEXTS,
      }),
    ),
    users,
    apps: users,
    sql: mappingOf(
      record({
        ...PER_ENVIRONMENT,
        as: offering(DUTIES),
        up: TEXTS,
        down: TEXTS,
        provides: about('What up makes, such as "integration S3_LAKE". Whatever names that runs later.', TEXTS),
        needs: about(
          'What up uses, such as "table DB.SCHEMA.LOG". It runs later, and again when that is made again.',
          TEXTS,
        ),
        holds_data: about('false: down runs under the default drop mode.', BOOLEAN),
        comment: TEXT,
      }),
    ),
  };
}

export function rulesSchema(): Schema {
  const objects = objectSections();
  const references = Object.fromEntries(Object.keys(objects).map((name) => [name, ref(name)]));
  const templates = Object.entries(TEMPLATES).map(([name, [fallback, ...variables]]) => [
    name,
    { ...about(`Variables: ${['env', ...variables].map((each) => `{${each}}`).join(', ')}.`, TEXT), default: fallback },
  ]);
  const exported = record({
    file: TEXT,
    select: about('A JSONPath that picks the rows.', TEXT),
    map: mappingOf(TEXT),
    where: mappingOf(TEXTS),
    key: TEXTS,
    latest: about(
      'Which row counts for a key: its last, or its last to pass where.',
      offering(['overall', 'matching']),
    ),
  });
  const sections: Record<string, Schema> = {
    config: about('Name templates.', record({ ...Object.fromEntries(templates), sysadm: TEXT })),
    options: record({
      ...aliases(offering(DROP_MODES), 'drop', 'drops'),
      ...aliases(
        BOOLEAN,
        'only_future',
        'only_futures',
        'disable_removed_users',
        'admin_grants',
        'keep_ownership',
        'repeat_future_grants',
        'create_users',
        'create_roles',
        'create_warehouses',
        'create_warehouse',
      ),
      max_drops: NUMBER,
      bulk_grants: about("How access roles reach a schema's objects.", offering(BULK_GRANTS)),
    }),
    assertions: about(
      'Tests of access. A broken one stops the script.',
      mappingOf(
        record({
          ...aliases(
            TEXTS,
            'on',
            'privilege',
            'privileges',
            'role',
            'only',
            'never',
            'must',
            'never_together',
            'only_envs',
          ),
          at_most: NUMBER,
          comment: TEXT,
        }),
      ),
    ),
    account: about('Parameters and policies of the whole account.', accountSection()),
    definitions: about('SQL files of tables, views and tasks, as paths or globs.', TEXTS),
    vars: mappingOf({}),
    environments: about('From an environment to its variables.', either(mappingOf(mappingOf({})), TEXTS)),
    templates: mappingOf(record({ ...references, computepools: ref('compute_pools') })),
    groups: mappingOf(
      record({
        ...PER_ENVIRONMENT,
        template: TEXT,
        defaults: mappingOf({}),
        members: either({ type: 'array' }, exported),
      }),
    ),
    ...references,
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'sfenv rules',
    ...record({ ...sections, computepools: ref('compute_pools'), $schema: TEXT }),
    definitions: {
      text: { type: ['string', 'number', 'boolean', 'null'] },
      texts: either(TEXT, { type: 'array', items: TEXT }),
      boolean: either(
        { type: 'boolean' },
        {
          type: 'string',
          pattern: '^([Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]|[Yy][Ee][Ss]|[Nn][Oo]|[Oo][Nn]|[Oo][Ff][Ff])$',
        },
        ELSEWHERE,
      ),
      number: either({ type: 'number' }, { type: 'string', pattern: '^[0-9.]+$' }, ELSEWHERE),
      elsewhere: {
        description: 'Nothing, a variable, or what an !include names.',
        type: ['string', 'null'],
        pattern: '\\{\\{|\\*|\\.(ya?ml|json)$',
      },
      accessRoles: accessRoles(),
      ...objects,
    },
  };
}
