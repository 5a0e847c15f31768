// The columns of SHOW for policies, network rules, secrets, integrations, external volumes and the account's parameters.
import { pluralOf } from './facts.js';
import { PROPERTIES } from './properties.js';
import { isObject, pathOf } from './state.js';

const inSchema = ({ parent }) => ({ database_name: parent.parent.name, schema_name: parent.name });

function policy(object) {
  const options = object.props.EXEMPT_OTHER_POLICIES === 'TRUE' ? '{"EXEMPT_OTHER_POLICIES": "TRUE"}' : '';
  return { ...inSchema(object), kind: object.type.replaceAll(' ', '_'), options };
}

/** As in the table of lists in show.js: the types that each lists, and its own columns. */
export const SCHEMA_LISTS = {
  ...Object.fromEntries(
    ['AUTHENTICATION', 'PASSWORD', 'SESSION', 'MASKING', 'ROW ACCESS']
      .map((sort) => `${sort} POLICY`)
      .map((type) => [pluralOf(type), [[type], policy]]),
  ),
  'NETWORK RULES': [
    ['NETWORK RULE'],
    (object) => ({
      ...inSchema(object),
      type: object.props.TYPE ?? 'IPV4',
      mode: object.props.MODE,
      entries_in_valuelist: object.props.VALUE_LIST.split(',').filter(Boolean).length,
    }),
  ],
  SECRETS: [
    ['SECRET'],
    (object) => ({
      ...inSchema(object),
      secret_type: object.props.TYPE ?? 'GENERIC_STRING',
      oauth_scopes: object.props.OAUTH_SCOPES ? `[${object.props.OAUTH_SCOPES.replaceAll(',', ', ')}]` : null,
    }),
  ],
};

/** Only the spellings for notification integrations are documented. */
function integration({ sort = 'STORAGE', props }, created_on) {
  const usual = { STORAGE: 'EXTERNAL_STAGE', API: 'EXTERNAL_API', 'EXTERNAL ACCESS': 'EXTERNAL_ACCESS' }[sort];
  const detail = props.NOTIFICATION_PROVIDER ?? props.SCIM_CLIENT ?? props.OAUTH_CLIENT ?? props.EXTERNAL_OAUTH_TYPE;
  return {
    type: [props.TYPE ?? usual, detail].filter(Boolean).join(' - '),
    category: sort.replace(' ', '_'),
    enabled: props.ENABLED.toLowerCase(),
    created_on,
  };
}

/** These take no IN, and show no owner. */
export const ACCOUNT_LISTS = {
  INTEGRATIONS: ['INTEGRATION', integration],
  'EXTERNAL VOLUMES': ['EXTERNAL VOLUME', ({ props }) => ({ allow_writes: props.ALLOW_WRITES.toLowerCase() })],
};

export function accountParameters({ root }) {
  const parameters = Object.entries(PROPERTIES.ACCOUNT).filter(([key]) => key !== 'RESOURCE_MONITOR');
  return parameters
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, { form, usual = '' }]) => {
      const text = (value) =>
        isObject(value) ? pathOf(value).join('.') : form === 'bool' ? value.toLowerCase() : value;
      return {
        key,
        value: text(root.props[key] ?? usual),
        default: text(usual),
        level: key in root.props ? 'ACCOUNT' : '',
        description: '',
        type: { bool: 'BOOLEAN', int: 'NUMBER', number: 'NUMBER' }[form] ?? 'STRING',
      };
    });
}
