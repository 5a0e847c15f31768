import type { AccountObject, Value } from '../../model/account.js';
import { lastPart } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';
import { isSealed } from '../../snowflake/secrets.js';
import { ATTACHED_POLICIES } from '../common/attachments.js';
import {
  allOf,
  COMMENT,
  columnsNamedAlike,
  hasDefaults,
  keywordAmong,
  lacking,
  optionsIn,
  optionsOf,
  type Properties,
  textOf,
  written,
} from '../common/properties.js';
import type { Property, PropertyChange, Statement } from '../common/property-spec.js';
import {
  allRisks,
  always,
  HARMLESS,
  onScale,
  type Shift,
  when,
  whenGiven,
  whenOn,
  whenTaken,
} from '../common/risks.js';
import type { Faults, KindSpec } from '../common/spec.js';
import { USER_PARAMETERS } from './parameters.js';
import { checkPublicKey, tidyPublicKey } from './public-keys.js';

const ONLY_FOR_PEOPLE = ['FIRST_NAME', 'MIDDLE_NAME', 'LAST_NAME', 'MINS_TO_BYPASS_MFA', 'DISABLE_MFA'];

export function isServiceType(type: string | undefined): boolean {
  return type === 'SERVICE' || type === 'SERVICE_AGENT';
}

/** The properties that a user of this type cannot have. */
function refusedForType(type: string | undefined): readonly string[] {
  if (isServiceType(type)) return ['PASSWORD', 'MUST_CHANGE_PASSWORD', ...ONLY_FOR_PEOPLE];
  return type === 'LEGACY_SERVICE' ? ONLY_FOR_PEOPLE : [];
}

function isPerson(user: AccountObject): boolean {
  return refusedForType(written(user, 'TYPE')).length === 0;
}

export const NO_PASSWORD: Value = { sql: 'NULL', canonical: 'NULL' };

/** A service user must take its new type before it can be given what only that type has. */
function leaveService({ alter, after, from }: PropertyChange): Statement[] | undefined {
  if (!after || isPerson(from) || isServiceType(after.canonical)) return undefined;
  return [{ sql: `${alter} SET TYPE = ${after.sql}` }];
}

/** A service user refuses DISABLE_MFA even as FALSE, so it is taken back before the type changes. */
function changeMfa({ alter, before, to }: PropertyChange): Statement[] | undefined {
  if (isPerson(to)) return undefined;
  return before?.sql === 'TRUE' ? [{ sql: `${alter} SET DISABLE_MFA = FALSE` }] : [];
}

/** For each provider of a workload identity, the options that it needs. */
const IDENTITY_OPTIONS: Readonly<Record<string, readonly string[]>> = {
  AWS: ['ARN'],
  AZURE: ['ISSUER', 'SUBJECT'],
  GCP: ['SUBJECT'],
  OIDC: ['ISSUER', 'SUBJECT'],
};

const CREDENTIALS = ['PASSWORD', 'RSA_PUBLIC_KEY', 'RSA_PUBLIC_KEY_2', 'WORKLOAD_IDENTITY'];

const isCredential = (canonical: string | undefined): boolean => (canonical ?? NO_PASSWORD.sql) !== NO_PASSWORD.sql;

/** NULL is there to remove a password that was set elsewhere, which the old version does not show. */
function endsCredential({ before, after }: Pick<Shift, 'before' | 'after'>): boolean {
  return after === NO_PASSWORD.sql || (isCredential(before) && before !== after);
}

/** Whoever has the new one can sign in, and whoever had the old one cannot. */
const AS_CREDENTIAL = {
  endsSignIn: endsCredential,
  risk: allRisks(
    when(({ after }) => isCredential(after), 'exposure', 'admits'),
    when(endsCredential, 'tightens'),
    when((shift) => endsCredential(shift) && !isCredential(shift.after), 'access-removed'),
  ),
};

/** A service has no password and no single sign-on. One that it had as a person works again when it is one again. */
const AS_TYPE = allRisks(
  when(({ after }) => isServiceType(after), 'tightens'),
  when(
    ({ before, after }) => after === 'LEGACY_SERVICE' || (isServiceType(before) && !isServiceType(after)),
    'exposure',
  ),
);

const ANY_INTERFACE = "'ALL'";

function allowsMore(one: Value | undefined, other: Value | undefined): boolean {
  const allowsAny = (list: Value | undefined): boolean => list?.items?.includes(ANY_INTERFACE) ?? true;
  return !allowsAny(other) && (allowsAny(one) || lacking(one, other).length > 0);
}

/** A new key is set before an old credential goes, so that a refused one locks nobody out. */
function keyFirst(name: string): Property {
  const has = (user: AccountObject, each: string): boolean =>
    (user.properties.get(each)?.sql ?? NO_PASSWORD.sql) !== NO_PASSWORD.sql;
  return {
    type: 'text',
    tidy: tidyPublicKey,
    ...AS_CREDENTIAL,
    change: ({ alter, after, from, to }) =>
      after && CREDENTIALS.some((each) => has(from, each) && !has(to, each))
        ? [{ sql: `${alter} SET ${name} = ${after.sql}` }]
        : undefined,
  };
}

