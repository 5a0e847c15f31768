// A database that is made from another account's share.

import type { Value } from '../model/account.js';
import { makeRef, splitName, unquoted } from '../snowflake/names.js';
import type { Property } from './common/property-spec.js';
import { NEVER_ALTERED } from './common/risks.js';
import type { KindSpec } from './common/spec.js';
import { plainValue } from './common/values.js';

/** A rules file splits `ORG.ACCOUNT.SHARE` into two keys. */
function providerAndShare({ sql }: Value): [string, unknown][] {
  const parts = splitName(sql);
  return parts.length > 1
    ? [
        ['provider', parts.slice(0, -1).join('.')],
        ['share', parts.at(-1)],
      ]
    : [];
}

const FROM_SHARE: Property = {
  type: 'name',
  only: 'create',
  recreates: () => true,
  clause: ({ sql }) => `FROM SHARE ${sql}`,
  // Snowflake may name the provider in another way than the rules do.
  agrees: (wanted, shown) => splitName(wanted.sql).at(-1) === splitName(shown.sql).at(-1),
  asRules: providerAndShare,
  risk: NEVER_ALTERED,
};

export const IMPORT: KindSpec = {
  type: 'DATABASE',
  label: 'Imported databases',
  duty: 'dbadm',
  accountPrivileges: ['CREATE DATABASE', 'IMPORT SHARE'],
  dropHazards: [],
  unique: 'SHARE',
  renames: true,
  tags: 'alter',
  withoutIfExists: ['SET TAG', 'UNSET TAG'],
  properties: { SHARE: FROM_SHARE },
  section: { key: 'imports' },
  shown: {
    columns: {},
    derived: (row) => [['SHARE', plainValue(makeRef('', splitName(row.get('origin') ?? '').map(unquoted)).name)]],
    adopted: 'without owner',
  },
  dcm: 'none',
};
