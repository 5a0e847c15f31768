// The keys that a spec's entries may have. Permifrost refuses any other, and here a slip would read as "take it all away".

import type { Findings } from '../../model/diagnostic.js';
import { nearest } from '../../model/nearest.js';
import { type Fields, parseBoolean } from '../../source/shapes.js';
import { type Entry, isNull, keyword, type Node, type Scalar } from '../../source/tree.js';

export const VERSIONS_READ = 'sfenv reads the specs of Permifrost 0.15.6 and tundra 0.15.15.';

export const USER_SETTINGS = [
  'display_name',
  'first_name',
  'middle_name',
  'last_name',
  'email',
  'comment',
  'default_warehouse',
  'default_namespace',
  'default_role',
  'default_secondary_roles',
  'type',
];

const KEYS = {
  databases: ['shared'],
  warehouses: ['size'],
  integrations: ['category'],
  external_volumes: ['storage_provider'],
  roles: ['warehouses', 'integrations', 'external_volumes', 'member_of', 'privileges', 'owns'],
  users: ['can_login', 'has_password', 'member_of', ...USER_SETTINGS],
} as const;

export type SpecSection = keyof typeof KEYS;
export const SPEC_SECTIONS = Object.keys(KEYS) as SpecSection[];

const OF_NEWER_TUNDRA: Partial<Record<SpecSection, readonly string[]>> = {
  roles: ['account_privileges'],
  users: ['parameters', 'tags'],
};

/** What belongs further in, and lands on an entry when its indentation slips. */
const INNER_KEYS = ['databases', 'schemas', 'tables', 'read', 'write', 'include', 'exclude'];

/** Those that decide who has access. */
const ACCESS_KEYS: readonly string[] = [...KEYS.roles, ...INNER_KEYS, 'can_login', 'has_password', 'shared'];

export interface Definition {
  readonly name: Scalar;
  readonly fields: Fields;
}

function keysOf(section: SpecSection): string[] {
  return [...KEYS[section], 'owner', 'meta'];
}

/** Whether the word is a key of the format, and so no name of an entry. */
export function isSpecKey(text: string): boolean {
  return [...SPEC_SECTIONS, ...SPEC_SECTIONS.flatMap(keysOf), ...INNER_KEYS].includes(keyword(text));
}

function isSwitch(value: Node): boolean {
  return value.type === 'scalar' && parseBoolean(value.text) !== undefined;
}

/** Only these may be a mapping with nothing in it. Under `member_of` Permifrost wants `include`, and elsewhere a list. */
function mayBeEmptyMapping(key: string, parent: string | undefined): boolean {
  return key === 'privileges' || key === 'owns' || parent === 'privileges';
}

/** A key with nothing after it, at any depth, may have lost its list to a slip. */
export function refuseEmpty({ key, value }: Entry, findings: Findings, parent?: string): void {
  if (isNull(value))
    findings.addTolerable('missing-key', key, `${key.text} has nothing after it`, 'Fill it in, or remove the key.');
  if (value.type !== 'mapping') return;
  const name = keyword(key.text);
  if (value.entries.length === 0 && !mayBeEmptyMapping(name, parent))
    findings.addTolerable(
      'wrong-type',
      value,
      `${key.text} is {}, which Permifrost refuses`,
      'Fill it in, or write [].',
    );
  for (const inner of value.entries)
    if (ACCESS_KEYS.includes(keyword(inner.key.text))) refuseEmpty(inner, findings, name);
}

/** The fix, for a key that is surely meant as one of the format's own. */
function slipFix(section: SpecSection, name: Scalar, key: string, value: Node): string | undefined {
  const isShared = key === 'comment' || key === 'type';
  const other = (['users', 'roles'] as const).find((each) => each !== section && keysOf(each).includes(key));
  if (other && !isShared) return `That is a key of ${other}. Is ${name.text} in the right section?`;
  const match = nearest(key, keysOf(section));
  if (match) return `Did you mean ${match}?`;
  if (section !== 'roles' && section !== 'users') return undefined;
  if (INNER_KEYS.includes(key) || SPEC_SECTIONS.some((each) => each === key)) return 'Check its indentation.';
  return value.type === 'mapping' ? `Check its indentation. ${VERSIONS_READ}` : undefined;
}

/** `isNamed` tells whether the spec defines something of that name. */
export function vetKeys(
  section: SpecSection,
  { name, fields }: Definition,
  isNamed: (text: string) => boolean,
  findings: Findings,
): void {
  const own = keysOf(section);
  const isHolder = section === 'roles' || section === 'users';
  const mayMeanAccess = (value: Node): boolean => {
    if (!isHolder) return section === 'databases' && !fields.peek('shared') && isSwitch(value);
    return value.type !== 'scalar' || isSwitch(value) || isNamed(value.text);
  };
  const errorsBefore = findings.blockingErrors;
  for (const [key, entry] of fields.rest) {
    if (own.includes(key)) continue;
    const subject = `${name.text}, under ${section}, has no key ${entry.key.text}`;
    const fix = slipFix(section, name, key, entry.value);
    if (OF_NEWER_TUNDRA[section]?.includes(key)) {
      const message = `${entry.key.text} is a key of a newer tundra, which sfenv does not read`;
      const instead = 'Take it out, convert the spec with "sfenv convert", and state it in the rules.';
      findings.addTolerable('unknown-key', entry.key, message, `${VERSIONS_READ} ${instead}`);
    } else if (fix) findings.add('unknown-key', entry.key, subject, fix);
    else if (mayMeanAccess(entry.value)) {
      const takes = `It takes: ${own.join(', ')}. Move a note of your own under meta.`;
      findings.addTolerable('unknown-key', entry.key, subject, `${takes} ${VERSIONS_READ}`);
    } else if (isHolder) findings.add('no-effect', entry.key, `${subject}, so it is ignored`, 'Move it under meta.');
  }
  // A key that slipped out leaves an empty one behind, and one error says enough.
  if (findings.blockingErrors > errorsBefore) return;
  for (const [key, entry] of fields.rest)
    if (own.includes(key) && ACCESS_KEYS.includes(key)) refuseEmpty(entry, findings);
}

/** As `Fields.refuseRest`, for the places where newer versions of tundra add kinds of object. */
export function refuseOtherKinds(fields: Fields, owner: string, findings: Findings): void {
  for (const [name, { key }] of fields.rest) {
    const match = nearest(name, fields.asked);
    const fix = match ? `Did you mean ${match}?` : `It takes: ${fields.asked.join(', ')}. ${VERSIONS_READ}`;
    findings.add('unknown-key', key, `${owner} has no key ${key.text}`, fix);
  }
}
