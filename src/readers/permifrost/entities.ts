// The shape of a spec: its sections, and their named entries.

import { type Findings, placeOf } from '../../model/diagnostic.js';
import { nearest } from '../../model/nearest.js';
import { objectName, principalName } from '../../snowflake/kept-case.js';
import { type Fields, parseBoolean, type Shapes } from '../../source/shapes.js';
import { type Entry, holdsOnlyAnchors, isNull, keyword, type Node, scalar, type Tree } from '../../source/tree.js';
import {
  type Definition,
  isSpecKey,
  refuseEmpty,
  SPEC_SECTIONS,
  type SpecSection,
  VERSIONS_READ,
  vetKeys,
} from './keys.js';

export interface Entity extends Definition {
  /** Later definitions that say something else. They are errors, and are read for the old side of a diff. */
  readonly repeats: Definition[];
}

/** Each section's entries, by their names in Snowflake. */
export type Spec = Readonly<Record<SpecSection, ReadonlyMap<string, Entity>>>;

export function definitionsOf(entity: Entity): Definition[] {
  return [entity, ...entity.repeats];
}

function nameIn(section: SpecSection, written: string): string {
  return section === 'roles' || section === 'users' ? principalName(written) : objectName(written);
}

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

/** Permifrost reads every name of an item, but a second one is more often a key whose indentation slipped. */
function entriesOfItem(entries: readonly Entry[], findings: Findings): readonly Entry[] {
  const [first, second] = entries;
  if (!first || !second) return entries;
  const message = `${second.key.text} stands beside ${first.key.text}, not under it`;
  const fix = 'Indent it further, or start a new item with "- ".';
  if (entries.every(({ key, value }) => value.type === 'mapping' && !isSpecKey(key.text))) {
    findings.addTolerable('unknown-key', second.key, message, fix);
    return entries;
  }
  findings.add('unknown-key', second.key, message, fix);
  return [first];
}

function namedEntries(node: Node | undefined, section: SpecSection, shapes: Shapes): readonly Entry[] {
  if (node?.type !== 'list') return shapes.entries(node, section);
  return node.items.flatMap((item) => {
    if (item.type === 'scalar') return isNull(item) ? [] : [{ key: item, value: scalar('', item, true) }];
    return entriesOfItem(shapes.entries(item, `an item of ${section}`), shapes.findings);
  });
}

function readSection(sections: Fields, section: SpecSection, needsOwner: boolean, shapes: Shapes): Map<string, Entity> {
  const { findings } = shapes;
  const entry = sections.entry(section);
  if (entry && (entry.value.type !== 'mapping' || entry.value.entries.length === 0)) refuseEmpty(entry, findings);
  const entities = new Map<string, Entity & { body: Node }>();
  for (const { key: name, value: body } of namedEntries(entry?.value, section, shapes)) {
    const first = entities.get(nameIn(section, name.text));
    if (first && meaning(first.body) === meaning(body)) continue;
    const fields = shapes.fields(body, name.text);
    if (!fields.take('owner') && needsOwner)
      findings.add('missing-owner', name, `${name.text} has no owner`, 'Give it one, since require-owner is set.');
    if (first) {
      const message = `${name.text} is defined differently at ${placeOf(first.name)}`;
      findings.addTolerable('duplicate-name', name, message, 'Merge the two.');
      first.repeats.push({ name, fields });
    } else entities.set(nameIn(section, name.text), { name, body, fields, repeats: [] });
  }
  return entities;
}

function vetOtherSections(sections: Fields, { anchored }: Tree, findings: Findings): void {
  for (const [name, { key, value }] of sections.rest) {
    const match = nearest(name, sections.asked);
    if (!match && (name.startsWith('x_') || name === 'meta' || holdsOnlyAnchors(value, anchored))) continue;
    const fix = match ? `Did you mean ${match}?` : `The sections are: ${SPEC_SECTIONS.join(', ')}. ${VERSIONS_READ}`;
    const code = match || value.type !== 'scalar' ? 'unknown-section' : 'no-effect';
    findings.add(code, key, `${key.text} is not a section`, fix);
  }
}

export function readSpec(tree: Tree, shapes: Shapes): Spec {
  const sections = shapes.fields(tree.root, 'a spec');
  sections.take('version');
  const needsOwner = shapes.boolean(sections.take('require_owner'), 'require-owner') ?? false;
  const read = (section: SpecSection): Map<string, Entity> => readSection(sections, section, needsOwner, shapes);
  const spec = {
    databases: read('databases'),
    warehouses: read('warehouses'),
    integrations: read('integrations'),
    external_volumes: read('external_volumes'),
    roles: read('roles'),
    users: read('users'),
  };
  const isNamed = (text: string): boolean => SPEC_SECTIONS.some((section) => spec[section].has(nameIn(section, text)));
  for (const section of SPEC_SECTIONS) {
    for (const definition of [...spec[section].values()].flatMap(definitionsOf))
      vetKeys(section, definition, isNamed, shapes.findings);
  }
  vetOtherSections(sections, tree, shapes.findings);
  return spec;
}
