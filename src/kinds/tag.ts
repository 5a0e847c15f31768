import type { AccountObject, Value } from '../model/account.js';
import { parseLiteral } from '../snowflake/literals.js';
import {
  COMMENT,
  columnsNamedAlike,
  hasDefaults,
  keywordAmong,
  type Properties,
  written,
} from './common/properties.js';
import { HARMLESS, when, whenTaken } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';
import { checkMaskedTypes, MASKING_POLICIES, withMaskedTypes } from './common/tag-masking.js';
import { listValue } from './common/values.js';

export const MAX_TAG_LENGTH = 256;
const MOST_VALUES = 5000;

/** SHOW TAGS does not promise the order of the values, so it is held against them only where it decides conflicts. */
function allowsTheSame(wanted: Value, shown: Value, tag: AccountObject): boolean {
  const orderMatters = tag.properties.get('ON_CONFLICT')?.sql === 'ALLOWED_VALUES_SEQUENCE';
  const comparable = ({ items = [] }: Value): string => listValue(items, orderMatters).canonical;
  return comparable(wanted) === comparable(shown);
}

const PROPERTIES: Properties = {
  ALLOWED_VALUES: {
    type: 'texts',
    // Under ON_CONFLICT = ALLOWED_VALUES_SEQUENCE, the earlier value wins.
    ordered: true,
    unsetsLast: true,
    risk: HARMLESS,
    agrees: allowsTheSame,
    agreesApartFrom: "the order of a tag's allowed_values",
    clause: ({ items }) => `ALLOWED_VALUES ${items?.join(', ')}`,
    change: ({ alter, after }) => after && [{ sql: `${alter} SET ALLOWED_VALUES ${after.items?.join(', ')}` }],
  },
  MULTI_VALUE: {
    lenient: true,
    type: 'bool',
    default: 'FALSE',
    recreates: (before) => before?.sql === 'TRUE',
    // The grammar has only TRUE.
    clause: ({ sql }) => (sql === 'TRUE' ? 'MULTI_VALUE = TRUE' : ''),
    note: 'MULTI_VALUE = TRUE cannot be undone',
    risk: HARMLESS,
  },
  PROPAGATE: {
    ...keywordAmong('ON_DEPENDENCY_AND_DATA_MOVEMENT ON_DEPENDENCY ON_DATA_MOVEMENT'),
    accountPrivilege: 'APPLY TAG',
    partner: 'ON_CONFLICT',
    // A copy that the tag no longer follows is no longer masked by it.
    risk: when(({ before, after }) => before !== undefined && after !== 'ON_DEPENDENCY_AND_DATA_MOVEMENT', 'exposure'),
  },
  // The grammar has it only inside PROPAGATE.
  ON_CONFLICT: {
    type: 'text',
    keywords: ['ALLOWED_VALUES_SEQUENCE', 'MERGE'],
    partner: 'PROPAGATE',
    risk: whenTaken('exposure'),
  },
  COMMENT,
  MASKING_POLICIES,
};

const MISNOMERS = { VALUES: 'allowed_values' };

function checkTag(tag: AccountObject, faults: Faults): void {
  const values = tag.properties.get('ALLOWED_VALUES')?.items;
  if (values && values.length > MOST_VALUES)
    faults.refused('ALLOWED_VALUES', `a tag allows at most ${MOST_VALUES} values`, 'Remove some.');
  if (values?.some((value) => [...(parseLiteral(value) ?? '')].length > MAX_TAG_LENGTH))
    faults.refused('ALLOWED_VALUES', `a tag's value holds at most ${MAX_TAG_LENGTH} characters`, 'Shorten it.');

  checkMaskedTypes(tag, faults);
  const onConflict = tag.properties.get('ON_CONFLICT')?.sql;
  if (onConflict && !tag.properties.has('PROPAGATE'))
    faults.refused('ON_CONFLICT', 'on_conflict is part of propagate', 'Set propagate too.');
  if (!hasDefaults(tag)) return;
  if (onConflict === 'MERGE' && written(tag, 'MULTI_VALUE') !== 'TRUE')
    faults.refused('ON_CONFLICT', 'only a tag with several values can merge them', 'Set "multi_value: true".');
  if (onConflict === 'ALLOWED_VALUES_SEQUENCE' && !values)
    faults.doubtful('ON_CONFLICT', 'this tag has no allowed values to take the order of', 'Give it allowed_values.');
}

/** An empty list allows any value, as no list does. */
function dropEmptyList(properties: Map<string, Value>): void {
  if (properties.get('ALLOWED_VALUES')?.items?.length === 0) properties.delete('ALLOWED_VALUES');
}

export const TAG: KindSpec = {
  type: 'TAG',
  within: 'SCHEMA',
  label: 'Tag definitions',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: ['exposure'],
  holdsData: true,
  renames: true,
  tags: 'none',
  unsetsOneByOne: true,
  properties: PROPERTIES,
  misnomers: MISNOMERS,
  synonyms: { MASKING_POLICY: 'MASKING_POLICIES' },
  completeAmong: withMaskedTypes,
  check: checkTag,
  section: { key: 'tag_definitions', settle: dropEmptyList },
  shown: {
    list: { telling: ['schema_name', 'allowed_values'], asked: { when: 'if named', position: 10 } },
    columns: columnsNamedAlike('COMMENT ALLOWED_VALUES'),
  },
  dcm: 'without tags',
};
