// The `account` section.

import { rulesSchema } from '../../src/readers/rules/schema.ts';
import { ACCOUNT_GROUPS } from '../model/properties.js';
import { parameters } from './parameters.js';
import { attachedPolicies, isInDev } from './security.js';
import { defined, unlessEmpty } from './world.js';

const [SECTION] = rulesSchema().anyOf[0].properties.account.allOf[0].anyOf;
const DOCUMENTED = SECTION.properties.parameters.anyOf[0].properties;

const HANDLED = `FEATURE_RBAC_INHERITED_GRANTS DISABLE_USER_PRIVILEGE_GRANTS CLIENT_ENCRYPTION_KEY_SIZE EVENT_TABLE
  DATA_RETENTION_TIME_IN_DAYS NETWORK_POLICY RESOURCE_MONITOR DEFAULT_NOTEBOOK_COMPUTE_POOL_CPU DEFAULT_NOTEBOOK_COMPUTE_POOL_GPU
  DEFAULT_STREAMLIT_NOTEBOOK_WAREHOUSE INITIAL_REPLICATION_SIZE_LIMIT_IN_TB
  LISTING_AUTO_FULFILLMENT_INITIAL_REFRESH_SIZE_LIMIT_IN_TB`.split(/\s+/);

const UNCHECKED = [{ newer_parameter: 3 }, { newer_parameter: 4 }];

/** The model's forms, for the parameters that the rules know. Any other would get a warning. */
const SPECS = Object.fromEntries(
  ACCOUNT_GROUPS.flatMap(Object.entries).filter(([name]) => name.toLowerCase() in DOCUMENTED),
);

/** Two parameters switch forms of grant off, and so go with the grants that this version has. */
function switches(world, text) {
  const inherits = /"inherited |"bulk_grants":"inherited"|"manage grants"/.test(text);
  return {
    feature_rbac_inherited_grants: world.pick('inheriting', [undefined, 'enabled', inherits ? 'enabled' : 'disabled']),
    disable_user_privilege_grants: world.pick('user grants off', [undefined, false, !world.grantsToUsers]),
  };
}

function naming(world, sections) {
  const named = (label, slots, section) => {
    const key = world.one(`account ${label}`, slots)?.key;
    return key && isInDev(section[key]) ? key : undefined;
  };
  const pools = sections.compute_pools ?? sections.computepools;
  return {
    network_policy: named('policy', world.policies, sections.network_policies),
    resource_monitor: named('monitor', world.monitors, sections.resource_monitors),
    parameters: {
      default_notebook_compute_pool_cpu: named('cpu', world.pools, pools),
      default_notebook_compute_pool_gpu: named('gpu', world.pools, pools),
      default_streamlit_notebook_warehouse: named('streamlit', world.warehouses, sections.warehouses),
    },
  };
}

export function account(world, settings, sections) {
  if (!world.has('account') || !world.pick('account stated', [false, true, true, true])) return undefined;
  const { parameters: names, ...links } = naming(world, sections);
  // No SHOW statement tells of these.
  const hasUnseen = !world.without.includes('unseen on the account');
  const allLinks = defined({ ...links, ...(hasUnseen && attachedPolicies(world, 'account')) });
  const more = (label, options) => world.maybe('parameters', `account ${label}`, options);
  // The rules cannot tell whether someone else's database has a retention of its own, and so whether UNDROP works in it.
  const knowsDatabases = !world.has('made elsewhere') && !world.has('changing makers');
  // A link may also stand among the parameters, which is where SHOW PARAMETERS has the network policy.
  const amongParameters = world.maybe('aliases', 'account links among parameters', [true]);
  return defined({
    ...(!amongParameters && allLinks),
    parameters: unlessEmpty({
      ...(amongParameters && allLinks),
      ...names,
      ...switches(world, JSON.stringify([settings, sections])),
      ...parameters(world, 'account', SPECS, HANDLED),
      data_retention_time_in_days: more('retention', knowsDatabases ? [0, 1] : [1]),
      client_encryption_key_size: more('key size', [128, 256]),
      initial_replication_size_limit_in_tb: more('replication', [1.5, 20]),
      listing_auto_fulfillment_initial_refresh_size_limit_in_tb: more('refresh', [1.5, 20]),
      event_table: more('events', ['gov.t.events']),
    }),
    properties: hasUnseen ? world.maybe('unchecked', 'account unchecked', UNCHECKED) : undefined,
    only_envs: world.maybe('environments', 'account envs', [['DEV'], ['PROD']]),
    env_overrides: world.maybe('environments', 'account overrides', [
      { dev: { parameters: { sso_login_page: true } } },
    ]),
  });
}
