import type { AccountObject, Value } from '../model/account.js';
import { daysKept } from './common/containers.js';
import {
  COMMENT,
  columnsNamedAlike,
  hasDefaults,
  optionsIn,
  optionsOf,
  type Properties,
  removed,
  textOf,
  wordsOf,
} from './common/properties.js';
import type { PropertySpec } from './common/property-spec.js';
import { always, HARMLESS, whenOff } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';

const SECRET: PropertySpec = { type: 'text', secret: true };
const TEXT: PropertySpec = { type: 'text' };

interface Provider {
  readonly encryption: readonly string[];
  readonly credentials: readonly string[];
}

const S3: Provider = {
  encryption: ['AWS_CSE', 'AWS_SSE_S3', 'AWS_SSE_KMS', 'NONE'],
  credentials: ['AWS_KEY_ID', 'AWS_SECRET_KEY', 'AWS_TOKEN', 'AWS_ROLE'],
};
const INTERNAL: Provider = { encryption: ['SNOWFLAKE_FULL', 'SNOWFLAKE_SSE'], credentials: [] };

/** By the scheme of the URL. */
const PROVIDERS: ReadonlyMap<string, Provider> = new Map([
  ['s3', S3],
  ['s3gov', S3],
  ['s3china', S3],
  ['s3compat', { ...S3, credentials: ['AWS_KEY_ID', 'AWS_SECRET_KEY'] }],
  ['gcs', { encryption: ['GCS_SSE_KMS', 'NONE'], credentials: [] }],
  ['azure', { encryption: ['AZURE_CSE', 'NONE'], credentials: ['AZURE_SAS_TOKEN'] }],
]);

const FORMAT_TYPES = ['CSV', 'JSON', 'AVRO', 'ORC', 'PARQUET', 'XML', 'CUSTOM'];
const FORMAT_OPTIONS = wordsOf(`
  ALLOW_DUPLICATE BINARY_AS_TEXT BINARY_FORMAT COMPRESSION DISABLE_AUTO_CONVERT EMPTY_FIELD_AS_NULL ENABLE_OCTAL
  ENCODING ERROR_ON_COLUMN_COUNT_MISMATCH ESCAPE ESCAPE_UNENCLOSED_FIELD FIELD_OPTIONALLY_ENCLOSED_BY IGNORE_UTF8_ERRORS
  MULTI_LINE NULL_IF PARSE_HEADER PRESERVE_SPACE REPLACE_INVALID_CHARACTERS SKIP_BLANK_LINES SKIP_BYTE_ORDER_MARK
  SKIP_HEADER SNAPPY_COMPRESSION STRIP_NULL_VALUES STRIP_OUTER_ARRAY STRIP_OUTER_ELEMENT TRIM_SPACE USE_LOGICAL_TYPE
  USE_VECTORIZED_SCANNER`);

function isInternal(stage: AccountObject): boolean {
  return !stage.properties.has('URL');
}

