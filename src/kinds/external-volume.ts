import type { AccountObject, Value } from '../model/account.js';
import { ELSEWHERE } from './common/integrations.js';
import {
  COMMENT,
  columnsNamedAlike,
  optionsOf,
  type Properties,
  SECRET_TEXT,
  textOf,
  upperCaseText,
  wordsOf,
} from './common/properties.js';
import type { PropertyChange, Statement } from './common/property-spec.js';
import { allRisks, whenOff, whenOn } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';

const S3 = 'STORAGE_AWS_ROLE_ARN';

/** By provider, what a location needs besides its name and its URL. */
const PROVIDERS: Readonly<Record<string, string>> = {
  S3,
  S3CHINA: S3,
  S3GOV: S3,
  GCS: '',
  AZURE: 'AZURE_TENANT_ID',
  S3COMPAT: 'CREDENTIALS STORAGE_ENDPOINT',
};

function nameOf(location: Value): string {
  return location.options?.get('NAME')?.sql ?? '';
}

function without(locations: Value | undefined, others: Value | undefined): Value[] {
  const names = new Set(others?.members?.map(nameOf));
  return (locations?.members ?? []).filter((location) => !names.has(nameOf(location)));
}

/** ALTER adds at the end and removes, and nothing else. The order counts: the first in the account's region is used. */
function cannotBeReached(before: Value | undefined, after: Value | undefined): boolean {
  if (!before || !after) return true;
  const gone = without(before, after);
  const reached = [...(before.members ?? []).filter((each) => !gone.includes(each)), ...without(after, before)];
  return reached.some(({ canonical }, index) => canonical !== after.members?.[index]?.canonical);
}

function changeLocations({ alter, before, after }: PropertyChange): Statement[] {
  return [
    ...without(after, before).map(({ sql }): Statement => ({ sql: `${alter} ADD STORAGE_LOCATION = ${sql}` })),
    ...without(before, after).map((location) => ({
      sql: `${alter} REMOVE STORAGE_LOCATION ${nameOf(location)}`,
      note: 'Snowflake refuses this while Iceberg tables use the location',
    })),
  ];
}

// Each has an ALTER of its own, and none an UNSET.
const PROPERTIES: Properties = {
  STORAGE_LOCATIONS: {
    type: 'option lists',
    required: true,
    options: {
      NAME: { type: 'text' },
      STORAGE_PROVIDER: upperCaseText(Object.keys(PROVIDERS).join(' ')),
      ...optionsOf(
        { type: 'text' },
        `STORAGE_BASE_URL STORAGE_AWS_ROLE_ARN STORAGE_AWS_ACCESS_POINT_ARN STORAGE_AWS_EXTERNAL_ID AZURE_TENANT_ID
        STORAGE_ENDPOINT`,
      ),
      ENCRYPTION: {
        type: 'options',
        shorthand: () => 'TYPE',
        options: { TYPE: upperCaseText('AWS_SSE_S3 AWS_SSE_KMS GCS_SSE_KMS NONE'), KMS_KEY_ID: { type: 'text' } },
      },
      CREDENTIALS: { type: 'options', options: optionsOf(SECRET_TEXT, 'AWS_KEY_ID AWS_SECRET_KEY') },
      USE_PRIVATELINK_ENDPOINT: { type: 'bool' },
    },
    recreates: cannotBeReached,
    change: changeLocations,
    risk: ELSEWHERE,
  },
  ALLOW_WRITES: {
    type: 'bool',
    default: 'TRUE',
    reset: 'default',
    apart: {},
    risk: allRisks(whenOn('exposure'), whenOff('interruption')),
  },
  COMMENT: { ...COMMENT, reset: 'default', apart: {} },
};

function checkLocations(volume: AccountObject, faults: Faults): void {
  const locations = volume.properties.get('STORAGE_LOCATIONS')?.members;
  const refuse = (message: string, fix: string): void => faults.refused('STORAGE_LOCATIONS', message, fix);
  if (locations?.length === 0) refuse('a volume needs a storage location', 'Add one.');
  for (const { options } of locations ?? []) {
    const needs = wordsOf(
      `NAME STORAGE_PROVIDER STORAGE_BASE_URL ${PROVIDERS[textOf(options?.get('STORAGE_PROVIDER')) ?? ''] ?? ''}`,
    );
    const missing = needs.find((name) => !options?.has(name));
    if (missing) refuse(`a storage location needs ${missing.toLowerCase()}`, 'Add it.');
  }
  if (new Set(locations?.map(nameOf)).size < (locations?.length ?? 0))
    refuse('two storage locations have one name', 'Rename one of the two.');
}

export const EXTERNAL_VOLUME: KindSpec = {
  type: 'EXTERNAL VOLUME',
  label: 'External volumes',
  duty: 'acctadm',
  accountPrivileges: [],
  createHazards: ['exposure'],
  dropHazards: [],
  holdsData: true,
  neverReplaced: "its Iceberg tables and the cloud's trust in it would break",
  tags: 'none',
  properties: PROPERTIES,
  check: checkLocations,
  section: { key: 'external_volumes' },
  shown: { list: { asked: { when: 'if named' } }, columns: columnsNamedAlike('COMMENT ALLOW_WRITES') },
  dcm: 'none',
};
