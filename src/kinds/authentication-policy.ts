import type { AccountObject, Value } from '../model/account.js';
import { parseLiteral } from '../snowflake/literals.js';
import {
  between,
  COMMENT,
  keywordAmong,
  optionsOf,
  POLICY_LIST,
  type Properties,
  textAmong,
  wordsOf,
  written,
} from './common/properties.js';
import type { Property, PropertyChange, PropertySpec, Statement } from './common/property-spec.js';
import { allowList, allRisks, always, byOption, type Judge, onScale, whenOff, whenOn } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';

const EVERYTHING = "('ALL')";
const WHO_GETS_IN = allowList({ wider: ['exposure'], narrower: ['access-removed', 'tightens'], unset: 'all' });

function listAmong(choices: string): PropertySpec {
  return { type: 'texts', ignoresCase: true, choices: ['ALL', ...wordsOf(choices)], default: EVERYTHING };
}

const ENROLMENTS = ["'OPTIONAL'", "'REQUIRED_PASSWORD_ONLY'", "'REQUIRED'"];

/** Unset, it depends on the account's age. That counts as the middle, so that leaving or taking either end is a risk. */
const AS_ENROLMENT: Judge = ({ before, after }) => {
  const [was, is] = [before, after].map((each) => (each === undefined ? 1 : ENROLMENTS.indexOf(each)));
  if (was === is) return ['exposure', 'tightens'];
  return [Number(is) < Number(was) ? 'exposure' : 'tightens'];
};

/** Whether SET keeps the options that it leaves out is not documented, so one that goes is set to its default. */
function changeOptions(
  options: Readonly<Record<string, PropertySpec>>,
): (change: PropertyChange) => Statement[] | undefined {
  return ({ alter, name, before, after }) => {
    const gone = [...(before?.options?.keys() ?? [])].filter((option) => !after?.options?.has(option));
    if (!after || gone.length === 0) return undefined;
    const defaults = gone.map((option) => options[option]?.default && `${option} = ${options[option].default}`);
    if (defaults.every(Boolean))
      return [{ sql: `${alter} SET ${name} = ${after.sql.slice(0, -1)} ${defaults.join(' ')})` }];
    return [{ sql: `${alter} UNSET ${name}` }, { sql: `${alter} SET ${name} = ${after.sql}` }];
  };
}

function nested(options: Readonly<Record<string, Property>>): Property {
  return { type: 'options', options, change: changeOptions(options), risk: byOption(options) };
}

const EVALUATIONS = ['NOT_ENFORCED', 'ENFORCED_NOT_REQUIRED', 'ENFORCED_REQUIRED'];

const DRIVERS = `JDBC_DRIVER ODBC_DRIVER PYTHON_DRIVER JAVASCRIPT_DRIVER C_DRIVER GO_DRIVER PHP_DRIVER DOTNET_DRIVER SQL_API
  SNOWPIPE_STREAMING_CLIENT_SDK PY_CORE SPROC_PYTHON PYTHON_SNOWPARK SQL_ALCHEMY SNOWPARK SNOWFLAKE_CLIENT`;