function providerOf(url: Value | undefined): Provider | undefined {
  return url ? PROVIDERS.get(/^(\w+):\/\//.exec(textOf(url) ?? '')?.[1]?.toLowerCase() ?? '') : INTERNAL;
}

function changesProvider(before: Value | undefined, after: Value | undefined): boolean {
  if (!before || !after) return true;
  const [from, to] = [providerOf(before), providerOf(after)];
  return from !== undefined && to !== undefined && from !== to;
}

/** The options of a directory table that outlast CREATE and that ALTER cannot set. */
function fixedDirectoryOptions(directory: Value | undefined): string {
  const options = optionsIn(directory);
  options.delete('ENABLE');
  options.delete('REFRESH_ON_CREATE');
  if (options.get('AUTO_REFRESH') === 'FALSE') options.delete('AUTO_REFRESH');
  return JSON.stringify([...options].sort());
}

function isEnabled(directory: Value | undefined): boolean {
  return optionsIn(directory).get('ENABLE') === 'TRUE';
}

/** What is unloaded to the stage may go to other storage, or as someone else. */
const ELSEWHERE = always('exposure');

// ALTER has no UNSET for any of these but one, and for S3 it takes a stage's other parameters only with its URL.
const PROPERTIES: Properties = {
  URL: { type: 'text', recreates: changesProvider, risk: always('exposure', 'interruption') },
  ENDPOINT: { type: 'text', recreates: () => true, risk: ELSEWHERE },
  AWS_ACCESS_POINT_ARN: { type: 'text', recreates: removed, partner: 'URL', risk: ELSEWHERE },
  STORAGE_INTEGRATION: {
    type: 'name',
    names: 'INTEGRATION',
    needsUsage: true,
    limits: true,
    recreates: removed,
    partner: 'URL',
    risk: ELSEWHERE,
  },
  CREDENTIALS: {
    type: 'options',
    secret: true,
    risk: ELSEWHERE,
    recreates: removed,
    partner: 'URL',
    options: { AWS_KEY_ID: SECRET, AWS_SECRET_KEY: SECRET, AWS_TOKEN: SECRET, AZURE_SAS_TOKEN: SECRET, AWS_ROLE: TEXT },
  },
  ENCRYPTION: {
    type: 'options',
    default: (stage) => (isInternal(stage) ? "(TYPE = 'SNOWFLAKE_FULL')" : undefined),
    shorthand: () => 'TYPE',
    options: { TYPE: { ...TEXT, ignoresCase: true }, KMS_KEY_ID: TEXT, MASTER_KEY: SECRET },
    recreates: (_, after, stage) => !after || isInternal(stage),
    partner: 'URL',
    risk: always('exposure'),
  },
  USE_PRIVATELINK_ENDPOINT: {
    type: 'bool',
    default: 'FALSE',
    reset: 'default',
    partner: 'URL',
    risk: whenOff('exposure'),
  },
  DIRECTORY: {
    type: 'options',
    default: '(ENABLE = FALSE)',
    risk: HARMLESS,
    shorthand: () => 'ENABLE',
    options: {
      ...optionsOf({ type: 'bool' }, 'ENABLE AUTO_REFRESH REFRESH_ON_CREATE'),
      AWS_SNS_TOPIC: TEXT,
      NOTIFICATION_INTEGRATION: { type: 'name', names: 'INTEGRATION', needsUsage: true, asString: true },
    },
    recreates: (before, after) => fixedDirectoryOptions(before) !== fixedDirectoryOptions(after),
    change: ({ alter, before, after, to }) =>
      isEnabled(before) === isEnabled(after) && hasDefaults(to)
        ? []
        : [{ sql: `${alter} SET DIRECTORY = (ENABLE = ${isEnabled(after) ? 'TRUE' : 'FALSE'})` }],
  },
  FILE_FORMAT: {
    type: 'options',
    default: '(TYPE = CSV)',
    risk: HARMLESS,
    reset: 'default',
    shorthand: (text) => (/^(csv|json|avro|orc|parquet|xml)$/i.test(text) ? 'TYPE' : 'FORMAT_NAME'),
    options: {
      TYPE: { type: 'keyword', choices: FORMAT_TYPES },
      FORMAT_NAME: { type: 'name', names: 'FILE FORMAT', asString: true },
      // Strings, even when they look like words: a delimiter "x" is not X.
      ...optionsOf({ type: 'text', keywords: ['NONE'] }, 'FIELD_DELIMITER RECORD_DELIMITER FILE_EXTENSION'),
      ...optionsOf({ type: 'text', keywords: ['AUTO'] }, 'DATE_FORMAT TIME_FORMAT TIMESTAMP_FORMAT'),
    },
    plainOptions: FORMAT_OPTIONS,
  },
  STAGE_UNDROP_RETENTION_TIME_IN_DAYS: daysKept(0),
  COMMENT: { ...COMMENT, reset: 'default' },
};

const MISNOMERS = { INTEGRATION: 'storage_integration', FORMAT: 'file_format' };

const EXTERNAL_ONLY = [
  'ENDPOINT',
  'AWS_ACCESS_POINT_ARN',
  'STORAGE_INTEGRATION',
  'CREDENTIALS',
  'USE_PRIVATELINK_ENDPOINT',
];

function checkLocation(stage: AccountObject, faults: Faults): void {
  const { properties } = stage;
  const url = properties.get('URL');
  const provider = providerOf(url);
  if (!url) {
    for (const name of EXTERNAL_ONLY.filter((each) => properties.has(each)))
      faults.refused(name, `a stage without a url is internal, and takes no ${name.toLowerCase()}`, 'Give it a url.');
  } else if (properties.has('STAGE_UNDROP_RETENTION_TIME_IN_DAYS')) {
    faults.refused('STAGE_UNDROP_RETENTION_TIME_IN_DAYS', 'only an internal stage can be undropped', 'Remove it.');
  }
  if (!provider) {
    const schemes = [...PROVIDERS.keys()].map((scheme) => `${scheme}://`).join(', ');
    faults.refused(
      'URL',
      'this is not the URL of a storage that Snowflake reads',
      `It starts with one of: ${schemes}.`,
    );
    return;
  }
  if (url && /^s3compat:/i.test(textOf(url) ?? '') !== properties.has('ENDPOINT'))
    faults.refused('URL', 'an s3compat:// stage, and no other, has an endpoint', 'Add or remove endpoint.');
  if (properties.has('STORAGE_INTEGRATION') && properties.has('CREDENTIALS'))
    faults.refused('CREDENTIALS', 'a stage has an integration or credentials, not both', 'Keep storage_integration.');
  for (const option of url ? optionsIn(properties.get('CREDENTIALS')).keys() : []) {
    if (PROPERTIES.CREDENTIALS?.options?.[option] && !provider.credentials.includes(option))
      faults.refused('CREDENTIALS', `this storage takes no ${option.toLowerCase()}`, 'Use a storage_integration.');
  }
  const encryption = optionsIn(properties.get('ENCRYPTION')).get('TYPE')?.toUpperCase();
  if (encryption && !provider.encryption.includes(encryption))
    faults.refused(
      'ENCRYPTION',
      `this stage has no encryption ${encryption}`,
      `It takes: ${provider.encryption.join(', ')}.`,
    );
}

function checkStage(stage: AccountObject, faults: Faults): void {
  const { properties } = stage;
  checkLocation(stage, faults);
  if (properties.has('DIRECTORY') && !optionsIn(properties.get('DIRECTORY')).has('ENABLE'))
    faults.doubtful('DIRECTORY', 'a directory must say whether it is enabled', 'Add "enable: true".');
  const format = optionsIn(properties.get('FILE_FORMAT'));
  if (format.has('FORMAT_NAME') && format.has('TYPE'))
    faults.refused('FILE_FORMAT', 'a file format has a format_name or a type, not both', 'Keep one of the two.');
}

/** USAGE is for external stages, and READ and WRITE for internal ones. */
function canGive(stage: AccountObject, privilege: string): boolean {
  if (privilege === 'USAGE') return !isInternal(stage);
  return (privilege !== 'READ' && privilege !== 'WRITE') || isInternal(stage);
}

/** Where a stage points is one setting: half of the new one on top of the old would be refused, or reach the wrong place. */
function frozenByLocation(
  { before, after }: { before: AccountObject; after: AccountObject },
  wanted: AccountObject,
): string[] {
  const location = ['URL', 'ENCRYPTION', ...EXTERNAL_ONLY];
  const cannotChange = (name: string): boolean => {
    const [from, to] = [before.properties.get(name), after.properties.get(name)];
    return from?.canonical !== to?.canonical && PROPERTIES[name]?.recreates?.(from, to, after) === true;
  };
  const isItself = wanted.ref.key === after.ref.key;
  return isItself && location.some(cannotChange) ? [...location, 'STAGE_UNDROP_RETENTION_TIME_IN_DAYS'] : [];
}

export const STAGE: KindSpec = {
  type: 'STAGE',
  within: 'SCHEMA',
  label: 'Stages',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: [],
  holdsData: true,
  renames: true,
  tags: 'create',
  withoutIfExists: ['UNSET TAG'],
  canGive,
  frozenBy: frozenByLocation,
  properties: PROPERTIES,
  misnomers: MISNOMERS,
  check: checkStage,
  section: { key: 'stages' },
  shown: {
    list: { telling: ['schema_name', 'has_credentials'], asked: { when: 'if named', position: 11 } },
    columns: columnsNamedAlike('COMMENT URL'),
  },
  dcm: 'with tags',
};
