// The account itself. It is always there, so it is only ever altered.

import type { Account } from '../model/account.js';
import { ACCOUNT as ACCOUNT_REF } from '../snowflake/names.js';
import { ATTACHED_POLICIES } from './common/attachments.js';
import { CONTAINER, daysKept, namingLater } from './common/containers.js';
import { allOf, keywordAmong, type Properties, textOf, upperCaseText } from './common/properties.js';
import type { Property, PropertyChange, Statement } from './common/property-spec.js';
import {
  allRisks,
  always,
  HARMLESS,
  onScale,
  type Shift,
  when,
  whenGiven,
  whenOff,
  whenOn,
  whenTaken,
} from './common/risks.js';
import type { KindSpec } from './common/spec.js';
import { USER_PARAMETERS } from './user/parameters.js';

export const INHERITED_GRANTS_FEATURE = 'FEATURE_RBAC_INHERITED_GRANTS';
export const NO_USER_GRANTS = 'DISABLE_USER_PRIVILEGE_GRANTS';

/** What the rules set a parameter to. Undefined where they do not. */
export function parameterOf({ objects }: Account, name: string): string | undefined {
  return textOf(objects.get(ACCOUNT_REF.key)?.properties.get(name));
}

/** For a parameter that forbids some statements: it is loosened before them, and tightened only after all the others. */
function earlyIf(
  loosens: (shift: Pick<Shift, 'before' | 'after'>) => boolean,
): (change: PropertyChange) => Statement[] | undefined {
  return ({ alter, name, before, after }) => {
    if (!loosens({ before: before?.canonical, after: after?.canonical })) return undefined;
    return [{ sql: after ? `${alter} SET ${name} = ${after.sql}` : `${alter} UNSET ${name}` }];
  };
}

/** For one that is TRUE unless it is set. */
const whenTurnedOff = when(({ after }) => after === 'FALSE', 'exposure');

const OF_THE_ACCOUNT: Properties = {
  [INHERITED_GRANTS_FEATURE]: {
    ...upperCaseText('ENABLED DISABLED'),
    change: earlyIf(({ before, after }) => after === "'ENABLED'" || before === "'DISABLED'"),
    // What becomes of inherited grants that were made elsewhere is not documented.
    risk: when(({ before, after }) => before === "'ENABLED'" || after !== "'ENABLED'", 'unanalysed'),
  },
  [NO_USER_GRANTS]: { type: 'bool', change: earlyIf(({ after }) => after !== 'TRUE'), risk: whenOff('exposure') },
  REQUIRE_STORAGE_INTEGRATION_FOR_STAGE_CREATION: {
    type: 'bool',
    change: earlyIf(({ before }) => before === 'TRUE'),
    risk: allRisks(whenOff('exposure'), whenOn('interruption')),
  },
  ...allOf('bool', whenOn('exposure'), 'ALLOW_ID_TOKEN ALLOW_CLIENT_MFA_CACHING'),
  ...allOf(
    'bool',
    allRisks(whenOff('exposure'), whenOn('interruption')),
    `REQUIRE_STORAGE_INTEGRATION_FOR_STAGE_OPERATION ENFORCE_NETWORK_RULES_FOR_INTERNAL_STAGES
    ENFORCE_NETWORK_RULES_FOR_SNOWFLAKE_MANAGED_STORAGE_VOLUME`,
  ),
  ...allOf(
    'bool',
    whenTurnedOff,
    `EXTERNAL_OAUTH_ADD_PRIVILEGED_ROLES_TO_BLOCKED_LIST OAUTH_ADD_PRIVILEGED_ROLES_TO_BLOCKED_LIST
    ENFORCE_TAG_PROPAGATION_FOR_DATA_MOVEMENT_POLICIES`,
  ),
  ...allOf(
    'bool',
    whenOff('exposure'),
    `DISABLE_EXECUTE_DATA_METRIC_FUNCTION_GRANT_TO_PUBLIC ENABLE_SPCS_BLOCK_STORAGE_SNOWFLAKE_FULL_ENCRYPTION_ENFORCEMENT`,
  ),
  PERIODIC_DATA_REKEYING: { type: 'bool', risk: allRisks(whenOff('exposure'), whenOn('cost')) },
  ...allOf(
    'bool',
    whenOff('interruption'),
    'ENABLE_INTERNAL_STAGES_PRIVATELINK ENABLE_SNOWFLAKE_MANAGED_STORAGE_VOLUME_PRIVATELINK',
  ),
  ...allOf('bool', always('tightens'), 'SSO_LOGIN_PAGE ENABLE_IDENTIFIER_FIRST_LOGIN'),
  ...allOf('bool', HARMLESS, 'ENABLE_EGRESS_COST_OPTIMIZER ENABLE_TAG_PROPAGATION_EVENT_LOGGING'),
  PIPE_EXECUTION_PAUSED: { type: 'bool', risk: whenOn('interruption') },
  CLIENT_ENCRYPTION_KEY_SIZE: {
    type: 'int',
    choices: ['128', '256'],
    risk: onScale({ unset: 128, lower: 'exposure' }),
  },
  MIN_DATA_RETENTION_TIME_IN_DAYS: daysKept(0),
  MIN_STAGE_UNDROP_RETENTION_TIME_IN_DAYS: daysKept(0),
  MAX_CONCURRENCY_LEVEL: { type: 'int', risk: onScale({ unset: 8, lower: 'cost' }) },
  ...allOf(
    'number',
    onScale({ unset: 10, higher: 'cost' }),
    'INITIAL_REPLICATION_SIZE_LIMIT_IN_TB LISTING_AUTO_FULFILLMENT_INITIAL_REFRESH_SIZE_LIMIT_IN_TB',
  ),
  // Prompts and their data go to other regions, or to other models.
  CORTEX_ENABLED_CROSS_REGION: {
    type: 'text',
    ignoresCase: true,
    risk: when(({ after }) => after !== "'DISABLED'", 'exposure'),
  },
  CORTEX_MODELS_ALLOWLIST: { type: 'text', risk: always('exposure', 'interruption') },
  ...allOf('text', always('interruption'), 'ALLOWED_SPCS_WORKLOAD_TYPES DISALLOWED_SPCS_WORKLOAD_TYPES'),
  DEFAULT_DBT_VERSION: { type: 'text', risk: HARMLESS },
  ...allOf({ type: 'text', ignoresCase: true }, HARMLESS, 'READ_CONSISTENCY_MODE USE_WORKSPACES_FOR_SQL'),
  SQL_TRACE_QUERY_TEXT: { ...keywordAmong('ON OFF'), risk: when(({ after }) => after === 'ON', 'exposure') },
  // Logs may hold data, and go to whoever reads that table.
  EVENT_TABLE: { type: 'name', names: 'EVENT TABLE', risk: whenGiven('exposure') },
  DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE: namingLater('WAREHOUSE', false),
  // Without autocommit the DML of tasks fails, and with the other every quoted name in a script means something else.
  AUTOCOMMIT: { type: 'bool', risk: when(({ after }) => after === 'FALSE', 'interruption') },
  QUOTED_IDENTIFIERS_IGNORE_CASE: { type: 'bool', risk: always('unanalysed') },
};