const PROPERTIES: Properties = {
  AUTHENTICATION_METHODS: {
    ...listAmong('SAML OIDC PASSWORD OAUTH KEYPAIR PROGRAMMATIC_ACCESS_TOKEN WORKLOAD_IDENTITY'),
    reset: 'default',
    risk: WHO_GETS_IN,
  },
  CLIENT_TYPES: { ...listAmong('SNOWFLAKE_UI DRIVERS SNOWFLAKE_CLI SNOWSQL'), reset: 'default', risk: WHO_GETS_IN },
  CLIENT_POLICY: {
    type: 'options',
    separator: ', ',
    options: optionsOf({ type: 'options', options: { MINIMUM_VERSION: { type: 'text' } } }, DRIVERS),
    change: changeOptions({}),
    risk: always('exposure', 'tightens'),
  },
  SECURITY_INTEGRATIONS: {
    type: 'names',
    names: 'INTEGRATION',
    asString: true,
    limits: true,
    wholeWords: { ALL: EVERYTHING },
    default: EVERYTHING,
    reset: 'default',
    risk: WHO_GETS_IN,
  },
  MFA_ENROLLMENT: {
    ...textAmong('REQUIRED REQUIRED_PASSWORD_ONLY OPTIONAL'),
    tidy: (text) => text.toUpperCase(),
    risk: AS_ENROLMENT,
  },
  MFA_POLICY: nested({
    ALLOWED_METHODS: { ...listAmong('PASSKEY TOTP OTP DUO'), risk: WHO_GETS_IN },
    ENFORCE_MFA_ON_EXTERNAL_AUTHENTICATION: {
      ...textAmong('ALL NONE'),
      tidy: (text) => text.toUpperCase(),
      default: "'NONE'",
      risk: ({ after }) => [after === "'ALL'" ? 'tightens' : 'exposure'],
    },
  }),
  PAT_POLICY: nested({
    DEFAULT_EXPIRY_IN_DAYS: { ...between(1, 365), default: '15', risk: onScale({ unset: 15, higher: 'exposure' }) },
    // A shorter lifetime stops the longer tokens that exist.
    MAX_EXPIRY_IN_DAYS: {
      ...between(1, 365),
      default: '365',
      risk: onScale({ unset: 365, higher: 'exposure', lower: 'tightens' }),
    },
    NETWORK_POLICY_EVALUATION: {
      ...keywordAmong(EVALUATIONS.join(' ')),
      default: 'ENFORCED_REQUIRED',
      risk: onScale({ unset: 2, rank: (word) => EVALUATIONS.indexOf(word), higher: 'tightens', lower: 'exposure' }),
    },
    REQUIRE_ROLE_RESTRICTION_FOR_SERVICE_USERS: {
      type: 'bool',
      default: 'TRUE',
      risk: allRisks(whenOff('exposure'), whenOn('tightens')),
    },
  }),
  WORKLOAD_IDENTITY_POLICY: nested({
    ALLOWED_PROVIDERS: { ...listAmong('AWS AZURE GCP OIDC'), isBare: true, default: '(ALL)', risk: WHO_GETS_IN },
    ALLOWED_AWS_ACCOUNTS: { type: 'texts', risk: WHO_GETS_IN },
    ALLOWED_AZURE_ISSUERS: { type: 'texts', risk: WHO_GETS_IN },
    ALLOWED_OIDC_ISSUERS: { type: 'texts', risk: WHO_GETS_IN },
  }),
  COMMENT,
};

function allows(list: Value | undefined, choice: string): boolean {
  return list?.items?.some((item) => ['ALL', choice].includes(parseLiteral(item) ?? item)) ?? true;
}

/** Whether the policy's users may sign in by this method, such as KEYPAIR. */
export function allowsMethod(policy: AccountObject, method: string): boolean {
  return allows(policy.properties.get('AUTHENTICATION_METHODS'), method);
}

export function allowsClient(policy: AccountObject, client: string): boolean {
  return allows(policy.properties.get('CLIENT_TYPES'), client);
}

function checkPolicy(policy: AccountObject, faults: Faults): void {
  for (const name of ['AUTHENTICATION_METHODS', 'CLIENT_TYPES'])
    if (policy.properties.get(name)?.items?.length === 0)
      faults.refused(
        name,
        `${name.toLowerCase()} is empty, so nobody could sign in`,
        'Name some, or remove it to allow all.',
      );
  if (written(policy, 'MFA_ENROLLMENT') === 'REQUIRED' && !allowsClient(policy, 'SNOWFLAKE_UI'))
    faults.refused(
      'MFA_ENROLLMENT',
      'people enrol in MFA in Snowsight, which client_types leaves out',
      'Add snowflake_ui.',
    );
  if (policy.properties.has('CLIENT_POLICY') && !allowsClient(policy, 'DRIVERS'))
    faults.refused('CLIENT_POLICY', 'client_policy is about drivers, which client_types leaves out', 'Add drivers.');
  const tokens = policy.properties.get('PAT_POLICY')?.options;
  if (Number(tokens?.get('DEFAULT_EXPIRY_IN_DAYS')?.sql ?? 15) > Number(tokens?.get('MAX_EXPIRY_IN_DAYS')?.sql))
    faults.refused(
      'PAT_POLICY',
      'default_expiry_in_days, which is 15 unless set, is above max_expiry_in_days',
      'Lower it.',
    );
}

export const AUTHENTICATION_POLICY: KindSpec = {
  type: 'AUTHENTICATION POLICY',
  within: 'SCHEMA',
  label: 'Authentication policies',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: [],
  renames: true,
  tags: 'none',
  withoutIfExists: ['RENAME'],
  // The documentation does not say what stands between several.
  unsetsOneByOne: true,
  properties: PROPERTIES,
  check: checkPolicy,
  section: { key: 'authentication_policies' },
  shown: POLICY_LIST,
  dcm: 'without tags',
};
