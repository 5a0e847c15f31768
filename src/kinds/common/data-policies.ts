// What masking policies and row access policies have in common.

import { COMMENT, POLICY_LIST, type Properties } from './properties.js';
import type { Property } from './property-spec.js';
import { always } from './risks.js';
import type { KindSpec } from './spec.js';
import { parseArguments, parseDataType, parseExpression } from './sql-values.js';
import { fixed, frozenByChangeOf } from './variants.js';

/** SET BODY takes effect from the next query on, while the policy stays attached. */
const BODY: Property = {
  type: 'sql',
  parse: parseExpression,
  required: true,
  clause: ({ sql }) => `-> ${sql}`,
  change: ({ alter, after }) => (after ? [{ sql: `${alter} SET BODY -> ${after.sql}`, protects: true }] : []),
  // sfenv does not evaluate a body, so it cannot tell who sees more or less.
  risk: always('exposure', 'unanalysed'),
};

export const DATA_POLICY_PROPERTIES: Properties = {
  ARGUMENTS: { ...fixed({ type: 'sql', parse: parseArguments }), required: true, clause: ({ sql }) => `AS ${sql}` },
  RETURNS: { ...fixed({ type: 'sql', parse: parseDataType }), clause: ({ sql }) => `RETURNS ${sql}` },
  BODY,
  COMMENT,
};

export const DATA_POLICY = {
  within: 'SCHEMA',
  duty: 'dbadm',
  accountPrivileges: [],
  // Snowflake refuses the DROP while it is on a column, a table or a tag.
  dropHazards: [],
  neverReplaced: 'the data would be without it meanwhile',
  frozenBy: frozenByChangeOf('ARGUMENTS RETURNS'),
  renames: true,
  tags: 'alter',
  misnomers: { SIGNATURE: 'arguments', ARGS: 'arguments', RETURN_TYPE: 'returns', EXPRESSION: 'body' },
  shown: POLICY_LIST,
  dcm: 'without tags',
} as const satisfies Partial<KindSpec>;