/** The keys of the section beside `parameters`. */
export const ACCOUNT_LINKS: Properties = {
  NETWORK_POLICY: {
    type: 'name',
    names: 'NETWORK POLICY',
    blocksDrop: true,
    note: 'Snowflake refuses a policy that leaves out the address which this script runs from',
    risk: allRisks(whenTaken('exposure'), whenGiven('tightens')),
  },
  RESOURCE_MONITOR: {
    type: 'name',
    names: 'RESOURCE MONITOR',
    blocksDrop: true,
    risk: allRisks(whenTaken('cost'), whenGiven('interruption')),
  },
  ...ATTACHED_POLICIES,
};

/**
 * Each has a statement of its own, since the grammar keeps the sorts of parameter apart. They come once the rest is in
 * place, so that none changes what the script's other statements do. No default is assumed: someone may have set another.
 */
function onTheAccount({ default: _, isUnasked: __, ...property }: Property): Property {
  return { ...property, only: undefined, accountPrivilege: undefined, needsUsage: false, apart: { when: 'last' } };
}

const ONLY_OF_CONTAINERS = ['COMMENT', 'CLASSIFICATION_PROFILE', 'REPLICABLE_WITH_FAILOVER_GROUPS'];
const OF_CONTAINERS = Object.fromEntries(
  Object.entries(CONTAINER).filter(([name]) => !ONLY_OF_CONTAINERS.includes(name)),
);

const PROPERTIES: Properties = Object.fromEntries(
  Object.entries({ ...USER_PARAMETERS, ...OF_CONTAINERS, ...OF_THE_ACCOUNT, ...ACCOUNT_LINKS }).map(
    ([name, property]) => [name, onTheAccount(property)],
  ),
);

export const ACCOUNT: KindSpec = {
  type: 'ACCOUNT',
  label: 'The account',
  duty: 'acctadm',
  accountPrivileges: [],
  dropHazards: [],
  isSingle: true,
  bindsEveryone: () => true,
  tags: 'none',
  properties: PROPERTIES,
  section: { key: 'account' },
  shown: {
    list: { statement: 'SHOW PARAMETERS IN ACCOUNT', asked: { when: 'if named' } },
    // Its rows are parameters, and are turned into one row with a column for each.
    columns: Object.fromEntries(Object.keys(PROPERTIES).map((name) => [name, name.toLowerCase()])),
    adopted: 'without owner',
  },
  dcm: 'none',
};
