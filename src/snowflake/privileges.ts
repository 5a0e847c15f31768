import { ALL_PRIVILEGES, IMPORTED_PRIVILEGES, OWNERSHIP, type Scope, type Target } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { usualType } from './identity.js';
import { type Level, PRIVILEGE_TABLE } from './privilege-table.js';

export interface ObjectType {
  readonly level: Level;
  readonly all: boolean;
  readonly future: boolean;
  readonly privileges: ReadonlySet<string>;
}

export const OBJECT_TYPES: ReadonlyMap<string, ObjectType> = new Map(
  Object.entries(PRIVILEGE_TABLE).map(([type, [level, bulk, privileges]]) => [
    type,
    {
      level,
      all: bulk.includes('all'),
      future: bulk.includes('future'),
      privileges: new Set(privileges.split(/,\s+/)),
    },
  ]),
);

/** How many parts a full name has. */
export const NAME_PARTS: Readonly<Record<Level, number>> = { global: 0, account: 1, database: 2, schema: 3 };

const NO_FUTURE_OWNER = new Set([
  'NOTEBOOK',
  'STREAMLIT',
  'SERVICE',
  'SNAPSHOT POLICY',
  'SNAPSHOT SET',
  'AUTHENTICATION POLICY',
  'PASSWORD POLICY',
  'PRIVACY POLICY',
]);
const NO_BULK_TRANSFER = new Set(['DATA METRIC FUNCTION', 'SERVICE', 'MODEL']);

/** All that a database role may hold on its own database. */
export const DATABASE_ROLE_PRIVILEGES: readonly string[] = ['CREATE SCHEMA', 'MODIFY', 'MONITOR', 'USAGE'];

export function plural(type: string): string {
  return type.endsWith('Y') && /[^AEIOU]Y$/.test(type) ? `${type.slice(0, -1)}IES` : `${type}S`;
}

export function words(written: string): string {
  return written
    .trim()
    .toUpperCase()
    .replace(/[\s_-]+/g, ' ');
}

const MOST_SPELLINGS_KEPT = 1000;
const spellings = new Map<string, string>();

/** As `words`, remembered, since a file repeats a few privileges and types thousands of times. */
function sharedWords(written: string): string {
  let shared = spellings.get(written);
  if (shared === undefined) {
    // V8 keeps one copy of a string that has been a property's name, and compares such copies by address.
    [shared = ''] = Object.keys({ [words(written)]: true });
    if (spellings.size < MOST_SPELLINGS_KEPT) spellings.set(written, shared);
  }
  return shared;
}

/** The singular SQL type for any spelling: `file_formats` gives `FILE FORMAT`. */
export function typeNamed(written: string): string {
  const type = sharedWords(written);
  return OBJECT_TYPES.has(type) ? type : usualType(type.replace(/IES$/, 'Y').replace(/(?<!S)S$/, ''));
}

export function privilegeNamed(written: string, type: string): string {
  const spaced = sharedWords(written);
  if (spaced === 'ALL' || spaced === ALL_PRIVILEGES) return ALL_PRIVILEGES;
  return OBJECT_TYPES.get(type)?.privileges.has(spaced) ? spaced : written.trim().toUpperCase().replace(/\s+/g, ' ');
}

/** The table leaves out ALL, and what only a share can be given. */
export function isKnownPrivilege(privilege: string, type: string): boolean {
  const known = OBJECT_TYPES.get(type)?.privileges;
  return (
    known !== undefined && (known.has(privilege) || privilege === ALL_PRIVILEGES || privilege === 'REFERENCE_USAGE')
  );
}

/** Whether unknown words can pass through as a privilege or a type without changing the statement's shape. */
export function isPlainPhrase(phrase: string): boolean {
  return /^[A-Z]\w*([ .][A-Z]\w*)*$/.test(phrase) && !/(^| )(ON|TO|FROM|IN|FOR|ALL|FUTURE|WITH)( |$)/.test(phrase);
}

const NEVER_INHERITED = /^(ACCOUNT|ORGANIZATION|APPLICATION( PACKAGE)?|SHARE|INTEGRATION|(\w+ )?ROLE)$/;

/** ALL PRIVILEGES is not documented for an inherited grant, and the rest is documented as refused. */
function canBeInherited(type: string, privilege: string): boolean {
  if ([OWNERSHIP, ALL_PRIVILEGES, IMPORTED_PRIVILEGES].includes(privilege) || NEVER_INHERITED.test(type)) return false;
  return privilege !== 'USAGE' || (type !== 'STREAMLIT' && type !== 'USER');
}

/** Whether Snowflake has this bulk form. An unknown type is given the benefit of the doubt. */
export function hasBulkForm(scope: Exclude<Scope, 'object'>, type: string, privilege: string): boolean {
  if (scope === 'inherited') return canBeInherited(type, privilege);
  if (privilege === OWNERSHIP && (scope === 'all' ? NO_BULK_TRANSFER : NO_FUTURE_OWNER).has(type)) return false;
  return OBJECT_TYPES.get(type)?.[scope] ?? true;
}

const SCOPE_WORDS = { all: 'ALL', future: 'FUTURE', inherited: 'INHERITED' } as const;

export function bulkTarget(scope: Exclude<Scope, 'object'>, type: string, container: Ref): Target {
  return {
    scope,
    type,
    ref: container,
    key: [SCOPE_WORDS[scope], plural(type), 'IN', container.key].join(' '),
  };
}

/** Types on which a role can hold one privilege only while it holds another. */
const DEPENDENT_PRIVILEGES: ReadonlyMap<string, DependentPrivilege> = new Map([
  ['STAGE', { dependent: 'WRITE', prerequisite: 'READ' }],
]);

interface DependentPrivilege {
  readonly dependent: string;
  readonly prerequisite: string;
}

export function dependentPrivilegeOn({ type }: Target): DependentPrivilege | undefined {
  return DEPENDENT_PRIVILEGES.get(type);
}

/** Whether holding `held` gives `wanted`. ALL leaves out ownership, imports, and class privileges (the dotted ones). */
export function includesPrivilege(held: string, wanted: string): boolean {
  if (held === wanted) return true;
  return held === ALL_PRIVILEGES && wanted !== OWNERSHIP && wanted !== IMPORTED_PRIVILEGES && !wanted.includes('.');
}
