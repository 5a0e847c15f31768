// What the five sorts of integration have in common. They share one namespace, and a grant says INTEGRATION of them all.

import type { Value } from '../../model/account.js';
import { COMMENT, columnsNamedAlike } from './properties.js';
import type { Property, PropertySpec } from './property-spec.js';
import { allowList, allRisks, always, whenOff, whenOn } from './risks.js';
import type { KindSpec } from './spec.js';
import { booleanValue } from './values.js';
import { stating } from './variants.js';

export const ENABLED: Property = {
  type: 'bool',
  default: 'TRUE',
  reset: 'default',
  risk: allRisks(whenOn('exposure'), whenOff('interruption')),
};

/** Not every sort can unset it. */
export const INTEGRATION_COMMENT: Property = { ...COMMENT, reset: 'default' };

/** Requests go to another place, or as someone else, and the far end may not trust them yet. */
export const ELSEWHERE = always('exposure', 'interruption');

export const ALLOWED_PLACES = allowList({ wider: ['exposure'], narrower: ['interruption'], unset: 'none' });
export const BLOCKED_PLACES = allowList({ wider: ['interruption'], narrower: ['exposure'], unset: 'none' });

export const ALLOWED_SECRETS: PropertySpec = {
  type: 'names',
  names: 'SECRET',
  isQualified: true,
  needsUsage: true,
  needsWayIn: true,
  limits: true,
  wholeWords: { ALL: 'ALL', NONE: 'NONE' },
};

/** `isShown` tells this sort's rows of SHOW INTEGRATIONS, given their category and type. */
export function integration(
  sort: Uppercase<string>,
  isShown: RegExp,
  usual: Readonly<Record<string, Value>> = {},
): Omit<KindSpec, 'properties' | 'label'> {
  return {
    type: 'INTEGRATION',
    typeWords: `${sort} INTEGRATION`,
    // Only ACCOUNTADMIN has CREATE INTEGRATION unless it gives that away.
    duty: 'acctadm',
    accountPrivileges: [],
    createHazards: ['exposure'],
    dropHazards: ['interruption'],
    holdsData: true,
    neverReplaced: "its stages, tokens and the cloud's trust in it would break",
    tags: 'alter',
    withoutIfExists: ['SET TAG', 'UNSET TAG'],
    section: {
      key: `${sort.toLowerCase().replace(' ', '_')}_integrations`,
      settle: stating({ ...usual, ENABLED: booleanValue(true) }),
    },
    shown: {
      list: { asked: { when: 'if named' } },
      isOfKind: (row) => isShown.test(`${row.get('category')}/${row.get('type')}`),
      columns: columnsNamedAlike('COMMENT ENABLED'),
    },
    dcm: 'none',
  };
}
