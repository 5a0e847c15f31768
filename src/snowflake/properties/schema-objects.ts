import type { AccountObject } from '../../model/account.js';
import type { PropertySpec } from '../kind-spec.js';
import { COMMENT, type Properties, removed } from './common.js';

export const TAG: Properties = {
  ALLOWED_VALUES: {
    type: 'texts',
    clause: ({ items }) => `ALLOWED_VALUES ${items?.join(', ')}`,
    change: ({ alter, after }) => [
      { sql: `${alter} ${after ? `SET ALLOWED_VALUES ${after.items?.join(', ')}` : 'UNSET ALLOWED_VALUES'}` },
    ],
  },
  COMMENT,
};

const SECRET: PropertySpec = { type: 'text', secret: true };
const TEXT: PropertySpec = { type: 'text' };
const NO_DIRECTORY = '(ENABLE = FALSE)';

function isInternal(stage: AccountObject): boolean {
  return !stage.properties.has('URL');
}

// A stage has no UNSET for any of these.
export const STAGE: Properties = {
  URL: { type: 'text', recreates: (before, after) => !before || !after },
  STORAGE_INTEGRATION: { type: 'name', names: 'INTEGRATION', recreates: removed },
  CREDENTIALS: {
    type: 'options',
    secret: true,
    recreates: removed,
    options: { AWS_KEY_ID: SECRET, AWS_SECRET_KEY: SECRET, AWS_TOKEN: SECRET, AZURE_SAS_TOKEN: SECRET, AWS_ROLE: TEXT },
  },
  ENCRYPTION: {
    type: 'options',
    shorthand: () => 'TYPE',
    options: { TYPE: { ...TEXT, ignoresCase: true }, KMS_KEY_ID: TEXT, MASTER_KEY: SECRET },
    recreates: (_, after, stage) => !after || isInternal(stage),
  },
  DIRECTORY: {
    type: 'options',
    default: NO_DIRECTORY,
    shorthand: () => 'ENABLE',
    options: { ENABLE: { type: 'bool' }, AUTO_REFRESH: { type: 'bool' } },
    change: ({ alter, after }) => [{ sql: `${alter} SET DIRECTORY = ${after?.sql ?? NO_DIRECTORY}` }],
  },
  FILE_FORMAT: {
    type: 'options',
    default: '(TYPE = CSV)',
    reset: 'default',
    shorthand: (text) => (/^(csv|json|avro|orc|parquet|xml)$/i.test(text) ? 'TYPE' : 'FORMAT_NAME'),
    options: { TYPE: { type: 'keyword' }, FORMAT_NAME: { type: 'name', names: 'FILE FORMAT', asString: true } },
  },
  COMMENT: { ...COMMENT, reset: 'default' },
};

/** USAGE is for external stages, and READ and WRITE for internal ones. */
export function stageTakes(stage: AccountObject, privilege: string): boolean {
  return privilege === 'USAGE'
    ? !isInternal(stage)
    : (privilege !== 'READ' && privilege !== 'WRITE') || isInternal(stage);
}
