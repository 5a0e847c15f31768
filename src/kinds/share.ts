import type { AccountObject } from '../model/account.js';
import { COMMENT, columnsNamedAlike, lacking, type Properties, written } from './common/properties.js';
import type { PropertyChange, Statement } from './common/property-spec.js';
import { always, whenOff } from './common/risks.js';
import type { KindSpec } from './common/spec.js';

function changeAccounts({ alter, before, after, to }: PropertyChange): Statement[] {
  const [leaving, joining] = [lacking(before, after), lacking(after, before)];
  const statements: Statement[] = [];
  // A consumer leaves before the share gains anything, and joins once it has its database and has lost what it should.
  if (leaving.length > 0)
    statements.push({ sql: `${alter} REMOVE ACCOUNTS = ${leaving.join(', ')}`, hazards: ['access-removed'] });
  const unrestricted = written(to, 'SHARE_RESTRICTIONS') === 'FALSE' ? ' SHARE_RESTRICTIONS = FALSE' : '';
  if (joining.length > 0)
    statements.push({
      sql: `${alter} ADD ACCOUNTS = ${joining.join(', ')}${unrestricted}`,
      when: 'last',
      hazards: ['exposure'],
    });
  return statements;
}

const PROPERTIES: Properties = {
  ACCOUNTS: {
    type: 'names',
    names: 'ACCOUNT',
    default: '()',
    only: 'alter',
    accountPrivilege: 'MANAGE SHARE TARGET',
    change: changeAccounts,
    // Each of its two statements says which half is its own.
    risk: always('exposure', 'access-removed'),
  },
  // Not kept with the share: each ADD ACCOUNTS says it again.
  SHARE_RESTRICTIONS: {
    lenient: true,
    type: 'bool',
    default: 'TRUE',
    only: 'alter',
    accountPrivilege: 'OVERRIDE SHARE RESTRICTIONS',
    change: () => [],
    risk: whenOff('exposure'),
  },
  SECURE_OBJECTS_ONLY: {
    type: 'bool',
    default: 'TRUE',
    recreates: (before) => before?.sql === 'FALSE',
    // ALTER documents only FALSE, and TRUE is what a share has until then.
    change: ({ after }) => (after?.sql === 'FALSE' ? undefined : []),
    note: 'SECURE_OBJECTS_ONLY = FALSE cannot be undone',
    risk: whenOff('exposure'),
  },
  COMMENT,
};

/** By type, the privileges that a share can be granted. */
export const SHAREABLE: Readonly<Record<string, readonly string[]>> = {
  DATABASE: ['USAGE', 'REFERENCE_USAGE'],
  SCHEMA: ['USAGE'],
  TABLE: ['SELECT', 'EVOLVE SCHEMA'],
  'DYNAMIC TABLE': ['SELECT'],
  'EXTERNAL TABLE': ['SELECT'],
  'ICEBERG TABLE': ['SELECT'],
  VIEW: ['SELECT'],
  'MATERIALIZED VIEW': ['SELECT'],
  'SEMANTIC VIEW': ['SELECT', 'REFERENCES'],
  FUNCTION: ['USAGE'],
  MODEL: ['USAGE', 'READ'],
  TAG: ['READ'],
};

/** The types that a share can be granted ON ALL … IN SCHEMA. Views only once it allows objects that are not secure. */
export const SHAREABLE_IN_BULK: readonly string[] = [
  'TABLE',
  'DYNAMIC TABLE',
  'EXTERNAL TABLE',
  'ICEBERG TABLE',
  'VIEW',
];

/** The accounts that consume a share. */
export function consumersOf(share: AccountObject | undefined): readonly string[] {
  return share?.properties.get('ACCOUNTS')?.items ?? [];
}

export const SHARE: KindSpec = {
  type: 'SHARE',
  label: 'Shares',
  duty: 'dbadm',
  accountPrivileges: ['CREATE SHARE'],
  dropHazards: [],
  remakingLoses: "its consumers' databases",
  servesOtherAccounts: true,
  tags: 'alter',
  withoutIfExists: ['UNSET TAG'],
  properties: PROPERTIES,
  section: { key: 'shares' },
  shown: {
    list: { telling: ['kind', 'to'], asked: { when: 'if named', position: 8 } },
    columns: columnsNamedAlike('COMMENT'),
  },
  dcm: 'without tags',
};
