// The shape of a spec: its sections, their named entries, and the keys that each may have.

import { placeOf } from '../../model/diagnostic.js';
import { nearest } from '../../model/nearest.js';
import { fold } from '../../snowflake/names.js';
import { type Fields, parseBoolean, type Shapes } from '../../source/shapes.js';
import {
  type Entry,
  holdsOnlyAnchors,
  isNull,
  keyword,
  type Node,
  type Scalar,
  scalar,
  type Tree,
} from '../../source/tree.js';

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
const SPEC_SECTIONS = Object.keys(KEYS) as SpecSection[];

/** What belongs further in, and lands on an entry when its indentation slips. */
const INNER_KEYS = ['databases', 'schemas', 'tables', 'read', 'write', 'include', 'exclude'];

export interface Entity {
  readonly name: Scalar;
  readonly fields: Fields;
}

export type Spec = Readonly<Record<SpecSection, ReadonlyMap<string, Entity>>>;

function meaning(node: Node): unknown {
  if (node.type === 'scalar') return isNull(node) ? '' : (parseBoolean(node.text) ?? node.text.trim().toLowerCase());
  const parts =
    node.type === 'list'
      ? node.items.map(meaning)
      : node.entries.map(({ key, value }) => [keyword(key.text), meaning(value)]);
  return parts.length === 0
    ? ''
    : [...new Set(parts.map((part) => JSON.stringify(part)))].sort().join().replace(/["\\]/g, '');
}

function namedEntries(node: Node | undefined, section: SpecSection, shapes: Shapes): readonly Entry[] {
  if (node?.type !== 'list') return shapes.entries(node, section);
  return node.items.flatMap((item) => {
    if (item.type === 'scalar') return isNull(item) ? [] : [{ key: item, value: scalar('', item, true) }];
    const [first, second] = shapes.entries(item, `an item of ${section}`);
    if (first && second) {
      shapes.findings.add(
        'unknown-key',
        second.key,
        `${second.key.text} stands beside ${first.key.text}, not under it`,
        'Indent it further, or start a new item with "- ".',
      );
    }
    return first ?? [];
  });
}

function vetKeys(section: SpecSection, { name, fields }: Entity, { findings }: Shapes): void {
  const own: readonly string[] = [...KEYS[section], 'owner', 'meta'];
  const strict = section === 'roles' || section === 'users';
  for (const [key, entry] of fields.rest) {
    if (own.includes(key)) continue;
    const match = nearest(key, own);
    const other = (['users', 'roles'] as const).find(
      (each) => each !== section && key !== 'comment' && key !== 'type' && KEYS[each].some((known) => known === key),
    );
    const misplaced =
      INNER_KEYS.includes(key) || SPEC_SECTIONS.some((each) => each === key) || entry.value.type === 'mapping';
    const subject = `${name.text}, under ${section}, has no key ${entry.key.text}`;
    if (other)
      findings.add(
        'unknown-key',
        entry.key,
        subject,
        `That is a key of ${other}. Is ${name.text} in the right section?`,
      );
    else if (match) findings.add('unknown-key', entry.key, subject, `Did you mean ${match}?`);
    else if (strict && misplaced) findings.add('unknown-key', entry.key, subject, 'Check its indentation.');
    else if (strict) findings.add('no-effect', entry.key, `${subject}, so it is ignored`, 'Move it under meta.');
  }
}

function readSection(
  node: Node | undefined,
  section: SpecSection,
  needsOwner: boolean,
  shapes: Shapes,
): Map<string, Entity> {
  const entities = new Map<string, Entity & { body: Node }>();
  for (const { key: name, value: body } of namedEntries(node, section, shapes)) {
    const first = entities.get(fold(name.text));
    if (first) {
      const message = `${name.text} is defined differently at ${placeOf(first.name)}`;
      if (meaning(first.body) !== meaning(body)) shapes.findings.add('duplicate-name', name, message, 'Merge the two.');
      continue;
    }
    const entity = { name, body, fields: shapes.fields(body, name.text) };
    entities.set(fold(name.text), entity);
    vetKeys(section, entity, shapes);
    if (!entity.fields.take('owner') && needsOwner)
      shapes.findings.add(
        'missing-owner',
        name,
        `${name.text} has no owner`,
        'Give it one, since require-owner is set.',
      );
  }
  return entities;
}

export function readSpec({ root, anchored }: Tree, shapes: Shapes): Spec {
  const fields = shapes.fields(root, 'a spec');
  fields.take('version');
  const needsOwner = shapes.boolean(fields.take('require_owner'), 'require-owner') ?? false;
  const read = (section: SpecSection): Map<string, Entity> =>
    readSection(fields.take(section), section, needsOwner, shapes);
  const spec = {
    databases: read('databases'),
    warehouses: read('warehouses'),
    integrations: read('integrations'),
    external_volumes: read('external_volumes'),
    roles: read('roles'),
    users: read('users'),
  };
  for (const [name, { key, value }] of fields.rest) {
    const match = nearest(name, fields.asked);
    if (!match && (name.startsWith('x_') || name === 'meta' || holdsOnlyAnchors(value, anchored))) continue;
    const fix = match
      ? `Did you mean ${match}?`
      : `The sections of a Permifrost spec are: ${SPEC_SECTIONS.join(', ')}.`;
    shapes.findings.add(
      match || value.type !== 'scalar' ? 'unknown-section' : 'no-effect',
      key,
      `${key.text} is not a section`,
      fix,
    );
  }
  return spec;
}
