/**
 * Every diagnostic code and its level. `undeployable` is an error that leaves the file's meaning clear, so it is
 * tolerated on the old side of a diff.
 */
export const CODES = {
  'unreadable-file': 'error',
  'unwritable-file': 'error',
  'bad-encoding': 'error',
  syntax: 'error',
  'tab-indent': 'error',
  'merge-conflict': 'error',
  'duplicate-key': 'error',
  'limit-exceeded': 'error',
  'git-failed': 'error',
  'pkl-failed': 'error',
  'unknown-section': 'error',
  'unknown-key': 'error',
  'missing-key': 'error',
  'wrong-type': 'error',
  'bad-value': 'error',
  'bad-name': 'error',
  'duplicate-name': 'error',
  'unknown-variable': 'error',
  'ambiguous-rename': 'error',
  'cannot-replace': 'error',
  'missing-secret': 'error',

  'unknown-access-role': 'undeployable',
  'role-cycle': 'undeployable',
  'write-without-read': 'undeployable',
  'two-owners': 'undeployable',
  'impossible-grant': 'undeployable',
  'impossible-property': 'undeployable',

  undeclared: 'warning',
  'unknown-privilege': 'warning',
  'unknown-object-type': 'warning',
  'unknown-property': 'warning',
  'unqualified-tag': 'warning',
  'transient-retention': 'warning',
  'no-effect': 'warning',
  'plain-password': 'warning',
  'dropped-but-named': 'warning',
  'grants-remain': 'warning',
  'possible-rename': 'warning',
  'shared-object': 'warning',
  'admin-changed': 'warning',
  'needs-recreate': 'warning',
  'grants-swept': 'warning',

  'admin-roles-needed': 'note',
  'assumed-encoding': 'note',
  adopted: 'note',
  'absent-file': 'note',
} as const;

export type Code = keyof typeof CODES;