const PROPERTIES: Properties = {
  TYPE: {
    ...keywordAmong('PERSON SERVICE SERVICE_AGENT LEGACY_SERVICE NULL'),
    default: 'PERSON',
    change: leaveService,
    risk: AS_TYPE,
    endsSignIn: ({ before, after }) => isServiceType(after) && !isServiceType(before),
  },
  PASSWORD: {
    type: 'text',
    secret: true,
    ...AS_CREDENTIAL,
    clause: ({ sql }) => (sql === NO_PASSWORD.sql ? '' : `PASSWORD = ${sql}`),
    asRules: ({ sql }) => (sql === NO_PASSWORD.sql ? [['has_password', false]] : undefined),
  },
  LOGIN_NAME: {
    type: 'text',
    ignoresCase: true,
    // Single sign-on finds its user by this name.
    risk: always('exposure', 'admits', 'tightens'),
    isUnasked: (login, { ref }) => login === literal(lastPart(ref).toUpperCase()),
  },
  DISPLAY_NAME: { type: 'text', risk: HARMLESS, isUnasked: (shown, { ref }) => shown === literal(lastPart(ref)) },
  ...allOf('text', HARMLESS, 'FIRST_NAME MIDDLE_NAME LAST_NAME'),
  // A password is reset through it.
  EMAIL: { type: 'text', risk: whenGiven('admits') },
  MUST_CHANGE_PASSWORD: { type: 'bool', default: 'FALSE', risk: whenOn('tightens') },
  DISABLED: {
    type: 'bool',
    default: 'FALSE',
    risk: ({ after }) => (after === 'TRUE' ? ['access-removed', 'tightens'] : ['admits']),
    endsSignIn: ({ after }) => after === 'TRUE',
  },
  ALLOWED_INTERFACES: {
    type: 'texts',
    default: "('ALL')",
    ignoresCase: true,
    choices: ['ALL', 'SNOWFLAKE_INTELLIGENCE', 'STREAMLIT'],
    risk: allRisks(
      when(({ beforeValue, afterValue }) => allowsMore(afterValue, beforeValue), 'exposure'),
      when(({ beforeValue, afterValue }) => allowsMore(beforeValue, afterValue), 'access-removed', 'tightens'),
    ),
  },
  DAYS_TO_EXPIRY: { type: 'int', risk: onScale({ unset: 0, unlimited: 0, higher: 'exposure', lower: 'tightens' }) },
  MINS_TO_UNLOCK: { type: 'int', risk: onScale({ unset: 0, higher: 'tightens', lower: 'admits' }) },
  // Each new value starts the time again.
  MINS_TO_BYPASS_MFA: { type: 'int', risk: when(({ after }) => Number(after) > 0, 'exposure') },
  DEFAULT_WAREHOUSE: { type: 'name', names: 'WAREHOUSE', byName: true, mayNameNothing: true, risk: HARMLESS },
  DEFAULT_NAMESPACE: { type: 'name', names: 'SCHEMA', byName: true, mayNameNothing: true, risk: HARMLESS },
  DEFAULT_ROLE: { type: 'name', names: 'ROLE', byName: true, mayNameNothing: true, risk: HARMLESS },
  DEFAULT_SECONDARY_ROLES: {
    type: 'texts',
    default: "('ALL')",
    ignoresCase: true,
    // The user holds those roles either way.
    risk: HARMLESS,
    tidy: (text) => (/^\s*none\s*$/i.test(text) ? undefined : text),
  },
  RSA_PUBLIC_KEY: keyFirst('RSA_PUBLIC_KEY'),
  RSA_PUBLIC_KEY_2: keyFirst('RSA_PUBLIC_KEY_2'),
  WORKLOAD_IDENTITY: {
    type: 'options',
    options: {
      TYPE: { type: 'keyword', choices: Object.keys(IDENTITY_OPTIONS) },
      ...optionsOf({ type: 'text' }, 'ARN SUBJECT ISSUER'),
      OIDC_AUDIENCE_LIST: { type: 'texts' },
    },
    ...AS_CREDENTIAL,
    // Only a service has one, so it goes before the type does.
    prepare: ({ alter, after }) => (after ? [] : [{ sql: `${alter} UNSET WORKLOAD_IDENTITY` }]),
    change: ({ after }) => (after ? undefined : []),
  },
  DISABLE_MFA: {
    type: 'bool',
    default: 'FALSE',
    reset: 'default',
    only: 'alter',
    change: changeMfa,
    risk: whenOn('exposure'),
  },
  COMMENT,
  NETWORK_POLICY: {
    type: 'name',
    names: 'NETWORK POLICY',
    needsUsage: true,
    blocksDrop: true,
    risk: allRisks(whenTaken('exposure'), whenGiven('tightens')),
  },
  ...ATTACHED_POLICIES,
  ...USER_PARAMETERS,
};

const MISNOMERS = {
  ENABLED: 'disabled, with the opposite value',
  ACTIVE: 'disabled, with the opposite value',
  CAN_LOGIN: 'disabled, with the opposite value',
  LOGIN: 'login_name',
  WAREHOUSE: 'default_warehouse',
  PUBLIC_KEY: 'rsa_public_key',
  RSA_PUBLIC_KEY_FP: 'rsa_public_key alone, from which Snowflake works out the fingerprint',
  RSA_PUBLIC_KEY_2_FP: 'rsa_public_key_2 alone, from which Snowflake works out the fingerprint',
};

function checkType(user: AccountObject, faults: Faults): void {
  const type = written(user, 'TYPE');
  for (const name of refusedForType(type)) {
    const sql = user.properties.get(name)?.sql;
    const givesNoStatement =
      sql === undefined || sql === NO_PASSWORD.sql || (name === 'DISABLE_MFA' && sql === 'FALSE');
    if (!givesNoStatement)
      faults.refused(name, `a service user cannot have ${name.toLowerCase()}`, 'Remove it, or change the type.');
  }
  if (written(user, 'TYPE') === 'NULL') faults.doubtful('TYPE', 'NULL is no longer a documented type', 'Write person.');
  const useKey = 'Use "type: service" with rsa_public_key or workload_identity.';
  if (type === 'LEGACY_SERVICE')
    faults.doubtful('TYPE', 'Snowflake has retired LEGACY_SERVICE, and most accounts refuse it', useKey);
  const hasPassword = (user.properties.get('PASSWORD') ?? NO_PASSWORD).sql !== NO_PASSWORD.sql;
  if (type === undefined && hasPassword && user.origin?.section === 'apps')
    faults.doubtful(
      'PASSWORD',
      'an app with no type is a PERSON, who cannot sign in with a password and no MFA',
      useKey,
    );
}

function checkWorkloadIdentity(user: AccountObject, faults: Faults): void {
  const name = 'WORKLOAD_IDENTITY';
  const type = written(user, 'TYPE');
  if (!isServiceType(type) && (type !== undefined || hasDefaults(user)))
    faults.refused(name, 'only a service user has a workload identity', 'Add "type: service".');
  const options = optionsIn(user.properties.get(name));
  const provider = options.get('TYPE');
  if (provider === undefined)
    faults.refused(name, 'a workload identity needs a type', 'Write aws, azure, gcp or oidc.');
  const needed = IDENTITY_OPTIONS[provider?.toUpperCase() ?? ''];
  if (needed && ['ARN', 'ISSUER', 'SUBJECT'].some((option) => options.has(option) !== needed.includes(option)))
    faults.refused(
      name,
      `a workload identity of type ${provider} has ${needed.join(' and ').toLowerCase()}`,
      'Give it exactly that.',
    );
}

function checkUser(user: AccountObject, faults: Faults): void {
  const { properties } = user;
  if (properties.size === 0) return;
  checkType(user, faults);
  if (properties.has('WORKLOAD_IDENTITY')) checkWorkloadIdentity(user, faults);
  if (properties.get('DEFAULT_SECONDARY_ROLES')?.items?.some((item) => item !== "'ALL'"))
    faults.refused('DEFAULT_SECONDARY_ROLES', 'default_secondary_roles names no roles', 'Write all or none.');
  for (const name of ['RSA_PUBLIC_KEY', 'RSA_PUBLIC_KEY_2']) {
    const key = properties.get(name);
    if (key && !isSealed(key.sql)) checkPublicKey(name, textOf(key) ?? '', faults);
  }
}

export const USER: KindSpec = {
  type: 'USER',
  label: 'Users',
  duty: 'useradm',
  accountPrivileges: ['CREATE USER'],
  dropHazards: [],
  signsIn: true,
  unique: 'LOGIN_NAME',
  holdsData: true,
  renames: true,
  tags: 'create',
  properties: PROPERTIES,
  misnomers: MISNOMERS,
  check: checkUser,
  section: { key: 'users', createOption: 'create_users' },
  shown: {
    list: { telling: ['login_name'], pages: true, asked: { when: 'always', position: 5 } },
    columns:
      columnsNamedAlike(`COMMENT TYPE LOGIN_NAME DISPLAY_NAME FIRST_NAME LAST_NAME EMAIL DISABLED DEFAULT_WAREHOUSE
      DEFAULT_NAMESPACE DEFAULT_ROLE DEFAULT_SECONDARY_ROLES`),
    isMasked: (row) => !row.get('login_name'),
    adopted: 'without owner',
    refused: (user) => refusedForType(written(user, 'TYPE')),
  },
  dcm: 'none',
};
